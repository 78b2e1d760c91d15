/* Keeping a mesh's walls on the shapes that the case draws at the parameters' current values. */
#pragma once

#include "case/case.h"
#include "simulation/warnings.h"
#include "solve/system.h"

typedef struct {
    Arena arena;
    Layout layout;       /* the first one, at the parameters that the mesh's walls now follow */
    const bool *endless; /* see walls_find_endless */
    int body_count;      /* as drawn; those with higher ids were born in the run */
} Drawing;

/* Note the shapes that the mesh's walls lie on. */
Status drawing_begin(Drawing *self, const Case *spec, Error *error);

/* Draw them again. If they have moved, so do the mesh's curves, and states must be relaxed. A free
 * surface does not follow, which is warned of unless `warnings` is NULL. */
Status drawing_follow(Drawing *self, const Case *spec, System *system, Warnings *warnings,
                      bool *moved, Error *error);

/* The volume that the drawing gives to the regions of a body. */
double drawing_volume(const Drawing *self, const Model *model, int body);
