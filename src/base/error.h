/* Statuses and their messages. A function that can fail returns a Status and fills an Error. */
#pragma once

typedef enum {
    STATUS_OK = 0,
    STATUS_NO_MEMORY = 1,
    STATUS_BAD_INPUT = 2,
    STATUS_FAILED = 3, /* the solver cannot go on */
    STATUS_WRITE_FAILED = 4,
    STATUS_RETRY = 5, /* a shorter step or another mesh may succeed */
    STATUS_CANCELLED = 130
} Status;

enum { ERROR_CAPACITY = 8192 };

typedef struct {
    char message[ERROR_CAPACITY];
} Error;

/* Where a value was written. The strings belong to the case; any may be NULL. */
typedef struct {
    const char *file;
    const char *key;  /* dotted path */
    const char *text; /* the whole line, to show with a caret */
    int line, column; /* from 1; 0 if unknown */
} Source;

__attribute__((format(printf, 2, 3))) void error_set(Error *error, const char *format, ...);

/* "FILE:LINE: KEY: message", then the line with a caret. `source` may be NULL. */
__attribute__((format(printf, 3, 4))) void error_set_at(Error *error, const Source *source,
                                                        const char *format, ...);

/* Put "context: " before the message. */
__attribute__((format(printf, 2, 3))) void error_prefix(Error *error, const char *format, ...);

/* Each sets the message and has a status as its value: `return FAIL(...)`. */
#define FAIL(error, status, ...) (error_set(error, __VA_ARGS__), (status))
#define FAIL_AT(error, source, ...) (error_set_at(error, source, __VA_ARGS__), STATUS_BAD_INPUT)
#define FAIL_MEMORY(error) FAIL(error, STATUS_NO_MEMORY, "out of memory")

/* Pass a failure on to the caller. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        const Status status_of_call = (call);                                                      \
        if (status_of_call != STATUS_OK)                                                           \
            return status_of_call;                                                                 \
    } while (0)
