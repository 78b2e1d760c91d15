#include "topology/loop.h"

#include "mesh/extension.h"

#include <string.h>

enum { WALL_CHORDS = 64 }; /* that stand for a curved wall */

static const Piece *piece_of(const Loop *loop, const Step *step) {
    return &loop->graph->links[step->link].piece;
}

/* The corner at which a link is entered (0) or left (1) with the face on the left. */
static int corner_of(const Link *link, int face, int end) {
    return link->piece.corner[end != link_side(link, face)];
}

static void add_step(Loop *loop, int index, int face) {
    const Link *link = &loop->graph->links[index];
    const double start = loop->count > 0 ? loop_length(loop) : 0;
    const double length =
        fabs(curve_length(&link->piece.curve, link->piece.s[0], link->piece.s[1]));
    if (RESERVE(loop->graph->arena, loop->steps, loop->capacity, loop->count + 1))
        loop->steps[loop->count++] = (Step){index, link_side(link, face), {start, start + length}};
}

Loop loop_through(Graph *graph, int link, int face) {
    int *at_corner[2] = {new_indices(graph->arena, graph->corner_count), /* leaving, arriving */
                         new_indices(graph->arena, graph->corner_count)};
    Loop loop = {.graph = graph};
    if (graph->arena->failed)
        return loop;
    const Link *links = graph->links;
    for (int k = 0; k < graph->link_count; k++)
        for (int end = 0;
             end < 2 && link_side(&links[k], face) != NONE && links[k].kind != LINK_BORDER; end++)
            at_corner[end][corner_of(&links[k], face, end)] = k;
    int first = link;
    for (int k = 0; k < graph->link_count; k++) {
        const int before = at_corner[1][corner_of(&links[first], face, 0)];
        if (before == NONE || before == link ||
            at_corner[0][corner_of(&links[first], face, 0)] != first)
            break;
        first = before;
    }
    for (int k = first;
         k != NONE && !loop.closed && loop.count < graph->link_count && !graph->arena->failed;) {
        add_step(&loop, k, face);
        k = at_corner[0][corner_of(&links[k], face, 1)];
        loop.closed = k == first;
    }
    return loop;
}

static double wrap(const Loop *loop, double u) {
    const double length = loop_length(loop);
    return loop->closed ? u - length * floor(u / length) : fmin(fmax(u, 0), length);
}

static Step *step_at(const Loop *loop, double u) {
    int low = 0, high = loop->count - 1;
    while (low < high) {
        const int middle = (low + high + 1) / 2;
        if (loop->steps[middle].u[0] <= u)
            low = middle;
        else
            high = middle - 1;
    }
    return &loop->steps[low];
}

/* The parameter is taken to rise evenly along a link, which only spaces the places. */
static double parameter_at(const Loop *loop, const Step *step, double u) {
    const double *s = piece_of(loop, step)->s;
    const double share = fmin(fmax((u - step->u[0]) / (step->u[1] - step->u[0]), 0), 1);
    return s[step->side] + share * (s[!step->side] - s[step->side]);
}

LoopPoint loop_point(const Loop *loop, double u, int way) {
    u = wrap(loop, u + way * 1e-12 * loop_length(loop));
    const Step *step = step_at(loop, u);
    const Piece *piece = piece_of(loop, step);
    const double s = parameter_at(loop, step, u);
    return (LoopPoint){curve_point(&piece->curve, s),
                       vec_scale(extension_sense(piece, !step->side),
                                 vec_unit(curve_derivative(&piece->curve, s))),
                       &loop->graph->links[step->link]};
}

static int chords_of(const Link *link) {
    return link->piece.curve.straight ? 1 : link->is_traced ? 2 : WALL_CHORDS;
}

static Vec2 chord_start(const Loop *loop, const Step *step, int k) {
    const double share = (double)k / chords_of(&loop->graph->links[step->link]);
    return curve_point(&piece_of(loop, step)->curve,
                       parameter_at(loop, step, step->u[0] + share * (step->u[1] - step->u[0])));
}

double loop_place(const Loop *loop, int link, Vec2 point) {
    for (const Step *step = loop->steps; step < loop->steps + loop->count; step++) {
        if (step->link != link)
            continue;
        const double *s = piece_of(loop, step)->s;
        const double share = (link_nearest(&loop->graph->links[link], point) - s[step->side]) /
                             (s[!step->side] - s[step->side]);
        return step->u[0] + share * (step->u[1] - step->u[0]);
    }
    return NAN;
}

int loop_cut(Loop *loop, double *u, double snap) {
    const double place = wrap(loop, *u);
    const int index = (int)(step_at(loop, place) - loop->steps);
    const Step step = loop->steps[index];
    const int end = step.u[1] - place < place - step.u[0];
    Graph *graph = loop->graph;
    if (fabs(step.u[end] - place) <= snap ||
        !RESERVE(graph->arena, loop->steps, loop->capacity, loop->count + 1)) {
        *u = loop->closed ? *u + step.u[end] - place : step.u[end];
        return piece_of(loop, &step)->corner[end != step.side];
    }
    graph_split_link(graph, step.link, parameter_at(loop, &step, place));
    Step *parts = &loop->steps[index];
    memmove(parts + 1, parts, (size_t)(loop->count++ - index) * sizeof *parts);
    parts[0].u[1] = parts[1].u[0] = place;
    parts[step.side == LEFT].link = graph->link_count - 1;
    return graph->corner_count - 1;
}

bool loop_step_is_between(const Loop *loop, const Step *step, double from, double to) {
    const double past = (step->u[0] + step->u[1]) / 2 - from;
    return loop->closed ? wrap(loop, past) < to - from : past > 0 && past < to - from;
}

double loop_area(const Loop *loop) {
    double twice = 0;
    for (const Step *step = loop->steps; loop->closed && step < loop->steps + loop->count; step++) {
        const Vec2 origin = chord_start(loop, loop->steps, 0);
        for (int k = 0; k < chords_of(&loop->graph->links[step->link]); k++)
            twice += vec_cross(vec_sub(chord_start(loop, step, k), origin),
                               vec_sub(chord_start(loop, step, k + 1), origin));
    }
    return twice / 2;
}

bool loop_encloses(const Loop *loop, Vec2 point) {
    double turn = 0;
    for (const Step *step = loop->steps; step < loop->steps + loop->count; step++)
        for (int k = 0; k < chords_of(&loop->graph->links[step->link]); k++) {
            const Vec2 a = vec_sub(chord_start(loop, step, k), point);
            const Vec2 b = vec_sub(chord_start(loop, step, k + 1), point);
            turn += atan2(vec_cross(a, b), vec_dot(a, b));
        }
    return turn > M_PI;
}

unsigned loop_contacts(const Loop *loop) {
    unsigned kinds = 0;
    for (const Step *step = loop->steps; step < loop->steps + loop->count; step++)
        kinds |= loop->graph->links[step->link].kind;
    return kinds;
}
