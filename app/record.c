/* The file's lines are "menisk-record-1 FINGERPRINT STATUS COUNT", then "ROLE VALUE NAME" for each
 * reading, then the message. */
#include "record.h"

#include "console.h"
#include "files.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char SIGNATURE[] = "menisk-record-1";

void record_take(Record *record, const Job *job, menisk_status status) {
    record->status = status;
    if (status != MENISK_OK) {
        record->message = format_text("%s", job->message);
        return;
    }
    record->reading_count = menisk_column_count(job->simulation);
    record->readings = allocate((size_t)record->reading_count, sizeof(Reading));
    for (int i = 0; i < record->reading_count; i++)
        record->readings[i] = (Reading){format_text("%s", menisk_column_name(job->simulation, i)),
                                        job_column_role(job, i), menisk_row(job->simulation)[i]};
}

void record_release(Record *record) {
    for (int i = 0; i < record->reading_count; i++)
        free(record->readings[i].name);
    free(record->readings);
    free(record->message);
    *record = (Record){.status = MENISK_CANCELLED};
}

menisk_status record_write(const Record *record, const char *path) {
    Draft draft;
    TRY(draft_open(&draft, path));
    fprintf(draft.stream, "%s %" PRIx64 " %d %d\n", SIGNATURE, record->fingerprint, record->status,
            record->reading_count);
    for (int i = 0; i < record->reading_count; i++) {
        const Reading *reading = &record->readings[i];
        fprintf(draft.stream, "%d %.17g %s\n", reading->role, reading->value, reading->name);
    }
    fputs(record->message ? record->message : "", draft.stream);
    return draft_commit(&draft);
}

static bool parse_reading(char **text, Reading *reading) {
    const long role = strtol(*text, text, 10);
    const double value = strtod(*text, text);
    char *end = strchr(*text, '\n');
    if (role < 0 || role >= ROLE_COUNT || **text != ' ' || !end)
        return false;
    *end = '\0';
    *reading = (Reading){format_text("%s", *text + 1), (Role)role, value};
    *text = end + 1;
    return true;
}

static bool parse(char *text, Record *record) {
    if (strncmp(text, SIGNATURE, strlen(SIGNATURE)) != 0)
        return false;
    record->fingerprint = strtoull(text + strlen(SIGNATURE), &text, 16);
    record->status = (menisk_status)strtol(text, &text, 10);
    const long count = strtol(text, &text, 10);
    if (*text++ != '\n' || count < 0 || count > (long)strlen(text))
        return false;
    record->readings = allocate((size_t)count, sizeof(Reading));
    for (; record->reading_count < count; record->reading_count++)
        if (!parse_reading(&text, &record->readings[record->reading_count]))
            return false;
    record->message = *text ? format_text("%s", text) : NULL;
    return true;
}

Record record_read(const char *path) {
    Record record = {.status = MENISK_CANCELLED};
    FILE *stream = fopen(path, "r");
    if (!stream)
        return record;
    char *text = NULL;
    size_t capacity = 0;
    if (getdelim(&text, &capacity, '\0', stream) < 0 || !parse(text, &record))
        record_release(&record);
    free(text);
    fclose(stream);
    return record;
}

double record_value(const Record *record, const char *name) {
    for (int i = 0; i < record->reading_count; i++)
        if (strcmp(record->readings[i].name, name) == 0)
            return record->readings[i].value;
    return NAN;
}
