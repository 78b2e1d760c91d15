/* Where the velocity jumps, as at the end of a sliding lid, or at a contact line that moves or
 * evaporates, the rate of strain goes as 1/r, and each decade of r holds the same error however
 * small the cells are. Its effect on the rest of the flow does fall with their size, and a norm
 * weighted by r^2 shows that (Kondratiev 1967).
 *
 * An outlet that allows no flow along it stops each eddy that arrives in a thin layer. That layer
 * is an artefact of cutting the domain short, and is weighted likewise. */
#include "adapt/singularities.h"

#include "physics/corners.h"
#include "physics/scalars.h"

static const double reach = 0.15; /* of the weight, in the smallest feature of the domain */

static bool evaporates_at(const Model *model, int node) {
    for (const End *end = model->surfaces.ends;
         end < model->surfaces.ends + model->surfaces.end_count; end++)
        if (end->node == node && model_condition(model, end->edge)->evaporation)
            return true;
    return false;
}

/* Whether a piece gives the velocity at a corner where some other boundary meets it. A slip length
 * leaves a solid corner a finite flow, which must be resolved. */
static bool may_jump(const Model *model, int piece, int end, int node) {
    const Condition *condition =
        piece_condition(model->problem, &model->mesh->layout.pieces[piece]);
    if (!condition_grips(condition))
        return false;
    return model->surfaces.role[node] == NODE_MOVES || evaporates_at(model, node) ||
           (condition->fixes == FIXES_ALL &&
            (!condition_is_at_rest(condition) || corner_has_moving_parts(model, piece, end)) &&
            node_freedom(&model->dirichlet, node) == 0);
}

static bool is_straightening_outlet(const Model *model, const Piece *piece) {
    const Condition *condition = piece_condition(model->problem, piece);
    return piece->curve.straight && piece_is_open(model->problem, piece) &&
           condition->fixes != FIXES_NOTHING && !condition_has(condition, TRAIT_SOLID);
}

/* Near the line between two points, which may be the same. */
static void weigh_near(const Model *model, Vec2 from, Vec2 to, double *weight) {
    const Mesh *mesh = model->mesh;
    const Vec2 line = vec_sub(to, from);
    const double square = vec_dot(line, line), range = reach * model->feature;
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        const int *node = mesh_cell(mesh, cell);
        const Vec2 sum = vec_add(mesh->x[node[0]], vec_add(mesh->x[node[1]], mesh->x[node[2]]));
        const Vec2 centre = vec_sub(vec_scale(1.0 / 3, sum), from);
        const double along = square > 0 ? fmin(1, fmax(0, vec_dot(centre, line) / square)) : 0;
        const Vec2 away = vec_step(centre, -along, line);
        weight[cell] = fmin(weight[cell], vec_dot(away, away) / (range * range));
    }
}

static double *full_weights(Arena *arena, const Mesh *mesh) {
    double *weight = NEW(arena, double, mesh->cell_count);
    for (int cell = 0; weight && cell < mesh->cell_count; cell++)
        weight[cell] = 1;
    return weight;
}

double *singularity_weights(Arena *arena, const Model *model) {
    const Mesh *mesh = model->mesh;
    double *weight = full_weights(arena, mesh);

    for (int p = 0; weight && p < mesh->layout.piece_count; p++) {
        const int *corner = mesh->layout.pieces[p].corner;
        if (!piece_has_flow(&mesh->layout, &mesh->layout.pieces[p]) || corner[0] == corner[1])
            continue;
        const int node[2] = {mesh->corner_node[corner[0]], mesh->corner_node[corner[1]]};
        if (is_straightening_outlet(model, &mesh->layout.pieces[p]))
            weigh_near(model, mesh->x[node[0]], mesh->x[node[1]], weight);
        for (int end = 0; end < 2; end++)
            if (may_jump(model, p, end, node[end]))
                weigh_near(model, mesh->x[node[end]], mesh->x[node[end]], weight);
    }
    return weight;
}

double *scalar_singularity_weights(Arena *arena, const Model *model) {
    const Mesh *mesh = model->mesh;
    double *weight = full_weights(arena, mesh);
    for (const Scalar *scalar = model->problem->scalars;
         weight && scalar < scalars_end(model->problem); scalar++)
        for (int corner = 0; corner < mesh->layout.corner_count; corner++)
            if (scalar_jumps_at(model, scalar, corner))
                weigh_near(model, mesh->x[mesh->corner_node[corner]],
                           mesh->x[mesh->corner_node[corner]], weight);
    return weight;
}
