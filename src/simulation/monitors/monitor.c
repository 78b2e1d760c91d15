#include "simulation/monitors/monitor.h"

#include "fem/sample.h"
#include "mesh/locate.h"
#include "physics/edge_variables.h"
#include "physics/field.h"
#include "physics/scalars.h"
#include "simulation/monitors/drawn_seam.h"
#include "simulation/monitors/force.h"

/* A point on a curved boundary may be this share of a cell outside the mesh. */
static const double boundary_margin = 0.02;

/* Likewise, a point this near the border of a still region has the values of the flow. */
static const double still_margin = 1e-3;

Status spot_at_point(const System *system, Vec2 at, Spot *spot, Error *error) {
    Locator *locator = locator_create(system->mesh, newest_positions(system));
    if (!locator)
        return FAIL_MEMORY(error);
    const Vec2 point = window_wrap(system_window(system), at);
    Location location = locator_find_flow(locator, point);
    if (location.outside > still_margin && system->model.is_at_rest)
        location = locator_find(locator, point, NONE, NONE);
    locator_destroy(locator);
    const bool is_inside = location.outside <= boundary_margin &&
                           vec_distance(window_wrap(&system->setup->drawn_window, at), at) == 0;
    *spot = (Spot){.cell = is_inside ? location.cell : NONE, .local = location.local};
    return STATUS_OK;
}

Status spot_in_scalar(const System *system, const Scalar *scalar, Vec2 at, Spot *spot,
                      Error *error) {
    const Layout *layout = &system->mesh->layout;
    TRY(spot_at_point(system, at, spot, error));
    if (spot->cell == NONE || scalar->on_surfaces ||
        scalar_in_cell(scalar, system->mesh, spot->cell))
        return STATUS_OK;
    Locator *locator = locator_create(system->mesh, newest_positions(system));
    if (!locator)
        return FAIL_MEMORY(error);
    for (int region = 0; region < layout->region_count; region++) {
        if (layout->regions[region].fluid == NONE ||
            !scalar->media[layout->regions[region].fluid].diffusivity)
            continue;
        const Location location =
            locator_find(locator, window_wrap(system_window(system), at), region, NONE);
        if (location.outside <= boundary_margin)
            *spot = (Spot){.cell = location.cell, .local = location.local};
    }
    locator_destroy(locator);
    return STATUS_OK;
}

static Spot spot_on_edge(const System *system, const Edge *edge, double z) {
    const Vec2 *x = newest_positions(system);
    return (Spot){edge->cell[LEFT], cell_side_local(system->mesh->shape, edge->side[LEFT], z),
                  vec_right(vec_unit(sample_edge(edge->node, x, z).tangent)), edge, z};
}

static ExprPoint point_of(const System *system, const CellSample *sample, double head,
                          Vec2 normal) {
    return (ExprPoint){.x = sample->x.x,
                       .y = sample->x.y,
                       .t = newest_time(system),
                       .u = sample->u.x,
                       .v = sample->u.y,
                       .p = sample->p + head,
                       .shear_rate = sample_shear_rate(sample),
                       .nx = normal.x,
                       .ny = normal.y};
}

ExprPoint spot_values(const System *system, const Spot *spot) {
    const Model *model = &system->model;
    const CellSample sample =
        sample_local(&model->space, newest_state(system), spot->cell, spot->local);
    return point_of(system, &sample, model_head(model, spot->cell, sample.x), spot->normal);
}

/* With the scalars at the place of a basis; NaN if the cell lacks one. */
static double evaluate_with_fields(const Model *model, const double *state, const Expr *expr,
                                   ExprPoint at, int cell, const Basis *basis) {
    double added[MAX_ADDED];
    at.added = added;
    return fields_sample_variables(model, state, cell, basis, expr, added) ? expr_eval(expr, &at)
                                                                           : NAN;
}

static double evaluate_at_spot(const System *system, const Expr *expr, const Spot *spot) {
    const Model *model = &system->model;
    if (spot->edge)
        return edge_has_variables(model, spot->edge, expr)
                   ? edge_eval(model, newest_state(system), spot->edge, spot->z, expr,
                               spot_values(system, spot))
                   : NAN;
    const Basis basis = element_basis(&model->space.element, spot->local);
    return evaluate_with_fields(model, newest_state(system), expr, spot_values(system, spot),
                                spot->cell, &basis);
}

static bool boundary_has_corner(const Layout *layout, int boundary, int corner) {
    for (const Piece *piece = layout->pieces; piece < layout->pieces + layout->piece_count; piece++)
        if (piece_stands_for(layout, piece, boundary) &&
            (piece->corner[0] == corner || piece->corner[1] == corner))
            return true;
    return false;
}

/* Where two boundaries meet more than once, the lowest place, then the leftmost. */
static Spot spot_at_corner(const System *system, int boundary, int other) {
    const Mesh *mesh = system->mesh;
    const Vec2 *x = newest_positions(system);
    const double tie = 1e-6 * system->model.length;
    Spot spot = {.cell = NONE};
    Vec2 best = {INFINITY, INFINITY};
    for (int p = 0; p < mesh->layout.piece_count; p++)
        for (int k = 0; k < 2 && mesh->first_edge[p] < mesh->first_edge[p + 1]; k++) {
            const Piece *piece = &mesh->layout.pieces[p];
            if (!piece_stands_for(&mesh->layout, piece, boundary) ||
                !boundary_has_corner(&mesh->layout, other, piece->corner[k]))
                continue;
            const Vec2 at = x[mesh->corner_node[piece->corner[k]]];
            const bool has_flow_too =
                vec_distance(at, best) == 0 && cell_is_still(&system->model, spot.cell);
            if (has_flow_too || at.y < best.y - tie || (at.y < best.y + tie && at.x < best.x)) {
                best = at;
                spot = spot_on_edge(system, &mesh->edges[mesh->first_edge[p + k] - k], k);
            }
        }
    return spot;
}

/* Likewise where one of them is periodic, and was drawn on a line that is now in the mesh. */
static Spot spot_on_drawn_line(const System *system, int periodic, int other) {
    double z = 0;
    const int edge = drawn_line_meeting(system, periodic, other, &z);
    return edge == NONE ? (Spot){.cell = NONE}
                        : spot_on_edge(system, &system->mesh->edges[edge], z);
}

static Status find_spot(const System *system, const Column *column, Spot *spot, Error *error) {
    const Vec2 at = {expr_value(column->at.x), expr_value(column->at.y)};
    const int *variables = NULL;
    for (int k = expr_variables(column->expr, &variables) - 1;
         k >= 0 && column->measure == MEASURE_POINT; k--)
        if (variables[k] >= POINT_VARIABLES)
            return spot_in_scalar(system,
                                  &system->model.problem->scalars[variable_field(variables[k])], at,
                                  spot, error);
    if (column->measure == MEASURE_POINT)
        return spot_at_point(system, at, spot, error);
    if (boundary_has_moved(system, column->other))
        *spot = spot_on_drawn_line(system, column->other, column->subject);
    else if (boundary_has_moved(system, column->subject))
        *spot = spot_on_drawn_line(system, column->subject, column->other);
    else
        *spot = spot_at_corner(system, column->subject, column->other);
    return STATUS_OK;
}

typedef struct {
    const Expr *expr;
    double integral, measure;
    double plane_integral, plane_measure; /* for a mean along the axis */
    double min, max;
} Tally;

static void tally(Tally *sums, double value, double weight, double girth) {
    if (value < sums->min || isnan(sums->min))
        sums->min = value;
    if (value > sums->max || isnan(sums->max))
        sums->max = value;
    if (weight == 0)
        return;
    sums->integral += weight * girth * value;
    sums->measure += weight * girth;
    sums->plane_integral += weight * value;
    sums->plane_measure += weight;
}

static void tally_fluid(const System *system, int fluid, bool extremes, Tally *sums) {
    const Model *model = &system->model;
    const Element *element = &model->space.element;
    const Vec2 gravity =
        vec_scale(expr_value(model->problem->fluids[fluid].density), model_static_gravity(model));
    for (int cell = 0; cell < model->mesh->cell_count; cell++) {
        if (mesh_fluid(model->mesh, cell) != fluid)
            continue;
        CellSample samples[MAX_CELL_POINTS];
        sample_points(&model->space, newest_state(system), cell, samples);
        for (int q = 0; q < element->point_count; q++) {
            const ExprPoint at =
                point_of(system, &samples[q], vec_dot(gravity, samples[q].x), (Vec2){0, 0});
            tally(sums,
                  evaluate_with_fields(model, newest_state(system), sums->expr, at, cell,
                                       &element->basis[q]),
                  element->weight[q] * samples[q].jacobian,
                  space_girth(&model->space, samples[q].x));
        }
        for (int k = 0; extremes && k < (int)element->shape; k++) {
            const Spot spot = {.cell = cell, .local = cell_node_local(element->shape, k)};
            tally(sums, evaluate_at_spot(system, sums->expr, &spot), 0, 0);
        }
    }
}

static void tally_boundary(const System *system, int boundary, bool extremes, Tally *sums) {
    enum { PARTS = 8 }; /* of an edge, in the search for extremes */
    const Model *model = &system->model;
    const Mesh *mesh = model->mesh;
    const Vec2 *x = newest_positions(system);
    for (const Edge *edge = mesh->edges; edge < mesh->edges + mesh->edge_count; edge++)
        for (int q = 0; q < (extremes ? PARTS + 1 : EDGE_POINTS) &&
                        piece_stands_for(&mesh->layout, edge_piece(mesh, edge), boundary) &&
                        edge_has_variables(model, edge, sums->expr);
             q++) {
            const double z = extremes ? (double)q / PARTS : edge_abscissa[q];
            const Spot spot = spot_on_edge(system, edge, z);
            const EdgeSample at = sample_edge(edge->node, x, z);
            tally(sums, evaluate_at_spot(system, sums->expr, &spot),
                  extremes ? 0 : edge_weight[q] * vec_length(at.tangent),
                  space_girth(&model->space, at.x));
        }
}

static Status tally_drawn_line(const System *system, int boundary, Tally *sums, Error *error) {
    Arena arena = {0};
    LinePoint *points = NULL;
    for (int i = 0, count = drawn_line_points(&arena, system, boundary, &points); i < count; i++) {
        const Spot *spot = &points[i].spot;
        const Vec2 at = mesh_point(system->mesh, newest_positions(system), spot->cell, spot->local);
        tally(sums, evaluate_at_spot(system, sums->expr, spot), points[i].weight,
              space_girth(&system->model.space, at));
    }
    const Status status = arena.failed ? FAIL_MEMORY(error) : STATUS_OK;
    arena_release(&arena);
    return status;
}

static double tally_result(const System *system, const Column *column, const Tally *sums) {
    if (column->measure == MEASURE_MIN || column->measure == MEASURE_MAX)
        return column->measure == MEASURE_MIN ? sums->min : sums->max;
    if (column->measure == MEASURE_INTEGRAL)
        return sums->integral;
    const bool on_axis = fabs(sums->measure) < 1e-10 * sums->plane_measure * sums->plane_measure;
    return system->model.problem->axisymmetric && on_axis
               ? sums->plane_integral / sums->plane_measure
               : sums->integral / sums->measure;
}

/* The extremes of what depends on the place alone need no samples of the flow. */
static void tally_places(const System *system, int fluid, Tally *sums) {
    const Mesh *mesh = system->mesh;
    const Element *element = &system->model.space.element;
    const Vec2 *x = newest_positions(system);
    const int nodes = (int)mesh->shape;
    for (int cell = 0; cell < mesh->cell_count; cell++)
        for (int k = 0; k < nodes + element->point_count && mesh_fluid(mesh, cell) == fluid; k++) {
            const int *node = mesh_cell(mesh, cell);
            const Vec2 at = k < nodes ? x[node[k]]
                                      : combine(nodes, element->basis[k - nodes].velocity, node, x);
            tally(
                sums,
                expr_eval(sums->expr, &(ExprPoint){.x = at.x, .y = at.y, .t = newest_time(system)}),
                0, 0);
        }
}

static Status measure_over(const System *system, const Column *column, double *value,
                           Error *error) {
    const bool extremes = column->measure == MEASURE_MIN || column->measure == MEASURE_MAX;
    Tally sums = {.expr = column->expr, .min = NAN, .max = NAN};
    if (!column->over_boundary && extremes &&
        !(expr_uses(column->expr) & ~(unsigned)(USES_POSITION | USES_TIME)))
        tally_places(system, column->subject, &sums);
    else if (!column->over_boundary)
        tally_fluid(system, column->subject, extremes, &sums);
    else if (boundary_has_moved(system, column->subject))
        TRY(tally_drawn_line(system, column->subject, &sums, error));
    else
        tally_boundary(system, column->subject, extremes, &sums);
    *value = tally_result(system, column, &sums);
    return STATUS_OK;
}

static bool is_at_a_spot(const Column *column) {
    return column->measure == MEASURE_POINT || column->measure == MEASURE_CORNER;
}

static double measure_over_time(const Column *column, TimeSeries *series, double t) {
    series_add(series, t, expr_eval(column->expr, &(ExprPoint){.t = t}));
    return series_measure(series, column->measure);
}

Status monitor_measure(System *system, const Column *column, TimeSeries *series, double *value,
                       Warnings *warnings, Error *error) {
    if (column->over_time) {
        *value = measure_over_time(column, series, newest_time(system));
        return STATUS_OK;
    }
    *value = NAN;
    if (column->measure == MEASURE_FORCE && boundary_has_moved(system, column->subject)) {
        warnings_add(
            warnings,
            "monitors.%s: the periodic boundary has moved out of a surface's way; while it "
            "is away, the force on it is left empty",
            column->name);
        return STATUS_OK;
    }
    if (column->measure == MEASURE_FORCE)
        return force_measure(system, column->subject, column->other, value, error);
    if (column->measure == MEASURE_FORMULA) {
        *value = expr_eval(column->expr, &(ExprPoint){.t = newest_time(system)});
        return STATUS_OK;
    }
    if (!is_at_a_spot(column))
        return measure_over(system, column, value, error);
    Spot spot;
    TRY(find_spot(system, column, &spot, error));
    if (spot.cell == NONE) {
        warnings_add(warnings,
                     "monitors.%s: the point is not always in the fluid; where it is not, the "
                     "value is left empty",
                     column->name);
        return STATUS_OK;
    }
    *value = evaluate_at_spot(system, column->expr, &spot);
    if (isnan(*value) && column->measure == MEASURE_CORNER) { /* the other may have the field */
        spot = spot_at_corner(system, column->other, column->subject);
        *value = spot.cell == NONE ? NAN : evaluate_at_spot(system, column->expr, &spot);
    }

    return STATUS_OK;
}

Status monitors_check(const Case *spec, const System *system, Error *error) {
    const bool fixed_domain = !system_moves(system) && spec->stage_count == 1 &&
                              spec->stages[0].kind != STAGE_CONTINUATION;
    for (const Column *column = spec->columns; column < spec->columns + spec->column_count;
         column++) {
        Spot spot = {0};
        if (is_at_a_spot(column))
            TRY(find_spot(system, column, &spot, error));
        if (spot.cell == NONE && column->measure == MEASURE_CORNER)
            return FAIL_AT(error, &column->source,
                           "these boundaries do not meet; name two that do");
        if (spot.cell == NONE && fixed_domain)
            return FAIL_AT(error, &column->source,
                           "(%g, %g) is not in the fluid; choose a point that is",
                           expr_value(column->at.x), expr_value(column->at.y));
    }
    return STATUS_OK;
}
