/* Boundary conditions. Each type is one file of physics/conditions and one row of its table.c; all
 * other code asks a condition for its traits, and never for its type. */
#pragma once

#include "base/key.h"
#include "fem/boundary_integral.h"

/* The Dirichlet constraint on the velocity, from the weakest to the strongest. */
typedef enum { FIXES_NOTHING, FIXES_COMPONENT, FIXES_TANGENT, FIXES_NORMAL, FIXES_ALL } Fixes;

typedef enum {
    TRAIT_OPEN = 1 << 0,             /* the flow may decide how much crosses it */
    TRAIT_GIVES_VELOCITY = 1 << 1,   /* what it fixes has the value of `velocity`, and not 0 */
    TRAIT_SOLID = 1 << 2,            /* it is a wall, even if fluid crosses it */
    TRAIT_GRIPS = 1 << 3,            /* it drags the fluid along with it */
    TRAIT_RESISTS_CROSSING = 1 << 4, /* by friction and not by a constraint */
    TRAIT_GUARDS_BACKFLOW = 1 << 5,  /* see physics/terms/backflow.c */
    TRAIT_LETS_NODES_SLIDE = 1 << 6, /* even if its expressions vary along it */
    TRAIT_MIRROR = 1 << 7,
    TRAIT_PERIODIC = 1 << 8,
    TRAIT_SURFACE = 1 << 9,
    TRAIT_DEVELOPED_INFLOW = 1 << 10, /* its velocity comes from `flow_rate`: physics/inlets.h */
    TRAIT_DEVELOPED_OUTFLOW = 1 << 11 /* the flow goes on beyond it: physics/outlets.h */
} Trait;

typedef struct Condition Condition;
typedef struct Evaluation Evaluation;

/* A row of the table. */
typedef struct {
    const char *name; /* in checkpoints, so it never changes */
    const char *word; /* the keyword that selects it, or else: */
    const Key *keys;  /* the key that does, then those below that */
    Fixes fixes;
    unsigned traits;
    /* Each of these may be NULL. */
    void (*refine)(Condition *self);       /* the constraint and traits, by the values given */
    bool (*drives)(const Condition *self); /* a flow along it, other than by its `velocity` */
    /* Add minus the traction on the fluid, written in dual numbers and so with no derivative. */
    void (*flux)(Evaluation *evaluation, const Condition *self, const Edge *edge,
                 const BoundaryPoint *at, BoundaryFlux *flux);
} ConditionType;

enum { MAX_OWN_INPUTS = 8 };

/* The condition on one boundary. An expression that is NULL is 0. */
struct Condition {
    const ConditionType *type; /* NULL if the boundary is hidden, dry, or inside one fluid */
    Fixes fixes;
    unsigned traits;
    Source source;
    const char *summary; /* as a case would write it */
    int input_count;
    Expr **inputs;             /* all its expressions */
    Expr *own[MAX_OWN_INPUTS]; /* those that only its type reads; other code reads the rest */
    Expr *velocity[2];         /* of the fluid, or of the wall that drags it */
    bool free[2];              /* components of a velocity that are not given */
    Expr *pressure;            /* beyond the boundary */
    Expr *slip_length;         /* of parameters */
    Expr *flow_rate;           /* into the domain, of t */
    bool has_parallel_sides;   /* as drawn, the boundaries at its ends run one way */
    int partner;               /* periodic, set on both; otherwise NONE */
    Expr *gas_pressure, *gas_exponent; /* of a hole with a gas law, or NULL: physics/gas.h */
    Expr *tension;
    Expr *evaporation;     /* the speed at which the surface recedes, or NULL */
    int evaporating_fluid; /* with that, where two fluids flow; else NONE */

    bool constrains_volume; /* the gas pressure is an unknown */
    Expr *volume;           /* of t; NULL keeps the volume that the hole has */
    Expr **contact_angle;   /* NULL, or for each boundary NULL or degrees */
    Expr **receding_angle;  /* likewise; where there is one, the other is the advancing angle */
};

/* In a key of a condition: the member that gets its expression, or the two of a pair. */
#define INTO(member) .store = offsetof(Condition, member)

/* The rows, counted from 0; NULL past the last. */
const ConditionType *condition_type(int index);

/* Whether it has any of these traits. */
static inline bool condition_has(const Condition *self, unsigned traits) {
    return self->traits & traits;
}

static inline bool condition_grips(const Condition *self) {
    return condition_has(self, TRAIT_GRIPS);
}

/* Whether what it fixes of the velocity is relative to the motion of its boundary. */
static inline bool condition_moves_with_wall(const Condition *self) {
    return condition_has(self, TRAIT_SOLID | TRAIT_MIRROR);
}

static inline bool condition_is_frictionless(const Condition *self) {
    return self->fixes == FIXES_NORMAL && !condition_grips(self);
}

static inline bool condition_has_flux(const Condition *self) {
    return self->type && self->type->flux && self->fixes != FIXES_ALL;
}

static inline Vec2 condition_velocity(const Condition *self, Vec2 x, double t) {
    const ExprPoint at = {.x = x.x, .y = x.y, .t = t};
    return (Vec2){expr_eval(self->velocity[0], &at), expr_eval(self->velocity[1], &at)};
}

/* Whether a pair of expressions is 0 everywhere, at all times. */
bool pair_vanishes(Expr *const pair[2]);

static inline bool condition_is_at_rest(const Condition *self) {
    return pair_vanishes(self->velocity);
}

/* Whether it may keep a flow going by itself. A pressure does only against another. */
bool condition_drives(const Condition *self);

/* Whether the nodes of a pseudo-solid may move along it. */
bool condition_lets_nodes_slide(const Condition *self);

/* How fluid crosses a piece that is no free surface. Through a periodic one the image gives it. */
typedef enum { CROSSING_NONE, CROSSING_GIVEN, CROSSING_FREE } Crossing;
Crossing condition_crossing(const Condition *self, const Piece *piece);

/* Whether it makes a piece a wall that could be wetted: no opening, mirror, period or surface. */
static inline bool condition_is_solid(const Condition *self, const Piece *piece) {
    return self->type && !condition_has(self, TRAIT_SURFACE | TRAIT_MIRROR | TRAIT_PERIODIC) &&
           (condition_has(self, TRAIT_SOLID) || condition_crossing(self, piece) == CROSSING_NONE);
}
