/* Galerkin's method leaves the shortest waves of a surface undamped, and the error of the pressure
 * drives them: a sawtooth, in which the middle nodes of the edges part from the vertices. So at
 * each joint of two edges there are two interior penalties (Douglas and Dupont 1976),
 *
 *     V h^2 [d eta/ds] [dq/ds]             in the kinematic condition, which smooths a kink,
 *     rho V h^3 [du/ds].n [dv/ds].n        in the momentum equation, which keeps one from forming,
 *
 * where [ ] is the jump across the joint, eta the normal displacement, and q and v test functions.
 * A smooth surface has jumps of order h^3, so the element keeps its order, and constants have none,
 * so neither mass nor momentum is lost. V is the speed of the flow past and along the edges. */
#include "physics/interior_penalty.h"

#include "fem/sample.h"
#include "mesh/parabola.h"

enum { FIRST_VELOCITY = 2 * JOINT_NODES };

/* The penalties' factors. A sawtooth of the surface decays at 7 V/h, and one of its velocity some
 * hundred times faster, since the pressure never stops driving that. */
static const double penalty_share = 0.01, stiffness_share = 0.3;

/* Tension keeps a surface smooth by itself in a flow slower than this share of its waves. */
static const double weak_tension = 0.25;

/* A corner of the layout that turns by more than this, in radians, is meant to be there. */
static const double true_corner = 0.1;

static Vec2 end_tangent(const Mesh *mesh, int edge, int side) {
    return sample_edge(mesh->edges[edge].node, mesh->x, side).tangent;
}

static void join(Model *model, int before, int after) {
    const Mesh *mesh = model->mesh;
    const int *first = mesh->edges[before].node, *second = mesh->edges[after].node;
    model->joints[model->joint_count++] =
        (Joint){.node = {first[0], first[1], second[0], second[1], second[2]},
                .edge = after,
                .period = vec_sub(mesh->x[second[0]], mesh->x[first[2]])};
}

/* The last edge of a piece meets the first of the next, which may be a periodic image. */
static void join_to_next_piece(Model *model, int last) {
    const Mesh *mesh = model->mesh;
    if (model->surfaces.role[mesh->edges[last].node[2]] == NODE_JUNCTION)
        return;
    for (int p = 0; p < mesh->layout.piece_count; p++) {
        const int first = mesh->first_edge[p];
        if (first < mesh->first_edge[p + 1] && model_edge_is_free(model, first) &&
            mesh->twin[mesh->edges[first].node[0]] == mesh->twin[mesh->edges[last].node[2]] &&
            angle_between(end_tangent(mesh, last, 1), end_tangent(mesh, first, 0)) < true_corner) {
            join(model, last, first);
            return;
        }
    }
}

/* A straight wall without friction is a mirror to a surface that meets it squarely. */
static void join_to_image(Model *model, const End *end) {
    const Mesh *mesh = model->mesh;
    const Vec2 wall = vec_unit(end_tangent(mesh, end->wall, 0));
    if (!condition_is_frictionless(model_condition(model, end->wall)) || end->angle ||
        !edge_piece(mesh, &mesh->edges[end->wall])->curve.straight ||
        2 * fabs(vec_dot(wall, vec_unit(end_tangent(mesh, end->edge, end->side)))) > true_corner)
        return;
    const int *node = mesh->edges[end->edge].node, far = node[end->side ? 0 : 2];
    model->joints[model->joint_count++] = (Joint){.node = {far, node[1], end->node, node[1], far},
                                                  .edge = end->edge,
                                                  .image = end->side ? 1 : -1,
                                                  .mirror = vec_right(wall)};
}

void joints_find(Arena *arena, Model *model) {
    const Mesh *mesh = model->mesh;
    model->joints = NEW(arena, Joint, mesh->edge_count + model->surfaces.end_count);
    if (!model->joints || !model->problem->stabilised)
        return;
    for (int e = 0; e < mesh->edge_count; e++) {
        if (!model_edge_is_free(model, e))
            continue;
        if (e + 1 < mesh->first_edge[mesh->edges[e].piece + 1])
            join(model, e, e + 1);
        else
            join_to_next_piece(model, e);
    }
    for (int i = 0; i < model->surfaces.end_count; i++)
        join_to_image(model, &model->surfaces.ends[i]);
}

int joint_dofs(const Space *space, const Joint *joint, int *dofs) {
    for (int i = 0; i < FIRST_VELOCITY; i++) {
        dofs[i] = space_dof(space, FIELD_POSITION, joint->node[i / 2]) + i % 2;
        dofs[FIRST_VELOCITY + i] = space_dof(space, FIELD_VELOCITY, joint->node[i / 2]) + i % 2;
    }
    return JOINT_DOFS;
}

typedef struct {
    Dual2 x[JOINT_NODES], u[JOINT_NODES];
    Dual2 mesh_velocity; /* of the joint itself */
} JointState;

/* What the fluids at a joint are like. */
typedef struct {
    const Joint *joint;
    const unsigned char *role; /* of each node of the mesh */
    Axis axisymmetric;
    double density;   /* of both sides together */
    double capillary; /* the speed of capillary waves as long as the edges were made */
} JointFluid;

static JointFluid fluid_at(Evaluation *evaluation, const Joint *joint) {
    const Model *model = evaluation->model;
    const Edge *edge = &model->mesh->edges[joint->edge];
    const Vec2 *x = model->mesh->x;
    const double tension = fmax(
        0, evaluate(evaluation, model_condition(model, joint->edge)->tension, x[edge->node[0]]));
    const double length = vec_distance(x[edge->node[0]], x[edge->node[2]]);
    double viscosity = 0, density = 0;
    for (int side = LEFT; side <= RIGHT && edge->cell[side] != NONE; side++) {
        viscosity +=
            fluid_viscosity(&model->problem->fluids[mesh_fluid(model->mesh, edge->cell[side])], 0);
        density += model_density(model, edge->cell[side]);
    }
    density *= inertia_factor(&evaluation->instant->homotopy);
    return (JointFluid){joint, model->surfaces.role, model->problem->axisymmetric, density,
                        tension / (viscosity + sqrt(density * tension * length))};
}

/* d/dz at the end (`way` = 1) or the start (-1) of the edge on that side of the joint. */
static Dual2 slope_at_joint(const Dual2 value[JOINT_NODES], int way) {
    const Dual2 near = dual2_sub(value[2], value[2 - way]);
    const Dual2 far = dual2_sub(value[2], value[2 - 2 * way]);
    return dual2_step(dual2_scale(4 * way, near), -way, far);
}

static Dual penalty_speed(const JointState *at, Dual2 tangent, double capillary) {
    const Dual past = dual2_dot(dual2_sub(at->u[2], at->mesh_velocity), tangent);
    const Dual2 along = dual2_sub(at->u[3], at->u[1]);
    const Dual square = past * past + dual2_dot(along, along);
    const double onset = weak_tension * capillary;
    if (!(creal(square) > onset * onset))
        return 0;
    const Dual speed = dual_sqrt(square);
    return (speed - onset) * (speed - onset) * dual_inverse(speed);
}

/* The test function of a junction's position goes to the node beside it: see BoundaryFlux. */
static void spare_junctions(const JointFluid *fluid, Dual rows[JOINT_DOFS]) {
    for (size_t k = 0; k < JOINT_NODES; k += JOINT_NODES - 1)
        if (fluid->role[fluid->joint->node[k]] == NODE_JUNCTION) {
            rows[2 * (k ? k - 1 : 1)] += rows[2 * k];
            rows[2 * k] = 0;
        }
}

/* False, with the rows unset, where there is no penalty. */
static bool penalise(const JointState *at, const JointFluid *fluid, Dual rows[JOINT_DOFS]) {
    const int image = fluid->joint->image;
    const Dual2 before = slope_at_joint(at->x, 1), after = slope_at_joint(at->x, -1);
    const Dual first = dual_sqrt(dual2_dot(before, before));
    const Dual second = dual_sqrt(dual2_dot(after, after));
    const Dual over_first = dual_inverse(first), over_second = dual_inverse(second);
    Dual jump[JOINT_NODES] = {-over_first, 4 * over_first, -3 * (over_first + over_second),
                              4 * over_second, -over_second}; /* [dq/ds] */
    const Dual2 tangent = dual2_step(dual2_scale(over_first / 2, before), over_second / 2, after);
    const Dual2 normal = {tangent.y, -tangent.x};
    const Dual radius = dual_radius(fluid->axisymmetric, at->x[2 - image]);
    const Dual weight = radius * penalty_speed(at, tangent, fluid->capillary);
    if (creal(weight) == 0)
        return false;
    Dual kinking = 0;
    for (int k = 0; k < JOINT_NODES; k++)
        kinking += jump[k] * dual2_dot(dual2_sub(at->u[k], at->u[2]), normal);
    /* The cross product of the tangents is h^2 times the kink. */
    const Dual flow = penalty_share * weight * (before.x * after.y - before.y * after.x);
    const Dual moment =
        stiffness_share * fluid->density * weight * kinking * first * second * (first + second) / 2;
    if (image) { /* the test functions end at the mirror */
        jump[2] /= 2;
        jump[2 + image] = jump[2 + 2 * image] = 0;
    }
    for (size_t k = 0; k < JOINT_NODES; k++) {
        rows[2 * k] = flow * jump[k]; /* the kinematic equation is in the dof of x */
        rows[2 * k + 1] = 0;
        rows[FIRST_VELOCITY + 2 * k] = moment * jump[k] * normal.x;
        rows[FIRST_VELOCITY + 2 * k + 1] = moment * jump[k] * normal.y;
    }
    spare_junctions(fluid, rows);
    return true;
}

static Dual2 reflect(Dual2 a, Dual2 fixed, Vec2 mirror) {
    return dual2_step(a, -2 * dual2_dot(dual2_sub(a, fixed), dual2(mirror)), dual2(mirror));
}

static JointState gather(const Joint *joint, const Dual *value, const Dual *rate) {
    JointState at;
    for (size_t k = 0; k < JOINT_NODES; k++) {
        at.x[k] = (Dual2){value[2 * k], value[2 * k + 1]};
        at.u[k] = (Dual2){value[FIRST_VELOCITY + 2 * k], value[FIRST_VELOCITY + 2 * k + 1]};
    }
    for (int k = 1; k <= 2; k++) {
        const int image = 2 + k * joint->image;
        at.x[2 - k] = dual2_step(at.x[2 - k], 1, dual2(joint->period));
        at.x[image] = reflect(at.x[image], at.x[2], joint->mirror);
        at.u[image] = reflect(at.u[image], at.u[2], joint->mirror);
    }
    at.mesh_velocity = (Dual2){rate[4], rate[5]};
    return at;
}

static bool find_rows(const void *data, const Dual *value, const Dual *rate, Dual *rows) {
    const JointFluid *fluid = data;
    const JointState at = gather(fluid->joint, value, rate);
    return penalise(&at, fluid, rows);
}

void joint_add(Evaluation *evaluation, const Trajectory *path, const Joint *joint, double *residual,
               Pattern *jacobian, int block) {
    const JointFluid fluid = fluid_at(evaluation, joint);
    int dofs[JOINT_DOFS];
    joint_dofs(&evaluation->model->space, joint, dofs);
    complex_step_add(&(DualBlock){block, JOINT_DOFS, dofs, find_rows, &fluid}, path, residual,
                     jacobian);
}
