#include "mesh/generating/size_field.h"

typedef struct SizeLayer {
    const SizeSource *sources;
    double growth;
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
    *layer = (SizeLayer){sources->items, sources->refined ? REFINED_GROWTH : SIZE_GROWTH,
                         kd_tree_build(arena, items, count), field->layers};
    field->layers = layer;
}

typedef struct {
    const SizeLayer *layer;
    Vec2 point;
} Query;

static double cone_height(void *context, int index) {
    const Query *query = context;
    const SizeSource *source = &query->layer->sources[index];
    const double beyond = vec_distance(query->point, source->at) - source->radius;
    return source->size + (beyond > 0 ? query->layer->growth * beyond : 0);
}

double size_field_at(const SizeField *field, Vec2 point) {
    double size = field->ceiling;
    for (const SizeLayer *layer = field->layers; layer; layer = layer->older) {
        Query query = {layer, point};
        KdSearch search = {point, layer->growth, NULL, cone_height, &query, size, 0};
        kd_tree_search(&layer->tree, &search);
        size = search.least;
    }
    return size;
}
