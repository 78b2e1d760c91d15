/* The solves that every strategy for a steady state is made of. Each replaces the newest state if
 * it succeeds, and else gives STATUS_RETRY. */
#pragma once

#include "simulation/adapting/remeshing.h"
#include "simulation/checks/gaps.h"
#include "simulation/warnings.h"
#include "solve/newton.h"

/* A search that has met so many corners is going round in circles. */
enum { MAX_CORNER_EVENTS = 100 };

/* One search for a steady state. */
typedef struct {
    Remesher remesher;
    Surroundings around;
    bool fixes_centroids;
    bool none_exists; /* the flow has shown that there is no steady state, not even an unstable one
                       */
    Warnings *warnings;
    Error *error;
} SteadySearch;

static inline System *search_system(const SteadySearch *search) {
    return *search->remesher.system;
}

/* The steady equations. */
Instant steady_instant(const System *system, bool fixes_centroids);

static inline Instant search_instant(const SteadySearch *search) {
    return steady_instant(search_system(search), search->fixes_centroids);
}

/* The time in which the newest state's flow would change much: the unit of steps and dampings. */
double flow_time(const System *system);

/* The speed that the present stresses would drive without inertia. */
double creeping_speed(const System *system);

/* The factor on the inertia that makes a flow of this speed easy to solve, or 1. */
double mild_inertia(const System *system, double speed);

/* From the system's trial state, with its origin; with the newest state as the origin; and with
 * the newest state as both. */
Status attempt_from_origin(SteadySearch *search, const Instant *instant, NewtonPreset preset);
Status attempt_from_trial(SteadySearch *search, const Instant *instant, NewtonPreset preset);
Status attempt_solve(SteadySearch *search, const Instant *instant, NewtonPreset preset);

/* The true problem. */
Status attempt_directly(SteadySearch *search);

/* The flow under surfaces that stay where they are. */
Status attempt_frozen_flow(SteadySearch *search, Instant instant);

/* Take the velocity of a slow flow that cannot cross the surfaces. */
Status attempt_rigid_lid(SteadySearch *search);

/* The true problem after a very short step in time, and after the flow under frozen surfaces. */
Status attempt_after_pressure(SteadySearch *search);
Status attempt_after_frozen_flow(SteadySearch *search);

/* The true problem, by a homotopy from a flow with mild inertia, and from a steady state whose
 * inertia has the factor `reached`. */
Status attempt_inertia_homotopy(SteadySearch *search);
Status attempt_raising_inertia(SteadySearch *search, double reached);

/* Let the mesh follow the newest state. One that cannot is no failure yet. */
Status attempt_relax_mesh(SteadySearch *search);
