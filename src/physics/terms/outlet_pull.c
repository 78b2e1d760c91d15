/* A surface that ends without a contact angle is pulled square to the boundary there. Beyond a
 * slanted outlet it goes on along the flow instead, and this term adds the difference. */
#include "physics/outlets.h"
#include "physics/term.h"

static bool applies(const Evaluation *evaluation) {
    return evaluation->model->outlet_edges;
}

static void turn_pull(Evaluation *evaluation, const End *end, const BoundaryPoint *at,
                      EndFlux *flux) {
    const Model *model = evaluation->model;
    const Vec2 course = outlet_course(model, evaluation->state, end->wall);
    if (end->angle || vec_length(course) == 0)
        return;
    const Dual tension = evaluate_tension(evaluation, model_condition(model, end->edge), at);
    flux->force = dual2_step(flux->force, -tension * at->radius,
                             dual2(vec_sub(course, vec_right(end->tangent))));
}

const Term outlet_pull_term = {.applies = applies, .end = turn_pull};
