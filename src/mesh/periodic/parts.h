/* The working state of a re-cut: the pieces of an outline on the cylinder that its period makes. */
#pragma once

#include "mesh/periodic/recut.h"

typedef struct {
    Piece piece;
    int *sources;   /* as in Retraced; NULL unless it is traced */
    double lap;     /* as in Unrolled */
    int winding[2]; /* each end lies so many periods from the corner that it names */
} Part;

typedef struct {
    Arena *arena;
    const Recut *recut;
    int count, capacity;
    Part *parts;
    int corner_count, corner_capacity;
    Vec2 *corners;
} Parts;

/* Each reports a lack of memory through the arena. */
void parts_add(Parts *self, Part part);
int parts_add_corner(Parts *self, Vec2 at);

/* In the new window. */
static inline double parts_phase(const Parts *self, Vec2 x) {
    return window_phase(&self->recut->seams.window, self->recut->k, x) - self->recut->phase;
}

static inline Vec2 parts_period(const Parts *self) {
    return self->recut->seams.window.period[self->recut->k];
}

static inline Vec2 parts_end(const Parts *self, const Part *part, int end) {
    return vec_step(self->corners[part->piece.corner[end]], part->winding[end], parts_period(self));
}

/* Add a part, cut where it crosses the new seam and moved into the new window. */
void parts_add_cut(Parts *self, const Part *part);

/* Make one of the two parts that meet at a corner, if they are a smooth surface, or a wall that
 * only the old seam had parted. */
void parts_splice(Parts *self, int corner, bool was_on_seam);

/* Give a traced part one unit of s for each edge, and let it end exactly at its corners. */
void parts_lay_edges(Parts *self, Part *part);

/* Close the outline at the phase 0 or 1. False if the regions there do not agree. */
bool parts_add_seam(Parts *self, int side, const Piece *model);
