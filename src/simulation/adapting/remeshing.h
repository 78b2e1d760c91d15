/* When to make a new mesh, and with what sizes. */
#pragma once

#include "mesh/remeshing/remesh.h"
#include "simulation/adapting/adaptation.h"

/* What a change of mesh reads and changes. Pointers into the system do not outlast one. */
typedef struct {
    const Case *spec;
    System **system;
    RunState *run;
    ErrorControl *control;
    Error *error;
    const OutlineEdit *edit; /* what the next mesh changes of the outline, or NULL */
} Remesher;

static inline Adaptation remesher_adaptation(const Remesher *self) {
    return adaptation_of(self->spec, self->run, *self->system, self->control);
}

/* Put another system in place of the present one, which is returned for the caller to destroy. */
System *remesher_exchange(const Remesher *self, System *system);

/* Whether the newest state's mesh has been deformed enough to be regenerated. */
Status remesh_is_needed_for_shape(const Remesher *self, bool *needed);

/* Whether the case adapts, and the errors of the newest state ask for another mesh. */
Status remesh_is_needed_for_errors(const Remesher *self, bool *needed);

/* Move the solution to a new mesh, adapted if the case asks. On failure the old one stays. */
Status remesh(const Remesher *self, RemeshCause cause);

/* Likewise, adapted to given errors. With `as_drawn` nothing has happened yet, so the outlines and
 * the initial state come afresh from the case. */
Status remesh_for(const Remesher *self, const Adaptation *adaptation, const Accuracy *accuracy,
                  bool as_drawn, RemeshCause cause);

/* For these, a mesh that cannot be made is no failure yet. The last is for between two steps. */
Status remesh_if_possible(const Remesher *self, RemeshCause cause);
Status remesh_if_distorted(const Remesher *self);
Status remesh_if_due(const Remesher *self);
