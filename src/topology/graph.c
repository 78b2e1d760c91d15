#include "topology/graph.h"

int graph_add_corner(Graph *graph, Vec2 at) {
    if (!RESERVE(graph->arena, graph->corners, graph->corner_capacity, graph->corner_count + 1))
        return 0;
    graph->corners[graph->corner_count] = at;
    return graph->corner_count++;
}

void graph_add_link(Graph *graph, Link link) {
    if (RESERVE(graph->arena, graph->links, graph->link_capacity, graph->link_count + 1))
        graph->links[graph->link_count++] = link;
}

void graph_split_link(Graph *graph, int index, double s) {
    Piece *first = &graph->links[index].piece;
    Link rest = graph->links[index];
    first->s[1] = rest.piece.s[0] = s;
    first->corner[1] = rest.piece.corner[0] =
        graph_add_corner(graph, curve_point(&first->curve, s));
    first->holds_line[1] = rest.piece.holds_line[0] = first->rolls[1] = rest.piece.rolls[0] = false;
    graph_add_link(graph, rest);
}

unsigned graph_face_contacts(const Graph *graph, int face) {
    unsigned kinds = 0;
    for (const Link *link = graph->links; link < graph->links + graph->link_count; link++)
        if (link_side(link, face) != NONE)
            kinds |= link->kind;
    return kinds;
}

double graph_face_volume(const Graph *graph, int face) {
    const Model *model = graph->model;
    Moments sum = {0};
    for (const Link *link = graph->links; link < graph->links + graph->link_count; link++) {
        const Piece *piece = &link->piece;
        if (link_side(link, face) != NONE && link->face[LEFT] != link->face[RIGHT])
            moments_add(&sum, link_side(link, face),
                        curve_moments(&model->mesh->layout, &piece->curve, piece->s[0], piece->s[1],
                                      model->problem->axisymmetric));
    }
    return sum.volume;
}

int graph_face_surroundings(const Graph *graph, int face) {
    double *length = NEW(graph->arena, double, graph->face_count);
    int most = NONE;
    for (int k = 0; length && k < graph->link_count; k++) {
        const Link *link = &graph->links[k];
        if (link_side(link, face) == NONE || link->kind != LINK_SURFACE)
            continue;
        const int beyond = link->face[!link_side(link, face)];
        length[beyond] += vec_distance(graph->corners[link->piece.corner[0]],
                                       graph->corners[link->piece.corner[1]]);
        most = most == NONE || length[beyond] > length[most] ? beyond : most;
    }
    return most;
}

double link_nearest(const Link *link, Vec2 point) {
    enum { GUESSES = 64 };
    const Piece *piece = &link->piece;
    const int count = link->is_traced || piece->curve.straight ? 1 : GUESSES;
    double guess = 0, least = INFINITY;
    for (int k = 0; k < count; k++) {
        const double s = piece->s[0] + (k + 0.5) / count * (piece->s[1] - piece->s[0]);
        const double distance = vec_distance(curve_point(&piece->curve, s), point);
        guess = distance < least ? s : guess;
        least = fmin(least, distance);
    }
    const Curve curve = link->is_traced
                            ? curve_of_span((CurveSpan *)curve_span_at(&piece->curve, guess))
                            : piece->curve;
    return fmin(fmax(curve_project(&curve, point, guess), fmin(piece->s[0], piece->s[1])),
                fmax(piece->s[0], piece->s[1]));
}

int graph_nearest_link(const Graph *graph, int face, unsigned kinds, Vec2 point, Vec2 look) {
    const double tie = 0.01;
    int nearest = NONE;
    double least = INFINITY;
    for (int k = 0; k < graph->link_count; k++) {
        const Link *link = &graph->links[k];
        if (link->is_gone || !(link->kind & kinds) ||
            (face != NONE && link_side(link, face) == NONE))
            continue;
        const Curve *curve = &link->piece.curve;
        const double s = link_nearest(link, point);
        const double distance = vec_distance(curve_point(curve, s), point) +
                                tie * fabs(vec_dot(vec_unit(curve_derivative(curve, s)), look));
        nearest = distance < least ? k : nearest;
        least = fmin(least, distance);
    }
    return nearest;
}
