/* With c the centroid of a body and n its outward normal, its velocity is
 *
 *     U = (1/V) ∮ (x - c) (u.n) dA.
 *
 * For fluid that is the mean of u, since div u = 0. For a hole, whose outline moves with u.n, it is
 * St dc/dt by Reynolds' transport theorem, even while V changes. */
#include "simulation/census.h"

#include "fem/sample.h"
#include "mesh/remeshing/retrace.h"
#include "simulation/monitors/drawn_window.h"
#include "simulation/newest.h"

#include <stdlib.h>

enum { WALL_INTERVALS = 16 };

/* The integrand at a point of an outline, which has the body on the left of its weighted tangent.
 */
static Vec2 flow_moment(const Model *model, Vec2 centroid, Vec2 x, Vec2 u, Vec2 step) {
    return vec_scale(space_girth(&model->space, x) * vec_cross(u, step), vec_sub(x, centroid));
}

static Vec2 moment_of_fluid(const System *system, int piece, Vec2 centroid) {
    const Mesh *mesh = system->mesh;
    const Vec2 *x = newest_positions(system), *velocity = state_velocity(newest_state(system));
    Vec2 sum = {0, 0};
    for (int e = mesh->first_edge[piece]; e < mesh->first_edge[piece + 1]; e++)
        for (int q = 0; q < EDGE_POINTS; q++) {
            const EdgeSample at = sample_edge(mesh->edges[e].node, x, edge_abscissa[q]);
            const Vec2 u = combine(3, at.value, mesh->edges[e].node, velocity);
            sum = vec_step(sum, edge_weight[q],
                           flow_moment(&system->model, centroid, at.x, u, at.tangent));
        }
    return sum;
}

static Vec2 moment_of_wall(const System *system, const Piece *piece, Vec2 centroid) {
    Vec2 sum = {0, 0};
    if (!piece->track)
        return sum;
    const Vec2 *x = newest_positions(system);
    const double from = piece_slid_end(system->mesh, x, piece, 0);
    const double width = (piece_slid_end(system->mesh, x, piece, 1) - from) / WALL_INTERVALS;
    for (int i = 0; i < WALL_INTERVALS; i++)
        for (int q = 0; q < EDGE_POINTS; q++) {
            const double s = from + (i + edge_abscissa[q]) * width;
            sum = vec_step(sum, edge_weight[q] * width,
                           flow_moment(&system->model, centroid, curve_point(&piece->curve, s),
                                       model_piece_velocity(&system->model, piece, s),
                                       curve_derivative(&piece->curve, s)));
        }
    return sum;
}

/* Where a hole has no free surface, it is bounded by a wall, which may be dry or let fluid through.
 */
static Vec2 moment_of_body(const System *system, int b, Vec2 centroid) {
    const Model *model = &system->model;
    const Layout *layout = &system->mesh->layout;
    const bool is_hole = model->bodies.body[b].cell == NONE;
    Vec2 sum = {0, 0};
    for (int p = 0; p < layout->piece_count; p++) {
        const int *beside = model->bodies.of_piece[p];
        const int sign = (beside[LEFT] == b) - (beside[RIGHT] == b);
        if (sign == 0)
            continue;
        const Piece *piece = &layout->pieces[p];
        const bool is_wall = is_hole && !piece_is_free(model->problem, layout, piece);
        const Vec2 origin = vec_sub(centroid, wrapping_shift(&model->wrapping, p, sign < 0));
        sum = vec_step(sum, sign,
                       is_wall ? moment_of_wall(system, piece, origin)
                               : moment_of_fluid(system, p, origin));
    }
    return sum;
}

/* A body of revolution has no net motion across its axis. Adding 0 clears the sign of a zero. */
static menisk_body describe_body(const System *system, int b, const Moments *moments) {
    const Problem *problem = system->model.problem;
    const int fluid = layout_fluid(&system->mesh->layout, system->model.bodies.body[b].region);
    const double volume = moments->volume;
    const Vec2 centroid = {moments->first.x / volume + 0, moments->first.y / volume + 0};
    const Vec2 moment = moment_of_body(system, b, centroid);
    const Vec2 place = drawn_centroid(system, b, centroid);
    return (menisk_body){.id = system->body_id[b],
                         .fluid = fluid == NONE ? NULL : problem->fluids[fluid].name,
                         .volume = volume,
                         .x = place.x + 0,
                         .y = place.y + 0,
                         .u = problem->axisymmetric == AXIS_Y ? 0 : moment.x / volume + 0,
                         .v = problem->axisymmetric == AXIS_X ? 0 : moment.y / volume + 0};
}

/* The gas that fills the rest of the domain, at a given pressure. */
static bool is_ambient(const Body *body) {
    return body->cell == NONE && body->region == 0 && body->open && !body->gas;
}

static int compare_ids(const void *a, const void *b) {
    return ((const menisk_body *)a)->id - ((const menisk_body *)b)->id;
}

Status census_take(Census *census, const System *system, Error *error) {
    const Bodies *bodies = &system->model.bodies;
    if (!RESERVE(&census->arena, census->bodies, census->capacity, bodies->count))
        return FAIL_MEMORY(error);
    const Moments *moments = model_measure(&system->model, newest_state(system));
    census->count = 0;
    for (int b = 0; b < bodies->count; b++)
        if (!is_ambient(&bodies->body[b]))
            census->bodies[census->count++] = describe_body(system, b, &moments[b]);
    if (census->count > 0)
        qsort(census->bodies, (size_t)census->count, sizeof *census->bodies, compare_ids);
    return STATUS_OK;
}
