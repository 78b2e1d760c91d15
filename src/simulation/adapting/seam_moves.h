/* Drops and bubbles cross periodic boundaries because these move out of their way. */
#pragma once

#include "mesh/contact.h"
#include "simulation/adapting/remeshing.h"

/* Between two steps, move the seams that surfaces have come near. */
Status seams_move_if_due(const Remesher *remesher, bool *moved);

/* Before the topology changes at a contact, move the seams that are near it. */
Status seams_avoid_contact(const Remesher *remesher, const Contact *contact, bool *moved);

static inline bool contact_is_with_seam(const MeshRules *rules, const Contact *contact) {
    return contact->kind == CONTACT_OF_SURFACE && contact->other != NONE &&
           rules->boundaries[contact->other].partner != NONE;
}

/* If a surface touches a periodic boundary, say in place of the message why that did not move. */
void seams_explain_contact(const System *system, const MeshRules *rules, const Contact *contact,
                           Error *error);

/* Let expressions and monitors know the drawn window, if the system's mesh has ever left it. */
void seams_note_drawing(const Case *spec, System *system);
