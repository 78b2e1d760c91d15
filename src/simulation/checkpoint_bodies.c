#include "simulation/checkpoint_bodies.h"

#include <limits.h>
#include <string.h>

static const char ids_entry[] = "ids", census_entry[] = "row.bodies";
static const char events_entry[] = "events", kin_entry[] = "events.ids";

enum { MAX_ID = INT_MAX / 2 };

/* The reals of a body in the census, and of an event. */
typedef struct {
    double id, fluid, volume, x, y, u, v;
} StoredBody;

typedef struct {
    double kind, t, x, y, volume, parent_count, child_count;
} StoredEvent;

enum {
    BODY_REALS = sizeof(StoredBody) / sizeof(double),
    EVENT_REALS = sizeof(StoredEvent) / sizeof(double)
};

static void store_ids(Archive *archive, Arena *scratch, const System *system) {
    const size_t count = (size_t)system->model.bodies.count;
    int *ids = NEW(scratch, int, count + 1);
    if (!ids)
        return;
    ids[0] = system->last_id;
    memcpy(ids + 1, system->body_id, count * sizeof *ids);
    archive_put_ints(archive, ids_entry, ids, count + 1);
}

static int fluid_named(const Problem *problem, const char *name) {
    for (int fluid = 0; name && fluid < problem->fluid_count; fluid++)
        if (strcmp(problem->fluids[fluid].name, name) == 0)
            return fluid;
    return NONE;
}

/* A step that failed may have changed the bodies since the latest row, so the state cannot stand in
 * for this. */
static void store_census(Archive *archive, Arena *scratch, const Problem *problem,
                         const Census *census) {
    StoredBody *stored = NEW(scratch, StoredBody, census->count);
    if (!stored)
        return;
    for (int i = 0; i < census->count; i++) {
        const menisk_body *body = &census->bodies[i];
        const int fluid = fluid_named(problem, body->fluid);
        stored[i] = (StoredBody){body->id, fluid, body->volume, body->x, body->y, body->u, body->v};
    }
    archive_put_reals(archive, census_entry, (double *)stored, (size_t)census->count * BODY_REALS);
}

static void store_events(Archive *archive, Arena *scratch, const EventLog *log) {
    size_t kin_count = 0;
    for (int i = 0; i < log->count; i++)
        kin_count += (size_t)log->items[i].parent_count + (size_t)log->items[i].child_count;
    StoredEvent *stored = NEW(scratch, StoredEvent, log->count);
    int *kin = NEW(scratch, int, kin_count), *next = kin;
    if (!stored || !kin)
        return;
    for (int i = 0; i < log->count; i++) {
        const Event *event = &log->items[i];
        stored[i] = (StoredEvent){event->kind,       event->t,      event->at.x,
                                  event->at.y,       event->volume, event->parent_count,
                                  event->child_count};
        for (int k = 0; k < event->parent_count; k++)
            *next++ = event->parents[k];
        for (int k = 0; k < event->child_count; k++)
            *next++ = event->children[k];
    }
    archive_put_reals(archive, events_entry, (double *)stored, (size_t)log->count * EVENT_REALS);
    archive_put_ints(archive, kin_entry, kin, kin_count);
}

void store_bodies(Archive *archive, Arena *scratch, const System *system, const Census *census,
                  const EventLog *events) {
    store_ids(archive, scratch, system);
    store_census(archive, scratch, system->model.problem, census);
    if (events->count > 0)
        store_events(archive, scratch, events);
}

static Status fail_damaged(Error *error, const char *entry) {
    return FAIL(error, STATUS_BAD_INPUT,
                "cannot resume: the checkpoint's entry '%s' is damaged; use --force to start again",
                entry);
}

static bool is_whole(double value, double low, double high) {
    return value >= low && value <= high && value == floor(value);
}

static Status restore_ids(const Archive *archive, System *system, Error *error) {
    const int count = system->model.bodies.count;
    const int *ids = archive_ints(archive, ids_entry, (size_t)count + 1);
    bool sound = ids && ids[0] <= MAX_ID;
    for (int b = 0; sound && b < count; b++) {
        system->body_id[b] = ids[b + 1];
        sound = is_whole(ids[b + 1], 1, ids[0]);
        for (int other = 0; other < b; other++)
            sound &= system->body_id[other] != system->body_id[b];
    }
    if (!sound)
        return fail_damaged(error, ids_entry);
    system->last_id = ids[0];
    return STATUS_OK;
}

static Status restore_census(const Archive *archive, const System *system, Census *census,
                             Error *error) {
    const Problem *problem = system->model.problem;
    const int count = (int)(archive_count(archive, census_entry) / BODY_REALS);
    const StoredBody *stored =
        (const StoredBody *)archive_reals(archive, census_entry, (size_t)count * BODY_REALS);
    if (!stored)
        return fail_damaged(error, census_entry);
    if (!RESERVE(&census->arena, census->bodies, census->capacity, count))
        return FAIL_MEMORY(error);
    for (const StoredBody *body = stored; body < stored + count; body++) {
        if (!is_whole(body->id, body > stored ? body[-1].id + 1 : 1, system->last_id) ||
            !is_whole(body->fluid, NONE, problem->fluid_count - 1))
            return fail_damaged(error, census_entry);
        const char *fluid = body->fluid < 0 ? NULL : problem->fluids[(int)body->fluid].name;
        census->bodies[census->count++] =
            (menisk_body){(int)body->id, fluid, body->volume, body->x, body->y, body->u, body->v};
    }
    return STATUS_OK;
}

/* `room` is the number of ids that the events before it have left. */
static bool event_is_sound(const StoredEvent *event, double room) {
    return is_whole(event->kind, 0, EVENT_KIND_COUNT - 1) && isfinite(event->t) &&
           is_whole(event->parent_count, 0, room) &&
           is_whole(event->child_count, 0, room - event->parent_count);
}

static Status restore_events(const Archive *archive, int last_id, EventLog *log, Error *error) {
    const size_t count = archive_count(archive, events_entry) / EVENT_REALS;
    const size_t kin_count = archive_count(archive, kin_entry);
    const StoredEvent *stored =
        (const StoredEvent *)archive_reals(archive, events_entry, count * EVENT_REALS);
    const int *kin = archive_ints(archive, kin_entry, kin_count);
    if (!stored || !kin)
        return fail_damaged(error, stored ? kin_entry : events_entry);
    const int *end = kin + kin_count;
    for (const int *id = kin; id < end; id++)
        if (!is_whole(*id, 1, last_id))
            return fail_damaged(error, kin_entry);
    for (const StoredEvent *event = stored; event < stored + count; event++) {
        if (!event_is_sound(event, (double)(end - kin)))
            return fail_damaged(error, events_entry);
        const int parents = (int)event->parent_count, children = (int)event->child_count;
        event_log_add(log, (Event){.kind = (EventKind)event->kind,
                                   .t = event->t,
                                   .at = {event->x, event->y},
                                   .volume = event->volume,
                                   .parent_count = parents,
                                   .child_count = children,
                                   .parents = kin,
                                   .children = kin + parents});
        kin += parents + children;
    }
    if (kin < end)
        return fail_damaged(error, events_entry);
    return log->arena.failed ? FAIL_MEMORY(error) : STATUS_OK;
}

Status restore_bodies(const Archive *archive, System *system, Census *census, EventLog *events,
                      Error *error) {
    if (archive_count(archive, ids_entry) > 0)
        TRY(restore_ids(archive, system, error));
    if (archive_count(archive, events_entry) + archive_count(archive, kin_entry) > 0)
        TRY(restore_events(archive, system->last_id, events, error));
    return archive_count(archive, census_entry) > 0 ? restore_census(archive, system, census, error)
                                                    : census_take(census, system, error);
}
