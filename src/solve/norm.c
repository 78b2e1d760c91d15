#include "solve/norm.h"

#include "physics/scales.h"

/* Fluid at rest under a stress has velocities at the level of rounding, which must pass as 0. */
static const double rest_share = 1e-3;

static double weight_of(double scale, int count) {
    return scale > 1e-150 && count > 0 ? 1 / (scale * scale * count) : 1;
}

bool norm_set_weights(System *system, const double *state, double t) {
    const Model *model = &system->model;
    const Numbering *numbering = &system->numbering;
    const int *count = numbering->kind_count;
    const Scales scales = scales_of(model, state, t);
    const double weights[] = {
        [UNKNOWN_VELOCITY] =
            weight_of(scales.speed + rest_share * scales.drive, count[UNKNOWN_VELOCITY]),
        [UNKNOWN_PRESSURE] = weight_of(scales.stress, count[UNKNOWN_PRESSURE]),
        [UNKNOWN_GLOBAL] = 0};
    for (int i = 0; i < numbering->count; i++)
        system->weight[i] = weights[numbering->kind[i]];
    for (int c = 0; c < model->surfaces.chain_count; c++) {
        const Chain *chain = &model->surfaces.chains[c];
        for (int i = 0; i < chain->node_count; i++)
            if (numbering->surface[chain->nodes[i]] != NONE)
                system->weight[numbering->surface[chain->nodes[i]]] =
                    weight_of(scales_reach(model, chain, model_position(model, state), i),
                              count[UNKNOWN_SURFACE]);
    }
    return scales.stress > 0;
}

double norm_displacement(const System *system, const double *state, const double *change) {
    const Model *model = &system->model;
    double largest = 0;
    for (int c = 0; c < model->surfaces.chain_count; c++) {
        const Chain *chain = &model->surfaces.chains[c];
        for (int i = 0; i < chain->node_count; i++) {
            const int unknown = system->numbering.surface[chain->nodes[i]];
            if (unknown != NONE)
                largest = fmax(largest, fabs(change[unknown]) /
                                            chain_spacing(chain, model_position(model, state), i));
        }
    }
    return largest;
}
