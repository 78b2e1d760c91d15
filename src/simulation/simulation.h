/* A simulation: a case, its solution so far, and how far its stages have come. */
#pragma once

#include "adapt/estimate.h"
#include "case/case.h"
#include "output/results.h"
#include "simulation/monitors/monitor_time.h"
#include "simulation/stages/forcing.h"
#include "solve/system.h"

/* What a transient stage has seen of its errors in space: see simulation/adapting/accuracy.c. */
typedef struct {
    double memory; /* the time in which the flow changes much, and the means forget */
    double mesh_weight, stage_weight; /* the times that the running means cover */
    double norm, greatest_norm;       /* the running mean of the dissipation, and its peak */
    double foreseen; /* until this time the errors are taken to be those of the pilot step */
    double error_integral, norm_integral;
} ErrorRecord;

/* With the system and the parameters, all that decides the next row. */
typedef struct {
    int stage;
    int step; /* the rows that the stage has so far */
    int rows, remeshes;
    int since_adapt;      /* rows since the stage began or the mesh was made */
    int framed;           /* the rows that there were at the last frame */
    int fixes_centroids;  /* the steady state needs its centroids fixed */
    int restart;          /* the history is void, so the next time step starts afresh */
    int reshaped;         /* the continued parameter moves walls */
    double goal;          /* of the continued parameter */
    double start;         /* the time or the continued parameter when the stage began */
    double proposed_step; /* the length of the next step, in time or along the branch */
    double speed;         /* the highest in the stage */
    double slope, onward; /* of the branch: at its current point, and the sign of it ahead */
    ErrorRecord errors;
} RunState;

/* What a stage knows of its latest row that cannot be measured. */
typedef struct {
    bool wants_frame, at_fold;
    double growth_rate, frequency;
} Findings;

/* What is warned of once in a run, however its figures change. */
typedef enum {
    CONCERN_MESH,
    CONCERN_VOLUME,
    CONCERN_WETTING,
    CONCERN_INLET,
    CONCERN_SURFACE_INFLOW,
    CONCERN_FORCE
} Concern;

enum { MAX_WARNINGS = 16 };

typedef struct menisk_simulation {
    Arena arena;
    Case *spec;
    Setup setup;
    System *system;
    RunState run;
    Findings findings;
    Forcing forcing;
    double *row;
    TimeSeries *series; /* for each column; those of monitors over time are used */
    double *standing;   /* for each parameter, the value that outlasts the stage, or NaN */
    Arena drawing_arena;
    Layout drawing;  /* the first layout at the parameters that the mesh's walls now follow */
    int drawn_cells; /* of the first mesh, which the geometry alone asked for */
    bool fits_modes; /* the mesh is being adapted to the modes of its state */
    Estimator estimator;
    ErrorEstimate estimate;
    bool estimated; /* the estimator and the estimate are of the newest state */
    bool clear;     /* the state that the latest time step accepted touches nothing */
    Arena views;    /* what callers are shown, until the next step */
    RunInfo info;
    const char **column_names; /* of the info */
    Results *results;
    bool saved;               /* the newest checkpoint holds the present state */
    double started, saved_at; /* wall times */
    menisk_progress_handler handler;
    void *handler_data;
    menisk_activity_handler activity_handler;
    void *activity_data;
    char activity[ACTIVITY_CAPACITY];
    bool in_handler;
    unsigned warned; /* a bit for each Concern */
    int warning_count;
    const char *warnings[MAX_WARNINGS];
    Error error;
    Status fatal; /* a failure that left work half done, so that the run cannot go on */
    Error fatal_error;
} Simulation;

/* What each kind of stage does. */
typedef struct {
    /* Compute the stage's next row; its first if the run's step is 0. */
    Status (*advance)(Simulation *self);

    /* The share of the stage that its rows cover: 1 when it is over, NaN if unknown. */
    double (*done)(const Simulation *self);
} StageRunner;

extern const StageRunner steady_runner, transient_runner, continuation_runner, stability_runner;

static inline const Stage *current_stage(const Simulation *self) {
    return &self->spec->stages[self->run.stage];
}

static inline double *current_state(const Simulation *self) {
    return self->system->history.level[0];
}

static inline double current_time(const Simulation *self) {
    return self->system->history.t[0];
}

static inline const Model *current_model(const Simulation *self) {
    return &self->system->model;
}

static inline Scales current_scales(const Simulation *self) {
    return scales_of(current_model(self), current_state(self), current_time(self));
}

/* St over the time in which a transient stage's flow changes much; 0 in other stages. */
static inline double simulation_pace(const Simulation *self) {
    const double memory = self->run.errors.memory;
    return memory > 0 ? expr_value(self->spec->problem.strouhal) / memory : 0;
}

static inline bool mesh_can_be_remade(const Simulation *self) {
    return self->system->mesh->shape == CELL_TRIANGLE;
}

/* Replace the system, which the simulation then owns. */
void simulation_adopt(Simulation *self, System *system);

/* Bring the info up to date with the columns of the case. */
void simulation_list_columns(Simulation *self);

/* Call before changing the state. It fails in a progress handler, and after a fatal error. */
Status simulation_may_change(Simulation *self);

/* Whether menisk_cancel may end the solves that follow, and not only come between two rows. */
static inline void simulation_allow_cancel(Simulation *self, bool allowed) {
    self->setup.watch.cancelled = allowed ? &self->setup.cancelled : NULL;
}

/* Pass on the status of work that cannot be undone, and keep a failure as a fatal error. */
Status simulation_fatal_on_failure(Simulation *self, Status status);

/* Estimate the errors of the newest state, unless that is done. */
Status simulation_estimate(Simulation *self);

/* Likewise for another state on the same mesh. */
Status simulation_estimate_state(Simulation *self, const double *state, double t);

/* Keep a warning, unless it is there already. */
__attribute__((format(printf, 2, 3))) void simulation_warn(Simulation *self, const char *format,
                                                           ...);

/* True the first time that a concern is raised. */
static inline bool simulation_raise(Simulation *self, Concern concern) {
    const bool first = !(self->warned & 1U << concern);
    self->warned |= 1U << concern;
    return first;
}

/* End a call that all the processes make, each with the status of the first that failed. */
static inline Status simulation_agree(Simulation *self, Status own) {
    return team_conclude(&self->setup.share.team, own, &self->error);
}

/* The status as the public header has it. What could still be retried has now failed. */
static inline menisk_status public_status(Status status) {
    return status == STATUS_RETRY ? MENISK_SOLVER_FAILED : (menisk_status)status;
}
