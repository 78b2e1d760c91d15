#include "console.h"

#include "process.h"

#include <ctype.h>
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

void *checked(void *allocation) {
    if (allocation)
        return allocation;
    fputs("menisk: out of memory; raise the limit (ulimit) or free some\n", stderr);
    exit(MENISK_NO_MEMORY);
}

void *allocate(size_t count, size_t size) {
    return checked(calloc(count > 0 ? count : 1, size));
}

static char *format_list(const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, again) + 1;
    va_end(again);
    char *text = allocate(size, 1);
    vsnprintf(text, size, format, arguments);
    return text;
}

char *format_text(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = format_list(format, arguments);
    va_end(arguments);
    return text;
}

static void print(FILE *stream, const char *frame[2], const char *format, va_list arguments) {
    if (!process_is_first())
        return;
    char *text = format_list(format, arguments);
    for (char *c = text; *c; c++)
        if (iscntrl((unsigned char)*c) && *c != '\n' && *c != '\t')
            *c = '?';
    fprintf(stream, "%s%s%s", frame[0], text, frame[1]);
    free(text);
}

void say(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print(stdout, (const char *[]){"", ""}, format, arguments);
    va_end(arguments);
}

void complain(const char *format, ...) {
    fflush(stdout); /* so that a log of both streams is in order */
    va_list arguments;
    va_start(arguments, format);
    print(stderr, (const char *[]){"menisk: ", "\n"}, format, arguments);
    va_end(arguments);
}

void complain_of_writing(const char *path) {
    complain("cannot write %s: %s", path, strerror(errno));
}

menisk_status console_close(void) {
    struct stat facts;
    const bool piped =
        fstat(fileno(stdout), &facts) == 0 && (S_ISFIFO(facts.st_mode) || S_ISSOCK(facts.st_mode));
    if ((fflush(stdout) == 0 && !ferror(stdout)) || piped)
        return MENISK_OK;
    complain("cannot write to standard output");
    return MENISK_WRITE_FAILED;
}
