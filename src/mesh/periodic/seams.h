/* A seam is a pair of periodic boundaries. Where it lies is arbitrary, so a run may move it out of
 * the way of its surfaces. The mesh then covers another window of the same periodic domain. */
#pragma once

#include "base/window.h"
#include "geometry/layout.h"
#include "mesh/rules.h"

#include <limits.h>

/* The origin of the pieces of a seam that has been moved. No drawing has so many pieces. */
enum { ORIGIN_MOVED_SEAM = INT_MAX };

/* Points that are this share of a period apart are one, as in a mesh that is imported. */
#define SEAM_TOLERANCE 1e-6

typedef struct {
    Window window;
    int boundary[2][2]; /* for each period, those at the phases 0 and 1 */
    /* Some pair is not two straight lines, or two pairs are not the sides of a parallelogram. The
     * window then has no periods. */
    bool is_irregular;
} Seams;

/* Add a pair of boundaries to seams that start zeroed. */
void seams_add(Seams *self, const Layout *layout, int boundary, int partner);

Seams seams_find(const Layout *layout, const MeshRules *rules);

static inline bool seam_has_piece(const Seams *self, int k, const Piece *piece) {
    return k < self->window.count &&
           (piece->boundary == self->boundary[k][0] || piece->boundary == self->boundary[k][1]);
}

static inline bool seams_have_piece(const Seams *self, const Piece *piece) {
    return seam_has_piece(self, 0, piece) || seam_has_piece(self, 1, piece);
}

/* Whether a seam of the layout has ever been moved, even if it is now back. */
bool layout_is_recut(const Layout *layout);

/* The window of such a layout; that of any other has no periods, and so changes nothing. */
static inline Window seams_moved_window(const Layout *layout, const MeshRules *rules) {
    return layout_is_recut(layout) ? seams_find(layout, rules).window : (Window){0};
}

/* The piece that repeats one of seam k, or NONE. */
int seam_image(const Seams *self, int k, const Layout *layout, int piece);
