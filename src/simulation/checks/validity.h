/* Warnings that a result may be wrong although the run goes on. Each is given once in a run. */
#pragma once

#include "simulation/adapting/adaptation.h"
#include "simulation/warnings.h"

/* Judge the newest state, which must have been estimated. `done` is the share of its stage so far.
 */
void validity_check_row(const Adaptation *adaptation, double done, Warnings *warnings);

/* Judge the mesh by these errors of `what`. */
void validity_check_errors(const Adaptation *adaptation, const Accuracy *accuracy, const char *what,
                           Warnings *warnings);

/* Warn if the newest state is of a layer that can have no steady depth at its outlet. */
void validity_check_backwater(const System *system, Warnings *warnings);
