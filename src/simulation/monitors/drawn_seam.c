#include "simulation/monitors/drawn_seam.h"

#include "fem/sample.h"
#include "mesh/locate.h"
#include "mesh/parabola.h"

#include <stdlib.h>

/* The image of a drawn seam that lies in the mesh. */
typedef struct {
    Vec2 gradient, outward;
    double level; /* of gradient.x */
    double phase; /* in the mesh's window */
} Line;

static Line find_line(const System *system, int boundary) {
    const Seams *seams = &system->model.wrapping.seams;
    for (int i = 0; i < 2 * seams->window.count; i++) {
        const int k = i / 2;
        if (seams->boundary[k][i % 2] != boundary)
            continue;
        const double offset = system->setup->drawn_window.low[k] - seams->window.low[k];
        const double phase = offset - floor(offset + SEAM_TOLERANCE);
        const Vec2 gradient = seams->window.gradient[k];
        return (Line){gradient, vec_scale(i % 2 ? 1 : -1, vec_unit(gradient)),
                      seams->window.low[k] + phase, phase};
    }
    return (Line){0};
}

bool boundary_has_moved(const System *system, int boundary) {
    return find_line(system, boundary).phase > SEAM_TOLERANCE;
}

static int find_meetings(const Line *line, const Parabola *arc, double z[2]) {
    return parabola_meet_line(arc, line->gradient, line->level, z);
}

int drawn_line_meeting(const System *system, int boundary, int other, double *z) {
    const Mesh *mesh = system->mesh;
    const Line line = find_line(system, boundary);
    const double tie = 1e-6 * system->model.length;
    Vec2 best = {INFINITY, INFINITY};
    int edge = NONE;
    for (int e = 0; e < mesh->edge_count; e++) {
        if (edge_piece(mesh, &mesh->edges[e])->boundary != other)
            continue;
        const Parabola arc = parabola_of_edge(&mesh->edges[e], newest_positions(system));
        double places[2];
        for (int k = 0, count = find_meetings(&line, &arc, places); k < count; k++) {
            const Vec2 at =
                window_wrap(&system->setup->drawn_window, parabola_point(&arc, places[k]));
            if (at.y < best.y - tie || (at.y < best.y + tie && at.x < best.x)) {
                best = at;
                edge = e;
                *z = places[k];
            }
        }
    }
    return edge;
}

typedef struct {
    double along;
    Vec2 at;
    Spot spot;
} Meeting;

static int compare_meetings(const void *first, const void *second) {
    const Meeting *a = first, *b = second;
    if (a->along != b->along)
        return a->along > b->along ? 1 : -1;
    return a->spot.cell - b->spot.cell;
}

/* With the sides of the cells, in order along the line. */
static int list_meetings(Arena *arena, const System *system, const Line *line, Meeting **meetings) {
    const Mesh *mesh = system->mesh;
    const int sides = cell_corners(mesh->shape);
    int count = 0, capacity = 0;
    for (int i = 0; i < sides * mesh->cell_count; i++) {
        const Parabola arc = parabola_of_side(mesh, newest_positions(system), i / sides, i % sides);
        double z[2];
        for (int k = 0, found = find_meetings(line, &arc, z); k < found; k++) {
            if (!RESERVE(arena, *meetings, capacity, count + 1))
                return 0;
            const Vec2 at = parabola_point(&arc, z[k]);
            (*meetings)[count++] =
                (Meeting){vec_cross(line->outward, at),
                          at,
                          {.cell = i / sides,
                           .local = cell_side_local(mesh->shape, i % sides, z[k]),
                           .normal = line->outward}};
        }
    }
    if (count > 0)
        qsort(*meetings, (size_t)count, sizeof **meetings, compare_meetings);
    return count;
}

/* Between two meetings the line is within one cell, or outside the fluid. */
int drawn_line_points(Arena *arena, const System *system, int boundary, LinePoint **points) {
    const Line line = find_line(system, boundary);
    Meeting *meetings = NULL;
    const int meeting_count = list_meetings(arena, system, &line, &meetings);
    *points = NEW(arena, LinePoint, (1 + EDGE_POINTS) * meeting_count);
    Locator *locator = locator_create(system->mesh, newest_positions(system));
    arena->failed |= !locator;
    int count = 0;
    for (int i = 0; i < meeting_count && !arena->failed; i++) {
        const Meeting *from = &meetings[i], *to = from + (i + 1 < meeting_count);
        const double length = to->along - from->along;
        (*points)[count++] = (LinePoint){from->spot, 0};
        for (int q = 0; q < EDGE_POINTS && length > 1e-12 * system->model.length; q++) {
            const Vec2 at = vec_step(from->at, edge_abscissa[q], vec_sub(to->at, from->at));
            const Location place = locator_find(locator, at, NONE, from->spot.cell);
            if (place.outside == 0)
                (*points)[count++] =
                    (LinePoint){{.cell = place.cell, .local = place.local, .normal = line.outward},
                                edge_weight[q] * length};
        }
    }
    locator_destroy(locator);
    return count;
}
