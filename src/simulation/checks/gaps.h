/* Whether a surface has met something, or a body has vanished. */
#pragma once

#include "mesh/contact.h"
#include "simulation/drawing.h"

/* What a surface is measured against, besides its own mesh. */
typedef struct {
    const MeshRules *rules; /* for the gap at which it touches */
    const Drawing *drawing; /* for the walls that go on beyond their wetted parts */
    bool in_time;           /* a message gives the time */
} Surroundings;

/* Whether the run goes on through a contact. */
bool topology_may_change(const System *system, const Surroundings *around);

Status find_contact(const System *system, const Surroundings *around, const double *state,
                    Contact *contact, Error *error);

/* One that has all but vanished in the newest state, or NONE. */
int find_vanishing_body(const System *system, const Surroundings *around);

/* Likewise one that has evaporated, and that the mesh cannot do without. */
int find_last_dried_body(const System *system, const Surroundings *around);

Vec2 body_place(const System *system, int body); /* its centroid */

/* These end the run. The first takes the reason from the error's message. */
Status fail_at_contact(System *system, const Surroundings *around, const Contact *contact,
                       Error *error);
Status fail_at_vanishing(System *system, int body, Error *error);

/* STATUS_RETRY if a surface of the system's trial state has crossed something. *clear, unless it is
 * NULL, says that it touches nothing, which spares a second search once it is accepted. */
Status check_crossing(System *system, const Surroundings *around, bool *clear, Error *error);

/* STATUS_FAILED if a body of the newest state has all but vanished. */
Status check_vanishing(System *system, const Surroundings *around, Error *error);

/* That, or if a surface of the newest state touches something, or with `or_near` all but does. */
Status check_contact(System *system, const Surroundings *around, bool or_near, Error *error);
