/* Restoring volumes by moving the surfaces, which leaves the flow and its pressure alone. */
#pragma once

#include "solve/system.h"

/* The arrays that these functions work in. A lack of memory is reported through the arena. */
typedef struct VolumeWork VolumeWork;
VolumeWork *volume_work_make(Arena *arena, const Model *model, int unknowns);

/* Offset the surfaces along their normals until bodies have the volumes in their dofs: those that
 * keep one, or with `open_too` all whose volume a surface decides. The constraints must be up to
 * date. */
Status volume_restore(System *system, double *state, bool open_too, Error *error);

/* A constraint hides the error that it removes, so all that it removes is counted in `corrected`:
 * that of the latest volume_restore, or of a time step that has been solved last and is kept. */
void volume_count_restored(System *system);
void volume_count_step(System *system, const double *state, double step);

/* The body whose volume has been corrected by the largest share. */
int volume_most_corrected(const System *system);

/* The relative error of a step in the volumes of bodies that evaporate. No constraint can mend
 * that, as their targets are stepped too. */
double volume_step_error(const System *system, const double *state, double step);
