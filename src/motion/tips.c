#include "motion/tips.h"

#include <stdlib.h>
#include <string.h>

static const double least_sharpness = 80; /* curvature times the chain's length; 2 pi on a circle */
static const double least_turn = 0.5;
static const double flank_share = 0.1; /* of the tip's curvature */

typedef struct {
    double centre;
    double strength; /* how firmly the turning fixes the centre: all of it, if it is at one point */
} Bend;

Polyline polyline_make(const Chain *chain, const Vec2 *x, double *along) {
    along[0] = 0;
    for (int i = 1; i < chain->node_count; i++)
        along[i] = along[i - 1] + vec_distance(x[chain->nodes[i - 1]], x[chain->nodes[i]]);
    return (Polyline){chain, x, along};
}

static int wrap(const Polyline *line, int i) {
    const int period = line->chain->node_count - 1;
    return line->chain->closed ? (i + 2 * period) % period : i;
}

double polyline_distance(const Polyline *line, int i) {
    const int period = line->chain->node_count - 1, laps = (i - wrap(line, i)) / period;
    return line->along[wrap(line, i)] + laps * line->along[period];
}

static Vec2 chord(const Polyline *line, int i) {
    const int *nodes = line->chain->nodes + wrap(line, i);
    return vec_sub(line->x[nodes[1]], line->x[nodes[0]]);
}

static double turn_at(const Polyline *line, int i) {
    const Vec2 before = chord(line, i - 1), after = chord(line, i);
    return atan2(vec_cross(before, after), vec_dot(before, after));
}

/* Over two chords each way, which evens out the kinks between edges. 0 near an end. */
static double curvature_at(const Polyline *line, int i) {
    if (!line->chain->closed && (i < 2 || i > line->chain->node_count - 3))
        return 0;
    return 2 * (turn_at(line, i) + (turn_at(line, i - 1) + turn_at(line, i + 1)) / 2) /
           (polyline_distance(line, i + 2) - polyline_distance(line, i - 2));
}

static int find_flank(const Polyline *line, bool *claimed, int peak, int way) {
    const double sharpest = curvature_at(line, peak);
    int i = peak;
    while (!claimed[wrap(line, i + way)] && curvature_at(line, i + way) / sharpest > flank_share) {
        i += way;
        claimed[wrap(line, i)] = true;
    }
    return i;
}

static int sharpest_unclaimed(const Polyline *line, const bool *claimed) {
    const int period = line->chain->node_count - 1;
    double sharpest = least_sharpness / line->along[period];
    int peak = NONE;
    for (int i = 0; i < period; i++) {
        const double curvature = claimed[i] ? 0 : fabs(curvature_at(line, i));
        peak = curvature > sharpest ? i : peak;
        sharpest = fmax(sharpest, curvature);
    }
    return peak;
}

/* The place with as much turning on one side as on the other, each weighted by z (1 - z^2)^2, where
 * z is the distance over the tip's reach. The weight is smooth, so a rough surface does not shake
 * the place. */
static Bend find_bend(const Tip *tip, const Polyline *line) {
    enum { ITERATIONS = 3 };
    const double start = line->along[tip->node];
    Bend bend = {.centre = start};
    for (int iteration = 0; iteration < ITERATIONS; iteration++) {
        double sum = 0;
        bend.strength = 0;
        for (int i = tip->first; i <= tip->last; i++) {
            const double z = (polyline_distance(line, i) - bend.centre) / tip->reach;
            const double fade = fmax(0, 1 - z * z), turn = tip->sense * turn_at(line, i);
            sum += turn * z * fade * fade;
            bend.strength += turn * fade * (1 - 5 * z * z);
        }
        bend.centre += tip->reach * sum / fmax(bend.strength, fmax(tip->strength, least_turn) / 3);
        bend.centre = fmax(start - tip->reach / 2, fmin(bend.centre, start + tip->reach / 2));
    }
    return bend;
}

/* Go on from a flank to the last node within twice the tip's reach. */
static int widen(const Polyline *line, const Tip *tip, int i, int way) {
    const int period = line->chain->node_count - 1;
    while (abs(i - tip->node) < period / 2 &&
           (line->chain->closed || (i + way > 0 && i + way < period)) &&
           fabs(polyline_distance(line, i + way) - line->along[tip->node]) < 2 * tip->reach)
        i += way;
    return i;
}

static Tip with_window(const Polyline *line, Tip tip) {
    const double here = line->along[tip.node];
    tip.reach = 1.5 * fmax(here - polyline_distance(line, tip.first - 1),
                           polyline_distance(line, tip.last + 1) - here);
    tip.first = widen(line, &tip, tip.first, -1);
    tip.last = widen(line, &tip, tip.last, 1);
    tip.strength = find_bend(&tip, line).strength;
    tip.offset = here - find_bend(&tip, line).centre;
    return tip;
}

/* An end holds the nodes of a bend beside it. */
static bool is_clear_of_ends(const Polyline *line, const Tip *tip) {
    const double here = line->along[tip->node], length = line->along[line->chain->node_count - 1];
    return line->chain->closed || fmin(here, length - here) > 2 * tip->reach;
}

static int compare_tips(const void *a, const void *b) {
    return ((const Tip *)a)->node - ((const Tip *)b)->node;
}

int tips_find(const Polyline *line, bool *claimed, Tip *tips) {
    enum { MAX_TRIES = 64 };
    int count = 0;
    memset(claimed, 0, (size_t)line->chain->node_count * sizeof *claimed);
    for (int tries = 0; tries < MAX_TRIES; tries++) {
        Tip tip = {.node = sharpest_unclaimed(line, claimed)};
        if (tip.node == NONE)
            break;
        claimed[tip.node] = true;
        tip.first = find_flank(line, claimed, tip.node, -1);
        tip.last = find_flank(line, claimed, tip.node, 1);
        tip.sense = copysign(1, curvature_at(line, tip.node));
        const bool stands_out =
            fmax(fabs(curvature_at(line, tip.first - 1)), fabs(curvature_at(line, tip.last + 1))) <
            2 * flank_share * fabs(curvature_at(line, tip.node));
        tips[count] = with_window(line, tip);
        count +=
            tips[count].strength > least_turn && stands_out && is_clear_of_ends(line, &tips[count]);
    }
    qsort(tips, (size_t)count, sizeof *tips, compare_tips);
    return count;
}

double tip_locate(const Tip *tip, const Polyline *line) {
    return find_bend(tip, line).centre + tip->offset;
}

bool tip_has_faded(const Tip *tip, const Polyline *line) {
    return find_bend(tip, line).strength < 0.6 * tip->strength;
}
