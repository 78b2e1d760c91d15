/* The monitors that a case asks for. */
#pragma once

#include "simulation/simulation.h"

/* A place in the mesh. */
typedef struct {
    int cell; /* NONE outside the fluid */
    Vec2 local;
    Vec2 normal; /* on a boundary */
} Spot;

Status spot_at_point(const System *system, Vec2 at, Spot *spot, Error *error);

/* The newest state there. */
ExprPoint spot_values(const Simulation *self, const Spot *spot);

/* Start the monitors over time, and refuse those that can never have a value. */
Status monitors_begin(Simulation *self);

/* NaN where it has none. A monitor over time takes the newest state in, so ask once a row. */
Status monitor_measure(Simulation *self, const Column *column, double *value);
