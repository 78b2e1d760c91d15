/* The end of a surface slides along a seam at a speed that grows without bound as the angle between
 * them closes. So a seam keeps away from hazards: the points at which it would meet a piece at a
 * shallow angle, and the corners. Its clearance is the distance to the nearest. */
#include "mesh/periodic/placement.h"

#include "mesh/extension.h"
#include "mesh/generating/border.h"

static const double SHALLOW = 0.5; /* the sine of an angle with the seam */

/* A surface comes toward the seam if its clearance has fallen to this share of that which the mesh
 * was made with, or of the margin. One that rests near the seam is left there. */
static const double APPROACH = 0.9, LAST_MOMENT = 0.1;

static const double WALL_BONUS = 4; /* walls stay where they are, and so need less room */
static const double CUT_SHARE =
    0.4; /* of its clearance counts for a seam that cuts more than it must */
static const double DRAWN_BONUS = 2; /* for the place that the case drew */
static const double WORTHWHILE = 2;  /* a move multiplies the clearance by at least this */

static const double LEAST_CLEARANCE = 100 * SEAM_TOLERANCE;

enum { PLACES = 256 };

typedef struct {
    double phase;
    bool on_surface;
} Hazard;

typedef struct {
    int degree, boundary;
    Vec2 at, sum; /* of the directions in which pieces leave it */
    bool on_seam, on_surface, on_wall, changes_name;
} Corner;

typedef struct {
    const Recut *recut;
    const MeshRules *rules;
    Border border;
    int count, capacity;
    Hazard *hazards;
} Chart;

static double phase_of(const Chart *chart, Vec2 x) {
    return window_phase(&chart->recut->seams.window, chart->recut->k, x);
}

static bool is_on_seam(const Chart *chart, int piece) {
    return seam_has_piece(&chart->recut->seams, chart->recut->k,
                          &chart->border.layout->pieces[piece]);
}

static bool is_surface(const Chart *chart, int piece) {
    return piece_has_free_rule(chart->border.layout, chart->rules, piece);
}

static void add_hazard(Chart *chart, Vec2 at, bool on_surface) {
    if (RESERVE(chart->border.arena, chart->hazards, chart->capacity, chart->count + 1))
        chart->hazards[chart->count++] = (Hazard){phase_of(chart, at), on_surface};
}

static double steepness(const Chart *chart, const Stretch *stretch, double z) {
    return vec_dot(vec_unit(chart->recut->seams.window.gradient[chart->recut->k]),
                   vec_unit(parabola_tangent(&stretch->arc, z)));
}

/* A sharp tip may turn back between two nodes, or at a vertex. */
static void add_shallows(Chart *chart) {
    const Stretch *all = chart->border.stretches;
    double before = 0;
    for (int i = 0; i < 3 * chart->border.count; i++) {
        const Stretch *stretch = &all[i / 3];
        const double z = i % 3 / 2.0, sine = steepness(chart, stretch, z);
        const bool follows = i > 0 && all[(i - 1) / 3].piece == stretch->piece;
        if (!is_on_seam(chart, stretch->piece) &&
            (fabs(sine) < SHALLOW || (follows && sine * before < 0)))
            add_hazard(chart, parabola_point(&stretch->arc, z), is_surface(chart, stretch->piece));
        before = sine;
    }
}

static void note_end(const Chart *chart, const Stretch *stretch, int end, Corner *corners) {
    Corner *corner = &corners[chart->border.layout->pieces[stretch->piece].corner[end]];
    const int boundary = chart->border.layout->pieces[stretch->piece].boundary;
    corner->changes_name |= corner->degree++ > 0 && boundary != corner->boundary;
    corner->boundary = boundary;
    corner->sum =
        vec_step(corner->sum, end ? -1 : 1, vec_unit(parabola_tangent(&stretch->arc, end)));
    if (!corner->on_surface)
        corner->at = parabola_point(&stretch->arc, end);
    corner->on_seam |= is_on_seam(chart, stretch->piece);
    *(is_surface(chart, stretch->piece) ? &corner->on_surface : &corner->on_wall) = true;
}

static void add_corners(Chart *chart) {
    const Border *border = &chart->border;
    Corner *corners = NEW(border->arena, Corner, border->layout->corner_count);
    for (int i = 0; corners && i < border->count; i++) {
        const Stretch *stretch = &border->stretches[i];
        if (i == 0 || stretch[-1].piece != stretch->piece)
            note_end(chart, stretch, 0, corners);
        if (i + 1 == border->count || stretch[1].piece != stretch->piece)
            note_end(chart, stretch, 1, corners);
    }
    for (int c = 0; corners && c < border->layout->corner_count; c++) {
        const Corner *corner = &corners[c];
        const bool is_smooth = !corner->on_wall && !corner->changes_name && corner->degree == 2 &&
                               vec_length(corner->sum) < KINK;
        if (corner->on_seam ? !corner->on_surface : !is_smooth)
            add_hazard(chart, corner->at, corner->on_surface);
    }
}

static Chart make_chart(Arena *arena, const Mesh *mesh, const Vec2 *x, const MeshRules *rules,
                        const Recut *recut) {
    const Layout *layout = &mesh->layout;
    Chart chart = {.recut = recut, .rules = rules, .border = {.arena = arena, .layout = layout}};
    border_add_mesh_edges(&chart.border, mesh, x);
    for (int p = 0; p < layout->piece_count; p++)
        if (piece_is_dry(layout, &layout->pieces[p]))
            border_add_curve(&chart.border, p, layout->pieces[p].s[0], layout->pieces[p].s[1]);
    add_shallows(&chart);
    add_corners(&chart);
    return chart;
}

/* As a share of the period. */
static double clearance(const Chart *chart, double phase, bool of_surfaces) {
    double least = 0.5;
    for (const Hazard *hazard = chart->hazards; hazard < chart->hazards + chart->count; hazard++)
        if (hazard->on_surface == of_surfaces)
            least = fmin(least, fabs(remainder(hazard->phase - phase, 1)));
    return least;
}

/* The pieces that a seam would cut. */
typedef struct {
    int all, wet, free;
} Cuts;

static Cuts count_cuts(const Chart *chart, double phase) {
    const Layout *layout = chart->border.layout;
    const double level = phase + 2 * SEAM_TOLERANCE; /* beside the corners of a drawn seam */
    Cuts cuts = {0};
    for (int i = 0; i < chart->border.count; i++) {
        const Stretch *stretch = &chart->border.stretches[i];
        if (floor(phase_of(chart, stretch->arc.start) - level) ==
            floor(phase_of(chart, stretch->arc.end) - level))
            continue;
        cuts.all++;
        cuts.wet += !piece_is_dry(layout, &layout->pieces[stretch->piece]);
        cuts.free += is_surface(chart, stretch->piece);
    }
    return cuts;
}

/* The corners of walls at the drawn seam are no hazard to it, unless a piece runs along it. */
static bool drawn_place_is_free(const Chart *chart) {
    for (int i = 0; i < chart->border.count; i++) {
        const Stretch *stretch = &chart->border.stretches[i];
        if (!is_surface(chart, stretch->piece) &&
            fabs(remainder(phase_of(chart, stretch->arc.middle), 1)) < SEAM_TOLERANCE &&
            fabs(steepness(chart, stretch, 0.5)) < SHALLOW)
            return false;
    }
    return true;
}

/* 0, then ever further from it on both sides, so that the nearest of equal places is taken. */
static double place(int index) {
    const int steps = (index + 1) / 2;
    return (index % 2 ? steps : -steps) / (double)PLACES;
}

/* A seam must lie in fluid somewhere, or no mesh would know of the period. */
static bool choose(const Chart *chart, double least, Recut *recut) {
    Cuts cuts[PLACES];
    int fewest = INT_MAX;
    double room[PLACES], best = 0;
    for (int i = 0; i < PLACES; i++) {
        const bool is_drawn = i == 0 && drawn_place_is_free(chart);
        cuts[i] = count_cuts(chart, place(i));
        room[i] = fmin(clearance(chart, place(i), true),
                       is_drawn ? INFINITY : WALL_BONUS * clearance(chart, place(i), false));
        if (cuts[i].wet == 0 || room[i] <= fmax(least, LEAST_CLEARANCE))
            room[i] = 0;
        else if (cuts[i].all < fewest)
            fewest = cuts[i].all;
    }
    for (int i = 0; i < PLACES; i++) {
        const double merit =
            room[i] * (cuts[i].all > fewest ? CUT_SHARE : 1) * (i ? 1 : DRAWN_BONUS);
        if (merit > best * (1 + PHASE_ROUNDING)) {
            best = merit;
            recut->phase = place(i);
            recut->cuts_surface = cuts[i].free > 0;
        }
    }
    return best > 0;
}

/* NaN if the fluid that it lay in has gone. */
static double present_phase(const Chart *chart) {
    for (int i = 0; i < chart->border.count; i++)
        if (is_on_seam(chart, chart->border.stretches[i].piece))
            return phase_of(chart, chart->border.stretches[i].arc.start);
    return NAN;
}

bool seam_place(Arena *arena, const SeamSurvey *survey, Recut *recut) {
    const Mesh *mesh = survey->mesh;
    Chart chart = make_chart(arena, mesh, survey->x, survey->rules, recut);
    if (survey->contact)
        add_hazard(&chart, *survey->contact, true);
    const double phase = present_phase(&chart), now = clearance(&chart, phase, true);
    const double near = survey->margin * vec_length(recut->seams.window.gradient[recut->k]);
    if (arena->failed || isnan(phase) || now >= near)
        return false;
    const Chart made = make_chart(arena, mesh, mesh->x, survey->rules, recut);
    const double due = fmax(APPROACH * clearance(&made, phase, true), LAST_MOMENT * near);
    return !arena->failed && (survey->contact || now < due) &&
           choose(&chart, WORTHWHILE * now, recut);
}
