#include "simulation/topology/flight.h"

#include "geometry/box.h"
#include "mesh/extension.h"
#include "physics/bare_walls.h"
#include "simulation/newest.h"

/* A surface that faces a gas, as a whole. */
typedef struct {
    Box box;
    Vec2 velocity;
    bool flies; /* no wall holds it */
} Flier;

static bool is_held(const Model *model, const Chain *chain) {
    const Surfaces *surfaces = &model->surfaces;
    for (const End *end = surfaces->ends; end < surfaces->ends + surfaces->end_count; end++)
        if (end->node == chain->nodes[end->side * (chain->node_count - 1)] &&
            !condition_has(model_condition(model, end->wall), TRAIT_MIRROR))
            return true;
    return false;
}

static Flier flier_of(const Model *model, const double *state, const Chain *chain) {
    Flier flier = {box_empty(), {0, 0}, !is_held(model, chain)};
    for (int i = 0; i < chain->node_count; i++) {
        flier.box = box_add(flier.box, model_position(model, state)[chain->nodes[i]]);
        flier.velocity = vec_step(flier.velocity, 1.0 / chain->node_count,
                                  state_velocity(state)[chain->nodes[i]]);
    }
    return flier;
}

static Vec2 centre_of(Box box) {
    return vec_scale(0.5, vec_add(box.low, box.high));
}

/* The time to go half the way to something, and a quarter of a drop's size into it. */
static double time_toward(const Flier *drop, Box other, Vec2 velocity) {
    const Vec2 apart = {
        fmax(0, fmax(other.low.x - drop->box.high.x, drop->box.low.x - other.high.x)),
        fmax(0, fmax(other.low.y - drop->box.high.y, drop->box.low.y - other.high.y))};
    const Vec2 relative = vec_sub(drop->velocity, velocity),
               ahead = vec_sub(centre_of(other), centre_of(drop->box));
    const bool closes = vec_length(apart) == 0 || vec_dot(relative, ahead) > 0;
    return closes ? (vec_length(apart) / 2 + box_size(drop->box) / 4) / vec_length(relative)
                  : INFINITY;
}

/* Only the part of the velocity that leads to the wall counts. */
static double time_to_wall(const Model *model, Flier drop, const Piece *wall) {
    const Vec2 centre = centre_of(drop.box);
    const double foot = elevation_above(wall, centre, (wall->s[0] + wall->s[1]) / 2).s;
    const double s = wall->curve.closed ? foot
                                        : fmin(fmax(foot, fmin(wall->s[0], wall->s[1])),
                                               fmax(wall->s[0], wall->s[1]));
    const Vec2 at = curve_point(&wall->curve, s), way = vec_unit(vec_sub(at, centre));
    const double speed = vec_dot(vec_sub(drop.velocity, model_piece_velocity(model, wall, s)), way);
    drop.velocity = vec_scale(speed, way);
    return speed > 0 ? time_toward(&drop, (Box){at, at}, (Vec2){0, 0}) : INFINITY;
}

static double time_to_walls(const Model *model, const Flier *drop, const BareWalls *bare) {
    const Layout *layout = &model->mesh->layout;
    double least = INFINITY;
    for (int k = 0; k < layout->piece_count + bare->count; k++) {
        const Piece *wall = k < bare->count ? &bare->pieces[k] : &layout->pieces[k - bare->count];
        if (!piece_has_flow(layout, wall) && !piece_is_on_axis(model, wall))
            least = fmin(least, time_to_wall(model, *drop, wall));
    }
    return least;
}

/* The gas that drops fly through is the outside, or what fills the rest of a container. */
static bool faces_open_gas(const Model *model, const Chain *chain) {
    const int right = model->bodies.of_piece[model->mesh->edges[chain->first_edge].piece][RIGHT];
    return right == NONE ||
           (model->bodies.body[right].cell == NONE && model->bodies.body[right].anchor);
}

static double longest_step(Arena *arena, const System *system, const Drawing *drawing) {
    const Model *model = &system->model;
    Flier *fliers = NEW(arena, Flier, model->surfaces.chain_count);
    int count = 0, flying = 0;
    for (int c = 0; fliers && c < model->surfaces.chain_count; c++)
        if (faces_open_gas(model, &model->surfaces.chains[c])) {
            fliers[count] = flier_of(model, newest_state(system), &model->surfaces.chains[c]);
            flying += fliers[count++].flies;
        }
    if (flying == 0)
        return INFINITY;
    const BareWalls bare =
        bare_walls_find(arena, model, &drawing->layout, drawing->endless, newest_positions(system));
    double least = INFINITY;
    for (const Flier *drop = fliers; drop < fliers + count; drop++) {
        for (const Flier *other = fliers; drop->flies && other < fliers + count; other++)
            if (other != drop)
                least = fmin(least, time_toward(drop, other->box,
                                                other->flies ? other->velocity : (Vec2){0, 0}));
        if (drop->flies)
            least = fmin(least, time_to_walls(model, drop, &bare));
    }
    return least * expr_value(model->problem->strouhal);
}

Status flight_limit_step(const System *system, const Drawing *drawing, double *step, Error *error) {
    Arena arena = {0};
    *step = fmin(*step, longest_step(&arena, system, drawing));
    const Status status = arena.failed ? FAIL_MEMORY(error) : STATUS_OK;
    arena_release(&arena);
    return status;
}
