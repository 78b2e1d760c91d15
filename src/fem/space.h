/* Where the fields of a mesh lie in a state.
 *
 * A state is one array of degrees of freedom (dofs), field after field. It holds given values and
 * unknown ones alike, so that stepping, undoing and storing treat all the same. */
#pragma once

#include "base/axis.h"
#include "fem/element.h"
#include "mesh/mesh.h"

typedef enum {
    SPACE_VELOCITY,  /* a function for each node, then a bubble for each cell if it has one */
    SPACE_QUADRATIC, /* a function for each node */
    SPACE_PRESSURE,  /* the element's linear functions; terms get no gradient or rate of them */
    SPACE_BODIES,    /* one value for each body, and none at points */
    SPACE_PARTS      /* likewise for each part of a field: see physics/parts.h */
} FunctionSpace;

/* A field on edges has a dof at every node too, but the cells do not see it. */
typedef enum { SUPPORT_FLUIDS, SUPPORT_EDGES } FieldSupport;

typedef struct {
    int components;
    FunctionSpace space;
    FieldSupport support;
    /* NULL, or whether each fluid has this quadratic field. The cells of the others see only one
     * further function, after those of the nodes, which stays 0. */
    const bool *fluids;
    bool has_laplacian; /* terms may read it */
} FieldShape;

/* Every problem begins with the fields of the flow. */
enum { FIELD_VELOCITY, FIELD_POSITION, FIELD_PRESSURE, FIELD_BODIES, FLOW_FIELDS };

/* At a point, the components of all fields are numbered in order. That number is their offset. */
enum { OFFSET_U = 0, OFFSET_X = 2, OFFSET_P = 4, FLOW_COMPONENTS };

static inline int shape_point_components(const FieldShape *shape) {
    return shape->space >= SPACE_BODIES ? 0 : shape->components;
}

static inline bool shape_is_nodal(const FieldShape *shape) {
    return shape->space == SPACE_VELOCITY || shape->space == SPACE_QUADRATIC;
}

/* Component c of function i is dof first + components i + c. */
typedef struct {
    FieldShape shape;
    int function_count;
    int first, end;
    int offset;
    int per_cell;
    const int *cell_functions; /* `per_cell` for each cell */
} FieldDofs;

/* One component of a field that has values at points. */
typedef struct {
    const FieldDofs *field;
    int offset;
    int first; /* its dof in function 0 */
} Component;

typedef struct {
    int count;
    Component *item;
} Components;

typedef struct {
    const Mesh *mesh;
    Element element;
    Axis axisymmetric;
    int field_count, dof_count;
    FieldDofs *field;
    Components components;              /* by offset */
    Components in_cells;                /* those with equations there, then x and y */
    Components on_edges;                /* the nodal ones: u, v, x, y and any others */
    int velocity_count, pressure_count; /* of functions */
    int first_split;    /* the first velocity function that space_split_velocities has added */
    int *split_of_node; /* NULL, or for each node such a function or NONE */
    int *cell_velocity, *cell_pressure; /* for each function of each cell */
    int *pressure_home;                 /* the velocity node that each pressure is numbered with */
    int *pressure_cell;                 /* a cell that has each pressure */
} Space;

/* A Taylor-Hood pressure is continuous between cells of one body, and jumps between bodies. A lack
 * of memory is reported through the arena. */
Space space_make(Arena *arena, const Mesh *mesh, ElementFamily family, Axis axisymmetric,
                 const int *cell_body);

/* Let the velocity jump across some edges. At each node whose `beyond` is not NONE, the cells of
 * that body get a function of their own. */
void space_split_velocities(Arena *arena, Space *space, const int *beyond, const int *cell_body);

/* Give the fields their places in the state. */
void space_lay_out(Arena *arena, Space *space, int field_count, const FieldShape *shapes,
                   int body_count, int part_count);

/* That of the function's first component. */
static inline int space_dof(const Space *space, int field, int function) {
    return space->field[field].first + space->field[field].shape.components * function;
}

static inline int component_dof(const Component *component, int function) {
    return component->first + component->field->shape.components * function;
}

static inline const int *field_cell_functions(const FieldDofs *field, int cell) {
    return field->cell_functions + (size_t)cell * field->per_cell;
}

/* The values of a cell's functions at the place of a basis. */
static inline const double *field_basis(const FieldDofs *field, const Basis *basis) {
    return field->shape.space == SPACE_PRESSURE ? basis->pressure : basis->velocity;
}

/* The velocity is the first field. */
static inline Vec2 *state_velocity(const double *state) {
    return (Vec2 *)state;
}

static inline Vec2 *state_position(const Space *space, const double *state) {
    return (Vec2 *)(state + space->field[FIELD_POSITION].first);
}

static inline double *state_pressure(const Space *space, const double *state) {
    return (double *)state + space->field[FIELD_PRESSURE].first;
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
