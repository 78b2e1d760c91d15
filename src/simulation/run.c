/* Running the stages row by row, and keeping what they give. */
#include "base/memory.h"
#include "simulation/checkpoint.h"
#include "simulation/checks/validity.h"
#include "simulation/parameters.h"
#include "simulation/stages/stage.h"

static const StageRunner *runner_of(const Stage *stage) {
    static const StageRunner *const runners[] = {[STAGE_STEADY] = &steady_runner,
                                                 [STAGE_TRANSIENT] = &transient_runner,
                                                 [STAGE_CONTINUATION] = &continuation_runner,
                                                 [STAGE_STABILITY] = &stability_runner};
    return runners[stage->kind];
}

static double stage_done(const Simulation *self) {
    const Stage *stage = current_stage(self);
    if (self->run.step == 0)
        return 0;
    const double stop = expr_eval(stage->stop_when, &(ExprPoint){.t = current_time(self)});
    const StageRunner *runner = runner_of(stage);
    return !runner->done || (stop != 0 && !isnan(stop)) ? 1 : runner->done(self);
}

static bool stage_is_over(const Simulation *self) {
    return stage_done(self) >= 1;
}

int menisk_finished(const menisk_simulation *self) {
    return self->run.stage == self->spec->stage_count - 1 && stage_is_over(self);
}

/* A stage's first steady state can take long, so it may be abandoned. It then leaves nothing to
 * keep. */
static bool starts_from_steady_state(const Simulation *self) {
    return self->run.step == 0 && current_stage(self)->kind != STAGE_TRANSIENT;
}

static Status write_frame(Simulation *self) {
    const OutputKeys *output = &self->spec->output;
    if (!(output->vtu || output->report || output->tecplot))
        return STATUS_OK;
    Arena arena = {0};
    Frame frame;
    Status status = simulation_frame(self, NULL, &arena, &frame);
    if (status == STATUS_OK)
        status = results_add_frame(self->results, &frame, &self->error);
    arena_release(&arena);
    self->run.framed = self->run.rows;
    return status;
}

/* Those of the log that the file lacks. */
static Status write_events(Simulation *self) {
    for (menisk_event event; menisk_get_event(self, self->events_written, &event);
         self->events_written++)
        TRY(results_add_event(self->results, &event, &self->error));
    return STATUS_OK;
}

static Status write_row(Simulation *self) {
    const double start = wall_seconds();
    TRY(write_events(self));
    TRY(results_add_row(self->results, self->row, &self->error));
    TRY(results_add_bodies(self->results, self->run.rows - 1, current_time(self),
                           self->census.bodies, self->census.count, &self->error));
    if (self->stage_output.wants_frame || self->run.step == 1 || stage_is_over(self))
        TRY(write_frame(self));
    if (start - self->saved_at >= self->spec->output.checkpoint_seconds)
        TRY(checkpoint_save(self));
    profile_add(&self->setup.profile, PHASE_OUTPUT, start);
    return STATUS_OK;
}

/* A failure leaves a state from which to try again, with the step that was first proposed. */
static Status advance(Simulation *self) {
    RunState *run = &self->run;
    const double proposed_step = run->proposed_step;
    self->stage_output = (StageOutput){.growth_rate = NAN, .frequency = NAN};
    self->system->iterations = 0;
    self->system->has_trouble = false;
    self->saved = false;
    self->setup.in_time = current_stage(self)->kind == STAGE_TRANSIENT;
    if (run->step == 0)
        TRY(simulation_fatal_on_failure(self, parameters_enter_stage(self)));
    self->setup.share.threads = memory_start_threads(self->setup.share.threads);
    simulation_allow_cancel(self, starts_from_steady_state(self));
    Status status = runner_of(current_stage(self))->advance(self);
    if (self->events.arena.failed)
        status = FAIL_MEMORY(&self->error);
    simulation_allow_cancel(self, false);
    /* A time step has estimated its own errors. */
    self->errors.estimated &= status == STATUS_OK && current_stage(self)->kind == STAGE_TRANSIENT;
    if (status != STATUS_OK)
        run->proposed_step = proposed_step;
    const bool half_done = status == STATUS_NO_MEMORY || status == STATUS_WRITE_FAILED;
    return half_done ? simulation_fatal_on_failure(self, status) : status;
}

static Status record_row(Simulation *self) {
    TRY(simulation_measure(self));
    self->run.step++;
    self->run.rows++;
    self->run.since_adapt++;
    const Adaptation adaptation =
        adaptation_of(self->spec, &self->run, self->system, &self->errors);
    validity_check_row(&adaptation, stage_done(self), &self->warnings);
    if (self->warnings.arena.failed)
        return FAIL_MEMORY(&self->error);
    return self->results ? write_row(self) : STATUS_OK;
}

static Status compute_row(Simulation *self) {
    RunState *run = &self->run;
    if (stage_is_over(self)) {
        TRY(checkpoint_save(self));
        *run = (RunState){.stage = run->stage + 1,
                          .rows = run->rows,
                          .remeshes = run->remeshes,
                          .framed = run->framed};
        self->errors.record = (ErrorRecord){0};
        self->setup.pace = 0;
    }
    TRY(advance(self));
    return simulation_fatal_on_failure(self, record_row(self));
}

static Status write_report(Simulation *self, Status status, const char *message) {
    const bool failed = status == STATUS_FAILED;
    if (failed && (self->run.framed < self->run.rows || self->run.step == 0))
        TRY(write_frame(self));
    const Outcome outcome = {.status = status,
                             .message = status == STATUS_OK ? NULL : message,
                             .has_place = failed && self->system->has_trouble,
                             .place = self->system->trouble,
                             .seconds = wall_seconds() - self->started,
                             .warning_count = self->warnings.count,
                             .warnings = self->warnings.texts};
    return results_report(self->results, &outcome, &self->error);
}

/* Keep all that was computed. The run's own failure matters more than one to write about it. */
static Status conclude(Simulation *self, Status status) {
    if (!self->results)
        return status;
    const double start = wall_seconds();
    const Error cause = self->error;
    Status written = STATUS_OK;
    if (self->run.step > 0 && self->fatal == STATUS_OK)
        written = checkpoint_save(self);
    if (written == STATUS_OK) /* an event may have come before a step that failed */
        written = write_events(self);
    if (written == STATUS_OK)
        written = write_report(self, status, cause.message);
    profile_add(&self->setup.profile, PHASE_OUTPUT, start);
    if (status == STATUS_OK || (status == STATUS_CANCELLED && written != STATUS_OK))
        return written;
    self->error = cause;
    return status;
}

static void report_progress(Simulation *self) {
    self->in_handler = true;
    self->handler(self, stage_done(self), self->handler_data);
    self->in_handler = false;
}

static Status step(Simulation *self) {
    TRY(simulation_may_change(self));
    if (menisk_finished(self))
        return STATUS_OK;
    arena_release(&self->views);
    const bool cancelled = atomic_load(&self->setup.cancelled);
    Status status = simulation_agree(
        self, cancelled ? FAIL(&self->error, STATUS_CANCELLED, "interrupted") : STATUS_OK);
    if (status == STATUS_OK)
        status = simulation_agree(self, compute_row(self));
    if (status == STATUS_CANCELLED)
        atomic_store(&self->setup.cancelled, false);
    if (status == STATUS_OK && self->handler)
        report_progress(self);
    if (status != STATUS_OK || menisk_finished(self))
        status =
            simulation_agree(self, conclude(self, status == STATUS_RETRY ? STATUS_FAILED : status));
    return status;
}

menisk_status menisk_step(menisk_simulation *self) {
    return public_status(step(self));
}

static Status run_to_end(Simulation *self) {
    TRY(simulation_may_change(self));
    if (menisk_finished(self))
        return simulation_agree(self, conclude(self, STATUS_OK));
    while (!menisk_finished(self))
        TRY(step(self));
    return STATUS_OK;
}

menisk_status menisk_run(menisk_simulation *self) {
    return public_status(run_to_end(self));
}

void menisk_cancel(menisk_simulation *self) {
    atomic_store(&self->setup.cancelled, true);
}

static Status remesh_on_request(Simulation *self) {
    TRY(simulation_may_change(self));
    if (!mesh_can_be_remade(self->system->mesh))
        return FAIL(&self->error, STATUS_BAD_INPUT, "only a mesh of triangles can be regenerated");
    arena_release(&self->views);
    self->saved = false;
    const Remesher remesher = simulation_remesher(self);
    const Status status = simulation_agree(self, remesh(&remesher, REMESH_REQUEST));
    return status == STATUS_NO_MEMORY ? simulation_fatal_on_failure(self, status) : status;
}

menisk_status menisk_remesh(menisk_simulation *self) {
    return public_status(remesh_on_request(self));
}

static bool may_have_events(const Case *spec) {
    bool has_surface = false, in_time = false;
    for (int i = 0; i < spec->layout.boundary_count; i++)
        has_surface |= condition_has(&spec->problem.conditions[i], TRAIT_SURFACE);
    for (int i = 0; i < spec->stage_count; i++)
        in_time |= spec->stages[i].kind == STAGE_TRANSIENT;
    return has_surface && in_time;
}

/* A resumed run writes the table anew from the log of its checkpoint. */
static Status begin_events(Simulation *self) {
    if (may_have_events(self->spec))
        TRY(results_begin_events(self->results, &self->error));
    return write_events(self);
}

static Status open_output(Simulation *self, const char *directory, menisk_output_mode mode) {
    TRY(simulation_may_change(self));
    if (!directory || (unsigned)mode > MENISK_OUTPUT_RESUME)
        return FAIL(&self->error, STATUS_BAD_INPUT, "the output needs a directory and a mode");
    if (self->results || self->run.rows > 0)
        return FAIL(&self->error, STATUS_BAD_INPUT, "set the output once, before the first step");
    if (mode == MENISK_OUTPUT_RESUME)
        TRY(checkpoint_resume(self, directory));
    if (self->setup.share.team.rank > 0)
        return STATUS_OK;
    if (!self->results)
        TRY(results_create(directory, &self->info, mode != MENISK_OUTPUT_NEW, &self->results,
                           &self->error));
    return simulation_fatal_on_failure(self, begin_events(self));
}

menisk_status menisk_set_output(menisk_simulation *self, const char *directory,
                                menisk_output_mode mode) {
    return public_status(simulation_agree(self, open_output(self, directory, mode)));
}
