/* Monitors on a periodic boundary stay where the case drew it, wherever the mesh now has it. */
#pragma once

#include "simulation/monitors/monitor.h"

/* Whether a boundary is periodic, and the mesh has it elsewhere than the drawing. */
bool boundary_has_moved(const System *system, int boundary);

/* A point of the line on which such a boundary was drawn. */
typedef struct {
    Spot spot;
    double weight; /* a length, for integrals; 0 on the sides of cells */
} LinePoint;

/* Those within the fluid, and their number. A lack of memory is reported through the arena. */
int drawn_line_points(Arena *arena, const System *system, int boundary, LinePoint **points);

/* Where another boundary meets that line: the lowest place, then the leftmost. Returns the edge,
 * or NONE, and the fraction z along it. */
int drawn_line_meeting(const System *system, int boundary, int other, double *z);
