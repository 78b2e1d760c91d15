#include "simulation/checkpoint.h"

#include "base/spelling.h"
#include "mesh/quality.h"
#include "simulation/drawing.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { NAME_SIZE = 320, MAX_COUNT = 2000000000 };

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
    passage->complete &= stored && *stored >= 0 && *stored < MAX_COUNT;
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

/* A run can go on without the Jacobian that it was using, but then not to the bit. */
static bool pass_factors(Archive *archive, bool reading, System *system) {
    Passage passage = {archive, reading, true};
    Sparse *matrix = &system->pattern.matrix;
    pass_reals(&passage, "jacobian", matrix->value, sparse_entries(matrix));
    pass_reals(&passage, "jacobian.rate", &system->factors.rate, 1);
    pass_count(&passage, "jacobian.solves", &system->factors.solves);
    pass_count(&passage, "jacobian.iterations", &system->factors.iterations);
    return passage.complete;
}

/* The length is of the mesh as it was made, and parameters may have moved that since. */
static void pass_length(Archive *archive, bool reading, System *system) {
    pass_reals(&(Passage){archive, reading, true}, "length", &system->model.length, 1);
}

/* The wear of cusps, for the edges that have any. */
static void pass_wear(Archive *archive, bool reading, Model *model) {
    for (Rim *rim = model->rims; rim < model->rims + model->rim_count; rim++) {
        char name[NAME_SIZE];
        (void)snprintf(name, sizeof name, "wear.%d", rim->edge);
        if (reading)
            memset(rim->wear, 0, sizeof rim->wear);
        if (reading || rim->wear[0] + rim->wear[1] + rim->wear[2] > 0)
            pass_reals(&(Passage){archive, reading, true}, name, rim->wear, 3);
    }
}

/* Only those that the run has changed; the others are the case's to set. */
static void pass_parameters(Archive *archive, bool reading, Simulation *self) {
    Scope *scope = self->spec->scope;
    for (int i = 0; i < scope_parameter_count(scope); i++) {
        char name[NAME_SIZE];
        (void)snprintf(name, sizeof name, "parameter.%s", scope_parameter_name(scope, i));
        double values[2] = {NAN, NAN};
        if (!reading) {
            values[0] = self->standing[i];
            values[1] = scope_overridden(scope, i);
        }
        if (reading || !isnan(values[1]))
            pass_reals(&(Passage){archive, reading, true}, name, values, 2);
        self->standing[i] = values[0];
        if (reading)
            scope_override(scope, i, values[1]);
    }
}

/* To twelve digits, so that two machines agree. */
static Decimal spell(const Expr *expr) {
    char text[40];
    (void)snprintf(text, sizeof text, "%.11e", expr_value(expr));
    return write_decimal(strtod(text, NULL));
}

/* What a stage has used already, so that a change would come too late for it. */
static void list_stage(const Simulation *self, int index, Buffer *text) {
    static const char *const kinds[] = {"steady", "transient", "continuation", "stability"};
    const Stage *stage = &self->spec->stages[index];
    const bool is_past = index < self->course.stage;
    buffer_format(text, "stage %d is %s\n", index, kinds[stage->kind]);
    if (stage->kind == STAGE_TRANSIENT && is_past)
        buffer_format(text, "stage %d ran until %s\n", index, spell(stage->until).text);
    if (stage->kind == STAGE_CONTINUATION)
        buffer_format(text, "stage %d takes %s to %s\n", index,
                      scope_parameter_name(self->spec->scope, stage->parameter),
                      spell(stage->to).text);
    for (const Setting *set = stage->settings; set < stage->settings + stage->setting_count; set++)
        buffer_format(text, "stage %d sets %s to %s\n", index,
                      scope_parameter_name(self->spec->scope, set->parameter),
                      spell(set->value).text);
}

/* The columns, a name to a line, then the stages so far. NULL without memory. */
static const char *list_layout(Arena *arena, const Simulation *self) {
    Buffer text = {0};
    for (int i = 0; i < self->spec->column_count; i++)
        buffer_format(&text, "column %s\n", self->spec->columns[i].name);
    for (int i = 0; i <= self->course.stage && i < self->spec->stage_count; i++)
        list_stage(self, i, &text);
    const char *copy = text.failed ? NULL : arena_format(arena, "%.*s", (int)text.size, text.bytes);
    buffer_release(&text);
    return copy;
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
    pass_length(archive, false, self->system);
    pass_wear(archive, false, &self->system->model);
    pass_parameters(archive, false, self);
    if (self->system->factors.usable)
        pass_factors(archive, false, self->system);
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
        for (int i = 0; i < system->model.slot_count; i++)
            sound &= isfinite(history->level[k][i]) != 0;
    }
    const Vec2 *x = model_position(&system->model, history->level[0]);
    return sound && !is_overstretched(system->mesh, x) && mesh_find_folded(system->mesh, x) == NONE;
}

/* On failure too, the caller owns *system. */
static Status read_system(Simulation *self, Passage *passage, System **system) {
    Mesh *mesh = NULL;
    TRY(archive_mesh(passage->archive, &mesh, &self->error));
    if (!mesh_fits(self->spec, mesh, self->system->mesh)) {
        mesh_destroy(mesh);
        return fail_incomplete(self);
    }
    TRY(system_create(&self->setup, mesh, system, &self->error));
    pass_history(passage, *system);
    pass_length(passage->archive, true, *system);
    pass_wear(passage->archive, true, &(*system)->model);
    if (!passage->complete || !is_sound(*system))
        return fail_incomplete(self);
    if (!pass_factors(passage->archive, true, *system))
        return STATUS_OK;
    const Status status = system_factor(*system, &self->error);
    (*system)->factors.usable = status == STATUS_OK;
    return status == STATUS_RETRY ? STATUS_OK : status;
}

/* This changes the simulation's course and parameters, but nothing else. */
static Status read_run(Simulation *self, Arena *arena, Archive *archive, System **system) {
    Passage passage = {archive, true, true};
    TRY(compare(self, archive_text(archive, "identity"), self->spec->identity));
    pass_course(&passage, &self->course);
    pass_parameters(archive, true, self);
    const char *layout = list_layout(arena, self);
    if (!layout || self->arena.failed)
        return FAIL_MEMORY(&self->error);
    TRY(compare(self, archive_text(archive, "trace"), layout));
    if (self->course.stage >= self->spec->stage_count ||
        !archive_reals(archive, "row", (size_t)self->spec->column_count))
        return fail_incomplete(self);
    return read_system(self, &passage, system);
}

static Status take_over(Simulation *self, Archive *archive, System *system) {
    simulation_adopt(self, system);
    pass_reals(&(Passage){archive, true, true}, "row", self->row, self->spec->column_count);
    for (int i = 0; i < self->spec->column_count; i++)
        scope_set_column(self->spec->scope, i, self->row[i]);
    self->saved = true;
    return simulation_stake(self, drawing_begin(self));
}

/* A refusal leaves the simulation as it was, free to start afresh. */
static Status restore(Simulation *self, Arena *arena, Archive *archive, const char *directory) {
    Scope *scope = self->spec->scope;
    const int count = scope_parameter_count(scope);
    const Course course = self->course;
    const double *standing = COPY(arena, double, self->standing, count);
    double *held = NEW(arena, double, count);
    if (arena->failed)
        return FAIL_MEMORY(&self->error);
    for (int i = 0; i < count; i++)
        held[i] = scope_overridden(scope, i);
    System *system = NULL;
    Status status = read_run(self, arena, archive, &system);
    if (status == STATUS_OK && self->setup.share.team.rank == 0)
        status = results_resume(directory, &self->info, archive, &self->results, &self->error);
    if (status == STATUS_OK)
        return take_over(self, archive, system);
    system_destroy(system);
    self->course = course;
    for (int i = 0; i < count; i++) {
        self->standing[i] = standing[i];
        scope_override(scope, i, held[i]);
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
        simulation_warn(self,
                        "the newest checkpoint is damaged, so the run goes on from the one before");
    Arena arena = {0};
    const Status status = restore(self, &arena, archive, directory);
    arena_release(&arena);
    archive_destroy(archive);
    return status;
}
