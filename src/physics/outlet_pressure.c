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
#include "physics/outlet_pressure.h"

#include "physics/contact_angle.h"
#include "physics/edge_variables.h"
#include "physics/outlets.h"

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
    const LayerBorder *self = &view->outlet->borders[border];
    const Vec2 *x = model_position(view->evaluation->model, view->evaluation->state);
    return self->end ? pair_at(view, border, END_X) : dual2(x[self->node]);
}

static BoundaryPoint point_at(const View *view, Dual2 x) {
    return (BoundaryPoint){.x = x, .length = view->at->length};
}

/* The end of a surface, where the Jacobian takes the fields as fixed. */
static BoundaryPoint end_at(const View *view, int border, double *added) {
    const Model *model = view->evaluation->model;
    const End *end = view->outlet->borders[border].end;
    edge_sample_variables(model, view->evaluation->state, &model->mesh->edges[end->edge], end->side,
                          NULL, added);
    BoundaryPoint at = point_at(view, place_of(view, border));
    at.added = added;
    return at;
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
    BoundaryPoint middle = *view->at; /* whose fields stand for those along the way */
    middle.x = dual2_step(to, -0.5, way);
    const Dual2 force =
        dual2_step(evaluate_pair(view->evaluation, model->problem->body_force, &middle),
                   density_of(view, layer),
                   dual2(vec_sub(view->evaluation->static_gravity, view->frame.acceleration)));
    if (view->is_open[0] || view->is_open[1])
        way = dual2_step(way, -dual2_dot(way, dual2(view->course)), dual2(view->course));
    return dual2_dot(force, way);
}

/* Square to the flow at the end of a surface, in the sense of the section. */
static Dual2 across_at(const View *view, int border) {
    if (vec_length(view->course) > 0)
        return (Dual2){-view->course.y, view->course.x};
    const BoundaryPoint at = point_at(view, place_of(view, border));
    return contact_wall_tangent(view->outlet->borders[border].end, &at);
}

/* Long waves on a surface between layers of depth H have c^2 = S / sum(rho/H), where S is the jump
 * of the weight across it. The term is the head of the slope's error over the layers' depth. */
static Dual radiation(const View *view, int border, Dual2 across) {
    const Dual2 gravity = dual2(view->evaluation->static_gravity);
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
    double added[MAX_ADDED];
    const BoundaryPoint at = end_at(view, border, added);
    const Dual radius = dual_radius(axis, at.x);
    const Dual curvature =
        axis && creal(radius) > 0 ? dual_radius(axis, across) * dual_inverse(radius) : 0;
    return radiation(view, border, across) -
           curvature * evaluate_tension(view->evaluation, model_condition(model, end->edge), &at);
}

static Dual pressure_outside(const View *view, int border) {
    const LayerBorder *self = &view->outlet->borders[border];
    const Condition *surface = model_condition(view->evaluation->model, self->end->edge);
    double added[MAX_ADDED];
    const BoundaryPoint at = end_at(view, border, added);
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
        const Expr *given = outlet_condition(view->evaluation->model, view->outlet)->pressure;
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
