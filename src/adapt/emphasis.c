#include "adapt/emphasis.h"

#include "physics/field.h"
#include "physics/scalars.h"

/* Of a scalar's range over its extent. What its scale has beyond its range counts in full, so that
 * a slight layer in a field that is well mixed is not resolved for its own sake. */
static const double least_gradient_share = 0.1;

/* What is asked of a scalar is mostly its flux at a wall, whose error is the square of this one. So
 * that square counts several times, and more if the flux sets the loss of a volume. It gains no
 * more than the last of these, which keeps the warning of a coarse mesh for errors that are large.
 */
static const double flux_emphasis = 4, evaporation_emphasis = 12, most_emphasis = 6e-3;

/* A scalar that begins uniform grows layers from no thickness at all, whose errors leave no trace.
 * They count fully after this share of the time in which it is carried or diffuses across the
 * domain. While it has changed by less than the second share of its size, being carried does not
 * count. */
static const double young_share = 0.01, slight_change = 0.05;

double scalar_least_gradient(const Model *model, const Scalar *scalar, const double *state) {
    const ScalarRange range = scalar_range(model, scalar, state);
    return (scalar_scale(model, scalar, state) -
            (1 - least_gradient_share) * (range.most - range.least)) /
           scalar_extent(model, scalar);
}

double scalar_emphasis(const Scalar *scalar, double square) {
    return fmin(scalar->sets_evaporation ? evaporation_emphasis : flux_emphasis,
                1 + most_emphasis / square);
}

static double age(const Model *model, double speed, double span) {
    return model->t /
           (young_share * fmin(span, expr_value(model->problem->strouhal) * model->length / speed));
}

double scalar_maturity(const Model *model, const Scalar *scalar, const double *state,
                       const Scales *scales, double span) {
    if (span == 0 || !scalar->begins_uniform ||
        model->problem->fields[scalar->field]->evolution == EVOLUTION_ALGEBRAIC)
        return 1;
    const double slow =
        fmax(scalar_diffusivity(model, scalar) / model->length, scales->evaporation);
    const double change =
        scalar_scale(model, scalar, state) / (slight_change * fabs(scalar->typical));
    const double share =
        fmax(age(model, slow, span), fmin(age(model, scales->speed, span), change));
    return fmin(1, share * share);
}
