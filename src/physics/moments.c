#include "physics/moments.h"

#include "fem/sample.h"

enum { CURVE_INTERVALS = 32 };

/* Each integrand is the divergence of a field along x that is 0 at `base`. `step` is the weighted
 * tangent. */
static void add_point(Moments *sum, Vec2 x, Vec2 step, double base, bool axisymmetric) {
    const double slice = (axisymmetric ? M_PI * (x.x + base) : 1) * (x.x - base) * step.y;
    sum->volume += slice;
    sum->first = vec_step(sum->first, slice, (Vec2){axisymmetric ? 0 : (x.x + base) / 2, x.y});
    sum->surface += (axisymmetric ? 2 * M_PI * x.x : 1) * vec_length(step);
}

/* Near the domain, so that one far from the origin loses no digits. */
static double base_of(const Layout *layout, bool axisymmetric) {
    return axisymmetric ? 0 : layout->corners[0].x;
}

Moments curve_moments(const Layout *layout, const Curve *curve, double from, double to,
                      bool axisymmetric) {
    const int intervals = curve->straight ? 1 : CURVE_INTERVALS;
    const double width = (to - from) / intervals;
    Moments sum = {0};
    for (int i = 0; i < intervals; i++)
        for (int q = 0; q < EDGE_POINTS; q++) {
            const double s = from + (i + edge_abscissa[q]) * width;
            add_point(&sum, curve_point(curve, s),
                      vec_scale(edge_weight[q] * width, curve_derivative(curve, s)),
                      base_of(layout, axisymmetric), axisymmetric);
        }
    return sum;
}

/* A dry piece has no nodes, but its ends follow the contact lines. */
static Moments dry_moments(const Mesh *mesh, const Vec2 *x, const Piece *piece, bool axisymmetric) {
    double s[2];
    for (int k = 0; k < 2; k++) {
        const int node = mesh->corner_node[piece->corner[k]];
        s[k] = node == NONE ? piece->s[k] : curve_project(&piece->curve, x[node], piece->s[k]);
    }
    return curve_moments(&mesh->layout, &piece->curve, s[0], s[1], axisymmetric);
}

Moments piece_moments(const Mesh *mesh, const Vec2 *x, int piece, bool axisymmetric) {
    if (piece_is_dry(&mesh->layout, &mesh->layout.pieces[piece]))
        return dry_moments(mesh, x, &mesh->layout.pieces[piece], axisymmetric);
    Moments sum = {0};
    for (int e = mesh->first_edge[piece]; e < mesh->first_edge[piece + 1]; e++)
        for (int q = 0; q < EDGE_POINTS; q++) {
            const EdgeSample at = sample_edge(mesh->edges[e].node, x, edge_abscissa[q]);
            add_point(&sum, at.x, vec_scale(edge_weight[q], at.tangent),
                      base_of(&mesh->layout, axisymmetric), axisymmetric);
        }
    return sum;
}

void moments_add(Moments *sum, int side, Moments share) {
    const double sign = side == LEFT ? 1 : -1;
    sum->volume += sign * share.volume;
    sum->first = vec_step(sum->first, sign, share.first);
    sum->surface += share.surface;
}
