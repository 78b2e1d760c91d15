#include "simulation/checkpoint.h"

#include "mesh/quality.h"
#include "simulation/adapting/seam_moves.h"
#include "simulation/checkpoint_bodies.h"
#include "simulation/checkpoint_io.h"

#include <string.h>

/* Present if the stored mesh has its curves where it was made, and not where its walls are. */
static const char walls_move_entry[] = "walls.move";

static Status fill(Simulation *self, Arena *arena, Archive *archive) {
    CheckpointIo io = {archive, false, true};
    const char *listing = list_columns_and_stages(arena, self->spec, self->run.stage);
    if (!archive || !listing)
        return FAIL_MEMORY(&self->error);
    archive_put_text(archive, "identity", self->spec->identity);
    archive_put_text(archive, "trace", listing);
    const MovingWalls *walls = self->system->model.walls;
    archive_put_mesh(archive, walls ? &walls->as_made : self->system->mesh);
    if (walls)
        archive_put_ints(archive, walls_move_entry, &(int){1}, 1);
    io_run_state(&io, &self->run);
    io_history(&io, self->system);
    io_pinned_lines(archive, false, &self->system->mesh->layout);
    write_regions(arena, archive, &self->system->mesh->layout);
    if (arena->failed)
        return FAIL_MEMORY(&self->error);
    io_lines(archive, false, &self->system->model.surfaces);
    io_reals(&io, "row", self->row, self->spec->column_count);
    io_series(&io, self->spec, self->series);
    io_length(archive, false, self->system);
    io_regularisation(archive, false, &self->system->model);
    io_errors(archive, false, &self->errors.record, self->system);
    io_parameters(archive, false, self->spec->scope, self->lasting);
    store_bodies(archive, arena, self->system, &self->census, &self->events);
    write_solver_memory(arena, archive, self->system);
    if (arena->failed)
        return FAIL_MEMORY(&self->error);
    if (self->system->factors.usable)
        io_factors(archive, false, self->system);
    return results_checkpoint(self->results, archive, &self->error);
}

Status checkpoint_save(Simulation *self) {
    if (!self->results || self->saved)
        return STATUS_OK;
    Arena arena = {0};
    Archive *archive = archive_create();
    const Status status = fill(self, &arena, archive);
    if (archive)
        archive_destroy(archive);
    arena_release(&arena);
    self->saved_at = wall_seconds();
    self->saved = status == STATUS_OK;
    return status;
}

static Status fail_incomplete(Error *error) {
    return FAIL(error, STATUS_BAD_INPUT,
                "the checkpoint does not fit this case; use --force to start again");
}

/* Name the first line in which two descriptions differ. */
static Status compare(const char *stored, const char *now, Error *error) {
    if (!stored)
        return fail_incomplete(error);
    while (*stored || *now) {
        const size_t old_length = strcspn(stored, "\n"), new_length = strcspn(now, "\n");
        if (old_length != new_length || memcmp(stored, now, old_length) != 0)
            return FAIL(
                error, STATUS_BAD_INPUT,
                "cannot resume: the checkpoint has \"%.*s\" where this case has \"%.*s\"; undo "
                "the change, or use --force to start again",
                (int)old_length, stored, (int)new_length, now);
        stored += old_length + (stored[old_length] != '\0');
        now += new_length + (now[new_length] != '\0');
    }
    return STATUS_OK;
}

static bool mesh_fits(const Case *spec, const Mesh *mesh, const Mesh *first) {
    bool fits = mesh->shape == first->shape && !mesh->spines == !first->spines &&
                mesh->layout.boundary_count == spec->layout.boundary_count &&
                mesh->layout.region_count >= spec->layout.region_count;
    for (int r = 0; fits && r < mesh->layout.region_count; r++)
        fits = r < spec->layout.region_count
                   ? mesh->layout.regions[r].fluid == spec->layout.regions[r].fluid
                   : mesh->layout.regions[r].fluid < spec->problem.fluid_count;
    return fits;
}

/* A run remeshes long before its edges stretch so far, and remeshing them would take for ever. */
static bool is_overstretched(const Mesh *mesh, const Vec2 *x) {
    bool over = false;
    for (int e = 0; e < mesh->edge_count && mesh->shape == CELL_TRIANGLE; e++) {
        const int *node = mesh->edges[e].node;
        const double made = vec_distance(mesh->x[node[0]], mesh->x[node[2]]);
        for (int k = 0; k < 2; k++)
            over |= vec_distance(x[node[k]], x[node[k + 1]]) > 1e3 * made;
    }
    return over;
}

static bool is_sound(const System *system) {
    const History *history = &system->history;
    bool sound = system->model.length > 0 && isfinite(system->model.length);
    for (int k = 0; k < history->count; k++) {
        sound &= isfinite(history->t[k]) && (k == 0 || history->t[k] <= history->t[k - 1]);
        for (int i = 0; i < system->model.dof_count; i++)
            sound &= isfinite(history->level[k][i]) != 0;
    }
    const Vec2 *x = model_position(&system->model, history->level[0]);
    return sound && !is_overstretched(system->mesh, x) && mesh_find_folded(system->mesh, x) == NONE;
}

/* The motion of walls may be changed for the time to come, as other inputs may. */
static Status place_walls(Simulation *self, const Archive *archive, System *system) {
    self->setup.in_time = current_stage(self)->kind == STAGE_TRANSIENT;
    TRY(system_set_time(system, newest_time(system), &self->error));
    const Model *model = &system->model;
    if (model->walls ? moving_walls_have_left(model->walls, newest_positions(system), model->length)
                     : archive_ints(archive, walls_move_entry, 1) != NULL)
        return FAIL(&self->error, STATUS_BAD_INPUT,
                    "cannot resume: at t = %g this case has its walls elsewhere than the "
                    "checkpoint; undo the change, or use --force to start again",
                    newest_time(system));
    return STATUS_OK;
}

/* On failure too, the caller owns *system. */
static Status read_system(Simulation *self, CheckpointIo *io, System **system) {
    Mesh *mesh = NULL;
    TRY(archive_mesh(io->archive, &mesh, &self->error));
    if (!mesh_fits(self->spec, mesh, self->system->mesh) ||
        !read_regions(io->archive, self->spec->layout.region_count, mesh)) {
        mesh_destroy(mesh);
        return fail_incomplete(&self->error);
    }
    for (int r = 0; r < mesh->layout.region_count; r++)
        mesh->layout.regions[r].still =
            domain_is_still(&self->spec->domain, mesh->layout.regions[r].fluid);
    io_pinned_lines(io->archive, true, &mesh->layout);
    TRY(system_create(&self->setup, mesh, system, &self->error));
    io_lines(io->archive, true, &(*system)->model.surfaces);
    io_history(io, *system);
    io_length(io->archive, true, *system);
    io_regularisation(io->archive, true, &(*system)->model);
    io_errors(io->archive, true, &self->errors.record, *system);
    if (!io->complete || !is_sound(*system))
        return fail_incomplete(&self->error);
    TRY(place_walls(self, io->archive, *system));
    TRY(restore_bodies(io->archive, *system, &self->census, &self->events, &self->error));
    TRY(read_solver_memory(io->archive, *system, &self->error));
    if (!io_factors(io->archive, true, *system))
        return STATUS_OK;
    const Status status = system_factor(*system, false, &self->error);
    (*system)->factors.usable = status == STATUS_OK;
    return status == STATUS_RETRY ? STATUS_OK : status;
}

/* A run goes on with the columns that it began with, even if menisk has gained one since. */
static void drop_newer_columns(Simulation *self, const char *stored) {
    Case *spec = self->spec;
    int kept = 0;
    for (int i = 0; i < spec->column_count; i++)
        if (spec->columns[i].measure != MEASURE_VOLUME_CORRECTION || !stored ||
            strstr(stored, "\ncolumn volume_correction\n"))
            spec->columns[kept++] = spec->columns[i];
    spec->column_count = kept;
    simulation_list_columns(self);
}

/* This changes the simulation's run state, error record, parameters and columns, and fills its
 * empty census and log of events, but nothing else. */
static Status read_run(Simulation *self, Arena *arena, Archive *archive, System **system) {
    CheckpointIo io = {archive, true, true};
    TRY(compare(archive_text(archive, "identity"), self->spec->identity, &self->error));
    io_run_state(&io, &self->run);
    io_parameters(archive, true, self->spec->scope, self->lasting);
    drop_newer_columns(self, archive_text(archive, "trace"));
    const char *listing = list_columns_and_stages(arena, self->spec, self->run.stage);
    TimeSeries *series = NEW(arena, TimeSeries, self->spec->column_count);
    if (!listing || !series || self->warnings.arena.failed)
        return FAIL_MEMORY(&self->error);
    TRY(compare(archive_text(archive, "trace"), listing, &self->error));
    if (self->run.stage >= self->spec->stage_count ||
        !archive_reals(archive, "row", (size_t)self->spec->column_count))
        return fail_incomplete(&self->error);
    io_series(&io, self->spec, series); /* only to see that they are there */
    return read_system(self, &io, system);
}

static Status take_over(Simulation *self, Archive *archive, System *system) {
    const Remesher remesher = simulation_remesher(self);
    system_destroy(remesher_exchange(&remesher, system));
    self->setup.pace = accuracy_pace(self->setup.problem, self->errors.record.memory);
    CheckpointIo io = {archive, true, true};
    io_reals(&io, "row", self->row, self->spec->column_count);
    io_series(&io, self->spec, self->series);
    for (int i = 0; i < self->spec->column_count; i++)
        scope_set_column(self->spec->scope, self->spec->columns[i].variable, self->row[i]);
    self->saved = true;
    TRY(simulation_fatal_on_failure(self, drawing_begin(&self->drawing, self->spec, &self->error)));
    seams_note_drawing(self->spec, system);
    if (system->model.walls)
        system->model.walls->t = NAN;
    return simulation_fatal_on_failure(self,
                                       system_set_time(system, newest_time(system), &self->error));
}

/* A refusal leaves the simulation as it was, free to start afresh. */
static Status restore(Simulation *self, Arena *arena, Archive *archive, const char *directory) {
    Scope *scope = self->spec->scope;
    const int count = scope_parameter_count(scope);
    const RunState run = self->run;
    const ErrorRecord record = self->errors.record;
    const double *lasting = COPY(arena, double, self->lasting, count);
    const int column_count = self->spec->column_count;
    const Column *columns = COPY(arena, Column, self->spec->columns, column_count);
    double *overrides = NEW(arena, double, count);
    if (arena->failed)
        return FAIL_MEMORY(&self->error);
    for (int i = 0; i < count; i++)
        overrides[i] = scope_overridden(scope, i);
    System *system = NULL;
    Status status = read_run(self, arena, archive, &system);
    if (status == STATUS_OK && self->setup.share.team.rank == 0)
        status = results_resume(directory, &self->info, archive, &self->results, &self->error);
    if (status == STATUS_OK)
        return take_over(self, archive, system);
    system_destroy(system);
    self->run = run;
    arena_release(&self->census.arena);
    arena_release(&self->events.arena);
    self->census = (Census){0};
    self->events = (EventLog){0};
    self->errors.record = record;
    self->spec->column_count = column_count;
    memcpy(self->spec->columns, columns, (size_t)column_count * sizeof *columns);
    simulation_list_columns(self);
    for (int i = 0; i < count; i++) {
        self->lasting[i] = lasting[i];
        scope_override(scope, i, overrides[i]);
    }
    return status;
}

Status checkpoint_resume(Simulation *self, const char *directory) {
    Archive *archive = NULL;
    bool skipped = false;
    TRY(results_read_checkpoint(directory, &archive, &skipped, &self->error));
    if (!archive)
        return STATUS_OK;
    if (skipped)
        warnings_add(&self->warnings,
                     "the newest checkpoint is damaged, so the run goes on from the one before");
    Arena arena = {0};
    const Status status = restore(self, &arena, archive, directory);
    arena_release(&arena);
    archive_destroy(archive);
    return status;
}
