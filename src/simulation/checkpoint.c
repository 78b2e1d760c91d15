#include "simulation/checkpoint.h"

#include "simulation/drawing.h"

#include <stdio.h>
#include <string.h>

enum { NAME_SIZE = 320 };

/* One list of entries serves both ways. */
typedef struct {
    Archive *archive;
    bool reading;
    bool complete; /* no entry that was read is missing */
} Passage;

static void pass_reals(Passage *passage, const char *name, double *values, int count) {
    if (!passage->reading) {
        archive_put_reals(passage->archive, name, values, (size_t)count);
        return;
    }
    const double *stored = archive_reals(passage->archive, name, (size_t)count);
    if (stored && count > 0)
        memcpy(values, stored, (size_t)count * sizeof *values);
    passage->complete &= stored != NULL;
}

static void pass_count(Passage *passage, const char *name, int *value) {
    if (!passage->reading) {
        archive_put_ints(passage->archive, name, value, 1);
        return;
    }
    const int *stored = archive_ints(passage->archive, name, 1);
    passage->complete &= stored && *stored >= 0;
    *value = passage->complete ? *stored : 0;
}

static void pass_course(Passage *passage, Course *course) {
    pass_count(passage, "course.stage", &course->stage);
    pass_count(passage, "course.step", &course->step);
    pass_count(passage, "course.rows", &course->rows);
    pass_count(passage, "course.remeshes", &course->remeshes);
    pass_count(passage, "course.since_adapt", &course->since_adapt);
    pass_count(passage, "course.framed", &course->framed);
    pass_count(passage, "course.holding", &course->holding);
    pass_count(passage, "course.restart", &course->restart);
    pass_count(passage, "course.reshaped", &course->reshaped);
    pass_reals(passage, "course.start", &course->start, 1);
    pass_reals(passage, "course.goal", &course->goal, 1);
    pass_reals(passage, "course.wish", &course->wish, 1);
    pass_reals(passage, "course.speed", &course->speed, 1);
    pass_reals(passage, "course.slope", &course->slope, 1);
    pass_reals(passage, "course.onward", &course->onward, 1);
}

static void pass_history(Passage *passage, System *system) {
    History *history = &system->history;
    const Space *space = &system->model.space;
    const char *parts[] = {"velocity", "position", "pressure", "bodies"};
    const int starts[] = {0, space->first_position, space->first_pressure, space->first_scalar,
                          system->model.slot_count};
    pass_count(passage, "levels", &history->count);
    if (history->count < 1 || history->count > MAX_LEVELS) {
        passage->complete = false;
        return;
    }
    pass_reals(passage, "times", history->t, history->count);
    for (int k = 0; k < history->count; k++)
        for (int part = 0; part < 4; part++) {
            char name[NAME_SIZE];
            (void)snprintf(name, sizeof name, "%s.%d", parts[part], k);
            pass_reals(passage, name, history->level[k] + starts[part],
                       starts[part + 1] - starts[part]);
        }
}

/* A run repeats to the bit only with the Jacobian that it was using. Without it, it still goes on.
 */
static bool pass_factors(Archive *archive, bool reading, System *system) {
    Passage passage = {archive, reading, true};
    Sparse *matrix = &system->pattern.matrix;
    pass_reals(&passage, "jacobian", matrix->value, matrix->row_start[matrix->size]);
    pass_reals(&passage, "jacobian.rate", &system->factors.rate, 1);
    pass_count(&passage, "jacobian.solves", &system->factors.solves);
    pass_count(&passage, "jacobian.iterations", &system->factors.iterations);
    return passage.complete;
}

/* Only those that the run has changed; the others are the case's to set. */
static void pass_parameters(Archive *archive, bool reading, Simulation *self) {
    Scope *scope = self->spec->scope;
    for (int i = 0; i < scope_parameter_count(scope); i++) {
        char name[NAME_SIZE];
        (void)snprintf(name, sizeof name, "parameter.%s", scope_parameter_name(scope, i));
        double values[2] = {self->standing[i], reading ? NAN : scope_overridden(scope, i)};
        if (reading || !isnan(values[1]))
            pass_reals(&(Passage){archive, reading, true}, name, values, 2);
        self->standing[i] = values[0];
        if (reading)
            scope_override(scope, i, values[1]);
    }
}

/* The columns, a name to a line, then the kinds of the stages so far. */
static const char *list_layout(Arena *arena, const Simulation *self) {
    static const char *const kinds[] = {"steady", "transient", "continuation", "stability"};
    const char *text = "";
    for (int i = 0; i < self->spec->column_count && text; i++)
        text = arena_format(arena, "%scolumn %s\n", text, self->spec->columns[i].name);
    for (int i = 0; i <= self->course.stage && i < self->spec->stage_count && text; i++)
        text =
            arena_format(arena, "%sstage %d is %s\n", text, i, kinds[self->spec->stages[i].kind]);
    return text;
}

static Status fill(Simulation *self, Arena *arena, Archive *archive) {
    Passage passage = {archive, false, true};
    const char *layout = list_layout(arena, self);
    if (!archive || !layout)
        return FAIL_MEMORY(&self->error);
    archive_put_text(archive, "identity", self->spec->identity);
    archive_put_text(archive, "trace", layout);
    archive_put_mesh(archive, self->system->mesh);
    pass_course(&passage, &self->course);
    pass_history(&passage, self->system);
    pass_reals(&passage, "row", self->row, self->spec->column_count);
    pass_parameters(archive, false, self);
    if (self->system->factors.usable)
        pass_factors(archive, false, self->system);
    return results_checkpoint(self->results, archive, &self->error);
}

Status checkpoint_save(Simulation *self) {
    if (!self->results || self->saved_rows == self->course.rows)
        return STATUS_OK;
    Arena arena = {0};
    Archive *archive = archive_create();
    const Status status = fill(self, &arena, archive);
    if (archive)
        archive_destroy(archive);
    arena_release(&arena);
    self->saved_at = wall_seconds();
    if (status == STATUS_OK)
        self->saved_rows = self->course.rows;
    return status;
}

static Status fail_incomplete(Simulation *self) {
    return FAIL(&self->error, STATUS_BAD_INPUT,
                "the checkpoint does not fit this case; use --force to start again");
}

/* Name the first line in which two descriptions differ. */
static Status compare(Simulation *self, const char *stored, const char *now) {
    if (!stored)
        return fail_incomplete(self);
    while (*stored || *now) {
        const size_t old_length = strcspn(stored, "\n"), new_length = strcspn(now, "\n");
        if (old_length != new_length || memcmp(stored, now, old_length) != 0)
            return FAIL(
                &self->error, STATUS_BAD_INPUT,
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
                mesh->layout.region_count == spec->layout.region_count;
    for (int r = 0; fits && r < mesh->layout.region_count; r++)
        fits = mesh->layout.regions[r].fluid == spec->layout.regions[r].fluid;
    return fits;
}

static Status restore_system(Simulation *self, Passage *passage) {
    Mesh *mesh = NULL;
    System *system = NULL;
    TRY(archive_mesh(passage->archive, &mesh, &self->error));
    if (!mesh_fits(self->spec, mesh, self->system->mesh)) {
        mesh_destroy(mesh);
        return fail_incomplete(self);
    }
    TRY(system_create(&self->setup, mesh, &system, &self->error));
    pass_history(passage, system);
    if (!passage->complete) {
        system_destroy(system);
        return fail_incomplete(self);
    }
    simulation_adopt(self, system);
    if (!pass_factors(passage->archive, true, system))
        return STATUS_OK;
    const Status status = system_factor(system, &self->error);
    system->factors.usable = status == STATUS_OK;
    return status == STATUS_RETRY ? STATUS_OK : status;
}

static Status restore(Simulation *self, Arena *arena, Archive *archive) {
    Passage passage = {archive, true, true};
    TRY(compare(self, archive_text(archive, "identity"), self->spec->identity));
    pass_course(&passage, &self->course);
    const char *layout = list_layout(arena, self);
    if (!layout)
        return FAIL_MEMORY(&self->error);
    TRY(compare(self, archive_text(archive, "trace"), layout));
    if (self->course.stage >= self->spec->stage_count)
        return fail_incomplete(self);
    pass_reals(&passage, "row", self->row, self->spec->column_count);
    for (int i = 0; i < self->spec->column_count; i++)
        scope_set_column(self->spec->scope, i, self->row[i]);
    pass_parameters(archive, true, self);
    TRY(restore_system(self, &passage));
    self->saved_rows = self->course.rows;
    return drawing_begin(self);
}

Status checkpoint_resume(Simulation *self, const char *directory) {
    Archive *archive = NULL;
    bool skipped = false;
    TRY(results_read_checkpoint(directory, &archive, &skipped, &self->error));
    if (!archive)
        return STATUS_OK;
    if (skipped)
        simulation_warn(self,
                        "the newest checkpoint is damaged, so the run goes on from the one before");
    Arena arena = {0};
    Status status = restore(self, &arena, archive);
    if (status == STATUS_OK && self->setup.share.team.rank == 0)
        status = results_resume(directory, &self->info, archive, &self->results, &self->error);
    if (status != STATUS_OK)
        self->course = (Course){0};
    arena_release(&arena);
    archive_destroy(archive);
    return status;
}
