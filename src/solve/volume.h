/* Restoring volumes by moving the surfaces, which leaves the flow and its pressure alone. */
#pragma once

#include "solve/system.h"

/* Offset the surfaces along their normals until bodies have the volumes in their slots: those that
 * keep one, or with `open_too` all whose volume a surface decides. The links must be up to date. */
Status volume_restore(System *system, double *state, bool open_too, Error *error);
