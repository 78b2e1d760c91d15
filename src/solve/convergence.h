/* When Newton's method has converged.
 *
 * Progress is judged by the size of the next correction, not of the residual, which makes the
 * method blind to how the equations are scaled (Deuflhard 2004). Sizes are in the norm of norm.h.
 */
#pragma once

#include <stdbool.h>

/* What one iteration has shown. */
typedef struct {
    double size;     /* of the correction that it began with */
    double rate;     /* the contraction rate: the next correction over that one */
    double length;   /* the share of the step that the line search took */
    bool fresh;      /* the Jacobian was that at its start */
    bool moved_mesh; /* the interior of the mesh followed the surfaces */
} Iteration;

/* The tolerance, or a share of the first correction if that is less, but not below rounding. */
double convergence_tolerance(double tolerance, double share, double first_correction);

/* Whether a first correction is too small to need an iteration. */
bool convergence_is_immediate(double size, bool has_scale);

/* Whether the next correction is no more than rounding, so that its growth means nothing. */
bool convergence_is_rounding(const Iteration *iteration);

/* Whether the error will be within the tolerance once the next correction is added. */
bool convergence_is_reached(const Iteration *iteration, double tolerance);
