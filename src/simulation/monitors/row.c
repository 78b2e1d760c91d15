#include "simulation/monitors/row.h"

#include "fem/sample.h"
#include "geometry/box.h"
#include "physics/edge_variables.h"
#include "physics/gas.h"
#include "physics/global_unknowns.h"
#include "simulation/monitors/drawn_window.h"
#include "solve/volume.h"

typedef struct {
    int region; /* that was last measured, or NONE */
    Moments moments;
    Box box; /* NaN while it is empty */
} Extent;

int row_unknowns(const System *system) {
    int count = system_size(system);
    for (int i = 0; i < system->model.global_count; i++)
        count -= !global_is_active(&system->model, &system->model.globals[i], &system->instant);
    return count;
}

static double fixed_value(const System *system, const RowFacts *facts, int column) {
    const double values[FIXED_COLUMN_COUNT] = {[COLUMN_T] = newest_time(system),
                                               [COLUMN_STAGE] = facts->run->stage,
                                               [COLUMN_STEP] = facts->run->step,
                                               [COLUMN_NEWTON] = system->iterations,
                                               [COLUMN_ELEMENTS] = system->mesh->cell_count,
                                               [COLUMN_UNKNOWNS] = row_unknowns(system),
                                               [COLUMN_REMESHES] = facts->run->remeshes,
                                               [COLUMN_MIN_AREA] = facts->estimate->min_area,
                                               [COLUMN_MAX_AREA] = facts->estimate->max_area,
                                               [COLUMN_MIN_ERROR] = facts->estimate->min_error,
                                               [COLUMN_MAX_ERROR] = facts->estimate->max_error,
                                               [COLUMN_VELOCITY_NORM] =
                                                   facts->estimate->velocity_norm};
    return values[column];
}

/* A still solid is no body. */
static double still_volume(const System *system, int fluid) {
    const Layout *layout = &system->mesh->layout;
    Moments sum = {0};
    for (int i = 0; i < 2 * layout->piece_count; i++)
        if (layout_fluid(layout, layout->pieces[i / 2].region[i % 2]) == fluid)
            moments_add(&sum, i % 2,
                        piece_moments(system->mesh, newest_positions(system), i / 2,
                                      system->model.problem->axisymmetric));
    return sum.volume;
}

static double fluid_volume(const System *system, int fluid) {
    const Model *model = &system->model;
    if (model->problem->fluids[fluid].still)
        return still_volume(system, fluid);
    const Moments *moments = model_measure(model, newest_state(system));
    double volume = 0;
    for (int b = 0; b < model->bodies.count; b++)
        if (layout_fluid(&model->mesh->layout, model->bodies.body[b].region) == fluid)
            volume += moments[b].volume;
    return volume;
}

/* Its ends, and where either coordinate turns. */
static void include_edge(Extent *extent, const Edge *edge, const Vec2 *x) {
    const Vec2 first = sample_edge(edge->node, x, 0).tangent;
    const Vec2 last = sample_edge(edge->node, x, 1).tangent;
    extent->box = box_add(extent->box, x[edge->node[0]]);
    extent->box = box_add(extent->box, x[edge->node[2]]);
    if (first.x * last.x < 0)
        extent->box =
            box_add(extent->box, sample_edge(edge->node, x, first.x / (first.x - last.x)).x);
    if (first.y * last.y < 0)
        extent->box =
            box_add(extent->box, sample_edge(edge->node, x, first.y / (first.y - last.y)).x);
}

static void include_piece(Extent *extent, const Mesh *mesh, const Vec2 *x, int p) {
    const Piece *piece = &mesh->layout.pieces[p];
    for (int e = mesh->first_edge[p]; e < mesh->first_edge[p + 1]; e++)
        include_edge(extent, &mesh->edges[e], x);
    for (int k = 0; k < 2; k++)
        if (mesh->corner_node[piece->corner[k]] == NONE)
            extent->box = box_add(extent->box, mesh->layout.corners[piece->corner[k]]);
}

/* After a merger, all the surface of the body that a shape has gone into counts as the shape's. */
static bool is_own_outline(const Model *model, const Piece *piece, int side, int region) {
    const Layout *layout = &model->mesh->layout;
    return piece->owner == region ||
           (piece->region[side] != region && piece_is_free(model->problem, layout, piece));
}

static Extent measure_region(const System *system, int region) {
    const Model *model = &system->model;
    const Mesh *mesh = model->mesh;
    const Vec2 *x = newest_positions(system);
    Extent extent = {.region = region, .box = {{NAN, NAN}, {NAN, NAN}}};
    for (int p = 0; p < mesh->layout.piece_count; p++) {
        const Piece *piece = &mesh->layout.pieces[p];
        for (int side = LEFT; side <= RIGHT; side++) {
            if (!region_comes_from(&mesh->layout, piece->region[side], region))
                continue;
            Vec2 shift;
            Moments share = drawn_share(system, p, side, &shift);
            share.surface *= is_own_outline(model, piece, side, region);
            moments_add(&extent.moments, side, share);
            Extent own = {.box = {{NAN, NAN}, {NAN, NAN}}};
            include_piece(&own, mesh, x, p);
            extent.box = box_join(extent.box,
                                  (Box){vec_add(own.box.low, shift), vec_add(own.box.high, shift)});
        }
    }
    return extent;
}

/* The mean over the surface: of the gas law, or else of the unknown part, if any, and of what the
 * conditions give. */
static double gas_pressure(const System *system, int region) {
    const Model *model = &system->model;
    const Mesh *mesh = model->mesh;
    const Vec2 *x = newest_positions(system);
    const Moments *moments = model_measure(model, newest_state(system));
    double sum = 0, length = 0;
    for (int e = 0; e < mesh->edge_count; e++) {
        const Edge *edge = &mesh->edges[e];
        const Condition *condition = model_condition(model, e);
        if (!region_comes_from(&mesh->layout, edge_piece(mesh, edge)->region[RIGHT], region) ||
            !condition_has(condition, TRAIT_SURFACE))
            continue;
        const ExprPoint at = {
            .x = x[edge->node[1]].x, .y = x[edge->node[1]].y, .t = newest_time(system)};
        const int body = model->bodies.of_piece[edge->piece][RIGHT];
        const double *dofs = body_dofs(model, newest_state(system), body);
        const double chord = vec_distance(x[edge->node[0]], x[edge->node[2]]);
        const double pressure =
            model->bodies.body[body].gas
                ? gas_law_pressure(model, newest_state(system), body, moments[body].volume)
                : dofs[DOF_GAS_PRESSURE] +
                      edge_eval(model, newest_state(system), edge, 0.5, condition->pressure, at);
        length += chord;
        sum += chord / length * (pressure - sum); /* a running mean keeps a uniform value exact */
    }
    return length > 0 ? sum : NAN;
}

static double region_value(const System *system, const Column *column, Extent *extent) {
    if (extent->region != column->subject)
        *extent = measure_region(system, column->subject);
    const Moments *moments = &extent->moments;
    const double values[] = {[MEASURE_VOLUME] = moments->volume,
                             [MEASURE_X] = moments->first.x / moments->volume + 0,
                             [MEASURE_Y] = moments->first.y / moments->volume + 0,
                             [MEASURE_SURFACE] = moments->surface,
                             [MEASURE_XMIN] = extent->box.low.x,
                             [MEASURE_XMAX] = extent->box.high.x,
                             [MEASURE_YMIN] = extent->box.low.y,
                             [MEASURE_YMAX] = extent->box.high.y};
    return values[column->measure];
}

static double built_in_value(const Case *spec, const System *system, const RowFacts *facts,
                             int index, Extent *extent) {
    const Column *column = &spec->columns[index];
    const Stage *stage = &spec->stages[facts->run->stage];
    const bool continued = stage->kind == STAGE_CONTINUATION;
    switch (column->measure) {
    case MEASURE_FIXED:
        return fixed_value(system, facts, index);
    case MEASURE_FLUID_VOLUME:
        return fluid_volume(system, column->subject);
    case MEASURE_GAS_PRESSURE:
        return gas_pressure(system, column->subject);
    case MEASURE_PARAMETER:
        return continued && stage->parameter == column->subject
                   ? scope_parameter(spec->scope, column->subject)
                   : NAN;
    case MEASURE_FOLD:
        return continued ? (double)facts->output->at_fold : NAN;
    case MEASURE_GROWTH_RATE:
        return facts->output->growth_rate;
    case MEASURE_FREQUENCY:
        return facts->output->frequency;
    case MEASURE_VOLUME_CORRECTION:
        return system->model.bodies.count > 0 ? system->corrected[volume_most_corrected(system)]
                                              : 0;
    case MEASURE_FIELD_CORRECTION:
        return system->scalar_corrected[column->subject];
    default:
        return region_value(system, column, extent);
    }
}

Status row_measure(const Case *spec, System *system, const RowFacts *facts, TimeSeries *series,
                   double *row, Warnings *warnings, Error *error) {
    Extent extent = {.region = NONE};
    for (int i = 0; i < spec->column_count; i++) {
        if (spec->columns[i].measure < MEASURE_POINT)
            row[i] = built_in_value(spec, system, facts, i, &extent);
        else
            TRY(monitor_measure(system, &spec->columns[i], &series[i], &row[i], warnings, error));
        scope_set_column(spec->scope, spec->columns[i].variable, row[i]);
    }
    return STATUS_OK;
}
