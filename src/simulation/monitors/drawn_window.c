#include "simulation/monitors/drawn_window.h"

#include "fem/sample.h"
#include "mesh/parabola.h"
#include "mesh/remeshing/retrace.h"

enum { DRY_ARCS = 32 };

/* Wrapping moves a point by -floor(phase) periods. That floor is the divergence of the period times
 * the distance of the phase from [0, 1], whose flux through an arc this is. */
static double flux_of_laps(const System *system, int k, const Parabola *arc) {
    const Window *window = &system->setup->drawn_window;
    const double level = window->low[k] + (window_phase(window, k, arc->middle) > 0.5);
    double z[3], sum = 0;
    const int count = parabola_meet_line(arc, window->gradient[k], level, z);
    z[count] = 1;
    for (int i = 0; i < (count + 1) * EDGE_POINTS; i++) {
        const int part = i / EDGE_POINTS, q = i % EDGE_POINTS;
        const double from = part > 0 ? z[part - 1] : 0, width = z[part] - from;
        const double place = from + edge_abscissa[q] * width;
        const Vec2 at = parabola_point(arc, place);
        sum += edge_weight[q] * width * space_girth(&system->model.space, at) *
               fmax(fabs(window_phase(window, k, at) - 0.5) - 0.5, 0) *
               vec_cross(window->period[k], parabola_tangent(arc, place));
    }
    return sum;
}

static double piece_flux_of_laps(const System *system, int k, int p) {
    const Mesh *mesh = system->mesh;
    const Piece *piece = &mesh->layout.pieces[p];
    const Vec2 *x = newest_positions(system);
    double sum = 0;
    for (int e = mesh->first_edge[p]; e < mesh->first_edge[p + 1]; e++) {
        const Parabola arc = parabola_of_edge(&mesh->edges[e], x);
        sum += flux_of_laps(system, k, &arc);
    }
    if (!piece_is_dry(&mesh->layout, piece))
        return sum;
    const double start = piece_slid_end(mesh, x, piece, 0);
    const double step = (piece_slid_end(mesh, x, piece, 1) - start) / DRY_ARCS;
    for (int i = 0; i < DRY_ARCS; i++)
        sum += flux_of_laps(system, k,
                            &(Parabola){curve_point(&piece->curve, start + i * step),
                                        curve_point(&piece->curve, start + (i + 0.5) * step),
                                        curve_point(&piece->curve, start + (i + 1) * step)});
    return sum;
}

static Moments whole_share(const System *system, int p, int side) {
    const Window *window = &system->setup->drawn_window;
    const Wrapping *wrapping = &system->model.wrapping;
    Moments share = piece_moments(system->mesh, newest_positions(system), p,
                                  system->model.problem->axisymmetric);
    if (!wrapping->shifts)
        return share;
    share.first = vec_step(share.first, share.volume, wrapping_shift(wrapping, p, side));
    for (int k = 0; k < window->count; k++)
        if (wrapping->shifts[p].goes_round[side][k])
            share.first =
                vec_step(share.first, -piece_flux_of_laps(system, k, p), window->period[k]);
    return share;
}

static Vec2 whole_centroid(const System *system, int owner) {
    Moments whole = {0};
    for (int i = 0; i < 2 * system->mesh->layout.piece_count; i++)
        if (system->model.wrapping.owner[i / 2][i % 2] == owner)
            moments_add(&whole, i % 2, whole_share(system, i / 2, i % 2));
    return vec_scale(1 / whole.volume, whole.first);
}

Vec2 drawn_centroid(const System *system, int body, Vec2 measured) {
    return system->model.wrapping.shifts
               ? window_wrap(&system->setup->drawn_window, whole_centroid(system, body))
               : measured;
}

Moments drawn_share(const System *system, int piece, int side, Vec2 *shift) {
    const Window *drawn = &system->setup->drawn_window;
    const Wrapping *wrapping = &system->model.wrapping;
    Moments share = whole_share(system, piece, side);
    *shift = (Vec2){0, 0};
    if (!wrapping->shifts)
        return share;
    const Vec2 centroid = whole_centroid(system, wrapping->owner[piece][side]);
    const Vec2 home = window_round(drawn, vec_sub(window_wrap(drawn, centroid), centroid));
    share.first = vec_step(share.first, share.volume, home);
    *shift = vec_add(wrapping_shift(wrapping, piece, side), home);
    for (int k = 0; k < drawn->count; k++)
        if (wrapping->shifts[piece].goes_round[side][k])
            *shift =
                vec_step(*shift, drawn->low[k] - system_window(system)->low[k], drawn->period[k]);
    return share;
}
