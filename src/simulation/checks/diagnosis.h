/* The likely cause of a failure, and its remedy, as a sentence added to the message. */
#pragma once

#include "mesh/contact.h"
#include "simulation/newest.h"

/* Each looks at the newest state, and leaves the message alone if nothing there explains it. */
void diagnose_failed_step(System *system, double stage_start, Error *error);
void diagnose_failed_steady_solve(const System *system, Error *error);
void diagnose_contact(const System *system, const Contact *contact, Error *error);
