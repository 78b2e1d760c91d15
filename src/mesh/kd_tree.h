/* A k-d tree of boxes, for finding the cheapest of many scattered items in logarithmic time. */
#pragma once

#include "geometry/box.h"

static inline Box box_around(Vec2 centre, double radius) {
    return (Box){{centre.x - radius, centre.y - radius}, {centre.x + radius, centre.y + radius}};
}

/* Whether a disc, at `offset` from the viewer, may reach within 60 degrees of a unit direction. */
static inline bool disc_in_view(Vec2 offset, double radius, Vec2 direction) {
    return 2 * (vec_dot(offset, direction) + radius) >= vec_length(offset) - radius;
}

typedef struct {
    int id;
    Box box;
    double weight; /* a search that ends within the box costs at least this */
} KdItem;

typedef struct {
    int count;
    KdItem *items;
    struct KdNode *nodes;
} KdTree;

/* The tree keeps the items, and sorts them so that near ones are near in the array. A lack of
 * memory is reported through the arena. */
KdTree kd_tree_build(Arena *arena, KdItem *items, int count);

/* An item must cost at least its weight plus `slope` times the distance of its box from `at`. */
typedef struct {
    Vec2 at;
    double slope;
    const Vec2 *view; /* if not NULL, boxes that are out of view in this direction are skipped */
    double (*cost)(void *context, int id);
    void *context;
    double least; /* on entry, the cost to beat */
    int id;       /* set when it is beaten */
} KdSearch;

void kd_tree_search(const KdTree *tree, KdSearch *search);
