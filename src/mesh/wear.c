/* A mesh is worn where it is both bad and clearly worse than when it was made. What no new mesh
 * can mend, such as a sharp wedge, therefore never asks for one. */
#include "mesh/outline_rules.h"
#include "mesh/quality.h"
#include "mesh/triangulate.h"

static const double QUALITY_LEFT = 0.5; /* of a cell's first quality */
static const double MOST_GROWTH = 2.5;  /* of a cell's longest edge, whatever set its size */
static const double OVER_LIMIT = 1.5;   /* times a size or tolerance written in the rules */
static const double OVER_AIM = 2;       /* times the size that curvature or a gap asks for */
static const double WORSE = 1.3;        /* times the same measure when the mesh was made */

static bool has_worsened(double now, double allowed, double at_first) {
    return now > allowed && now > WORSE * at_first;
}

static bool cell_is_worn(const Mesh *mesh, const Vec2 *x, const MeshRules *rules, int cell) {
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
} Ageing;

static bool edge_is_bent(const Ageing *ageing, int edge) {
    const MeshRules *rules = ageing->rules;
    const Stretch *now = &ageing->now.stretches[edge];
    const double tolerance = fmin(OVER_LIMIT * rules->refine / rules->resolution,
                                  OVER_AIM * sizing_surface_turn(rules) / 8);
    return rules->refine > 0 &&
           parabola_length(&now->arc) > OVER_AIM * sizing_floor(&ageing->now, rules, now->piece) &&
           has_worsened(outline_bend(&now->arc), tolerance,
                        outline_bend(&ageing->at_first.stretches[edge].arc));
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

static bool edge_is_worn(const Ageing *ageing, int edge) {
    const MeshRules *rules = ageing->rules;
    if (edge_is_bent(ageing, edge) ||
        has_worsened(over_limit(&ageing->now, rules, edge), OVER_LIMIT,
                     over_limit(&ageing->at_first, rules, edge)))
        return true;
    const double now = over_gap_size(&ageing->now, rules, edge);
    return now > OVER_AIM && now > WORSE * over_gap_size(&ageing->at_first, rules, edge);
}

static bool surface_is_worn(Arena *scratch, const Mesh *mesh, const Vec2 *x,
                            const MeshRules *rules) {
    const Border empty = {.arena = scratch, .layout = &mesh->layout};
    Ageing ageing = {rules, empty, empty};
    border_add_mesh_edges(&ageing.now, mesh, x);
    border_add_mesh_edges(&ageing.at_first, mesh, mesh->x);
    bool worn = false;
    if (border_index(&ageing.now) && border_index(&ageing.at_first))
        for (int edge = 0; edge < mesh->edge_count && !worn; edge++)
            worn = piece_has_free_rule(&mesh->layout, rules, mesh->edges[edge].piece) &&
                   edge_is_worn(&ageing, edge);
    return worn;
}

bool mesh_is_worn(Arena *scratch, const Mesh *mesh, const Vec2 *x, const MeshRules *rules) {
    if (mesh->shape != CELL_TRIANGLE)
        return false;
    for (int cell = 0; cell < mesh->cell_count; cell++)
        if (cell_is_worn(mesh, x, rules, cell))
            return true;
    return surface_is_worn(scratch, mesh, x, rules);
}
