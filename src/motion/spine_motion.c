/* The method of spines (Kistler and Scriven 1984): a node lies at a fixed fraction of its layer's
 * height along its spine, and the heights of free surfaces are the unknowns. */
#include "motion/motion.h"

typedef struct {
    Motion motion;
    const Model *model;
} SpineMotion;

/* The node at the far side of a layer, on the same spine as `node`. Layer -1 is the base. */
static int top_node(const Spines *spines, int node, int layer) {
    return node - node % spines->level_count + (layer < 0 ? 0 : spines->top_level[layer]);
}

static void constrain_spines(const Motion *self, const Vec2 *x, const int *unknown,
                             AffineConstraint *constraints) {
    (void)x;
    const Model *model = ((const SpineMotion *)self)->model;
    const Spines *spines = model->mesh->spines;
    for (int node = 0; node < model->mesh->node_count; node++) {
        const int level = node % spines->level_count, layer = spines->layer[level];
        const Vec2 direction = spines->direction[node / spines->level_count];
        for (int k = 0; k < 2; k++) {
            const double share = k == 0 ? spines->fraction[level] : 1 - spines->fraction[level];
            const int top = top_node(spines, node, layer - k);
            AffineConstraint *constraint = &constraints[(size_t)2 * node];
            constraint[0].unknown[k] = constraint[1].unknown[k] = share != 0 ? unknown[top] : NONE;
            constraint[0].weight[k] = share * direction.x;
            constraint[1].weight[k] = share * direction.y;
        }
    }
}

/* Of the far side of a layer, on the spine of a node. */
static double height(const Model *model, const Vec2 *x, int node, int layer) {
    const Spines *spines = model->mesh->spines;
    const int spine = node / spines->level_count, top = top_node(spines, node, layer);
    const NodeRole role = model->surfaces.role[top];
    if (model->walls && role == NODE_OFF_SURFACE)
        return layer < 0 ? 0 : model->walls->spine_heights[spine * spines->layer_count + layer];
    const Vec2 at = role == NODE_MOVES || model->walls ? x[top] : model->mesh->x[top];
    return vec_dot(vec_sub(at, spines->base[spine]), spines->direction[spine]);
}

static Status relax_spines(Motion *self, Vec2 *x, Error *error) {
    (void)error;
    const Model *model = ((const SpineMotion *)self)->model;
    const Spines *spines = model->mesh->spines;
    if (model->walls)
        moving_walls_place_corners(model->walls, &model->surfaces, x);
    for (int node = 0; node < model->mesh->node_count; node++) {
        const int level = node % spines->level_count, spine = node / spines->level_count;
        const double low = height(model, x, node, spines->layer[level] - 1);
        const double high = height(model, x, node, spines->layer[level]);
        x[node] = vec_step(spines->base[spine], low + spines->fraction[level] * (high - low),
                           spines->direction[spine]);
    }
    return STATUS_OK;
}

Motion *spine_motion_make(Arena *arena, const Model *model) {
    SpineMotion *self = NEW(arena, SpineMotion, 1);
    if (!self)
        return NULL;
    *self = (SpineMotion){{constrain_spines, relax_spines, NULL, NULL}, model};
    return &self->motion;
}

Status spine_motion_check(const Model *model, Error *error) {
    const Mesh *mesh = model->mesh;
    const TripleJunction *junction = model->surfaces.junctions;
    if (model->surfaces.junction_count > 0)
        return FAIL_AT(error, &model_condition(model, junction->edge[0])->source,
                       "three free surfaces meet at (%g, %g), and spines cannot move that point "
                       "both ways; set mesh.motion to pseudo-solid, or draw shapes",
                       mesh->x[junction->node].x, mesh->x[junction->node].y);
    for (int e = 0; e < mesh->edge_count; e++) {
        const int *node = mesh->edges[e].node, levels = mesh->spines->level_count;
        const Condition *condition = model_condition(model, e);
        if (condition_has(condition, TRAIT_SURFACE) && node[0] / levels == node[2] / levels)
            return FAIL_AT(error, &condition->source,
                           "this boundary lies along a spine, so spines cannot move it; turn the "
                           "spines toward it, or set mesh.motion to pseudo-solid");
    }
    return STATUS_OK;
}
