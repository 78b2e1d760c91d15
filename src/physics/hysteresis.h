/* Contact angle hysteresis, as a complementarity problem. With d the distance that a line has
 * advanced from its anchor, one of these holds:
 *
 *     d = 0 and receding <= angle <= advancing,
 *     d > 0 and angle = advancing,
 *     d < 0 and angle = receding.
 *
 * The anchor is the point of the wall where the line was when the time step, the step along a
 * branch or the steady stage began. solve/active_set.c finds which of the three it is. */
#pragma once

#include "physics/evaluation.h"

/* Whether any line of the model has hysteresis. */
bool hysteresis_is_present(const Model *model);

/* Whether a line holds on a surface of this body, and on one of any body of this cluster. */
bool hysteresis_holds_body(const Model *model, int body);
bool hysteresis_holds_cluster(const Model *model, int cluster);

/* Whether a body has lines with hysteresis, of which some advance, some recede and none holds. */
bool hysteresis_lets_slide(const Model *model, int body);

/* Anchor the lines, or one line, where a state has them. */
void hysteresis_anchor_line(const Model *model, End *end, const double *state, double t);
void hysteresis_anchor(Model *model, const double *state, double t);

/* Hold all lines, as while the shapes are changed by hand and not by a flow. */
void hysteresis_hold_all(Model *model);

/* The residual of d = 0, scaled as a force. */
Dual hysteresis_constraint(Evaluation *evaluation, const End *end, const BoundaryPoint *at);

/* Put the lines that hold on their anchors, which a solve has done only to its tolerance. */
void hysteresis_place(const Model *model, const Instant *instant, double *state);

/* How a line's motion has to change. */
typedef struct {
    LineMotion motion;
    double excess; /* if it holds: by how much the cosine of its angle lies outside the range */
} LineVerdict;

/* `dof_residual` is that of the evaluation's state, and is read only if the line holds. It is let
 * go if its excess is above the tolerance. */
LineVerdict hysteresis_judge(Evaluation *evaluation, const End *end, const double *dof_residual,
                             double tolerance);

/* In a steady state a line stays in place, so a wall that runs past it decides its motion. Returns
 * LINE_HOLDS if none does. */
LineMotion hysteresis_forced_motion(const Model *model, const End *end, const Instant *instant);
