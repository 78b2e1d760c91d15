/* The likely cause of a failure, and its remedy, as a sentence added to the message. */
#pragma once

#include "mesh/contact.h"
#include "simulation/simulation.h"

/* Each looks at the newest state, and leaves the message alone if nothing there explains it. */
void diagnose_failed_step(Simulation *self);
void diagnose_failed_steady_solve(Simulation *self);
void diagnose_contact(Simulation *self, const Contact *contact);
