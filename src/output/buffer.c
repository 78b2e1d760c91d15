#include "output/buffer.h"

#include <float.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { NUMBER_CAPACITY = 48 };

void buffer_release(Buffer *buffer) {
    free(buffer->bytes);
    *buffer = (Buffer){0};
}

void buffer_clear(Buffer *buffer) {
    buffer->size = 0;
    buffer->failed = false;
    if (buffer->bytes)
        buffer->bytes[0] = '\0';
}

void *buffer_extend(Buffer *buffer, size_t count) {
    buffer->failed |= count > PTRDIFF_MAX / 2 - buffer->size;
    if (buffer->failed)
        return NULL;
    const size_t size = buffer->size + count;
    if (!buffer->bytes || size >= buffer->capacity) {
        const size_t capacity = size + size / 2 + 256;
        char *larger = realloc(buffer->bytes, capacity);
        buffer->failed = !larger;
        if (!larger)
            return NULL;
        buffer->bytes = larger;
        buffer->capacity = capacity;
    }
    buffer->size = size;
    buffer->bytes[size] = '\0';
    return buffer->bytes + size - count;
}

void buffer_add(Buffer *buffer, const void *bytes, size_t count) {
    void *room = buffer_extend(buffer, count);
    if (room && count > 0)
        memcpy(room, bytes, count);
}

void buffer_text(Buffer *buffer, const char *text) {
    buffer_add(buffer, text, strlen(text));
}

void buffer_format(Buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const size_t count = (size_t)vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *room = buffer_extend(buffer, count);
    if (!room)
        return;
    va_start(arguments, format);
    vsnprintf(room, count + 1, format, arguments);
    va_end(arguments);
}

/* Add what printf made of a number, with a full stop for the locale's decimal mark. */
static void add_number(Buffer *buffer, const char *number) {
    const size_t whole = strspn(number, "-0123456789");
    const size_t mark = strcspn(number + whole, "0123456789einf");
    buffer_add(buffer, number, whole);
    if (mark > 0)
        buffer_text(buffer, ".");
    buffer_text(buffer, number + whole + mark);
}

void buffer_rounded(Buffer *buffer, double value, int digits) {
    char number[NUMBER_CAPACITY];
    snprintf(number, sizeof number, "%.*g", digits, value);
    add_number(buffer, number);
}

void buffer_real(Buffer *buffer, double value) {
    char number[NUMBER_CAPACITY];
    int digits = DBL_DIG;
    do
        snprintf(number, sizeof number, "%.*g", digits, value);
    while (digits++ < DBL_DECIMAL_DIG && strtod(number, NULL) != value);
    add_number(buffer, number);
}

static inline void encode_triple(const unsigned char in[3], char out[4]) {
    static const char digit[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    const uint32_t bits = (uint32_t)in[0] << 16U | (uint32_t)in[1] << 8U | in[2];
    out[0] = digit[bits >> 18U];
    out[1] = digit[bits >> 12U & 63U];
    out[2] = digit[bits >> 6U & 63U];
    out[3] = digit[bits & 63U];
}

void buffer_base64(Buffer *buffer, const void *bytes, size_t count) {
    const unsigned char *in = bytes;
    char *out = buffer_extend(buffer, (count + 2) / 3 * 4);
    if (!out)
        return;
    for (; count >= 3; count -= 3, in += 3, out += 4)
        encode_triple(in, out);
    if (count == 0)
        return;
    unsigned char last[3] = {0};
    memcpy(last, in, count);
    encode_triple(last, out);
    memset(out + count + 1, '=', 3 - count);
}

void buffer_csv_text(Buffer *buffer, const char *text) {
    const char *quote = strpbrk(text, ",;\"\t\r\n") ? "\"" : "";
    const char first = text[strspn(text, " \t\r\n")];
    buffer_text(buffer, quote);
    if (first && strchr("=+-@", first))
        buffer_text(buffer, "'");
    for (; *text; text++)
        buffer_add(buffer, *text == '"' ? "\"\"" : text, *text == '"' ? 2 : 1);
    buffer_text(buffer, quote);
}

void buffer_html_text(Buffer *buffer, const char *text) {
    for (; *text; text++)
        if (strchr("<>&\"'", *text))
            buffer_format(buffer, "&#%d;", *text);
        else
            buffer_add(buffer, text, 1);
}

void buffer_json_text(Buffer *buffer, const char *text, size_t limit) {
    if (!text) {
        buffer_text(buffer, "null");
        return;
    }
    const size_t start = buffer->size;
    buffer_text(buffer, "\"");
    for (; *text && buffer->size - start < limit; text++)
        if (*text == '\n')
            buffer_text(buffer, "\\n");
        else if ((unsigned char)*text < ' ' || strchr("<>&\"\\", *text))
            buffer_format(buffer, "\\u%04x", (unsigned)*text);
        else
            buffer_add(buffer, text, 1);
    buffer_text(buffer, *text ? "\\u2026\"" : "\"");
}

void buffer_json_real(Buffer *buffer, double value) {
    if (isfinite(value))
        buffer_real(buffer, value);
    else
        buffer_text(buffer, "null");
}
