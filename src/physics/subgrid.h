/* A contact line whose slip length is below the size of its cells. */
#pragma once

#include "physics/evaluation.h"

/* For each edge, the least slip length that the cells at a contact line nearby can resolve. */
void subgrid_find_least_slips(const Model *model, double *least);

/* How far along a wall with Navier's condition an end has its slip length raised; 0 unless that is
 * more than doubled. */
double subgrid_extent(const Model *model, const End *end);

/* The slip length that the mesh has on an edge of a wall with Navier's condition. */
double subgrid_slip(const Model *model, int edge);

/* The angle at the scale of the cells, given the true one. `advance` is the line's speed over the
 * wall, away from the fluid that the angle is measured through, divided by the tension. */
Dual subgrid_angle(const Model *model, const End *end, Dual angle, Dual advance);

/* Whether a line is too fast for any angle: it would leave a film, or draw one in, that is thinner
 * than its cells. */
bool subgrid_breaks_down(const Model *model, const End *end, const double *state, double t);
