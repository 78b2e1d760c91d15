#include "physics/steady_totals.h"

#include "fem/complex_step.h"
#include "fem/dual_cell.h"
#include "physics/conservation.h"
#include "physics/scalars.h"
#include "physics/totals.h"

#include <string.h>

/* A cell or an edge of a part. Its dofs are the x of its nodes, their y, their values, and the
 * part's total and source. One more block, the last, has those two of every part. */
typedef struct TotalBlock {
    const Medium *medium;
    const int *nodes;
    int node_count, part;
} TotalBlock;

static void list_block(Arena *arena, Model *model, const Scalar *scalar, TotalBlock block) {
    block.part = block.medium ? scalar_part(model, scalar, block.nodes[0]) : NONE;
    if (block.part != NONE && part_has_unknowns(model, block.part) &&
        RESERVE(arena, model->total_blocks, model->total_block_capacity,
                model->total_block_count + 1))
        model->total_blocks[model->total_block_count++] = block;
}

void steady_totals_find(Arena *arena, Model *model) {
    const Mesh *mesh = model->mesh;
    for (const Scalar *scalar = model->problem->scalars; scalar < scalars_end(model->problem);
         scalar++) {
        for (int cell = 0; cell < mesh->cell_count; cell++)
            list_block(arena, model, scalar,
                       (TotalBlock){scalar_in_cell(scalar, mesh, cell), mesh_cell(mesh, cell),
                                    (int)mesh->shape, NONE});
        for (const Edge *edge = mesh->edges; edge < mesh->edges + mesh->edge_count; edge++)
            list_block(arena, model, scalar,
                       (TotalBlock){scalar_on_surface(scalar, mesh, edge), edge->node, 3, NONE});
    }
}

int steady_totals_block_count(const Model *model) {
    return model->total_block_count + (model->total_block_count > 0);
}

int steady_totals_most_dofs(const Model *model) {
    return model->total_block_count > 0 ? 3 * MAX_CELL_NODES + 2 * model->parts.count : 0;
}

static int list_part_dofs(const Model *model, int part, int *dofs) {
    dofs[0] = space_dof(&model->space, model->problem->totals_field, part) + PART_TOTAL;
    dofs[1] = space_dof(&model->space, model->problem->totals_field, part) + PART_SOURCE;
    return 2;
}

int steady_totals_dofs(const Model *model, int index, int *dofs) {
    int count = 0;
    if (index == model->total_block_count) {
        for (int p = 0; p < model->parts.count; p++)
            count += list_part_dofs(model, p, dofs + count);
        return count;
    }
    const TotalBlock *block = &model->total_blocks[index];
    for (int row = 0; row < 3; row++)
        for (int k = 0; k < block->node_count; k++)
            dofs[count++] =
                row < 2 ? space_dof(&model->space, FIELD_POSITION, block->nodes[k]) + row
                        : space_dof(&model->space, model->parts.part[block->part].scalar->field,
                                    block->nodes[k]);
    return count + list_part_dofs(model, block->part, dofs + count);
}

/* The integral of each node's shape function, per radian. */
static void find_masses(const Space *space, int count, const Dual *xy, Dual *mass) {
    const bool is_edge = count == 3;
    for (int q = 0; q < (is_edge ? EDGE_POINTS : space->element.point_count); q++) {
        Basis basis = is_edge ? (Basis){0} : space->element.basis[q];
        double slope[3];
        if (is_edge)
            edge_basis(edge_abscissa[q], basis.velocity, slope);
        for (int k = 0; k < 3 && is_edge; k++)
            basis.slope[k].x = slope[k];
        const DualMap map = dual_map(&basis, count, xy);
        const Dual size = is_edge ? edge_weight[q] * dual_sqrt(dual2_dot(map.along, map.along))
                                  : space->element.weight[q] * map.jacobian;
        for (int k = 0; k < count; k++)
            mass[k] += basis.velocity[k] * size * dual_radius(space->axisymmetric, map.x);
    }
}

typedef struct {
    const Model *model;
    const TotalBlock *block;
} Integral;

static bool find_rows(const void *data, const Dual *value, const Dual *rate, Dual *rows) {
    (void)rate;
    const Integral *self = data;
    const int count = self->block->node_count, total = 3 * count;
    const double capacity =
        model_full_turn(self->model) * expr_value(self->block->medium->capacity);
    Dual mass[MAX_CELL_NODES] = {0};
    find_masses(&self->model->space, count, value, mass);
    rows[total] = rows[total + 1] = 0;
    for (int k = 0; k < count; k++) {
        rows[k] = rows[count + k] = 0;
        rows[2 * count + k] = -value[total + 1] * mass[k];
        rows[total] += capacity * mass[k] * value[2 * count + k];
    }
    return true;
}

/* The slope of row i of the last block by its dof j. `laws` is NULL in time. */
static double law_slope(const Laws *laws, int i, int j) {
    const bool is_law = i % 2 == 1 && laws && laws->holds[i / 2];
    if (is_law)
        return j % 2 == 0 ? law_weights(laws, i / 2)[j / 2] : 0;
    return i != j ? 0 : i % 2 ? 1 : -1;
}

static void add_laws(const Assembly *assembly, const Laws *laws, int block) {
    const Model *model = assembly->evaluation->model;
    const double *state = assembly->evaluation->state;
    const int count = 2 * model->parts.count;
    int dofs[count];
    memset(dofs, 0, sizeof dofs);
    double column[count];
    steady_totals_dofs(model, model->total_block_count, dofs);
    for (int j = 0; j < count; j++) {
        const double amount = j % 2 == 0 ? part_dofs(model, state, j / 2)[PART_AMOUNT] : 0;
        for (int i = 0; i < count; i++) {
            column[i] = law_slope(laws, i, j);
            assembly->residual[dofs[i]] += column[i] * (state[dofs[j]] - (i % 2) * amount);
        }
        if (assembly->jacobian)
            pattern_add(assembly->jacobian, block, &(LocalMatrix){count, j, 1, column, 1});
    }
}

void steady_totals_add(const Assembly *assembly, int first_block) {
    const Evaluation *evaluation = assembly->evaluation;
    const Model *model = evaluation->model;
    if (model->total_block_count == 0)
        return;
    const Laws *laws = evaluation->instant->steady ? conservation_laws(model, true) : NULL;
    const Trajectory path = {evaluation->state, evaluation->state, 0};
    for (int i = 0; i < model->total_block_count && laws; i++) {
        if (!laws_include(laws, model->total_blocks[i].part))
            continue;
        int dofs[3 * MAX_CELL_NODES + 2];
        const Integral integral = {model, &model->total_blocks[i]};
        const DualBlock block = {first_block + i, steady_totals_dofs(model, i, dofs), dofs,
                                 find_rows, &integral};
        complex_step_add(&block, &path, assembly->residual, assembly->jacobian);
    }
    add_laws(assembly, laws, first_block + model->total_block_count);
}
