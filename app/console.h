/* What the program says, and its memory. In an MPI job only the first rank speaks. */
#pragma once

#include "menisk.h"

#include <stddef.h>

#define FORMATS(index) __attribute__((format(printf, index, (index) + 1)))

/* To standard output. Control characters, which a case could use on a terminal, become '?'. */
FORMATS(1) void say(const char *format, ...);

/* "menisk: MESSAGE" on a line of standard error. */
FORMATS(1) void complain(const char *format, ...);

/* Each complains and has a status as its value: `return REFUSE(...)`. */
#define REFUSE(...) (complain(__VA_ARGS__), MENISK_BAD_INPUT)
#define CANNOT_WRITE(path) (complain_of_writing(path), MENISK_WRITE_FAILED)
void complain_of_writing(const char *path); /* with the reason in errno */

/* Pass a failure on to the caller. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        const menisk_status status_of_call = (call);                                               \
        if (status_of_call != MENISK_OK)                                                           \
            return status_of_call;                                                                 \
    } while (0)

/* Flush standard output. A reader that has gone away is no failure; a full disk is. */
menisk_status console_close(void);

/* Without memory these three end the program. The caller frees the result. */
__attribute__((returns_nonnull)) void *checked(void *allocation);
__attribute__((returns_nonnull)) void *allocate(size_t count, size_t size); /* zeroed */
__attribute__((returns_nonnull)) FORMATS(1) char *format_text(const char *format, ...);
