#include "support/draft.h"

#include "geometry/fit.h"
#include "mesh/locate.h"
#include "mesh/parabola.h"
#include "mesh/quality.h"
#include "mesh/remeshing/remesh.h"
#include "support/check.h"

#include <stdlib.h>

Draft *draft_create(void) {
    Draft *draft = calloc(1, sizeof *draft);
    if (!draft)
        abort();
    Arena *arena = &draft->arena;
    draft->layout = (Layout){.pieces = NEW(arena, Piece, DRAFT_CAPACITY),
                             .corners = NEW(arena, Vec2, DRAFT_CAPACITY),
                             .regions = NEW(arena, Region, DRAFT_CAPACITY),
                             .boundary_names = NEW(arena, const char *, DRAFT_CAPACITY)};
    draft->rules = (MeshRules){
        .resolution = 1, .boundaries = draft->boundaries, .refine = 0.08, .coarsen = 0.04};
    draft_region(draft, 0);
    return draft;
}

void draft_destroy(Draft *draft) {
    arena_release(&draft->arena);
    free(draft);
}

int draft_region(Draft *draft, int fluid) {
    draft->layout.regions[draft->layout.region_count].fluid = fluid;
    return draft->layout.region_count++;
}

int draft_boundary(Draft *draft, bool free) {
    const int boundary = draft->layout.boundary_count++;
    draft->layout.boundary_names[boundary] = arena_format(&draft->arena, "side%d", boundary);
    draft->boundaries[boundary] = (BoundaryRule){.free = free, .partner = NONE};
    return boundary;
}

static int corner_at(Layout *layout, Vec2 point, double tolerance) {
    for (int k = 0; k < layout->corner_count; k++)
        if (vec_distance(layout->corners[k], point) < tolerance)
            return k;
    layout->corners[layout->corner_count] = point;
    return layout->corner_count++;
}

void draft_piece(Draft *draft, Curve curve, double from, double to, int left, int right,
                 int boundary) {
    Layout *layout = &draft->layout;
    const double tolerance = 1e-8 * fabs(curve_length(&curve, from, to));
    const int start = corner_at(layout, curve_point(&curve, from), tolerance);
    const int end = corner_at(layout, curve_point(&curve, to), tolerance);
    layout->pieces[layout->piece_count] = (Piece){.curve = curve,
                                                  .s = {from, to},
                                                  .corner = {start, end},
                                                  .region = {left, right},
                                                  .boundary = boundary,
                                                  .owner = NONE,
                                                  .origin = layout->piece_count};
    layout->piece_count++;
}

void draft_polygon(Draft *draft, const Vec2 *vertices, int count) {
    for (int k = 0; k < count; k++)
        draft_piece(draft, curve_line(&draft->arena, vertices[k], vertices[(k + 1) % count]), 0, 1,
                    DRAFT_FLUID, NONE, draft_boundary(draft, false));
}

Draft *draft_box(double width, double height) {
    Draft *draft = draft_create();
    draft_polygon(draft, (Vec2[]){{0, 0}, {width, 0}, {width, height}, {0, height}}, 4);
    return draft;
}

int draft_bubble(Draft *draft, Vec2 centre, Vec2 radii, double angle) {
    const int boundary = draft_boundary(draft, true);
    const Curve curve = curve_ellipse(&draft->arena, centre, radii, angle);
    draft_piece(draft, curve, curve_end(&curve), curve_start(&curve), DRAFT_FLUID,
                draft_region(draft, NONE), boundary);
    return boundary;
}

static void check_triangles(Mesh *mesh, const MeshRules *rules) {
    Error error;
    assert_ok(mesh_validate(mesh, &error), &error);
    assert_int_equal(mesh_find_folded(mesh, mesh->x), NONE);
    Arena scratch = {0};
    assert_false(mesh_is_distorted(&scratch, mesh, mesh->x, rules));
    arena_release(&scratch);
    bool *on_edge = NEW(&mesh->arena, bool, mesh->node_count);
    for (int k = 0; k < mesh->edge_count; k++)
        on_edge[mesh->edges[k].node[0]] = on_edge[mesh->edges[k].node[2]] = true;
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        const int *node = mesh_cell(mesh, cell);
        assert_false(on_edge[node[0]] && on_edge[node[1]] && on_edge[node[2]]);
        if (rules->size > 0)
            assert_below(cell_longest_edge(mesh, mesh->x, cell),
                         1.002 * rules->size / rules->resolution);
    }
}

Mesh *draft_mesh(const Draft *draft) {
    Error error;
    Mesh *mesh = NULL;
    assert_ok(mesh_triangulate(&draft->layout, &draft->rules, &mesh, &error), &error);
    check_triangles(mesh, &draft->rules);
    return mesh;
}

static void check_origins(const Draft *draft, const Mesh *old, const Vec2 *x,
                          const Remeshed *result) {
    const Mesh *mesh = result->mesh;
    for (const Edge *edge = mesh->edges; edge < mesh->edges + mesh->edge_count; edge++) {
        const EdgePoint origin = result->origin[edge->node[1]];
        const int boundary = edge_piece(mesh, edge)->boundary;
        assert_int_equal(origin.edge != NONE, boundary != NONE && draft->boundaries[boundary].free);
        if (origin.edge == NONE)
            continue;
        const Parabola arc = parabola_of_edge(&old->edges[origin.edge], x);
        assert_true(origin.z >= 0 && origin.z <= 1);
        assert_below(vec_distance(parabola_point(&arc, origin.z), mesh->x[edge->node[1]]),
                     1e-7 * parabola_length(&arc));
    }
}

Mesh *draft_remesh(const Draft *draft, Mesh *old, const Vec2 *x, const double *wanted) {
    Error error;
    Remeshed result;
    assert_ok(mesh_regenerate(old, x, &draft->rules, wanted, &result, &error), &error);
    check_triangles(result.mesh, &draft->rules);
    check_origins(draft, old, x, &result);
    mesh_destroy(old);
    return result.mesh;
}

Vec2 *movable_nodes(Mesh *mesh) {
    return COPY(&mesh->arena, Vec2, mesh->x, mesh->node_count);
}

double fluid_area(const Mesh *mesh, const Vec2 *x) {
    double area = 0;
    for (int cell = 0; cell < mesh->cell_count; cell++)
        area += cell_area(mesh, x, cell);
    return area;
}

double worst_quality(const Mesh *mesh) {
    double worst = INFINITY;
    for (int cell = 0; cell < mesh->cell_count; cell++)
        worst = fmin(worst, triangle_quality(mesh, mesh->x, cell));
    return worst;
}

typedef struct {
    int count;
    double sum, longest;
} Chords;

static Chords measure_chords(const Mesh *mesh, int boundary) {
    Chords chords = {0};
    for (const Edge *edge = mesh->edges; edge < mesh->edges + mesh->edge_count; edge++) {
        const double length = vec_distance(mesh->x[edge->node[0]], mesh->x[edge->node[2]]);
        if (edge_piece(mesh, edge)->boundary == boundary)
            chords = (Chords){chords.count + 1, chords.sum + length, fmax(chords.longest, length)};
    }
    return chords;
}

int boundary_edge_count(const Mesh *mesh, int boundary) {
    return measure_chords(mesh, boundary).count;
}

double boundary_chord_length(const Mesh *mesh, int boundary) {
    return measure_chords(mesh, boundary).sum;
}

double boundary_longest_chord(const Mesh *mesh, int boundary) {
    return measure_chords(mesh, boundary).longest;
}

double edge_size_at(const Mesh *mesh, Vec2 point) {
    Locator *locator = locator_create(mesh, mesh->x);
    const int cell = locator_find(locator, point, NONE, NONE).cell;
    locator_destroy(locator);
    return cell_longest_edge(mesh, mesh->x, cell);
}
