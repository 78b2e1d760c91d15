/* Where the fields of a mesh lie in a state.
 *
 * A state is one array of dofs: velocities, node positions, pressures, then any scalars. It holds
 * given values and unknown ones alike, so that stepping, undoing and storing treat all the same. */
#pragma once

#include "base/axis.h"
#include "fem/element.h"
#include "mesh/mesh.h"

typedef struct {
    const Mesh *mesh;
    Element element;
    Axis axisymmetric;
    int velocity_count; /* the mesh's nodes, then a bubble for each cell if the element has one */
    int pressure_count;
    int *cell_velocity, *cell_pressure; /* for each function of each cell */
    int *pressure_home;                 /* the velocity node that each pressure is numbered with */
    int *pressure_cell;                 /* a cell that has each pressure */
    int first_position, first_pressure, first_global;
} Space;

/* A Taylor-Hood pressure is continuous between cells of one group, and jumps between groups. A
 * lack of memory is reported through the arena. */
Space space_make(Arena *arena, const Mesh *mesh, ElementFamily family, Axis axisymmetric,
                 const int *cell_group);

static inline Vec2 *state_velocity(const double *state) {
    return (Vec2 *)state;
}

static inline Vec2 *state_position(const Space *space, const double *state) {
    return (Vec2 *)(state + space->first_position);
}

static inline double *state_pressure(const Space *space, const double *state) {
    return (double *)state + space->first_pressure;
}

static inline const int *space_cell_velocity(const Space *space, int cell) {
    return space->cell_velocity + (size_t)cell * space->element.velocity_count;
}

static inline const int *space_cell_pressure(const Space *space, int cell) {
    return space->cell_pressure + (size_t)cell * space->element.pressure_count;
}

/* What turns an area of the plane into a volume, and a length into an area. */
static inline double space_girth(const Space *space, Vec2 at) {
    return space->axisymmetric ? 2 * M_PI * axis_radius(space->axisymmetric, at) : 1;
}

/* A state and its rate of change, St dy/dt = rate (y - origin), as every implicit step has it. */
typedef struct {
    const double *state, *origin;
    double rate;
} Trajectory;
