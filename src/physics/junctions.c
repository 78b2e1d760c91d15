#include "physics/junctions.h"

#include "base/partition.h"

/* LEFT and RIGHT of a junction's surface k. */
static const int *bodies_beside(const Model *model, const TripleJunction *junction, int k) {
    return model->bodies.of_piece[model->mesh->edges[junction->edge[k]].piece];
}

static bool is_closed(const Model *model, int body) {
    return body != NONE &&
           (body_keeps_volume(&model->bodies.body[body]) || model->bodies.body[body].gas);
}

/* The one closed body at a junction, or NONE. */
static int hanging_body(const Model *model, const TripleJunction *junction) {
    int body = NONE;
    for (int i = 0; i < 6; i++) {
        const int other = bodies_beside(model, junction, i / 2)[i % 2];
        if (is_closed(model, other) && body != NONE && other != body)
            return NONE;
        body = is_closed(model, other) ? other : body;
    }
    return body;
}

int *junctions_find_rafts(Arena *arena, const Model *model) {
    const Surfaces *surfaces = &model->surfaces;
    int *raft = partition_make(arena, model->bodies.count);
    bool *hangs = NEW(arena, bool, model->bodies.count);
    if (arena->failed)
        return NULL;
    for (int i = 0; i < 3 * surfaces->junction_count; i++) {
        const int *sides = bodies_beside(model, &surfaces->junctions[i / 3], i % 3);
        if (is_closed(model, sides[LEFT]) && is_closed(model, sides[RIGHT]))
            partition_join(raft, sides[LEFT], sides[RIGHT]);
    }
    for (int b = 0; b < model->bodies.count; b++)
        raft[b] = partition_find(raft, b);
    for (int i = 0; i < surfaces->junction_count; i++) {
        const int body = hanging_body(model, &surfaces->junctions[i]);
        if (body != NONE)
            hangs[raft[body]] = true;
    }
    for (int b = 0; b < model->bodies.count; b++)
        raft[b] = hangs[raft[b]] ? b : raft[b];
    return raft;
}

bool junctions_touch_body(const Model *model, int body) {
    for (int i = 0; i < 3 * model->surfaces.junction_count; i++) {
        const int *sides = bodies_beside(model, &model->surfaces.junctions[i / 3], i % 3);
        if (sides[LEFT] == body || sides[RIGHT] == body)
            return true;
    }
    return false;
}

int junction_body_opposite(const Model *model, const TripleJunction *junction, int k) {
    const int *own = bodies_beside(model, junction, k);
    const int *next = bodies_beside(model, junction, (k + 1) % 3);
    return next[next[LEFT] == own[LEFT] || next[LEFT] == own[RIGHT] ? RIGHT : LEFT];
}
