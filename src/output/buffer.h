/* Bytes that grow, and the encodings of numbers and names in the formats that we write.
 *
 * A zeroed Buffer is empty. Once memory runs out `failed` stays set and additions do nothing, so
 * a run of them needs one check. Nothing here depends on the locale. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    char *bytes; /* followed by a NUL, or NULL before the first addition */
    size_t size, capacity;
    bool failed;
} Buffer;

void buffer_release(Buffer *buffer);

/* Empty it, but keep its memory. */
void buffer_clear(Buffer *buffer);

/* Add `count` bytes for the caller to fill; NULL without memory. */
void *buffer_extend(Buffer *buffer, size_t count);

void buffer_add(Buffer *buffer, const void *bytes, size_t count);
void buffer_text(Buffer *buffer, const char *text);

/* Not for reals, whose form printf takes from the locale. */
__attribute__((format(printf, 2, 3))) void buffer_format(Buffer *buffer, const char *format, ...);

/* To so many significant digits, or to as many as read back as the same number. */
void buffer_rounded(Buffer *buffer, double value, int digits);
void buffer_real(Buffer *buffer, double value);

void buffer_base64(Buffer *buffer, const void *bytes, size_t count);

/* A field that a spreadsheet shows as text and never runs as a formula. */
void buffer_csv_text(Buffer *buffer, const char *text);
void buffer_html_text(Buffer *buffer, const char *text);

/* JSON that is safe inside a script element. NULL, NaN and infinities give null. A text is cut
 * once it has taken about `limit` bytes. */
void buffer_json_text(Buffer *buffer, const char *text, size_t limit);
void buffer_json_real(Buffer *buffer, double value);

static inline void store_little_endian(unsigned char *bytes, uint64_t value, size_t width) {
    for (size_t k = 0; k < width; k++)
        bytes[k] = (unsigned char)(value >> (8 * k));
}

static inline uint64_t load_little_endian(const unsigned char *bytes, size_t width) {
    uint64_t value = 0;
    for (size_t k = 0; k < width; k++)
        value |= (uint64_t)bytes[k] << (8 * k);
    return value;
}
