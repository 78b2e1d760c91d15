#include "physics/outlets.h"

#include "fem/sample.h"
#include "physics/scales.h"

#include <string.h>

/* A floor is level below this slope, and a layer leaves along it from this share of the highest
 * speed. */
static const double least_slope = 1e-6, least_speed = 1e-3;

static void add_border(const Model *model, Outlet *outlet, int i) {
    const Section *section = &outlet->section;
    const bool is_inner = i > 0 && i < section->edge_count;
    LayerBorder border = {
        .node = section_node(model->mesh, section, 2 * i),
        .cell = i < section->edge_count ? model->mesh->edges[section->edges[i]].cell[LEFT] : NONE,
        .first_dof = outlet->dof_count};
    for (const End *end = model->surfaces.ends;
         end < model->surfaces.ends + model->surfaces.end_count; end++)
        if (end->node == border.node && (is_inner || end->edge == section->side[i > 0]))
            border.end = end;
    if (is_inner && !border.end)
        return;
    outlet->layer_count += i > 0;
    outlet->borders[outlet->layer_count] = border;
    outlet->dof_count += border.end ? END_DOFS : 0;
}

static Status check_pressure(const Model *model, const Outlet *outlet, int e, Error *error) {
    const Expr *given = model_condition(model, e)->pressure;
    if (given && (outlet->borders[0].end || outlet->borders[outlet->layer_count].end))
        return FAIL_AT(error, expr_source(given),
                       "the free surface that ends on this outlet sets its pressure; remove this, "
                       "and give the free_surface a 'pressure'");
    if (strcmp(expr_text(given), expr_text(outlet_condition(model, outlet)->pressure)) != 0)
        return FAIL_AT(error, &model_condition(model, e)->source,
                       "this joins '%s' in one outlet; give both the same 'pressure'",
                       edge_name(model->mesh, outlet->section.edges[0]));
    return STATUS_OK;
}

static Status make_outlet(Arena *arena, Model *model, const Section *section, Error *error) {
    const Outlet blank = {.section = *section,
                          .borders = NEW(arena, LayerBorder, model->surfaces.end_count + 2)};
    Outlet *outlet = COPY(arena, Outlet, &blank, 1);
    if (arena->failed)
        return FAIL_MEMORY(error);
    for (int i = 0; i < section->edge_count; i++) {
        add_border(model, outlet, i);
        model->outlet_edges[section->edges[i]] = (OutletEdge){outlet, outlet->layer_count};
    }
    add_border(model, outlet, section->edge_count);
    for (int i = 0; i < section->edge_count; i++)
        TRY(check_pressure(model, outlet, section->edges[i], error));
    return STATUS_OK;
}

Status outlets_find(Arena *arena, Model *model, Error *error) {
    const Sections sections =
        sections_find(arena, model->problem, model->mesh, TRAIT_DEVELOPED_OUTFLOW, false);
    model->outlet_edges = sections.count ? NEW(arena, OutletEdge, model->mesh->edge_count) : NULL;
    for (int i = 0; i < sections.count && !arena->failed; i++)
        TRY(make_outlet(arena, model, &sections.list[i], error));
    return arena->failed ? FAIL_MEMORY(error) : STATUS_OK;
}

bool outlets_have_surface(const Model *model) {
    bool found = false;
    for (int i = 0; i < model->surfaces.end_count; i++)
        found |= outlet_of(model, model->surfaces.ends[i].wall) != NULL;
    return found;
}

/* A pinned end fixes the level only if a stream carries it along. The two ends of a surface are
 * listed together. */
bool outlets_leave_level_free(const Model *model) {
    const End *ends = model->surfaces.ends;
    bool is_driven = false;
    for (int k = 0; k < model->mesh->layout.boundary_count && model->outlet_edges; k++)
        is_driven |= condition_drives(&model->problem->conditions[k]);
    for (int i = 0; i < model->surfaces.end_count; i++)
        if (outlet_of(model, ends[i].wall) && !(is_driven && ends[i ^ 1].kind == END_PINNED))
            return true;
    return false;
}

static double mean_speed(const Model *model, const Section *section, const double *state) {
    double flow = 0, area = 0;
    for (int i = 0; i < 3 * section->edge_count; i++) {
        const Edge *edge = &model->mesh->edges[section->edges[i / 3]];
        const Vec2 normal = edge_node_normal(edge, model_position(model, state), i % 3,
                                             model->problem->axisymmetric);
        flow += vec_dot(state_velocity(state)[edge->node[i % 3]], normal);
        area += vec_length(normal);
    }
    return flow / area;
}

/* A stream that outruns its own waves does not feel what lies ahead. */
static bool backs_up(const Model *model, const double *state, const End *end) {
    const Outlet *outlet = outlet_of(model, end->wall);
    if (!outlet || edge_has_flow_beyond(model->mesh, &model->mesh->edges[end->edge]))
        return false;
    const Section *section = &outlet->section;
    const Vec2 *x = model_position(model, state);
    const int floor = outlet->borders[0].end == end;
    const Condition *wall = model_condition(model, section->side[floor]);
    const Vec2 along = section_side_tangent(model->mesh, section, x, floor);
    const Vec2 gravity = model_gravity(model);
    const double speed = mean_speed(model, section, state);
    const double depth = vec_length(section_chord(model->mesh, section, x));
    const double density = model_density(model, model->mesh->edges[end->edge].cell[LEFT]);
    return condition_grips(wall) && condition_is_at_rest(wall) && density > 0 &&
           fabs(vec_dot(gravity, along)) < least_slope * vec_length(gravity) &&
           speed > least_speed * scales_of(model, state, model->t).speed &&
           speed * speed < vec_length(gravity) * depth;
}

const End *outlets_find_backwater(const Model *model, const double *state) {
    const Surfaces *surfaces = &model->surfaces;
    for (const End *end = surfaces->ends; end < surfaces->ends + surfaces->end_count; end++)
        if (pair_vanishes(model->problem->body_force) &&
            !condition_drives(model_condition(model, end->edge)) && backs_up(model, state, end))
            return end;
    return NULL;
}

/* A body of fluid has a dof for the pressure of a gas too, which stays 0. */
static void list_end_dofs(const Model *model, const End *end, int *dofs) {
    const Space *space = &model->space;
    const Edge *edge = &model->mesh->edges[end->edge];
    const int *bodies = model->bodies.of_piece[edge->piece];
    for (int c = 0; c < 2; c++) {
        for (int k = 0; k < 3; k++)
            dofs[END_X + 2 * k + c] =
                space_dof(space, FIELD_POSITION, edge->node[end->side ? 2 - k : k]) + c;
        dofs[END_U + c] = space_dof(space, FIELD_VELOCITY, end->node) + c;
    }
    dofs[END_GAS] =
        space_dof(space, FIELD_BODIES, bodies[bodies[RIGHT] != NONE]) + DOF_GAS_PRESSURE;
}

void outlet_couple(Arena *arena, const Model *model, BoundaryElement *element) {
    const Outlet *outlet = outlet_of(model, element->edge);
    if (!outlet || outlet->dof_count == 0)
        return;
    int *dofs = NEW(arena, int, element->global_count + outlet->dof_count);
    if (!dofs)
        return;
    memcpy(dofs, element->global_dofs, (size_t)element->global_count * sizeof *dofs);
    for (const LayerBorder *border = outlet->borders;
         border <= outlet->borders + outlet->layer_count; border++)
        if (border->end)
            list_end_dofs(model, border->end, dofs + element->global_count + border->first_dof);
    element->global_dofs = dofs;
    element->global_count += outlet->dof_count;
}

Vec2 outlet_course(const Model *model, const double *state, int edge) {
    const Outlet *outlet = outlet_of(model, edge);
    return outlet ? section_course(model->problem, model->mesh, &outlet->section,
                                   model_position(model, state))
                  : (Vec2){0, 0};
}
