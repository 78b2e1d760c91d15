/* How well the mesh has resolved the flow, lately and over the stage.
 *
 * Errors are in the energy norm: the dissipation of the error, beside that of the flow. The square
 * of the relative error is about the relative error of a force, a flow rate or a rate of decay. */
#pragma once

#include "adapt/estimate.h"
#include "simulation/newest.h"
#include "simulation/stages/plan.h"

/* What a transient stage has seen of its errors. Checkpoints store the members in this order. */
typedef struct {
    double memory; /* the time in which the flow changes much, and the means forget */
    double mesh_weight, stage_weight; /* the times that the running means cover */
    double norm, greatest_norm;       /* the running mean of the dissipation, and its peak */
    double foreseen; /* until this time the errors are taken to be those of the pilot step */
    double error_integral, norm_integral;
} ErrorRecord;

typedef struct {
    Estimator estimator; /* in the arena of the present system */
    ErrorEstimate estimate;
    bool estimated; /* both are of the newest state */
    ErrorRecord record;
    int drawn_cells; /* of the first mesh, which the geometry alone asked for */
} ErrorControl;

/* St over the time in which a flow changes much; 0 if that is 0, as it is for a steady flow. */
double accuracy_pace(const Problem *problem, double time_scale);

/* Estimate the errors of the newest state, unless that is done. */
Status accuracy_estimate(ErrorControl *control, System *system, Error *error);

/* Likewise for another state on the same mesh. */
Status accuracy_estimate_state(ErrorControl *control, System *system, const double *state, double t,
                               double time_scale, Error *error);

/* Find the time in which a state of a transient stage changes much, over which errors are averaged.
 */
void accuracy_set_memory(ErrorRecord *record, const Plan *plan, const System *system,
                         const double *state);

/* Begin the means with the errors of a pilot step of this length. The first moments of a flow are
 * then judged beside what it will become. */
void accuracy_foresee(ErrorControl *control, System *system, double step);

/* Count the newest state, which ends a step of this length. */
Status accuracy_record(ErrorControl *control, System *system, const Plan *plan, double step,
                       Error *error);

/* Each cell's squared error, as averaged on this mesh, and the squared norm that goes with them,
 * which is 0 for fluid at rest. */
typedef struct {
    const double *error;
    double norm;
} Accuracy;

/* The newest state must have been estimated. */
Accuracy accuracy_of(const ErrorControl *control, const System *system, bool in_time);

/* The sum over the cells. */
double accuracy_squared_error(const Mesh *mesh, const double *error);
