/* What can be wrong with the scalars of a state, and with its evaporation. */
#pragma once

#include "case/case.h"
#include "simulation/newest.h"
#include "simulation/warnings.h"

/* A failure if the newest state is steady only because a source makes up for what a field gains. */
Status check_field_balances(const System *system, Error *error);

/* `done` is the share of a transient stage that has passed. */
void warn_of_fields(const Case *spec, const System *system, double done, Warnings *warnings);
