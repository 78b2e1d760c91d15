#include "simulation/checks/fields.h"

#include "fem/sample.h"

#include "physics/evaporation.h"
#include "physics/scalars.h"
#include "physics/totals.h"

/* A mesh leaves a source of less than these shares of what the flow and diffusion move. */
static const double advection_noise = 0.02, diffusion_noise = 1e-3;

/* A sudden start leaves ripples that soon die, so a field is judged from this share of a stage on.
 * It is clearly negative below the second share of its size. */
static const double judged_from = 0.05, negative_share = 0.03;

static const double untrusted_correction = 0.01; /* of a total */

/* A boundary is an inlet if it takes in this share of the highest speed, on average. */
static const double least_inflow = 0.01;

static const double spurious_speed = 1e-3; /* of a volume multiplier, beside the highest speed */

/* At typical values, in any of its media. */
static double source_noise(const System *system, const Scalar *scalar) {
    const Model *model = &system->model;
    const double speed = newest_scales(system).speed, extent = scalar_extent(model, scalar);
    double rate = 0;
    for (int k = 0; k < scalar_media_count(model, scalar); k++)
        rate = fmax(
            rate,
            advection_noise * expr_value(scalar->media[k].capacity) * speed / model->length +
                diffusion_noise * expr_value(scalar->media[k].diffusivity) / (extent * extent));
    return rate * scalar_scale(model, scalar, newest_state(system));
}

Status check_field_balances(const System *system, Error *error) {
    const Model *model = &system->model;
    for (int p = 0; p < model->parts.count; p++) {
        const Scalar *scalar = model->parts.part[p].scalar;
        const double source = part_dofs(model, newest_state(system), p)[PART_SOURCE];
        if (source != 0 && fabs(source) > source_noise(system, scalar)) {
            error_set_at(
                error, &scalar->source,
                "there is no steady state: '%s' %s without end, as its sources and fluxes do not "
                "cancel; give it a value on some boundary, or use a transient stage",
                scalar->name, source < 0 ? "rises" : "falls");
            return STATUS_FAILED;
        }
    }
    return STATUS_OK;
}

static void warn_if_negative(const System *system, const Scalar *scalar, Warnings *warnings) {
    const ScalarRange range = scalar_range(&system->model, scalar, newest_state(system));
    if (scalar->least < 0 || !(range.least < -negative_share * fmax(range.most, scalar->most)) ||
        !(fmax(range.most, scalar->most) > 0) || !warnings_raise(warnings, WARNING_NEGATIVE))
        return;
    const Vec2 at = newest_positions(system)[range.lowest];
    warnings_add(warnings,
                 "'%s' falls to %.3g at (%.3g, %.3g), though none of its given values is negative; "
                 "if it is a concentration, let its sinks vanish with it, or raise mesh.resolution",
                 scalar->name, range.least, at.x, at.y);
}

static void warn_if_corrected(const System *system, int s, Warnings *warnings) {
    const char *name = system->model.problem->scalars[s].name;
    if (system->scalar_corrected[s] > untrusted_correction &&
        warnings_raise(warnings, WARNING_TOTAL))
        warnings_add(
            warnings,
            "by t = %g more than 1%% of the total of '%s' had to be put back or taken away to keep "
            "it (see the column %s_correction), so it may be off by as much; raise mesh.resolution",
            newest_time(system), name, name);
}

/* The mean speed into the fluids through a boundary, where a scalar is carried and has no
 * condition. */
static double bare_inflow(const System *system, const Scalar *scalar, int boundary) {
    const Mesh *mesh = system->mesh;
    const Vec2 *x = newest_positions(system);
    double inflow = 0, length = 0;
    for (const Edge *edge = mesh->edges; edge < mesh->edges + mesh->edge_count; edge++) {
        const Medium *medium = scalar_in_cell(scalar, mesh, edge->cell[LEFT]);
        const Piece *piece = edge_piece(mesh, edge);
        if (piece->boundary != boundary || !medium || !medium_stores(medium) ||
            !piece_is_opening(system->model.problem, piece))
            continue;
        const Vec2 chord = vec_sub(x[edge->node[2]], x[edge->node[0]]);
        inflow -= vec_dot(state_velocity(newest_state(system))[edge->node[1]], vec_right(chord));
        length += vec_length(chord);
    }
    return length > 0 ? inflow / length : 0;
}

static void warn_of_inlets(const System *system, const Scalar *scalar, Warnings *warnings) {
    const Layout *layout = &system->mesh->layout;
    for (int k = 0; k < layout->boundary_count && !scalar->on_surfaces; k++) {
        const Condition *condition = &system->model.problem->conditions[k];
        const double inflow = scalar->conditions[k].value || scalar->conditions[k].flux ||
                                      condition_has(condition, TRAIT_PERIODIC | TRAIT_SURFACE)
                                  ? 0
                                  : bare_inflow(system, scalar, k);
        if (inflow > 0 && inflow > least_inflow * newest_scales(system).speed &&
            inflow > 1e-6 * newest_scales(system).drive)
            warnings_add(
                warnings,
                "fluid enters through '%s', where '%s' has no condition, so it brings whatever "
                "value is there already; give it a value there, or {flux: 0} if that is meant",
                layout->boundary_names[k], scalar->name);
    }
}

static void warn_of_steady_evaporation(const System *system, Warnings *warnings) {
    const Model *model = &system->model;
    for (int b = 0; b < model->bodies.count; b++)
        if (body_evaporation(model, b) &&
            fabs(body_dofs(model, newest_state(system), b)[DOF_VOLUME_MULTIPLIER]) >
                spurious_speed * newest_scales(system).speed)
            warnings_add(warnings,
                         "'%s' evaporates and is not fed, so it has no steady state; its volume is "
                         "held by a uniform flow through its surface, which changes the flow "
                         "within it; use a transient stage",
                         body_name(model, b));
}

static void warn_of_drying_edges(const System *system, Warnings *warnings) {
    const Model *model = &system->model;
    for (const End *end = model->surfaces.ends;
         end < model->surfaces.ends + model->surfaces.end_count; end++)
        if (end_is_drying(model, end) && !end_holds(end) &&
            warnings_raise(warnings, WARNING_DRYING))
            warnings_add(
                warnings,
                "at t = %g the pinned line at (%.3g, %.3g) lets go, as its angle has fallen to %g "
                "degrees; how it recedes depends on that angle and on the mesh; to decide it, give "
                "the wall navier_slip and a contact_angle with advancing and receding values",
                newest_time(system), end->at.x, end->at.y + 0, expr_value(end->receding));
}

/* A corner with two values passes a flux that grows by as much with each halving of the cells. */
static void warn_of_infinite_flux(const System *system, const Column *column, Warnings *warnings) {
    const Model *model = &system->model;
    const Layout *layout = &system->mesh->layout;
    const int *variables = NULL;
    for (int k = expr_variables(column->expr, &variables) - 1; k >= 0; k--)
        for (int i = 0; i < 2 * layout->piece_count && variables[k] >= POINT_VARIABLES &&
                        variable_role(variables[k]) == FIELD_FLUX;
             i++) {
            const Scalar *scalar = &model->problem->scalars[variable_field(variables[k])];
            const int corner = layout->pieces[i / 2].corner[i % 2];
            if (layout->pieces[i / 2].boundary == column->subject &&
                scalar_jumps_at(model, scalar, corner) && warnings_raise(warnings, WARNING_FLUX))
                warnings_add(warnings,
                             "monitors.%s: '%s' is given two values at the corner (%.3g, %.3g), so "
                             "its true flux there is infinite and the monitor depends on the mesh; "
                             "let the values meet, or leave a stretch without flux between them",
                             column->name, scalar->name, layout->corners[corner].x,
                             layout->corners[corner].y);
        }
}

void warn_of_fields(const Case *spec, const System *system, double done, Warnings *warnings) {
    const Problem *problem = system->model.problem;
    const bool in_time = system->setup->in_time;
    Error failure;
    for (int s = 0; s < problem->scalar_count; s++) {
        if (!in_time || done >= judged_from)
            warn_if_negative(system, &problem->scalars[s], warnings);
        warn_if_corrected(system, s, warnings);
        warn_of_inlets(system, &problem->scalars[s], warnings);
    }
    for (int i = 0; i < spec->column_count && problem->scalar_count > 0; i++)
        if (spec->columns[i].over_boundary)
            warn_of_infinite_flux(system, &spec->columns[i], warnings);
    warn_of_drying_edges(system, warnings);
    if (!in_time && check_field_balances(system, &failure) != STATUS_OK)
        warnings_add(warnings, "%s", failure.message);
    if (!in_time && spec->stages[spec->stage_count - 1].kind != STAGE_TRANSIENT)
        warn_of_steady_evaporation(system, warnings);
}
