/* Edges are merged up to about their size and split well above it, so neither undoes the other. */
#include "mesh/generating/outline_rules.h"

#include "mesh/generating/divide.h"

static const double MERGE_BELOW = 1.1, SPLIT_ABOVE = 1.5; /* in sizes */
static const double SLIVER = 0.25;                        /* of a neighbour's length */
static const double OFF_CENTRE = 0.005; /* a middle node may stray this far, in chords */

typedef struct {
    const Layout *layout;
    const SizeField *field;
    const MeshRules *rules;
    int piece, count;
    Stretch *edges;
} Chain;

double outline_bend(const Parabola *arc) {
    const Vec2 chord = parabola_chord(arc);
    return fabs(vec_cross(parabola_bulge(arc), chord)) / vec_dot(chord, chord);
}

static double limit_on(const Chain *chain, const Parabola *arc) {
    return sizing_limit(chain->rules, chain->layout->pieces[chain->piece].boundary, arc->middle);
}

static bool may_merge(const Chain *chain, const Parabola *first, const Parabola *second) {
    const MeshRules *rules = chain->rules;
    const Parabola both = {first->start, first->end, second->end};
    const double length = parabola_length(first) + parabola_length(second);
    /* Of the circular arc, over its chord. */
    const double height = tan(parabola_turn(&both) / 4) / 2;
    const double tolerance =
        rules->refine > 0 ? fmin(rules->coarsen, 0.7 * rules->refine) : rules->coarsen;
    return height < tolerance / rules->resolution &&
           length < SIZE_MARGIN * limit_on(chain, &both) &&
           length < MERGE_BELOW * size_field_at(chain->field, both.middle);
}

/* One pass, in which each edge is merged at most once. False if none was. */
static bool coarsen(Chain *chain) {
    const Piece *piece = &chain->layout->pieces[chain->piece];
    int spare = chain->count - (piece->corner[0] == piece->corner[1] ? 4 : 2), kept = 0;
    for (int k = 0; k < chain->count; k++) {
        Stretch edge = chain->edges[k];
        if (spare > 0 && k + 1 < chain->count &&
            may_merge(chain, &edge.arc, &chain->edges[k + 1].arc)) {
            edge = centred_edge(chain->layout, chain->piece, edge.s[0], chain->edges[++k].s[2]);
            spare--;
        }
        chain->edges[kept++] = edge;
    }
    const bool merged = kept < chain->count;
    chain->count = kept;
    return merged;
}

static int parts_for_bend(const Chain *chain, const Parabola *arc) {
    const double tolerance = chain->rules->refine / chain->rules->resolution;
    return tolerance > 0 ? (int)fmin(ceil(outline_bend(arc) / tolerance), 64) : 1;
}

static bool is_coarse(const Chain *chain, const Parabola *arc) {
    return parts_for_bend(chain, arc) > 1 ||
           parabola_length(arc) > SPLIT_ABOVE * size_field_at(chain->field, arc->middle);
}

static bool is_over_limit(const Chain *chain, const Parabola *arc) {
    return vec_length(parabola_chord(arc)) > 1.001 * limit_on(chain, arc);
}

static bool is_uneven(const Chain *chain, int first) {
    if (first < 0 || first + 1 >= chain->count)
        return false;
    const double ratio =
        parabola_length(&chain->edges[first].arc) / parabola_length(&chain->edges[first + 1].arc);
    return ratio < SLIVER || ratio > 1 / SLIVER;
}

/* Halving each edge that is a little too long would double the cells, and a sliver may have no
 * neighbour that it can merge with. Runs of such edges are divided anew as a whole. */
static bool needs_respacing(const Chain *chain, int k) {
    const Parabola *arc = &chain->edges[k].arc;
    return chain->rules->coarsen > 0 && !is_coarse(chain, arc) &&
           (is_over_limit(chain, arc) || is_uneven(chain, k - 1) || is_uneven(chain, k));
}

static Stretch recentred(const Chain *chain, const Stretch *edge) {
    const Vec2 chord = parabola_chord(&edge->arc);
    if (fabs(vec_dot(parabola_bulge(&edge->arc), chord)) <= OFF_CENTRE * vec_dot(chord, chord))
        return *edge;
    return centred_edge(chain->layout, chain->piece, edge->s[0], edge->s[2]);
}

static void refine(const Chain *chain, Border *edges) {
    for (int k = 0; k < chain->count; k++) {
        const Stretch *first = &chain->edges[k];
        const bool split = is_coarse(chain, &first->arc) || is_over_limit(chain, &first->arc);
        double limit = limit_on(chain, &first->arc);
        if (needs_respacing(chain, k))
            while (k + 1 < chain->count && needs_respacing(chain, k + 1))
                limit = fmax(limit, limit_on(chain, &chain->edges[++k].arc));
        if (!split && first == &chain->edges[k]) {
            border_add(edges, recentred(chain, first));
            continue;
        }
        divide_range(edges, chain->field, chain->piece,
                     (double[]){first->s[0], chain->edges[k].s[2]},
                     parts_for_bend(chain, &first->arc), SIZE_MARGIN * limit);
    }
}

void outline_divide(Border *edges, const SizeField *field, const MeshRules *rules, int piece) {
    const int count = edges->layout->pieces[piece].curve.span_count;
    Chain chain = {edges->layout, field, rules, piece, count, NEW(edges->arena, Stretch, count)};
    if (!chain.edges)
        return;
    for (int k = 0; k < count; k++)
        chain.edges[k] = stretch_of_curve(chain.layout, piece, k, k + 0.5, k + 1);
    for (bool merging = rules->coarsen > 0; merging;)
        merging = coarsen(&chain);
    refine(&chain, edges);
}
