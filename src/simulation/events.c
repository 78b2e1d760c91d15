#include "simulation/events.h"

void event_log_add(EventLog *log, Event event) {
    event.parents = COPY(&log->arena, int, event.parents, event.parent_count);
    event.children = COPY(&log->arena, int, event.children, event.child_count);
    if (RESERVE(&log->arena, log->items, log->capacity, log->count + 1))
        log->items[log->count++] = event;
}
