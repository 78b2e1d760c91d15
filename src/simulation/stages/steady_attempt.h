/* The solves that every way to a steady state is made of. Each replaces the newest state if it
 * succeeds, and else gives STATUS_RETRY. */
#pragma once

#include "physics/scales.h"
#include "simulation/simulation.h"
#include "solve/newton.h"

double fluid_volume(const Simulation *self);
double natural_time(const Simulation *self);

/* From the system's trial state, with its origin; with the newest state as the origin; and with
 * the newest state as both. */
Status attempt_from_origin(Simulation *self, const Instant *instant, NewtonPreset preset);
Status attempt_from_trial(Simulation *self, const Instant *instant, NewtonPreset preset);
Status attempt_solve(Simulation *self, const Instant *instant, NewtonPreset preset);

/* The true problem. */
Status attempt_directly(Simulation *self);

/* The flow under surfaces that stay where they are, and the steady state from that flow. */
Status attempt_frozen_flow(Simulation *self, Instant instant);
Status attempt_from_frozen_flow(Simulation *self, Instant instant);

/* The speed that the present stresses would drive without inertia. */
double creeping_speed(const Simulation *self);

/* The share of the inertia that leaves a flow of this speed a Reynolds number of 10, or 1. */
double mild_inertia(const Simulation *self, double speed);

/* The true problem, from a steady state with the share `reached` of the inertia. */
Status attempt_raising_inertia(Simulation *self, double reached);

/* A mesh that cannot follow, or be made, is no failure yet. */
Status attempt_relax_mesh(Simulation *self);
Status attempt_renew_mesh(Simulation *self);
