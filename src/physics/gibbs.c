/* No mesh has a wall of no length, so a line skips the last short stretch before a corner and the
 * first one after it. */
#include "physics/gibbs.h"

#include "fem/sample.h"
#include "physics/contact_angle.h"
#include "physics/edge_variables.h"
#include "physics/homotopy.h"

/* The reach, as a share of the surface's length or the domain's width, and of a short wall. */
static const double reach_share = 1e-3, wall_share = 0.02;

/* In reaches: the least gap that a step may leave, and the most that counts as near. */
static const double least_gap = 0.2, near_gap = 20;

/* A skip changes the angle by up to this, in radians. A line that has just come to a corner needs
 * so much more to go back, or one whose place of rest is in the skipped stretch would come and go
 * without end. The margin lapses once the angle has moved away by a few times as much. */
static const double lapse = 4;
static const double return_margin = 10 * reach_share;

/* Radians. Walls of one name that turn by less are one wall to a line. */
static const double seam = 1e-3;

static double surface_length(const Model *model, const End *end, const Vec2 *x) {
    const Chain *chain = end_chain(&model->surfaces, end);
    double length = 0;
    for (int i = 0; i < chain->node_count - 1; i += 2)
        length += chain_spacing(chain, x, i);
    return length;
}

static double reach_at(const Model *model, const End *end, const WallCorner *corner,
                       const Vec2 *x) {
    double reach = reach_share * fmin(model->length, surface_length(model, end, x));
    for (int k = 0; k < 2; k++) {
        const Curve *curve = &corner->wall[k].curve;
        reach = fmin(reach, wall_share * curve_length(curve, curve_start(curve), curve_end(curve)));
    }
    return reach;
}

double gibbs_angle(const Model *model, const End *end, const WallCorner *corner,
                   const double *state) {
    const double sense = end->side ? -1 : 1;
    const Vec2 wall = wall_corner_ray(corner, end->side);
    const Vec2 surface = vec_scale(sense, sample_edge(model->mesh->edges[end->edge].node,
                                                      model_position(model, state), end->side)
                                              .tangent);
    const double middle = (M_PI + wall_corner_convexity(corner)) / 2;
    const double angle = atan2(sense * vec_cross(surface, wall), vec_dot(surface, wall));
    return middle + remainder(angle - middle, 2 * M_PI);
}

/* The angle from a wall at which a line at rest starts to move onto it; NaN if it pins the line. */
static double starting_angle(const Model *model, const End *end, const double *state,
                             const WallCorner *corner, int k, double t) {
    const Piece *wall = &corner->wall[k];
    const Condition *surface = model_condition(model, end->edge);
    const Condition *condition = piece_condition(model->problem, wall);
    const Expr *law = surface_angle_on(surface, wall);
    if (!law)
        return !condition->type || condition->fixes == FIXES_NORMAL ? M_PI / 2 : NAN;
    if (gibbs_motion(end, k) == LINE_RECEDES && surface->receding_angle &&
        surface->receding_angle[wall->boundary])
        law = surface->receding_angle[wall->boundary];
    const Vec2 at = wall_corner_point(corner);
    const double degrees = edge_eval(model, state, &model->mesh->edges[end->edge], end->side, law,
                                     (ExprPoint){.x = at.x, .y = at.y, .t = t});
    return creal(homotopy_angle(&(Homotopy){0}, degrees * (M_PI / 180)));
}

static void measure_angles(const Model *model, const End *end, const double *state, double t,
                           LineAtCorner *line) {
    const double from_wet = gibbs_angle(model, end, &line->corner, state);
    const double from_other = from_wet - wall_corner_convexity(&line->corner);
    for (int k = 0; k < 2; k++) {
        const LineMotion motion = gibbs_motion(end, k);
        const double angle = k == end->side ? from_wet : from_other;
        const double excess =
            motion * (angle - starting_angle(model, end, state, &line->corner, k, t));
        line->excess[k] =
            isnan(excess) ? -INFINITY : excess - (end->line.recent == motion) * return_margin;
    }
    line->is_shut = line->on != NONE && (line->on == end->side ? from_other > M_PI - THINNEST_WEDGE
                                                               : from_wet < THINNEST_WEDGE);
}

bool gibbs_find_corner(const Model *model, const Layout *drawing, const End *end, int way,
                       WallCorner *corner) {
    const Piece *wall = edge_piece(model->mesh, &model->mesh->edges[end->wall]);
    if (!wrapping_find_corner(&model->wrapping, model->problem, drawing, wall, way, corner))
        return false;
    if (model->walls)
        moving_walls_carry_corner(model->walls, way, corner);
    return true;
}

/* The corner toward the start (0) or the end (1) of the line's wall. */
static bool find_toward(const Model *model, const Layout *drawing, const End *end, Vec2 at, int way,
                        LineAtCorner *line) {
    const Piece *wall = edge_piece(model->mesh, &model->mesh->edges[end->wall]);
    if (!gibbs_find_corner(model, drawing, end, way, &line->corner))
        return false;
    const double sense = wall->s[way] > wall->s[!way] ? 1 : -1;
    line->gap =
        sense * curve_length(&wall->curve, end_parameter(model->mesh, end, at), line->corner.s);
    line->on = end->kind == END_SLIDING ? !way : NONE;
    return true;
}

bool gibbs_find(const Model *model, const Layout *drawing, const End *end, const double *state,
                double t, LineAtCorner *line) {
    const Vec2 *x = model_position(model, state);
    const bool is_held =
        edge_piece(model->mesh, &model->mesh->edges[end->wall])->holds_line[!end->side];
    if (end->kind != END_SLIDING && !is_held)
        return false;
    bool found = find_toward(model, drawing, end, x[end->node], !end->side, line);
    LineAtCorner behind;
    if (!is_held && find_toward(model, drawing, end, x[end->node], end->side, &behind) &&
        (!found || behind.gap < line->gap)) {
        *line = behind;
        found = true;
    }
    if (found) {
        line->reach = reach_at(model, end, &line->corner, x);
        measure_angles(model, end, state, t, line);
    }
    return found;
}

bool gibbs_is_near(const LineAtCorner *line) {
    return line->gap < near_gap * line->reach;
}

bool gibbs_is_clear(const End *end, const LineAtCorner *line) {
    if (line->on != NONE)
        return !gibbs_is_near(line);
    const int wall = end->line.recent == LINE_RECEDES ? end->side : !end->side;
    return line->excess[wall] < -lapse * return_margin;
}

/* Where the corner is shut, the run ends at a contact unless that wall is hidden. */
double gibbs_event(const LineAtCorner *line, double tolerance) {
    if (line->on == NONE)
        return fmax(line->excess[0], line->excess[1]) / tolerance;
    const double due = line->is_shut ? 0 : 1;
    return (due - line->gap / line->reach) / (1 - least_gap);
}

int gibbs_destination(const End *end, const LineAtCorner *line) {
    if (line->on == NONE)
        return line->excess[1] > line->excess[0];
    const WallCorner *corner = &line->corner;
    const bool is_seam = corner->wall[0].boundary == corner->wall[1].boundary &&
                         fabs(wall_corner_convexity(corner)) < seam;
    const bool has_returned = end->line.recent == gibbs_motion(end, line->on);
    return (line->excess[!line->on] > 0 || is_seam) && !has_returned ? !line->on : NONE;
}
