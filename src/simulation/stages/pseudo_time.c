/* Ever longer steps in pseudo-time (Kelley and Keyes 1998), between which the mesh may be renewed
 * and a homotopy leads from a milder problem to the true one. */
#include "simulation/stages/pseudo_time.h"

#include "fem/sample.h"
#include "physics/homotopy.h"
#include "physics/walls.h"
#include "simulation/adapting/remeshing.h"
#include "simulation/checks/gaps.h"
#include "simulation/checks/multipliers.h"
#include "simulation/stages/steady.h"
#include "simulation/stages/steady_attempt.h"

enum {
    MAX_PSEUDO_STEPS = 400,
    MAX_CONTROLLED_STEPS = 150,
    STEPS_BETWEEN_TRIES = 20,
    MAX_SWELLING = 30,
    PATIENCE = 8
};

/* Steps, in the flow's own time and as a share of an earlier one. */
static const double shortest_step = 1e-10, collapse = 1e-5;

static const double carried_share = 0.1; /* of the speed of what carries a body or a line */
static const double drawn_out = 2;       /* the growth of a surface in widths, if it is a film */

/* The control of the volume lags by a step, so it rings unless it is gentle and steps are short. */
static const double reversal = 0.5;     /* of the flow that it turns round */
static const double control_gain = 0.6; /* the share of the way to its goal in each step */
static const double longest_controlled_step = 10;
static const double least_compliance =
    1e-6; /* of a flow at the speed that the stress would drive */

typedef struct {
    double unit, step, last_step, longest_step;
    double next_try;   /* the step at which to try the true problem again */
    Homotopy homotopy; /* of the last step that succeeded */
    int successes, retreats;
    int failures; /* since the last success */
    double first_volume, longest_surface;
    double compliance; /* the flow through the surfaces for each unit of extra pressure, or 0 */
    bool *hopeless;
} March;

/* Out through the free surfaces, per radian. `area` may be NULL. */
static double surface_flow(const Simulation *self, double *area) {
    const Model *model = current_model(self);
    const Vec2 *x = model_position(model, current_state(self));
    const Vec2 *u = state_velocity(current_state(self));
    double flow = 0;
    for (int e = 0; e < model->mesh->edge_count; e++) {
        const Edge *edge = &model->mesh->edges[e];
        for (int k = 0; k < 3 && model_edge_is_free(model, e); k++) {
            const Vec2 normal = edge_node_normal(edge, x, k, model->problem->axisymmetric);
            flow += vec_dot(u[edge->node[k]], normal);
            if (area)
                *area += vec_length(normal);
        }
    }
    return flow;
}

/* Toward the extra pressure P that turns round the flow which there would be without it. That is
 * Q - C P, if Q is the present flow and C the compliance. */
static double counter_pressure(const Simulation *self, const March *march) {
    const double present = march->homotopy.extra_pressure;
    const double goal = (1 + reversal) * (present - surface_flow(self, NULL) / march->compliance);
    return present + control_gain * (goal - present);
}

/* An open film may be drawn far too thick, but a closed body that loses so much is draining. */
static Status check_volume(Simulation *self, double first_volume) {
    const Bodies *bodies = &current_model(self)->bodies;
    const double volume = fluid_volume(self);
    if (volume > MAX_SWELLING * first_volume)
        return FAIL(&self->error, STATUS_FAILED, "the fluid swells without bound");
    for (int b = 0; b < bodies->count; b++)
        if (bodies->body[b].volume_is_free && volume < first_volume / MAX_SWELLING)
            return FAIL(&self->error, STATUS_FAILED, "the fluid drains away");
    return STATUS_OK;
}

static double surface_length(const Simulation *self) {
    const Model *model = current_model(self);
    double length = 0;
    for (int p = 0; p < model->mesh->layout.piece_count; p++)
        if (piece_is_free(model->problem, &model->mesh->layout, &model->mesh->layout.pieces[p]))
            length +=
                piece_moments(model->mesh, model_position(model, current_state(self)), p, false)
                    .surface;
    return length;
}

/* Above a certain speed a contact line cannot hold its place on a moving wall. It goes along, and
 * draws the surface out behind it. */
static Status check_entrainment(Simulation *self, const March *march) {
    const Model *model = current_model(self);
    if (surface_length(self) < march->longest_surface)
        return STATUS_OK;
    for (int i = 0; i < model->surfaces.end_count; i++) {
        const End *end = &model->surfaces.ends[i];
        const Condition *wall = model_condition(model, end->wall);
        if (!end->angle || condition_is_at_rest(wall))
            continue;
        const Vec2 given = condition_velocity(wall, end->at, current_time(self));
        const double speed = vec_dot(given, end->tangent);
        const double own = vec_dot(state_velocity(current_state(self))[end->node], end->tangent);
        if (speed != 0 && own / speed > carried_share)
            return FAIL(&self->error, STATUS_FAILED,
                        "'%s' carries the contact line away and draws out a film; slow it down, or "
                        "draw the film as far as an outlet",
                        edge_name(model->mesh, end->wall));
    }
    return STATUS_OK;
}

bool body_is_carried(const Simulation *self) {
    const Model *model = current_model(self);
    double speed = 0;
    for (int i = 0; i < model->global_count; i++)
        if (model->globals[i].kind == CENTROID_MULTIPLIER)
            speed = fmax(speed, fabs(current_state(self)[model->globals[i].dof]));
    return speed > carried_share * current_scales(self).speed;
}

/* Whether a body is far from where its centroid was held. */
static bool has_strayed(const Simulation *self) {
    const Model *model = current_model(self);
    const Moments *moments = model_measure(model, current_state(self));
    for (const GlobalUnknown *global = model->globals;
         global < model->globals + model->global_count; global++) {
        const double *centre = body_dofs(model, current_state(self), global->body) + DOF_CENTROID;
        const Moments *body = &moments[global->body];
        const Vec2 way = vec_step((Vec2){-centre[0], -centre[1]}, 1 / body->volume, body->first);
        if (global->kind == CENTROID_MULTIPLIER &&
            fabs(vec_dot(way, global->axis)) > model->length / 2)
            return true;
    }
    return false;
}

/* Small cells that have far to go need a prediction. It comes second, as it overshoots near the
 * end. */
static Status solve_pseudo_step(Simulation *self, const March *march, const Instant *instant) {
    System *system = self->system;
    History *history = &system->history;
    Status status = attempt_solve(self, instant, NEWTON_LOOSE);
    if (status == STATUS_RETRY && history->count > 1 && system_moves(system)) {
        const double ahead = march->step / march->last_step;
        for (int i = 0; i < system->model.dof_count; i++)
            system->trial[i] =
                history->level[0][i] + ahead * (history->level[0][i] - history->level[1][i]);
        TRY(system_relax(system, system->trial, &self->error));
        status = attempt_from_trial(self, instant, NEWTON_LOOSE);
    }
    TRY(status);
    system_copy(system, history->level[1], system->origin);
    history->t[1] = history->t[0];
    history->count = 2;
    return STATUS_OK;
}

static Status take_pseudo_step(Simulation *self, March *march) {
    const int before = self->system->iterations;
    Instant instant = steady_instant(self);
    instant.rate = 1 / march->step;
    instant.homotopy = homotopy_advance(march->homotopy, march->step / march->unit);
    if (march->compliance != 0)
        instant.homotopy.extra_pressure = counter_pressure(self, march);
    TRY(solve_pseudo_step(self, march, &instant));
    TRY(attempt_relax_mesh(self));
    march->last_step = march->step;
    march->longest_step = fmax(march->longest_step, march->step);
    march->homotopy = instant.homotopy;
    march->step *= self->system->iterations - before <= 8 ? 2 : 1.3;
    if (march->compliance != 0)
        march->step = fmin(march->step, longest_controlled_step * march->unit);
    march->successes++;
    march->failures = 0;
    TRY(check_volume(self, march->first_volume));
    if (has_strayed(self))
        return FAIL(&self->error, STATUS_FAILED, "a body drifts away");
    *march->hopeless =
        check_entrainment(self, march) != STATUS_OK || check_spreading(self) != STATUS_OK;
    if (*march->hopeless)
        return STATUS_FAILED;
    TRY(check_contact(self, 1));
    return system_moves(self->system) && mesh_needs_renewal(self) ? attempt_renew_mesh(self)
                                                                  : STATUS_OK;
}

static Status retreat(Simulation *self, March *march) {
    if (++march->retreats > PATIENCE && body_is_carried(self))
        return STATUS_FAILED;
    march->next_try = fmin(march->next_try, fmax(4 * march->step, 3 * march->unit));
    march->step /= march->step > 100 * march->unit ? 10 : 3;
    if (march->successes == 0)
        march->homotopy.least_shear *= 30;
    return ++march->failures == 2 ? attempt_renew_mesh(self) : STATUS_OK;
}

/* Steps that have collapsed are heading for a singularity, not for a steady state. */
static bool has_stalled(const March *march) {
    return march->step <
           fmax(shortest_step * march->unit, collapse * fmin(march->longest_step, march->unit));
}

/* A column that one opening feeds, and nothing stirs, comes to rest at a level that inertia has no
 * part in. Inertia would only make it overshoot and ring. */
static bool is_column(const Simulation *self) {
    const Model *model = current_model(self);
    const Layout *layout = &model->mesh->layout;
    int openings = 0;
    bool has_angle = false;
    for (const Piece *piece = layout->pieces; piece < layout->pieces + layout->piece_count; piece++)
        openings += !piece_is_dry(layout, piece) && piece_is_opening(model->problem, piece);
    for (int i = 0; i < model->surfaces.end_count; i++)
        has_angle |= model->surfaces.ends[i].angle != NULL;
    return openings == 1 && has_angle && given_speed(model, current_state(self)) == 0;
}

/* Solve the true problem, by way of the march's inertia. */
static Status try_to_finish(Simulation *self, const March *march) {
    if (march->homotopy.inertia_deficit == 0)
        return attempt_directly(self);
    Instant instant = steady_instant(self);
    instant.homotopy.inertia_deficit = march->homotopy.inertia_deficit;
    TRY(attempt_solve(self, &instant, NEWTON_STEADY));
    const Status status = attempt_directly(self);
    return status == STATUS_RETRY
               ? attempt_raising_inertia(self, 1 - march->homotopy.inertia_deficit)
               : status;
}

static Status march_to_rest(Simulation *self, double compliance, bool *hopeless) {
    const Scales scales = current_scales(self);
    const double inertia = is_column(self) ? mild_inertia(self, creeping_speed(self)) : 1;
    const double unit =
        natural_time(self) * (inertia < 1 ? scales.drive / creeping_speed(self) : 1);
    March march = {.unit = unit,
                   .step = 0.01 * unit,
                   .next_try = 3 * unit,
                   .homotopy = homotopy_begin(current_model(self), current_state(self), &scales),
                   .first_volume = fluid_volume(self),
                   .longest_surface =
                       surface_length(self) + drawn_out * current_model(self)->length,
                   .compliance = compliance};
    march.hopeless = hopeless;
    march.homotopy.inertia_deficit = 1 - inertia;
    const int most = compliance != 0 ? MAX_CONTROLLED_STEPS : MAX_PSEUDO_STEPS;
    for (int count = 0; count < most && !has_stalled(&march); count++) {
        Status status = take_pseudo_step(self, &march);
        if (status == STATUS_RETRY) {
            TRY(retreat(self, &march));
            continue;
        }
        TRY(status);
        if (march.step < march.next_try && march.successes % STEPS_BETWEEN_TRIES != 0)
            continue;
        march.next_try = fmax(march.next_try, 4 * march.step);
        status = try_to_finish(self, &march);
        if (status != STATUS_RETRY)
            return status;
    }
    return STATUS_RETRY;
}

Status solve_in_pseudo_time(Simulation *self, bool *hopeless) {
    const Status status = march_to_rest(self, 0, hopeless);
    *hopeless |= (status == STATUS_RETRY || status == STATUS_FAILED) && body_is_carried(self);
    return status;
}

Status solve_against_the_flow(Simulation *self) {
    const Scales scales = current_scales(self);
    Instant instant = steady_instant(self);
    instant.homotopy.extra_pressure = scales.stress;
    TRY(attempt_frozen_flow(self, instant));
    double area = 0;
    const double pressed = surface_flow(self, &area);
    TRY(attempt_frozen_flow(self, steady_instant(self)));
    const double change = pressed - surface_flow(self, NULL);
    if (!(-change > least_compliance * scales.drive * area))
        return STATUS_RETRY;
    return march_to_rest(self, change / scales.stress, &(bool){false});
}
