#include "topology/film.h"

#include "mesh/extension.h"
#include "physics/contact_angle.h"
#include "physics/wall_corners.h"
#include "topology/faces.h"

static const double stride = 0.125; /* of the width, in the search for a mouth */
static const double snap = 0.2;     /* of the width: no shorter link is cut off */

/* Of a whole loop on each side, so that some of it stays. */
static const double longest_share = 0.4;

enum { CAP_EDGES = 6 };

/* A cap meets a wall at the contact angle, within these limits, and a third fluid as a wall. Beyond
 * them it would be longer than the film, or hang over it. */
static const double least_angle = 10 * M_PI / 180, most_angle = 150 * M_PI / 180;

/* The way that can be gone from the contact toward a mouth, on both sheets together. */
static double room_toward(const Film *film, int mouth) {
    const Loop *loop = film->sheet[0];
    const double room = film->centre[!mouth] - film->centre[mouth];
    if (loop != film->sheet[1])
        return INFINITY;
    return room >= 0 ? room : loop->closed ? room + loop_length(loop) : INFINITY;
}

static double gap_after(const Film *film, int mouth, double ahead, double back) {
    const Loop *first = film->sheet[mouth], *second = film->sheet[!mouth];
    const double u[2] = {film->centre[mouth] + ahead, film->centre[!mouth] - back};
    if ((!first->closed && u[0] > loop_length(first)) || (!second->closed && u[1] < 0) ||
        (first != second && (ahead > loop_length(first) * longest_share ||
                             back > loop_length(second) * longest_share)))
        return INFINITY;
    return vec_distance(loop_point(first, u[0], 0).x, loop_point(second, u[1], 0).x);
}

/* As a zip is opened: go on along whichever sheet keeps the two nearer. */
static void find_mouth(Film *film, int mouth, double reach) {
    const double step = stride * film->width, room = room_toward(film, mouth);
    double ahead = 0, back = 0;
    while (ahead + back < room) {
        const double gaps[2] = {gap_after(film, mouth, ahead + step, back),
                                gap_after(film, mouth, ahead, back + step)};
        const double gap = fmin(gaps[0], gaps[1]);
        if (isinf(gap) || (gap > film->width && ahead + back >= 2 * reach))
            break;
        *(gaps[0] <= gaps[1] ? &ahead : &back) += step;
    }
    film->is_shut[mouth] = ahead + back + film->width >= room;
    film->u[mouth][1] = film->centre[mouth] + ahead;
    film->u[!mouth][0] = film->centre[!mouth] - back;
}

/* Whether a link is a surface with the same fluid beyond it as sheet 0, so that a cap goes on from
 * it. */
static bool continues(const Film *film, const Link *link) {
    const Face *faces = film->sheet[0]->graph->faces;
    return link->kind == LINK_SURFACE &&
           faces[link->face[!link_side(link, film->face)]].fluid == faces[film->beyond].fluid;
}

/* `gap` leads from the other side toward the surface, through the film. */
static bool find_sheets(Graph *graph, const Contact *contact, Vec2 gap, double width, Film *film) {
    const Vec2 at = contact->at, across = contact->across;
    const int index = graph_nearest_link(graph, NONE, LINK_SURFACE, at, gap);
    const Link surface = graph->links[index];
    const Vec2 tangent = curve_derivative(&surface.piece.curve, link_nearest(&surface, at));
    const int side = vec_cross(tangent, gap) < 0 ? LEFT : RIGHT;
    Loop *loops = NEW(graph->arena, Loop, 2);
    *film =
        (Film){surface.face[side], surface.face[!side], surface, {loops, loops}, .width = width};
    const int other = graph_nearest_link(graph, film->face, ~(unsigned)LINK_BORDER, across, gap);
    if (!loops)
        return false;
    loops[0] = loop_through(graph, index, film->face);
    if (isnan(loop_place(loops, other, across)))
        *(film->sheet[1] = loops + 1) = loop_through(graph, other, film->face);
    film->centre[0] = loop_place(film->sheet[0], index, at);
    film->centre[1] = loop_place(film->sheet[1], other, across);
    if (graph->arena->failed || isnan(film->centre[0] + film->centre[1]))
        return false;
    LoopPoint met = loop_point(film->sheet[1], film->centre[1], 1);
    if (met.link != &graph->links[other])
        met = loop_point(film->sheet[1], film->centre[1], -1);
    if (vec_distance(met.x, across) > width / 2 ||
        vec_cross(met.heading, gap) < -vec_length(gap) / 2)
        return false;
    film->meets_third_fluid = met.link->kind == LINK_SURFACE && !continues(film, met.link);
    return true;
}

/* Round a shut mouth the two sheets are one stretch of their loop. */
static bool covers(const Film *film, int k, const Step *step) {
    const Loop *loop = film->sheet[k];
    if (film->is_shut[0] == film->is_shut[1])
        return film->is_shut[0] || loop_step_is_between(loop, step, film->u[k][0], film->u[k][1]);
    const int m = film->is_shut[1];
    return loop_step_is_between(loop, step, film->u[m][0],
                                film->centre[m] + room_toward(film, m) + film->u[!m][1] -
                                    film->centre[!m]);
}

static bool overruns_line(const Film *film) {
    const Loop *loop = film->sheet[0];
    for (int k = 0; k < loop->count && (film->is_shut[0] || film->is_shut[1]); k++) {
        const Piece *piece = &loop->graph->links[loop->steps[k].link].piece;
        for (int end = 0; end < 2; end++) {
            const double u = loop->steps[k].u[end != loop->steps[k].side];
            if (piece->rolls[end] && covers(film, 0, &(Step){.u = {u, u}}))
                return true;
        }
    }
    return false;
}

/* A surface may have just crossed what it meets, as when it was divided anew. */
bool film_find(Graph *graph, const Contact *contact, double width, double reach, Film *film) {
    const Vec2 gap = vec_sub(contact->at, contact->across);
    if (!find_sheets(graph, contact, gap, width, film) &&
        !find_sheets(graph, contact, vec_scale(-1, gap), width, film))
        return false;
    for (int mouth = 0; mouth < 2; mouth++)
        find_mouth(film, mouth, reach);
    film->overruns_line = overruns_line(film);
    return true;
}

unsigned film_landings(const Film *film) {
    unsigned kinds = 0;
    for (int m = 0; m < 2; m++)
        if (!film->is_shut[m])
            kinds |= loop_point(film->sheet[m], film->u[m][1], 1).link->kind |
                     loop_point(film->sheet[!m], film->u[!m][0], -1).link->kind;
    return kinds;
}

unsigned film_contacts(const Film *film) {
    unsigned kinds = film_landings(film);
    for (int k = 0; k < 2; k++) {
        const Loop *loop = film->sheet[k];
        for (const Step *step = loop->steps; step < loop->steps + loop->count; step++)
            if (covers(film, k, step))
                kinds |= loop->graph->links[step->link].kind;
    }
    return kinds;
}

static void prepare_faces(const Film *film) {
    Graph *graph = film->sheet[0]->graph;
    face_prepare(graph, film->face);
    face_prepare(graph, film->beyond);
    for (int k = 0; k < 2; k++) {
        const Loop *loop = film->sheet[k];
        for (const Step *step = loop->steps; step < loop->steps + loop->count; step++) {
            const Link *link = &graph->links[step->link];
            if (covers(film, k, step) && link->kind == LINK_SURFACE)
                face_prepare(graph, link->face[!step->side]);
        }
    }
}

/* One end of a cap. The face's outline comes to end 0, and goes on from end 1. */
typedef struct {
    Loop *loop;
    double *u, centre;
    int inward; /* the sign of u toward the film */
    int corner;
    Vec2 x, direction; /* in which the cap leaves it */
} CapEnd;

static LoopPoint point_of(const CapEnd *end) {
    return loop_point(end->loop, *end->u, -end->inward);
}

/* Through the film's own face. A line that is to roll, or that the surface has outrun, leaves the
 * gas a thin wedge. */
static double landing_angle(const Film *film, LoopPoint on, double t) {
    const Graph *graph = film->sheet[0]->graph;
    const Expr *law = surface_angle_on(link_condition(graph, &film->surface), &on.link->piece);
    const bool grips = !law && link_condition(graph, on.link)->fixes == FIXES_ALL;
    if (on.link->kind == LINK_SOLID && face_is_gas(&graph->faces[film->face]) &&
        (grips || film->overruns_line))
        return least_angle;
    if (!law)
        return M_PI / 2;
    const double angle = angle_law(law, on.x, t, 0) * (M_PI / 180);
    return fmin(fmax(film->surface.face[LEFT] == film->face ? angle : M_PI - angle, least_angle),
                most_angle);
}

/* Move the foot of a cap to where a circle from the surface comes down at the angle. */
static void place_foot(const Film *film, CapEnd *foot, const CapEnd *from, double t) {
    const LoopPoint surface = point_of(from), wall = point_of(foot);
    const Vec2 offset = vec_sub(surface.x, wall.x), along = vec_scale(foot->inward, wall.heading);
    const Vec2 heading = vec_scale(from->inward, surface.heading);
    const double height = vec_cross(wall.heading, offset);
    const double descent = atan2(-vec_cross(wall.heading, heading), vec_dot(along, heading));
    const double slope =
        fmin(fmax((descent + landing_angle(film, wall, t)) / 2, least_angle / 2), most_angle);
    const double move =
        fmin(vec_dot(offset, along) + height / tan(slope), fabs(foot->centre - *foot->u) / 2);
    const double u = *foot->u + foot->inward * move;
    if (loop_point(foot->loop, u, 0).link->piece.boundary == wall.link->piece.boundary)
        *foot->u = u;
}

static void fix_end(const Film *film, CapEnd *end, double t) {
    Graph *graph = end->loop->graph;
    end->corner = loop_cut(end->loop, end->u, snap * film->width);
    const LoopPoint point = point_of(end);
    const double angle = continues(film, point.link) ? M_PI : landing_angle(film, point, t);
    end->x = graph->corners[end->corner];
    end->direction = vec_step(vec_scale(-end->inward * cos(angle), point.heading), -sin(angle),
                              vec_right(point.heading));
}

/* The control point of a cubic Bezier curve that is all but a circular arc if its ends allow one.
 */
static Vec2 handle_of(const CapEnd *end, const CapEnd *other) {
    const Vec2 chord = vec_sub(other->x, end->x);
    const double cosine = fmax(vec_dot(vec_unit(chord), end->direction), cos(2 * M_PI / 3));
    return vec_step(end->x, 2 * vec_length(chord) / (3 * (1 + cosine)), end->direction);
}

static Curve cap_curve(Arena *arena, const CapEnd ends[2]) {
    const Vec2 control[] = {ends[0].x, handle_of(ends, ends + 1), handle_of(ends + 1, ends),
                            ends[1].x};
    Vec2 points[2 * CAP_EDGES + 1];
    for (int i = 0; i <= 2 * CAP_EDGES; i++) {
        const double z = i / (2.0 * CAP_EDGES), w = 1 - z;
        const double weight[] = {w * w * w, 3 * w * w * z, 3 * w * z * z, z * z * z};
        points[i] = (Vec2){0, 0};
        for (int k = 0; k < 4; k++)
            points[i] = vec_step(points[i], weight[k], control[k]);
    }
    return curve_of_edges(arena, points, CAP_EDGES, false);
}

/* It is a part of the surface that it continues, and runs the same way. */
static int add_cap(const Film *film, const CapEnd ends[2]) {
    Graph *graph = ends[0].loop->graph;
    const Link *before = point_of(&ends[0]).link, *after = point_of(&ends[1]).link;
    const Link model = continues(film, before)  ? *before
                       : continues(film, after) ? *after
                                                : film->surface;
    const int side = link_side(&model, film->face);
    const Curve curve = cap_curve(graph->arena, ends);
    for (int k = 0, corner = ends[0].corner; k < CAP_EDGES && !graph->arena->failed; k++) {
        const int next = k + 1 < CAP_EDGES ? graph_add_corner(graph, curve_point(&curve, k + 1))
                                           : ends[1].corner;
        Link link = model;
        link.piece.curve = curve;
        link.piece.s[side] = k;
        link.piece.s[!side] = k + 1;
        link.piece.corner[side] = corner;
        link.piece.corner[!side] = corner = next;
        graph_add_link(graph, link);
    }
    return graph->link_count - 1;
}

static void let_roll(Graph *graph, int corner) {
    for (int i = 0; i < 2 * graph->link_count; i++) {
        Link *link = &graph->links[i / 2];
        link->piece.rolls[i % 2] |= link->kind == LINK_SOLID && link->piece.corner[i % 2] == corner;
    }
}

static int close_mouth(Film *film, int mouth, double t) {
    CapEnd ends[2] = {{film->sheet[!mouth], &film->u[!mouth][0], film->centre[!mouth], .inward = 1},
                      {film->sheet[mouth], &film->u[mouth][1], film->centre[mouth], .inward = -1}};
    for (int k = 0; k < 2; k++)
        if (continues(film, point_of(&ends[k]).link) && !continues(film, point_of(&ends[!k]).link))
            place_foot(film, &ends[!k], &ends[k], t);
    for (int k = 0; k < 2; k++)
        fix_end(film, &ends[k], t);
    for (int k = 0; k < 2; k++)
        let_roll(film->sheet[0]->graph, ends[k].corner);
    return add_cap(film, ends);
}

void film_rupture(Film *film, double t, int caps[2]) {
    for (int mouth = 0; mouth < 2; mouth++)
        caps[mouth] = film->is_shut[mouth] ? NONE : close_mouth(film, mouth, t);
    prepare_faces(film);
    for (int k = 0; k < 2; k++) {
        const Loop *loop = film->sheet[k];
        for (const Step *step = loop->steps; step < loop->steps + loop->count; step++)
            if (covers(film, k, step))
                loop->graph->links[step->link].face[step->side] = film->beyond;
    }
}
