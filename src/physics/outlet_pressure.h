/* The pressure that the layers of an outlet have beyond it. */
#pragma once

#include "physics/evaluation.h"

/* The developed flow beyond a point of an outlet. */
typedef struct {
    Dual2 direction; /* of length 1 */
    Dual pressure;
    bool is_sheared; /* a free sheet is not */
} Beyond;

Beyond outlet_beyond(Evaluation *evaluation, const Edge *edge, const BoundaryPoint *at);
