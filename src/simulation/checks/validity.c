#include "simulation/checks/validity.h"

#include "physics/corners.h"
#include "physics/outlets.h"
#include "physics/subgrid.h"
#include "physics/terms/backflow.h"
#include "simulation/adapting/wall_rules.h"
#include "simulation/checks/fields.h"
#include "simulation/checks/wetting.h"
#include "solve/volume.h"

#include <stdio.h>

/* A relative error above this means more than 1% in a force. */
static const double untrusted_error = 0.1;

static const double untrusted_correction = 0.01; /* of a volume */

/* The start of a transient stage is often rough, so it is judged only from this share on. */
static const double judged_from = 0.25;

/* The share of the domain's width over which a contact line may have its slip length raised. */
static const double widest_line = 0.3;

/* Inflow at the end of a surface counts from this share of the highest speed. */
static const double least_inflow = 0.01;

static Vec2 worst_place(const System *system, const double *error) {
    const Mesh *mesh = system->mesh;
    int worst = 0;
    for (int cell = 1; cell < mesh->cell_count; cell++)
        worst = error[cell] > error[worst] ? cell : worst;
    return mesh_point(mesh, newest_positions(system), worst, cell_centre_local(mesh->shape));
}

static void describe_remedy(const Adaptation *adaptation, char *text, size_t size) {
    const Case *spec = adaptation->spec;
    const bool can_be_remade = mesh_can_be_remade(adaptation->system->mesh);
    const char *remedy = "refine the mesh there, or set mesh.adapt to true";
    if (!can_be_remade)
        remedy = spec->domain.kind == DOMAIN_GMSH
                     ? "refine the mesh there"
                     : "raise mesh.resolution, or the numbers of columns and rows";
    else if (spec->adapt.enabled)
        remedy = "raise mesh.resolution";
    (void)snprintf(text, size, "%s", remedy);
    if (can_be_remade && spec->adapt.enabled && adaptation_is_at_budget(adaptation))
        (void)snprintf(text, size, "raise mesh.adapt.max_elements, now %.0f, or mesh.resolution",
                       adaptation_budget(adaptation));
}

static void warn_if_coarse(const Adaptation *adaptation, double error, const double *errors,
                           const char *what, Warnings *warnings) {
    if (!(error > untrusted_error) || isinf(error) || !warnings_raise(warnings, WARNING_MESH))
        return;
    const Vec2 place = worst_place(adaptation->system, errors);
    char remedy[96];
    describe_remedy(adaptation, remedy, sizeof remedy);
    warnings_add(warnings,
                 "the mesh is too coarse for %s, most of all near (%.3g, %.3g): the estimated "
                 "error of the rate of strain%s is %.0f%%, so results may be off by more than "
                 "1%%; %s",
                 what, place.x, place.y,
                 adaptation->spec->problem.scalar_count > 0 ? " and the fields' gradients" : "",
                 100 * error, remedy);
}

/* The estimate cannot see a boundary layer that a raised slip length keeps from forming. */
static void check_line_cells(const Adaptation *adaptation, Warnings *warnings) {
    const Model *model = &adaptation->system->model;
    for (const End *end = model->surfaces.ends;
         end < model->surfaces.ends + model->surfaces.end_count; end++)
        if (wall_rules_line_moves(adaptation, end) &&
            subgrid_extent(model, end) > widest_line * model->length &&
            warnings_raise(warnings, WARNING_MESH))
            warnings_add(warnings,
                         "the mesh is too coarse at the contact line at (%.3g, %.3g): the wall "
                         "slips too much within %.2g of it, so results may be off by more than "
                         "1%%; refine near that corner, or let menisk choose the mesh",
                         end->at.x, end->at.y, subgrid_extent(model, end));
}

static double relative_error(const Mesh *mesh, const Accuracy *accuracy) {
    return sqrt(accuracy_squared_error(mesh, accuracy->error) / accuracy->norm);
}

void validity_check_errors(const Adaptation *adaptation, const Accuracy *accuracy, const char *what,
                           Warnings *warnings) {
    check_line_cells(adaptation, warnings);
    warn_if_coarse(adaptation, relative_error(adaptation->system->mesh, accuracy), accuracy->error,
                   what, warnings);
}

static void check_mesh(const Adaptation *adaptation, double done, Warnings *warnings) {
    const System *system = adaptation->system;
    const ErrorRecord *record = &adaptation->control->record;
    const bool in_time = adaptation->purpose == MESH_FOR_TIME_STEPS;
    const bool is_early =
        done < judged_from || newest_time(system) < record->foreseen + record->memory;
    if (in_time && done < 1 && is_early)
        return;
    const Accuracy accuracy = accuracy_of(adaptation->control, system, in_time);
    const double error = in_time ? sqrt(record->error_integral / record->norm_integral)
                                 : relative_error(system->mesh, &accuracy);
    warn_if_coarse(adaptation, error, accuracy.error, "this flow", warnings);
}

static void check_volumes(const System *system, Warnings *warnings) {
    const int body = volume_most_corrected(system);
    if (system->model.bodies.count > 0 && system->corrected[body] > untrusted_correction &&
        warnings_raise(warnings, WARNING_VOLUME))
        warnings_add(warnings,
                     "by t = %g more than 1%% of the volume of '%s' had to be put back or taken "
                     "away to keep it (see the column volume_correction), so its shape may be "
                     "off by as much; raise mesh.resolution, or take shorter steps",
                     newest_time(system), body_name(&system->model, body));
}

static void check_inlets(const System *system, Warnings *warnings) {
    const int inlet = backflow_find_jet(&system->model, newest_state(system));
    if (inlet != NONE && warnings_raise(warnings, WARNING_INLET))
        warnings_add(warnings,
                     "by t = %g the flow that enters through '%s' has broken into jets, and "
                     "cannot be trusted: a pressure alone does not fix the profile of a fast "
                     "inflow; give the velocity there, or use a steady stage",
                     newest_time(system), system->mesh->layout.boundary_names[inlet]);
}

static void check_contact_lines(const System *system, Warnings *warnings) {
    const Model *model = &system->model;
    for (const End *end = model->surfaces.ends;
         end < model->surfaces.ends + model->surfaces.end_count; end++)
        if (subgrid_breaks_down(model, end, newest_state(system), newest_time(system)) &&
            warnings_raise(warnings, WARNING_WETTING))
            warnings_add(warnings,
                         "the contact line at (%.3g, %.3g) moves fast enough to leave or draw in "
                         "a film thinner than its cells, so it moves too freely; refine near "
                         "that corner to see how much that matters",
                         end->at.x, end->at.y);
}

/* A surface brings its place with it, so where it comes in, nothing sets that place. */
static void check_surface_ends(const System *system, Warnings *warnings) {
    const Model *model = &system->model;
    const Mesh *mesh = model->mesh;
    for (const End *end = model->surfaces.ends;
         end < model->surfaces.ends + model->surfaces.end_count; end++) {
        const Piece *wall = edge_piece(mesh, &mesh->edges[end->wall]);
        if (end->kind != END_SLIDING || !piece_is_open(model->problem, wall))
            continue;
        double inflow = 0; /* over the last edge, as the corner itself may be a point of rest */
        for (int k = 0; k < 3; k++) {
            const Vec2 u = state_velocity(newest_state(system))[mesh->edges[end->edge].node[k]];
            inflow = fmax(inflow, vec_cross(end->tangent, u));
        }
        if (inflow > least_inflow * newest_scales(system).speed &&
            !scales_is_static(model, newest_state(system), newest_time(system)) &&
            warnings_raise(warnings, WARNING_SURFACE_INFLOW))
            warnings_add(warnings,
                         "liquid enters through '%s' where the surface ends at (%.3g, %.3g), so "
                         "nothing sets the thickness there, and this state may depend on how it "
                         "was drawn; at an outlet draw the film thinner, and at an inlet give "
                         "the velocity",
                         edge_name(mesh, end->wall), end->at.x, end->at.y);
    }
}

void validity_check_backwater(const System *system, Warnings *warnings) {
    const Model *model = &system->model;
    const End *end = outlets_find_backwater(model, newest_state(system));
    if (end && !scales_is_static(model, newest_state(system), newest_time(system)))
        warnings_add(warnings,
                     "a slow layer that goes on beyond '%s' over a level floor backs up without "
                     "end, so it has no steady depth; tilt the floor, or give the depth H there "
                     "with {pressure: density*g*(H - y)}",
                     edge_name(system->mesh, end->wall));
}

static void check_force(const System *system, int boundary, Warnings *warnings) {
    const Model *model = &system->model;
    const Layout *layout = &model->mesh->layout;
    for (int i = 0; i < 2 * layout->piece_count; i++) {
        const Piece *wall = &layout->pieces[i / 2];
        if (piece_condition(model->problem, wall)->slip_length ||
            !corner_is_scraped(model, newest_state(system), newest_time(system), i / 2, i % 2))
            continue;
        const int other = layout_neighbours(layout, i / 2, i % 2).next;
        const Vec2 corner = layout->corners[wall->corner[i % 2]];
        if ((wall->boundary == boundary ||
             (other != NONE && layout->pieces[other].boundary == boundary)) &&
            warnings_raise(warnings, WARNING_FORCE))
            warnings_add(warnings,
                         "'%s' slides past the corner at (%.3g, %.3g) without slip, so the true "
                         "force there is infinite and the monitor depends on the mesh; give "
                         "that wall a navier_slip",
                         layout->boundary_names[wall->boundary], corner.x, corner.y);
    }
}

static void check_derivatives(const Singularity *singularity, Warnings *warnings) {
    if (!singularity->expr)
        return;
    Error text;
    Source source = *expr_source(singularity->expr);
    source.text = NULL;
    error_set_at(&text, &source,
                 "'%.100s' has no finite derivative at (%.3g, %.3g), so Newton's method goes "
                 "without it, and "
                 "modes may be wrong; round it off, as in sqrt(x + 1e-9)",
                 expr_text(singularity->expr), singularity->at.x, singularity->at.y);
    warnings_add(warnings, "%s", text.message);
}

void validity_check_row(const Adaptation *adaptation, double done, Warnings *warnings) {
    check_derivatives(&adaptation->system->setup->singularity, warnings);
    const Case *spec = adaptation->spec;
    const System *system = adaptation->system;
    if (adaptation->purpose == MESH_FOR_TIME_STEPS) {
        check_inlets(system, warnings);
    } else {
        check_surface_ends(system, warnings);
        validity_check_backwater(system, warnings);
    }
    for (int i = 0; i < spec->column_count; i++)
        if (spec->columns[i].measure == MEASURE_FORCE)
            check_force(system, spec->columns[i].subject, warnings);
    check_contact_lines(system, warnings);
    warn_of_angle_range(system, warnings);
    check_line_cells(adaptation, warnings);
    check_volumes(system, warnings);
    warn_of_fields(spec, system, done, warnings);

    check_mesh(adaptation, done, warnings);
}
