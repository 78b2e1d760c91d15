#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { CONTEXT_BYTES = 70 }; /* shown on each side of a caret */

static void append_list(Error *error, const char *format, va_list arguments) {
    const size_t used = strlen(error->message);
    (void)vsnprintf(error->message + used, sizeof error->message - used, format, arguments);
}

__attribute__((format(printf, 2, 3))) static void append(Error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    append_list(error, format, arguments);
    va_end(arguments);
}

static int continues_character(char byte) {
    return ((unsigned char)byte & 0xC0U) == 0x80U;
}

/* Step over at most `count` characters of UTF-8. */
static const char *skip_characters(const char *text, int count) {
    for (; count > 0 && *text; count--)
        do
            text++;
        while (continues_character(*text));
    return text;
}

static void append_caret(Error *error, const Source *source) {
    const int column = source->column > 0 ? source->column - 1 : 0;
    const int hidden = column > CONTEXT_BYTES ? column - CONTEXT_BYTES : 0;
    const char *start = skip_characters(source->text, hidden);
    const char *end = skip_characters(start, 2 * CONTEXT_BYTES);
    append(error, "\n    %.*s\n    %*s^", (int)(end - start), start, column - hidden, "");
}

void error_set(Error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    error->message[0] = '\0';
    append_list(error, format, arguments);
    va_end(arguments);
}

void error_set_at(Error *error, const Source *source, const char *format, ...) {
    error->message[0] = '\0';
    if (source && source->file && source->line > 0)
        append(error, "%s:%d: ", source->file, source->line);
    else if (source && source->file)
        append(error, "%s: ", source->file);
    if (source && source->key && *source->key)
        append(error, "%s: ", source->key);
    va_list arguments;
    va_start(arguments, format);
    append_list(error, format, arguments);
    va_end(arguments);
    if (source && source->text)
        append_caret(error, source);
}

void error_prefix(Error *error, const char *format, ...) {
    const Error cause = *error;
    va_list arguments;
    va_start(arguments, format);
    error->message[0] = '\0';
    append_list(error, format, arguments);
    va_end(arguments);
    append(error, ": %s", cause.message);
}
