#include "solve/norm.h"

#include "physics/field.h"

static double weight_of(double scale, int count) {
    return scale > 1e-150 && count > 0 ? 1 / (scale * scale * count) : 1;
}

bool norm_set_weights(System *system, const double *state, double t) {
    const Model *model = &system->model;
    const Numbering *numbering = &system->numbering;
    const int *count = numbering->count_of_field;
    const Scales scales = scales_of(model, state, t);
    double weights[model->space.field_count];
    for (int f = 0; f < model->space.field_count; f++) {
        const Field *field = model->problem->fields[f];
        const double scale = field->scale ? field->scale(field, model, state, &scales) : 0;
        weights[f] = field->scale ? weight_of(scale, count[f]) : 0;
    }
    for (int i = 0; i < numbering->count; i++)
        system->weight[i] = weights[numbering->field[i]];
    /* A surface with fine features is judged by their size. */
    for (int c = 0; c < model->surfaces.chain_count; c++) {
        const Chain *chain = &model->surfaces.chains[c];
        for (int i = 0; i < chain->node_count; i++)
            if (numbering->surface[chain->nodes[i]] != NONE)
                system->weight[numbering->surface[chain->nodes[i]]] =
                    weight_of(scales_reach(model, chain, model_position(model, state), i),
                              count[FIELD_POSITION]);
    }
    for (int i = 0; i < model->surfaces.junction_count; i++) {
        double *weight = &system->weight[numbering->surface[model->surfaces.junctions[i].node]];
        weight[1] = weight[0];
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
            if (unknown == NONE)
                continue;
            const double move = model->surfaces.role[chain->nodes[i]] == NODE_JUNCTION
                                    ? hypot(change[unknown], change[unknown + 1])
                                    : fabs(change[unknown]);
            largest = fmax(largest, move / chain_spacing(chain, model_position(model, state), i));
        }
    }
    return largest;
}
