/* Recovery from time steps that fail: a shorter step first, then a new mesh, and when to give up.
 */
#pragma once

#include "base/profile.h"
#include "simulation/stages/plan.h"

/* The tries at one step. */
typedef struct {
    double first_step, shortest_step;
    int tries, failures; /* the latter are those without a solution */
    bool has_remeshed;
} Recovery;

Recovery recovery_begin(const Plan *plan, double t, double proposed_step);
bool recovery_may_try(const Recovery *self, double proposed_step);

/* The step to try after one that had no solution. */
double recovery_shorten(double step);

/* Count a rejected try. Returns whether the next should be on a new mesh. */
bool recovery_count(Recovery *self, Rejection cause, double proposed_step);

/* Whether accepted steps have become so short that the stepping should start afresh, on a new mesh.
 * The present one is so many steps old. */
bool recovery_sees_stall(const Plan *plan, double t, double proposed_step, int mesh_age);
