#include "support/jacobian.h"

#include "support/check.h"

/* Nodes on walls stay there. */
static void scatter(const System *system, uint64_t *seed, double *state) {
    const Space *space = &system->model.space;
    for (int i = 0; i < system->model.dof_count; i++) {
        const bool is_position =
            i >= space->field[FIELD_POSITION].first && i < space->field[FIELD_POSITION].end;
        state[i] =
            system->history.level[0][i] + (is_position ? 0.002 : 1) * random_between(seed, -1, 1);
    }
    const Mesh *mesh = system->mesh;
    for (int e = 0; e < mesh->edge_count; e++)
        for (int k = 0; k < 3 && !model_edge_is_free(&system->model, e); k++)
            state_position(space, state)[mesh->edges[e].node[k]] = mesh->x[mesh->edges[e].node[k]];
}

static void find_residual(System *system, const Instant *instant, double distance, bool jacobian) {
    Error error;
    system_copy(system, system->previous, system->trial);
    system_advance(system, distance, system->step, system->previous);
    assert_ok(system_assemble(system, instant, system->previous, jacobian, &error), &error);
}

/* The row of a volume leaves out how an end that slides on a curved wall bends the wall's last
 * edge, a term of second order in that edge's length. */
static double tolerance_of(const System *system, int equation) {
    const Model *model = &system->model;
    bool is_volume = false, bends = false;
    for (int i = 0; i < model->global_count; i++)
        is_volume |= model->globals[i].kind == VOLUME_MULTIPLIER &&
                     system->numbering.constraints[model->globals[i].dof].equation == equation;
    for (int e = 0; e < model->mesh->edge_count && is_volume; e++)
        bends |= model_edge_turns(model, e);
    return bends ? 1e-4 : 1e-6;
}

/* The largest relative error of any equation's derivative along the system's `step`, in
 * tolerances. */
static double worst_error(System *system, const Instant *instant) {
    const double distance = 1e-6, rounding = 0.1;
    const Sparse *matrix = &system->pattern.matrix;
    double *ahead = system->weight, worst = 0;
    find_residual(system, instant, 0, true);
    find_residual(system, instant, distance, false);
    for (int i = 0; i < matrix->size; i++)
        ahead[i] = system->residual[i];
    find_residual(system, instant, -distance, false);
    for (int i = 0; i < matrix->size; i++) {
        double miss = (ahead[i] - system->residual[i]) / (2 * distance), size = rounding;
        for (int k = matrix->row_start[i]; k < matrix->row_start[i + 1]; k++) {
            miss -= matrix->value[k] * system->step[matrix->column[k]];
            size += fabs(matrix->value[k] * system->step[matrix->column[k]]);
        }
        assert_true(isfinite(miss));
        worst = fmax(worst, fabs(miss) / size / tolerance_of(system, i));
    }
    return worst;
}

void check_jacobian(System *system, Instant instant, const char *label) {
    uint64_t seed = 1;
    Error error;
    instant.origin = system->origin;
    scatter(system, &seed, system->origin);
    scatter(system, &seed, system->trial);
    assert_ok(system_impose(system, instant.t, system->trial, &error), &error);
    for (int field = 0; field < system->model.space.field_count; field++) {
        for (int i = 0; i < system_size(system); i++)
            system->step[i] =
                system->numbering.field[i] == field ? random_between(&seed, -1, 1) : 0;
        const double worst = worst_error(system, &instant);
        if (worst > 1)
            fail_msg("off by %g tolerances for field %d at the rate %g with\n%s", worst, field,
                     instant.rate, label);
    }
}
