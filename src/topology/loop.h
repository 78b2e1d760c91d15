/* One connected part of a face's outline, followed with the face on its left. Places on it are
 * given by their distance u from its start, which wraps round if it is closed. */
#pragma once

#include "topology/graph.h"

typedef struct {
    int link, side; /* the side that the face is on */
    double u[2];
} Step;

/* It is open if it follows walls that go on for ever, or stops at a lip. */
typedef struct {
    Graph *graph;
    int count, capacity;
    Step *steps;
    bool closed;
} Loop;

/* A lack of memory is reported through the graph's arena, and leaves the loop empty. */
Loop loop_through(Graph *graph, int link, int face);

static inline double loop_length(const Loop *loop) {
    return loop->steps[loop->count - 1].u[1];
}

typedef struct {
    Vec2 x, heading;
    const Link *link;
} LoopPoint;

/* At a corner, `way` chooses the link ahead (1) or the one behind (-1). */
LoopPoint loop_point(const Loop *loop, double u, int way);

/* The place on one of its links that is nearest to a point; NaN if it does not have that link. */
double loop_place(const Loop *loop, int link, Vec2 point);

/* Make a corner at a place, or move the place to one that is within `snap`. Returns the corner. */
int loop_cut(Loop *loop, double *u, double snap);

/* Whether a step lies between two places, of which the second is the further. */
bool loop_step_is_between(const Loop *loop, const Step *step, double from, double to);

/* In the plane: positive if it is closed round its face, negative if round an island, else 0. */
double loop_area(const Loop *loop);
bool loop_encloses(const Loop *loop, Vec2 point);
unsigned loop_contacts(const Loop *loop); /* its LinkKinds */
