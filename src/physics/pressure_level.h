/* The level of the pressure, where no boundary sets it. */
#pragma once

#include "physics/model.h"

/* Fills in the model's pins and fixed_group. */
Status level_choose_pins(Arena *arena, Model *model, Error *error);

/* Whether fix_pressure over-determines the problem. */
bool level_is_set_twice(const Model *model);

/* Give the pins that have one their value. */
void level_impose(const Model *model, double *state);

/* Shift each sealed group's pressures to the fixed value, or to a mean of 0. */
Status level_shift(const Model *model, double *state, Error *error);
