/* Short steps in pseudo-time do not tame everything. A contact angle acts at once, on the one cell
 * in the corner, which folds. A viscosity that varies by decades acts at once everywhere. A heavy
 * drop slumps faster than its contact line can go.
 *
 * So the angles start as they are drawn, the viscosity as at a high and nearly uniform shear rate,
 * and the tension high enough for the weight. */
#include "physics/homotopy.h"

#include "fem/sample.h"

static const double angle_stride = 0.35; /* in log tan(angle/2), so 20 degrees at a right angle */
static const double shear_stride = 4, tension_stride = 1.3;

/* Between the surface and the wall, through the fluid on the surface's left. */
static double present_angle(const Mesh *mesh, const End *end, const Vec2 *x) {
    const Vec2 surface = sample_edge(mesh->edges[end->edge].node, x, end->side).tangent;
    const Vec2 wall = sample_edge(mesh->edges[end->wall].node, x, !end->side).tangent;
    return atan2(fabs(vec_cross(surface, wall)), -vec_dot(surface, wall));
}

/* In an open body, more tension would draw in more fluid. */
static double tension_for_weight(const Model *model, const End *end, const Scales *scales) {
    const Edge *edge = &model->mesh->edges[end->edge];
    if (model->bodies.body[model->bodies.of_piece[edge->piece][LEFT]].open)
        return 0;
    const double jump = model_density_jump(model, edge);
    const double weight = fabs(jump) * vec_length(model_static_gravity(model));
    return weight * model->length * model->length - scales->tension;
}

Homotopy homotopy_begin(const Model *model, const double *state, const Scales *scales) {
    const Surfaces *surfaces = &model->surfaces;
    Homotopy homotopy = {.least_angle = M_PI,
                         .least_supplement = M_PI,
                         .least_shear = 10 * expr_value(model->problem->strouhal) /
                                        scales_time(model, scales)};
    for (const End *end = surfaces->ends; end < surfaces->ends + surfaces->end_count; end++) {
        if (!end->angle || end->kind == END_PINNED)
            continue;
        const double angle = present_angle(model->mesh, end, model_position(model, state));
        homotopy.least_angle = fmin(homotopy.least_angle, angle);
        homotopy.least_supplement = fmin(homotopy.least_supplement, M_PI - angle);
        /* Through an opening, fluid would run off to the level that the milder angle supports. */
        if (model->bodies.body[model->bodies.of_piece[model->mesh->edges[end->edge].piece][LEFT]]
                .open)
            homotopy.least_share = 0.5;
        homotopy.extra_tension =
            fmax(homotopy.extra_tension, tension_for_weight(model, end, scales));
    }
    homotopy.light_tension = fmax(0.3 * scales->tension, 1e-4 * homotopy.extra_tension);
    return homotopy;
}

/* The share of a stride that a step allows, where the flow needs `time` to follow. */
static double share_of(double step, double time) {
    return step / (step + 3 * time);
}

/* A thin wedge spreads at a speed that goes as the cube of its angle (Tanner 1979). */
static double lessen_angle(double angle, double step, double least_share) {
    const double share = fmax(least_share, share_of(step, pow(fmin(fmax(angle, 0.02), 1), -3)));
    return 2 * atan(tan(fmin(angle, 3) / 2) * exp(-share * angle_stride));
}

/* A drop that spreads at an obtuse angle rolls onto the wall, so such angles wait until it has
 * slumped. */
Homotopy homotopy_advance(Homotopy homotopy, double step) {
    const bool slumps = homotopy.extra_tension > homotopy.light_tension;
    homotopy.least_angle = lessen_angle(homotopy.least_angle, step, homotopy.least_share);
    if (!slumps)
        homotopy.least_supplement =
            lessen_angle(homotopy.least_supplement, step, homotopy.least_share);
    homotopy.least_shear /= pow(shear_stride, share_of(step, 1));
    homotopy.extra_tension /= pow(tension_stride, share_of(step, 1));
    return homotopy;
}
