/* A problem on one mesh: all that the equations need but the state. */
#pragma once

#include "fem/boundary_integral.h"
#include "physics/bodies.h"
#include "physics/moving_walls.h"
#include "physics/parts.h"
#include "physics/wrapping.h"

/* The components of the field of bodies. Few of them are unknowns. */
typedef enum {
    DOF_VOLUME,   /* what the body's volume should be */
    DOF_CENTROID, /* two: where a steady solve keeps its centroid */
    DOF_GAS_PRESSURE = DOF_CENTROID + 2,
    DOF_VOLUME_MULTIPLIER,
    DOF_CENTROID_MULTIPLIER,                                 /* two */
    DOF_RIGID_BODY_MULTIPLIER = DOF_CENTROID_MULTIPLIER + 2, /* three */
    BODY_DOFS = DOF_RIGID_BODY_MULTIPLIER + 3,
    /* V0 of a gas law. A bubble has no fluid to hold, and so has this place free. */
    DOF_DRAWN_VOLUME = DOF_RIGID_BODY_MULTIPLIER,
    /* Of a volume that is given in time, what has gone with bubbles that broke away. */
    DOF_SHED_VOLUME
} BodyDof;

/* The unknowns that belong to a whole body, each with the equation that fixes it. All but the
 * pressures are Lagrange multipliers. */
typedef enum {
    /* A bubble's pressure: the flow into it matches the change of its volume. */
    GAS_PRESSURE,
    /* A bubble's pressure: it obeys the gas law. */
    GAS_LAW,
    /* A uniform flow through the surface, as small as the error of a time step: the volume is
     * exactly what it should be. */
    VOLUME_MULTIPLIER,
    /* The speed along `axis` of a body that could rest anywhere: its centroid stays put. */
    CENTROID_MULTIPLIER,
    /* The force along `axis`, or the torque, on fluid that no wall resists: it has no mean motion.
     */
    RIGID_BODY_MULTIPLIER
} GlobalKind;

typedef struct {
    GlobalKind kind;
    int body, dof;
    Vec2 axis;       /* 0 for a torque */
    Vec2 reference;  /* a point of the body */
    bool lifts;      /* the motion that it stops would change the level of a surface */
    bool moves_raft; /* a centroid multiplier is the speed of the whole raft of its body */
} GlobalUnknown;

enum { MAX_EDGE_GLOBALS = 2 * BODY_DOFS }; /* those of the bodies on both sides */

/* The global unknowns that act on a piece of the layout. */
typedef struct {
    int count;
    int dof[MAX_EDGE_GLOBALS];
    const GlobalUnknown *global[MAX_EDGE_GLOBALS];
    double sign[MAX_EDGE_GLOBALS]; /* 1 if the unknown's body is on the left, -1 if right, or 0 */
} PieceGlobals;

/* Two edges of a free surface that meet smoothly, or an edge and its image in a mirror. */
enum { JOINT_NODES = 5 };
typedef struct {
    int node[JOINT_NODES]; /* along the surface; an image has the nodes of its edge */
    int edge;              /* one of the two */
    int image;             /* -1 if that is the first edge, 1 if the second, else 0 */
    Vec2 mirror;           /* its unit normal */
    Vec2 period;           /* from the end of the first edge to the start of the second */
} Joint;

typedef struct {
    double share; /* of the guard that a boundary gets, from 0 to 1 */
    double width; /* of the boundary */
} BackflowGuard;

/* A pressure that is not an unknown. */
typedef struct {
    int cell, function;
    bool is_given; /* it has the fixed value, although the level is already set */
} Pin;

typedef struct {
    const Problem *problem;
    const Mesh *mesh;
    double t;           /* at which the walls and gravity stand */
    MovingWalls *walls; /* NULL unless some move */
    bool walls_rest;    /* as they do in a steady state */
    Bodies bodies;
    Wrapping wrapping;
    Space space;
    Dirichlet dirichlet;
    Surfaces surfaces;
    bool *is_at_rest; /* for each function of the velocity, or NULL: see physics/still.h */
    Parts parts;
    struct Conservation *conservation; /* or NULL: see physics/conservation.h */
    struct Total *totals;              /* room for each part's: see physics/totals.h */
    int total_block_count, total_block_capacity;
    struct TotalBlock *total_blocks; /* see physics/steady_totals.h */
    int dof_count;

    int *cluster; /* for each body, the lowest fluid body that it shares a surface with */
    int *raft;    /* for each body: see physics/junctions.h */
    int global_count, boundary_element_count, joint_count, pin_count;
    GlobalUnknown *globals;
    PieceGlobals *piece_globals;
    BoundaryElement *boundary_elements;
    Joint *joints;
    Pin *pins;
    int inlet_count;
    struct Inlet *inlets;            /* see physics/inlets.h */
    struct OutletEdge *outlet_edges; /* for each edge, or NULL: see physics/outlets.h */
    int fixed_group;                 /* where fix_pressure lies, or NONE */
    Vec2 periodic[2];                /* an orthonormal basis of the periods, padded with zeros */
    double length;  /* the typical width of the flow, or else of the mesh: 4 area / perimeter */
    double feature; /* that, or the length of the shortest boundary if it is less */
    BackflowGuard *backflow_guard; /* room for each boundary's: see terms/backflow.c */
    double *least_slip;            /* for each edge: see physics/subgrid.h */
    double *cell_size; /* as the mesh was made: the side of a square, or of half of one */
    double largest_cell;
    Moments *moments; /* room for each body's */
} Model;

/* A place on the homotopy from a milder problem to the true one, which is at zeros. */
typedef struct {
    double least_angle, least_supplement; /* of given contact angles, in radians */
    double least_shear;                   /* the viscosity is that of no lower rate */
    double extra_tension, extra_pressure; /* on every free surface */
    double least_share;                   /* of a stride in the angles, however short the step */
    double inertia_deficit;               /* 1 less the inertia factor */
    double light_tension;                 /* an extra tension too small to change the shape much */
    double lid_resistance; /* of free surfaces to flow through them: pressure over speed */
} Homotopy;

/* What multiplies the density in the terms of inertia; above 0. */
static inline double inertia_factor(const Homotopy *homotopy) {
    return 1 - homotopy->inertia_deficit;
}

/* Which equations to solve. The rate of change of a state y is rate (y - origin). */
typedef struct {
    double t, rate;
    const double *origin;
    double damping; /* pseudo-time damping: as `rate`, but for the kinematic condition alone */
    bool steady;    /* a steady state is sought, so fluid with inertia has no mean motion either */
    /* The step is so short that the rounding of positions hides their change. Hysteresis then holds
     * the fluid at a line, and not the line itself. */
    bool is_impulse;
    bool fixes_centroids; /* the centroid multipliers are active */
    Homotopy homotopy;
    /* The Jacobian includes how directions of slip turn as a contact line slides. Without gravity a
     * steady solve leaves that small term out, or a drop that could rest anywhere round a cylinder
     * would have a singular matrix. */
    bool turning;
} Instant;

Status model_make(Arena *arena, const Problem *problem, const Mesh *mesh, MovingWalls *walls,
                  ElementFamily family, Model *model, Error *error);

/* Find the sizes that come from the mesh as it was made. Call it again if a parameter redraws that.
 */
void model_measure_mesh(Model *model);

/* The fluid that fills the rest of a sealed vessel keeps its volume only if the vessel does,
 * wherever the nodes lie on its curved walls. This makes each such edge enclose what its curve
 * does. */
void model_fit_walls(const Model *model, Vec2 *x);

/* Fluid at rest on the mesh as it was made, with all other fields 0. */
void model_rest_state(const Model *model, double *state);

static inline double *body_dofs(const Model *model, const double *state, int body) {
    return (double *)state + space_dof(&model->space, FIELD_BODIES, body);
}

static inline int pin_dof(const Model *model, const Pin *pin) {
    return space_dof(&model->space, FIELD_PRESSURE,
                     space_cell_pressure(&model->space, pin->cell)[pin->function]);
}

static inline Vec2 *model_position(const Model *model, const double *state) {
    return state_position(&model->space, state);
}

static inline const Condition *model_condition(const Model *model, int edge) {
    return edge_condition(model->problem, model->mesh, &model->mesh->edges[edge]);
}

/* False for NONE. */
static inline bool cell_is_still(const Model *model, int cell) {
    return cell != NONE && !mesh_cell_flows(model->mesh, cell);
}

static inline bool model_edge_is_free(const Model *model, int edge) {
    return condition_has(model_condition(model, edge), TRAIT_SURFACE);
}

/* That of the wall itself, at node k of an edge, as of the last system_impose. */
static inline Vec2 model_wall_velocity(const Model *model, int edge, int k) {
    return model->walls ? model->walls->velocity[3 * edge + k] : (Vec2){0, 0};
}

/* Likewise at a parameter of a piece's curve, which may be dry. */
Vec2 model_piece_velocity(const Model *model, const Piece *piece, double s);

static inline int model_edge_index(const Model *model, const Edge *edge) {
    return (int)(edge - model->mesh->edges);
}

/* The weak form is per radian, and this makes it whole: 2 pi if axisymmetric, else 1. */
static inline double model_full_turn(const Model *model) {
    return model->problem->axisymmetric ? 2 * M_PI : 1;
}

/* Multiply what a closed body holds, as when it is drawn larger: its volume, or its gas. */
void model_scale_body(const Model *model, int body, double factor, const double *from, double *to);

/* The moments of each body, valid until the next call. One that a seam cuts is measured whole, so
 * its centroid may be outside the mesh. */
const Moments *model_measure(const Model *model, const double *state);

/* Whether an edge is on a curved wall, with a contact line that slides at one end. */
bool model_edge_turns(const Model *model, int e);

/* For messages. */
const char *body_name(const Model *model, int b);

/* At the typical values of the fields; 0 for a cell that is NONE, or still. */
double model_density(const Model *model, int cell);

/* The density on an edge's left less that on its right. */
static inline double model_density_jump(const Model *model, const Edge *edge) {
    return model_density(model, edge->cell[LEFT]) - model_density(model, edge->cell[RIGHT]);
}

Vec2 model_gravity(const Model *model);

/* States hold the pressure less density g.x, where g is this: the part of gravity that a pressure
 * can balance. Fluid at rest is then at rest to rounding, on curved cells too. */
Vec2 model_static_gravity(const Model *model);
double model_head(const Model *model, int cell, Vec2 at);
