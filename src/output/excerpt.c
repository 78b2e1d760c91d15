#include "output/excerpt.h"

#include "output/file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { CHUNK_SIZE = 16384, LONGEST_ROW = 1 << 20 };

typedef struct {
    const Table *table;
    off_t offset; /* of the chunk's end */
    char chunk[CHUNK_SIZE];
    size_t used, filled;
    int code;
} Reader;

static bool refill(Reader *reader) {
    const off_t left = reader->table->size - reader->offset;
    const size_t count = left < CHUNK_SIZE ? (size_t)left : CHUNK_SIZE;
    reader->code = file_read_at(reader->table->file, reader->chunk, count, reader->offset);
    reader->offset += (off_t)count;
    reader->used = 0;
    reader->filled = reader->code ? 0 : count;
    return reader->filled > 0;
}

/* A row ends at a line break outside quotes. It is empty past the end of the table. */
static void read_row(Reader *reader, Buffer *row) {
    bool quoted = false, ended = false;
    buffer_clear(row);
    while (!ended && !reader->code && (reader->used < reader->filled || refill(reader))) {
        const size_t start = reader->used;
        while (!ended && reader->used < reader->filled) {
            const char byte = reader->chunk[reader->used++];
            quoted ^= byte == '"';
            ended = byte == '\n' && !quoted;
        }
        buffer_add(row, reader->chunk + start, reader->used - start);
        if (row->failed || row->size > LONGEST_ROW)
            reader->code = row->failed ? ENOMEM : EFBIG;
    }
}

/* The whole number in a column of a row of numbers; 0 if there is none. */
static long number_in(const Buffer *row, int column) {
    const char *field = column < 0 || row->size == 0 ? NULL : row->bytes;
    for (; field && column > 0; column--) {
        field = strchr(field, ',');
        field = field ? field + 1 : NULL;
    }
    return field ? strtol(field, NULL, 10) : 0;
}

typedef struct {
    Buffer text, numbers;
    long row_count;
} Excerpt;

/* Each byte read earns `share` of a byte to write. Landmarks may borrow against that. */
static void choose_rows(Reader *reader, size_t budget, Excerpt *excerpt) {
    const Table *table = reader->table;
    const double share = (double)budget / (double)(table->size + 1);
    Buffer row = {0}, next = {0};
    double credit = 0;
    long stage = -1;
    for (read_row(reader, &next); next.size > 0 && !reader->code; excerpt->row_count++) {
        const Buffer spare = row;
        row = next;
        next = spare;
        read_row(reader, &next);
        const long own_stage = number_in(&row, table->stage_column);
        const bool landmark = own_stage != stage || number_in(&row, table->fold_column) != 0 ||
                              own_stage != number_in(&next, table->stage_column);
        stage = own_stage;
        credit += (share - 1) * (double)row.size;
        if (credit >= 0 || next.size == 0 || (landmark && credit > -0.25 * (double)budget)) {
            buffer_add(&excerpt->text, row.bytes, row.size);
            buffer_format(&excerpt->numbers, "%s%ld", excerpt->row_count ? "," : "",
                          excerpt->row_count);
        } else {
            credit += (double)row.size;
        }
    }
    buffer_release(&row);
    buffer_release(&next);
}

int excerpt_json(Buffer *out, const Table *table, size_t budget) {
    Reader reader = {.table = table};
    Excerpt excerpt = {0};
    read_row(&reader, &excerpt.text);
    choose_rows(&reader, budget, &excerpt);
    out->failed |= excerpt.text.failed || excerpt.numbers.failed;
    buffer_text(out, "{\"text\":");
    buffer_json_text(out, excerpt.text.bytes ? excerpt.text.bytes : "", SIZE_MAX);
    buffer_text(out, ",\"rows\":[");
    buffer_add(out, excerpt.numbers.bytes, excerpt.numbers.size);
    buffer_format(out, "],\"rowCount\":%ld}", excerpt.row_count);
    buffer_release(&excerpt.text);
    buffer_release(&excerpt.numbers);
    return reader.code;
}
