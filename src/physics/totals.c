#include "physics/totals.h"

#include "base/partition.h"
#include "fem/sample.h"
#include "physics/conservation.h"
#include "physics/scalars.h"

/* Laws that share a part disturb each other, so they are restored in turn a few times. */
enum { SWEEPS = 20 };

/* `mass` is the integral of each node's shape function. */
static void add_nodes(const Model *model, const double *state, const Scalar *scalar,
                      const Medium *medium, const int *nodes, const double *mass, int count) {
    if (!medium)
        return;
    const double *c = scalar_values(model, scalar, state), capacity = expr_value(medium->capacity);
    Total *sum = &model->totals[scalar_part(model, scalar, nodes[0])];
    for (int k = 0; k < count; k++) {
        sum->total += capacity * mass[k] * c[nodes[k]];
        sum->magnitude += capacity * mass[k] * fabs(c[nodes[k]]);
    }
}

static void add_cell(const Model *model, const double *state, int cell) {
    const Element *element = &model->space.element;
    const int *nodes = mesh_cell(model->mesh, cell), count = (int)element->shape;
    const Vec2 *x = model_position(model, state);
    double mass[MAX_CELL_NODES] = {0};
    for (int q = 0; q < element->point_count; q++) {
        const Basis *basis = &element->basis[q];
        Vec2 along = {0, 0}, across = {0, 0};
        for (int k = 0; k < count; k++) {
            along = vec_step(along, basis->slope[k].x, x[nodes[k]]);
            across = vec_step(across, basis->slope[k].y, x[nodes[k]]);
        }
        const double volume = element->weight[q] * vec_cross(along, across) *
                              space_girth(&model->space, combine(count, basis->velocity, nodes, x));
        for (int k = 0; k < count; k++)
            mass[k] += volume * basis->velocity[k];
    }
    for (const Scalar *scalar = model->problem->scalars; scalar < scalars_end(model->problem);
         scalar++)
        add_nodes(model, state, scalar, scalar_in_cell(scalar, model->mesh, cell), nodes, mass,
                  count);
}

static void add_edge(const Model *model, const double *state, const Edge *edge) {
    double mass[3] = {0};
    for (int q = 0; q < EDGE_POINTS; q++) {
        const EdgeSample at =
            sample_edge(edge->node, model_position(model, state), edge_abscissa[q]);
        for (int k = 0; k < 3; k++)
            mass[k] += edge_weight[q] * vec_length(at.tangent) * space_girth(&model->space, at.x) *
                       at.value[k];
    }
    for (const Scalar *scalar = model->problem->scalars; scalar < scalars_end(model->problem);
         scalar++)
        add_nodes(model, state, scalar, scalar_on_surface(scalar, model->mesh, edge), edge->node,
                  mass, 3);
}

Total *totals_measure(const Model *model, const double *state) {
    bool in_cells = false;
    for (int p = 0; p < model->parts.count; p++) {
        model->totals[p] = (Total){0};
        in_cells |= !model->parts.part[p].scalar->on_surfaces;
    }
    for (int cell = 0; cell < model->mesh->cell_count && in_cells; cell++)
        add_cell(model, state, cell);
    for (int e = 0; e < model->mesh->edge_count; e++)
        if (model_edge_is_free(model, e))
            add_edge(model, state, &model->mesh->edges[e]);
    return model->totals;
}

/* Add the changes that the model's totals hold, and note the result. */
static void apply_changes(const Model *model, double *state, double *restored) {
    const Total *totals = model->totals;
    for (int s = 0; s < model->problem->scalar_count; s++) {
        const Scalar *scalar = &model->problem->scalars[s];
        double *c = scalar_values(model, scalar, state), change = 0, magnitude = 0;
        for (int p = 0; p < model->parts.count; p++)
            if (model->parts.part[p].scalar == scalar) {
                change += fabs(totals[p].change);
                magnitude += totals[p].magnitude;
            }
        for (int node = 0; node < model->mesh->node_count && change > 0; node++) {
            const int p = scalar_part(model, scalar, node);
            if (p != NONE && totals[p].change != 0)
                c[node] += totals[p].change / totals[p].magnitude * fabs(c[node]);
        }
        if (restored && change > 0)
            restored[s] += change / magnitude;
    }
    for (int p = 0; p < model->parts.count; p++)
        part_dofs(model, state, p)[PART_AMOUNT] = totals[p].total + totals[p].change;
}

void totals_note(const Model *model, double *state) {
    if (!model->conservation)
        return;
    totals_measure(model, state);
    apply_changes(model, state, NULL);
}

void totals_copy(const Model *model, const double *from, double *to) {
    for (int p = 0; p < model->parts.count; p++)
        part_dofs(model, to, p)[PART_AMOUNT] = part_dofs(model, from, p)[PART_AMOUNT];
}

/* Each part of the law changes by the same share of its magnitude. */
static void restore_law(const Model *model, const double *state, const double *weight) {
    Total *totals = model->totals;
    double deficit = 0, magnitude = 0;
    for (int p = 0; p < model->parts.count; p++)
        if (weight[p] != 0) {
            deficit += weight[p] * (part_dofs(model, state, p)[PART_AMOUNT] - totals[p].total -
                                    totals[p].change);
            magnitude += fabs(weight[p]) * fmax(totals[p].magnitude, 0);
        }
    for (int p = 0; p < model->parts.count && magnitude > 0; p++)
        if (weight[p] != 0)
            totals[p].change +=
                copysign(fmax(totals[p].magnitude, 0), weight[p]) * deficit / magnitude;
}

void totals_restore(const Model *model, double *state, double *restored) {
    if (!model->conservation)
        return;
    const Laws *laws = conservation_laws(model, false);
    totals_measure(model, state);
    for (int i = 0; i < SWEEPS * laws->count; i++)
        if (laws->holds[i % laws->count])
            restore_law(model, state, law_weights(laws, i % laws->count));
    for (int s = 0; restored && s < model->problem->scalar_count; s++)
        restored[s] = 0;
    apply_changes(model, state, restored);
}

/* The sum over a model's parts in one set. They lie from `first` on in the partition. */
static Total sum_over(const Model *model, int *kin, int first, int root) {
    Total sum = {0};
    for (int p = 0; p < model->parts.count; p++)
        if (partition_find(kin, first + p) == root) {
            sum.total += model->totals[p].total;
            sum.magnitude += fmax(model->totals[p].magnitude, 0);
        }
    return sum;
}

static void adopt_orphans(const Model *old, const Model *fresh, int *kin) {
    for (int q = 0; q < old->parts.count; q++) {
        const int root = partition_find(kin, fresh->parts.count + q);
        int heir = NONE;
        bool is_alone = part_may_be_conserved(&old->parts.part[q]);
        for (int p = 0; p < fresh->parts.count; p++) {
            is_alone &= partition_find(kin, p) != root;
            if (fresh->parts.part[p].scalar == old->parts.part[q].scalar &&
                (heir == NONE || fresh->totals[p].magnitude > fresh->totals[heir].magnitude))
                heir = p;
        }
        if (is_alone && heir != NONE)
            partition_join(kin, heir, root);
    }
}

void totals_carry(const Model *old, const double *from, const Model *fresh, double *to, int *kin,
                  double *restored) {
    if (!fresh->conservation)
        return;
    totals_measure(old, from);
    Total *after = totals_measure(fresh, to);
    adopt_orphans(old, fresh, kin);
    for (int p = 0; p < fresh->parts.count; p++) {
        const int root = partition_find(kin, p);
        const Total was = sum_over(old, kin, fresh->parts.count, root),
                    is = sum_over(fresh, kin, 0, root);
        if (part_may_be_conserved(&fresh->parts.part[p]) && after[p].magnitude > 0 &&
            was.magnitude > 0)
            after[p].change = (was.total - is.total) * after[p].magnitude / is.magnitude;
    }
    apply_changes(fresh, to, restored);
}
