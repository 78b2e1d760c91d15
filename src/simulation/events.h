/* The changes of topology that a run has been through, in order. */
#pragma once

#include "base/arena.h"
#include "base/vec2.h"

typedef enum {
    EVENT_BREAK,  /* one body becomes several */
    EVENT_MERGE,  /* several become one */
    EVENT_TOUCH,  /* a body comes to a wall, or to a body of another fluid */
    EVENT_DETACH, /* it leaves one */
    EVENT_LEAVE,  /* it goes out of the domain */
    EVENT_REMOVE  /* it is too small to follow */
} EventKind;

enum { EVENT_KIND_COUNT = EVENT_REMOVE + 1 };

/* Parents and children are the ids of bodies. A body that touches or detaches is both, and one that
 * leaves has no children. What is removed has as its child the body that gets its volume, and a
 * fragment that never had an id has as its parent the body that it came from. */
typedef struct {
    EventKind kind;
    double t;
    Vec2 at;
    double volume; /* of all the parents, or of the fragment */
    int parent_count, child_count;
    const int *parents, *children;
} Event;

/* A zeroed log is empty. */
typedef struct {
    Arena arena;
    int count, capacity;
    Event *items;
} EventLog;

/* The ids are copied. A lack of memory is reported through the log's arena. */
void event_log_add(EventLog *log, Event event);
