#include "physics/inlets.h"

#include "fem/sample.h"
#include "physics/developed_flow.h"
#include "physics/sections.h"

/* The curvature of a round inlet varies by less than this share. */
static const double roundness = 0.02;

typedef struct Inlet {
    Section section; /* straight, or else an arc round a source */
    const Condition *condition;
    DevelopedFlow flow;
} Inlet;

/* Whether all of it is one arc of a circle, with one fluid. */
static bool is_round(const Mesh *mesh, const Section *section) {
    double low = INFINITY, high = 0;
    for (int i = 0; i < section->edge_count; i++) {
        const Edge *edge = &mesh->edges[section->edges[i]];
        const double curvature = fabs(curve_curvature(&edge_piece(mesh, edge)->curve, edge->s[1]));
        low = fmin(low, curvature);
        high = fmax(high, curvature);
        if (mesh_fluid(mesh, edge->cell[LEFT]) !=
            mesh_fluid(mesh, mesh->edges[section->edges[0]].cell[LEFT]))
            return false;
    }
    return high - low < roundness * high;
}

static Vec2 outward_direction(const Model *model, const Section *section, const Vec2 *x) {
    const Vec2 course = section_course(model->problem, model->mesh, section, x);
    return vec_length(course) > 0 ? course
                                  : vec_right(vec_unit(section_chord(model->mesh, section, x)));
}

/* A side that lies across the flow hides a duct, whose wall is taken to have no slip. */
static bool hides_duct(const Model *model, const Section *section, const Vec2 *x, int end) {
    return !model_edge_is_free(model, section->side[end]) &&
           !side_runs_along(section_side_tangent(model->mesh, section, x, end),
                            outward_direction(model, section, x));
}

static Status check_side(const Model *model, const Inlet *inlet, int end, Error *error) {
    const Mesh *mesh = model->mesh;
    const int side = inlet->section.side[end];
    const Condition *condition = model_condition(model, side);
    if (condition_grips(condition) && !inlet->section.is_straight)
        return FAIL_AT(error, &inlet->condition->source,
                       "a curved inlet has no developed flow beside '%s', which drags the fluid; "
                       "draw the inlet straight, or give its velocity",
                       edge_name(mesh, side));
    if (!condition_grips(condition) &&
        piece_is_open(model->problem, edge_piece(mesh, &mesh->edges[side])) &&
        !(inlet->section.is_straight && hides_duct(model, &inlet->section, mesh->x, end)))
        return FAIL_AT(error, &inlet->condition->source,
                       "no flow develops along '%s', since that is open; put a wall, a line of "
                       "symmetry or a free surface beside the inlet, or give its velocity",
                       edge_name(mesh, side));
    return STATUS_OK;
}

static Status check_inlet(const Model *model, const Inlet *inlet, Error *error) {
    for (const Inlet *other = model->inlets; other < inlet; other++)
        if (other->condition == inlet->condition)
            return FAIL_AT(error, &inlet->condition->source,
                           "this inlet is in separate parts, so nothing says how they share the "
                           "flow; give each part its own name and flow_rate");
    if (!inlet->section.is_straight && !is_round(model->mesh, &inlet->section))
        return FAIL_AT(error, &inlet->condition->source,
                       "this inlet is bent, so it has no developed flow; draw it straight across "
                       "the duct, or give its velocity");
    for (int end = 0; end < 2 && inlet->section.side[end] != NONE; end++)
        TRY(check_side(model, inlet, end, error));
    return STATUS_OK;
}

Status inlets_find(Arena *arena, Model *model, Error *error) {
    const Sections sections =
        sections_find(arena, model->problem, model->mesh, TRAIT_DEVELOPED_INFLOW, true);
    model->inlets = sections.count ? NEW(arena, Inlet, sections.count) : NULL;
    for (int i = 0; i < sections.count && !arena->failed; i++) {
        const Section *section = &sections.list[i];
        model->inlets[model->inlet_count++] =
            (Inlet){*section, model_condition(model, section->edges[0]),
                    developed_flow_make(arena, section->edge_count)};
        TRY(check_inlet(model, &model->inlets[i], error));
    }
    return arena->failed ? FAIL_MEMORY(error) : STATUS_OK;
}

/* Where the node of an edge keeps its velocity; NULL if stronger constraints have taken it. */
static Vec2 *inflow_at(const Model *model, int e, int k) {
    DirichletNode *fixed =
        &model->dirichlet.list[model->dirichlet.of_node[model->mesh->edges[e].node[k]]];
    for (int i = 0; i < fixed->side_count; i++)
        if (fixed->side[i].edge == e && fixed->side[i].k == k)
            return &fixed->side[i].inflow;
    return NULL;
}

static void set_inflow(const Model *model, int e, int k, Vec2 velocity) {
    Vec2 *inflow = inflow_at(model, e, k);
    if (inflow)
        *inflow = velocity;
}

/* How the geometry moves at an end of an inlet: with the wall there, or else with the inlet. */
static Vec2 end_motion(const Model *model, const Section *section, int end) {
    if (condition_moves_with_wall(model_condition(model, section->side[end])))
        return model_wall_velocity(model, section->side[end], end ? 0 : 2);
    return model_wall_velocity(model, section->edges[end ? section->edge_count - 1 : 0], 2 * end);
}

static Bank bank_of(const Model *model, const Section *section, const Vec2 *x, double t, int end) {
    const Condition *side = model_condition(model, section->side[end]);
    const Vec2 at = x[section_node(model->mesh, section, end ? 2 * section->edge_count : 0)];
    const Vec2 outward = outward_direction(model, section, x);
    const double carried = -vec_dot(end_motion(model, section, end), outward);
    const double speed = carried - vec_dot(condition_velocity(side, at, t), outward);
    if (hides_duct(model, section, x, end))
        return (Bank){true, side->fixes == FIXES_ALL ? speed : carried, 0};
    return condition_grips(side) ? (Bank){true, speed, expr_value(side->slip_length)} : (Bank){0};
}

static Strip strip_of(const Model *model, const Edge *edge, const Vec2 *x, Vec2 origin,
                      Vec2 inward) {
    Strip strip = {.fluid = &model->problem->fluids[mesh_fluid(model->mesh, edge->cell[LEFT])],
                   .weight = model_density(model, edge->cell[LEFT]) *
                             vec_dot(model_static_gravity(model), inward)};
    for (int k = 0; k < 3; k++) {
        strip.place[k] = vec_dot(vec_sub(x[edge->node[k]], origin), vec_right(inward));
        strip.girth[k] = space_girth(&model->space, x[edge->node[k]]);
    }
    return strip;
}

static Vec2 node_area(const Model *model, const Vec2 *x, int e, int k) {
    return vec_scale(model_full_turn(model),
                     edge_node_normal(&model->mesh->edges[e], x, k, model->problem->axisymmetric));
}

static double edge_outflow(const Model *model, const Vec2 *x, int e) {
    double out = 0;
    for (int k = 0; k < 3; k++) {
        const Vec2 *inflow = inflow_at(model, e, k);
        out += inflow ? vec_dot(*inflow, node_area(model, x, e, k)) : 0;
    }
    return out;
}

/* The rate at which an inlet that moves adds to the domain. */
static double swept_rate(const Model *model, const Section *section, const Vec2 *x) {
    double rate = 0;
    for (int i = 0; i < 3 * section->edge_count && model->walls; i++)
        rate += vec_dot(model_wall_velocity(model, section->edges[i / 3], i % 3),
                        node_area(model, x, section->edges[i / 3], i % 3));
    return rate;
}

/* The velocity across the flow, at a place on a strip. It is linear between those of the ends. */
static Vec2 drift_at(const Model *model, const Inlet *inlet, Vec2 inward, double place) {
    const Vec2 across = vec_right(inward);
    const double share = place / inlet->flow.strips[inlet->section.edge_count - 1].place[2];
    return vec_scale((1 - share) * vec_dot(end_motion(model, &inlet->section, 0), across) +
                         share * vec_dot(end_motion(model, &inlet->section, 1), across),
                     across);
}

/* `flow_rate` is what the nodes are to carry. On a slanted inlet, the drift has a part in that. */
static Status develop_parallel_flow(const Model *model, Inlet *inlet, const Vec2 *x, double t,
                                    double flow_rate, Error *error) {
    const Section *section = &inlet->section;
    const Vec2 inward = vec_scale(-1, outward_direction(model, section, x));
    const Vec2 origin = x[section_node(model->mesh, section, 0)];
    Strip *strips = inlet->flow.strips;
    for (int i = 0; i < section->edge_count; i++)
        strips[i] = strip_of(model, &model->mesh->edges[section->edges[i]], x, origin, inward);
    for (int end = 0; end < 2; end++)
        inlet->flow.bank[end] = bank_of(model, section, x, t, end);
    for (int i = 0; i < section->edge_count; i++)
        for (int k = 0; k < 3; k++)
            flow_rate += vec_dot(drift_at(model, inlet, inward, strips[i].place[k]),
                                 node_area(model, x, section->edges[i], k));
    TRY(developed_flow_solve(&inlet->flow, flow_rate, error));
    for (int i = 0; i < section->edge_count; i++)
        for (int k = 0; k < 3; k++)
            set_inflow(model, section->edges[i], k,
                       vec_step(drift_at(model, inlet, inward, strips[i].place[k]),
                                inlet->flow.speed[2 * i + k], inward));
    return STATUS_OK;
}

/* The flow of a source at the centre of the arc, with a given speed out of the domain. Returns its
 * flow rate. */
static double set_radial_flow(const Model *model, const Section *section, const Vec2 *x,
                              double speed) {
    const int *node = model->mesh->edges[section->edges[0]].node;
    const Vec2 a = vec_sub(x[node[1]], x[node[0]]), b = vec_sub(x[node[2]], x[node[0]]);
    const Vec2 centre =
        vec_step(x[node[0]], 1 / (2 * vec_cross(a, b)),
                 vec_right(vec_sub(vec_scale(vec_dot(a, a), b), vec_scale(vec_dot(b, b), a))));
    double out = 0;
    for (int i = 0; i < section->edge_count; i++) {
        for (int k = 0; k < 3; k++) {
            const Vec2 at = x[model->mesh->edges[section->edges[i]].node[k]];
            set_inflow(model, section->edges[i], k,
                       vec_scale(speed, vec_unit(vec_sub(at, centre))));
        }
        out += edge_outflow(model, x, section->edges[i]);
    }
    return out;
}

Status inlets_develop(Model *model, const Vec2 *x, double t, Error *error) {
    for (int i = 0; i < model->inlet_count; i++) {
        Inlet *inlet = &model->inlets[i];
        double flow_rate = 0;
        TRY(expr_eval_finite(inlet->condition->flow_rate, &(ExprPoint){.t = t}, &flow_rate, error));
        flow_rate -= swept_rate(model, &inlet->section, x);
        if (inlet->section.is_straight)
            TRY(develop_parallel_flow(model, inlet, x, t, flow_rate, error));
        else
            set_radial_flow(model, &inlet->section, x,
                            -flow_rate / set_radial_flow(model, &inlet->section, x, 1));
    }
    return STATUS_OK;
}

double inlet_outflow(const Model *model, const Vec2 *x, int piece) {
    double out = 0;
    for (int e = model->mesh->first_edge[piece]; e < model->mesh->first_edge[piece + 1]; e++)
        out += edge_outflow(model, x, e);
    return out;
}
