#include "physics/conservation.h"

#include "physics/edge_variables.h"
#include "physics/evaporation.h"
#include "physics/scalars.h"

#include <string.h>

static const double rounding = 1e-12; /* of the terms of a sum that cancels */

/* What one place supplies to each scalar's part there. */
typedef struct {
    int part[MAX_FIELDS]; /* or NONE */
    double sum[MAX_FIELDS], size[MAX_FIELDS];
} Supply;

/* A cell or an edge, which stands for all of its region or piece. */
typedef struct {
    const Model *model;
    int cell;
    const Edge *edge;
} Place;

/* From 1 to 2. */
static double arbitrary(int probe, int index) {
    return 1 + fmod(fabs(1e4 * sin(1 + 12.9898 * probe + 78.233 * index)), 1);
}

static void add(Supply *supply, int s, double term) {
    supply->sum[s] += term;
    supply->size[s] += fabs(term);
}

/* flux(c) is a variable of its own only where a value is given. Each pass settles another link of a
 * chain of fluxes that use each other. */
static void settle_fluxes(const Place *place, const ExprPoint *at, double *added) {
    const Problem *problem = place->model->problem;
    for (int i = 0; i < problem->scalar_count * problem->scalar_count; i++) {
        const int s = i % problem->scalar_count;
        const ScalarCondition condition =
            scalar_condition(&problem->scalars[s], place->model->mesh, place->edge);
        if (!condition.value)
            added[field_variable(s, FIELD_FLUX) - POINT_VARIABLES] =
                expr_eval_generic(condition.flux, at);
    }
}

/* The speed at which the medium on one side leaves through an edge. */
static double outflow(const Place *place, int side, const ExprPoint *at) {
    const Model *model = place->model;
    const Edge *edge = place->edge;
    const Piece *piece = edge_piece(model->mesh, edge);
    const Condition *condition = model_condition(model, model_edge_index(model, edge));
    if (cell_is_still(model, edge->cell[side]))
        return condition_has(condition, TRAIT_SURFACE) || piece->track ? at->u : 0;
    if (condition->evaporation)
        return (side == LEFT ? 1 : -1) * evaporation_factor(model, edge, side) *
               expr_eval_generic(condition->evaporation, at);
    return condition->type && !condition_has(condition, TRAIT_SURFACE | TRAIT_PERIODIC) &&
                   condition_crossing(condition, piece) != CROSSING_NONE
               ? at->v
               : 0;
}

static void add_edge(const Place *place, int s, const ExprPoint *at, double sign, Supply *supply) {
    const Mesh *mesh = place->model->mesh;
    const Scalar *scalar = &place->model->problem->scalars[s];
    const double *own = at->added + field_variable(s, FIELD_VALUE) - POINT_VARIABLES;
    const Medium *surface = scalar_on_surface(scalar, mesh, place->edge);
    supply->part[s] = scalar_part(place->model, scalar, place->edge->node[1]);
    add(supply, s, sign * (surface ? expr_eval_generic(surface->source, at) : -own[FIELD_FLUX]));
    for (int side = LEFT; side <= RIGHT; side++) {
        const Medium *medium = scalar_in_cell(scalar, mesh, place->edge->cell[side]);
        if (medium)
            add(supply, s,
                -sign * expr_value(medium->capacity) * own[FIELD_VALUE] * outflow(place, side, at));
    }
}

/* Add the supply at one probe of the point, and one of the fields. */
static void add_probe(const Place *place, int point, int fields, double sign, Supply *supply) {
    const Model *model = place->model;
    const Problem *problem = model->problem;
    double added[MAX_ADDED];
    ExprPoint at = {.added = added};
    for (int k = 0; k < POINT_VARIABLES; k++)
        *expr_point_variable(&at, k) = arbitrary(point, k) * (k <= VARIABLE_Y ? model->length : 1);
    for (int k = POINT_VARIABLES; k < problem->variable_count; k++) {
        const Scalar *scalar = &problem->scalars[variable_field(k)];
        const double size = fmax(fabs(scalar->least), fabs(scalar->most));
        added[k - POINT_VARIABLES] = arbitrary(fields, k) * (size > 0 ? size : 1);
    }
    if (place->edge)
        settle_fluxes(place, &at, added);
    for (int s = 0; s < problem->scalar_count; s++) {
        const Scalar *scalar = &problem->scalars[s];
        const Medium *medium = scalar_in_cell(scalar, model->mesh, place->cell);
        supply->part[s] =
            medium ? scalar_part(model, scalar, mesh_cell(model->mesh, place->cell)[0]) : NONE;
        if (medium)
            add(supply, s, sign * expr_eval_generic(medium->source, &at));
        else if (place->edge && scalar_reaches(scalar, model->mesh, place->edge))
            add_edge(place, s, &at, sign, supply);
    }
}

/* The rate at which a supply changes a law's sum, or 0 if its terms cancel. */
static double breach(const Laws *laws, int law, const Supply *supply, int scalar_count) {
    double sum = 0, size = 0;
    for (int s = 0; s < scalar_count && laws->holds[law]; s++) {
        const double weight = supply->part[s] == NONE ? 0 : law_weights(laws, law)[supply->part[s]];
        sum += weight == 0 ? 0 : weight * supply->sum[s];
        size += weight == 0 ? 0 : fabs(weight) * supply->size[s];
    }
    return fabs(sum) <= rounding * size ? 0 : sum;
}

/* One step of Gaussian elimination: give up the last law that a supply breaks, to mend the others.
 */
static void eliminate(Laws *laws, const Supply *supply, int scalar_count) {
    int lost = NONE;
    double pivot = 0;
    for (int law = laws->count - 1; law >= 0; law--) {
        const double own = breach(laws, law, supply, scalar_count);
        if (own == 0)
            continue;
        if (lost == NONE || !isfinite(own / pivot)) {
            lost = law;
            pivot = own;
            laws->holds[law] = false;
        }
        for (int p = 0; p < laws->count && law != lost; p++) {
            double *weight = &law_weights(laws, law)[p];
            const double change = own / pivot * law_weights(laws, lost)[p];
            *weight = fabs(*weight - change) <= rounding * fabs(change) ? 0 : *weight - change;
        }
    }
}

static void probe_place(Conservation *self, const Place *place) {
    const int scalar_count = place->model->problem->scalar_count;
    for (int probe = 0; probe <= scalar_count; probe++) {
        Supply supply = {0};
        add_probe(place, probe, probe, 1, &supply);
        eliminate(&self->in_time, &supply, scalar_count);
        add_probe(place, probe, -1 - probe, -1, &supply);
        eliminate(&self->steady, &supply, scalar_count);
    }
}

static void rule_out(Conservation *self, int part, bool in_steady_states) {
    const Supply supply = {{part}, {1}, {1}};
    eliminate(&self->in_time, &supply, 1);
    if (in_steady_states)
        eliminate(&self->steady, &supply, 1);
}

static void probe_end(Conservation *self, const Model *model, const End *end) {
    for (const Scalar *scalar = model->problem->scalars; scalar < scalars_end(model->problem);
         scalar++) {
        const ScalarCondition condition = scalar_end_condition(scalar, model->mesh, end);
        const bool depends = condition.value || end_is_open(model, end) ||
                             (expr_uses(condition.flux) & USES_ANY_FIELD);
        if (scalar_on_surface(scalar, model->mesh, &model->mesh->edges[end->edge]) &&
            (depends || expr_uses(condition.flux) || expr_value(condition.flux) != 0))
            rule_out(self, scalar_part(model, scalar, end->node), depends);
    }
}

/* With a capacity that varies, the equation conserves nothing, but a steady state may still need to
 * be told a level. */
static void probe_cell(Conservation *self, const Model *model, int cell) {
    probe_place(self, &(Place){model, cell, NULL});
    for (const Scalar *scalar = model->problem->scalars; scalar < scalars_end(model->problem);
         scalar++) {
        const Medium *medium = scalar_in_cell(scalar, model->mesh, cell);
        if (medium && expr_uses(medium->capacity))
            rule_out(self, scalar_part(model, scalar, mesh_cell(model->mesh, cell)[0]), false);
    }
}

static void begin(Laws *laws) {
    memset(laws->weight, 0, (size_t)laws->count * (size_t)laws->count * sizeof *laws->weight);
    for (int law = 0; law < laws->count; law++) {
        laws->holds[law] = true;
        law_weights(laws, law)[law] = 1;
    }
}

static void find_laws(Conservation *self, const Model *model) {
    const Mesh *mesh = model->mesh;
    begin(&self->in_time);
    begin(&self->steady);
    for (int p = 0; p < model->parts.count; p++)
        if (!part_may_be_conserved(&model->parts.part[p]))
            rule_out(self, p, true);
    for (int p = 0; p < mesh->layout.piece_count; p++) {
        if (mesh->first_edge[p] == mesh->first_edge[p + 1])
            continue;
        const Edge *edge = &mesh->edges[mesh->first_edge[p]];
        probe_place(self, &(Place){model, NONE, edge});
        for (int side = LEFT; side <= RIGHT && edge->cell[side] != NONE; side++)
            probe_cell(self, model, edge->cell[side]);
    }
    for (int i = 0; i < model->surfaces.end_count; i++)
        probe_end(self, model, &model->surfaces.ends[i]);
}

static Laws laws_make(Arena *arena, int count) {
    return (Laws){count, NEW(arena, bool, count), NEW(arena, double, (size_t)count *(size_t)count)};
}

Conservation *conservation_make(Arena *arena, const Parts *parts) {
    bool any = false;
    for (int p = 0; p < parts->count; p++)
        any |= part_may_be_conserved(&parts->part[p]);
    if (!any)
        return NULL;
    const Conservation self = {.in_time = laws_make(arena, parts->count),
                               .steady = laws_make(arena, parts->count)};
    return COPY(arena, Conservation, &self, 1);
}

const Laws *conservation_laws(const Model *model, bool steady) {
    Conservation *self = model->conservation;
    const unsigned version = scope_version(model->problem->scope);
    if (!self->is_known || self->version != version)
        find_laws(self, model);
    self->is_known = true;
    self->version = version;
    return steady ? &self->steady : &self->in_time;
}

bool laws_include(const Laws *laws, int part) {
    for (int law = 0; law < laws->count; law++)
        if (laws->holds[law] && law_weights(laws, law)[part] != 0)
            return true;
    return false;
}
