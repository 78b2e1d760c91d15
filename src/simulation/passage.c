#include "simulation/passage.h"

#include "base/spelling.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { NAME_SIZE = 320, MAX_COUNT = 2000000000 };

void pass_reals(Passage *passage, const char *name, double *values, int count) {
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

void pass_course(Passage *passage, Course *course) {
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

void pass_history(Passage *passage, System *system) {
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

bool pass_factors(Archive *archive, bool reading, System *system) {
    Passage passage = {archive, reading, true};
    Sparse *matrix = &system->pattern.matrix;
    pass_reals(&passage, "jacobian", matrix->value, sparse_entries(matrix));
    pass_reals(&passage, "jacobian.rate", &system->factors.rate, 1);
    pass_count(&passage, "jacobian.solves", &system->factors.solves);
    pass_count(&passage, "jacobian.iterations", &system->factors.iterations);
    return passage.complete;
}

void pass_length(Archive *archive, bool reading, System *system) {
    pass_reals(&(Passage){archive, reading, true}, "length", &system->model.length, 1);
}

void pass_wear(Archive *archive, bool reading, Model *model) {
    for (Rim *rim = model->rims; rim < model->rims + model->rim_count; rim++) {
        char name[NAME_SIZE];
        (void)snprintf(name, sizeof name, "wear.%d", rim->edge);
        if (reading)
            memset(rim->wear, 0, sizeof rim->wear);
        if (reading || rim->wear[0] + rim->wear[1] + rim->wear[2] > 0)
            pass_reals(&(Passage){archive, reading, true}, name, rim->wear, 3);
    }
}

/* An array that a checkpoint may lack, which leaves it as it is. One that is unusable is zeros. */
static void pass_magnitudes(Archive *archive, bool reading, const char *name, double *values,
                            int count) {
    pass_reals(&(Passage){archive, reading, true}, name, values, count);
    for (int i = 0; i < count && reading; i++)
        values[i] = values[i] > 0 && isfinite(values[i]) ? values[i] : 0;
}

void pass_errors(Archive *archive, bool reading, Course *course, System *system) {
    double record[sizeof course->errors / sizeof(double)];
    memcpy(record, &course->errors, sizeof record);
    pass_magnitudes(archive, reading, "errors.record", record, sizeof record / sizeof *record);
    memcpy(&course->errors, record, sizeof record);
    pass_magnitudes(archive, reading, "errors.cells", system->mean_error, system->mesh->cell_count);
    pass_magnitudes(archive, reading, "corrected", system->corrected, system->model.bodies.count);
}

void pass_parameters(Archive *archive, bool reading, Simulation *self) {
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

void pass_series(Passage *passage, const Case *spec, TimeSeries *series) {
    for (int i = 0; i < spec->column_count; i++) {
        if (!spec->columns[i].over_time)
            continue;
        char name[NAME_SIZE];
        (void)snprintf(name, sizeof name, "monitor.%s", spec->columns[i].name);
        double values[sizeof *series / sizeof(double)];
        memcpy(values, &series[i], sizeof values);
        pass_reals(passage, name, values, (int)(sizeof values / sizeof *values));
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

/* A monitor over time cannot look back at the rows of another expression. */
static void list_column(const Column *column, Buffer *text) {
    buffer_format(text, "column %s", column->name);
    if (column->over_time)
        buffer_format(text, ", of %s over time", expr_text(column->expr));
    buffer_format(text, "\n");
}

const char *list_columns_and_stages(Arena *arena, const Simulation *self) {
    Buffer text = {0};
    for (int i = 0; i < self->spec->column_count; i++)
        list_column(&self->spec->columns[i], &text);
    for (int i = 0; i <= self->course.stage && i < self->spec->stage_count; i++)
        list_stage(self, i, &text);
    const char *copy = text.failed ? NULL : arena_format(arena, "%.*s", (int)text.size, text.bytes);
    buffer_release(&text);
    return copy;
}
