/* Slip uses the normal that the discrete mass balance implies (Engelman, Sani and Gresho 1982).
 * Where two conditions disagree at a corner, each keeps its own flow through the boundary. */
#include "physics/dirichlet.h"

#include "fem/sample.h"

static const double corner_sine = 0.4; /* directions closer than this count as one */

/* What one edge asks of a node: u = velocity, or only along `direction`. */
typedef struct {
    Fixes fixes;
    Vec2 normal; /* weighted by the node's share of the edge */
    Vec2 direction, velocity;
} EdgeConstraint;

/* On the axis the radius would weigh it to nothing. */
static Vec2 nodal_normal(const Edge *edge, const Vec2 *x, int k, Axis axis) {
    const double length = vec_distance(x[edge->node[0]], x[edge->node[2]]);
    const Axis radial = axis_radius(axis, x[edge->node[k]]) > 1e-6 * length ? axis : AXIS_NONE;
    return edge_node_normal(edge, x, k, radial);
}

static Vec2 direction_of(const EdgeConstraint *constraint, const Condition *condition) {
    if (constraint->fixes == FIXES_COMPONENT)
        return (Vec2){condition->free[1], condition->free[0]};
    return constraint->fixes == FIXES_TANGENT ? vec_right(constraint->normal) : constraint->normal;
}

/* The stronger constraint comes first. A node on one edge alone has the same constraint twice. */
static void list_constraints(const DirichletNode *fixed, const Problem *problem, const Mesh *mesh,
                             const Vec2 *x, EdgeConstraint constraints[2]) {
    for (int i = 0; i < fixed->side_count; i++) {
        const Edge *edge = &mesh->edges[fixed->side[i].edge];
        const Condition *condition = piece_condition(problem, edge_piece(mesh, edge));
        EdgeConstraint constraint = {
            .fixes = condition->fixes,
            .normal = nodal_normal(edge, x, fixed->side[i].k, problem->axisymmetric)};
        if (fixed->bears_surface && constraint.fixes == FIXES_TANGENT &&
            condition_has(condition, TRAIT_SOLID))
            constraint.fixes = FIXES_ALL;
        if (fixed->slips && constraint.fixes == FIXES_ALL)
            constraint.fixes = FIXES_NORMAL;
        if (fixed->is_pinned)
            constraint.fixes = FIXES_ALL;
        constraint.direction = direction_of(&constraint, condition);
        constraints[i] = constraints[1] = constraint;
    }
}

static bool directions_differ(Vec2 a, Vec2 b) {
    return fabs(vec_cross(a, b)) > corner_sine * vec_length(a) * vec_length(b);
}

static void add_side(Dirichlet *dirichlet, const Problem *problem, const Mesh *mesh, int e, int k) {
    const int node = mesh->twin[mesh->edges[e].node[k]];
    if (dirichlet->of_node[node] == NONE) {
        dirichlet->of_node[node] = dirichlet->count;
        dirichlet->list[dirichlet->count++] = (DirichletNode){.node = node};
    }
    DirichletNode *fixed = &dirichlet->list[dirichlet->of_node[node]];
    EdgeConstraint constraints[2] = {0};
    list_constraints(fixed, problem, mesh, mesh->x, constraints);
    const Fixes fixes = piece_condition(problem, edge_piece(mesh, &mesh->edges[e]))->fixes;
    if (fixes <= constraints[1].fixes && fixed->side_count == 2)
        return;
    const int place = fixes > constraints[0].fixes ? 0 : 1;
    fixed->side[1] = fixed->side[0];
    fixed->side[place].edge = e;
    fixed->side[place].k = k;
    fixed->side_count += fixed->side_count < 2;
}

static void count_freedom(DirichletNode *fixed, const Problem *problem, const Mesh *mesh) {
    EdgeConstraint constraints[2] = {0};
    list_constraints(fixed, problem, mesh, mesh->x, constraints);
    fixed->freedom = constraints[0].fixes != FIXES_ALL &&
                     !directions_differ(constraints[0].direction, constraints[1].direction);
}

Dirichlet dirichlet_find(Arena *arena, const Problem *problem, const Mesh *mesh) {
    Dirichlet dirichlet = {.list = NEW(arena, DirichletNode, 3 * mesh->edge_count),
                           .of_node = NEW(arena, int, mesh->node_count)};
    if (arena->failed)
        return dirichlet;
    for (int node = 0; node < mesh->node_count; node++)
        dirichlet.of_node[node] = NONE;
    for (int e = 0; e < mesh->edge_count; e++)
        if (edge_condition(problem, mesh, &mesh->edges[e])->fixes != FIXES_NOTHING)
            for (int k = 0; k < 3; k++)
                add_side(&dirichlet, problem, mesh, e, k);
    for (int node = 0; node < mesh->node_count; node++)
        dirichlet.of_node[node] = dirichlet.of_node[mesh->twin[node]];
    for (int i = 0; i < dirichlet.count; i++)
        count_freedom(&dirichlet.list[i], problem, mesh);
    return dirichlet;
}

void dirichlet_bear_surface(Dirichlet *dirichlet, const Problem *problem, const Mesh *mesh,
                            int node) {
    DirichletNode *fixed = &dirichlet->list[dirichlet->of_node[node]];
    fixed->bears_surface = true;
    count_freedom(fixed, problem, mesh);
}

void dirichlet_let_slip(Dirichlet *dirichlet, const Problem *problem, const Mesh *mesh, int node) {
    if (node_freedom(dirichlet, node) > 0)
        return;
    DirichletNode *fixed = &dirichlet->list[dirichlet->of_node[node]];
    fixed->slips = true;
    count_freedom(fixed, problem, mesh);
}

void dirichlet_pin(Dirichlet *dirichlet, int node) {
    if (dirichlet->of_node[node] == NONE)
        return;
    DirichletNode *fixed = &dirichlet->list[dirichlet->of_node[node]];
    fixed->is_pinned = true;
    fixed->freedom = 0;
}

static Status read_velocities(const DirichletNode *fixed, const Problem *problem, const Mesh *mesh,
                              const Vec2 *x, double t, const Vec2 *wall_velocity,
                              EdgeConstraint constraints[2], Error *error) {
    for (int i = 0; i < fixed->side_count; i++) {
        const Edge *edge = &mesh->edges[fixed->side[i].edge];
        const Condition *condition = piece_condition(problem, edge_piece(mesh, edge));
        const Vec2 place = x[edge->node[fixed->side[i].k]];
        const ExprPoint at = {.x = place.x, .y = place.y, .t = t};
        const Vec2 wall = wall_velocity && condition_moves_with_wall(condition)
                              ? wall_velocity[3 * fixed->side[i].edge + fixed->side[i].k]
                              : (Vec2){0, 0};
        double given[2] = {fixed->side[i].inflow.x, fixed->side[i].inflow.y};
        for (int c = 0; c < 2 && condition_has(condition, TRAIT_GIVES_VELOCITY); c++)
            if (condition->velocity[c] && !condition->free[c])
                TRY(expr_eval_finite(condition->velocity[c], &at, &given[c], error));
        constraints[i].velocity = constraints[1].velocity =
            vec_add(wall, (Vec2){given[0], given[1]});
    }
    return STATUS_OK;
}

/* The velocity that matches the first constraint along a, and the second along b. */
static Vec2 meet(const EdgeConstraint constraints[2], Vec2 a, Vec2 b) {
    const double excess = vec_dot(b, vec_sub(constraints[1].velocity, constraints[0].velocity));
    return vec_step(constraints[0].velocity, excess / vec_dot(b, vec_right(a)), vec_right(a));
}

static Vec2 given_velocity(const EdgeConstraint constraints[2]) {
    if (constraints[0].fixes != FIXES_ALL)
        return meet(constraints, constraints[0].direction, constraints[1].direction);
    if (constraints[1].fixes >= FIXES_NORMAL &&
        directions_differ(constraints[0].normal, constraints[1].normal))
        return meet(constraints, constraints[0].normal, constraints[1].normal);
    if (constraints[1].fixes != FIXES_ALL)
        return constraints[0].velocity;
    const double first = vec_length(constraints[0].normal),
                 second = vec_length(constraints[1].normal);
    return vec_step(constraints[0].velocity, second / (first + second),
                    vec_sub(constraints[1].velocity, constraints[0].velocity));
}

static Vec2 fixed_direction(const EdgeConstraint constraints[2]) {
    if (constraints[0].fixes != constraints[1].fixes)
        return vec_unit(constraints[0].direction);
    const double sign = copysign(1, vec_dot(constraints[0].direction, constraints[1].direction));
    return vec_unit(vec_step(constraints[0].direction, sign, constraints[1].direction));
}

Status dirichlet_impose(Dirichlet *dirichlet, const Problem *problem, const Mesh *mesh,
                        const Vec2 *x, double t, const Vec2 *wall_velocity, Vec2 *u, Error *error) {
    for (DirichletNode *fixed = dirichlet->list; fixed < dirichlet->list + dirichlet->count;
         fixed++) {
        EdgeConstraint constraints[2] = {0};
        list_constraints(fixed, problem, mesh, x, constraints);
        TRY(read_velocities(fixed, problem, mesh, x, t, wall_velocity, constraints, error));
        Vec2 *velocity = &u[fixed->node];
        if (fixed->freedom == 0) {
            *velocity = given_velocity(constraints);
            continue;
        }
        const Vec2 fixed_part = fixed_direction(constraints);
        fixed->direction = vec_right(fixed_part);
        *velocity = vec_step(vec_scale(vec_dot(constraints[0].velocity, fixed_part), fixed_part),
                             vec_dot(*velocity, fixed->direction), fixed->direction);
    }
    for (int node = 0; node < mesh->node_count; node++)
        u[node] = u[mesh->twin[node]];
    return STATUS_OK;
}
