/* Files of tables, and `tables`, which makes functions of them. */
#include "base/text.h"
#include "case/point_table.h"
#include "case/reader.h"

#include <string.h>

static Status load(Reader *reader, Arena *scratch, const char *path, const TableForm *form,
                   Vec2 **points, int *count) {
    char *text = NULL;
    TRY(text_load(scratch, path, MAX_TABLE_MEGABYTES, &text, &reader->error));
    reader->table_bytes += (int)strlen(text);
    if (reader->table_bytes > MAX_TABLE_MEGABYTES * MEGABYTE)
        return FAIL(&reader->error, STATUS_BAD_INPUT,
                    "the tables of a case may hold %d MB together", MAX_TABLE_MEGABYTES);
    return table_read(reader->arena, text, path, form, points, count, &reader->error);
}

const char *reader_file_path(Reader *reader, const char *name) {
    return arena_format(reader->arena, "%s%s", *name == '/' ? "" : reader->directory, name);
}

bool reader_load_table(Reader *reader, const Node *file, const TableForm *form, Vec2 **points,
                       int *count) {
    const char *path = node_text(file) ? reader_file_path(reader, file->text) : NULL;
    if (!path || reader_gave_up(reader) || reader->table_bytes > MAX_TABLE_MEGABYTES * MEGABYTE)
        return false;
    Arena scratch = {0};
    const Status status = load(reader, &scratch, path, form, points, count);
    arena_release(&scratch);
    if (status != STATUS_BAD_INPUT)
        return reader_accepts(reader, &file->source, status);
    const Error cause = reader->error;
    Source source = file->source;
    source.text = strchr(cause.message, '\n') ? NULL : source.text;
    COMPLAIN(reader, &source, "%s", cause.message);
    return false;
}

static bool load_waveform(Reader *reader, const Node *node, Waveform *waveform) {
    const TableForm form = {.is_over_time = true, .column = node_text(node_member(node, "column"))};
    const Node *file = node->kind == NODE_MAP ? node_member(node, "file") : node;
    Vec2 *rows = NULL;
    if (node->broken || !reader_load_table(reader, file, &form, &rows, &waveform->count))
        return false;
    waveform->rows = rows;
    waveform->is_linear = node_says(node_member(node, "between"), "linear");
    waveform->repeats = node_says(node_member(node, "outside"), "repeat");
    return true;
}

/* A broken table is defined all the same, so that its uses raise no more errors. */
bool reader_define_table(Reader *reader, const Node *node) {
    static const Vec2 blank[] = {{0, 1}, {1, 1}};
    Waveform waveform = {0};
    const bool loaded = load_waveform(reader, node, &waveform);
    if (!loaded)
        waveform = (Waveform){.count = 2, .rows = blank};
    reader->parameters_broken |= !loaded;
    const Status status =
        scope_add_table(reader->result->scope, node->name, &waveform, &reader->error);
    if (status != STATUS_BAD_INPUT)
        return reader_accepts(reader, &node->source, status) && loaded;
    const Error cause = reader->error;
    COMPLAIN(reader, &node->name_source, "%s", cause.message);
    return false;
}
