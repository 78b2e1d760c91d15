/* The discrete equations on one mesh, with their solution so far. */
#pragma once

#include "base/profile.h"
#include "base/watch.h"
#include "fem/schedule.h"
#include "linalg/direct.h"
#include "motion/motion.h"
#include "physics/cusp.h"
#include "physics/evaluation.h"
#include "solve/anderson.h"
#include "solve/numbering.h"

#include <stdatomic.h>

/* What stays the same from mesh to mesh. */
typedef struct {
    const Problem *problem;
    WallDrawing drawing;
    Window drawn_window; /* has no periods until a seam has moved */
    bool in_time;        /* the stage is transient; in any other the walls are at rest */
    ElementFamily family;
    bool on_spines;
    double poisson_ratio;
    CuspOnset cusp_onset;
    double fragment_volume;  /* a smaller body's corrections count as shares of this */
    double pace;             /* see physics/evaluation.h */
    double first_span;       /* that of the first stage if it is transient, else 0 */
    bool blends_bdf3;        /* into BDF2, so that waves keep their energy */
    Singularity singularity; /* the first that a Jacobian has met */
    Share share;
    Profile profile;
    atomic_bool cancelled;
    Watch watch; /* it sees `cancelled` while a solve may be abandoned */
} Setup;

enum { MAX_LEVELS = 3 };

/* The accepted states, newest first. */
typedef struct {
    int count;
    double *level[MAX_LEVELS];
    double t[MAX_LEVELS];
} History;

/* The factorised Jacobian, which serves for as long as it is cheaper than a new one. */
typedef struct {
    bool usable;            /* for the next time step */
    double rate;            /* of the step that it was made for */
    int solves, iterations; /* since then */
} Factors;

typedef struct {
    Arena arena;
    Setup *setup;
    Mesh *mesh;
    Model model;
    Motion *motion;
    Numbering numbering;
    Schedule schedule;
    Pattern pattern; /* the Jacobian */
    Direct *direct;
    Factors factors;
    History history;
    Instant instant; /* of the latest solve */
    int iterations;  /* of Newton's method, for whoever counts them to reset */
    bool has_trouble;
    Vec2 trouble;       /* where a cell last folded */
    double *mean_error; /* for each cell, what simulation/adapting/accuracy.c has averaged on this
                           mesh */
    /* For each body, as shares of its volume: what the latest volume_restore added or removed, and
     * all that the constraint has so far. */
    double *restored, *corrected;
    double scalar_restored[MAX_FIELDS], scalar_corrected[MAX_FIELDS]; /* likewise of the totals */
    struct VolumeWork *volume_work;
    int *body_id; /* for each body, a number from 1 that it keeps from mesh to mesh */
    int last_id;  /* the highest that the run has given out */
    Anderson anderson;
    double *trial, *origin, *predicted, *previous, *dof_residual; /* states */
    double *residual, *step, *weight;                             /* for each unknown */
} System;

/* Takes the mesh, also on failure. The history is fluid at rest at t = 0. */
Status system_create(Setup *setup, Mesh *mesh, System **system, Error *error);
void system_destroy(System *system);

/* The window that the mesh covers, which has no periods until a seam has moved. */
static inline const Window *system_window(const System *system) {
    const Window *own = &system->model.wrapping.seams.window;
    return own->count > 0 ? own : &system->setup->drawn_window;
}

static inline int system_size(const System *system) {
    return system->numbering.count;
}

/* Whether the nodes follow surfaces, or walls that move in time. */
static inline bool system_moves(const System *system) {
    return system->model.surfaces.chain_count > 0 ||
           (system->model.walls && system->setup->in_time);
}

/* Put the walls' curves and gravity as they are at time t. States do not follow until they are
 * relaxed. Outside a solve, they must be at the time of the newest state. */
Status system_set_time(System *system, double t, Error *error);

void system_copy(const System *system, double *to, const double *from);

/* state += factor change, where `change` is of the unknowns. */
void system_advance(const System *system, double factor, const double *change, double *state);

/* Set the time, bring the constraints up to date with a state's positions, and impose its boundary
 * velocities. */
Status system_impose(System *system, double t, double *state, Error *error);

/* As system_impose, and set all other given values. */
Status system_prepare(System *system, const Instant *instant, double *state, Error *error);

/* STATUS_RETRY if a cell is folded. */
Status system_check_cells(System *system, const double *state, Error *error);

/* Let the mesh follow its surfaces and walls, then check its cells. */
Status system_relax(System *system, double *state, Error *error);

/* Fill in `residual` and, if asked, the Jacobian. The state must have been prepared. */
Status system_assemble(System *system, const Instant *instant, const double *state, bool jacobian,
                       Error *error);

/* Fill in `dof_residual` with the cells' terms alone: the tractions that act on the fluid. It
 * is right at the nodes that are marked, or everywhere if `nodes` is NULL. */
Status system_reactions(System *system, const double *state, const bool *nodes, Error *error);

/* Make `direct` if it is not there yet, as system_factor does. */
Status system_make_solver(System *system, Error *error);

/* A factorisation builds on the one before unless it is made `afresh`. Steady ones must be, so that
 * a solve that is cancelled leaves no trace in its repetition. */
Status system_factor(System *system, bool afresh, Error *error);

/* Overwrite r with -J^-1 r. */
Status system_solve(System *system, double *r, Error *error);

/* Evaluate each expression of the problem at a state, which is changed, without solving. */
Status system_check_input(System *system, const Instant *instant, double *state, Error *error);
