/* Pseudo-transient continuation: reaching a steady state as a flow would, but in few steps. */
#pragma once

#include "simulation/stages/steady_attempt.h"

/* STATUS_FAILED says where the flow went instead, and may set the search's `none_exists`. */
Status solve_in_pseudo_time(SteadySearch *search);

/* Surfaces that a pressure drives often have a steady state that is stable at a fixed volume but
 * not at a fixed pressure, as a bubble does that speeds up as it shortens the liquid ahead. Here an
 * extra pressure makes the volume go against its own drift, which leads to such a state, and is 0
 * there. */
Status solve_with_volume_feedback(SteadySearch *search);
