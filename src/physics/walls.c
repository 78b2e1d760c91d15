/* A wall goes on unless the drawing shows that it ends. An end that slides shows that it does not.
 * A pinned end is on a lip if the surface is drawn leaving in line with the wall, or if the wall is
 * the side of a duct through which the liquid is supplied, as in a tap or a die. */
#include "physics/walls.h"

static const double in_line = 177 * M_PI / 180; /* the angle at an end, but for a rough drawing */
static const double facing = 0.4;   /* a cosine: the sides of a duct may converge at up to 66° */
static const double overhang = 0.5; /* a sine: one side of a duct may outreach the other by 30° */

/* Where a piece of the drawing ends. */
typedef struct {
    Vec2 at;
    Vec2 onward; /* along its curve, away from the piece */
    Vec2 inward; /* toward its fluid */
} Brink;

static Vec2 forward_tangent(const Piece *piece, double s) {
    return vec_scale(extension_sense(piece, 1), vec_unit(curve_derivative(&piece->curve, s)));
}

static Brink brink_of(const Piece *piece, int end) {
    const Vec2 tangent = forward_tangent(piece, piece->s[end]);
    return (Brink){curve_point(&piece->curve, piece->s[end]), vec_scale(end ? 1 : -1, tangent),
                   vec_scale(-1, vec_right(tangent))};
}

/* Liquid can come through a boundary, or as another surface with ends retreats. */
static bool is_supplied(const Model *model, int body) {
    const Mesh *mesh = model->mesh;
    int surfaces = 0;
    for (int c = 0; c < model->surfaces.chain_count; c++) {
        const Chain *chain = &model->surfaces.chains[c];
        const int *sides = model->bodies.of_piece[mesh->edges[chain->first_edge].piece];
        surfaces += !chain->closed && (sides[LEFT] == body || sides[RIGHT] == body);
    }
    for (int p = 0; p < mesh->layout.piece_count; p++)
        if (model->bodies.of_piece[p][LEFT] == body &&
            condition_crossing(piece_condition(model->problem, &mesh->layout.pieces[p]),
                               &mesh->layout.pieces[p]) != CROSSING_NONE)
            return true;
    return surfaces > 1;
}

/* Whether another wall, or a line of symmetry, faces the brink from across it or ahead of it. */
static bool is_opposite(const Problem *problem, const Piece *other, const Brink *brink) {
    if (!piece_is_wall(problem, other))
        return false;
    double s = curve_project(&other->curve, brink->at, (other->s[0] + other->s[1]) / 2);
    if (!condition_has(piece_condition(problem, other), TRAIT_MIRROR))
        s = fmin(fmax(s, fmin(other->s[0], other->s[1])), fmax(other->s[0], other->s[1]));
    const Vec2 across = vec_unit(vec_sub(curve_point(&other->curve, s), brink->at));
    return vec_dot(across, vec_right(forward_tangent(other, s))) > facing &&
           vec_dot(across, brink->onward) > -overhang && vec_dot(across, brink->inward) > -overhang;
}

static bool is_side_of_duct(const Problem *problem, const Layout *drawing, int wall, int end) {
    const Brink brink = brink_of(&drawing->pieces[wall], end);
    for (int p = 0; p < drawing->piece_count; p++)
        if (p != wall && piece_has_flow(drawing, &drawing->pieces[p]) &&
            is_opposite(problem, &drawing->pieces[p], &brink))
            return true;
    return false;
}

/* Through the fluid, from 0 to 2 pi. */
static double drawn_angle(const Piece *wall, int end, const Piece *surface) {
    const Brink brink = brink_of(wall, end);
    const Vec2 leaving = vec_scale(-1, brink_of(surface, !end).onward);
    return M_PI - atan2(vec_dot(leaving, brink.inward), vec_dot(leaving, brink.onward));
}

static bool goes_on(const Model *model, const Layout *drawing, const End *end, int drawn) {
    const Piece *wall = &drawing->pieces[drawn];
    const int side = !end->side;
    const Neighbours neighbours = layout_neighbours(drawing, drawn, side);
    if (neighbours.count != 1 || neighbours.next == NONE) /* what lies beyond the end is drawn */
        return false;
    if (!piece_is_free(model->problem, drawing, &drawing->pieces[neighbours.next]))
        return false; /* the line has come from beyond that end */
    if (end->kind != END_PINNED)
        return end->angle || !piece_is_opening(model->problem, wall);
    const int body = model->bodies.of_cell[model->mesh->edges[end->wall].cell[LEFT]];
    return !piece_is_opening(model->problem, wall) &&
           drawn_angle(wall, side, &drawing->pieces[neighbours.next]) < in_line &&
           !(is_supplied(model, body) && is_side_of_duct(model->problem, drawing, drawn, side));
}

/* The mesh then has no piece for the wall beyond the end. */
static bool faces_outside(const Model *model, const End *end) {
    return edge_piece(model->mesh, &model->mesh->edges[end->edge])->region[RIGHT] == NONE;
}

const bool *walls_find_endless(Arena *arena, const Model *model, const Layout *drawing) {
    const Surfaces *surfaces = &model->surfaces;
    bool *endless = NEW(arena, bool, 2 * drawing->piece_count);
    for (int i = 0; endless && i < surfaces->end_count; i++) {
        const End *end = &surfaces->ends[i];
        const int drawn = edge_piece(model->mesh, &model->mesh->edges[end->wall])->origin;
        if (drawn != NONE && drawn < drawing->piece_count)
            endless[2 * drawn + !end->side] = goes_on(model, drawing, end, drawn);
    }
    return endless;
}

int walls_find_passing_lines(const Model *model, const Layout *drawing, const double *state,
                             Vec2 *lines) {
    const Surfaces *surfaces = &model->surfaces;
    int count = 0;
    for (const End *end = surfaces->ends; end < surfaces->ends + surfaces->end_count; end++) {
        LineAtCorner line;
        if (gibbs_find(model, drawing, end, state, model->t, &line) && gibbs_is_near(&line) &&
            !line.is_shut)
            lines[count++] = model_position(model, state)[end->node];
    }
    return count;
}

static bool lies_over(const Piece *wall, Elevation point) {
    return (point.s - wall->s[0]) * (point.s - wall->s[1]) < 0;
}

/* The first node of a chain, from an end, that has gone through a wall from its open side. */
static int first_node_behind(const Chain *chain, const Vec2 *x, int side, const Piece *wall,
                             double from) {
    const int last = chain->node_count - 1;
    Elevation before = elevation_above(wall, x[chain->nodes[side * last]], from);
    for (int k = 1; k < last; k++) {
        const int node = chain->nodes[side ? last - k : k];
        const Elevation here = elevation_above(wall, x[node], before.s);
        if (k > 1 && lies_over(wall, here) && here.height < 0 && before.height >= 0 &&
            lies_over(wall, before))
            return node;
        before = here;
    }
    return NONE;
}

int walls_find_piercing(const Model *model, const End *end, const LineAtCorner *line,
                        const double *state) {
    const int beyond = !end->side;
    if (!faces_outside(model, end) || line->on == beyond)
        return NONE;
    const double angle =
        gibbs_angle(model, end, &line->corner, state) - wall_corner_convexity(&line->corner);
    if (line->on == NONE && angle > M_PI)
        return end->node;
    const Piece *wall = &line->corner.wall[beyond];
    return first_node_behind(end_chain(&model->surfaces, end), model_position(model, state),
                             end->side, wall, wall->s[!beyond]);
}
