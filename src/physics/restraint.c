/* Slip uses the normal that the discrete mass balance implies (Engelman, Sani and Gresho 1982).
 * Where two conditions disagree at a corner, each keeps its own flow through the boundary. */
#include "physics/restraint.h"

#include "fem/sample.h"

static const double corner_sine = 0.4; /* directions closer than this count as one */

typedef enum { HOLD_NOTHING, HOLD_COMPONENT, HOLD_TANGENT, HOLD_NORMAL, HOLD_ALL } Hold;

/* What one edge asks of a node: u = velocity, or only along `direction`. */
typedef struct {
    Hold hold;
    Vec2 normal; /* weighted by the node's share of the edge */
    Vec2 direction, velocity;
} Demand;

static Hold hold_of(const Condition *condition) {
    switch (condition->kind) {
    case CONDITION_VELOCITY:
        if (condition->free[0] == condition->free[1])
            return condition->free[0] ? HOLD_NOTHING : HOLD_ALL;
        return HOLD_COMPONENT;
    case CONDITION_PRESSURE:
        return HOLD_TANGENT;
    case CONDITION_SLIP:
    case CONDITION_SYMMETRY:
    case CONDITION_NAVIER_SLIP:
        return HOLD_NORMAL;
    default:
        return HOLD_NOTHING;
    }
}

static Demand demand_of(const Problem *problem, const Mesh *mesh, const Vec2 *x, const Edge *edge,
                        int k) {
    const Condition *condition = piece_condition(problem, edge_piece(mesh, edge));
    const double length = vec_distance(x[edge->node[0]], x[edge->node[2]]);
    const Axis axis = problem->axisymmetric;
    const Axis radial = axis_radius(axis, x[edge->node[k]]) > 1e-6 * length ? axis : AXIS_NONE;
    Demand demand = {hold_of(condition), edge_node_normal(edge, x, k, radial), {0, 0}, {0, 0}};
    demand.direction = demand.hold == HOLD_TANGENT ? vec_right(demand.normal) : demand.normal;
    if (demand.hold == HOLD_COMPONENT)
        demand.direction = (Vec2){condition->free[1], condition->free[0]};
    return demand;
}

/* The stronger demand comes first. A node on one edge alone has the same demand twice. */
static void list_demands(const Restraint *restraint, const Problem *problem, const Mesh *mesh,
                         const Vec2 *x, Demand demands[2]) {
    for (int i = 0; i < restraint->side_count; i++) {
        Demand demand = demand_of(problem, mesh, x, &mesh->edges[restraint->side[i].edge],
                                  restraint->side[i].k);
        if (restraint->slips && demand.hold == HOLD_ALL)
            demand.hold = HOLD_NORMAL;
        demands[i] = demands[1] = demand;
    }
}

static bool directions_differ(Vec2 a, Vec2 b) {
    return fabs(vec_cross(a, b)) > corner_sine * vec_length(a) * vec_length(b);
}

static void add_side(Restraints *restraints, const Problem *problem, const Mesh *mesh, int e,
                     int k) {
    const int node = mesh->twin[mesh->edges[e].node[k]];
    if (restraints->of_node[node] == NONE) {
        restraints->of_node[node] = restraints->count;
        restraints->list[restraints->count++] = (Restraint){.node = node};
    }
    Restraint *restraint = &restraints->list[restraints->of_node[node]];
    Demand demands[2] = {0};
    list_demands(restraint, problem, mesh, mesh->x, demands);
    const Hold hold = hold_of(piece_condition(problem, edge_piece(mesh, &mesh->edges[e])));
    if (hold <= demands[1].hold && restraint->side_count == 2)
        return;
    const int place = hold > demands[0].hold ? 0 : 1;
    restraint->side[1] = restraint->side[0];
    restraint->side[place].edge = e;
    restraint->side[place].k = k;
    restraint->side_count += restraint->side_count < 2;
}

static void count_freedom(Restraint *restraint, const Problem *problem, const Mesh *mesh) {
    Demand demands[2] = {0};
    list_demands(restraint, problem, mesh, mesh->x, demands);
    restraint->freedom = demands[0].hold != HOLD_ALL &&
                         !directions_differ(demands[0].direction, demands[1].direction);
}

Restraints restraints_find(Arena *arena, const Problem *problem, const Mesh *mesh) {
    Restraints restraints = {.list = NEW(arena, Restraint, 3 * mesh->edge_count),
                             .of_node = NEW(arena, int, mesh->node_count)};
    if (arena->failed)
        return restraints;
    for (int node = 0; node < mesh->node_count; node++)
        restraints.of_node[node] = NONE;
    for (int e = 0; e < mesh->edge_count; e++)
        if (hold_of(piece_condition(problem, edge_piece(mesh, &mesh->edges[e]))) != HOLD_NOTHING)
            for (int k = 0; k < 3; k++)
                add_side(&restraints, problem, mesh, e, k);
    for (int node = 0; node < mesh->node_count; node++)
        restraints.of_node[node] = restraints.of_node[mesh->twin[node]];
    for (int i = 0; i < restraints.count; i++)
        count_freedom(&restraints.list[i], problem, mesh);
    return restraints;
}

void restraints_let_slip(Restraints *restraints, const Problem *problem, const Mesh *mesh,
                         int node) {
    if (node_freedom(restraints, node) > 0)
        return;
    Restraint *restraint = &restraints->list[restraints->of_node[node]];
    restraint->slips = true;
    count_freedom(restraint, problem, mesh);
}

static Status read_velocities(const Restraint *restraint, const Problem *problem, const Mesh *mesh,
                              const Vec2 *x, double t, Demand demands[2], Error *error) {
    for (int i = 0; i < restraint->side_count; i++) {
        const Edge *edge = &mesh->edges[restraint->side[i].edge];
        const Condition *condition = piece_condition(problem, edge_piece(mesh, edge));
        const Vec2 place = x[edge->node[restraint->side[i].k]];
        const ExprPoint at = {.x = place.x, .y = place.y, .t = t};
        double given[2] = {0, 0};
        for (int c = 0; c < 2 && condition->kind == CONDITION_VELOCITY; c++)
            if (condition->vector[c] && !condition->free[c])
                TRY(expr_eval_finite(condition->vector[c], &at, &given[c], error));
        demands[i].velocity = demands[1].velocity = (Vec2){given[0], given[1]};
    }
    return STATUS_OK;
}

/* The velocity that matches the first demand along a, and the second along b. */
static Vec2 meet(const Demand demands[2], Vec2 a, Vec2 b) {
    const double excess = vec_dot(b, vec_sub(demands[1].velocity, demands[0].velocity));
    return vec_step(demands[0].velocity, excess / vec_dot(b, vec_right(a)), vec_right(a));
}

static Vec2 given_velocity(const Demand demands[2]) {
    if (demands[0].hold != HOLD_ALL)
        return meet(demands, demands[0].direction, demands[1].direction);
    if (demands[1].hold >= HOLD_NORMAL && directions_differ(demands[0].normal, demands[1].normal))
        return meet(demands, demands[0].normal, demands[1].normal);
    if (demands[1].hold != HOLD_ALL)
        return demands[0].velocity;
    const double first = vec_length(demands[0].normal), second = vec_length(demands[1].normal);
    return vec_step(demands[0].velocity, second / (first + second),
                    vec_sub(demands[1].velocity, demands[0].velocity));
}

static Vec2 held_direction(const Demand demands[2]) {
    if (demands[0].hold != demands[1].hold)
        return vec_unit(demands[0].direction);
    const double sign = copysign(1, vec_dot(demands[0].direction, demands[1].direction));
    return vec_unit(vec_step(demands[0].direction, sign, demands[1].direction));
}

Status restraints_impose(Restraints *restraints, const Problem *problem, const Mesh *mesh,
                         const Vec2 *x, double t, Vec2 *u, Error *error) {
    for (Restraint *restraint = restraints->list; restraint < restraints->list + restraints->count;
         restraint++) {
        Demand demands[2] = {0};
        list_demands(restraint, problem, mesh, x, demands);
        TRY(read_velocities(restraint, problem, mesh, x, t, demands, error));
        Vec2 *velocity = &u[restraint->node];
        if (restraint->freedom == 0) {
            *velocity = given_velocity(demands);
            continue;
        }
        const Vec2 held = held_direction(demands);
        restraint->direction = vec_right(held);
        *velocity = vec_step(vec_scale(vec_dot(demands[0].velocity, held), held),
                             vec_dot(*velocity, restraint->direction), restraint->direction);
    }
    for (int node = 0; node < mesh->node_count; node++)
        u[node] = u[mesh->twin[node]];
    return STATUS_OK;
}
