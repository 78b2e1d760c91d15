/* Layouts and rules drawn by hand, and checks that every mesh of triangles must pass. */
#pragma once

#include "mesh/generating/triangulate.h"

enum { DRAFT_CAPACITY = 256, DRAFT_FLUID = 0 };

typedef struct {
    Arena arena;
    Layout layout;
    MeshRules rules; /* the defaults of a case */
    BoundaryRule boundaries[DRAFT_CAPACITY];
} Draft;

/* With one region, DRAFT_FLUID. */
Draft *draft_create(void);
void draft_destroy(Draft *draft);

/* Each returns the new one's number. */
int draft_region(Draft *draft, int fluid);
int draft_boundary(Draft *draft, bool free);

/* Ends that coincide share a corner. */
void draft_piece(Draft *draft, Curve curve, double from, double to, int left, int right,
                 int boundary);

/* The fluid's outline, anticlockwise, with a new fixed boundary for each side. */
void draft_polygon(Draft *draft, const Vec2 *vertices, int count);

/* From the origin; its boundaries are the first four. */
enum { BOTTOM_WALL, RIGHT_WALL, TOP_WALL, LEFT_WALL };
Draft *draft_box(double width, double height);

/* A hole in the fluid with a free surface. Returns its boundary. */
int draft_bubble(Draft *draft, Vec2 centre, Vec2 radii, double angle);

/* These two check their result, and draft_remesh frees the old mesh. */
Mesh *draft_mesh(const Draft *draft);
Mesh *draft_remesh(const Draft *draft, Mesh *old, const Vec2 *x, const double *wanted);

/* A copy of the nodes to move, owned by the mesh. */
Vec2 *movable_nodes(Mesh *mesh);

double fluid_area(const Mesh *mesh, const Vec2 *x);
double worst_quality(const Mesh *mesh);
int boundary_edge_count(const Mesh *mesh, int boundary);
double boundary_chord_length(const Mesh *mesh, int boundary);
double boundary_longest_chord(const Mesh *mesh, int boundary);
double edge_size_at(const Mesh *mesh, Vec2 point); /* the longest edge of the nearest cell */
