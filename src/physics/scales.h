/* The sizes of a flow's quantities, which make every tolerance relative. */
#pragma once

#include "physics/model.h"

typedef struct {
    double speed;       /* the highest in the flow */
    double pressure;    /* the highest, less the static head */
    double stress;      /* the largest of pressure, tension, weight, friction and inertia */
    double drive;       /* the speed that this stress would cause if nothing balanced it */
    double capillary;   /* likewise for the tension alone */
    double evaporation; /* the highest such speed, of a sample on each surface */
    double density, viscosity, tension; /* the largest of each */
} Scales;

Scales scales_of(const Model *model, const double *state, double t);

/* The time in which a flow with these scales changes much. Positive, even at rest. */
double scales_time(const Model *model, const Scales *scales);

/* The length that a displacement of a surface's node is to be compared with. */
double scales_reach(const Model *model, const Chain *chain, const Vec2 *x, int i);

/* Whether a steady state is one of rest: nothing drives it, and what flow it has is the spurious
 * current of a curved surface. */
bool scales_is_static(const Model *model, const double *state, double t);
