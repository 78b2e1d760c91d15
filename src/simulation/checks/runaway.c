#include "simulation/checks/runaway.h"

#include "fem/sample.h"
#include "physics/contact_angle.h"
#include "physics/hysteresis.h"
#include "physics/wedge.h"

/* The ratio of volumes beyond which no drawing was meant as a guess. */
static const double max_swelling = 30;

/* In widths of the domain: how far a body may go, and how much a surface grows before it is a film.
 */
static const double max_travel = 0.5, film_length = 2;

/* A line that keeps its place has fluid at rest. This share of the wall's speed carries it off. */
static const double carried_share = 0.1;

/* A surface is tangent to its wall below this slope, and curves away if it gets this many times as
 * steep. */
static const double tangent_slope = 6 * THINNEST_WEDGE, steepening = 1.5;

double fluid_volume(const System *system) {
    const Model *model = &system->model;
    const Moments *moments = model_measure(model, newest_state(system));
    double volume = 0;
    for (int b = 0; b < model->bodies.count; b++)
        volume += model->bodies.body[b].cell == NONE ? 0 : moments[b].volume;
    return volume;
}

static double surface_length(const System *system) {
    const Model *model = &system->model;
    double length = 0;
    for (int p = 0; p < model->mesh->layout.piece_count; p++)
        if (piece_is_free(model->problem, &model->mesh->layout, &model->mesh->layout.pieces[p]))
            length += piece_moments(model->mesh, newest_positions(system), p, false).surface;
    return length;
}

FluidSize fluid_size(const System *system) {
    return (FluidSize){fluid_volume(system), surface_length(system)};
}

static bool has_strayed(const System *system) {
    const Model *model = &system->model;
    const Moments *moments = model_measure(model, newest_state(system));
    for (const GlobalUnknown *global = model->globals;
         global < model->globals + model->global_count; global++) {
        const double *centre = body_dofs(model, newest_state(system), global->body) + DOF_CENTROID;
        const Moments *body = &moments[global->body];
        const Vec2 travel = vec_step((Vec2){-centre[0], -centre[1]}, 1 / body->volume, body->first);
        if (global->kind == CENTROID_MULTIPLIER && !hysteresis_holds_body(model, global->body) &&
            fabs(vec_dot(travel, global->axis)) > max_travel * model->length)
            return true;
    }
    return false;
}

/* An open film may be drawn far too thick, but a closed body that loses so much is draining. */
Status check_growth(const System *system, const FluidSize *first, Error *error) {
    const Bodies *bodies = &system->model.bodies;
    const double volume = fluid_volume(system);
    if (volume > max_swelling * first->volume)
        return FAIL(error, STATUS_FAILED, "the fluid swells without bound");
    for (int b = 0; b < bodies->count; b++)
        if (bodies->body[b].volume_is_free && volume < first->volume / max_swelling)
            return FAIL(error, STATUS_FAILED, "the fluid drains away");
    return has_strayed(system) ? FAIL(error, STATUS_FAILED, "a body drifts away") : STATUS_OK;
}

/* Above a certain speed a contact line cannot hold its place on a moving wall. It goes along, and
 * draws the surface out behind it. */
Status check_entrainment(const System *system, const FluidSize *first, Error *error) {
    const Model *model = &system->model;
    if (surface_length(system) < first->surface_length + film_length * model->length)
        return STATUS_OK;
    for (int i = 0; i < model->surfaces.end_count; i++) {
        const End *end = &model->surfaces.ends[i];
        const Condition *wall = model_condition(model, end->wall);
        if (!end->angle || condition_is_at_rest(wall))
            continue;
        const Vec2 given = condition_velocity(wall, end->at, newest_time(system));
        const double speed = vec_dot(given, end->tangent);
        const double own = vec_dot(state_velocity(newest_state(system))[end->node], end->tangent);
        if (speed != 0 && own / speed > carried_share)
            return FAIL(error, STATUS_FAILED,
                        "'%s' carries the contact line away and draws out a film; slow it down, or "
                        "draw the film as far as an outlet",
                        edge_name(model->mesh, end->wall));
    }
    return STATUS_OK;
}

/* The sine of the largest angle between the wall at an end and the surface that ends there. */
static double steepest_slope(const Model *model, const End *end, const Vec2 *x) {
    const Surfaces *surfaces = &model->surfaces;
    double slope = 0;
    for (const Chain *chain = surfaces->chains; chain < surfaces->chains + surfaces->chain_count;
         chain++)
        if (chain->nodes[end->side ? chain->node_count - 1 : 0] == end->node)
            for (int i = 0; i < chain->node_count; i++)
                slope = fmax(slope, fabs(vec_dot(chain_normal(chain, x, i), end->tangent)));
    return slope;
}

/* A surface that is tangent to its wall grows steeper away from it. One that is steepest at its end
 * has a shape only by the angle there, and goes on thinning as that falls. */
Status check_spreading(const System *system, Error *error) {
    const Model *model = &system->model;
    const Vec2 *x = newest_positions(system);
    const Surfaces *surfaces = &model->surfaces;
    for (const End *end = surfaces->ends; end < surfaces->ends + surfaces->end_count; end++) {
        const Edge *edge = &model->mesh->edges[end->edge];
        const Vec2 tangent = vec_unit(sample_edge(edge->node, x, end->side).tangent);
        const double slope = fabs(vec_cross(tangent, end->tangent));
        if (!end->angle || end_holds(end) || slope > tangent_slope)
            continue;
        const double angle =
            angle_law(end_law(end, end->line.motion), x[end->node], newest_time(system), 0) * M_PI /
            180;
        const int body = model->bodies.of_piece[edge->piece][angle < M_PI / 2 ? LEFT : RIGHT];
        if (fmin(angle, M_PI - angle) < THINNEST_WEDGE && body != NONE &&
            steepest_slope(model, end, x) < steepening * slope)
            return FAIL(error, STATUS_FAILED,
                        "at a contact angle of %g, '%s' spreads into a film without end; keep the "
                        "angle at least 0.5 degrees from 0 and 180, or use a transient stage",
                        angle * 180 / M_PI, body_name(model, body));
    }
    return STATUS_OK;
}
