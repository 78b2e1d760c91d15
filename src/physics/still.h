/* Still regions have cells but no flow. Their pressure is 0, and so is each function of the
 * velocity that no flowing cell shares. */
#pragma once

#include "physics/model.h"

/* Set the model's `is_at_rest`, and refuse still regions that the mesh could not follow. */
Status still_find(Arena *arena, Model *model, Error *error);

void still_impose(const Model *model, double *state);

static inline bool still_holds_velocity(const Model *model, int function) {
    return model->is_at_rest && model->is_at_rest[function];
}

static inline bool still_holds_pressure(const Model *model, int function) {
    return model->is_at_rest && cell_is_still(model, model->space.pressure_cell[function]);
}
