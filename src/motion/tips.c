/* A tip is found once for each mesh, as a peak of curvature. It is then followed as the centre of
 * the turning within a window, which unlike the peak moves smoothly with the surface. */
#include "motion/tips.h"

#include <stdlib.h>
#include <string.h>

/* A peak's curvature times the chain's length, which is 2 pi on a circle. Blunter bends have cells
 * large enough to stay on them unaided. */
static const double least_sharpness = 80;

/* A bend ends where its curvature has fallen to this share of the peak's. */
static const double flank_share = 0.1;

/* In radians. A bend that turns less is a ripple, and its centre is ill-defined. */
static const double least_turn = 0.5;

/* The window's half width over the bend's, so that the weight is still large on the flanks. */
static const double window_factor = 1.5;

/* In half widths of the window: how far the centre may move from the tip's node, and how far the
 * nodes that are kept for it reach, which leaves room for that move. */
static const double max_shift = 0.5, support = 2;

/* Newton's method finds the centre from a guess that is close. Its slope is kept above the first
 * over this number, so that a bend that opens cannot throw the centre far. */
enum { CENTRE_ITERATIONS = 3 };
static const double max_weakening = 3;

/* A new mesh is due at this share of the first strength, well before that floor is reached. */
static const double faded_share = 0.6;

/* Each peak costs a pass over the chain, and a rough surface has one at every node. */
enum { MAX_PEAKS = 64 };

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

static int find_flank(const Polyline *line, bool *claimed, int peak, int direction) {
    const double sharpest = curvature_at(line, peak);
    int i = peak;
    while (!claimed[wrap(line, i + direction)] &&
           curvature_at(line, i + direction) / sharpest > flank_share) {
        i += direction;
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
    const double start = line->along[tip->node], shift = max_shift * tip->reach;
    const double least_strength = fmax(tip->strength, least_turn) / max_weakening;
    Bend bend = {.centre = start};
    for (int iteration = 0; iteration < CENTRE_ITERATIONS; iteration++) {
        double sum = 0;
        bend.strength = 0;
        for (int i = tip->first; i <= tip->last; i++) {
            const double z = (polyline_distance(line, i) - bend.centre) / tip->reach;
            const double fade = fmax(0, 1 - z * z), turn = tip->sense * turn_at(line, i);
            sum += turn * z * fade * fade;
            bend.strength += turn * fade * (1 - 5 * z * z);
        }
        bend.centre += tip->reach * sum / fmax(bend.strength, least_strength);
        bend.centre = fmax(start - shift, fmin(bend.centre, start + shift));
    }
    return bend;
}

/* Go on from a flank to the last node that supports the window. */
static int widen(const Polyline *line, const Tip *tip, int i, int direction) {
    const int period = line->chain->node_count - 1;
    while (abs(i - tip->node) < period / 2 &&
           (line->chain->closed || (i + direction > 0 && i + direction < period)) &&
           fabs(polyline_distance(line, i + direction) - line->along[tip->node]) <
               support * tip->reach)
        i += direction;
    return i;
}

static Tip with_window(const Polyline *line, Tip tip) {
    const double here = line->along[tip.node];
    tip.reach = window_factor * fmax(here - polyline_distance(line, tip.first - 1),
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
    return line->chain->closed || fmin(here, length - here) > support * tip->reach;
}

static int compare_tips(const void *a, const void *b) {
    return ((const Tip *)a)->node - ((const Tip *)b)->node;
}

/* Claim the nodes of the bend round a peak. */
static Tip claim_bend(const Polyline *line, bool *claimed, int peak) {
    Tip tip = {.node = peak, .sense = copysign(1, curvature_at(line, peak))};
    claimed[peak] = true;
    tip.first = find_flank(line, claimed, peak, -1);
    tip.last = find_flank(line, claimed, peak, 1);
    return tip;
}

/* Nodes that slid round a corner would cut it off, by as much however short the step. */
static int claim_corners(const Polyline *line, const bool *is_corner, bool *claimed, Tip *tips) {
    int count = 0;
    for (int i = !line->chain->closed; is_corner && i < line->chain->node_count - 1; i++) {
        if (!is_corner[i] || fabs(turn_at(line, i)) < least_turn)
            continue;
        tips[count++] = (Tip){.first = i, .node = i, .last = i};
        for (int k = -1; k <= 1; k++)
            claimed[wrap(line, i + k)] = true;
    }
    return count;
}

int tips_find(const Polyline *line, const bool *is_corner, bool *claimed, Tip *tips) {
    memset(claimed, 0, (size_t)line->chain->node_count * sizeof *claimed);
    int count = claim_corners(line, is_corner, claimed, tips);
    for (int k = 0; k < MAX_PEAKS; k++) {
        const int peak = sharpest_unclaimed(line, claimed);
        if (peak == NONE)
            break;
        const Tip tip = with_window(line, claim_bend(line, claimed, peak));
        if (tip.strength > least_turn && is_clear_of_ends(line, &tip))
            tips[count++] = tip;
    }
    qsort(tips, (size_t)count, sizeof *tips, compare_tips);
    return count;
}

double tip_locate(const Tip *tip, const Polyline *line) {
    return tip->reach > 0 ? find_bend(tip, line).centre + tip->offset : line->along[tip->node];
}

bool tip_has_faded(const Tip *tip, const Polyline *line) {
    return tip->reach > 0 && find_bend(tip, line).strength < faded_share * tip->strength;
}
