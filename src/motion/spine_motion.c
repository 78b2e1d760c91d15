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

static double height(const Model *model, const Vec2 *x, int node) {
    const Spines *spines = model->mesh->spines;
    const int spine = node / spines->level_count;
    const Vec2 at = model->surfaces.role[node] == NODE_MOVES ? x[node] : model->mesh->x[node];
    return vec_dot(vec_sub(at, spines->base[spine]), spines->direction[spine]);
}

static Status relax_spines(Motion *self, Vec2 *x, Error *error) {
    (void)error;
    const Model *model = ((const SpineMotion *)self)->model;
    const Spines *spines = model->mesh->spines;
    for (int node = 0; node < model->mesh->node_count; node++) {
        const int level = node % spines->level_count, spine = node / spines->level_count;
        const double low = height(model, x, top_node(spines, node, spines->layer[level] - 1));
        const double high = height(model, x, top_node(spines, node, spines->layer[level]));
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
