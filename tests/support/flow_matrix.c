#include "support/flow_matrix.h"

#include <math.h>
#include <stdlib.h>

enum { MAX_NODES = 9, MAX_PRESSURES = 4, MAX_LOCAL = 2 * MAX_NODES + MAX_PRESSURES + 1 };

/* Local unknowns are u and v at each node, the pressures, and the multiplier; -1 if absent. */
typedef struct {
    int nodes, pressures, size;
    int x, y;       /* the origin, in half cells */
    int across, up; /* the directions of the local coordinates: 1 or -1 */
    int unknown[MAX_LOCAL];
} Element;

typedef struct {
    double weight, height;
    double velocity[MAX_NODES], gradient[MAX_NODES][2], pressure[MAX_PRESSURES];
} Point;

typedef struct {
    double jacobian[MAX_LOCAL][MAX_LOCAL], mass[MAX_LOCAL][MAX_LOCAL];
} Local;

/* Vertices come first. A triangle takes the nodes with s + t <= 2. */
static const int NODE[MAX_NODES][2] = {{0, 0}, {2, 0}, {0, 2}, {2, 2}, {1, 0},
                                       {0, 1}, {1, 1}, {2, 1}, {1, 2}};
static const int TRIANGLE[6] = {0, 1, 2, 4, 5, 6};

static bool on_wall(const Flow *flow, int x, int y) {
    return x == 0 || y == 0 || y == 2 * flow->rows || (flow->closed && x == 2 * flow->columns);
}

static int pressures_at(const Flow *flow, int x, int y) {
    return flow->discontinuous ? 3 * (x % 2) * (y % 2) : (1 - x % 2) * (1 - y % 2);
}

/* The first unknown of each node, and then the number of unknowns. */
static int *number_nodes(Arena *arena, const Flow *flow) {
    int *first = NEW(arena, int, (2 * flow->columns + 1) * (2 * flow->rows + 1) + 1);
    int node = 0;
    for (int x = 0; x <= 2 * flow->columns; x++)
        for (int y = 0; y <= 2 * flow->rows; y++, node++)
            first[node + 1] =
                first[node] + (on_wall(flow, x, y) ? 0 : 2) + pressures_at(flow, x, y);
    return first;
}

static Element make_element(const Flow *flow, const int *first, int index) {
    const int cell = flow->triangles ? index / 2 : index;
    const bool upper = flow->triangles && index % 2;
    const bool mirrored = flow->triangles && sparse_noise(cell) < 0.5;
    Element e = {.nodes = flow->triangles ? 6 : 9,
                 .x = 2 * (cell / flow->rows + (upper != mirrored)),
                 .y = 2 * (cell % flow->rows + upper),
                 .across = upper != mirrored ? -1 : 1,
                 .up = upper ? -1 : 1};
    for (int a = 0; a < e.nodes; a++) {
        const int *offset = NODE[flow->triangles ? TRIANGLE[a] : a];
        const int x = e.x + e.across * offset[0];
        const int y = e.y + e.up * offset[1];
        const int node = x * (2 * flow->rows + 1) + y;
        for (int i = 0; i < 2; i++)
            e.unknown[2 * a + i] = on_wall(flow, x, y) ? -1 : first[node] + i;
        for (int i = pressures_at(flow, x, y); i > 0; i--)
            e.unknown[2 * e.nodes + e.pressures++] = first[node + 1] - i;
    }
    const int last = first[(2 * flow->columns + 1) * (2 * flow->rows + 1)];
    e.size = 2 * e.nodes + e.pressures + 1;
    e.unknown[e.size - 1] = flow->mean_pressure ? last : -1;
    return e;
}

static void triangle_shapes(double s, double t, Point *p) {
    const double r = 1 - s - t;
    *p = (Point){.velocity = {r * (2 * r - 1), s * (2 * s - 1), t * (2 * t - 1), 4 * r * s,
                              4 * r * t, 4 * s * t},
                 .gradient = {{1 - 4 * r, 1 - 4 * r},
                              {4 * s - 1, 0},
                              {0, 4 * t - 1},
                              {4 * (r - s), -4 * s},
                              {-4 * t, 4 * (r - t)},
                              {4 * t, 4 * s}},
                 .pressure = {r, s, t}};
}

static void quadrilateral_shapes(bool discontinuous, double s, double t, Point *p) {
    double value[2][3];
    double slope[2][3];
    for (int i = 0; i < 2; i++)
        for (int k = 0; k < 3; k++) {
            const double z = 2 * (i ? t : s) - 1;
            value[i][k] = k == 1 ? 1 - z * z : z * (z + k - 1) / 2;
            slope[i][k] = k == 1 ? -4 * z : 2 * z + k - 1;
        }
    *p = discontinuous ? (Point){.pressure = {1, 2 * s - 1, 2 * t - 1}}
                       : (Point){.pressure = {(1 - s) * (1 - t), s * (1 - t), (1 - s) * t, s * t}};
    for (int a = 0; a < MAX_NODES; a++) {
        p->velocity[a] = value[0][NODE[a][0]] * value[1][NODE[a][1]];
        p->gradient[a][0] = slope[0][NODE[a][0]] * value[1][NODE[a][1]];
        p->gradient[a][1] = value[0][NODE[a][0]] * slope[1][NODE[a][1]];
    }
}

/* Point q of the 3 x 3 Gauss rule, with one side collapsed for a triangle. */
static Point make_point(const Flow *flow, const Element *e, int q) {
    const double h = flow->length / flow->rows;
    const int i = q / 3;
    const int j = q % 3;
    const double s = 0.5 + (i - 1) * sqrt(0.15);
    const double squeeze = flow->triangles ? 1 - s : 1;
    const double t = (0.5 + (j - 1) * sqrt(0.15)) * squeeze;
    Point p;
    if (flow->triangles)
        triangle_shapes(s, t, &p);
    else
        quadrilateral_shapes(flow->discontinuous, s, t, &p);
    p.weight = h * h * squeeze * (i == 1 ? 8 : 5) * (j == 1 ? 8 : 5) / 324;
    p.height = (0.5 * e->y + e->up * t) / flow->rows;
    for (int a = 0; a < e->nodes; a++) {
        p.gradient[a][0] *= e->across / h;
        p.gradient[a][1] *= e->up / h;
    }
    return p;
}

static void add_momentum(const Flow *flow, const Element *e, const Point *p, Local *local) {
    const double ratio = flow->density_ratio != 0 && p->height > 0.5 ? flow->density_ratio : 1;
    const double rho = p->weight * flow->density / ratio;
    const double mu = p->weight * flow->viscosity / ratio;
    const double u = 4 * flow->speed * p->height * (1 - p->height);
    const double shear = 4 * flow->speed * (1 - 2 * p->height) / flow->length;
    for (int m = 0; m < 2 * e->nodes; m++)
        for (int n = 0; n < 2 * e->nodes; n++) {
            const double *test = p->gradient[m / 2];
            const double *trial = p->gradient[n / 2];
            const double mass = rho * p->velocity[m / 2] * p->velocity[n / 2];
            local->jacobian[m][n] += mu * test[n % 2] * trial[m % 2];
            if (m % 2 < n % 2)
                local->jacobian[m][n] += mass * shear;
            if (m % 2 != n % 2)
                continue;
            local->mass[m][n] += mass;
            local->jacobian[m][n] += mu * (test[0] * trial[0] + test[1] * trial[1]) +
                                     rho * p->velocity[m / 2] * u * trial[0] + flow->rate * mass;
        }
}

static void add_pressure(const Element *e, const Point *p, Local *local) {
    for (int k = 0; k < e->pressures; k++) {
        const int n = 2 * e->nodes + k;
        for (int m = 0; m < 2 * e->nodes; m++) {
            local->jacobian[m][n] -= p->weight * p->pressure[k] * p->gradient[m / 2][m % 2];
            local->jacobian[n][m] = local->jacobian[m][n];
        }
        local->jacobian[e->size - 1][n] += p->weight * p->pressure[k];
        local->jacobian[n][e->size - 1] = local->jacobian[e->size - 1][n];
    }
}

static int compare(const void *a, const void *b) {
    return *(const int *)a - *(const int *)b;
}

/* Append each element's columns to its rows, or only count them if `column` is NULL. */
static void list_couplings(const Element *elements, int count, int *end, int *column) {
    for (const Element *e = elements; e < elements + count; e++)
        for (int m = 0; m < e->size; m++)
            for (int n = 0; n < e->size; n++) {
                if (e->unknown[m] < 0 || e->unknown[n] < 0)
                    continue;
                if (column)
                    column[end[e->unknown[m]]] = e->unknown[n];
                end[e->unknown[m]]++;
            }
}

static Sparse make_pattern(Arena *arena, const Element *elements, int count, int size) {
    Arena scratch = {0};
    int *end = NEW(&scratch, int, size + 1);
    list_couplings(elements, count, end + 1, NULL);
    for (int i = 0; i < size; i++)
        end[i + 1] += end[i];
    int *column = NEW(&scratch, int, end[size]);
    list_couplings(elements, count, end, column);
    Sparse matrix = {.size = size, .row_start = NEW(arena, int, size + 1)};
    int entries = 0;
    for (int i = 0, k = 0; i < size; i++) {
        qsort(column + k, (size_t)(end[i] - k), sizeof(int), compare);
        for (; k < end[i]; k++)
            if (entries == matrix.row_start[i] || column[k] != column[entries - 1])
                column[entries++] = column[k];
        matrix.row_start[i + 1] = entries;
    }
    matrix.column = COPY(arena, int, column, entries);
    arena_release(&scratch);
    matrix.value = NEW(arena, double, entries);
    return matrix;
}

static void scatter(const Element *e, double local[MAX_LOCAL][MAX_LOCAL], Sparse *matrix) {
    for (int m = 0; m < e->size; m++)
        for (int n = 0; n < e->size; n++) {
            if (e->unknown[m] < 0 || e->unknown[n] < 0)
                continue;
            const int *start = matrix->row_start + e->unknown[m];
            const int *found = bsearch(&e->unknown[n], matrix->column + start[0],
                                       (size_t)(start[1] - start[0]), sizeof(int), compare);
            matrix->value[found - matrix->column] += local[m][n];
        }
}

Sparse flow_matrix(Arena *arena, const Flow *flow, Sparse *mass) {
    const int *first = number_nodes(arena, flow);
    const int size = first[(2 * flow->columns + 1) * (2 * flow->rows + 1)] + flow->mean_pressure;
    const int count = flow->columns * flow->rows * (flow->triangles ? 2 : 1);
    Element *elements = NEW(arena, Element, count);
    for (int i = 0; i < count; i++)
        elements[i] = make_element(flow, first, i);
    Sparse jacobian = make_pattern(arena, elements, count, size);
    if (mass) {
        *mass = jacobian;
        mass->value = NEW(arena, double, sparse_entries(mass));
    }
    for (const Element *e = elements; e < elements + count; e++) {
        Local local = {0};
        for (int q = 0; q < 9; q++) {
            const Point p = make_point(flow, e, q);
            add_momentum(flow, e, &p, &local);
            add_pressure(e, &p, &local);
        }
        scatter(e, local.jacobian, &jacobian);
        if (mass)
            scatter(e, local.mass, mass);
    }
    return jacobian;
}
