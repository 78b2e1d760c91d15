/* How well the mesh has resolved the flow, lately and over the stage.
 *
 * Errors are in the energy norm: the dissipation of the error, beside that of the flow. The square
 * of the relative error is about the relative error of a force, a flow rate or a rate of decay. */
#pragma once

#include "simulation/simulation.h"

/* Find the time in which a state of a transient stage changes much, over which errors are averaged.
 */
void accuracy_set_memory(Simulation *self, const double *state);

/* Begin the means with the errors of a pilot step of this length. The first moments of a flow are
 * then judged beside what it will become. */
void accuracy_foresee(Simulation *self, double step);

/* Count the newest state, which ends a step of this length. */
Status accuracy_record(Simulation *self, double step);

/* Each cell's squared error, as averaged on this mesh, and the squared norm that goes with them,
 * which is 0 for fluid at rest. */
typedef struct {
    const double *error;
    double norm;
} Accuracy;

Status accuracy_of(Simulation *self, Accuracy *accuracy);

/* The sum over the cells of the present mesh. */
double accuracy_squared_error(const Simulation *self, const double *error);
