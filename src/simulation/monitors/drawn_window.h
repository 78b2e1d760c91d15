/* Shapes and bodies are reported in the window that the case drew, wherever the seams now lie. One
 * with ends is taken whole, at the image that has its centroid in that window. Of one that goes all
 * the way round, such as a layer, what lies in the window counts. */
#pragma once

#include "simulation/newest.h"

/* As piece_moments of the newest state, for the region on one side of the piece. `shift` gets what
 * moves the piece to its place round that region. */
Moments drawn_share(const System *system, int piece, int side, Vec2 *shift);

/* Of a body in the newest state, given that of model_measure. */
Vec2 drawn_centroid(const System *system, int body, Vec2 measured);
