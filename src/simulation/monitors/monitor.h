/* The monitors that a case asks for. */
#pragma once

#include "simulation/monitors/monitor_time.h"
#include "simulation/newest.h"
#include "simulation/warnings.h"

/* A place in the mesh. */
typedef struct {
    int cell; /* NONE outside the fluid */
    Vec2 local;
    Vec2 normal;      /* on a boundary, as are: */
    const Edge *edge; /* or NULL */
    double z;
} Spot;

Status spot_at_point(const System *system, Vec2 at, Spot *spot, Error *error);

/* Likewise, but a point on a border counts as on the side that has the scalar. */
Status spot_in_scalar(const System *system, const Scalar *scalar, Vec2 at, Spot *spot,
                      Error *error);

/* The newest state there. */
ExprPoint spot_values(const System *system, const Spot *spot);

/* Refuse the monitors that can never have a value. */
Status monitors_check(const Case *spec, const System *system, Error *error);

/* NaN where it has none. A monitor over time takes the newest state into its series, so ask once a
 * row. */
Status monitor_measure(System *system, const Column *column, TimeSeries *series, double *value,
                       Warnings *warnings, Error *error);
