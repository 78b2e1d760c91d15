#include "simulation/checkpoint_io.h"

#include "base/spelling.h"
#include "output/buffer.h"
#include "physics/field.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { NAME_SIZE = 320, MAX_COUNT = 2000000000 };

void io_reals(CheckpointIo *io, const char *name, double *values, int count) {
    if (!io->reading) {
        archive_put_reals(io->archive, name, values, (size_t)count);
        return;
    }
    const double *stored = archive_reals(io->archive, name, (size_t)count);
    if (stored && count > 0)
        memcpy(values, stored, (size_t)count * sizeof *values);
    io->complete &= stored != NULL;
}

static void io_count(CheckpointIo *io, const char *name, int *value) {
    if (!io->reading) {
        archive_put_ints(io->archive, name, value, 1);
        return;
    }
    const int *stored = archive_ints(io->archive, name, 1);
    io->complete &= stored && *stored >= 0 && *stored < MAX_COUNT;
    *value = io->complete ? *stored : 0;
}

void io_run_state(CheckpointIo *io, RunState *run) {
    io_count(io, "course.stage", &run->stage);
    io_count(io, "course.step", &run->step);
    io_count(io, "course.rows", &run->rows);
    io_count(io, "course.remeshes", &run->remeshes);
    io_count(io, "course.since_adapt", &run->since_adapt);
    io_count(io, "course.framed", &run->framed);
    io_count(io, "course.holding", &run->fixes_centroids);
    io_count(io, "course.restart", &run->restart);
    io_count(io, "course.reshaped", &run->reshaped);
    if (io->reading ? archive_ints(io->archive, "course.ruptures", 1) != NULL : run->ruptures > 0)
        io_count(io, "course.ruptures", &run->ruptures);
    io_reals(io, "course.start", &run->start, 1);
    io_reals(io, "course.goal", &run->goal, 1);
    io_reals(io, "course.wish", &run->proposed_step, 1);
    io_reals(io, "course.speed", &run->speed, 1);
    io_reals(io, "course.slope", &run->slope, 1);
    io_reals(io, "course.onward", &run->onward, 1);
}

void io_history(CheckpointIo *io, System *system) {
    History *history = &system->history;
    const Space *space = &system->model.space;
    io_count(io, "levels", &history->count);
    if (history->count < 1 || history->count > MAX_LEVELS) {
        io->complete = false;
        return;
    }
    io_reals(io, "times", history->t, history->count);
    for (int k = 0; k < history->count; k++)
        for (int f = 0; f < space->field_count; f++) {
            const FieldDofs *dofs = &space->field[f];
            char name[NAME_SIZE];
            (void)snprintf(name, sizeof name, "%s.%d", system->model.problem->fields[f]->name, k);
            io_reals(io, name, history->level[k] + dofs->first, dofs->end - dofs->first);
        }
}

bool io_factors(Archive *archive, bool reading, System *system) {
    CheckpointIo io = {archive, reading, true};
    Sparse *matrix = &system->pattern.matrix;
    io_reals(&io, "jacobian", matrix->value, sparse_entries(matrix));
    io_reals(&io, "jacobian.rate", &system->factors.rate, 1);
    io_count(&io, "jacobian.solves", &system->factors.solves);
    io_count(&io, "jacobian.iterations", &system->factors.iterations);
    return io.complete;
}

static const char solver_memory[] = "jacobian.scaling";

void write_solver_memory(Arena *arena, Archive *archive, const System *system) {
    const size_t count = (size_t)system_size(system) + 1;
    double *memory = system->direct ? NEW(arena, double, count) : NULL;
    if (!memory)
        return;
    direct_recall(system->direct, system->factors.usable, memory);
    archive_put_reals(archive, solver_memory, memory, count);
}

Status read_solver_memory(const Archive *archive, System *system, Error *error) {
    const double *memory = archive_reals(archive, solver_memory, (size_t)system_size(system) + 1);
    if (!memory)
        return STATUS_OK;
    TRY(system_make_solver(system, error));
    direct_remind(system->direct, memory);
    return STATUS_OK;
}

void io_length(Archive *archive, bool reading, System *system) {
    io_reals(&(CheckpointIo){archive, reading, true}, "length", &system->model.length, 1);
}

void io_regularisation(Archive *archive, bool reading, Model *model) {
    for (BoundaryElement *element = model->boundary_elements;
         element < model->boundary_elements + model->boundary_element_count; element++) {
        char name[NAME_SIZE];
        (void)snprintf(name, sizeof name, "wear.%d", element->edge);
        if (reading)
            memset(element->regularisation, 0, sizeof element->regularisation);
        if (reading ||
            element->regularisation[0] + element->regularisation[1] + element->regularisation[2] >
                0)
            io_reals(&(CheckpointIo){archive, reading, true}, name, element->regularisation, 3);
    }
}

/* Two signs, which are stored unless both are 0. */
static void io_signs(Archive *archive, bool reading, const char *prefix, int index, int signs[2]) {
    char name[NAME_SIZE];
    (void)snprintf(name, sizeof name, "%s.%d", prefix, index);
    const int *stored = reading ? archive_ints(archive, name, 2) : NULL;
    for (int k = 0; k < 2 && stored; k++)
        signs[k] = (stored[k] > 0) - (stored[k] < 0);
    if (!reading && (signs[0] || signs[1]))
        archive_put_ints(archive, name, signs, 2);
}

static void io_flags(Archive *archive, bool reading, const char *prefix, int index, bool flags[2]) {
    int signs[2] = {flags[0], flags[1]};
    io_signs(archive, reading, prefix, index, signs);
    flags[0] = signs[0];
    flags[1] = signs[1];
}

void io_pinned_lines(Archive *archive, bool reading, Layout *layout) {
    for (int p = 0; p < layout->piece_count; p++) {
        io_flags(archive, reading, "pinned", p, layout->pieces[p].holds_line);
        io_flags(archive, reading, "rolls", p, layout->pieces[p].rolls);
    }
}

/* The entry of a region has the state of its gas and, if it was born in the run, a flag for each
 * drawn region and each boundary. */
static void name_region(char name[NAME_SIZE], int region) {
    (void)snprintf(name, NAME_SIZE, "region.%d", region);
}

void write_regions(Arena *arena, Archive *archive, const Layout *layout) {
    const int drawn = layout_drawn_regions(layout), size = 1 + drawn + layout->boundary_count;
    int *values = NEW(arena, int, size);
    for (int r = 0; values && r < layout->region_count; r++) {
        const Region *region = &layout->regions[r];
        char name[NAME_SIZE];
        name_region(name, r);
        values[0] = (int)region->gas;
        for (int k = 0; k < size - 1 && r >= drawn; k++)
            values[k + 1] = k < drawn ? region->shapes[k] : region->surfaces[k - drawn];
        if (r >= drawn || region->gas != GAS_AS_GIVEN)
            archive_put_ints(archive, name, values, r >= drawn ? (size_t)size : 1);
    }
}

bool read_regions(const Archive *archive, int drawn, Mesh *mesh) {
    Layout *layout = &mesh->layout;
    layout->born_count = layout->region_count - drawn;
    for (int r = 0; r < layout->region_count; r++) {
        const int flag_count = r < drawn ? 0 : drawn + layout->boundary_count;
        char name[NAME_SIZE];
        name_region(name, r);
        const int *values = archive_ints(archive, name, (size_t)flag_count + 1);
        if (!values && r < drawn)
            continue;
        bool *flags = NEW(&mesh->arena, bool, flag_count);
        if (!values || !flags || values[0] < GAS_AS_GIVEN || values[0] > GAS_VENTED)
            return false;
        for (int k = 0; k < flag_count; k++)
            flags[k] = values[k + 1] != 0;
        layout->regions[r].gas = (GasState)values[0];
        layout->regions[r].shapes = r < drawn ? NULL : flags;
        layout->regions[r].surfaces = r < drawn ? NULL : flags + drawn;
    }
    return true;
}

void io_lines(Archive *archive, bool reading, Surfaces *surfaces) {
    for (int i = 0; i < surfaces->end_count; i++) {
        LineState *line = &surfaces->ends[i].line;
        int signs[2] = {line->motion, line->recent};
        io_signs(archive, reading, "line", i, signs);
        line->motion = (LineMotion)signs[0];
        line->recent = (LineMotion)signs[1];
    }
}

/* An array that a checkpoint may lack, which leaves it as it is. One that is unusable is zeros. */
static void io_magnitudes(Archive *archive, bool reading, const char *name, double *values,
                          int count) {
    io_reals(&(CheckpointIo){archive, reading, true}, name, values, count);
    for (int i = 0; i < count && reading; i++)
        values[i] = values[i] > 0 && isfinite(values[i]) ? values[i] : 0;
}

void io_errors(Archive *archive, bool reading, ErrorRecord *errors, System *system) {
    double record[sizeof *errors / sizeof(double)];
    memcpy(record, errors, sizeof record);
    io_magnitudes(archive, reading, "errors.record", record, sizeof record / sizeof *record);
    memcpy(errors, record, sizeof record);
    io_magnitudes(archive, reading, "errors.cells", system->mean_error, system->mesh->cell_count);
    io_magnitudes(archive, reading, "corrected", system->corrected, system->model.bodies.count);
    if (system->model.problem->scalar_count > 0)
        io_magnitudes(archive, reading, "corrected.fields", system->scalar_corrected,
                      system->model.problem->scalar_count);
}

void io_parameters(Archive *archive, bool reading, Scope *scope, double *lasting) {
    for (int i = 0; i < scope_parameter_count(scope); i++) {
        char name[NAME_SIZE];
        (void)snprintf(name, sizeof name, "parameter.%s", scope_parameter_name(scope, i));
        double values[2] = {NAN, NAN};
        if (!reading) {
            values[0] = lasting[i];
            values[1] = scope_overridden(scope, i);
        }
        if (reading || !isnan(values[1]))
            io_reals(&(CheckpointIo){archive, reading, true}, name, values, 2);
        lasting[i] = values[0];
        if (reading)
            scope_override(scope, i, values[1]);
    }
}

void io_series(CheckpointIo *io, const Case *spec, TimeSeries *series) {
    for (int i = 0; i < spec->column_count; i++) {
        if (!spec->columns[i].over_time)
            continue;
        char name[NAME_SIZE];
        (void)snprintf(name, sizeof name, "monitor.%s", spec->columns[i].name);
        double values[sizeof *series / sizeof(double)];
        memcpy(values, &series[i], sizeof values);
        io_reals(io, name, values, (int)(sizeof values / sizeof *values));
        memcpy(&series[i], values, sizeof values);
    }
}

/* To twelve digits, so that two machines agree. */
static Decimal spell(const Expr *expr) {
    char text[40];
    (void)snprintf(text, sizeof text, "%.11e", expr_value(expr));
    return write_decimal(strtod(text, NULL));
}

/* What a stage has used already, so that a change would come too late for it. */
static void list_stage(const Case *spec, int index, bool is_past, Buffer *text) {
    static const char *const kinds[] = {"steady", "transient", "continuation", "stability"};
    const Stage *stage = &spec->stages[index];
    buffer_format(text, "stage %d is %s\n", index, kinds[stage->kind]);
    if (stage->kind == STAGE_TRANSIENT && is_past)
        buffer_format(text, "stage %d ran until %s\n", index, spell(stage->until).text);
    if (stage->kind == STAGE_CONTINUATION)
        buffer_format(text, "stage %d takes %s to %s\n", index,
                      scope_parameter_name(spec->scope, stage->parameter), spell(stage->to).text);
    for (const Setting *set = stage->settings; set < stage->settings + stage->setting_count; set++)
        buffer_format(text, "stage %d sets %s to %s\n", index,
                      scope_parameter_name(spec->scope, set->parameter), spell(set->value).text);
}

/* A monitor over time cannot look back at the rows of another expression. */
static void list_column(const Column *column, Buffer *text) {
    buffer_format(text, "column %s", column->name);
    if (column->over_time)
        buffer_format(text, ", of %s over time", expr_text(column->expr));
    buffer_format(text, "\n");
}

const char *list_columns_and_stages(Arena *arena, const Case *spec, int stage) {
    Buffer text = {0};
    for (int i = 0; i < spec->column_count; i++)
        list_column(&spec->columns[i], &text);
    for (int i = 0; i <= stage && i < spec->stage_count; i++)
        list_stage(spec, i, i < stage, &text);
    const char *copy = text.failed ? NULL : arena_format(arena, "%.*s", (int)text.size, text.bytes);
    buffer_release(&text);
    return copy;
}
