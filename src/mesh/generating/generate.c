/* Choose sizes, divide the pieces into edges, fill them with triangles, and bend the edges. Where
 * chords cross or a cell folds, do it again with shorter edges there. */
#include "mesh/generating/generate.h"

#include "mesh/generating/divide.h"
#include "mesh/generating/elevate.h"
#include "mesh/generating/layers.h"
#include "mesh/generating/outline_rules.h"
#include "mesh/generating/triangulate.h"
#include "mesh/generating/wedge_cells.h"
#include "mesh/quality.h"

enum { MAX_ATTEMPTS = 8 };
static const double MOST_OVERSIZE = 2.5; /* of an old edge, against the edges near it */

/* How far a node may leave its curve, in the domain's width. */
static const double CUSP_TOLERANCE = 1e-6;

typedef struct {
    const Layout *layout;
    const MeshRules *rules;
    const bool *traced; /* NULL for a first mesh */
    const int *image;
    SizeField field;
    Arena arena;         /* outlasts the attempts */
    SizeSources repairs; /* of what earlier attempts got wrong */
} Job;

static bool is_traced(const Job *job, int piece) {
    return job->traced && job->traced[piece];
}

/* Cells must match the edges beside them, which may be shorter than the sizes asked for. */
static void follow_edges(const Border *edges, int first, SizeField *field) {
    const int count = edges->count - first;
    const SizeSources sources = {count, count, NEW(edges->arena, SizeSource, count), false};
    for (int k = 0; sources.items && k < count; k++) {
        const Parabola *arc = &edges->stretches[first + k].arc;
        sources.items[k] = (SizeSource){arc->middle, 0, parabola_length(arc)};
    }
    size_field_lower(edges->arena, field, &sources);
}

/* An old edge beside far shorter ones is split too, or no cell on it could have a fair shape. */
static void divide_traced_pieces(const Job *job, SizeField *field, Border *edges) {
    Border kept = {.arena = edges->arena, .layout = job->layout};
    for (int k = 0; k < job->layout->piece_count; k++)
        if (is_traced(job, k))
            outline_divide(&kept, field, job->rules, k);
    follow_edges(&kept, 0, field);
    for (int k = 0; k < kept.count; k++) {
        const Stretch *edge = &kept.stretches[k];
        const double size =
            fmin(size_field_at(field, edge->arc.middle),
                 fmin(size_field_at(field, edge->arc.start), size_field_at(field, edge->arc.end)));
        if (parabola_length(&edge->arc) > MOST_OVERSIZE * size)
            divide_range(edges, field, edge->piece, (double[]){edge->s[0], edge->s[2]}, 2,
                         INFINITY);
        else
            border_add(edges, *edge);
    }
}

/* A periodic boundary has short edges wherever its image needs them. The walls that meet it must
 * know that before they are divided, or cells would crowd against their long edges without end. */
static void follow_images(const Job *job, SizeField *field, Arena *arena) {
    Border pairs = {.arena = arena, .layout = job->layout}, needed = pairs;
    for (int k = 0; k < job->layout->piece_count; k++)
        if (job->image[k] > k)
            divide_pair(&pairs, field, k, job->image[k]);
    for (int k = 0; k < pairs.count; k++) {
        const Parabola *arc = &pairs.stretches[k].arc;
        if (MOST_OVERSIZE * parabola_length(arc) < size_field_at(field, arc->middle))
            border_add(&needed, pairs.stretches[k]);
    }
    if (needed.count > 0)
        follow_edges(&needed, 0, field);
}

static void divide_pieces(const Job *job, SizeField *field, Border *edges) {
    const Layout *layout = job->layout;
    divide_traced_pieces(job, field, edges);
    follow_images(job, field, edges->arena);
    const int first_exact = edges->count;
    for (int k = 0; k < layout->piece_count; k++) {
        if (is_traced(job, k) || piece_is_dry(layout, &layout->pieces[k]))
            continue;
        if (job->image[k] == NONE)
            divide_piece(edges, field, k);
        else if (job->image[k] > k)
            divide_pair(edges, field, k, job->image[k]);
    }
    follow_edges(edges, first_exact, field);
}

static int add_vertex(Triangles *triangles, Vec2 point) {
    triangles->x[triangles->outline_count] = point;
    return triangles->outline_count++;
}

/* One constraint for each edge; NULL without memory. */
static Constraint *lay_constraints(const Border *edges, Triangles *triangles) {
    const Layout *layout = edges->layout;
    Constraint *constraints = NEW(edges->arena, Constraint, edges->count);
    int *after_corner = NEW(edges->arena, int, layout->corner_count); /* its vertex, plus 1 */
    triangles->x = NEW(edges->arena, Vec2, edges->count + layout->corner_count);
    if (edges->arena->failed)
        return NULL;
    for (int k = 0; k < edges->count; k++) {
        const Stretch *stretch = &edges->stretches[k];
        const Piece *piece = &layout->pieces[stretch->piece];
        for (int end = 0; end < 2; end++) {
            const int corner = piece->corner[end], region = piece->region[end];
            constraints[k].region[end] = layout_fluid(layout, region) == NONE ? NONE : region;
            if (k + end != edges->span[stretch->piece][end]) {
                constraints[k].vertex[end] = end == 0 ? constraints[k - 1].vertex[1]
                                                      : add_vertex(triangles, stretch->arc.end);
                continue;
            }
            if (!after_corner[corner])
                after_corner[corner] = add_vertex(triangles, layout->corners[corner]) + 1;
            constraints[k].vertex[end] = after_corner[corner] - 1;
        }
    }
    return constraints;
}

static double layer_on(const Job *job, int index) {
    const Piece *piece = &job->layout->pieces[index];
    const bool may = piece->boundary != NONE && piece->curve.straight && !is_traced(job, index);
    return may ? job->rules->boundaries[piece->boundary].layer : 0;
}

/* Layers end one vertex before their wall does, so that no other boundary has a thin cell. */
static bool add_layers(const Job *job, const Border *edges, const Constraint *constraints,
                       Triangles *triangles) {
    double *thickness = NEW(edges->arena, double, triangles->outline_count);
    if (!thickness)
        return false;
    bool any = false;
    for (int vertex = 0; vertex < triangles->outline_count; vertex++)
        thickness[vertex] = INFINITY;
    for (int k = 0; k < 2 * edges->count; k++) {
        const double layer = layer_on(job, edges->stretches[k / 2].piece);
        double *own = &thickness[constraints[k / 2].vertex[k % 2]];
        *own = fmin(*own, layer);
        any |= layer > 0;
    }
    return !any || triangles_add_layers(edges->arena, triangles, thickness);
}

static void shorten(Job *job, const Parabola *edge, Error *error) {
    const double length = parabola_length(edge);
    size_sources_add(&job->arena, &job->repairs,
                     (SizeSource){edge->middle, length / 2, 0.51 * length});
    error_set(error, "no valid mesh was found: boundaries cross or touch near (%g, %g)",
              edge->middle.x, edge->middle.y);
}

static void repair_crossings(Job *job, const Border *edges, const Constraint *constraints,
                             const Vec2 *x, Error *error) {
    Border chords = {.arena = edges->arena, .layout = job->layout};
    for (int k = 0; k < edges->count; k++) {
        const Vec2 from = x[constraints[k].vertex[0]], to = x[constraints[k].vertex[1]];
        const Parabola chord = {from, vec_scale(0.5, vec_add(from, to)), to};
        border_add(&chords, (Stretch){.arc = chord, .piece = edges->stretches[k].piece});
    }
    error_set(error, "no valid mesh was found: the boundaries do not enclose the fluid");
    if (!border_index(&chords))
        return;
    for (int k = 0; k < edges->count; k++)
        if (border_crossing(&chords, k).width < 0)
            shorten(job, &edges->stretches[k].arc, error);
}

static bool borders_fold(const Mesh *mesh, const Edge *edge) {
    for (int side = LEFT; side <= RIGHT; side++)
        if (edge->cell[side] != NONE && cell_is_folded(mesh, mesh->x, edge->cell[side]))
            return true;
    return false;
}

/* Where two curves meet at a tangent, no cell can follow both, however small it is. */
static void straighten_cusps(Mesh *mesh, double tolerance) {
    for (int k = 0; k < mesh->edge_count; k++) {
        const Edge *edge = &mesh->edges[k];
        const Parabola arc = parabola_of_edge(edge, mesh->x);
        const bool at_corner =
            k == mesh->first_edge[edge->piece] || k + 1 == mesh->first_edge[edge->piece + 1];
        if (at_corner && vec_length(parabola_bulge(&arc)) < tolerance && borders_fold(mesh, edge))
            mesh->x[edge->node[1]] = vec_sub(arc.middle, parabola_bulge(&arc));
    }
}

static Status repair_folds(Job *job, Mesh *mesh, double width, Error *error) {
    straighten_cusps(mesh, CUSP_TOLERANCE * width);
    if (mesh_find_folded(mesh, mesh->x) == NONE)
        return STATUS_OK;
    error_set(error, "no valid mesh was found: a cell has no area");
    for (const Edge *edge = mesh->edges; edge < mesh->edges + mesh->edge_count; edge++) {
        const Parabola arc = parabola_of_edge(edge, mesh->x);
        if (borders_fold(mesh, edge))
            shorten(job, &arc, error);
    }
    return STATUS_RETRY;
}

static Status attempt(Job *job, Arena *scratch, Mesh **mesh, Error *error) {
    SizeField field = job->field;
    size_field_lower(scratch, &field, &job->repairs);
    Border edges = {.arena = scratch, .layout = job->layout};
    divide_pieces(job, &field, &edges);
    Triangles triangles = {0};
    const Constraint *constraints =
        border_index(&edges) ? lay_constraints(&edges, &triangles) : NULL;
    if (!constraints)
        return FAIL_MEMORY(error);

    const MeshRules *rules = job->rules;
    const double longest = rules->size > 0 ? rules->size / rules->resolution : INFINITY;
    const Status status = triangles_fill(scratch, &triangles, constraints, edges.count, &field,
                                         longest, MAX_MESH_CELLS);
    if (status == STATUS_BAD_INPUT)
        return sizing_refuse(rules, error);
    if (status == STATUS_RETRY) {
        repair_crossings(job, &edges, constraints, triangles.x, error);
        return STATUS_RETRY;
    }
    if (status != STATUS_OK || !triangles_smooth(scratch, &triangles, longest) ||
        !add_layers(job, &edges, constraints, &triangles))
        return FAIL_MEMORY(error);
    TRY(triangles_elevate(&triangles, &edges, constraints, rules, mesh, error));
    mesh_bend_wedges(*mesh);
    return repair_folds(job, *mesh, edges.width, error);
}

static Status run_attempts(Job *job, Mesh **mesh, Error *error) {
    for (int attempts = 1;; attempts++) {
        const int repairs = job->repairs.count;
        Arena scratch = {0};
        Status status = attempt(job, &scratch, mesh, error);
        if (scratch.failed || job->arena.failed)
            status = FAIL_MEMORY(error);
        arena_release(&scratch);
        if (status == STATUS_OK)
            return status;
        mesh_destroy(*mesh);
        *mesh = NULL;
        if (status != STATUS_RETRY || attempts == MAX_ATTEMPTS || job->repairs.count == repairs)
            return status;
    }
}

Status mesh_generate(const Layout *layout, const MeshRules *rules, const Precedent *precedent,
                     Mesh **mesh, Error *error) {
    *mesh = NULL;
    Job job = {.layout = layout, .rules = rules, .traced = precedent ? precedent->traced : NULL};
    job.image = periodic_images(&job.arena, layout, rules);
    Status status = sizing_build(&job.arena, layout, rules, precedent, &job.field, error);
    if (status == STATUS_OK)
        status = run_attempts(&job, mesh, error);
    arena_release(&job.arena);
    return status;
}

Status mesh_triangulate(const Layout *layout, const MeshRules *rules, Mesh **mesh, Error *error) {
    const Status status = mesh_generate(layout, rules, NULL, mesh, error);
    if (status != STATUS_RETRY)
        return status;
    const Error cause = *error;
    return FAIL_AT(error, &rules->source, "%s; move them apart, or let them overlap clearly",
                   cause.message);
}
