/* A quadratic on an edge of length h misses the slope of a cubic by an integral of the square of
 * c'''^2 h^5/720. The third derivative comes from the second ones of neighbouring edges. */
#include "adapt/surface_estimate.h"

#include "physics/scalars.h"

typedef struct {
    double length, girth, slope, bend; /* at its middle, by the arc length */
} EdgeFit;

static EdgeFit fit_edge(const Model *model, const double *c, const Vec2 *x, const int *node) {
    const double first = vec_distance(x[node[0]], x[node[1]]),
                 second = vec_distance(x[node[1]], x[node[2]]);
    const double length = first + second;
    return (EdgeFit){
        length, space_girth(&model->space, x[node[1]]), (c[node[2]] - c[node[0]]) / length,
        2 * ((c[node[2]] - c[node[1]]) / second - (c[node[1]] - c[node[0]]) / first) / length};
}

static double squared_error(const Model *model, const Scalar *scalar, const double *state, int e) {
    const Mesh *mesh = model->mesh;
    const double *c = scalar_values(model, scalar, state);
    const Vec2 *x = model_position(model, state);
    const EdgeFit own = fit_edge(model, c, x, mesh->edges[e].node);
    const int *bounds = mesh->first_edge + mesh->edges[e].piece;
    double sum = 0;
    int count = 0;
    for (int next = e - 1; next <= e + 1; next += 2) {
        if (next < bounds[0] || next >= bounds[1])
            continue;
        const EdgeFit other = fit_edge(model, c, x, mesh->edges[next].node);
        const double third = 2 * (other.bend - own.bend) / (other.length + own.length);
        sum += third * third;
        count++;
    }
    return count > 0 ? own.girth * sum / count * pow(own.length, 5) / 720 : 0;
}

static double squared_norm(const Model *model, const Scalar *scalar, const double *state,
                           double least) {
    const Mesh *mesh = model->mesh;
    double norm = 0;
    for (const Edge *edge = mesh->edges; edge < mesh->edges + mesh->edge_count; edge++) {
        if (!scalar_on_surface(scalar, mesh, edge))
            continue;
        const EdgeFit fit = fit_edge(model, scalar_values(model, scalar, state),
                                     model_position(model, state), edge->node);
        norm += fit.girth * fit.length * (fit.slope * fit.slope + least * least);
    }
    return norm;
}

void surface_estimate_add(const Model *model, const Scalar *scalar, const double *state,
                          double least, double *error) {
    const double norm = squared_norm(model, scalar, state, least);
    for (int e = 0; e < model->mesh->edge_count && norm > 0; e++)
        if (scalar_on_surface(scalar, model->mesh, &model->mesh->edges[e]))
            error[model->mesh->edges[e].cell[LEFT]] +=
                squared_error(model, scalar, state, e) / norm;
}
