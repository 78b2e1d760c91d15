#include "physics/bare_walls.h"

#include "geometry/box.h"
#include "mesh/extension.h"
#include "mesh/periodic/recut.h"
#include "mesh/remeshing/retrace.h"
#include "physics/moving_walls.h"
#include "physics/wall_corners.h"

static const double rounding = 1e-9; /* of the domain's width */

typedef struct {
    Arena *arena;
    const Model *model;
    const Layout *drawing;
    const bool *endless;
    Box box;      /* round the mesh, and as far again */
    Piece *taken; /* the walls of the mesh, with their ends where they have slid */
    int taken_count;
    BareWalls bare;
} Finder;

static Vec2 end_of(const Piece *piece, int end) {
    return curve_point(&piece->curve, piece->s[end]);
}

static bool is_on_axis(const Model *model, Vec2 at) {
    const Axis axis = model->problem->axisymmetric;
    return axis && fabs(axis_radius(axis, at)) < rounding * model->length;
}

bool piece_is_on_axis(const Model *model, const Piece *piece) {
    return piece->curve.straight && is_on_axis(model, end_of(piece, 0)) &&
           is_on_axis(model, end_of(piece, 1));
}

/* The range of a wall that another piece lies on, by rising s and on the lap nearest to `near`. */
static bool overlap(const Finder *finder, const Piece *wall, Piece other, double near,
                    double s[2]) {
    if (piece_is_on_axis(finder->model, wall) && piece_is_on_axis(finder->model, &other)) {
        for (int k = 0; k < 2; k++)
            s[k] = curve_project(&wall->curve, end_of(&other, k), near);
    } else {
        if (extension_sense(&other, 1) != extension_sense(wall, 1))
            piece_reverse(&other);
        if (!pieces_share_curve(wall, &other) &&
            !wrapping_lay_on(&finder->model->wrapping, wall, &other))
            return false;
        const double lap = curve_range(&wall->curve), middle = (other.s[0] + other.s[1]) / 2;
        for (int k = 0; k < 2; k++)
            s[k] = other.s[k] + (wall->curve.closed ? lap * round((near - middle) / lap) : 0);
    }
    const double low = fmin(s[0], s[1]);
    s[1] = fmax(s[0], s[1]);
    s[0] = low;
    return true;
}

/* Keep the parts of a wall, between two rising parameters, that no other piece has. */
static void add_free_parts(Finder *finder, const Piece *wall, double low, double high) {
    const double middle = (low + high) / 2;
    const double least =
        rounding * finder->model->length / vec_length(curve_derivative(&wall->curve, middle));
    if (!(high - low > least))
        return;
    BareWalls *bare = &finder->bare;
    for (int k = 0; k < finder->taken_count + bare->count; k++) {
        const Piece *other =
            k < finder->taken_count ? &finder->taken[k] : &bare->pieces[k - finder->taken_count];
        double s[2];
        if (overlap(finder, wall, *other, middle, s) &&
            fmin(high, s[1]) - fmax(low, s[0]) > least) {
            add_free_parts(finder, wall, low, s[0]);
            add_free_parts(finder, wall, s[1], high);
            return;
        }
    }
    const bool rises = extension_sense(wall, 1) > 0;
    if (RESERVE(finder->arena, bare->pieces, bare->capacity, bare->count + 1))
        bare->pieces[bare->count++] = (Piece){.curve = wall->curve,
                                              .s = {rises ? low : high, rises ? high : low},
                                              .corner = {NONE, NONE},
                                              .region = {NONE, wall->region[RIGHT]},
                                              .boundary = wall->boundary,
                                              .owner = wall->owner,
                                              .origin = wall->origin};
}

static void add_wall(Finder *finder, const Piece *wall) {
    add_free_parts(finder, wall, fmin(wall->s[0], wall->s[1]), fmax(wall->s[0], wall->s[1]));
}

/* A wall without end is followed out of the box, or to the axis. */
static double far_end(const Finder *finder, const Piece *wall, int index, int end) {
    const Axis axis = finder->model->problem->axisymmetric;
    const double sense = extension_sense(wall, end);
    const Vec2 at = end_of(wall, end);
    const Vec2 onward = vec_scale(sense, curve_derivative(&wall->curve, wall->s[end]));
    double advance =
        fmin(sense * (extension_limit(finder->drawing, index, end) - wall->s[end]),
             (vec_distance(at, finder->box.low) + box_size(finder->box)) / vec_length(onward));
    if (axis && wall->curve.straight && axis_radius(axis, onward) < -rounding * vec_length(onward))
        advance = fmin(advance, -axis_radius(axis, at) / axis_radius(axis, onward));
    return wall->s[end] + sense * advance;
}

static void add_drawn_wall(Finder *finder, int index) {
    const Model *model = finder->model;
    Piece drawn;
    if (!wall_of_drawing(model->problem, finder->drawing, index, &drawn) ||
        condition_has(piece_condition(model->problem, &drawn), TRAIT_PERIODIC))
        return;
    Piece wall = drawn;
    if (model->walls)
        wall.curve = model->walls->drawn_curves[index];
    for (int end = 0; end < 2; end++) {
        WallCorner corner;
        if (index < finder->drawing->piece_count && finder->endless[2 * index + end]) {
            wall.s[end] = far_end(finder, &drawn, index, end);
        } else if (model->walls &&
                   wall_corner_find(model->problem, finder->drawing, &drawn, end, &corner)) {
            moving_walls_carry_corner(model->walls, end, &corner);
            wall.s[end] = corner.s;
        }
    }
    Piece *images = NULL;
    const int count =
        recut_wall(finder->arena, finder->drawing, &model->wrapping.seams, &wall, &images);
    for (int k = 0; k < count; k++)
        add_wall(finder, &images[k]);
}

/* It runs between the walls that come to it, with the radius rising to its left. */
static void add_axis(Finder *finder) {
    const Axis axis = finder->model->problem->axisymmetric;
    const Vec2 along = vec_right(axis_outward(axis));
    const double low = vec_dot(along, finder->box.low), high = vec_dot(along, finder->box.high);
    double range[2] = {INFINITY, -INFINITY};
    for (int k = 0; k < finder->taken_count + finder->bare.count; k++) {
        const Piece *wall = k < finder->taken_count ? &finder->taken[k]
                                                    : &finder->bare.pieces[k - finder->taken_count];
        if (piece_is_on_axis(finder->model, wall))
            continue;
        if (is_on_axis(finder->model, end_of(wall, 1)))
            range[0] = fmin(range[0], vec_dot(along, end_of(wall, 1)));
        if (is_on_axis(finder->model, end_of(wall, 0)))
            range[1] = fmax(range[1], vec_dot(along, end_of(wall, 0)));
    }
    range[0] = isinf(range[0]) ? fmin(low, high) : range[0];
    range[1] = isinf(range[1]) ? fmax(low, high) : range[1];
    const Piece wall = {
        .curve = curve_line(finder->arena, vec_scale(range[0], along), vec_scale(range[1], along)),
        .s = {0, 1},
        .region = {NONE, NONE},
        .boundary = NONE,
        .owner = NONE,
        .origin = finder->drawing->piece_count + finder->drawing->hidden_count};
    if (!finder->arena->failed && range[1] > range[0])
        add_wall(finder, &wall);
}

static void survey_mesh(Finder *finder, const Vec2 *x) {
    const Mesh *mesh = finder->model->mesh;
    Box box = box_empty();
    for (int e = 0; e < mesh->edge_count; e++)
        box = box_add(box, x[mesh->edges[e].node[0]]);
    finder->box = box_widen(box, box_size(box));
    for (int p = 0; p < mesh->layout.piece_count; p++) {
        const Piece *piece = &mesh->layout.pieces[p];
        if (piece_is_free(finder->model->problem, &mesh->layout, piece) ||
            piece_is_inner(&mesh->layout, piece))
            continue;
        Piece *taken = &finder->taken[finder->taken_count++];
        *taken = *piece;
        for (int end = 0; end < 2; end++)
            taken->s[end] = piece_slid_end(mesh, x, piece, end);
    }
}

static bool faces_outside(const Model *model) {
    const Layout *layout = &model->mesh->layout;
    for (const Piece *piece = layout->pieces; piece < layout->pieces + layout->piece_count; piece++)
        if (piece->region[RIGHT] == NONE && piece_is_free(model->problem, layout, piece))
            return true;
    return false;
}

BareWalls bare_walls_find(Arena *arena, const Model *model, const Layout *drawing,
                          const bool *endless, const Vec2 *x) {
    if (!faces_outside(model))
        return (BareWalls){0};
    Finder finder = {arena, model, drawing, endless,
                     .taken = NEW(arena, Piece, model->mesh->layout.piece_count)};
    if (arena->failed)
        return finder.bare;
    survey_mesh(&finder, x);
    for (int p = 0; p < drawing->piece_count + drawing->hidden_count; p++)
        add_drawn_wall(&finder, p);
    if (model->problem->axisymmetric)
        add_axis(&finder);
    return finder.bare;
}
