/* Predictor smoothing: taking the roughness out of a predicted move of the surfaces. */
#pragma once

#include "physics/model.h"

/* Where edges are very short, smooth the displacement from `from` to x along each surface.
 * Extrapolation in time magnifies a zigzag sevenfold, and on edges that short it can feed itself
 * from step to step. */
void smooth_predictor(const Model *model, const Vec2 *from, Vec2 *x);
