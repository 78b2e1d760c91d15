/* A free surface or a moving wall that is about to touch a boundary, a surface or itself. */
#pragma once

#include "mesh/extension.h"
#include "mesh/rules.h"

/* What `surface` is, and what becomes of it. */
typedef enum { CONTACT_OF_SURFACE, CONTACT_OF_WALL, CONTACT_WALL_VANISHES } ContactKind;

typedef struct {
    /* Boundaries: the same one if the surface meets itself, and both NONE if nothing is near.
     * `other` alone is NONE for an unnamed border, or for an axis that no boundary lies on. */
    int surface, other;

    Vec2 at, across;  /* the two sides of the gap */
    double scale;     /* of the surface, as Border measures it */
    double gap;       /* negative if they have crossed; infinite if nothing is near */
    double touch_gap; /* the thinnest gap that meshes resolve there: below it they have met */
    ContactKind kind;
    bool on_extension; /* `other` is met beyond the part of it that is drawn */
} Contact;

/* Below 1 they have met. */
static inline double contact_clearance(const Contact *contact) {
    return contact->gap / contact->touch_gap;
}

/* Whether a contact is the likely cause if steps fail. A thick film is not, before its time. */
bool contact_is_near(const Contact *contact);

/* The thresholds for a surface of this scale, with the defaults in place of those not given. */
Thresholds contact_thresholds(const MeshRules *rules, double scale);

/* A body of less volume is a fragment, which cells and steps that suit the drawn surfaces resolve
 * less finely. It is 0 if the topology cannot change. */
double contact_fragment_volume(const MeshRules *rules);

/* The approach with the least clearance, across fluid or void. A wedge at a contact line is no
 * approach until it closes, but a contact line that nears the end of its wall is. Cheap enough for
 * every time step. */
Status mesh_closest_contact(const Mesh *mesh, const Vec2 *x, const MeshRules *rules,
                            const Beyond *beyond, Contact *contact, Error *error);
