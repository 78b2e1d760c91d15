/* Bodies and events, as the public header gives them. */
#include "simulation/simulation.h"

int menisk_body_count(const menisk_simulation *self) {
    return self->census.count;
}

int menisk_get_body(const menisk_simulation *self, int index, menisk_body *body) {
    if (index < 0 || index >= self->census.count)
        return 0;
    *body = self->census.bodies[index];
    return 1;
}

int menisk_event_count(const menisk_simulation *self) {
    return self->events.count;
}

int menisk_get_event(const menisk_simulation *self, int index, menisk_event *event) {
    static const char *const kinds[EVENT_KIND_COUNT] = {
        [EVENT_BREAK] = "break",   [EVENT_MERGE] = "merge", [EVENT_TOUCH] = "touch",
        [EVENT_DETACH] = "detach", [EVENT_LEAVE] = "leave", [EVENT_REMOVE] = "remove"};
    if (index < 0 || index >= self->events.count)
        return 0;
    const Event *own = &self->events.items[index];
    *event = (menisk_event){.kind = kinds[own->kind],
                            .t = own->t,
                            .x = own->at.x,
                            .y = own->at.y,
                            .volume = own->volume,
                            .parent_count = own->parent_count,
                            .child_count = own->child_count,
                            .parents = own->parents,
                            .children = own->children};
    return 1;
}
