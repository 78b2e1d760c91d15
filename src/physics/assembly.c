#include "physics/assembly.h"

#include "physics/global_unknowns.h"
#include "physics/interior_penalty.h"
#include "physics/steady_totals.h"
#include "physics/term.h"

/* Take the lowest term out of a set. */
static const Term *next_term(uint64_t *set) {
    const Term *term = term_table.row[__builtin_ctzll(*set)];
    *set &= *set - 1;
    return term;
}

uint64_t terms_on_edge(const Model *model, int edge) {
    uint64_t set = 0;
    for (int k = 0; k < term_table.count; k++)
        if (term_table.row[k]->acts_on && term_table.row[k]->acts_on(model, edge))
            set |= (uint64_t)1 << k;
    return set;
}

bool terms_act_on_nodes(uint64_t terms) {
    while (terms)
        if (next_term(&terms)->node)
            return true;
    return false;
}

Evaluation assembly_begin(const Model *model, const Instant *instant, const double *state,
                          double pace, Error *error) {
    Evaluation evaluation = {
        .model = model, .instant = instant, .state = state, .pace = pace, .error = error};
    evaluation.static_gravity = model_static_gravity(model);
    evaluation.gravity = vec_sub(model_gravity(model), evaluation.static_gravity);
    for (int k = 0; k < term_table.count; k++)
        if (!term_table.row[k]->applies || term_table.row[k]->applies(&evaluation))
            evaluation.terms |= (uint64_t)1 << k;
    return evaluation;
}

static int block_dofs(const void *data, int block, int *dofs) {
    const Coupling *coupling = data;
    const Model *model = coupling->model;
    if (block < model->mesh->cell_count)
        return cell_dofs(&model->space, coupling->constraints, block, dofs);
    block -= model->mesh->cell_count;
    if (block < model->boundary_element_count)
        return boundary_element_dofs(&model->space, &model->boundary_elements[block], dofs);
    block -= model->boundary_element_count;
    if (block < model->joint_count)
        return joint_dofs(&model->space, &model->joints[block], dofs);
    return steady_totals_dofs(model, block - model->joint_count, dofs);
}

Blocks assembly_blocks(const Coupling *coupling) {
    const Model *model = coupling->model;
    int most_on_edge = 0;
    for (int i = 0; i < model->boundary_element_count; i++) {
        const int count = boundary_element_dof_count(&model->space, &model->boundary_elements[i]);
        most_on_edge = count > most_on_edge ? count : most_on_edge;
    }
    return (Blocks){model->mesh->cell_count + model->boundary_element_count + model->joint_count +
                        steady_totals_block_count(model),
                    cell_most_dofs(&model->space) + most_on_edge + JOINT_DOFS +
                        steady_totals_most_dofs(model),
                    block_dofs, coupling};
}

static Trajectory trajectory(const Evaluation *evaluation, double damping) {
    const Instant *instant = evaluation->instant;
    const double strouhal = expr_value(evaluation->model->problem->strouhal);
    return (Trajectory){evaluation->state, instant->origin, strouhal * (instant->rate + damping)};
}

typedef struct {
    CellBatch cells;
    uint64_t terms; /* those that have a kernel */
} CellWork;

static void begin_batch(void *data, const Batch *batch) {
    cell_batch_begin(&((CellWork *)data)->cells, batch);
}

static void add_cell_terms(void *data, const CellPoint *point) {
    CellWork *work = data;
    for (uint64_t set = work->terms; set;)
        next_term(&set)->cell(&work->cells, point);
}

void assembly_add_cells(void *data, int first, int end) {
    const Assembly *assembly = data;
    Evaluation *evaluation = assembly->evaluation;
    Lanes cache[cell_batch_cache_size(evaluation->model->problem)];
    CellWork work = {.terms = 0};
    CellTerms terms = {&work, begin_batch, add_cell_terms, false};
    cell_batch_init(&work.cells, evaluation, cache);
    for (int k = 0; k < term_table.count; k++)
        if ((evaluation->terms >> k & 1U) && term_table.row[k]->cell) {
            work.terms |= (uint64_t)1 << k;
            terms.reads_rate_gradients |= term_table.row[k]->reads_rate_gradients;
        }
    const Trajectory path = trajectory(evaluation, 0);
    integrate_cells(&evaluation->model->space, &terms, &path, first, end, assembly->residual,
                    assembly->jacobian);
}

bool assembly_is_thread_safe(const Evaluation *evaluation) {
    bool safe = true;
    for (uint64_t set = evaluation->terms; set;) {
        const Term *term = next_term(&set);
        safe &= !term->is_thread_safe || term->is_thread_safe(evaluation->model->problem);
    }
    return safe;
}

static void add_boundary_terms(void *data, const BoundaryElement *element, const BoundaryPoint *at,
                               BoundaryFlux *flux) {
    Evaluation *evaluation = data;
    const Edge *edge = &evaluation->model->mesh->edges[element->edge];
    for (uint64_t set = evaluation->terms & element->terms; set;)
        next_term(&set)->boundary(evaluation, edge, at, flux);
}

static void add_node_terms(void *data, const BoundaryPoint *at, Dual *residual) {
    Evaluation *evaluation = data;
    const Edge *edge = &evaluation->model->mesh->edges[at->element->edge];
    for (uint64_t set = evaluation->terms & at->element->terms; set;) {
        const Term *term = next_term(&set);
        if (term->node)
            term->node(evaluation, edge, at, residual);
    }
}

static EndFlux add_end_terms(void *data, int end, const BoundaryPoint *at) {
    Evaluation *evaluation = data;
    EndFlux flux = {0};
    for (uint64_t set = evaluation->terms; set;) {
        const Term *term = next_term(&set);
        if (term->end)
            term->end(evaluation, &evaluation->model->surfaces.ends[end], at, &flux);
    }
    return flux;
}

BoundaryTerms assembly_boundary_terms(Evaluation *evaluation) {
    for (uint64_t set = evaluation->terms; set;) {
        const Term *term = next_term(&set);
        if (term->prepare)
            term->prepare(evaluation);
    }
    return (BoundaryTerms){evaluation, add_boundary_terms, add_end_terms, add_node_terms};
}

void assembly_add_boundaries(const Assembly *assembly) {
    Evaluation *evaluation = assembly->evaluation;
    const Model *model = evaluation->model;
    const BoundaryTerms terms = assembly_boundary_terms(evaluation);
    const Trajectory path = trajectory(evaluation, evaluation->instant->damping);
    int block = model->mesh->cell_count;
    for (int i = 0; i < model->boundary_element_count; i++)
        integrate_boundary_element(&model->space, &terms, &path, &model->boundary_elements[i],
                                   assembly->constraints, assembly->residual, assembly->jacobian,
                                   block++);
    for (int i = 0; i < model->joint_count; i++)
        joint_add(evaluation, &path, &model->joints[i], assembly->residual, assembly->jacobian,
                  block++);
    steady_totals_add(assembly, block);
    globals_add_residuals(model, evaluation->instant, evaluation->state, assembly->residual);
    for (const GlobalUnknown *global = model->globals;
         assembly->jacobian && global < model->globals + model->global_count; global++)
        if (global->kind == GAS_LAW || !global_is_active(model, global, evaluation->instant))
            *pattern_diagonal(assembly->jacobian, assembly->constraints[global->dof].equation) = 1;
}
