/* How a long computation says what it is doing, and learns that it should stop. */
#pragma once

#include "base/error.h"

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

enum { ACTIVITY_CAPACITY = 128 };

/* A zeroed Watch hears nothing and stops nothing, and so does a NULL one. */
typedef struct {
    const atomic_bool *cancelled; /* NULL while the work may not be abandoned */
    void (*listener)(void *data, const char *activity); /* NULL: the same as before */
    void *data;
} Watch;

/* Any thread may ask. */
static inline bool watch_cancelled(const Watch *watch) {
    return watch && watch->cancelled && atomic_load(watch->cancelled);
}

static inline Status watch_check(const Watch *watch, Error *error) {
    return watch_cancelled(watch) ? FAIL(error, STATUS_CANCELLED, "interrupted") : STATUS_OK;
}

/* Give the listener a few words for people. */
__attribute__((format(printf, 2, 3))) void watch_tell(const Watch *watch, const char *format, ...);

/* Tell the listener that the same work goes on. Like watch_tell, it is for the caller's thread. */
static inline void watch_repeat(const Watch *watch) {
    if (watch && watch->listener)
        watch->listener(watch->data, NULL);
}
