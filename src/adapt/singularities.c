/* Where the velocity jumps, as at the end of a sliding lid or at a moving contact line, the rate of
 * strain goes as 1/r, and each decade of r holds the same error however small the cells are. Its
 * effect on the rest of the flow does fall with their size, and a norm weighted by r^2 shows that
 * (Kondratiev 1967). */
#include "adapt/singularities.h"

static const double reach = 0.15; /* of the weight, in the smallest feature of the domain */

/* Whether an edge gives the velocity at a corner where some other boundary meets it. */
static bool may_jump(const Model *model, int edge, int node) {
    const Condition *condition = model_condition(model, edge);
    if (!condition_grips(condition))
        return false;
    return model->surfaces.role[node] == NODE_MOVES ||
           (!condition_is_at_rest(condition) && node_freedom(&model->restraints, node) == 0);
}

static void weigh_near(const Model *model, Vec2 corner, double *weight) {
    const Mesh *mesh = model->mesh;
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        const int *node = mesh_cell(mesh, cell);
        const Vec2 centre = vec_scale(
            1.0 / 3, vec_add(mesh->x[node[0]], vec_add(mesh->x[node[1]], mesh->x[node[2]])));
        weight[cell] =
            fmin(weight[cell], pow(vec_distance(centre, corner) / (reach * model->feature), 2));
    }
}

double *singularity_weights(Arena *arena, const Model *model) {
    const Mesh *mesh = model->mesh;
    double *weight = NEW(arena, double, mesh->cell_count);
    for (int cell = 0; weight && cell < mesh->cell_count; cell++)
        weight[cell] = 1;
    for (int p = 0; weight && p < mesh->layout.piece_count; p++) {
        const int *corner = mesh->layout.pieces[p].corner;
        if (mesh->first_edge[p] == mesh->first_edge[p + 1] || corner[0] == corner[1])
            continue;
        for (int end = 0; end < 2; end++)
            if (may_jump(model, mesh->first_edge[p], mesh->corner_node[corner[end]]))
                weigh_near(model, mesh->x[mesh->corner_node[corner[end]]], weight);
    }
    return weight;
}
