#include "simulation/first_state.h"

#include "physics/evaporation.h"
#include "physics/pressure_level.h"
#include "physics/scalars.h"
#include "physics/still.h"
#include "physics/totals.h"
#include "simulation/monitors/monitor.h"

static Status set_velocity(System *system, Error *error) {
    const Mesh *mesh = system->mesh;
    Expr *const *velocity = system->model.problem->initial_velocity;
    for (int node = 0; node < mesh->node_count; node++)
        for (int c = 0; c < 2; c++)
            if (velocity[c] && !still_holds_velocity(&system->model, node))
                TRY(expr_eval_finite(velocity[c],
                                     &(ExprPoint){.x = mesh->x[node].x, .y = mesh->x[node].y},
                                     &newest_state(system)[2 * node + c], error));
    return STATUS_OK;
}

Status first_state_set_fields(const Case *spec, System *system, Error *error) {
    TRY(set_velocity(system, error));
    TRY(scalars_begin(&system->model, spec->stages[0].kind != STAGE_TRANSIENT, newest_state(system),
                      error));
    totals_note(&system->model, newest_state(system));
    return STATUS_OK;
}

static Status check_fixed_pressure(const System *system, Warnings *warnings, Error *error) {
    const Problem *problem = system->model.problem;
    if (!problem->fixes_pressure)
        return STATUS_OK;
    Spot spot;
    const Vec2 at = {expr_value(problem->fixed_at.x), expr_value(problem->fixed_at.y)};
    TRY(spot_at_point(system, at, &spot, error));
    if (!mesh_cell_flows(system->mesh, spot.cell))
        return FAIL_AT(error, &problem->fixed_source,
                       "(%g, %g) is not in the fluid; choose a point that is", at.x, at.y);
    if (level_is_set_twice(&system->model))
        warnings_add(warnings,
                     "fix_pressure: the boundaries already set the level of the pressure, so "
                     "the problem is over-determined and loses mass at that point; remove it");
    return STATUS_OK;
}

static void warn_of_slipping_nodes(const Case *spec, const Model *model, const double *state,
                                   Warnings *warnings) {
    bool in_time = false;
    for (int i = 0; i < spec->stage_count; i++)
        in_time |= spec->stages[i].kind == STAGE_TRANSIENT;
    for (int i = 0; i < model->surfaces.end_count; i++) {
        const End *end = &model->surfaces.ends[i];
        const int index = model->dirichlet.of_node[end->node];
        const Edge *wall = &model->mesh->edges[end->wall];
        const bool slides = vec_length(state_velocity(state)[wall->node[1]]) > 0;
        if (index != NONE && model->dirichlet.list[index].slips && (in_time || slides) &&
            !end_is_drying(model, end))
            warnings_add(
                warnings,
                "a contact line moves on '%s', which has no slip, so the result depends on the "
                "mesh and the run may fail; use navier_slip there",
                model->mesh->layout.boundary_names[edge_piece(model->mesh, wall)->boundary]);
    }
}

static void warn_of_overlapping_gases(const Case *spec, const Model *model, Warnings *warnings) {
    const bool will_merge =
        spec->stages[0].kind == STAGE_TRANSIENT && spec->rules.thresholds.changes;
    if (!will_merge && bodies_find_overlap(&model->bodies, model->problem, &model->mesh->layout))
        warnings_add(warnings,
                     "two holes overlap, but each has a pressure of its own; draw them as one "
                     "outline, or begin with a transient stage, which merges them");
}

/* The checks impose the boundaries' values, so they work on a copy. */
static Status check_input(const Case *spec, System *system, double *copy, Warnings *warnings,
                          Error *error) {
    const Instant instant = {.rate = 1, .origin = newest_state(system)};
    const Status status = system_check_input(system, &instant, copy, error);
    TRY(status == STATUS_RETRY && system->model.problem->scalar_count > 0 ? STATUS_BAD_INPUT
                                                                          : status);
    TRY(check_fixed_pressure(system, warnings, error));
    warn_of_slipping_nodes(spec, &system->model, copy, warnings);
    warn_of_overlapping_gases(spec, &system->model, warnings);
    return warnings->arena.failed ? FAIL_MEMORY(error) : STATUS_OK;
}

Status first_state_make(const Case *spec, System *system, Warnings *warnings, Error *error) {
    for (int i = 0; i < spec->warning_count; i++)
        warnings_add(warnings, "%s", spec->warnings[i]);
    TRY(first_state_set_fields(spec, system, error));
    Arena arena = {0};
    double *copy = COPY(&arena, double, newest_state(system), system->model.dof_count);
    const Status status =
        copy ? check_input(spec, system, copy, warnings, error) : FAIL_MEMORY(error);
    arena_release(&arena);
    return status;
}

bool first_state_is_intact(const Case *spec, const RunState *run, const System *system) {
    const Mesh *mesh = system->mesh;
    const Vec2 *x = newest_positions(system);
    bool intact = run->rows == 0 && run->remeshes == 0 && spec->domain.kind == DOMAIN_SHAPES;
    for (int node = 0; node < mesh->node_count && intact; node++)
        intact = system->model.surfaces.role[node] == NODE_OFF_SURFACE ||
                 vec_distance(x[node], mesh->x[node]) == 0;
    return intact;
}
