/* The state that a run starts from. */
#pragma once

#include "case/case.h"
#include "simulation/newest.h"
#include "simulation/run_state.h"
#include "simulation/warnings.h"

/* Give it its initial values, and find now what the first solve would find wrong with the
 * input. */
Status first_state_make(const Case *spec, System *system, Warnings *warnings, Error *error);

/* Give the newest state the case's initial velocity and scalars. */
Status first_state_set_fields(const Case *spec, System *system, Error *error);

/* Whether nothing has been computed, and the surfaces are where the shapes draw them. */
bool first_state_is_intact(const Case *spec, const RunState *run, const System *system);
