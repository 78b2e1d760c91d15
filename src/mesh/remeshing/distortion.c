/* A mesh is distorted where it is both bad and clearly worse than when it was made. What no new
 * mesh can mend, such as a sharp wedge, therefore never asks for one. */
#include "mesh/generating/outline_rules.h"
#include "mesh/quality.h"
#include "mesh/remeshing/remesh.h"

static const double QUALITY_LEFT = 0.5; /* of a cell's first quality */
static const double MOST_GROWTH = 2.5;  /* of a cell's longest edge, whatever set its size */
static const double OVER_LIMIT = 1.5;   /* times a size or tolerance written in the rules */
static const double OVER_AIM = 2;       /* times the size that curvature or a gap asks for */
static const double WORSE = 1.3;        /* times the same measure when the mesh was made */

static bool has_worsened(double now, double allowed, double at_first) {
    return now > allowed && now > WORSE * at_first;
}

static bool cell_is_distorted(const Mesh *mesh, const Vec2 *x, const MeshRules *rules, int cell) {
    const double quality = triangle_quality(mesh, x, cell);
    if (quality < QUALITY_LEFT && quality < QUALITY_LEFT * triangle_quality(mesh, mesh->x, cell))
        return true;
    const int node = mesh_cell(mesh, cell)[0];
    const double now = cell_longest_edge(mesh, x, cell);
    const double at_first = cell_longest_edge(mesh, mesh->x, cell);
    return now > MOST_GROWTH * at_first ||
           has_worsened(now / sizing_limit(rules, NONE, x[node]), OVER_LIMIT,
                        at_first / sizing_limit(rules, NONE, mesh->x[node]));
}

/* A mesh's edges as they are and as they were made. */
typedef struct {
    const MeshRules *rules;
    Border now, at_first;
} Distortion;

static bool edge_is_bent(const Distortion *distortion, int edge) {
    const MeshRules *rules = distortion->rules;
    const Stretch *now = &distortion->now.stretches[edge];
    const double tolerance = fmin(OVER_LIMIT * rules->refine / rules->resolution,
                                  OVER_AIM * sizing_surface_turn(rules) / 8);
    return rules->refine > 0 &&
           parabola_length(&now->arc) >
               OVER_AIM * sizing_floor(&distortion->now, rules, now->piece) &&
           has_worsened(outline_bend(&now->arc), tolerance,
                        outline_bend(&distortion->at_first.stretches[edge].arc));
}

static double over_limit(const Border *border, const MeshRules *rules, int edge) {
    const Stretch *stretch = &border->stretches[edge];
    return parabola_length(&stretch->arc) /
           sizing_limit(rules, border->layout->pieces[stretch->piece].boundary,
                        stretch->arc.middle);
}

static double over_gap_size(const Border *border, const MeshRules *rules, int edge) {
    const Stretch *stretch = &border->stretches[edge];
    const double length = parabola_length(&stretch->arc);
    return length / sizing_for_gaps(border, rules, stretch, 0.5, length);
}

static bool edge_is_distorted(const Distortion *distortion, int edge) {
    const MeshRules *rules = distortion->rules;
    if (edge_is_bent(distortion, edge) ||
        has_worsened(over_limit(&distortion->now, rules, edge), OVER_LIMIT,
                     over_limit(&distortion->at_first, rules, edge)))
        return true;
    const double now = over_gap_size(&distortion->now, rules, edge);
    return now > OVER_AIM && now > WORSE * over_gap_size(&distortion->at_first, rules, edge);
}

static bool surface_is_distorted(Arena *scratch, const Mesh *mesh, const Vec2 *x,
                                 const MeshRules *rules) {
    const Border empty = {.arena = scratch, .layout = &mesh->layout};
    Distortion distortion = {rules, empty, empty};
    border_add_mesh_edges(&distortion.now, mesh, x);
    border_add_mesh_edges(&distortion.at_first, mesh, mesh->x);
    bool distorted = false;
    if (border_index(&distortion.now) && border_index(&distortion.at_first))
        for (int edge = 0; edge < mesh->edge_count && !distorted; edge++)
            distorted = piece_has_free_rule(&mesh->layout, rules, mesh->edges[edge].piece) &&
                        edge_is_distorted(&distortion, edge);
    return distorted;
}

bool mesh_is_distorted(Arena *scratch, const Mesh *mesh, const Vec2 *x, const MeshRules *rules) {
    if (mesh->shape != CELL_TRIANGLE)
        return false;
    for (int cell = 0; cell < mesh->cell_count; cell++)
        if (cell_is_distorted(mesh, x, rules, cell))
            return true;
    return surface_is_distorted(scratch, mesh, x, rules);
}
