/* The Jacobian of a cell's mapping is a polynomial. In the Bernstein basis it lies between its
 * least and greatest coefficients and equals them at the corners, so its sign is either settled
 * at once or left to smaller parts of the cell. */
#include "mesh/quality.h"

#include "mesh/parabola.h"

/* A Jacobian still in doubt after this many halvings is within 1e-6 of zero, and counts as it. */
enum { MAX_HALVINGS = 10 };

/* The derivatives of position by the two local coordinates. In a triangle they are linear. */
typedef struct {
    Vec2 along, across;
} Slopes;

/* The quadratic through three nodes has this derivative at the first. */
static Vec2 end_slope(Vec2 start, Vec2 middle, Vec2 end) {
    return vec_step(vec_sub(start, end), 4, vec_sub(middle, start));
}

static void corner_slopes(const int *node, const Vec2 *x, Slopes slopes[3]) {
    Vec2 onward[3], back[3];
    for (int k = 0; k < 3; k++) {
        const int next = (k + 1) % 3;
        onward[k] = end_slope(x[node[k]], x[node[k + 3]], x[node[next]]);
        back[next] = end_slope(x[node[next]], x[node[k + 3]], x[node[k]]);
    }
    slopes[0] = (Slopes){onward[0], back[0]};
    slopes[1] = (Slopes){vec_scale(-1, back[1]), vec_sub(onward[1], back[1])};
    slopes[2] = (Slopes){vec_sub(back[2], onward[2]), vec_scale(-1, onward[2])};
}

static Slopes mean_slopes(Slopes a, Slopes b) {
    return (Slopes){vec_scale(0.5, vec_add(a.along, b.along)),
                    vec_scale(0.5, vec_add(a.across, b.across))};
}

static bool triangle_is_positive(const Slopes corner[3], int halvings) {
    bool settled = true;
    for (int k = 0; k < 3; k++) {
        const Slopes *a = &corner[k], *b = &corner[(k + 1) % 3];
        if (!(vec_cross(a->along, a->across) > 0))
            return false;
        settled = settled && vec_cross(a->along, b->across) + vec_cross(b->along, a->across) >= 0;
    }
    if (settled || halvings == MAX_HALVINGS)
        return settled;
    const Slopes middle[3] = {mean_slopes(corner[0], corner[1]), mean_slopes(corner[1], corner[2]),
                              mean_slopes(corner[2], corner[0])};
    for (int k = 0; k < 3; k++)
        if (!triangle_is_positive((Slopes[]){corner[k], middle[k], middle[(k + 2) % 3]},
                                  halvings + 1))
            return false;
    return triangle_is_positive(middle, halvings + 1);
}

typedef struct {
    double at[4][4];
} Bicubic;

/* De Casteljau's halving of the second index. The halves come out transposed, so that the two
 * directions take turns. */
static void halve_bicubic(const Bicubic *whole, Bicubic half[2]) {
    for (int i = 0; i < 4; i++) {
        double row[4] = {whole->at[i][0], whole->at[i][1], whole->at[i][2], whole->at[i][3]};
        for (int level = 0; level < 4; level++) {
            half[0].at[level][i] = row[0];
            half[1].at[3 - level][i] = row[3 - level];
            for (int j = 0; j < 3 - level; j++)
                row[j] = (row[j] + row[j + 1]) / 2;
        }
    }
}

static bool bicubic_is_positive(const Bicubic *b, int halvings) {
    if (!(b->at[0][0] > 0 && b->at[0][3] > 0 && b->at[3][0] > 0 && b->at[3][3] > 0))
        return false;
    bool settled = true;
    for (int k = 0; k < 16; k++)
        settled = settled && b->at[k / 4][k % 4] >= 0;
    if (settled || halvings == 2 * MAX_HALVINGS)
        return settled;
    Bicubic half[2];
    halve_bicubic(b, half);
    return bicubic_is_positive(&half[0], halvings + 1) &&
           bicubic_is_positive(&half[1], halvings + 1);
}

static Vec2 control_point(Vec2 start, Vec2 middle, Vec2 end) {
    return vec_step(vec_scale(2, middle), -0.5, vec_add(start, end));
}

static void quad_control_net(const int *node, const Vec2 *x, Vec2 net[3][3]) {
    static const int place[3][3] = {{0, 7, 3}, {4, 8, 6}, {1, 5, 2}};
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++)
            net[i][j] = vec_sub(x[node[place[i][j]]], x[node[0]]);
        net[i][1] = control_point(net[i][0], net[i][1], net[i][2]);
    }
    for (int j = 0; j < 3; j++)
        net[1][j] = control_point(net[0][j], net[1][j], net[2][j]);
}

/* The product of slopes of degrees (1, 2) and (2, 1), but for a positive factor. */
static Bicubic quad_jacobian(const int *node, const Vec2 *x) {
    static const double two_choose[3] = {1, 2, 1}, over_three_choose[4] = {3, 1, 1, 3};
    Vec2 net[3][3];
    quad_control_net(node, x, net);
    Bicubic jacobian = {0};
    for (int a = 0; a < 6; a++) {
        const int i = a / 3, j = a % 3;
        const Vec2 along = vec_scale(two_choose[j], vec_sub(net[i + 1][j], net[i][j]));
        for (int k = 0; k < 3; k++)
            for (int l = 0; l < 2; l++)
                jacobian.at[i + k][j + l] +=
                    two_choose[k] * vec_cross(along, vec_sub(net[k][l + 1], net[k][l]));
    }
    for (int i = 0; i < 4; i++)
        for (int j = 0; j < 4; j++)
            jacobian.at[i][j] *= over_three_choose[i] * over_three_choose[j];
    return jacobian;
}

bool cell_is_folded(const Mesh *mesh, const Vec2 *x, int cell) {
    if (mesh->shape == CELL_QUAD) {
        const Bicubic jacobian = quad_jacobian(mesh_cell(mesh, cell), x);
        return !bicubic_is_positive(&jacobian, 0);
    }
    Slopes slopes[3];
    corner_slopes(mesh_cell(mesh, cell), x, slopes);
    return !triangle_is_positive(slopes, 0);
}

int mesh_find_folded(const Mesh *mesh, const Vec2 *x) {
    for (int cell = 0; cell < mesh->cell_count; cell++)
        if (cell_is_folded(mesh, x, cell))
            return cell;
    return NONE;
}

double triangle_quality(const Mesh *mesh, const Vec2 *x, int cell) {
    const int *node = mesh_cell(mesh, cell);
    Slopes slopes[3];
    corner_slopes(node, x, slopes);
    double least = INFINITY, squares = 0;
    for (int k = 0; k < 3; k++) {
        const Vec2 side = vec_sub(x[node[(k + 1) % 3]], x[node[k]]);
        const double jacobian = vec_cross(slopes[k].along, slopes[k].across);
        squares += vec_dot(side, side);
        least = jacobian < least ? jacobian : least;
    }
    return 2 * sqrt(3) * least / squares;
}

double cell_area(const Mesh *mesh, const Vec2 *x, int cell) {
    const Vec2 origin = x[mesh_cell(mesh, cell)[0]];
    double area = 0;
    for (int side = 0; side < cell_corners(mesh->shape); side++) {
        const Parabola arc = parabola_of_side(mesh, x, cell, side);
        area += parabola_swept_area(&arc, origin);
    }
    return area;
}

double cell_longest_edge(const Mesh *mesh, const Vec2 *x, int cell) {
    const int *node = mesh_cell(mesh, cell), corners = cell_corners(mesh->shape);
    double longest = 0;
    for (int k = 0, before = corners - 1; k < corners; before = k++) {
        const Vec2 side = vec_sub(x[node[k]], x[node[before]]);
        longest = vec_dot(side, side) > longest ? vec_dot(side, side) : longest;
    }
    return sqrt(longest);
}

double *mesh_slices(Arena *arena, const Mesh *mesh) {
    const double fair = 0.35, thin = 0.12; /* areas over the square of the longest edge */
    double *slice = NEW(arena, double, mesh->cell_count);
    double *whole = NEW(arena, double, mesh->node_count);
    for (int cell = 0; !arena->failed && cell < mesh->cell_count; cell++) {
        const double square = pow(cell_longest_edge(mesh, mesh->x, cell), 2);
        slice[cell] = fabs(cell_area(mesh, mesh->x, cell));
        for (int k = 0; k < cell_corners(mesh->shape) && slice[cell] < thin * square; k++)
            whole[mesh_cell(mesh, cell)[k]] = fmax(whole[mesh_cell(mesh, cell)[k]], fair * square);
    }
    for (int cell = 0; !arena->failed && cell < mesh->cell_count; cell++) {
        double area = slice[cell];
        for (int k = 0; k < cell_corners(mesh->shape); k++)
            area = fmax(area, whole[mesh_cell(mesh, cell)[k]]);
        slice[cell] /= area;
    }
    return slice;
}
