/* Warnings that a result may be wrong although the run goes on. Each is given once in a run. */
#pragma once

#include "simulation/adapting/accuracy.h"

/* Judge the newest row. `done` is the share of its stage so far. */
Status doubts_check_row(Simulation *self, double done);

/* Judge the mesh by these errors of `what`. */
void doubts_check_errors(Simulation *self, const Accuracy *accuracy, const char *what);
