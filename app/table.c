/* The table of a study: what was varied, the last row of each member's trace, and its status. */
#include "console.h"
#include "files.h"
#include "study.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const char **names;
    int count;
} Columns;

static void add_column(Columns *columns, const char *name) {
    for (int i = 0; i < columns->count; i++)
        if (strcmp(columns->names[i], name) == 0)
            return;
    columns->names = checked(realloc(columns->names, (size_t)(columns->count + 1) * sizeof name));
    columns->names[columns->count++] = name;
}

/* Every column that some member has, monitors first. */
static Columns gather_columns(const Study *study) {
    Columns columns = {0};
    for (Role role = 0; role < ROLE_COUNT; role++)
        for (const Record *record = study->records; record < study->records + study->member_count;
             record++)
            for (int i = 0; i < record->reading_count; i++)
                if (record->readings[i].role == role)
                    add_column(&columns, record->readings[i].name);
    return columns;
}

/* A column of the trace may share its name with one of the table's own. */
static bool is_taken(const Study *study, const char *name) {
    for (int axis = 0; axis < study->axis_count; axis++)
        if (strcmp(study->axes[axis].key, name) == 0)
            return true;
    return strcmp(name, "member") == 0 || strcmp(name, "status") == 0;
}

static void put_header(FILE *stream, const Study *study, Columns columns) {
    for (int axis = 0; axis < study->axis_count; axis++)
        csv_put_text(stream, study->axes[axis].key, ',');
    for (int i = 0; i < columns.count; i++) {
        const char *name = columns.names[i];
        char *heading = format_text("%s%s", name, is_taken(study, name) ? ".last" : "");
        csv_put_text(stream, heading, ',');
        free(heading);
    }
    fputs("member,status\n", stream);
}

static menisk_status write_csv(const Study *study, const char *path) {
    Draft draft;
    TRY(draft_open(&draft, path));
    const Columns columns = gather_columns(study);
    put_header(draft.stream, study, columns);
    for (int member = 0; member < study->member_count; member++) {
        const Record *record = &study->records[member];
        for (int axis = 0; axis < study->axis_count; axis++)
            csv_put_text(draft.stream, study_value(study, member, axis), ',');
        for (int i = 0; i < columns.count; i++)
            csv_put_number(draft.stream, record_value(record, columns.names[i]), ',');
        fprintf(draft.stream, "%d,%d\n", member, record->status);
    }
    free(columns.names);
    return draft_commit(&draft);
}

menisk_status study_write_table(const Study *study, const char *name) {
    char *table = format_text("%s/%s.csv", study->directory, name);
    char *plot = format_text("%s/%s.html", study->directory, name);
    menisk_status status = write_csv(study, table);
    if (status == MENISK_OK &&
        menisk_plot_table(table, study->axis_count, study->options->operand, plot) != MENISK_OK)
        status = CANNOT_WRITE(plot);
    if (status == MENISK_OK && !study->options->quiet)
        say("The runs are tabled in %s and plotted in %s\n", table, plot);
    free(table);
    free(plot);
    return status;
}
