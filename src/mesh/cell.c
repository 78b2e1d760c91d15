#include "mesh/cell.h"

static const Vec2 triangle_nodes[] = {{0, 0}, {1, 0}, {0, 1}, {0.5, 0}, {0.5, 0.5}, {0, 0.5}};
static const Vec2 quad_nodes[] = {{-1, -1}, {1, -1}, {1, 1},  {-1, 1}, {0, -1},
                                  {1, 0},   {0, 1},  {-1, 0}, {0, 0}};

static void triangle_basis(Vec2 local, double *value, Vec2 *slope) {
    const double share[3] = {1 - local.x - local.y, local.x, local.y};
    const Vec2 share_slope[3] = {{-1, -1}, {1, 0}, {0, 1}};
    for (int k = 0; k < 3; k++) {
        const int next = (k + 1) % 3;
        value[k] = share[k] * (2 * share[k] - 1);
        value[k + 3] = 4 * share[k] * share[next];
        if (!slope)
            continue;
        slope[k] = vec_scale(4 * share[k] - 1, share_slope[k]);
        slope[k + 3] =
            vec_step(vec_scale(4 * share[k], share_slope[next]), 4 * share[next], share_slope[k]);
    }
}

static void quad_basis(Vec2 local, double *value, Vec2 *slope) {
    double along[3], along_slope[3], across[3], across_slope[3];
    edge_basis((local.x + 1) / 2, along, along_slope);
    edge_basis((local.y + 1) / 2, across, across_slope);
    for (int k = 0; k < CELL_QUAD; k++) {
        const int i = (int)quad_nodes[k].x + 1, j = (int)quad_nodes[k].y + 1;
        value[k] = along[i] * across[j];
        if (slope)
            slope[k] = (Vec2){along_slope[i] * across[j] / 2, along[i] * across_slope[j] / 2};
    }
}

void cell_basis(CellShape shape, Vec2 local, double *value, Vec2 *slope) {
    if (shape == CELL_TRIANGLE)
        triangle_basis(local, value, slope);
    else
        quad_basis(local, value, slope);
}

Vec2 cell_node_local(CellShape shape, int node) {
    return shape == CELL_TRIANGLE ? triangle_nodes[node] : quad_nodes[node];
}

Vec2 cell_centre_local(CellShape shape) {
    return shape == CELL_TRIANGLE ? (Vec2){1.0 / 3, 1.0 / 3} : (Vec2){0, 0};
}

Vec2 cell_side_local(CellShape shape, int side, double z) {
    const Vec2 from = cell_node_local(shape, side);
    const Vec2 to = cell_node_local(shape, (side + 1) % cell_corners(shape));
    return vec_step(from, z, vec_sub(to, from));
}
