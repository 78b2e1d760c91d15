/* The edge length to aim at, as a function of position: the lowest of many cones. */
#pragma once

#include "mesh/kd_tree.h"

/* Of the size, per unit of distance. Where a case refines, it wants accuracy, and the error comes
 * mostly from the cells that grade away from there. */
#define SIZE_GROWTH 0.3
#define REFINED_GROWTH 0.2

/* Asks for `size` within a disc, and for a growing size outside it. */
typedef struct {
    Vec2 at;
    double radius, size;
} SizeSource;

typedef struct {
    int count, capacity;
    SizeSource *items;
    bool refined; /* sizes grow by REFINED_GROWTH */
} SizeSources;

/* A zeroed field but for its ceiling is valid. A copy can be lowered without changing the
 * original. A lack of memory is reported through the arena. */
typedef struct {
    double ceiling;
    const struct SizeLayer *layers;
} SizeField;

void size_sources_add(Arena *arena, SizeSources *sources, SizeSource source);

/* The field keeps the sources' items. */
void size_field_lower(Arena *arena, SizeField *field, const SizeSources *sources);

double size_field_at(const SizeField *field, Vec2 point);
