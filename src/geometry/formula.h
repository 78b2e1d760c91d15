/* The smooth curves that a formula x(s), y(s) traces. */
#pragma once

#include "geometry/shapes.h"
#include "geometry/track.h"

typedef struct {
    Curve curve;
    Track track; /* not yet attached */
} FormulaPart;

/* The parts follow each other by rising s and end at the formula's kinks. A formula that returns
 * smoothly to its start gives one closed curve. */
Status formula_parts(Arena *arena, const Stroke *stroke, FormulaPart **result, int *count,
                     Error *error);
