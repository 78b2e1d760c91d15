#include "fem/sample.h"

#include "fem/lanes.h"

/* The values at a cell's nodes. */
typedef struct {
    Vec2 x[MAX_CELL_NODES], u[MAX_CELL_NODES];
    double p[MAX_PRESSURE_NODES];
} Nodal;

IN_KERNEL CellSample interpolate(const Space *space, const Nodal *nodal, const Basis *basis) {
    const Element *element = &space->element;
    CellSample at = {0};
    Vec2 x_along = {0}, x_across = {0}, u_along = {0}, u_across = {0};
    for (int k = 0; k < element->velocity_count; k++) {
        at.x = vec_step(at.x, basis->velocity[k], nodal->x[k]);
        x_along = vec_step(x_along, basis->slope[k].x, nodal->x[k]);
        x_across = vec_step(x_across, basis->slope[k].y, nodal->x[k]);
        at.u = vec_step(at.u, basis->velocity[k], nodal->u[k]);
        u_along = vec_step(u_along, basis->slope[k].x, nodal->u[k]);
        u_across = vec_step(u_across, basis->slope[k].y, nodal->u[k]);
    }
    for (int k = 0; k < element->pressure_count; k++)
        at.p += basis->pressure[k] * nodal->p[k];
    at.jacobian = vec_cross(x_along, x_across);
    const double inverse = 1 / at.jacobian;
    at.du_dx = vec_scale(inverse, vec_step(vec_scale(x_across.y, u_along), -x_along.y, u_across));
    at.du_dy = vec_scale(inverse, vec_step(vec_scale(x_along.x, u_across), -x_across.x, u_along));
    const Axis axis = space->axisymmetric;
    const double r = axis_radius(axis, at.x), du_dr = axis == AXIS_X ? at.du_dy.y : at.du_dx.x;
    if (axis)
        at.hoop = r * r < 1e-16 * fabs(at.jacobian) ? du_dr : axis_radius(axis, at.u) / r;
    return at;
}

KERNEL void sample_all(const Space *space, const double *state, int cell, const Basis *bases,
                       int count, CellSample *samples) {
    const Element *element = &space->element;
    const int *node = space_cell_velocity(space, cell);
    Nodal nodal;
    for (int k = 0; k < element->velocity_count; k++) {
        nodal.u[k] = state_velocity(state)[node[k]];
        nodal.x[k] = k < (int)element->shape ? state_position(space, state)[node[k]] : (Vec2){0, 0};
    }
    for (int k = 0; k < element->pressure_count; k++)
        nodal.p[k] = state_pressure(space, state)[space_cell_pressure(space, cell)[k]];
    for (int q = 0; q < count; q++)
        samples[q] = interpolate(space, &nodal, &bases[q]);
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
