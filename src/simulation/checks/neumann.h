/* Junctions whose tensions cannot balance. The checks give STATUS_FAILED and say why. */
#pragma once

#include "simulation/newest.h"
#include "simulation/warnings.h"

/* Before a steady solve, with `anywhere`, this passes tensions that may balance at another place.
 */
Status check_triangles(System *system, bool anywhere, Error *error);

/* In time such a junction runs ahead, with a warning, until the wedge behind it has closed. */
Status check_spreading_films(System *system, Warnings *warnings, Error *error);

/* After steps have failed: whether they did so at such a junction. */
Status check_spreading_failure(System *system, Error *error);
