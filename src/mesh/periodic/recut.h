/* Moving a seam in a traced outline. What falls outside the new window is moved by a period, so the
 * periodic domain stays as it is. */
#pragma once

#include "mesh/periodic/seams.h"
#include "mesh/remeshing/remesh.h"

typedef struct {
    const Layout *drawing;
    Seams seams;       /* of the drawing */
    int k;             /* the one to move */
    double phase;      /* its new place in the drawn window, from -0.5 to 0.5 */
    bool cuts_surface; /* there */
} Recut;

/* The `apply` of an OutlineEdit whose data is a Recut. The seam must cross all pieces at an angle.
 * STATUS_RETRY if the outline does not close along it. */
Status recut_apply(const void *data, Arena *arena, const Mesh *old, Retraced *outline,
                   Error *error);

/* The parts of a drawn wall as they lie in the window of a mesh's seams, without corners. Returns
 * their number. A lack of memory is reported through the arena. */
int recut_wall(Arena *arena, const Layout *drawing, const Seams *seams, const Piece *wall,
               Piece **images);
