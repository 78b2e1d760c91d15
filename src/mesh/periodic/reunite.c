/* The two corners of a piece move alike, and a corner on a seam moves onto its image. */
#include "mesh/periodic/reunite.h"

typedef struct {
    bool is_placed, on_seam;
    int laps[2];
} Corner;

typedef struct {
    const Seams *seams;
    const Layout *layout;
    int (*owner)[2];
    int own;
    Corner *corners;
    bool goes_round[2];
} Walk;

static bool is_own(const Walk *walk, int piece) {
    return walk->owner[piece][LEFT] == walk->own || walk->owner[piece][RIGHT] == walk->own;
}

static void place(Walk *walk, int c, const int laps[2]);

static void place_images(Walk *walk, int c) {
    const Window *window = &walk->seams->window;
    const Vec2 *at = walk->layout->corners;
    for (int other = 0; other < walk->layout->corner_count; other++) {
        const Vec2 apart = vec_sub(at[c], at[other]);
        if (!walk->corners[other].on_seam ||
            window_distance(window, at[c], at[other]) >= SEAM_TOLERANCE * vec_length(apart))
            continue;
        int laps[2] = {0, 0};
        for (int k = 0; k < window->count; k++)
            laps[k] = walk->corners[c].laps[k] + (int)round(vec_dot(window->gradient[k], apart));
        place(walk, other, laps);
    }
}

static void place(Walk *walk, int c, const int laps[2]) {
    Corner *corner = &walk->corners[c];
    for (int k = 0; k < 2; k++) {
        walk->goes_round[k] |= corner->is_placed && corner->laps[k] != laps[k];
        corner->laps[k] = corner->is_placed ? corner->laps[k] : laps[k];
    }
    if (corner->is_placed)
        return;
    corner->is_placed = true;
    for (int i = 0; i < 2 * walk->layout->piece_count; i++)
        if (walk->layout->pieces[i / 2].corner[i % 2] == c && is_own(walk, i / 2))
            place(walk, walk->layout->pieces[i / 2].corner[!(i % 2)], corner->laps);
    if (corner->on_seam)
        place_images(walk, c);
}

/* An outline that reaches no seam, as of a drop in the body, goes with the nearest that does. */
static const Corner *leader_of(const Walk *walk, int c) {
    enum { SAMPLES = 16 };
    const Corner *leader = &walk->corners[c];
    double least = leader->is_placed ? 0 : INFINITY;
    for (int p = 0; p < walk->layout->piece_count; p++) {
        const Piece *piece = &walk->layout->pieces[p];
        if (!is_own(walk, p) || !walk->corners[piece->corner[0]].is_placed)
            continue;
        for (int i = 0; i < SAMPLES && least > 0; i++) {
            const double s = piece->s[0] + (piece->s[1] - piece->s[0]) * i / SAMPLES;
            const double distance =
                vec_distance(curve_point(&piece->curve, s), walk->layout->corners[c]);
            leader = distance < least ? &walk->corners[piece->corner[0]] : leader;
            least = fmin(least, distance);
        }
    }
    return leader;
}

static void reunite(Walk *walk, PieceShift *shifts) {
    const Layout *layout = walk->layout;
    for (int c = 0; c < layout->corner_count; c++)
        walk->corners[c] = (Corner){0};
    for (int i = 0; i < 2 * layout->piece_count; i++)
        if (is_own(walk, i / 2) && seams_have_piece(walk->seams, &layout->pieces[i / 2]))
            walk->corners[layout->pieces[i / 2].corner[i % 2]].on_seam = true;
    for (int c = 0; c < layout->corner_count; c++)
        if (walk->corners[c].on_seam && !walk->corners[c].is_placed)
            place(walk, c, (int[]){0, 0});
    for (int i = 0; i < 2 * layout->piece_count; i++) {
        if (walk->owner[i / 2][i % 2] != walk->own)
            continue;
        const Corner *leader = leader_of(walk, layout->pieces[i / 2].corner[0]);
        Vec2 *shift = &shifts[i / 2].side[i % 2];
        for (int k = 0; k < 2; k++) {
            shifts[i / 2].goes_round[i % 2][k] = walk->goes_round[k];
            if (!walk->goes_round[k])
                *shift = vec_step(*shift, leader->laps[k], walk->seams->window.period[k]);
        }
    }
}

PieceShift *seams_reunite(Arena *arena, const Seams *seams, const Layout *layout, int (*owner)[2],
                          int owner_count) {
    PieceShift *shifts = NEW(arena, PieceShift, layout->piece_count);
    Corner *corners = NEW(arena, Corner, layout->corner_count);
    for (int own = 0; own < owner_count && !arena->failed; own++)
        reunite(&(Walk){seams, layout, owner, own, corners, {false, false}}, shifts);
    return shifts;
}
