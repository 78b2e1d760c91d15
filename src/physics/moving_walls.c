#include "physics/moving_walls.h"

#include "geometry/track.h"
#include "mesh/generating/spines.h"

#include <string.h>

enum { MAX_INTERSECTION_STEPS = 30 };

/* Two walls that meet at less than this sine have their corner where their drawn ends are. */
static const double least_crossing = 0.01;

/* A solid that leaves a wall, or sinks into it, stops the run when they cross at this sine. */
static const double grazing = 0.1;

/* Shares of a piece's length: a gap between two ends, as in a drawing; rounding; and a jump. */
static const double small_gap = 1e-4, rounding = 1e-9, least_jump = 1e-6;

static const Piece *drawn_piece(const WallDrawing *drawing, const Piece *piece) {
    const int origin = piece->origin;
    return origin != NONE && origin < drawing->layout->piece_count + drawing->layout->hidden_count
               ? &drawing->layout->pieces[origin]
               : NULL;
}

static bool is_drawn_wall(const Problem *problem, const WallDrawing *drawing, const Mesh *mesh,
                          const Piece *piece) {
    return drawn_piece(drawing, piece) && !piece_is_free(problem, &mesh->layout, piece);
}

/* Give the walls the drawing's tracks, and return whether there are any. */
static bool attach_tracks(const Problem *problem, const WallDrawing *drawing, Mesh *mesh) {
    Layout *layout = &mesh->layout;
    layout->moves = false;
    for (Piece *piece = layout->pieces; piece < layout->pieces + layout->piece_count; piece++) {
        piece->track = is_drawn_wall(problem, drawing, mesh, piece)
                           ? drawn_piece(drawing, piece)->track
                           : NULL;
        layout->moves |= piece->track != NULL;
    }
    for (int k = 0; k < drawing->layout->hidden_count; k++)
        layout->moves |= drawing->layout->pieces[drawing->layout->piece_count + k].track != NULL;
    return layout->moves;
}

MovingWalls *moving_walls_make(Arena *arena, const Problem *problem, const WallDrawing *drawing,
                               Mesh *mesh) {
    if (!attach_tracks(problem, drawing, mesh))
        return NULL;
    const Layout *layout = &mesh->layout;
    MovingWalls self = {.drawing = drawing,
                        .mesh = mesh,
                        .as_made = *mesh,
                        .t = NAN,
                        .velocity = NEW(arena, Vec2, 3 * mesh->edge_count)};
    self.as_made.layout.pieces = COPY(arena, Piece, layout->pieces, layout->piece_count);
    self.as_made.layout.corners = COPY(arena, Vec2, layout->corners, layout->corner_count);
    if (mesh->spines) {
        Spines made = *mesh->spines;
        made.base = COPY(arena, Vec2, made.base, made.spine_count);
        made.direction = COPY(arena, Vec2, made.direction, made.spine_count);
        self.as_made.spines = COPY(arena, Spines, &made, 1);
        self.spine_heights = NEW(arena, double, made.spine_count *made.layer_count);
    }
    return arena->failed ? NULL : COPY(arena, MovingWalls, &self, 1);
}

void moving_walls_release(MovingWalls *self) {
    if (self)
        arena_release(&self->curves);
}

/* One wall at a corner. */
typedef struct {
    const Piece *piece;
    int end;     /* of its drawn piece, which may run the other way */
    double s;    /* of the corner, or a guess at it */
    bool is_tip; /* the corner is where the wall's whole curve ends */
    double range[2];
} Side;

static Side side_at(const MovingWalls *self, const Piece *piece, int end) {
    const Piece *drawn = drawn_piece(self->drawing, piece);
    const Curve *curve = &drawn->curve;
    const Track *track = piece->track;
    const bool is_turned = (piece->s[1] > piece->s[0]) != (drawn->s[1] > drawn->s[0]);
    Side side = {.piece = piece, .end = end != is_turned, .s = piece->s[end]};
    for (int k = 0; k < 2; k++) {
        const double first = k ? curve_end(curve) : curve_start(curve);
        side.range[k] = track ? track_end(track, k, self->t) : first;
        if (!curve->closed && fabs(drawn->s[side.end] - first) <= rounding * curve_range(curve)) {
            side.is_tip = true;
            side.s = side.range[k];
        }
    }
    return side;
}

static Vec2 side_point(const Side *side) {
    return curve_point(&side->piece->curve, side->s);
}

static double side_length(const Side *side) {
    return fabs(side->piece->s[1] - side->piece->s[0]) *
           vec_length(curve_derivative(&side->piece->curve, side->s));
}

/* Newton's method. False if the two run together, or do not meet. */
static bool intersect(Side *a, Side *b) {
    for (int step = 0; step < MAX_INTERSECTION_STEPS; step++) {
        const Vec2 first = curve_derivative(&a->piece->curve, a->s),
                   second = curve_derivative(&b->piece->curve, b->s);
        const Vec2 gap = vec_sub(side_point(b), side_point(a));
        const double cross = vec_cross(first, second);
        if (!(fabs(cross) > least_crossing * vec_length(first) * vec_length(second)))
            return false;
        a->s += vec_cross(gap, second) / cross;
        b->s += vec_cross(gap, first) / cross;
        if (vec_length(gap) <= rounding * fmin(side_length(a), side_length(b)))
            return true;
    }
    return false;
}

/* A wall that another clips cannot go on beyond its own end. */
static bool is_run_out(const Side *side) {
    const double margin = small_gap * fabs(side->range[1] - side->range[0]);
    return !side->is_tip && !side->piece->curve.closed &&
           (side->s < side->range[0] - margin || side->s > side->range[1] + margin);
}

static const char *name_of(const Mesh *mesh, const Piece *piece) {
    return piece->boundary == NONE ? "a border" : mesh->layout.boundary_names[piece->boundary];
}

static double crossing_sine(const Curve *a, double s_a, const Curve *b, double s_b) {
    return fabs(vec_cross(vec_unit(curve_derivative(a, s_a)), vec_unit(curve_derivative(b, s_b))));
}

/* Whether a wall that another clips has come to cross it at a small angle. */
static bool is_grazing(const MovingWalls *self, const Side sides[2]) {
    const Piece *a = drawn_piece(self->drawing, sides[0].piece),
                *b = drawn_piece(self->drawing, sides[1].piece);
    const double drawn =
        crossing_sine(&a->curve, a->s[sides[0].end], &b->curve, b->s[sides[1].end]);
    return !(sides[0].is_tip && sides[1].is_tip) &&
           crossing_sine(&sides[0].piece->curve, sides[0].s, &sides[1].piece->curve, sides[1].s) <
               fmin(grazing, drawn / 2);
}

static Status join(const MovingWalls *self, Side a, Side b, Vec2 *corner, Error *error) {
    Side met[2] = {a, b};
    const Source *source = (a.piece->track ? a.piece : b.piece)->track->source;
    if (intersect(&met[0], &met[1]) && !is_run_out(&met[0]) && !is_run_out(&met[1])) {
        if (is_grazing(self, met))
            return FAIL_AT(error, source,
                           "at t = %g '%s' only grazes '%s' near (%g, %g), and is about to leave "
                           "it or to sink into it; the corners of a domain cannot change, so stop "
                           "the wall or the stage before that",
                           self->t, name_of(self->mesh, a.piece), name_of(self->mesh, b.piece),
                           corner->x + 0, corner->y + 0);
        *corner = side_point(&met[b.piece->curve.straight && !a.piece->curve.straight]);
        return STATUS_OK;
    }
    if (vec_distance(side_point(&a), side_point(&b)) <=
        small_gap * fmax(side_length(&a), side_length(&b))) {
        *corner = side_point(a.piece->curve.straight ? &a : &b);
        return STATUS_OK;
    }
    return FAIL_AT(
        error, source,
        "at t = %g '%s' and '%s' no longer meet near (%g, %g), and the corners of a "
        "domain cannot change; make the shapes overlap throughout (a first shape without a fluid "
        "can hold them all), or let the ends of an outline move together",
        self->t, name_of(self->mesh, a.piece), name_of(self->mesh, b.piece), corner->x, corner->y);
}

static bool is_one_wall(const MovingWalls *self, const Piece *a, const Piece *b) {
    const Curve *first = &drawn_piece(self->drawing, a)->curve,
                *second = &drawn_piece(self->drawing, b)->curve;
    return first->span_count == second->span_count &&
           memcmp((const char *)first->spans, (const char *)second->spans, sizeof(CurveSpan)) == 0;
}

void moving_walls_carry_corner(const MovingWalls *self, int end, WallCorner *corner) {
    Side near[2], far[2];
    for (int k = 0; k < 2; k++) {
        corner->wall[k].curve = self->drawn_curves[corner->wall[k].origin];
        near[k] = side_at(self, &corner->wall[k], !k);
        far[k] = side_at(self, &corner->wall[k], k);
    }
    Side met[2] = {near[0], near[1]};
    const Side *found = intersect(&met[0], &met[1]) ? met : near;
    corner->s += found[!end].s - corner->wall[!end].s[end];
    for (int k = 0; k < 2; k++) {
        double *s = corner->wall[k].s;
        s[k] = far[k].is_tip ? far[k].s : s[k] + found[k].s - s[!k];
        s[!k] = found[k].s;
    }
}

/* The wall beyond a corner that holds a contact line may be in no mesh. */
static bool place_pinned_line(MovingWalls *self, const Problem *problem, int corner) {
    const Layout *layout = &self->mesh->layout;
    for (int i = 0; i < 2 * layout->piece_count; i++) {
        const Piece *piece = &layout->pieces[i / 2];
        WallCorner edge;
        if (piece->corner[i % 2] == corner && piece->holds_line[i % 2] &&
            piece_has_flow(layout, piece) &&
            wall_corner_find(problem, self->drawing->layout, piece, i % 2, &edge)) {
            moving_walls_carry_corner(self, i % 2, &edge);
            layout->corners[corner] = wall_corner_point(&edge);
            return true;
        }
    }
    return false;
}

/* Where two different walls meet, a corner is their intersection. On one, it is a material point.
 */
static Status place_corner(MovingWalls *self, const Problem *problem, int corner, Error *error) {
    const Layout *layout = &self->mesh->layout;
    Side sides[2];
    int count = 0;
    for (int i = 0; i < 2 * layout->piece_count && count < 2; i++) {
        const Piece *piece = &layout->pieces[i / 2];
        if (piece->corner[i % 2] == corner &&
            is_drawn_wall(problem, self->drawing, self->mesh, piece) &&
            !(count == 1 && is_one_wall(self, sides[0].piece, piece)))
            sides[count++] = side_at(self, piece, i % 2);
    }
    if (count == 2 && (sides[0].piece->track || sides[1].piece->track))
        return join(self, sides[0], sides[1], &layout->corners[corner], error);
    if (count > 0)
        layout->corners[corner] = side_point(&sides[0]);
    return STATUS_OK;
}

static bool corner_slides(const Mesh *mesh, const Surfaces *surfaces, int corner) {
    return mesh->corner_node[corner] != NONE &&
           surfaces->role[mesh->corner_node[corner]] == NODE_MOVES;
}

static Status trace_drawing(MovingWalls *self, const Problem *problem, Error *error) {
    const Layout *drawing = self->drawing->layout;
    const int count = drawing->piece_count + drawing->hidden_count;
    arena_release(&self->curves);
    self->drawn_curves = NEW(&self->curves, Curve, count);
    if (!self->drawn_curves)
        return FAIL_MEMORY(error);
    for (int p = 0; p < count; p++) {
        const Piece *piece = &drawing->pieces[p];
        self->drawn_curves[p] = piece->curve;
        if (piece->track && !piece_is_free(problem, drawing, piece))
            TRY(track_curve(&self->curves, piece->track, self->t, &self->drawn_curves[p], error));
    }
    return STATUS_OK;
}

static Status place_curves(MovingWalls *self, const Problem *problem, Error *error) {
    Layout *layout = &self->mesh->layout;
    attach_tracks(problem, self->drawing, self->mesh);
    for (Piece *piece = layout->pieces; piece < layout->pieces + layout->piece_count; piece++)
        if (is_drawn_wall(problem, self->drawing, self->mesh, piece))
            piece->curve = drawn_piece(self->drawing, piece)->curve;
    TRY(trace_drawing(self, problem, error));
    for (Piece *piece = layout->pieces; piece < layout->pieces + layout->piece_count; piece++)
        if (piece->track)
            piece->curve = self->drawn_curves[piece->origin];
    return STATUS_OK;
}

/* The images of a periodic boundary share their velocity, which they could not if they moved apart.
 */
static Status check_periods(const MovingWalls *self, const Surfaces *surfaces, Error *error) {
    const Mesh *mesh = self->mesh;
    const Vec2 *now = mesh->layout.corners, *made = self->as_made.layout.corners;
    for (int a = 0; a < mesh->layout.corner_count; a++) {
        const int node = mesh->corner_node[a];
        if (node == NONE || mesh->twin[node] == node || corner_slides(mesh, surfaces, a))
            continue;
        for (int b = 0; b < mesh->layout.corner_count; b++) {
            const Vec2 period = vec_sub(made[a], made[b]);
            if (mesh->corner_node[b] == mesh->twin[node] &&
                vec_distance(vec_sub(now[a], now[b]), period) > small_gap * vec_length(period))
                return FAIL_AT(error, &self->drawing->domain->source,
                               "at t = %g the periodic boundaries no longer repeat each other, "
                               "near (%g, %g); the walls must move alike at both",
                               self->t, now[a].x, now[a].y);
        }
    }
    return STATUS_OK;
}

static Status place(MovingWalls *self, const Problem *problem, const Surfaces *surfaces,
                    Error *error) {
    Mesh *mesh = self->mesh;
    TRY(place_curves(self, problem, error));
    for (int corner = 0; corner < mesh->layout.corner_count; corner++)
        if (!corner_slides(mesh, surfaces, corner) && !place_pinned_line(self, problem, corner))
            TRY(place_corner(self, problem, corner, error));
    if (mesh->spines)
        TRY(spines_move(self->drawing->domain, self->drawing->resolution, self->t, mesh->spines,
                        self->spine_heights, error));
    return check_periods(self, surfaces, error);
}

Status moving_walls_place(MovingWalls *self, const Problem *problem, const Surfaces *surfaces,
                          double t, Error *error) {
    if (self->t == t)
        return STATUS_OK;
    self->t = t;
    const Status status = place(self, problem, surfaces, error);
    self->t = status == STATUS_OK ? t : NAN;
    return status;
}

void moving_walls_place_corners(const MovingWalls *self, const Surfaces *surfaces, Vec2 *x) {
    const Mesh *mesh = self->mesh;
    for (int corner = 0; corner < mesh->layout.corner_count; corner++)
        if (mesh->corner_node[corner] != NONE && !corner_slides(mesh, surfaces, corner))
            x[mesh->corner_node[corner]] = mesh->layout.corners[corner];
}

void moving_walls_find_velocities(MovingWalls *self, const Vec2 *x, double strouhal) {
    const Mesh *mesh = self->mesh;
    for (int i = 0; i < 3 * mesh->edge_count; i++) {
        const Edge *edge = &mesh->edges[i / 3];
        const Piece *piece = edge_piece(mesh, edge);
        self->velocity[i] = (Vec2){0, 0};
        if (!piece->track || strouhal == 0)
            continue;
        const double s = curve_project(&piece->curve, x[edge->node[i % 3]], edge->s[i % 3]);
        self->velocity[i] = vec_scale(strouhal, track_velocity(piece->track, s, self->t));
    }
}

Status moving_walls_check_continuity(const MovingWalls *self, double from, double to, double length,
                                     Error *error) {
    const Layout *layout = &self->mesh->layout;
    for (const Piece *piece = layout->pieces; piece < layout->pieces + layout->piece_count; piece++)
        if (piece->track)
            TRY(track_check_continuity(piece->track, from, to, least_jump * length, error));
    return STATUS_OK;
}

bool moving_walls_have_left(const MovingWalls *self, const Vec2 *x, double length) {
    const Mesh *mesh = self->mesh;
    double farthest = 0;
    for (const Edge *edge = mesh->edges; edge < mesh->edges + mesh->edge_count; edge++) {
        const Curve *curve = &edge_piece(mesh, edge)->curve;
        const Vec2 vertex = x[edge->node[0]];
        if (edge_piece(mesh, edge)->track)
            farthest = fmax(
                farthest,
                vec_distance(vertex, curve_point(curve, curve_project(curve, vertex, edge->s[0]))));
    }
    return farthest > least_jump * length;
}
