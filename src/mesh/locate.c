#include "mesh/locate.h"

#include "mesh/parabola.h"
#include "mesh/quality.h"

#include <float.h>

static const double ROUNDING = 1e-11; /* in local coordinates: this far out is still within */
static const double CLOSE = 0.5;      /* in cell sizes: no further out than this is extrapolated */

struct Locator {
    Arena arena;
    const Mesh *mesh;
    const Vec2 *x;
    KdTree *trees; /* of the cells of each region */
};

typedef struct {
    const Locator *locator;
    Vec2 point;
    Vec2 local; /* in the last cell tried */
} Query;

/* The sides of a cell that is not folded enclose it. */
static Box cell_box(const Mesh *mesh, const Vec2 *x, int cell) {
    Box box = box_empty();
    for (int side = 0; side < cell_corners(mesh->shape); side++) {
        const Parabola arc = parabola_of_side(mesh, x, cell, side);
        box = box_join(box, parabola_box(&arc));
    }
    return box;
}

static bool index_cells(Locator *locator) {
    const Mesh *mesh = locator->mesh;
    Arena *arena = &locator->arena;
    KdTree *trees = locator->trees = NEW(arena, KdTree, mesh->layout.region_count);
    KdItem *items = NEW(arena, KdItem, mesh->cell_count);
    if (arena->failed)
        return false;
    for (int cell = 0; cell < mesh->cell_count; cell++)
        trees[mesh->cell_region[cell]].count++;
    for (int region = 0; region < mesh->layout.region_count; region++) {
        trees[region].items = items;
        items += trees[region].count;
        trees[region].count = 0;
    }
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        KdTree *tree = &trees[mesh->cell_region[cell]];
        tree->items[tree->count++] = (KdItem){cell, cell_box(mesh, locator->x, cell), 0};
    }
    for (int region = 0; region < mesh->layout.region_count; region++)
        trees[region] = kd_tree_build(arena, trees[region].items, trees[region].count);
    return !arena->failed;
}

Locator *locator_create(const Mesh *mesh, const Vec2 *x) {
    Arena arena = {0};
    Locator *locator = NEW(&arena, Locator, 1);
    if (!locator)
        return NULL;
    *locator = (Locator){.arena = arena, .mesh = mesh, .x = x};
    if (index_cells(locator))
        return locator;
    locator_destroy(locator);
    return NULL;
}

void locator_destroy(Locator *locator) {
    if (!locator)
        return;
    Arena arena = locator->arena;
    arena_release(&arena);
}

static double local_excess(CellShape shape, Vec2 local) {
    if (shape == CELL_QUAD)
        return fmax(fabs(local.x), fabs(local.y)) - 1;
    return fmax(fmax(-local.x, -local.y), local.x + local.y - 1);
}

/* Newton's method for the point's local coordinates, from and into `local`. */
static bool invert_mapping(const Query *query, int cell, Vec2 *local) {
    const Mesh *mesh = query->locator->mesh;
    const int *node = mesh_cell(mesh, cell);
    for (int iteration = 0; iteration < 20; iteration++) {
        double value[MAX_CELL_NODES];
        Vec2 slope[MAX_CELL_NODES], miss = {0, 0}, along = {0, 0}, across = {0, 0};
        cell_basis(mesh->shape, *local, value, slope);
        for (int k = 0; k < (int)mesh->shape; k++) {
            const Vec2 offset = vec_sub(query->locator->x[node[k]], query->point);
            miss = vec_step(miss, value[k], offset);
            along = vec_step(along, slope[k].x, offset);
            across = vec_step(across, slope[k].y, offset);
        }
        const Vec2 step = vec_scale(1 / vec_cross(along, across),
                                    (Vec2){vec_cross(across, miss), vec_cross(miss, along)});
        const double length = vec_length(step);
        local->x += fabs(step.x) > 1 ? copysign(1, step.x) : step.x;
        local->y += fabs(step.y) > 1 ? copysign(1, step.y) : step.y;
        if (!(length > 1e-8))
            return length <= 1e-8;
    }
    return false;
}

static double distance_to_sides(void *context, int cell) {
    Query *query = context;
    const Mesh *mesh = query->locator->mesh;
    double least = INFINITY;
    for (int side = 0; side < cell_corners(mesh->shape); side++) {
        const Parabola arc = parabola_of_side(mesh, query->locator->x, cell, side);
        const double z = parabola_nearest(&arc, query->point);
        const double distance = vec_distance(parabola_point(&arc, z), query->point);
        if (distance < least) {
            least = distance;
            query->local = cell_side_local(mesh->shape, side, z);
        }
    }
    return least;
}

/* Nothing if the cell holds the point, and otherwise infinite. */
static double cost_of_holding(Query *query, int cell) {
    const bool found = invert_mapping(query, cell, &query->local);
    return found && local_excess(query->locator->mesh->shape, query->local) <= ROUNDING ? 0
                                                                                        : INFINITY;
}

static double sought_from_centre(void *context, int cell) {
    Query *query = context;
    query->local = cell_centre_local(query->locator->mesh->shape);
    return cost_of_holding(query, cell);
}

/* Slower, but sure in a cell that is thinner than its own bulge. */
static double sought_from_side(void *context, int cell) {
    distance_to_sides(context, cell);
    return cost_of_holding(context, cell);
}

static int cheapest_cell(Query *query, int region, double (*cost)(void *, int), double limit) {
    KdSearch search = {query->point, 1, NULL, cost, query, limit, NONE};
    const int end = region == NONE ? query->locator->mesh->layout.region_count : region + 1;
    for (int k = region == NONE ? 0 : region; k < end; k++)
        kd_tree_search(&query->locator->trees[k], &search);
    return search.id;
}

static Location locate_from_sides(Query *query, int cell) {
    const Mesh *mesh = query->locator->mesh;
    const double outside =
        distance_to_sides(query, cell) / cell_longest_edge(mesh, query->locator->x, cell);
    Vec2 local = query->local;
    if (outside > CLOSE || !invert_mapping(query, cell, &local))
        return (Location){cell, query->local, outside};
    const double excess = local_excess(mesh->shape, local);
    if (excess > 1) /* beside a thin cell */
        return (Location){cell, query->local, outside};
    return (Location){cell, local, excess <= ROUNDING ? 0 : outside};
}

static int any_cell(const Locator *locator, int region) {
    if (region == NONE)
        return locator->mesh->cell_count > 0 ? 0 : NONE;
    return locator->trees[region].count > 0 ? locator->trees[region].items[0].id : NONE;
}

Location locator_find(const Locator *locator, Vec2 point, int region, int hint) {
    Query query = {locator, point, {0, 0}};
    if (hint != NONE && (region == NONE || locator->mesh->cell_region[hint] == region) &&
        sought_from_centre(&query, hint) == 0)
        return (Location){hint, query.local, 0};
    int cell = cheapest_cell(&query, region, sought_from_centre, DBL_MIN);
    if (cell == NONE)
        cell = cheapest_cell(&query, region, sought_from_side, DBL_MIN);
    if (cell != NONE)
        return (Location){cell, query.local, 0};
    cell = cheapest_cell(&query, region, distance_to_sides, INFINITY);
    if (cell != NONE)
        return locate_from_sides(&query, cell);
    return (Location){any_cell(locator, region), cell_centre_local(locator->mesh->shape), INFINITY};
}

Location locator_find_flow(const Locator *locator, Vec2 point) {
    const Mesh *mesh = locator->mesh;
    Location best = locator_find(locator, point, NONE, NONE);
    if (mesh_cell_flows(mesh, best.cell))
        return best;
    best = (Location){.cell = NONE, .outside = INFINITY};
    for (int region = 0; region < mesh->layout.region_count; region++) {
        if (!region_flows(&mesh->layout, region) || any_cell(locator, region) == NONE)
            continue;
        const Location own = locator_find(locator, point, region, NONE);
        best = own.outside <= best.outside ? own : best;
    }
    return best;
}
