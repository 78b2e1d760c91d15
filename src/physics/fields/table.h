/* The fields, in their order in a state. The first are those that fem/space.h numbers. */
#pragma once

#include "physics/field.h"

#define EACH_FIELD(ROW)                                                                            \
    ROW(velocity_field)                                                                            \
    ROW(position_field)                                                                            \
    ROW(pressure_field)                                                                            \
    ROW(bodies_field)

#define DECLARE_FIELD(row) extern const Field row;
EACH_FIELD(DECLARE_FIELD)
