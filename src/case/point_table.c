/* The first row of numbers fixes the separator and the columns. What comes before it is a title or
 * a header; everything after it must be a point, so that none is dropped in silence. */
#include "case/point_table.h"

#include "base/spelling.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_FIELDS = 64, MAX_HEAD_LINES = 1000, HEADER_REACH = 4, NO_COLUMN = -1 };

/* A blank stands for any run of spaces and tabs. */
static const char separators[] = ";|,\t ";

typedef struct {
    const char *start, *end; /* without blanks and quotes */
    bool is_number;
    char mark; /* its decimal mark, or 0 */
    double value;
} Field;

typedef struct {
    int count, numbers, words; /* empty fields at the end do not count */
    Field fields[MAX_FIELDS];
} Row;

typedef struct {
    Error *error;
    const TableForm *form;
    const char *contents;            /* of a row, for messages */
    Source source;                   /* of the current line */
    Source previous;                 /* the last line before the points that is no comment */
    const char *above[HEADER_REACH]; /* the lines before the points, nearest first */
    char separator;                  /* 0 until the first point */
    char mark;
    int width, column[2];
    int zero_column; /* a z that must be 0, or NO_COLUMN */
} Table;

static void trim(Field *field) {
    while (field->start < field->end && (blank_length(field->start) || *field->start == '"'))
        field->start += *field->start == '"' ? 1 : blank_length(field->start);
    const char *end = field->start;
    for (const char *c = field->start; c < field->end;) {
        const int blank = blank_length(c) + (*c == '"');
        c += blank ? blank : 1;
        end = blank ? end : c;
    }
    field->end = end;
}

/* An apostrophe before a number is how a spreadsheet keeps it as text. */
static Field read_field(const char *start, const char *end) {
    Field field = {.start = start, .end = end};
    trim(&field);
    const size_t length = (size_t)(field.end - field.start);
    char text[128] = "";
    if (length == 0 || length >= sizeof text)
        return field;
    memcpy(text, field.start, length);
    const char *number = text + (*text == '\'');
    const int minus = minus_length(number);
    number += minus + (*number == '+');
    const char *mark = strpbrk(number, ".,");
    if (mark)
        field.mark = *mark;
    const int taken = read_decimal(number, field.mark == ',' ? ',' : '.', &field.value);
    field.is_number = taken > 0 && !number[taken] && isfinite(field.value);
    field.value = minus ? -field.value : field.value;
    return field;
}

static const char *field_end(const char *start, char separator) {
    bool quoted = false;
    for (; *start; start++) {
        if (!quoted && (separator == ' ' ? blank_length(start) > 0 : *start == separator))
            break;
        quoted = quoted != (*start == '"');
    }
    return start;
}

/* A `#` after the first field starts a comment. */
static void split(const char *line, char separator, Row *row) {
    row->count = row->numbers = row->words = 0;
    for (int k = 0; k < MAX_FIELDS; k++) {
        while (separator == ' ' && blank_length(line))
            line += blank_length(line);
        const char *end = field_end(line, separator);
        const char *comment = k > 0 ? memchr(line, '#', (size_t)(end - line)) : NULL;
        const Field field = read_field(line, comment ? comment : end);
        row->fields[k] = field;
        if (field.start < field.end) {
            row->count = k + 1;
            row->numbers += field.is_number;
            row->words += !field.is_number;
        }
        if (comment || !*end)
            return;
        line = separator == ' ' ? end : end + 1;
    }
}

static const char *skip_margin(const char *line, const char *also) {
    while (blank_length(line) || (*line && strchr(also, *line)))
        line += blank_length(line) ? blank_length(line) : 1;
    return line;
}

/* A spreadsheet writes `#REF!`, `#N/A` or `####` for a cell that it cannot show. */
static bool starts_with_error(const char *line) {
    const char *end = line + strspn(line, "#/!?0ABCDEFGHIJKLMNOPQRSTUVWXYZ");
    const char *next = skip_margin(end, ",;|\"");
    const bool has_code = end - line > 2 && (line[1] == '#' ? *end != ' ' : line[1] != '0');
    return has_code && next > end && read_field(next, next + strcspn(next, " \t,;|")).is_number;
}

static bool is_comment(const char *line) {
    line = skip_margin(line, "");
    if (*line == '#')
        return !starts_with_error(line);
    return *line == '%' || strncmp(line, "//", 2) == 0 || strncmp(line, "```", 3) == 0;
}

static char lower_case(char c) {
    return (char)(c >= 'A' && c <= 'Z' ? c | ' ' : c);
}

/* `x`, `X [mm]` and `x_m` all name the column x. */
static bool is_named(const Field *field, const char *name) {
    const char *c = field->start;
    for (; *name; name++, c++)
        if (c == field->end || lower_case(*c) != lower_case(*name))
            return false;
    return c == field->end || blank_length(c) || strchr("([/_-", *c);
}

static bool holds_number(const Row *row, int column) {
    return column != NO_COLUMN && column < row->count && row->fields[column].is_number;
}

static int find_column(const Row *header, const char *name) {
    int found = NO_COLUMN;
    for (int k = 0; k < header->count; k++) {
        if (is_named(&header->fields[k], name) && found != NO_COLUMN)
            return NO_COLUMN;
        found = is_named(&header->fields[k], name) ? k : found;
    }
    return found;
}

static int first_number(const Row *row, int other_than) {
    for (int k = 0; k < row->count; k++)
        if (row->fields[k].is_number && k != other_than)
            return k;
    return NO_COLUMN;
}

/* The column of values that the case asks for, or else the only one that the time leaves. */
static int value_column(const Table *table, const Row *header, const Row *row, int time) {
    const char *wanted = table->form->column;
    if (!wanted)
        return row->numbers == 2 ? first_number(row, time) : NO_COLUMN;
    char *end = NULL;
    const long number = strtol(wanted, &end, 10);
    if (!*end && number >= 1 && number <= MAX_FIELDS)
        return (int)number - 1;
    return header ? find_column(header, wanted) : NO_COLUMN;
}

/* A heading of the values is enough, as the time is otherwise the first number. */
static void find_series(const Table *table, const Row *header, const Row *row, int column[2]) {
    column[0] = find_column(header, "time");
    column[0] = column[0] == NO_COLUMN ? find_column(header, "t") : column[0];
    column[1] = value_column(table, header, row, column[0]);
    if (column[0] == NO_COLUMN && table->form->column &&
        column[1] == find_column(header, table->form->column))
        column[0] = first_number(row, column[1]);
}

/* Whether a line names x and y, or r and z, or those of a series, among the row's columns. */
static bool use_header(Table *table, const char *line, char separator, const Row *row) {
    static const char *const letters[][2] = {{"x", "y"}, {"r", "z"}};
    Row header;
    split(is_comment(line) ? skip_margin(line, "#%/") : line, separator, &header);
    if (separator == ' ' ? header.count != row->count : header.count < row->count)
        return false;
    for (int k = 0; k < 2; k++) {
        int column[2] = {find_column(&header, letters[k][0]), find_column(&header, letters[k][1])};
        if (table->form->is_over_time)
            find_series(table, &header, row, column);
        if (holds_number(row, column[0]) && holds_number(row, column[1]) &&
            column[0] != column[1]) {
            memcpy(table->column, column, sizeof column);
            table->width = header.count;
            return true;
        }
    }
    return false;
}

/* A row of units or a comment may stand between the header and the points. */
static bool find_header(Table *table, char separator, const Row *row) {
    for (int k = 0; k < HEADER_REACH && table->above[k]; k++)
        if (use_header(table, table->above[k], separator, row))
            return true;
    return false;
}

/* Without a header the first number is the time. */
static Status use_series_position(Table *table, const Row *row) {
    table->column[0] = first_number(row, NO_COLUMN);
    table->column[1] = value_column(table, NULL, row, table->column[0]);
    table->width = row->count;
    if (holds_number(row, table->column[1]) && table->column[0] != table->column[1])
        return STATUS_OK;
    if (table->form->column)
        return FAIL_AT(table->error, &table->source,
                       "'%.100s' picks no column of values here; give 'column' a heading that only "
                       "one column has, or its number from 1",
                       table->form->column);
    return FAIL_AT(table->error, &table->source,
                   "%d numbers in a row are ambiguous; pick the values with {file: ..., column: "
                   "...}, and if the commas are decimal, part the columns with ';'",
                   row->numbers);
}

/* Without a header the numbers are x and y, and maybe a z of 0. */
static Status use_position(Table *table, const Row *row) {
    if (table->form->is_over_time)
        return use_series_position(table, row);
    if (row->numbers > 3)
        return FAIL_AT(table->error, &table->source,
                       "%d numbers in a row are ambiguous; put a header that names x and y above "
                       "them, and if the commas are decimal, part the columns with ';'",
                       row->numbers);
    int *const columns[] = {&table->column[0], &table->column[1], &table->zero_column};
    for (int k = 0, found = 0; k < row->count && found < 3; k++)
        if (row->fields[k].is_number)
            *columns[found++] = k;
    table->width = row->count;
    return STATUS_OK;
}

/* Sets the separator if the current line is the first point. */
static Status find_layout(Table *table) {
    for (const char *separator = separators; *separator; separator++) {
        Row row;
        split(table->source.text, *separator, &row);
        if (row.numbers < 2)
            continue;
        const bool named = find_header(table, *separator, &row);
        if (!named && row.words > 0)
            continue;
        table->separator = *separator;
        return named ? STATUS_OK : use_position(table, &row);
    }
    return STATUS_OK;
}

static Status refuse_field(Table *table, const Field *field, const char *problem) {
    table->source.column = 1;
    for (const char *c = table->source.text; c < field->start; c++)
        table->source.column += (*c & 0xC0) != 0x80;
    const int length = field->end - field->start < 40 ? (int)(field->end - field->start) : 40;
    return FAIL_AT(table->error, &table->source, "'%.*s' %s", length, field->start, problem);
}

static Status read_point(Table *table, Vec2 *point) {
    Row row;
    split(table->source.text, table->separator, &row);
    if (row.count < 2 && table->separator == '\t')
        split(table->source.text, ' ', &row);
    if (row.count > table->width || row.count <= table->column[0] || row.count <= table->column[1])
        return FAIL_AT(table->error, &table->source,
                       "this row has %d column%s, but the table has %d; mend it, or start it with "
                       "'#'",
                       row.count, row.count == 1 ? "" : "s", table->width);
    for (int k = 0; k < 2; k++) {
        const Field *field = &row.fields[table->column[k]];
        if (!field->is_number)
            return refuse_field(table, field,
                                "is not a number; mend it, or start the row with '#'");
        if (field->mark && table->mark && field->mark != table->mark)
            return refuse_field(table, field,
                                "is ambiguous, since the table mixes '.' and ',' in numbers; use "
                                "one decimal mark, and none between thousands");
        if (field->mark)
            table->mark = field->mark;
    }
    const int z = table->zero_column;
    if (z != NO_COLUMN && z < row.count && !(holds_number(&row, z) && row.fields[z].value == 0))
        return refuse_field(table, &row.fields[z],
                            "is in a third column, which is ambiguous; put a header that names x "
                            "and y above the table, and write decimals with a point");
    *point = (Vec2){row.fields[table->column[0]].value, row.fields[table->column[1]].value};
    return STATUS_OK;
}

/* A line just above the points that has a number where they do is a damaged point, unless it is
 * a lone count or reads like `Profile 2`. */
static Status check_head(Table *table) {
    if (!table->previous.text)
        return STATUS_OK;
    Row row;
    split(table->previous.text, table->separator, &row);
    bool damaged = false;
    for (int k = 0; k < 2; k++) {
        const int column = table->column[k];
        const bool may_be_title = row.count == 1 || (table->separator == ' ' && k == 1);
        damaged |= holds_number(&row, column) && (row.fields[column].mark || !may_be_title);
    }
    if (!damaged || row.count > table->width)
        return STATUS_OK;
    return FAIL_AT(table->error, &table->previous,
                   "this row is neither a point nor a header; mend it, or start it with '#'");
}

/* Sets the separator at the first point. */
static Status read_head_line(Table *table) {
    if (table->source.line > MAX_HEAD_LINES)
        return FAIL_AT(table->error, &table->source, "the first %d lines hold no row of numbers %s",
                       MAX_HEAD_LINES, table->contents);
    if (!is_comment(table->source.text))
        TRY(find_layout(table));
    if (table->separator)
        return check_head(table);
    memmove(table->above + 1, table->above, sizeof table->above - sizeof *table->above);
    table->above[0] = table->source.text;
    if (!is_comment(table->source.text))
        table->previous = table->source;
    return STATUS_OK;
}

/* A log may have its newest row first, but its times must go one way. */
static Status check_time(const Table *table, const Vec2 *points, int count) {
    if (!table->form->is_over_time || count < 2)
        return STATUS_OK;
    const double step = points[count - 1].x - points[count - 2].x;
    if (step == 0)
        return FAIL_AT(
            table->error, &table->source,
            "the time %g has two values; for a jump, make the second time slightly later",
            points[count - 1].x);
    if ((step > 0) != (points[1].x > points[0].x))
        return FAIL_AT(table->error, &table->source,
                       "the time turns back here, from %g to %g; sort the rows, and put the time "
                       "in the first column or head it 'time'",
                       points[count - 2].x, points[count - 1].x);
    return STATUS_OK;
}

static void reverse(Vec2 *points, int count) {
    for (int k = 0; k < count / 2; k++) {
        const Vec2 point = points[k];
        points[k] = points[count - 1 - k];
        points[count - 1 - k] = point;
    }
}

Status table_read(Arena *arena, char *text, const char *name, const TableForm *form, Vec2 **points,
                  int *count, Error *error) {
    Table table = {.error = error,
                   .form = form,
                   .contents = form->is_over_time ? "for a time and a value" : "x and y",
                   .source = {.file = name, .column = 1},
                   .zero_column = NO_COLUMN};
    int capacity = 0;
    int rows = 0;
    *count = 0;
    *points = NULL;
    while ((table.source.text = text_next_line(&text))) {
        table.source.line++;
        if (!*skip_margin(table.source.text, ",;|\""))
            continue;
        if (!table.separator)
            TRY(read_head_line(&table));
        if (!table.separator || is_comment(table.source.text))
            continue;
        if (++rows > MAX_TABLE_POINTS)
            return FAIL_AT(error, &table.source, "a table may hold %d points at most",
                           MAX_TABLE_POINTS);
        Vec2 point;
        TRY(read_point(&table, &point));
        if (!RESERVE(arena, *points, capacity, *count + 1))
            return FAIL_MEMORY(error);
        if (*count == 0 || point.x != (*points)[*count - 1].x || point.y != (*points)[*count - 1].y)
            (*points)[(*count)++] = point;
        TRY(check_time(&table, *points, *count));
    }
    if (*count < 2)
        return FAIL(error, STATUS_BAD_INPUT,
                    "%s: a table needs two points or more, each a row with the numbers %s", name,
                    table.contents);
    if (form->is_over_time && (*points)[1].x < (*points)[0].x)
        reverse(*points, *count);
    return STATUS_OK;
}
