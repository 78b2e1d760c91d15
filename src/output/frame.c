#include "output/frame.h"

Stencil stencil_at(CellShape shape, Vec2 local) {
    Stencil stencil = {.bubble = 27 * local.x * local.y * (1 - local.x - local.y)};
    cell_basis(shape, local, stencil.node, NULL);
    return stencil;
}

Sample frame_sample(const Frame *frame, int cell, const Stencil *stencil) {
    const int count = (int)frame->mesh->shape;
    const int *nodes = mesh_cell(frame->mesh, cell);
    Sample sum = {0};
    for (int k = 0; k < count; k++) {
        const double weight = stencil->node[k];
        if (weight == 0)
            continue;
        sum.x = vec_step(sum.x, weight, frame->x[nodes[k]]);
        sum.velocity = vec_step(sum.velocity, weight,
                                frame->cell_velocity ? frame->cell_velocity[cell * count + k]
                                                     : frame->velocity[nodes[k]]);
        sum.mesh_velocity = vec_step(sum.mesh_velocity, weight, frame->mesh_velocity[nodes[k]]);
        sum.pressure += weight * frame->pressure[cell * count + k];
        sum.vorticity += weight * frame->vorticity[cell * count + k];
    }
    if (frame->bubble)
        sum.velocity = vec_step(sum.velocity, stencil->bubble, frame->bubble[cell]);
    if (!mesh_cell_flows(frame->mesh, cell))
        sum.velocity = (Vec2){0, 0};
    return sum;
}

/* On a side of the cell only that side's nodes count, so a field on a surface has values there. */
double frame_array_at(const Frame *frame, const FrameArray *array, int cell,
                      const Stencil *stencil) {
    const int count = (int)frame->mesh->shape;
    double sum = 0;
    for (int k = 0; k < count; k++)
        if (fabs(stencil->node[k]) > 1e-12)
            sum += stencil->node[k] * array->values[cell * count + k];
    return sum;
}
