/* Across developed flow the pressure is hydrostatic in each layer. At each surface it jumps by the
 * hoop stress sigma/R, as the surface goes on without bending. A surface against the outside sets
 * the level; without one, the mean over the outlet is given.
 *
 * Such a pressure follows the height h of a surface wherever that goes, and so would reflect a
 * wave of gravity or let the level drift. The jump therefore also has a term in
 *
 *     dh/dt + (U + c) dh/dx = v + c dh/dx,
 *
 * which is 0 for a flat surface and for a long wave that leaves at the speed c (Sommerfeld's
 * radiation condition). Here U and v are the velocities along the surface and across it. */
#include "physics/outlets.h"

#include "fem/sample.h"
#include "physics/scales.h"
#include "physics/sections.h"

#include <string.h>

/* A floor is level below this slope, and a layer leaves along it from this share of the highest
 * speed. */
static const double least_slope = 1e-6, least_speed = 1e-3;

/* The dofs of an end: the positions of its edge's nodes from the end on, its velocity, and the
 * pressure of any gas beyond it. */
enum { END_X = 0, END_U = 6, END_GAS = 8, END_DOFS };

/* Where a layer begins or ends. */
typedef struct {
    int node;
    int cell;       /* one of the layer that follows, or NONE */
    const End *end; /* of the surface there, or NULL */
    int first_dof;  /* of that end, among those of the outlet */
} Border;

typedef struct Outlet {
    Section section;
    int layer_count, dof_count;
    Border *borders; /* one more than the layers */
} Outlet;

typedef struct OutletEdge {
    const Outlet *outlet;
    int layer;
} OutletEdge;

static void add_border(const Model *model, Outlet *outlet, int i) {
    const Section *section = &outlet->section;
    const bool is_inner = i > 0 && i < section->edge_count;
    Border border = {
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

static const Condition *condition_of(const Model *model, const Outlet *outlet) {
    return model_condition(model, outlet->section.edges[0]);
}

static Status check_pressure(const Model *model, const Outlet *outlet, int e, Error *error) {
    const Expr *given = model_condition(model, e)->pressure;
    if (given && (outlet->borders[0].end || outlet->borders[outlet->layer_count].end))
        return FAIL_AT(error, expr_source(given),
                       "the free surface that ends on this outlet sets its pressure; remove this, "
                       "and give the free_surface a 'pressure'");
    if (strcmp(expr_text(given), expr_text(condition_of(model, outlet)->pressure)) != 0)
        return FAIL_AT(error, &model_condition(model, e)->source,
                       "this joins '%s' in one outlet; give both the same 'pressure'",
                       edge_name(model->mesh, outlet->section.edges[0]));
    return STATUS_OK;
}

static Status make_outlet(Arena *arena, Model *model, const Section *section, Error *error) {
    const Outlet blank = {.section = *section,
                          .borders = NEW(arena, Border, model->surfaces.end_count + 2)};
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

static const Outlet *outlet_of(const Model *model, int edge) {
    return model->outlet_edges ? model->outlet_edges[edge].outlet : NULL;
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
    if (!outlet || model->mesh->edges[end->edge].cell[RIGHT] != NONE)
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
    for (const Border *border = outlet->borders; border <= outlet->borders + outlet->layer_count;
         border++)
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

/* How the walls beside an outlet move across the flow, and carry it along. */
typedef struct {
    Vec2 velocity, acceleration;
} Frame;

/* The mean over those walls. The acceleration is that of the fluid on them, as the time step has
 * it, so a layer that is shaken stays level to rounding. */
static Frame frame_of(const Evaluation *evaluation, const Section *section) {
    const Model *model = evaluation->model;
    const Instant *instant = evaluation->instant;
    const double rate = expr_value(model->problem->strouhal) * instant->rate;
    Frame sum = {0};
    int walls = 0;
    for (int end = 0; end < 2 && model->walls && section->side[end] != NONE; end++) {
        const Edge *side = &model->mesh->edges[section->side[end]];
        if (!condition_moves_with_wall(model_condition(model, section->side[end])))
            continue;
        walls++;
        if (!edge_piece(model->mesh, side)->track || model->walls_rest)
            continue;
        const int node = side->node[end ? 0 : 2];
        const Vec2 normal = vec_right(section_side_tangent(
            model->mesh, section, model_position(model, evaluation->state), end));
        const double now = vec_dot(state_velocity(evaluation->state)[node], normal);
        const double before = vec_dot(state_velocity(instant->origin)[node], normal);
        sum.velocity = vec_step(sum.velocity, now, normal);
        sum.acceleration = vec_step(sum.acceleration, rate * (now - before), normal);
    }
    const double share = walls > 0 ? 1.0 / walls : 0;
    return (Frame){vec_scale(share, sum.velocity), vec_scale(share, sum.acceleration)};
}

/* An outlet as one of its points sees it. */
typedef struct {
    Evaluation *evaluation;
    const Outlet *outlet;
    const BoundaryPoint *at;
    const Dual *dofs;
    Vec2 course;
    Frame frame;
    bool is_open[2]; /* whether its start and its end are on a surface against the outside */
} View;

static Dual2 pair_at(const View *view, int border, int dof) {
    const Dual *pair = view->dofs + view->outlet->borders[border].first_dof + dof;
    return (Dual2){pair[0], pair[1]};
}

static Dual2 place_of(const View *view, int border) {
    const Border *self = &view->outlet->borders[border];
    const Vec2 *x = model_position(view->evaluation->model, view->evaluation->state);
    return self->end ? pair_at(view, border, END_X) : dual2(x[self->node]);
}

static BoundaryPoint point_at(const View *view, Dual2 x) {
    return (BoundaryPoint){.x = x, .length = view->at->length};
}

/* 0 before the first layer and after the last. */
static double density_of(const View *view, int layer) {
    return layer < 0 ? 0
                     : model_density(view->evaluation->model, view->outlet->borders[layer].cell);
}

/* From the start of a layer to a point. Along a surface that is open to the outside the pressure
 * cannot change, so on a slanted outlet only the way across the flow counts. */
static Dual hydrostatic_rise(const View *view, int layer, Dual2 to) {
    const Model *model = view->evaluation->model;
    Dual2 way = dual2_sub(to, place_of(view, layer));
    const BoundaryPoint middle = point_at(view, dual2_step(to, -0.5, way));
    const Dual2 force =
        dual2_step(evaluate_pair(view->evaluation, model->problem->body_force, &middle),
                   density_of(view, layer),
                   dual2(vec_sub(model_static_gravity(model), view->frame.acceleration)));
    if (view->is_open[0] || view->is_open[1])
        way = dual2_step(way, -dual2_dot(way, dual2(view->course)), dual2(view->course));
    return dual2_dot(force, way);
}

/* Square to the flow at the end of a surface, in the sense of the section. */
static Dual2 across_at(const View *view, int border) {
    if (vec_length(view->course) > 0)
        return (Dual2){-view->course.y, view->course.x};
    const End *end = view->outlet->borders[border].end;
    const Dual turn = end->curvature * dual2_dot(dual2_sub(place_of(view, border), dual2(end->at)),
                                                 dual2(end->tangent));
    return dual2_step(dual2(end->tangent), -turn, dual2(vec_right(end->tangent)));
}

/* Long waves on a surface between layers of depth H have c^2 = S / sum(rho/H), where S is the jump
 * of the weight across it. The term is the head of the slope's error over the layers' depth. */
static Dual radiation(const View *view, int border, Dual2 across) {
    const Dual2 gravity = dual2(model_static_gravity(view->evaluation->model));
    const double density[2] = {density_of(view, border - 1), density_of(view, border)};
    const Dual stiffness = (density[1] - density[0]) * dual2_dot(gravity, across);
    if (!(creal(stiffness) > 0))
        return 0;
    const Dual2 x = place_of(view, border);
    Dual inertia = 0;
    for (int k = 0; k < 2; k++)
        if (density[k] > 0) {
            const Dual2 depth = dual2_sub(place_of(view, border + 2 * k - 1), x);
            inertia += density[k] * dual_inverse(dual_sqrt(dual2_dot(depth, depth)));
        }
    const Dual2 tangent = dual2_step(dual2_sub(pair_at(view, border, END_X + 4), x), -4,
                                     dual2_sub(pair_at(view, border, END_X + 2), x));
    const Dual slope =
        dual2_dot(tangent, across) * dual_inverse(dual_sqrt(dual2_dot(tangent, tangent)));
    const Dual rise =
        dual2_dot(dual2_sub(pair_at(view, border, END_U), dual2(view->frame.velocity)), across);
    return (density[0] + density[1]) * dual_inverse(inertia) *
           (stiffness * slope + dual_sqrt(stiffness * inertia) * rise);
}

/* The pressure after a border, less that before it. */
static Dual jump_at(const View *view, int border) {
    const Model *model = view->evaluation->model;
    const End *end = view->outlet->borders[border].end;
    if (!end)
        return 0;
    const Axis axis = model->problem->axisymmetric;
    const Dual2 across = across_at(view, border);
    const BoundaryPoint at = point_at(view, place_of(view, border));
    const Dual radius = dual_radius(axis, at.x);
    const Dual curvature =
        axis && creal(radius) > 0 ? dual_radius(axis, across) * dual_inverse(radius) : 0;
    return radiation(view, border, across) -
           curvature * evaluate_tension(view->evaluation, model_condition(model, end->edge), &at);
}

static Dual pressure_outside(const View *view, int border) {
    const Border *self = &view->outlet->borders[border];
    const Condition *surface = model_condition(view->evaluation->model, self->end->edge);
    const BoundaryPoint at = point_at(view, place_of(view, border));
    return evaluate_dual(view->evaluation, surface->pressure, &at) +
           view->dofs[self->first_dof + END_GAS];
}

/* Over the layers' chords, by the midpoint rule. `after` is the pressure after each border. */
static Dual mean_pressure(const View *view, const Dual *after) {
    Dual sum = 0, area = 0;
    for (int layer = 0; layer < view->outlet->layer_count; layer++) {
        const Dual2 chord = dual2_sub(place_of(view, layer + 1), place_of(view, layer));
        const Dual2 middle = dual2_step(place_of(view, layer), 0.5, chord);
        const Dual share = dual_sqrt(dual2_dot(chord, chord)) *
                           dual_radius(view->evaluation->model->problem->axisymmetric, middle);
        sum += share * (after[layer] + hydrostatic_rise(view, layer, middle));
        area += share;
    }
    return creal(area) > 0 ? sum * dual_inverse(area) : 0;
}

/* What to add to pressures that start from 0. The two surfaces of a sheet may disagree, as when it
 * falls sideways, and each then holds on its own side. */
static Dual level_of(const View *view, const Dual *after) {
    const int last = view->outlet->layer_count;
    if (!view->is_open[0] && !view->is_open[1]) {
        const Expr *given = condition_of(view->evaluation->model, view->outlet)->pressure;
        return evaluate_dual(view->evaluation, given, view->at) - mean_pressure(view, after);
    }
    if (!view->is_open[1])
        return pressure_outside(view, 0);
    const Dual from_end = pressure_outside(view, last) - after[last];
    if (!view->is_open[0])
        return from_end;
    const Dual2 chord = dual2_sub(place_of(view, last), place_of(view, 0));
    const Dual share = dual2_dot(dual2_sub(view->at->x, place_of(view, 0)), chord) *
                       dual_inverse(dual2_dot(chord, chord));
    return (1 - share) * pressure_outside(view, 0) + share * from_end;
}

static Dual pressure_in(const View *view, int layer) {
    const int last = view->outlet->layer_count;
    Dual after[last + 1];
    after[0] = jump_at(view, 0);
    for (int k = 1; k <= last; k++)
        after[k] =
            after[k - 1] + hydrostatic_rise(view, k - 1, place_of(view, k)) + jump_at(view, k);
    return after[layer] + hydrostatic_rise(view, layer, view->at->x) + level_of(view, after);
}

Beyond outlet_beyond(Evaluation *evaluation, const Edge *edge, const BoundaryPoint *at) {
    const Model *model = evaluation->model;
    const int e = (int)(edge - model->mesh->edges);
    const Outlet *outlet = outlet_of(model, e);
    const View view = {evaluation,
                       outlet,
                       at,
                       at->global + model->piece_globals[edge->piece].count,
                       outlet_course(model, evaluation->state, e),
                       frame_of(evaluation, &outlet->section),
                       {outlet->borders[0].end, outlet->borders[outlet->layer_count].end}};
    const Dual2 normal =
        dual2_scale(dual_inverse(at->length), (Dual2){at->tangent.y, -at->tangent.x});
    return (Beyond){vec_length(view.course) > 0 ? dual2(view.course) : normal,
                    pressure_in(&view, model->outlet_edges[e].layer),
                    !(view.is_open[0] && view.is_open[1])};
}
