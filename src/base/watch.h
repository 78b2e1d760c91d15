/* How a long computation says what it is doing, and learns that it should stop. */
#pragma once

#include "base/error.h"

#include <stdatomic.h>
#include <stdbool.h>

/* A zeroed Watch hears nothing and stops nothing, and so does a NULL one. */
typedef struct {
    const atomic_bool *cancelled; /* NULL while the work may not be abandoned */
    void (*listener)(void *data, const char *activity);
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
