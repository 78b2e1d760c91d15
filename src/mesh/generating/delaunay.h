/* Constrained Delaunay refinement by CGAL's Mesh_2, with the caller's criteria and points. */
#pragma once

#include "base/error.h"
#include "base/vec2.h"

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A side that the triangulation must have. It is never split. */
typedef struct {
    int vertex[2];
    int region[2]; /* on its left and right; negative where no faces are wanted */
} Constraint;

typedef struct {
    int vertex[3]; /* anticlockwise, the lowest first */
    bool fixed[3]; /* whether the side from vertex k to the next is a constraint */
    int region;
} Face;

typedef struct {
    void *context;

    /* Faces are refined from the lowest rank up. One of infinite rank is left as it is. */
    double (*rank)(void *context, const Face *face);

    /* A point within the face's circumcircle. If it lies beyond a constraint or close to one, a
     * second is asked for with `safe` set, which must lie on the face and off its constraints. */
    Vec2 (*propose)(void *context, const Face *face, bool safe);

    /* The point has become the next vertex. Any status but STATUS_OK ends the work. */
    Status (*add_vertex)(void *context, Vec2 point);

    /* Called at the end for each face, by rising vertex numbers. */
    Status (*add_face)(void *context, const Face *face);
} Refiner;

/* STATUS_RETRY means that the constraints cross, or do not enclose their regions. The result
 * depends on the input alone. */
Status delaunay_refine(const Vec2 *points, int point_count, const Constraint *constraints,
                       int constraint_count, const Refiner *refiner);

#ifdef __cplusplus
}
#endif
