#include "simulation/checks/intrusion.h"

#include "geometry/track.h"
#include "mesh/locate.h"
#include "mesh/parabola.h"

enum { SAMPLES = 64 }; /* along each covered piece */

/* A covered piece may have become a wall of the mesh, by running through a corner. It then strays
 * from the nearest edge by less than this share of the edge's length. */
static const double least_depth = 0.05;

/* The point at a share of a piece, which stretches with the whole of its curve. */
static Vec2 point_of(const Piece *piece, double share, double t) {
    const double s = piece->s[0] + share * (piece->s[1] - piece->s[0]);
    if (!piece->track)
        return curve_point(&piece->curve, s);
    const double start = track_end(piece->track, 0, t), end = track_end(piece->track, 1, t);
    const double place = (s - curve_start(&piece->curve)) / curve_range(&piece->curve);
    return track_point(piece->track, start + place * (end - start), t).x;
}

static bool is_on_wall(const System *system, Vec2 point) {
    const Mesh *mesh = system->mesh;
    for (int e = 0; e < mesh->edge_count; e++) {
        const Parabola arc =
            parabola_of_edge(&mesh->edges[e], model_position(&system->model, system->trial));
        if (vec_distance(point, parabola_point(&arc, parabola_nearest(&arc, point))) <
            least_depth * parabola_length(&arc))
            return true;
    }
    return false;
}

static bool intrudes(const System *system, const Locator *locator, const Piece *piece, Vec2 *at) {
    Location place = {.cell = NONE};
    for (int k = 0; k <= SAMPLES; k++) {
        *at = point_of(piece, (double)k / SAMPLES, system->model.t);
        if (!isfinite(at->x + at->y))
            continue;
        place = locator_find(locator, *at, NONE, place.cell);
        if (place.outside == 0 && !is_on_wall(system, *at))
            return true;
    }
    return false;
}

/* The shape that has come into the fluid, or NONE. */
static int find_intruder(const System *system, const Layout *drawing, const Locator *locator,
                         Vec2 *at) {
    for (const Piece *piece = drawing->covered; piece < drawing->covered + drawing->covered_count;
         piece++)
        if (!hole_is_gas(system->model.problem, drawing, piece->owner) &&
            intrudes(system, locator, piece, at))
            return piece->owner;
    return NONE;
}

Status check_intrusion(System *system, const Drawing *drawing, Error *error) {
    if (!system->model.walls || drawing->layout.covered_count == 0)
        return STATUS_OK;
    Locator *locator = locator_create(system->mesh, model_position(&system->model, system->trial));
    if (!locator)
        return FAIL_MEMORY(error);
    Vec2 at = {0, 0};
    const int shape = find_intruder(system, &drawing->layout, locator, &at);
    locator_destroy(locator);
    if (shape == NONE)
        return STATUS_OK;
    system->has_trouble = true;
    system->trouble = at;
    return FAIL_AT(
        error, &system->setup->drawing.domain->shapes[shape].source,
        "at t = %g a hidden part of this solid comes into the fluid at (%g, %g), and the "
        "corners of a domain cannot change; draw it so that what shows of it at the start "
        "is all that ever does",
        system->model.t, at.x + 0, at.y + 0);
}
