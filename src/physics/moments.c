#include "physics/moments.h"

#include "fem/sample.h"
#include "mesh/remeshing/retrace.h"

enum { CURVE_INTERVALS = 32 };

/* Each integrand is the divergence of a field along x, or the radius, that is 0 at `base`. `step`
 * is the weighted tangent. Swapping x and y turns an outline the other way round. */
static void add_point(Moments *sum, Vec2 x, Vec2 step, double base, Axis axisymmetric) {
    x = axis_radial_first(axisymmetric, x);
    step = axisymmetric == AXIS_X ? (Vec2){-step.y, -step.x} : step;
    const double slice = (axisymmetric ? M_PI * (x.x + base) : 1) * (x.x - base) * step.y;
    sum->volume += slice;
    const Vec2 centre = {axisymmetric ? 0 : (x.x + base) / 2, x.y};
    sum->first = vec_step(sum->first, slice, axis_radial_first(axisymmetric, centre));
    sum->surface += (axisymmetric ? 2 * M_PI * x.x : 1) * vec_length(step);
}

/* Near the domain, so that one far from the origin loses no digits. */
static double base_of(const Layout *layout, Axis axisymmetric) {
    return axisymmetric ? 0 : layout->corners[0].x;
}

static void add_interval(Moments *sum, const Layout *layout, const Curve *curve, double from,
                         double width, Axis axisymmetric) {
    for (int q = 0; q < EDGE_POINTS; q++) {
        const double s = from + edge_abscissa[q] * width;
        add_point(sum, curve_point(curve, s),
                  vec_scale(edge_weight[q] * width, curve_derivative(curve, s)),
                  base_of(layout, axisymmetric), axisymmetric);
    }
}

static void add_edge(Moments *sum, const Layout *layout, const Edge *edge, const Vec2 *x,
                     Axis axisymmetric) {
    for (int q = 0; q < EDGE_POINTS; q++) {
        const EdgeSample at = sample_edge(edge->node, x, edge_abscissa[q]);
        add_point(sum, at.x, vec_scale(edge_weight[q], at.tangent), base_of(layout, axisymmetric),
                  axisymmetric);
    }
}

Moments curve_moments(const Layout *layout, const Curve *curve, double from, double to,
                      Axis axisymmetric) {
    const int intervals = curve->straight ? 1 : CURVE_INTERVALS;
    const double width = (to - from) / intervals;
    Moments sum = {0};
    for (int i = 0; i < intervals; i++)
        add_interval(&sum, layout, curve, from + i * width, width, axisymmetric);
    return sum;
}

void edge_match_volume(const Mesh *mesh, const Edge *edge, Vec2 *x, Axis axisymmetric) {
    const Curve *curve = &edge_piece(mesh, edge)->curve;
    const double from = curve_project(curve, x[edge->node[0]], edge->s[0]);
    const double half = (curve_project(curve, x[edge->node[2]], edge->s[2]) - from) / 2;
    Moments exact = {0}, meshed = {0};
    for (int k = 0; k < 2; k++)
        add_interval(&exact, &mesh->layout, curve, from + k * half, half, axisymmetric);
    add_edge(&meshed, &mesh->layout, edge, x, axisymmetric);
    const Vec2 area =
        vec_scale(axisymmetric ? 2 * M_PI : 1, edge_node_normal(edge, x, 1, axisymmetric));
    const Vec2 shift = vec_scale((exact.volume - meshed.volume) / vec_dot(area, area), area);
    if (vec_length(shift) < 0.01 * vec_distance(x[edge->node[0]], x[edge->node[2]]))
        x[edge->node[1]] = vec_add(x[edge->node[1]], shift);
}

/* A dry piece has no nodes, but its ends follow the contact lines. */
static Moments dry_moments(const Mesh *mesh, const Vec2 *x, const Piece *piece, Axis axisymmetric) {
    double s[2];
    for (int k = 0; k < 2; k++) {
        s[k] = piece_slid_end(mesh, x, piece, k);
    }
    return curve_moments(&mesh->layout, &piece->curve, s[0], s[1], axisymmetric);
}

Moments piece_moments(const Mesh *mesh, const Vec2 *x, int piece, Axis axisymmetric) {
    if (piece_is_dry(&mesh->layout, &mesh->layout.pieces[piece]))
        return dry_moments(mesh, x, &mesh->layout.pieces[piece], axisymmetric);
    Moments sum = {0};
    for (int e = mesh->first_edge[piece]; e < mesh->first_edge[piece + 1]; e++)
        add_edge(&sum, &mesh->layout, &mesh->edges[e], x, axisymmetric);
    return sum;
}

void moments_add(Moments *sum, int side, Moments share) {
    const double sign = side == LEFT ? 1 : -1;
    sum->volume += sign * share.volume;
    sum->first = vec_step(sum->first, sign, share.first);
    sum->surface += share.surface;
}
