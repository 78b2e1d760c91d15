/* The fields at one moment, as the writers take them. */
#pragma once

#include "mesh/mesh.h"

/* A field that the case adds. */
typedef struct {
    const char *name;
    const double *values; /* for each node of each cell; NaN where it is not */
    bool on_surfaces;
} FrameArray;

typedef struct {
    const Mesh *mesh;
    double t;
    double order; /* rises from frame to frame of a stage: the time, or the step along a branch */
    int stage, row;
    const Vec2 *x, *velocity, *mesh_velocity; /* for each node */
    /* NULL, or for each triangle the velocity to add in proportion to 27 a b c, where a, b and c
     * are its barycentric coordinates. */
    const Vec2 *bubble;
    const Vec2 *cell_velocity; /* NULL, or where the velocity jumps: for each node of each cell */
    const double *pressure, *vorticity; /* for each node of each cell */
    const double *error, *size;         /* for each cell */
    int array_count;
    const FrameArray *arrays;
} Frame;

/* The weights that interpolate at one local point of any cell. */
typedef struct {
    double node[MAX_CELL_NODES], bubble;
} Stencil;

typedef struct {
    Vec2 x, velocity, mesh_velocity;
    double pressure, vorticity;
} Sample;

Stencil stencil_at(CellShape shape, Vec2 local);
Sample frame_sample(const Frame *frame, int cell, const Stencil *stencil);

/* NaN where the field is not. */
double frame_array_at(const Frame *frame, const FrameArray *array, int cell,
                      const Stencil *stencil);
