#include "fem/sample.h"

#include "base/lanes.h"

/* x, y, u and v, which are interpolated together. */
typedef double Kinematics __attribute__((vector_size(4 * sizeof(double))));

/* The values at a cell's nodes. */
typedef struct {
    Kinematics motion[MAX_CELL_NODES];
    double p[MAX_PRESSURE_NODES];
} Nodal;

IN_KERNEL CellSample interpolate(const Space *space, const Nodal *nodal, const Basis *basis,
                                 int velocities, int pressures) {
    Kinematics value = {0}, along = {0}, across = {0};
    for (int k = 0; k < velocities; k++) {
        value += basis->velocity[k] * nodal->motion[k];
        along += basis->slope[k].x * nodal->motion[k];
        across += basis->slope[k].y * nodal->motion[k];
    }
    double p = 0;
    for (int k = 0; k < pressures; k++)
        p += basis->pressure[k] * nodal->p[k];
    const double jacobian = along[0] * across[1] - along[1] * across[0], inverse = 1 / jacobian;
    const Kinematics by_x = inverse * (across[1] * along - along[1] * across);
    const Kinematics by_y = inverse * (along[0] * across - across[0] * along);
    CellSample at = {.x = {value[0], value[1]},
                     .u = {value[2], value[3]},
                     .du_dx = {by_x[2], by_x[3]},
                     .du_dy = {by_y[2], by_y[3]},
                     .p = p,
                     .jacobian = jacobian};
    const Axis axis = space->axisymmetric;
    const double r = axis_radius(axis, at.x), du_dr = axis == AXIS_X ? at.du_dy.y : at.du_dx.x;
    if (axis)
        at.hoop = r * r < 1e-16 * fabs(at.jacobian) ? du_dr : axis_radius(axis, at.u) / r;
    return at;
}

KERNEL void sample_all(const Space *space, const double *state, int cell, const Basis *bases,
                       int count, CellSample *samples) {
    const Element *element = &space->element;
    const int *node = mesh_cell(space->mesh, cell), *function = space_cell_velocity(space, cell);
    const bool flows = mesh_cell_flows(space->mesh, cell); /* a still cell shares moving nodes */
    Nodal nodal;
    for (int k = 0; k < element->velocity_count; k++) {
        const Vec2 u = flows ? state_velocity(state)[function[k]] : (Vec2){0, 0};
        const Vec2 x =
            k < (int)element->shape ? state_position(space, state)[node[k]] : (Vec2){0, 0};
        nodal.motion[k] = (Kinematics){x.x, x.y, u.x, u.y};
    }
    for (int k = 0; k < element->pressure_count; k++)
        nodal.p[k] = state_pressure(space, state)[space_cell_pressure(space, cell)[k]];
    const int velocities = element->velocity_count, pressures = element->pressure_count;
    if (velocities == 6 && pressures == 3) /* as constants, they unroll the usual element's loops */
        for (int q = 0; q < count; q++)
            samples[q] = interpolate(space, &nodal, &bases[q], 6, 3);
    else
        for (int q = 0; q < count; q++)
            samples[q] = interpolate(space, &nodal, &bases[q], velocities, pressures);
}

void sample_bases(const Space *space, const double *state, int cell, const Basis *bases, int count,
                  CellSample *samples) {
    sample_all(space, state, cell, bases, count, samples);
}

void sample_points(const Space *space, const double *state, int cell, CellSample *samples) {
    sample_all(space, state, cell, space->element.basis, space->element.point_count, samples);
}

CellSample sample_local(const Space *space, const double *state, int cell, Vec2 local) {
    const Basis basis = element_basis(&space->element, local);
    CellSample sample;
    sample_all(space, state, cell, &basis, 1, &sample);
    return sample;
}

double sample_component(const Component *component, const double *state, int cell,
                        const Basis *basis) {
    const int *function = field_cell_functions(component->field, cell);
    const double *weight = field_basis(component->field, basis);
    double sum = 0;
    for (int k = 0; k < component->field->per_cell; k++)
        sum += weight[k] * state[component_dof(component, function[k])];
    return sum;
}

static Vec2 local_slope(const Component *component, const double *state, int cell,
                        const Basis *basis) {
    const int *function = field_cell_functions(component->field, cell);
    Vec2 sum = {0, 0};
    for (int k = 0; k < component->field->per_cell; k++)
        sum = vec_step(sum, state[component_dof(component, function[k])], basis->slope[k]);
    return sum;
}

Vec2 sample_gradient(const Space *space, const Component *component, const double *state, int cell,
                     const Basis *basis) {
    const Vec2 x = local_slope(&space->components.item[OFFSET_X], state, cell, basis);
    const Vec2 y = local_slope(&space->components.item[OFFSET_X + 1], state, cell, basis);
    const Vec2 own = local_slope(component, state, cell, basis);
    return vec_scale(1 / vec_cross(x, y), (Vec2){vec_cross(own, y), vec_cross(x, own)});
}

double sample_shear_rate(const CellSample *sample) {
    const double xx = sample->du_dx.x, yy = sample->du_dy.y;
    const double shear = sample->du_dx.y + sample->du_dy.x;
    return sqrt(2 * (xx * xx + yy * yy + sample->hoop * sample->hoop) + shear * shear);
}

Vec2 edge_node_normal(const Edge *edge, const Vec2 *x, int k, Axis radial) {
    Vec2 sum = {0, 0};
    for (int q = 0; q < EDGE_POINTS; q++) {
        const EdgeSample at = sample_edge(edge->node, x, edge_abscissa[q]);
        sum = vec_step(sum, edge_weight[q] * at.value[k] * (radial ? axis_radius(radial, at.x) : 1),
                       at.tangent);
    }
    return vec_right(sum);
}
