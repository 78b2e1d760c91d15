/* The newest state of a system's history. */
#pragma once

#include "physics/scales.h"
#include "solve/system.h"

static inline double *newest_state(const System *system) {
    return system->history.level[0];
}

static inline double newest_time(const System *system) {
    return system->history.t[0];
}

static inline const Vec2 *newest_positions(const System *system) {
    return model_position(&system->model, newest_state(system));
}

static inline Scales newest_scales(const System *system) {
    return scales_of(&system->model, newest_state(system), newest_time(system));
}
