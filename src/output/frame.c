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
        sum.velocity = vec_step(sum.velocity, weight, frame->velocity[nodes[k]]);
        sum.mesh_velocity = vec_step(sum.mesh_velocity, weight, frame->mesh_velocity[nodes[k]]);
        sum.pressure += weight * frame->pressure[cell * count + k];
        sum.vorticity += weight * frame->vorticity[cell * count + k];
    }
    if (frame->bubble)
        sum.velocity = vec_step(sum.velocity, stencil->bubble, frame->bubble[cell]);
    return sum;
}
