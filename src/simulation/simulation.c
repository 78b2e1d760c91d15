/* Making and ending a simulation. */
#include "simulation/simulation.h"

#include "base/memory.h"
#include "mesh/contact.h"
#include "physics/wall_corners.h"
#include "physics/walls.h"
#include "simulation/first_state.h"
#include "simulation/frames.h"
#include "simulation/monitors/row.h"
#include "simulation/parameters.h"

#include <omp.h>
#include <stdio.h>
#include <stdlib.h>

Status simulation_may_change(Simulation *self) {
    if (self->in_handler)
        return FAIL(&self->error, STATUS_BAD_INPUT,
                    "a progress handler may only read and cancel; use menisk_step to make changes");
    if (self->fatal != STATUS_OK)
        self->error = self->fatal_error;
    return simulation_agree(self, self->fatal);
}

Status simulation_fatal_on_failure(Simulation *self, Status status) {
    if (status == STATUS_NO_MEMORY)
        memory_explain(&self->error, system_size(self->system));
    if (status != STATUS_OK) {
        self->fatal = status;
        self->fatal_error = self->error;
    }
    return status;
}

Status simulation_measure(Simulation *self) {
    const double start = wall_seconds();
    const RowFacts facts = {&self->run, &self->stage_output, &self->errors.estimate};
    TRY(accuracy_estimate(&self->errors, self->system, &self->error));
    TRY(row_measure(self->spec, self->system, &facts, self->series, self->row, &self->warnings,
                    &self->error));
    TRY(census_take(&self->census, self->system, &self->error));
    profile_add(&self->setup.profile, PHASE_MEASURE, start);
    return STATUS_OK;
}

Status simulation_frame(Simulation *self, const double *mode, Arena *arena, Frame *frame) {
    TRY(accuracy_estimate(&self->errors, self->system, &self->error));
    const bool in_time = current_stage(self)->kind == STAGE_TRANSIENT;
    const int rows = self->run.rows, steps = self->run.step;
    *frame = (Frame){.order = in_time ? current_time(self) : steps - (steps > 0),
                     .stage = self->run.stage,
                     .row = mode ? rows : rows - (rows > 0),
                     .error = self->errors.estimator.error};
    return mode ? frame_of_mode(self->system, mode, arena, frame, &self->error)
                : frame_of_state(self->system, arena, frame, &self->error);
}

void simulation_list_columns(Simulation *self) {
    const Case *spec = self->spec;
    self->info.column_count = spec->column_count;
    for (int i = 0; i < spec->column_count; i++)
        self->column_names[i] = spec->columns[i].name;
}

static void describe_run(Simulation *self) {
    const Case *spec = self->spec;
    const int boundary_count = spec->layout.boundary_count;
    self->column_names = NEW(&self->arena, const char *, spec->column_count);
    const char **fluids = NEW(&self->arena, const char *, spec->problem.fluid_count);
    bool *mirrors = NEW(&self->arena, bool, boundary_count);
    bool *surfaces = NEW(&self->arena, bool, boundary_count);
    if (self->arena.failed)
        return;
    self->info = (RunInfo){.title = spec->title,
                           .case_text = spec->text,
                           .monitor_count = spec->monitor_count,
                           .columns = self->column_names,
                           .fluid_count = spec->problem.fluid_count,
                           .fluids = fluids,
                           .mirrors = mirrors,
                           .free = surfaces,
                           .axisymmetric = spec->problem.axisymmetric,
                           .vtu = spec->output.vtu,
                           .report = spec->output.report,
                           .tecplot = spec->output.tecplot};
    simulation_list_columns(self);
    for (int i = 0; i < spec->column_count; i++)
        if (spec->columns[i].measure == MEASURE_PARAMETER && !self->info.branch_column)
            self->info.branch_column = spec->columns[i].name;
    for (int i = 0; i < spec->problem.fluid_count; i++)
        fluids[i] = spec->problem.fluids[i].name;
    for (int i = 0; i < boundary_count; i++) {
        mirrors[i] = condition_has(&spec->problem.conditions[i], TRAIT_MIRROR);
        surfaces[i] = condition_has(&spec->problem.conditions[i], TRAIT_SURFACE);
    }
}

/* Tips are rounded from this share of a body's size. A case that starts with a sharper tip, or
 * refines for one, means to resolve it: the onset stays well below the one, and within a few of the
 * other's cells. */
static CuspOnset cusp_onset_of(const MeshRules *rules, const Model *model) {
    const double share = 7e-3, margin = 3, cells = 5;
    CuspOnset onset = {share / rules->resolution, cusps_least_radius(model) / margin};
    for (int k = 0; k < rules->point_count; k++)
        onset.cap = fmin(onset.cap, cells * rules->points[k].size / rules->resolution);
    return onset;
}

static Status build(Simulation *self) {
    Case *spec = self->spec;
    self->setup.problem = &spec->problem;
    self->setup.drawing =
        (WallDrawing){&spec->domain, &self->drawing.layout, spec->rules.resolution};
    self->setup.in_time = spec->stages[0].kind == STAGE_TRANSIENT;
    self->setup.first_span = expr_value(spec->stages[0].until);
    self->setup.family = spec->element;
    self->setup.on_spines = spec->moves_on_spines;
    self->setup.poisson_ratio = spec->poisson_ratio;
    self->setup.share.threads = omp_get_max_threads();
    self->row = NEW(&self->arena, double, spec->column_count);
    self->series = NEW(&self->arena, TimeSeries, spec->column_count);
    self->lasting = NEW(&self->arena, double, scope_parameter_count(spec->scope));
    describe_run(self);
    if (self->arena.failed)
        return FAIL_MEMORY(&self->error);
    for (int i = 0; i < spec->column_count; i++) {
        self->row[i] = NAN;
        self->series[i] = series_empty();
    }
    TRY(parameters_begin(self));
    const double start = wall_seconds();
    Mesh *mesh = NULL;
    TRY(domain_mesh(&spec->domain, &spec->rules, &mesh, &self->error));
    profile_add(&self->setup.profile, PHASE_MESH, start);
    self->errors.drawn_cells = mesh->cell_count;
    wall_corners_pin_lines(&spec->problem, &self->drawing.layout, &mesh->layout);
    TRY(system_create(&self->setup, mesh, &self->system, &self->error));
    self->drawing.endless =
        walls_find_endless(&self->arena, current_model(self), &self->drawing.layout);
    self->drawing.body_count = current_model(self)->bodies.count;
    if (!self->drawing.endless)
        return FAIL_MEMORY(&self->error);
    self->setup.fragment_volume = contact_fragment_volume(&spec->rules);
    if (spec->rounds_cusps)
        self->setup.cusp_onset = cusp_onset_of(&spec->rules, current_model(self));
    TRY(first_state_make(spec, self->system, &self->warnings, &self->error));
    return monitors_check(spec, self->system, &self->error);
}

menisk_status menisk_create(menisk_case *from, menisk_simulation **simulation) {
    *simulation = NULL;
    Simulation *self = calloc(1, sizeof *self);
    Team team = team_join();
    if (!self) {
        const Status status = team_conclude(&team, FAIL_MEMORY(case_error(from)), case_error(from));
        team_leave(&team);
        return status == STATUS_OK ? MENISK_NO_MEMORY : public_status(status);
    }
    self->setup.share.team = team;
    self->started = self->saved_at = wall_seconds();
    Status status = case_build(from, &self->spec);
    if (status == STATUS_OK) {
        status = build(self);
        if (status == STATUS_BAD_INPUT || status == STATUS_FAILED || status == STATUS_RETRY)
            case_append_warnings(self->spec, &self->error);
        *case_error(from) = self->error;
    }
    if (status == STATUS_NO_MEMORY)
        memory_explain(case_error(from), 0);
    status = team_conclude(&self->setup.share.team, status, case_error(from));
    if (status == STATUS_OK)
        *simulation = self;
    else
        menisk_destroy(self);
    return public_status(status);
}

void menisk_destroy(menisk_simulation *self) {
    if (!self)
        return;
    if (self->results)
        results_destroy(self->results);
    system_destroy(self->system);
    if (self->spec)
        case_destroy(self->spec);
    team_leave(&self->setup.share.team);
    arena_release(&self->forcing.arena);
    arena_release(&self->views);
    arena_release(&self->drawing.arena);
    arena_release(&self->census.arena);
    arena_release(&self->events.arena);
    arena_release(&self->warnings.arena);
    arena_release(&self->arena);
    free(self);
}

const char *menisk_message(const menisk_simulation *self) {
    return self->error.message;
}

const char *menisk_warning(const menisk_simulation *self, int index) {
    return index >= 0 && index < self->warnings.count ? self->warnings.texts[index] : NULL;
}

void menisk_set_threads(menisk_simulation *self, int threads) {
    self->setup.share.threads = threads > 0 ? threads : omp_get_max_threads();
}

void menisk_on_progress(menisk_simulation *self, menisk_progress_handler handler, void *data) {
    self->handler = handler;
    self->handler_data = data;
}

static void report_activity(void *data, const char *activity) {
    Simulation *self = data;
    const bool in_handler = self->in_handler;
    if (activity)
        (void)snprintf(self->activity, sizeof self->activity, "%s", activity);
    self->in_handler = true;
    self->activity_handler(self, self->activity, self->activity_data);
    self->in_handler = in_handler;
}

void menisk_on_activity(menisk_simulation *self, menisk_activity_handler handler, void *data) {
    self->activity_handler = handler;
    self->activity_data = data;
    self->setup.watch.listener = handler ? report_activity : NULL;
    self->setup.watch.data = self;
}
