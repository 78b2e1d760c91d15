#include "simulation/parameters.h"

#include "physics/balance.h"
#include "physics/hysteresis.h"
#include "simulation/adapting/corner_events.h"
#include "solve/volume.h"

/* A part of a change that fails is halved, down to this share of the whole. */
static const double least_stride = 1e-3;

/* A change of parameters that the mesh is to follow, in as many parts as it needs. */
typedef struct {
    Arena arena;
    int count;
    double *from, *to; /* values */
    double *overrides; /* the overrides that give `to` */
} Change;

static Status begin_change(const Scope *scope, Change *change, Error *error) {
    *change = (Change){.count = scope_parameter_count(scope)};
    change->from = NEW(&change->arena, double, 3 * change->count);
    if (!change->from)
        return FAIL_MEMORY(error);
    change->to = change->from + change->count;
    change->overrides = change->to + change->count;
    for (int i = 0; i < change->count; i++) {
        change->from[i] = scope_parameter(scope, i);
        change->overrides[i] = scope_overridden(scope, i);
    }
    return STATUS_OK;
}

static void set_share(Scope *scope, const Change *change, double share) {
    for (int i = 0; i < change->count; i++)
        scope_override(scope, i,
                       share == 1 ? change->overrides[i]
                                  : change->from[i] + share * (change->to[i] - change->from[i]));
}

/* Each value of a stage is of the parameters as they stand without it. */
static void override_with_stage_values(Scope *scope, const Stage *stage, const double *lasting,
                                       Change *change) {
    for (int i = 0; i < change->count; i++) {
        change->overrides[i] = lasting[i];
        scope_override(scope, i, lasting[i]);
    }
    for (int i = 0; i < stage->setting_count; i++)
        change->overrides[stage->settings[i].parameter] = expr_value(stage->settings[i].value);
}

static Status apply_change(const Case *spec, Change *change, Error *error) {
    set_share(spec->scope, change, 1);
    for (int i = 0; i < change->count; i++)
        change->to[i] = scope_parameter(spec->scope, i);
    return case_check_values(spec, error);
}

/* Along a branch, the surface is solved for wherever it is drawn. */
Status parameters_redraw(Simulation *self, bool *moved) {
    const bool on_branch = current_stage(self)->kind == STAGE_CONTINUATION && self->run.step > 0;
    return drawing_follow(&self->drawing, self->spec, self->system,
                          on_branch ? NULL : &self->warnings, moved, &self->error);
}

/* A closed body keeps the share that it has of the volume that the case draws for it. */
static Status redraw(Simulation *self, double *state, Change *change, double from, double to,
                     bool *moved) {
    const Model *model = current_model(self);
    double *drawn = NEW(&change->arena, double, model->bodies.count);
    if (!drawn)
        return FAIL_MEMORY(&self->error);
    set_share(self->spec->scope, change, from);
    TRY(parameters_redraw(self, moved));
    for (int b = 0; b < model->bodies.count; b++)
        drawn[b] = drawing_volume(&self->drawing, model, b);
    set_share(self->spec->scope, change, to);
    TRY(parameters_redraw(self, moved));
    for (int b = 0; b < model->bodies.count && *moved; b++)
        if (!body_volume_is_given(&model->bodies.body[b]))
            model_scale_body(model, b, drawing_volume(&self->drawing, model, b) / drawn[b], state,
                             state);
    return STATUS_OK;
}

/* Go from one share of the change to another, in the system's trial state. */
static Status try_part(Simulation *self, Change *change, double from, double to) {
    System *system = self->system;
    const Model *model = &system->model;
    double *state = system->trial;
    bool moved = false;
    system_copy(system, state, current_state(self));
    TRY(redraw(self, state, change, from, to, &moved));
    TRY(balance_given_volumes(model, current_time(self), state, &self->error));
    for (int b = 0; b < model->bodies.count; b++) {
        const double now = body_dofs(model, current_state(self), b)[DOF_VOLUME];
        double *volume = &body_dofs(model, state, b)[DOF_VOLUME];
        moved |= *volume != now;
        if (body_volume_is_given(&model->bodies.body[b]))
            *volume -= (1 - to) / (1 - from) * (*volume - now);
    }
    if (!moved)
        return STATUS_OK;
    hysteresis_hold_all(&system->model);
    /* The first offset of the surfaces may be large, so the mesh has to follow it in turn. */
    for (int pass = 0; pass < 2; pass++) {
        TRY(system_relax(system, state, &self->error));
        TRY(system_impose(system, current_time(self), state, &self->error));
        TRY(volume_restore(system, state, false, &self->error));
    }
    const Surroundings around = simulation_surroundings(self);
    return check_crossing(system, &around, NULL, &self->error);
}

static double corner_event(const Simulation *self, const double *state) {
    return corner_event_of(self->system, &self->drawing.layout, state, current_time(self),
                           INFINITY);
}

/* Keep the trial state. A line that it brings to a corner stays there until a flow takes it on. */
static Status keep_part(Simulation *self, bool is_last, CornerEvent *event) {
    const Remesher remesher = simulation_remesher(self);
    system_copy(self->system, current_state(self), self->system->trial);
    self->errors.estimated = false;
    TRY(corner_events_take(&remesher, &self->drawing.layout, false, event));
    return !is_last && event->end == NONE && mesh_can_be_remade(self->system->mesh)
               ? remesh(&remesher, REMESH_PARAMETER)
               : STATUS_OK;
}

static Status follow_change(Simulation *self, Change *change) {
    self->system->history.count = 1;
    self->run.restart = true;
    self->forcing.ready = false;
    double done = 0, stride = 1, before = corner_event(self, current_state(self));
    while (done < 1) {
        const double share = fmin(1, done + stride);
        Status status = try_part(self, change, done, share);
        const double after = corner_event(self, self->system->trial);
        if ((status == STATUS_OK || status == STATUS_RETRY) && after > 1 && before < 0) {
            stride = corner_event_share(before, after) * (share - done);
            continue;
        }
        if (status == STATUS_OK) {
            CornerEvent event;
            done = share;
            status = keep_part(self, done == 1, &event);
            before = corner_event(self, current_state(self));
            stride = status == STATUS_OK && event.end != NONE ? 1 : stride;
        } else if (status == STATUS_RETRY && stride > least_stride) {
            stride /= 2;
            continue;
        }
        if (status == STATUS_RETRY)
            error_prefix(&self->error, "the mesh cannot follow to the given shapes and volumes");
        TRY(status);
    }
    return STATUS_OK;
}

Status parameters_begin(Simulation *self) {
    Change change;
    TRY(begin_change(self->spec->scope, &change, &self->error));
    for (int i = 0; i < change.count; i++)
        self->lasting[i] = NAN;
    override_with_stage_values(self->spec->scope, current_stage(self), self->lasting, &change);
    const Status status = apply_change(self->spec, &change, &self->error);
    arena_release(&change.arena);
    return status == STATUS_OK ? drawing_begin(&self->drawing, self->spec, &self->error) : status;
}

Status parameters_enter_stage(Simulation *self) {
    Change change;
    TRY(begin_change(self->spec->scope, &change, &self->error));
    override_with_stage_values(self->spec->scope, current_stage(self), self->lasting, &change);
    Status status = apply_change(self->spec, &change, &self->error);
    if (status == STATUS_OK)
        status = follow_change(self, &change);
    arena_release(&change.arena);
    return status;
}

static Status set_parameter(Simulation *self, int parameter, double value) {
    Change change;
    TRY(simulation_may_change(self));
    TRY(begin_change(self->spec->scope, &change, &self->error));
    const double before = change.overrides[parameter];
    change.overrides[parameter] = value;
    Status status = apply_change(self->spec, &change, &self->error);
    if (status == STATUS_OK) {
        self->lasting[parameter] = value;
        self->saved = false;
        status = simulation_fatal_on_failure(self, follow_change(self, &change));
    } else {
        scope_override(self->spec->scope, parameter, before);
    }
    arena_release(&change.arena);
    return status;
}

menisk_status menisk_set_parameter(menisk_simulation *self, const char *name, double value) {
    name = name ? name : "";
    const int parameter = scope_find_parameter(self->spec->scope, name);
    if (parameter == NONE)
        return public_status(
            FAIL(&self->error, STATUS_BAD_INPUT, "the case has no parameter '%s'", name));
    if (!isfinite(value))
        return public_status(FAIL(&self->error, STATUS_BAD_INPUT, "'%s' must be finite", name));
    return public_status(simulation_agree(self, set_parameter(self, parameter, value)));
}
