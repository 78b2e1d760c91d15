#include "geometry/layout.h"

Layout layout_copy(Arena *arena, const Layout *layout) {
    Layout copy = *layout;
    copy.pieces = COPY(arena, Piece, layout->pieces, layout->piece_count);
    copy.corners = COPY(arena, Vec2, layout->corners, layout->corner_count);
    copy.regions = COPY(arena, Region, layout->regions, layout->region_count);
    copy.boundary_names = NEW(arena, const char *, layout->boundary_count);
    if (arena->failed)
        return (Layout){0};
    for (int k = 0; k < copy.piece_count; k++)
        copy.pieces[k].curve = curve_copy(arena, &layout->pieces[k].curve);
    for (int k = 0; k < copy.region_count; k++)
        if (layout->regions[k].name)
            copy.regions[k].name = arena_text(arena, layout->regions[k].name);
    for (int k = 0; k < copy.boundary_count; k++)
        copy.boundary_names[k] = arena_text(arena, layout->boundary_names[k]);
    return copy;
}
