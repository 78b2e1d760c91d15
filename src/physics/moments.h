/* Volumes and centroids from integrals round outlines, by the divergence theorem. */
#pragma once

#include "base/axis.h"
#include "mesh/mesh.h"

/* Those of the full body of revolution if axisymmetric; `first` then lies along the axis. */
typedef struct {
    double volume;
    Vec2 first;     /* the integral of position */
    double surface; /* the length or area of the outline */
} Moments;

/* A piece's share of the moments of what lies on its left, with the nodes at x. */
Moments piece_moments(const Mesh *mesh, const Vec2 *x, int piece, Axis axisymmetric);

/* Likewise for an exact curve of a layout. */
Moments curve_moments(const Layout *layout, const Curve *curve, double from, double to,
                      Axis axisymmetric);

/* Move an edge's middle node just off its piece's curve, so that the two enclose the same volume.
 */
void edge_match_volume(const Mesh *mesh, const Edge *edge, Vec2 *x, Axis axisymmetric);

/* Add a share to the sum for one side of its piece. */
void moments_add(Moments *sum, int side, Moments share);
