#include "fem/sample.h"

Sample sample_cell(const Space *space, const double *state, int cell, const Basis *basis) {
    const Element *element = &space->element;
    const int *node = space_cell_velocity(space, cell);
    const Vec2 *x = state_position(space, state), *u = state_velocity(state);
    Sample sample = {.x = combine((int)element->shape, basis->velocity, node, x),
                     .u = combine(element->velocity_count, basis->velocity, node, u)};
    Vec2 x_along = {0}, x_across = {0}, u_along = {0}, u_across = {0};
    for (int k = 0; k < (int)element->shape; k++) {
        x_along = vec_step(x_along, basis->slope[k].x, x[node[k]]);
        x_across = vec_step(x_across, basis->slope[k].y, x[node[k]]);
    }
    for (int k = 0; k < element->velocity_count; k++) {
        u_along = vec_step(u_along, basis->slope[k].x, u[node[k]]);
        u_across = vec_step(u_across, basis->slope[k].y, u[node[k]]);
    }
    sample.jacobian = vec_cross(x_along, x_across);
    const double inverse = 1 / sample.jacobian;
    sample.du_dx = vec_scale(inverse, vec_step(vec_scale(x_across.y, u_along), -x_along.y, u_across));
    sample.du_dy = vec_scale(inverse, vec_step(vec_scale(x_along.x, u_across), -x_across.x, u_along));
    if (space->axisymmetric) {
        const bool on_axis = sample.x.x * sample.x.x < 1e-16 * fabs(sample.jacobian);
        sample.hoop = on_axis ? sample.du_dx.x : sample.u.x / sample.x.x;
    }
    const double *p = state_pressure(space, state);
    for (int k = 0; k < element->pressure_count; k++)
        sample.p += basis->pressure[k] * p[space_cell_pressure(space, cell)[k]];
    return sample;
}

void sample_points(const Space *space, const double *state, int cell, Sample *samples) {
    for (int q = 0; q < space->element.point_count; q++)
        samples[q] = sample_cell(space, state, cell, &space->element.basis[q]);
}

Sample sample_local(const Space *space, const double *state, int cell, Vec2 local) {
    const Basis basis = element_basis(&space->element, local);
    return sample_cell(space, state, cell, &basis);
}

double sample_shear_rate(const Sample *sample) {
    const double xx = sample->du_dx.x, yy = sample->du_dy.y;
    const double shear = sample->du_dx.y + sample->du_dy.x;
    return sqrt(2 * (xx * xx + yy * yy + sample->hoop * sample->hoop) + shear * shear);
}

Vec2 edge_node_normal(const Edge *edge, const Vec2 *x, int k, bool radial) {
    Vec2 sum = {0, 0};
    for (int q = 0; q < EDGE_POINTS; q++) {
        const EdgeSample at = sample_edge(edge->node, x, edge_abscissa[q]);
        sum = vec_step(sum, edge_weight[q] * at.value[k] * (radial ? at.x.x : 1), at.tangent);
    }
    return vec_right(sum);
}
