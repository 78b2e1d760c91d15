#include "mesh/generating/spines.h"

#include "geometry/fit.h"
#include "geometry/track.h"
#include "mesh/quality.h"

enum { FAR_SIDE = 1, FIRST_SIDE, LAST_SIDE, LAYER_PIECES = 3 };
enum { LEAST_SPANS = 32 };

/* Contour 0 is the base, and contour l + 1 the far side of layer l. */
typedef struct {
    const SpineSpec *spec;
    int index;
} Contour;

typedef struct {
    Vec2 base, direction;
} Spine;

static Status spine_at(const SpineSpec *spec, ExprPoint at, Spine *spine, Error *error) {
    Vec2 direction;
    TRY(expr_pair_at(&spec->base, &at, &spine->base, error));
    TRY(expr_pair_at(&spec->direction, &at, &direction, error));
    spine->direction = vec_unit(direction);
    if (!(vec_length(spine->direction) > 0.5) || !isfinite(vec_length(spine->direction)))
        return FAIL_AT(error, expr_source(spec->direction.x),
                       "the spine at s = %g has no direction: (%g, %g)", at.s, direction.x,
                       direction.y);
    return STATUS_OK;
}

/* Step from the height of the layer below to that of this one. */
static Status climb(const Layer *layer, double s, double *height, Error *error) {
    const double below = *height;
    TRY(expr_eval_finite(layer->height, &(ExprPoint){.s = s}, height, error));
    if (*height > below)
        return STATUS_OK;
    if (below == 0)
        return FAIL_AT(error, expr_source(layer->height),
                       "the height must be positive, but is %g at s = %g", *height, s);
    return FAIL_AT(error, expr_source(layer->height),
                   "the layers cross: at s = %g this height is %g and the one below is %g; "
                   "heights are measured from the base and must rise from layer to layer",
                   s, *height, below);
}

static Status contour_point(const void *data, double s, Vec2 *x, Error *error) {
    const Contour *contour = data;
    Spine spine;
    TRY(spine_at(contour->spec, (ExprPoint){.s = s}, &spine, error));
    double height = 0;
    for (int layer = 0; layer < contour->index; layer++)
        TRY(climb(&contour->spec->layers[layer], s, &height, error));
    *x = vec_step(spine.base, height, spine.direction);
    return STATUS_OK;
}

static Status check_along(const SpineSpec *spec, Error *error) {
    double before = -INFINITY;
    for (int k = 0; k <= spec->stretch_count; k++) {
        double s = 0;
        TRY(expr_eval_finite(spec->along[k], &(ExprPoint){0}, &s, error));
        if (s <= before)
            return FAIL_AT(error, expr_source(spec->along[k]),
                           "the breakpoints must rise, but %g follows %g", s, before);
        before = s;
    }
    return STATUS_OK;
}

/* The first or the last point of a contour. */
static TrackEnd contour_end(const SpineSpec *spec, int contour, int end) {
    const Locus locus = {LOCUS_SPINE, spec->base, spec->direction,
                         contour == 0 ? NULL : spec->layers[contour - 1].height};
    return (TrackEnd){.locus = locus, .expr = spec->along[end ? spec->stretch_count : 0]};
}

static int contour_piece(int contour) {
    return contour == 0 ? 0 : LAYER_PIECES * (contour - 1) + FAR_SIDE;
}

/* Contour r runs from corner 2 r to corner 2 r + 1. Here and below, pieces run as they would if the
 * spines stood to the left of rising s. */
static Status add_contour(Arena *arena, const Domain *domain, int index, Layout *layout,
                          Error *error) {
    const SpineSpec *spec = &domain->spines;
    const Contour contour = {spec, index};
    const CurvePath path = {
        contour_point,
        &contour,
        {expr_value(spec->along[0]), expr_value(spec->along[spec->stretch_count])},
        LEAST_SPANS,
        &domain->source};
    Fit fit;
    TRY(curve_fit(arena, &path, &fit, error));
    for (int end = 0; end < 2; end++)
        TRY(contour_point(&contour, path.s[end], &layout->corners[2 * index + end], error));
    const char *name = index == 0 ? spec->base_name : spec->layers[index - 1].name;
    layout->pieces[contour_piece(index)] =
        (Piece){.curve = fit.curve,
                .s = {path.s[0], path.s[1]},
                .corner = {2 * index, 2 * index + 1},
                .region = {index < spec->layer_count ? index : NONE, index - 1},
                .boundary = layout_name_boundary(arena, layout, name),
                .owner = index - 1,
                .track = track_attach(
                    arena,
                    (Track){.end = {contour_end(spec, index, 0), contour_end(spec, index, 1)},
                            .source = &domain->source},
                    &fit.curve, domain->horizon)};
    return STATUS_OK;
}

/* All layers share the line of the whole spine, so that their ends can slide along it. */
static void add_side(Arena *arena, const Domain *domain, int end, Layout *layout) {
    const SpineSpec *spec = &domain->spines;
    const char *name = end ? spec->last_name : spec->first_name;
    const Vec2 foot = layout->corners[end];
    const Vec2 head = layout->corners[2 * layout->region_count + end];
    const Curve line = curve_line(arena, foot, head);
    const Track track = {
        .is_line = true,
        .end = {contour_end(spec, 0, end), contour_end(spec, spec->layer_count, end)},
        .source = &domain->source};
    const Track *attached =
        arena->failed ? NULL : track_attach(arena, track, &line, domain->horizon);
    for (int layer = 0; layer < layout->region_count; layer++) {
        Piece *piece = &layout->pieces[LAYER_PIECES * layer + FIRST_SIDE + end];
        *piece = (Piece){.curve = line,
                         .corner = {2 * layer + end, 2 * layer + 2 + end},
                         .region = {end ? layer : NONE, end ? NONE : layer},
                         .boundary = layout_name_boundary(arena, layout, name),
                         .owner = NONE,
                         .track = attached};
        for (int k = 0; k < 2; k++)
            piece->s[k] =
                vec_distance(foot, layout->corners[piece->corner[k]]) / vec_distance(foot, head);
    }
}

/* Whether the strip between the base and the last far side has a negative area. */
static bool is_mirrored(const Layout *layout) {
    const Curve *base = &layout->pieces[0].curve;
    const Curve *top = &layout->pieces[contour_piece(layout->region_count)].curve;
    double area = 0;
    for (int k = 0; k < top->span_count; k++) {
        const double *s = top->spans[k].s;
        area += vec_cross(vec_sub(curve_point(top, s[1]), curve_point(base, s[0])),
                          vec_sub(curve_point(top, s[0]), curve_point(base, s[1])));
    }
    return area < 0;
}

/* Put the fluid, or else the lower layer, on the left. */
static void orient(const Layout *layout, Piece *piece, bool mirrored) {
    const int left = piece->region[mirrored ? RIGHT : LEFT];
    const int right = piece->region[mirrored ? LEFT : RIGHT];
    piece->region[LEFT] = left;
    piece->region[RIGHT] = right;
    const int precedence = layout_precedence(layout, piece->region);
    if (precedence != 0 ? precedence < 0 : left == NONE || (right != NONE && right < left))
        piece_reverse(piece);
}

Status spines_layout(Arena *arena, const Domain *domain, Layout *layout, Error *error) {
    const SpineSpec *spec = &domain->spines;
    const int layers = spec->layer_count;
    if (layers < 1 || spec->stretch_count < 1)
        return FAIL_AT(error, &domain->source, "spines need a layer and two breakpoints of s");
    TRY(check_along(spec, error));
    *layout = (Layout){.piece_count = LAYER_PIECES * layers + 1,
                       .corner_count = 2 * layers + 2,
                       .region_count = layers};
    layout->pieces = NEW(arena, Piece, layout->piece_count);
    layout->corners = NEW(arena, Vec2, layout->corner_count);
    layout->regions = NEW(arena, Region, layers);
    layout->boundary_names = NEW(arena, const char *, layers + 3);
    if (arena->failed)
        return FAIL_MEMORY(error);
    for (int layer = 0; layer < layers; layer++)
        layout->regions[layer] =
            (Region){.fluid = spec->layers[layer].fluid,
                     .still = domain_is_still(domain, spec->layers[layer].fluid)};
    for (int contour = 0; contour <= layers; contour++)
        TRY(add_contour(arena, domain, contour, layout, error));
    add_side(arena, domain, 0, layout);
    add_side(arena, domain, 1, layout);
    const bool mirrored = is_mirrored(layout);
    for (int k = 0; k < layout->piece_count; k++) {
        orient(layout, &layout->pieces[k], mirrored);
        layout->pieces[k].origin = k;
    }
    return arena->failed ? FAIL_MEMORY(error) : STATUS_OK;
}

/* The counts of cells at the wanted resolution, and each spine's s. */
typedef struct {
    int *columns, *rows; /* for each stretch; for each layer */
    int column_count, row_count;
    double *s;
} Grid;

static Status count_cells(const Expr *expr, double resolution, int *count, double *sum,
                          Error *error) {
    TRY(expr_count(expr, 1, MAX_MESH_CELLS, count, error));
    const double scaled = fmax(round(*count * resolution), 1);
    *count = (int)fmin(scaled, MAX_MESH_CELLS);
    *sum += scaled;
    return STATUS_OK;
}

static Status size_grid(const Domain *domain, double resolution, Grid *grid, Error *error) {
    const SpineSpec *spec = &domain->spines;
    double columns = 0;
    double rows = 0;
    for (int k = 0; k < spec->stretch_count; k++)
        TRY(count_cells(spec->columns[k], resolution, &grid->columns[k], &columns, error));
    for (int k = 0; k < spec->layer_count; k++)
        TRY(count_cells(spec->layers[k].rows, resolution, &grid->rows[k], &rows, error));
    if (columns * rows > MAX_MESH_CELLS)
        return FAIL_AT(error, &domain->source,
                       "%.0f columns of %.0f rows make more than the limit of %d elements; "
                       "use fewer",
                       columns, rows, MAX_MESH_CELLS);
    grid->column_count = (int)columns;
    grid->row_count = (int)rows;
    return STATUS_OK;
}

static Status allocate(Mesh *mesh, Grid *grid, Error *error) {
    Arena *arena = &mesh->arena;
    const int layers = mesh->layout.region_count;
    Spines spines = {2 * grid->column_count + 1, 2 * grid->row_count + 1, .layer_count = layers};
    spines.base = NEW(arena, Vec2, spines.spine_count);
    spines.direction = NEW(arena, Vec2, spines.spine_count);
    spines.layer = NEW(arena, int, spines.level_count);
    spines.fraction = NEW(arena, double, spines.level_count);
    spines.top_level = NEW(arena, int, layers);
    grid->s = NEW(arena, double, spines.spine_count);
    mesh->spines = COPY(arena, Spines, &spines, 1);
    mesh->shape = CELL_QUAD;
    mesh->node_count = spines.spine_count * spines.level_count;
    mesh->cell_count = grid->column_count * grid->row_count;
    mesh->x = NEW(arena, Vec2, mesh->node_count);
    mesh->cell_nodes = NEW(arena, int, CELL_QUAD * mesh->cell_count);
    mesh->cell_region = NEW(arena, int, mesh->cell_count);
    mesh->edges = NEW(arena, Edge, (layers + 1) * grid->column_count + 2 * grid->row_count);
    mesh->first_edge = NEW(arena, int, mesh->layout.piece_count + 1);
    return arena->failed ? FAIL_MEMORY(error) : STATUS_OK;
}

static void space_columns(const SpineSpec *spec, double t, const Grid *grid) {
    int spine = 0;
    for (int stretch = 0; stretch < spec->stretch_count; stretch++) {
        const double from = expr_eval(spec->along[stretch], &(ExprPoint){.t = t});
        const double to = expr_eval(spec->along[stretch + 1], &(ExprPoint){.t = t});
        const int steps = 2 * grid->columns[stretch];
        for (int k = 0; k < steps; k++)
            grid->s[spine++] = from + (to - from) * k / steps;
        grid->s[spine] = to;
    }
}

static void space_rows(const SpineSpec *spec, const Grid *grid, Spines *spines) {
    int level = 0;
    for (int layer = 0; layer < spec->layer_count; layer++) {
        const int steps = 2 * grid->rows[layer];
        for (int k = 1; k <= steps; k++) {
            spines->layer[++level] = layer;
            spines->fraction[level] = (double)k / steps;
        }
        spines->top_level[layer] = level;
    }
}

static Status place_nodes(const SpineSpec *spec, double s, int index, Mesh *mesh, Error *error) {
    const Spines *spines = mesh->spines;
    Spine spine;
    TRY(spine_at(spec, (ExprPoint){.s = s}, &spine, error));
    spines->base[index] = spine.base;
    spines->direction[index] = spine.direction;
    double height = 0;
    for (int layer = 0, level = 0; layer < spec->layer_count; layer++) {
        const double below = height;
        TRY(climb(&spec->layers[layer], s, &height, error));
        for (; level <= spines->top_level[layer]; level++)
            mesh->x[index * spines->level_count + level] = vec_step(
                spine.base, below + spines->fraction[level] * (height - below), spine.direction);
    }
    return STATUS_OK;
}

static void make_cells(const Grid *grid, Mesh *mesh) {
    const int levels = mesh->spines->level_count;
    const Piece *base = &mesh->layout.pieces[0];
    const int forward = base->s[0] < base->s[1] ? levels : -levels;
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        const int level = 2 * (cell % grid->row_count) + 1;
        const int centre = (2 * (cell / grid->row_count) + 1) * levels + level;
        for (int k = 0; k < CELL_QUAD; k++) {
            const Vec2 local = cell_node_local(CELL_QUAD, k);
            mesh->cell_nodes[CELL_QUAD * cell + k] = centre + (int)local.x * forward + (int)local.y;
        }
        mesh->cell_region[cell] = mesh->spines->layer[level];
    }
}

static int corner_node(const Spines *spines, int corner) {
    const int level = corner < 2 ? 0 : spines->top_level[corner / 2 - 1];
    return (corner % 2) * (spines->spine_count - 1) * spines->level_count + level;
}

static void make_edges(const Grid *grid, int index, Mesh *mesh) {
    const int levels = mesh->spines->level_count;
    const Piece *piece = &mesh->layout.pieces[index];
    const int from = corner_node(mesh->spines, piece->corner[0]);
    const int to = corner_node(mesh->spines, piece->corner[1]);
    const bool is_contour = from % levels == to % levels;
    const int step = (to > from ? 1 : -1) * (is_contour ? levels : 1);
    for (int start = from; start != to; start += 2 * step) {
        Edge *edge = &mesh->edges[mesh->edge_count++];
        edge->piece = index;
        for (int k = 0; k < 3; k++) {
            const int node = edge->node[k] = start + k * step;
            const double share = (double)(node - from) / (to - from);
            edge->s[k] = is_contour ? grid->s[node / levels]
                                    : (1 - share) * piece->s[0] + share * piece->s[1];
        }
    }
    mesh->first_edge[index + 1] = mesh->edge_count;
}

Status spines_mesh(const Domain *domain, double resolution, Mesh *mesh, Error *error) {
    const SpineSpec *spec = &domain->spines;
    Grid grid = {.columns = NEW(&mesh->arena, int, spec->stretch_count),
                 .rows = NEW(&mesh->arena, int, spec->layer_count)};
    if (mesh->arena.failed)
        return FAIL_MEMORY(error);
    TRY(size_grid(domain, resolution, &grid, error));
    TRY(spines_layout(&mesh->arena, domain, &mesh->layout, error));
    TRY(allocate(mesh, &grid, error));
    space_columns(spec, 0, &grid);
    space_rows(spec, &grid, mesh->spines);
    for (int k = 0; k < mesh->spines->spine_count; k++)
        TRY(place_nodes(spec, grid.s[k], k, mesh, error));
    make_cells(&grid, mesh);
    for (int k = 0; k < mesh->layout.piece_count; k++)
        make_edges(&grid, k, mesh);
    const int folded = mesh_find_folded(mesh, mesh->x);
    if (folded != NONE)
        return FAIL_AT(error, &domain->source,
                       "the elements fold near s = %g: the spines meet or cross, run along their "
                       "base, or are too far apart for the height; change the base or the "
                       "direction, or use more columns",
                       grid.s[2 * (folded / grid.row_count) + 1]);
    return STATUS_OK;
}

static Status move_spines(const Domain *domain, double resolution, double t, Grid *grid,
                          Spines *spines, double *heights, Error *error) {
    const SpineSpec *spec = &domain->spines;
    TRY(size_grid(domain, resolution, grid, error));
    if (2 * grid->column_count + 1 != spines->spine_count)
        return FAIL_AT(error, &domain->source,
                       "the numbers of columns and rows cannot change during a run");
    space_columns(spec, t, grid);
    for (int k = 0; k < spines->spine_count; k++) {
        const ExprPoint at = {.s = grid->s[k], .t = t};
        Spine spine;
        TRY(spine_at(spec, at, &spine, error));
        spines->base[k] = spine.base;
        spines->direction[k] = spine.direction;
        for (int layer = 0; layer < spec->layer_count; layer++)
            heights[k * spec->layer_count + layer] = expr_eval(spec->layers[layer].height, &at);
    }
    return STATUS_OK;
}

Status spines_move(const Domain *domain, double resolution, double t, Spines *spines,
                   double *heights, Error *error) {
    Arena arena = {0};
    Grid grid = {.columns = NEW(&arena, int, domain->spines.stretch_count),
                 .rows = NEW(&arena, int, domain->spines.layer_count),
                 .s = NEW(&arena, double, spines->spine_count)};
    const Status status = arena.failed
                              ? FAIL_MEMORY(error)
                              : move_spines(domain, resolution, t, &grid, spines, heights, error);
    arena_release(&arena);
    return status;
}
