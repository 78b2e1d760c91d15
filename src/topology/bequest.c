#include "topology/bequest.h"

#include <string.h>

/* Fills in the body of each face. False unless they match one to one. */
static bool match(const Graph *graph, const GraphOutline *outline, const Bodies *bodies,
                  int *body_of) {
    int count = 0;
    for (int i = 0; i < 2 * outline->outline.layout.piece_count; i++) {
        const int face = outline->faces[i / 2][i % 2], body = bodies->of_piece[i / 2][i % 2];
        if (face == NONE || face == graph_outside(graph) || body == NONE)
            continue;
        if (body_of[face] != NONE && body_of[face] != body)
            return false;
        count += body_of[face] == NONE;
        body_of[face] = body;
    }
    return count == bodies->count;
}

/* The two parts of a body that has split share what was cut out between them, by their sizes. */
static double volume_of(const Face *face, int body, const int *body_of, const Moments *moments) {
    const double own = moments[body].volume;
    if (isnan(face->volume))
        return own;
    const int sibling = face->sibling == NONE ? NONE : body_of[face->sibling];
    return sibling == NONE ? face->volume : face->volume * own / (own + moments[sibling].volume);
}

/* The thresholds and not a body's own size decide how much a change cuts out, so what is given back
 * counts as a share of the largest body of the same fluid. */
static double largest_kin(const Model *model, const Moments *moments, int body) {
    const Region *regions = model->mesh->layout.regions;
    const Body *bodies = model->bodies.body;
    double largest = moments[body].volume;
    for (int b = 0; b < model->bodies.count; b++)
        if (regions[bodies[b].region].fluid == regions[bodies[body].region].fluid &&
            !bodies[b].anchor)
            largest = fmax(largest, moments[b].volume);
    return largest;
}

static void set_dofs(const Body *body, const Face *face, double volume, double t, double *dofs) {
    dofs[DOF_VOLUME] = volume;
    if (body->gas && face->pressure > 0)
        dofs[DOF_DRAWN_VOLUME] = volume * pow(face->pressure / expr_value(body->gas->gas_pressure),
                                              1 / expr_value(body->gas->gas_exponent));
    if (body_volume_is_given(body))
        dofs[DOF_SHED_VOLUME] =
            expr_eval(body->volume_condition->volume, &(ExprPoint){.t = t}) - volume;
}

Status bequeath(const Graph *graph, const GraphOutline *outline, const System *old, System *fresh,
                Error *error) {
    const Model *model = &fresh->model;
    int *body_of = new_indices(graph->arena, graph->face_count);
    if (!body_of)
        return FAIL_MEMORY(error);
    if (!match(graph, outline, &model->bodies, body_of))
        return FAIL(error, STATUS_RETRY, "the new mesh does not have the bodies that it should");
    double *state = fresh->history.level[0];
    const Moments *moments = model_measure(model, state);
    for (int f = 0; f < graph->face_count; f++) {
        const Face *face = &graph->faces[f];
        const int b = body_of[f];
        if (b == NONE)
            continue;
        double *dofs = body_dofs(model, state, b);
        if (!face->is_changed)
            memcpy(dofs, body_dofs(&old->model, old->history.level[0], f),
                   BODY_DOFS * sizeof *dofs);
        const double volume = volume_of(face, b, body_of, moments);
        set_dofs(&model->bodies.body[b], face, volume, old->history.t[0], dofs);
        fresh->corrected[b] = face->corrected;
        if (!model->bodies.body[b].anchor)
            fresh->corrected[b] +=
                fabs(volume - moments[b].volume) /
                fmax(largest_kin(model, moments, b), fresh->setup->fragment_volume);
        fresh->body_id[b] = face->id;
    }
    fresh->last_id = graph->last_id;
    return STATUS_OK;
}
