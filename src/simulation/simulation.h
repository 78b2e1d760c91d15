/* A simulation: a case, its solution so far, and how far its stages have come. Only the public
 * functions and the drivers of the stages see it, and they hand on the parts that others need. */
#pragma once

#include "output/results.h"
#include "simulation/adapting/remeshing.h"
#include "simulation/census.h"
#include "simulation/checks/gaps.h"
#include "simulation/drawing.h"
#include "simulation/events.h"
#include "simulation/monitors/monitor_time.h"
#include "simulation/stages/forcing.h"

typedef struct menisk_simulation {
    Arena arena;
    Case *spec;
    Setup setup;
    System *system;
    RunState run;
    StageOutput stage_output;
    Forcing forcing;
    double *row;
    Census census;      /* of the row */
    TimeSeries *series; /* for each column; those of monitors over time are used */
    double *lasting;    /* for each parameter, the value that outlasts the stage, or NaN */
    Drawing drawing;
    ErrorControl errors;
    bool clear;  /* the state that the latest time step accepted touches nothing */
    Arena views; /* what callers are shown, until the next step */
    RunInfo info;
    const char **column_names; /* of the info */
    Results *results;
    int events_written;
    bool saved;               /* the newest checkpoint holds the present state */
    double started, saved_at; /* wall times */
    menisk_progress_handler handler;
    void *handler_data;
    menisk_activity_handler activity_handler;
    void *activity_data;
    char activity[ACTIVITY_CAPACITY];
    bool in_handler;
    EventLog events;
    Warnings warnings;
    Error error;
    Status fatal; /* a failure that left work half done, so that the run cannot go on */
    Error fatal_error;
} Simulation;

static inline const Stage *current_stage(const Simulation *self) {
    return &self->spec->stages[self->run.stage];
}

static inline double *current_state(const Simulation *self) {
    return newest_state(self->system);
}

static inline double current_time(const Simulation *self) {
    return newest_time(self->system);
}

static inline const Model *current_model(const Simulation *self) {
    return &self->system->model;
}

static inline Remesher simulation_remesher(Simulation *self) {
    return (Remesher){self->spec, &self->system, &self->run, &self->errors, &self->error, NULL};
}

static inline Surroundings simulation_surroundings(const Simulation *self) {
    return (Surroundings){&self->spec->rules, &self->drawing,
                          current_stage(self)->kind == STAGE_TRANSIENT};
}

/* Fill in the row and its census from the newest state. */
Status simulation_measure(Simulation *self);

/* The frame of the newest state or, unless it is NULL, of a part of one of its modes. The arrays
 * are the simulation's or come from the arena. */
Status simulation_frame(Simulation *self, const double *mode, Arena *arena, Frame *frame);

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

/* End a call that all the processes make, each with the status of the first that failed. */
static inline Status simulation_agree(Simulation *self, Status own) {
    return team_conclude(&self->setup.share.team, own, &self->error);
}

/* The status as the public header has it. What could still be retried has now failed. */
static inline menisk_status public_status(Status status) {
    return status == STATUS_RETRY ? MENISK_SOLVER_FAILED : (menisk_status)status;
}
