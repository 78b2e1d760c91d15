#include "support/synthetic.h"

#include "mesh/connect.h"
#include "support/check.h"

enum { AXIS, WALL, INLET, SURFACE, BOUNDARY_COUNT };
enum { PIECE_COUNT = 7, CORNER_COUNT = 6 };

/* Nodes lie on a lattice of (2 columns + 1) x (2 rows + 1) points. */
typedef struct {
    int columns, rows;
} Lattice;

static int node_at(Lattice lattice, int i, int j) {
    return j * (2 * lattice.columns + 1) + i;
}

Vec2 synthetic_velocity(Vec2 x) {
    return (Vec2){1 - 0.5 * x.x, 0.5 * x.y};
}

double synthetic_pressure(Vec2 x, int fluid) {
    return 3 - x.x + 0.25 * x.y + fluid;
}

static void make_nodes(Mesh *mesh, Lattice lattice) {
    mesh->node_count = (2 * lattice.columns + 1) * (2 * lattice.rows + 1);
    mesh->x = NEW(&mesh->arena, Vec2, mesh->node_count);
    for (int j = 0; j <= 2 * lattice.rows; j++)
        for (int i = 0; i <= 2 * lattice.columns; i++) {
            const double x = 1.5 * i / lattice.columns, y = 0.5 * j / lattice.rows;
            mesh->x[node_at(lattice, i, j)] = (Vec2){x, y + 0.5 * y * (1 - y) * sin(4 * x)};
        }
}

/* A square's second triangle is its first, turned about the square's centre. */
static void make_cells(Mesh *mesh, Lattice lattice) {
    const bool quads = mesh->shape == CELL_QUAD;
    const int per_square = quads ? 1 : 2;
    mesh->cell_count = per_square * lattice.columns * lattice.rows;
    mesh->cell_nodes = NEW(&mesh->arena, int, (int)mesh->shape * mesh->cell_count);
    mesh->cell_region = NEW(&mesh->arena, int, mesh->cell_count);
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        const int i = cell / per_square % lattice.columns, j = cell / per_square / lattice.columns;
        const int turn = cell % per_square ? -1 : 1;
        mesh->cell_region[cell] = 2 * j >= lattice.rows;
        for (int k = 0; k < (int)mesh->shape; k++) {
            const Vec2 local = cell_node_local(mesh->shape, k);
            const Vec2 offset = quads ? local : vec_step((Vec2){-1, -1}, 2, local);
            mesh->cell_nodes[cell * (int)mesh->shape + k] = node_at(
                lattice, 2 * i + 1 + turn * (int)offset.x, 2 * j + 1 + turn * (int)offset.y);
        }
    }
}

static void add_edges(Mesh *mesh, Lattice lattice, int piece, const int from[2], const int to[2]) {
    const int di = (to[0] > from[0]) - (to[0] < from[0]),
              dj = (to[1] > from[1]) - (to[1] < from[1]);
    const int steps = di * (to[0] - from[0]) + dj * (to[1] - from[1]);
    for (int step = 0; step < steps; step += 2) {
        Edge *edge = &mesh->edges[mesh->edge_count++];
        edge->piece = piece;
        for (int k = 0; k < 3; k++) {
            edge->node[k] = node_at(lattice, from[0] + di * (step + k), from[1] + dj * (step + k));
            edge->s[k] = (double)(step + k) / steps;
        }
    }
    mesh->first_edge[piece + 1] = mesh->edge_count;
}

static void make_layout(Mesh *mesh, Lattice lattice) {
    static const char *const names[] = {"axis", "wall", "inlet", "surface"};
    static const Region regions[] = {{.fluid = 0}, {.name = "upper", .fluid = 1}};
    /* Corners, regions and boundary. The pieces of `wall` are out of order on purpose. */
    static const int pieces[PIECE_COUNT][5] = {{0, 1, 0, NONE, AXIS},  {2, 3, 1, NONE, WALL},
                                               {3, 4, 1, NONE, WALL},  {1, 2, 0, NONE, WALL},
                                               {4, 5, 1, NONE, INLET}, {5, 0, 0, NONE, INLET},
                                               {2, 5, 0, 1, SURFACE}};
    const int right = 2 * lattice.columns, middle = lattice.rows, top = 2 * lattice.rows;
    const int at[CORNER_COUNT][2] = {{0, 0},       {right, 0}, {right, middle},
                                     {right, top}, {0, top},   {0, middle}};
    Arena *arena = &mesh->arena;
    Layout *layout = &mesh->layout;
    *layout = (Layout){.piece_count = PIECE_COUNT,
                       .corner_count = CORNER_COUNT,
                       .region_count = 2,
                       .boundary_count = BOUNDARY_COUNT,
                       .pieces = NEW(arena, Piece, PIECE_COUNT),
                       .corners = NEW(arena, Vec2, CORNER_COUNT),
                       .regions = COPY(arena, Region, regions, 2),
                       .boundary_names = COPY(arena, const char *, names, BOUNDARY_COUNT)};
    mesh->edges = NEW(arena, Edge, 3 * lattice.columns + 2 * lattice.rows);
    mesh->first_edge = NEW(arena, int, PIECE_COUNT + 1);
    for (int k = 0; k < CORNER_COUNT; k++)
        layout->corners[k] = mesh->x[node_at(lattice, at[k][0], at[k][1])];
    for (int k = 0; k < PIECE_COUNT; k++) {
        const int *row = pieces[k];
        const Curve chord = curve_line(arena, layout->corners[row[0]], layout->corners[row[1]]);
        layout->pieces[k] = (Piece){.curve = chord,
                                    .s = {0, 1},
                                    .corner = {row[0], row[1]},
                                    .region = {row[2], row[3]},
                                    .boundary = row[4],
                                    .origin = k};
        add_edges(mesh, lattice, k, at[row[0]], at[row[1]]);
    }
}

static Frame make_frame(Mesh *mesh) {
    const int places = mesh->cell_count * (int)mesh->shape;
    Vec2 *velocity = NEW(&mesh->arena, Vec2, mesh->node_count);
    double *pressure = NEW(&mesh->arena, double, places);
    double *vorticity = NEW(&mesh->arena, double, places);
    double *error = NEW(&mesh->arena, double, mesh->cell_count);
    for (int node = 0; node < mesh->node_count; node++)
        velocity[node] = synthetic_velocity(mesh->x[node]);
    for (int place = 0; place < places; place++) {
        const int cell = place / (int)mesh->shape;
        const Vec2 x = mesh->x[mesh->cell_nodes[place]];
        pressure[place] = synthetic_pressure(x, mesh_fluid(mesh, cell));
        vorticity[place] = x.x - 1;
        error[cell] = 1e-5 * (1 + cell % 100);
    }
    return (Frame){.mesh = mesh,
                   .x = mesh->x,
                   .velocity = velocity,
                   .mesh_velocity = velocity,
                   .pressure = pressure,
                   .vorticity = vorticity,
                   .error = error,
                   .size = error};
}

Synthetic synthetic_create(CellShape shape, int columns, int rows) {
    static const char *const column_names[SYNTHETIC_COLUMNS] = {"t", "stage", "fold", "height"};
    static const char *const fluids[] = {"water", "oil"};
    static const bool mirrors[BOUNDARY_COUNT] = {[AXIS] = true};
    static const bool is_free[BOUNDARY_COUNT] = {[SURFACE] = true};
    const Lattice lattice = {columns, rows};
    Mesh *mesh = mesh_create();
    Error error;
    mesh->shape = shape;
    make_nodes(mesh, lattice);
    make_cells(mesh, lattice);
    make_layout(mesh, lattice);
    assert_ok(mesh_connect(mesh, NULL, &error), &error);
    const RunInfo info = {.title = "Two layers",
                          .case_text = "title: Two layers\n",
                          .column_count = SYNTHETIC_COLUMNS,
                          .monitor_count = 1,
                          .columns = column_names,
                          .fluid_count = 2,
                          .fluids = fluids,
                          .mirrors = mirrors,
                          .free = is_free,
                          .vtu = true,
                          .report = true};
    return (Synthetic){mesh, make_frame(mesh), info};
}
