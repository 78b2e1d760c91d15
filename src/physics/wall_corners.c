#include "physics/wall_corners.h"

#include "mesh/extension.h"

#include <string.h>

static const double same_point = 1e-5; /* of the length of the longer wall */
static const double rounding = 1e-12;  /* likewise */
static const double least_bend = 1e-3; /* radians; a corner that turns by less is flat */

typedef struct {
    const Problem *problem;
    const Layout *drawing;
} Walk;

/* Whether a drawn piece parts a solid, or the outside, from a fluid or a gas. */
static bool as_wall(const Walk *walk, int index, Piece *wall) {
    const Layout *drawing = walk->drawing;
    *wall = drawing->pieces[index];
    if (condition_has(piece_condition(walk->problem, wall), TRAIT_SURFACE))
        return false;
    if (index >= drawing->piece_count)
        return !hole_is_gas(walk->problem, drawing, wall->owner);
    if (piece_has_flow(drawing, wall))
        return !region_flows(drawing, wall->region[RIGHT]);
    const bool on_left = hole_is_gas(walk->problem, drawing, wall->region[LEFT]);
    const bool on_right = hole_is_gas(walk->problem, drawing, wall->region[RIGHT]) ||
                          piece_is_exposed(walk->problem, drawing, wall);
    if (on_right)
        piece_reverse(wall);
    return on_left != on_right;
}

static Vec2 end_point(const Piece *piece, int end) {
    return curve_point(&piece->curve, piece->s[end]);
}

static double rough_length(const Piece *piece) {
    const double middle = (piece->s[0] + piece->s[1]) / 2;
    return curve_range(&piece->curve) * vec_length(curve_derivative(&piece->curve, middle));
}

/* The wall that goes on from an end of another. Those that show come before the hidden ones, unless
 * they start further off, as beyond a very short wall. */
static bool find_next(const Walk *walk, const Piece *wall, int end, Piece *next) {
    const Vec2 at = end_point(wall, end);
    double least = INFINITY;
    bool found = false;
    for (int p = 0; p < walk->drawing->piece_count + walk->drawing->hidden_count; p++) {
        Piece other;
        if (!as_wall(walk, p, &other))
            continue;
        const double gap = vec_distance(end_point(&other, !end), at);
        const double length = fmax(rough_length(wall), rough_length(&other));
        if (gap < fmin(same_point * length, least - rounding * length)) {
            least = gap;
            *next = other;
            found = true;
        }
    }
    return found;
}

/* A convex corner holds a line even if the case has not said what the wall beyond it is like. */
static bool may_be_reached(const Problem *problem, const WallCorner *corner, int beyond) {
    const Condition *condition = piece_condition(problem, &corner->wall[beyond]);
    return condition->type ? condition_is_solid(condition, &corner->wall[beyond])
                           : wall_corner_convexity(corner) > least_bend;
}

bool wall_of_drawing(const Problem *problem, const Layout *drawing, int index, Piece *wall) {
    return as_wall(&(Walk){problem, drawing}, index, wall);
}

bool wall_corner_find(const Problem *problem, const Layout *drawing, const Piece *wall, int end,
                      WallCorner *corner) {
    const Walk walk = {problem, drawing};
    const int count = drawing->piece_count + drawing->hidden_count;
    Piece *here = &corner->wall[!end], *next = &corner->wall[end];
    if (wall->origin == NONE || wall->origin >= count ||
        !condition_is_solid(piece_condition(problem, wall), wall) ||
        !as_wall(&walk, wall->origin, here))
        return false;
    corner->s = here->s[end];
    for (int k = 0; k < count && find_next(&walk, here, end, next); k++) {
        if (!pieces_share_curve(here, next) ||
            (!here->curve.closed && next->s[!end] != here->s[end]))
            return may_be_reached(problem, corner, end);
        corner->s += next->s[end] - next->s[!end];
        *here = *next;
    }
    return false;
}

Vec2 wall_corner_ray(const WallCorner *corner, int wall) {
    const Piece *piece = &corner->wall[wall];
    return vec_scale(extension_sense(piece, wall),
                     vec_unit(curve_derivative(&piece->curve, piece->s[!wall])));
}

double wall_corner_convexity(const WallCorner *corner) {
    const Vec2 back = wall_corner_ray(corner, 0), on = wall_corner_ray(corner, 1);
    return atan2(vec_cross(back, on), -vec_dot(back, on));
}

const Expr *surface_angle_on(const Condition *surface, const Piece *wall) {
    return surface->contact_angle && wall->boundary != NONE ? surface->contact_angle[wall->boundary]
                                                            : NULL;
}

/* The condition of a free surface that ends at a corner of a layout, or NULL. */
static const Condition *surface_at(const Problem *problem, const Layout *layout, int corner) {
    for (const Piece *piece = layout->pieces; piece < layout->pieces + layout->piece_count; piece++)
        if ((piece->corner[0] == corner || piece->corner[1] == corner) &&
            piece_is_free(problem, layout, piece))
            return piece_condition(problem, piece);
    return NULL;
}

void wall_corners_pin_lines(const Problem *problem, const Layout *drawing, Layout *layout) {
    for (int i = 0; i < 2 * layout->piece_count; i++) {
        Piece *wall = &layout->pieces[i / 2];
        const int end = i % 2;
        const Condition *surface = surface_at(problem, layout, wall->corner[end]);
        if (!surface || !surface->contact_angle || !piece_has_flow(layout, wall))
            continue;
        const double length = fabs(curve_length(&wall->curve, wall->s[0], wall->s[1]));
        WallCorner corner;
        wall->holds_line[end] =
            wall_corner_find(problem, drawing, wall, end, &corner) &&
            fabs(curve_length(&wall->curve, wall->s[end], corner.s)) < same_point * length &&
            (surface_angle_on(surface, &corner.wall[0]) ||
             surface_angle_on(surface, &corner.wall[1]));
    }
}
