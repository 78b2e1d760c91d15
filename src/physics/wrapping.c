#include "physics/wrapping.h"

#include "mesh/extension.h"
#include "mesh/periodic/unroll.h"

Wrapping wrapping_find(Arena *arena, const Problem *problem, const Mesh *mesh,
                       const Bodies *bodies) {
    const Layout *layout = &mesh->layout;
    Wrapping self = {0};
    if (!layout_is_recut(layout))
        return self;
    for (int b = 0; b < layout->boundary_count; b++)
        if (condition_has(&problem->conditions[b], TRAIT_PERIODIC) &&
            problem->conditions[b].partner > b)
            seams_add(&self.seams, layout, b, problem->conditions[b].partner);
    self.owner = arena_alloc(arena, (size_t)layout->piece_count, sizeof *self.owner);
    if (arena->failed)
        return self;
    for (int i = 0; i < 2 * layout->piece_count; i++) {
        const int body = bodies->of_piece[i / 2][i % 2],
                  region = layout->pieces[i / 2].region[i % 2];
        self.owner[i / 2][i % 2] = body != NONE || region == NONE ? body : bodies->count + region;
    }
    self.shifts =
        seams_reunite(arena, &self.seams, layout, self.owner, bodies->count + layout->region_count);
    return self;
}

/* The shares of the pieces round a part add up to its volume, so each may be moved by itself. */
void wrapping_reunite(const Wrapping *self, const Bodies *bodies, const Mesh *mesh, const Vec2 *x,
                      Axis axisymmetric, Moments *moments) {
    for (int i = 0; self->shifts && i < 2 * mesh->layout.piece_count; i++) {
        const int p = i / 2, side = i % 2;
        const Vec2 shift = wrapping_shift(self, p, side);
        if (bodies->of_piece[p][side] != NONE && (shift.x != 0 || shift.y != 0))
            moments_add(&moments[bodies->of_piece[p][side]], side,
                        (Moments){.first = vec_scale(piece_moments(mesh, x, p, axisymmetric).volume,
                                                     shift)});
    }
}

bool wrapping_find_corner(const Wrapping *self, const Problem *problem, const Layout *drawing,
                          const Piece *wall, int end, WallCorner *corner) {
    corner->s = NAN;
    if (wall_corner_find(problem, drawing, wall, end, corner))
        return true;
    const Window *window = &self->seams.window;
    const WallCorner seam = *corner;
    for (int k = 0; k < window->count && !isnan(seam.s); k++) {
        const int next =
            wall_beyond_seam(drawing, window->period[k], &seam.wall[!end], end, &(int){0});
        if (next == NONE ||
            !wall_corner_find(problem, drawing, &drawing->pieces[next], end, corner))
            continue;
        const Piece *beyond = &drawing->pieces[next];
        const Vec2 way =
            vec_sub(wall_corner_point(corner), curve_point(&beyond->curve, beyond->s[!end]));
        corner->s =
            curve_project(&wall->curve, vec_add(curve_point(&wall->curve, seam.s), way),
                          seam.s + extension_sense(wall, end) * fabs(corner->s - beyond->s[!end]));
        return true;
    }
    return false;
}

void wrapping_carry_corner(Arena *arena, const Wrapping *self, const Layout *drawing, Vec2 near,
                           WallCorner *corner) {
    const Window *window = &self->seams.window;
    const Vec2 shift = window_round(window, vec_sub(near, wall_corner_point(corner)));
    for (Piece *wall = corner->wall; wall < corner->wall + 2 && window->count > 0; wall++) {
        for (int k = 0; k < window->count; k++) {
            const Curve curve = wall_unroll(arena, drawing, window->period[k], wall->origin).curve;
            wall->curve = curve.span_count > 0 ? curve : wall->curve;
        }
        wall->curve = curve_shifted(arena, &wall->curve, shift);
    }
}

/* The parameter of the nearest point, sought from the nearest middle of a span. */
static double foot_on(const Curve *curve, Vec2 at) {
    double guess = curve_start(curve), least = INFINITY;
    for (const CurveSpan *span = curve->spans; span < curve->spans + curve->span_count; span++) {
        const double distance = vec_distance(span->term[0], at);
        guess = distance < least ? (span->s[0] + span->s[1]) / 2 : guess;
        least = fmin(least, distance);
    }
    return curve_project(curve, at, guess);
}

bool wrapping_lay_on(const Wrapping *self, const Piece *wall, Piece *piece) {
    if (self->seams.window.count == 0 || piece->boundary != wall->boundary)
        return false;
    const double tolerance = SEAM_TOLERANCE * vec_length(self->seams.window.period[0]);
    double s[3];
    for (int k = 0; k < 3; k++) {
        const Vec2 at =
            curve_point(&piece->curve, piece->s[0] + k * (piece->s[1] - piece->s[0]) / 2);
        s[k] = wall->curve.closed ? piece->s[0] + k * (piece->s[1] - piece->s[0]) / 2
                                  : foot_on(&wall->curve, at);
        if (!(vec_distance(curve_point(&wall->curve, s[k]), at) < tolerance))
            return false;
    }
    piece->curve = wall->curve;
    piece->s[0] = s[0];
    piece->s[1] = s[2];
    return true;
}
