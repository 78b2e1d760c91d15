#include "mesh/generating/sizing.h"

#include "mesh/periodic/seams.h"
#include "mesh/quality.h"

/* Cells that walls will stretch start smaller, so that the default size holds later too. Beyond
 * this factor a new mesh is cheaper. */
static const double FORESEEN_STRETCH = 1.5;
static const double CELLS_ACROSS = 8;       /* the default size, in the domain's width */
static const double CELLS_ACROSS_GAP = 1.5; /* quadratic cells hold the flow of a thin film */
static const double TURN = 2 * M_PI / 36;   /* of an edge on a curve */
static const double CARRYING_SHARE =
    0.6; /* of that: a field on a surface adds up the errors of its stretching */
static const double USUAL_REFINE = 0.08;    /* the tolerance that TURN goes with */
static const double CURVATURE_FLOOR = 5e-4; /* of a boundary's scale */
static const double FILM_SIZE = 0.4;        /* of sqrt(gap * radius) */
static const double WEDGE_SLOPE = 0.1;      /* a wedge of 6 degrees or more is no gap */
static const double WEDGE_GAP = 1e-5;       /* of a scale: a thin wedge has gaps below TOUCH_GAP */
static const double POINT_MARGIN = 0.55;    /* as sizes grow within the cells at a point */
static const double WANTED_MARGIN = 0.8;
static const double CELL_AREA = 0.433; /* of an equilateral triangle, in squared edges */

typedef struct {
    Border border;
    const MeshRules *rules;
    Window window; /* has no periods until a seam has moved */
    double ceiling;
    SizeSources sources, refined;
    double cells; /* an estimate of how many the sources ask for */
} Survey;

Status sizing_refuse(const MeshRules *rules, Error *error) {
    return FAIL_AT(error, &rules->source,
                   "the mesh would have more than %d million cells; use larger sizes",
                   MAX_MESH_CELLS / 1000000);
}

double sizing_limit(const MeshRules *rules, int boundary, Vec2 point) {
    double limit = rules->size > 0 ? rules->size / rules->resolution : INFINITY;
    if (boundary != NONE && rules->boundaries[boundary].size > 0)
        limit = fmin(limit, rules->boundaries[boundary].size / rules->resolution);
    for (int k = 0; k < rules->point_count; k++)
        limit = fmin(limit, rules->points[k].size / rules->resolution +
                                2 * SIZE_GROWTH * vec_distance(point, rules->points[k].at));
    return limit;
}

/* Height over chord is an eighth of the turn. Edges start well within a tight tolerance, and a
 * loose one loosens the default in proportion. */
double sizing_surface_turn(const MeshRules *rules) {
    const double refine = rules->refine > 0 ? rules->refine : USUAL_REFINE;
    return fmax(fmin(TURN, 6 * refine), TURN * refine / USUAL_REFINE) *
           (rules->carries_fields ? CARRYING_SHARE : 1) / rules->resolution;
}

/* A piece's scale, or less if the thresholds ask for finer detail than that. */
static double finest_scale(const Border *border, const MeshRules *rules, int piece) {
    const double given[] = {rules->thresholds.film, rules->thresholds.neck};
    double scale = border->scale[piece];
    if (rules->thresholds.changes && piece_has_free_rule(border->layout, rules, piece))
        scale = fmin(scale, rules->thresholds.scale);
    for (int k = 0; k < 2; k++)
        if (given[k] > 0)
            scale = fmin(scale, given[k] * rules->resolution / TOUCH_GAP);
    return scale;
}

double sizing_floor(const Border *border, const MeshRules *rules, int piece) {
    return CURVATURE_FLOOR * finest_scale(border, rules, piece) / rules->resolution;
}

static double narrowest_gap(const Border *border, const MeshRules *rules, const Stretch *stretch,
                            double z, double reach) {
    const Layout *layout = border->layout;
    const bool feels_axis =
        rules->axisymmetric && piece_has_free_rule(layout, rules, stretch->piece);
    double gap = INFINITY;
    for (int side = LEFT; side <= RIGHT; side++) {
        const Probe probe = probe_from(stretch, z, side, reach, WEDGE_SLOPE);
        if (layout_fluid(layout, layout->pieces[stretch->piece].region[side]) != NONE)
            gap = fmin(gap, border_gap(border, &probe).width);
        if (feels_axis)
            gap = fmin(gap, border_axis_gap(border, &probe, rules->axisymmetric).width);
    }
    return gap;
}

/* Flow in a film varies over sqrt(gap * radius), not over the gap, so its cells may be long. */
double sizing_for_gaps(const Border *border, const MeshRules *rules, const Stretch *stretch,
                       double z, double ceiling) {
    const double scale = finest_scale(border, rules, stretch->piece);
    const double gap =
        fmax(narrowest_gap(border, rules, stretch, z, ceiling * rules->resolution),
             (piece_has_free_rule(border->layout, rules, stretch->piece) ? WEDGE_GAP : TOUCH_GAP) *
                 scale);
    if (isinf(gap))
        return INFINITY;
    const double radius = fmin(border->scale[stretch->piece] / 2, parabola_radius(&stretch->arc));
    const double size = fmax(gap, FILM_SIZE * sqrt(gap * radius));
    return fmax(size, TOUCH_GAP * scale) / rules->resolution;
}

/* Cover the part of a stretch from z0 to z1 with sources of `size`, or less where gaps ask. */
static void cover(Survey *survey, const Stretch *stretch, double z0, double z1, double size) {
    const double z = (z0 + z1) / 2;
    const double length = (z1 - z0) * vec_length(parabola_tangent(&stretch->arc, z));
    if (survey->cells > MAX_MESH_CELLS)
        return;
    if (length > 2 * size) {
        cover(survey, stretch, z0, z, size);
        cover(survey, stretch, z, z1, size);
        return;
    }
    const double for_gaps =
        sizing_for_gaps(&survey->border, survey->rules, stretch, z, survey->ceiling);
    if (length > 1.5 * for_gaps) {
        cover(survey, stretch, z0, z, size);
        cover(survey, stretch, z, z1, size);
        return;
    }
    size = fmin(size, for_gaps);
    survey->cells += 2 * length / size;
    if (size < survey->ceiling)
        size_sources_add(survey->border.arena, &survey->sources,
                         (SizeSource){parabola_point(&stretch->arc, z), length / 2, size});
}

static double piece_length(const Piece *piece) {
    return fabs(curve_length(&piece->curve, piece->s[0], piece->s[1]));
}

static double boundary_size(const MeshRules *rules, const Piece *piece) {
    const double size = piece->boundary == NONE ? 0 : rules->boundaries[piece->boundary].size;
    return size > 0 ? size / rules->resolution : INFINITY;
}

static void cover_refined(Survey *survey, const Stretch *stretch, double size) {
    const double length = parabola_length(&stretch->arc);
    const int count = (int)ceil(length / (2 * size));
    for (int k = 0; k < count; k++)
        size_sources_add(survey->border.arena, &survey->refined,
                         (SizeSource){parabola_point(&stretch->arc, (k + 0.5) / count),
                                      length / count / 2, size});
}

static void survey_piece(Survey *survey, int index, bool remeshing) {
    const Border *border = &survey->border;
    const MeshRules *rules = survey->rules;
    const Piece *piece = &border->layout->pieces[index];
    double turn = TURN / rules->resolution;
    if (piece_has_free_rule(border->layout, rules, index))
        turn = remeshing && rules->refine == 0 ? INFINITY : sizing_surface_turn(rules);
    const double size =
        fmin(fmin(survey->ceiling, boundary_size(rules, piece)), piece_length(piece));
    for (int k = border->span[index][0]; k < border->span[index][1]; k++) {
        const Stretch *stretch = &border->stretches[k];
        if (boundary_size(rules, piece) < survey->ceiling)
            cover_refined(survey, stretch, boundary_size(rules, piece));
        const double for_curvature = turn * parabola_radius(&stretch->arc);
        cover(survey, stretch, 0, 1,
              fmin(size, fmax(for_curvature, sizing_floor(border, rules, index))));
    }
}

typedef struct {
    double fluid_area;
    double area, perimeter; /* of the domain, with its holes filled */
    double magnitude;       /* of the coordinates */
} Extent;

static Extent measure_domain(const Border *border) {
    const Layout *layout = border->layout;
    Extent extent = {0};
    for (int k = 0; k < border->count; k++) {
        const Parabola *arc = &border->stretches[k].arc;
        const Piece *piece = &layout->pieces[border->stretches[k].piece];
        const double area = parabola_swept_area(arc, border->stretches[0].arc.start);
        if (!piece_is_dry(layout, piece) && layout_fluid(layout, piece->region[RIGHT]) == NONE)
            extent.fluid_area += area;
        if (piece->region[RIGHT] == NONE) {
            extent.area += area;
            extent.perimeter += parabola_length(arc);
        }
        extent.magnitude = fmax(extent.magnitude, vec_length(arc->start));
    }
    return extent;
}

/* Walls that squeeze the domain leave the default size as it was drawn, while that fits the gap. */
static double cells_across(const MeshRules *rules, double width) {
    if (rules->stretch == 0)
        return CELLS_ACROSS;
    const double squeeze = fmin(width / rules->drawn_width, 1);
    return fmax(CELLS_ACROSS * fmin(rules->stretch, FORESEEN_STRETCH) * squeeze, CELLS_ACROSS_GAP);
}

static double choose_ceiling(const Survey *survey, const Extent *extent, bool adapted) {
    const MeshRules *rules = survey->rules;
    const double width = fmin(survey->border.width, 4 * extent->area / extent->perimeter);
    if (rules->size > 0)
        return fmin(SIZE_MARGIN * rules->size, width) / rules->resolution;
    return (adapted ? width : width / cells_across(rules, survey->border.width)) /
           rules->resolution;
}

/* The cells that fill the fluid at the ceiling, and those that grade away from boundaries. */
static double estimate_cells(const Survey *survey, const Extent *extent) {
    const Layout *layout = survey->border.layout;
    double cells = extent->fluid_area / (CELL_AREA * survey->ceiling * survey->ceiling);
    for (const Piece *piece = layout->pieces; piece < layout->pieces + layout->piece_count;
         piece++) {
        const double size = boundary_size(survey->rules, piece);
        const int sides = layout_fluid(layout, piece->region[RIGHT]) == NONE ? 1 : 2;
        if (size < survey->ceiling && !piece_is_dry(layout, piece))
            cells += sides * piece_length(piece) * (1 / size - 1 / survey->ceiling) /
                     (CELL_AREA * REFINED_GROWTH);
    }
    return cells;
}

static Status add_point(Survey *survey, const Extent *extent, SizePoint point, Error *error) {
    const double size = point.size / survey->rules->resolution;
    if (!(size > 1e-11 * extent->magnitude))
        return FAIL_AT(error, &survey->rules->source,
                       "a size near a point is lost in the rounding of the coordinates; keep "
                       "it above 1e-11 of them");
    size_sources_add(survey->border.arena, &survey->refined,
                     (SizeSource){window_wrap(&survey->window, point.at), 0, POINT_MARGIN * size});
    return STATUS_OK;
}

static bool boundary_ends_at(const Layout *layout, int boundary, int corner) {
    for (const Piece *piece = layout->pieces; piece < layout->pieces + layout->piece_count; piece++)
        if (piece->boundary == boundary && !piece_is_dry(layout, piece) &&
            (piece->corner[0] == corner || piece->corner[1] == corner))
            return true;
    return false;
}

static Status add_points(Survey *survey, const Extent *extent, Error *error) {
    const MeshRules *rules = survey->rules;
    const Layout *layout = survey->border.layout;
    for (int k = 0; k < rules->point_count; k++)
        TRY(add_point(survey, extent, rules->points[k], error));
    for (const SizeCorner *rule = rules->corners; rule < rules->corners + rules->corner_count;
         rule++)
        for (int corner = 0; corner < layout->corner_count; corner++)
            if (boundary_ends_at(layout, rule->boundary[0], corner) &&
                boundary_ends_at(layout, rule->boundary[1], corner))
                TRY(add_point(survey, extent, (SizePoint){layout->corners[corner], rule->size},
                              error));
    return STATUS_OK;
}

/* Returns the number of cells that they ask for. */
static double add_wanted(Survey *survey, const Precedent *precedent) {
    const Mesh *mesh = precedent->mesh;
    double cells = 0;
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        const double size = WANTED_MARGIN * precedent->wanted[cell];
        if (!(size > 0 && size < survey->ceiling))
            continue;
        const double area = fabs(cell_area(mesh, precedent->x, cell));
        const Vec2 centre = mesh_point(mesh, precedent->x, cell, cell_centre_local(mesh->shape));
        size_sources_add(
            survey->border.arena, &survey->sources,
            (SizeSource){window_wrap(&survey->window, centre), sqrt(area / M_PI), size});
        cells += area / (CELL_AREA * size * size);
    }
    return cells;
}

Status sizing_build(Arena *arena, const Layout *layout, const MeshRules *rules,
                    const Precedent *precedent, SizeField *field, Error *error) {
    Survey survey = {
        .border = {.arena = arena, .layout = layout}, .rules = rules, .refined.refined = true};
    for (int k = 0; k < layout->piece_count; k++)
        border_add_curve(&survey.border, k, layout->pieces[k].s[0], layout->pieces[k].s[1]);
    if (!border_index(&survey.border))
        return FAIL_MEMORY(error);
    const Extent extent = measure_domain(&survey.border);
    if (!(extent.fluid_area > 0))
        return FAIL(error, STATUS_RETRY, "the boundaries enclose no fluid");

    survey.window = seams_moved_window(layout, rules);
    const bool adapted = precedent && precedent->wanted;
    survey.ceiling = choose_ceiling(&survey, &extent, adapted && rules->coarsens);
    if (!(estimate_cells(&survey, &extent) <= MAX_MESH_CELLS) ||
        (adapted && add_wanted(&survey, precedent) > MAX_MESH_CELLS))
        return sizing_refuse(rules, error);
    TRY(add_points(&survey, &extent, error));
    for (int k = 0; k < layout->piece_count; k++)
        if (!piece_is_dry(layout, &layout->pieces[k]))
            survey_piece(&survey, k, precedent != NULL);
    if (survey.cells > MAX_MESH_CELLS)
        return sizing_refuse(rules, error);

    *field = (SizeField){.ceiling = survey.ceiling};
    size_field_lower(arena, field, &survey.sources);
    size_field_lower(arena, field, &survey.refined);
    return arena->failed ? FAIL_MEMORY(error) : STATUS_OK;
}
