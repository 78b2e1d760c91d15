/* A domain as a planar graph: smooth pieces of curve that meet at corners and part regions. */
#pragma once

#include "base/error.h"
#include "geometry/curve.h"

enum { NONE = -1 };
enum { LEFT = 0, RIGHT = 1 };

/* An array that is NONE throughout, or NULL without memory. */
int *new_indices(Arena *arena, int count);

/* What sets the volume of the gas in a hole. */
typedef enum {
    GAS_AS_GIVEN, /* the conditions on its surface */
    GAS_TRAPPED,  /* it was cut off from a supply, and keeps the volume that it has */
    GAS_VENTED    /* nothing: it is open, whatever bubbles have joined it */
} GasState;

/* What shows of one shape, one layer of spines, or one surface or hole of an imported mesh. A
 * change of topology may give birth to more. */
typedef struct {
    const char *name; /* NULL unless it is a named shape or hole, which gets trace columns */
    int fluid;        /* NONE for a hole */
    bool still;       /* it has cells, but the flow sees a hole */
    GasState gas;
    /* Both are NULL unless it was born in the run. */
    const bool *shapes;   /* for each drawn region, whether this one comes from it */
    const bool *surfaces; /* for each boundary, whether that has merged into this one's surface */
} Region;

/* A piece runs from s[0] to s[1], which may fall. Its curve may reach further, so that an end can
 * slide along it. It has no kink, unless it is the base or the far side of a layer of spines.
 *
 * A wet piece has fluid on its left: between two fluids, that of the later shape or of the layer
 * nearer the base. A still region counts as a fluid, but is on the right of one that flows. A dry
 * piece has a hole on its left and no fluid on its right. It closes the outline of a clipped hole
 * and gets no edges. */
typedef struct {
    Curve curve;
    double s[2];
    int corner[2]; /* the same one if the piece is a loop */
    int region[2]; /* LEFT and RIGHT; NONE outside the domain */
    int boundary;  /* NONE for an unnamed border between regions of one fluid */
    int owner;     /* the region whose own outline this is, or NONE */
    int origin;    /* its place in the case's first layout; NONE once traced from a moved mesh */
    const struct Track *track; /* NULL unless it moves in time; a copy of a layout has none */
    bool holds_line[2]; /* that end is a corner of the wall, on which a contact line is pinned */
    bool rolls[2]; /* a rupture has made the line at that end, which rolls if it would be pinned */
} Piece;

/* Remeshing keeps the regions and the boundaries as they are numbered here. */
typedef struct {
    int piece_count, corner_count, region_count, boundary_count;
    int born_count; /* of the regions; they follow those that were drawn */
    Piece *pieces;
    Vec2 *corners;
    Region *regions;
    const char **boundary_names;
    bool moves; /* in a mesh: some of its walls do, so that any corner may have left its `s` */
    /* An imported mesh may have had edges in no group, which were given to this boundary. */
    int guessed_edge_count, guessed_boundary;
    /* So many more pieces follow the others in a layout of shapes. They are the sides of holes that
     * lie outside the first shape, with the hole on their right and no corners. They bound no
     * region, but a contact line can reach them. */
    int hidden_count;
    /* The parts of the holes' outlines that have no fluid on either side, and do not show. They
     * have only a curve, its range, an owner and a track. A copy of a layout has none, nor has one
     * in which nothing moves. */
    int covered_count;
    Piece *covered;
} Layout;

/* A deep copy. A lack of memory is reported through the arena. */
Layout layout_copy(Arena *arena, const Layout *layout);

/* The boundary with this name, which is copied and added if it is new; NONE for NULL. The caller
 * sees to room in `boundary_names`. A lack of memory is reported through the arena. */
int layout_name_boundary(Arena *arena, Layout *layout, const char *name);

/* Number the corners as the pieces meet them, and drop those that none meets. Until then the
 * pieces' corners count among `places`. A lack of memory is reported through the arena. */
void layout_gather_corners(Arena *arena, Layout *layout, const Vec2 *places, int place_count);

void piece_reverse(Piece *piece);

/* Positive if the first region belongs on the left of the second, negative if on its right, and 0
 * if their kinds do not decide: a flow comes before a still region, and that before a hole. */
int layout_precedence(const Layout *layout, const int region[2]);

/* Whether any fluid that flows is left. */
bool layout_has_flow(const Layout *layout);

/* Whether two pieces are parts of one curve, with one name and one sense. */
bool pieces_share_curve(const Piece *a, const Piece *b);

/* What a piece meets at its end 0 or 1. */
typedef struct {
    int count; /* of the other pieces there, wet or dry */
    int next;  /* the first piece with flow that goes on from there in the same sense, or NONE */
} Neighbours;
Neighbours layout_neighbours(const Layout *layout, int piece, int end);

static inline int layout_fluid(const Layout *layout, int region) {
    return region == NONE ? NONE : layout->regions[region].fluid;
}

static inline bool region_is_still(const Layout *layout, int region) {
    return region != NONE && layout->regions[region].still;
}

/* False for the outside, a hole and a still region. */
static inline bool region_flows(const Layout *layout, int region) {
    return layout_fluid(layout, region) != NONE && !layout->regions[region].still;
}

static inline int layout_drawn_regions(const Layout *layout) {
    return layout->region_count - layout->born_count;
}

/* Whether a region, which may be NONE, is a drawn one or comes from it. */
static inline bool region_comes_from(const Layout *layout, int region, int drawn) {
    return region == drawn || (region != NONE && layout->regions[region].shapes &&
                               layout->regions[region].shapes[drawn]);
}

/* Whether a piece is part of a boundary. A surface that has wholly merged into others is taken to
 * be these. */
bool piece_stands_for(const Layout *layout, const Piece *piece, int boundary);

static inline bool piece_is_dry(const Layout *layout, const Piece *piece) {
    return layout_fluid(layout, piece->region[LEFT]) == NONE;
}

/* Whether fluid flows on its left. If not, none does on its right either. */
static inline bool piece_has_flow(const Layout *layout, const Piece *piece) {
    return region_flows(layout, piece->region[LEFT]);
}

static inline bool piece_is_still(const Layout *layout, const Piece *piece) {
    return region_is_still(layout, piece->region[LEFT]);
}

/* Whether it parts regions of one fluid. */
static inline bool piece_is_inner(const Layout *layout, const Piece *piece) {
    return !piece_is_dry(layout, piece) &&
           layout_fluid(layout, piece->region[LEFT]) == layout_fluid(layout, piece->region[RIGHT]);
}

/* A dry piece that lies inside a solid, and whose contact line has gone round a corner of that. It
 * stays where it is, and nothing can touch it. */
static inline bool piece_is_buried(const Layout *layout, const Piece *piece) {
    return piece_is_dry(layout, piece) && piece->origin == NONE;
}
