#include "mesh/size_field.h"

typedef struct SizeLayer {
    const SizeSource *sources;
    KdTree tree;
    const struct SizeLayer *older;
} SizeLayer;

void size_sources_add(Arena *arena, SizeSources *sources, SizeSource source) {
    if (RESERVE(arena, sources->items, sources->capacity, sources->count + 1))
        sources->items[sources->count++] = source;
}

void size_field_lower(Arena *arena, SizeField *field, const SizeSources *sources) {
    SizeLayer *layer = NEW(arena, SizeLayer, 1);
    KdItem *items = NEW(arena, KdItem, sources->count);
    if (arena->failed)
        return;
    int count = 0;
    for (int k = 0; k < sources->count; k++) {
        const SizeSource *source = &sources->items[k];
        if (source->size < field->ceiling)
            items[count++] = (KdItem){k, box_around(source->at, source->radius), source->size};
    }
    *layer = (SizeLayer){sources->items, kd_tree_build(arena, items, count), field->layers};
    field->layers = layer;
}

typedef struct {
    const SizeSource *sources;
    Vec2 point;
} Query;

static double cone_height(void *context, int index) {
    const Query *query = context;
    const SizeSource *source = &query->sources[index];
    const double beyond = vec_distance(query->point, source->at) - source->radius;
    return source->size + (beyond > 0 ? SIZE_GROWTH * beyond : 0);
}

double size_field_at(const SizeField *field, Vec2 point) {
    Query query = {NULL, point};
    KdSearch search = {point, SIZE_GROWTH, NULL, cone_height, &query, field->ceiling, 0};
    for (const SizeLayer *layer = field->layers; layer; layer = layer->older) {
        query.sources = layer->sources;
        kd_tree_search(&layer->tree, &search);
    }
    return search.least;
}
