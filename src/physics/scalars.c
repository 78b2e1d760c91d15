#include "physics/scalars.h"

#include "geometry/box.h"

#include <string.h>

/* Errors count against the range of a field, or how far it has left its first range, so that a
 * temperature may be in kelvin. One that is all but uniform, or that has died away, keeps these
 * shares of its size and of its first range. */
static const double size_share = 1e-3, first_range_share = 1e-2;

ScalarRange scalar_range(const Model *model, const Scalar *scalar, const double *state) {
    const double *c = scalar_values(model, scalar, state);
    ScalarRange range = {INFINITY, -INFINITY, NONE};
    for (int node = 0; node < model->mesh->node_count; node++) {
        if (scalar_part(model, scalar, node) == NONE)
            continue;
        range.lowest = c[node] < range.least ? node : range.lowest;
        range.least = c[node] < range.least ? c[node] : range.least;
        range.most = c[node] > range.most ? c[node] : range.most;
    }
    return range;
}

double scalar_scale(const Model *model, const Scalar *scalar, const double *state) {
    const ScalarRange range = scalar_range(model, scalar, state);
    if (range.lowest == NONE)
        return 0;
    const double span = fmax(range.most - range.least,
                             fmax(range.most - scalar->most, scalar->least - range.least));
    return fmax(fmax(span, size_share * fabs(range.most)),
                first_range_share * (scalar->most - scalar->least));
}

double scalar_extent(const Model *model, const Scalar *scalar) {
    Box box = {{NAN, NAN}, {NAN, NAN}};
    for (int node = 0; node < model->mesh->node_count; node++)
        if (scalar_part(model, scalar, node) != NONE)
            box = box_add(box, model->mesh->x[node]);
    return fmax(0, vec_distance(box.low, box.high));
}

/* Values that vary in time or with the fields are taken to differ unless they are written alike. */
static bool values_differ(const Expr *a, const Expr *b, const ExprPoint *at, double rounding) {
    if ((expr_uses(a) | expr_uses(b)) & ~(unsigned)USES_POSITION)
        return strcmp(expr_text(a), expr_text(b)) != 0;
    return fabs(expr_eval(a, at) - expr_eval(b, at)) > rounding;
}

bool scalar_jumps_at(const Model *model, const Scalar *scalar, int corner) {
    const Mesh *mesh = model->mesh;
    const Expr *first = NULL;
    for (int p = 0; p < mesh->layout.piece_count; p++) {
        const int *ends = mesh->layout.pieces[p].corner;
        if ((ends[0] != corner && ends[1] != corner) ||
            mesh->first_edge[p] == mesh->first_edge[p + 1])
            continue;
        const Expr *value = scalar_condition(scalar, mesh, &mesh->edges[mesh->first_edge[p]]).value;
        const Vec2 x = mesh->x[mesh->corner_node[corner]];
        if (first && value &&
            values_differ(first, value, &(ExprPoint){.x = x.x, .y = x.y},
                          1e-6 * (scalar->most - scalar->least)))
            return true;
        first = first ? first : value;
    }
    return false;
}

double scalar_diffusivity(const Model *model, const Scalar *scalar) {
    const ExprPoint at = {.x = model->mesh->x[0].x, .y = model->mesh->x[0].y, .t = model->t};
    double highest = 0;
    for (int k = 0; k < scalar_media_count(model, scalar); k++) {
        const double ratio = expr_eval(scalar->media[k].diffusivity, &at) /
                             expr_eval(scalar->media[k].capacity, &at);
        highest = isfinite(ratio) ? fmax(highest, ratio) : highest;
    }
    return highest;
}

double scalars_diffusivity(const Model *model) {
    double highest = 0;
    for (int s = 0; s < model->problem->scalar_count; s++)
        highest = fmax(highest, scalar_diffusivity(model, &model->problem->scalars[s]));
    return highest;
}

static Status set_nodes(const Model *model, const Expr *expr, const int *nodes, int count,
                        double *c, Error *error) {
    for (int k = 0;
         k < count && expr && !(expr_uses(expr) & ~(unsigned)(USES_POSITION | USES_TIME)); k++) {
        const Vec2 x = model->mesh->x[nodes[k]];
        TRY(expr_eval_finite(expr, &(ExprPoint){.x = x.x, .y = x.y}, &c[nodes[k]], error));
    }
    return STATUS_OK;
}

/* Where two fluids begin with different values, a node between them takes their mean by the
 * capacities, as the field does at once. */
static Status begin_in_cells(const Model *model, const Scalar *scalar, double *c, Error *error) {
    const Mesh *mesh = model->mesh;
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        const Medium *medium = scalar_in_cell(scalar, mesh, cell);
        for (int k = 0; medium && !medium->initial && k < (int)mesh->shape; k++)
            c[mesh_cell(mesh, cell)[k]] = 0;
        if (medium)
            TRY(set_nodes(model, medium->initial, mesh_cell(mesh, cell), (int)mesh->shape, c,
                          error));
    }
    for (const Edge *edge = mesh->edges; edge < mesh->edges + mesh->edge_count; edge++) {
        const Medium *side[2] = {scalar_in_cell(scalar, mesh, edge->cell[LEFT]),
                                 scalar_in_cell(scalar, mesh, edge->cell[RIGHT])};
        for (int k = 0; k < 3 && side[0] && side[1] && side[0]->initial != side[1]->initial; k++) {
            const ExprPoint at = {.x = mesh->x[edge->node[k]].x, .y = mesh->x[edge->node[k]].y};
            const double left = expr_eval(side[0]->capacity, &at),
                         right = expr_eval(side[1]->capacity, &at);
            const double share = left + right > 0 ? left / (left + right) : 0.5;
            c[edge->node[k]] = share * expr_eval(side[0]->initial, &at) +
                               (1 - share) * expr_eval(side[1]->initial, &at);
        }
    }
    return STATUS_OK;
}

static bool has_initial_value(const Model *model, const Scalar *scalar) {
    const int count = scalar_media_count(model, scalar);
    bool has = false;
    for (int k = 0; k < count; k++)
        has |= scalar->media[k].initial != NULL;
    return has;
}

static Status begin(const Model *model, const Scalar *scalar, bool as_guess, double *c,
                    Error *error) {
    const Mesh *mesh = model->mesh;
    TRY(begin_in_cells(model, scalar, c, error));
    for (int node = 0; node < mesh->node_count && as_guess; node++)
        c[node] = scalar_part(model, scalar, node) == NONE ? 0 : scalar->typical;
    for (const Edge *edge = mesh->edges; edge < mesh->edges + mesh->edge_count; edge++) {
        const Medium *medium = scalar_on_surface(scalar, mesh, edge);
        TRY(set_nodes(model, medium ? medium->initial : scalar_condition(scalar, mesh, edge).value,
                      edge->node, 3, c, error));
    }
    for (const End *end = model->surfaces.ends;
         end < model->surfaces.ends + model->surfaces.end_count; end++)
        TRY(set_nodes(model, scalar_end_condition(scalar, mesh, end).value, &end->node, 1, c,
                      error));
    for (int node = 0; node < mesh->node_count; node++)
        c[node] = c[mesh->twin[node]];
    return STATUS_OK;
}

Status scalars_begin(const Model *model, bool as_guess, double *state, Error *error) {
    for (const Scalar *scalar = model->problem->scalars; scalar < scalars_end(model->problem);
         scalar++)
        TRY(begin(model, scalar, as_guess && !has_initial_value(model, scalar),
                  scalar_values(model, scalar, state), error));
    return STATUS_OK;
}
