/* The smooth curves that a formula x(s), y(s) traces. */
#pragma once

#include "geometry/shapes.h"

/* The curves follow each other by rising s and part at the formula's kinks. A formula that
 * returns smoothly to its start gives one closed curve. */
Status formula_curves(Arena *arena, const Stroke *stroke, Curve **curves, int *count, Error *error);
