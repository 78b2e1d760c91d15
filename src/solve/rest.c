#include "solve/rest.h"

#include <string.h>

/* Only so great a fall is worth the residual that tests for rest. */
static const double least_fall = 1e-6;

double rest_measure(const System *system, const double *state) {
    const FieldDofs *dofs = &system->model.space.field[FIELD_VELOCITY];
    double largest = 0;
    for (int i = dofs->first; i < dofs->end && system->model.surfaces.chain_count == 0; i++)
        largest = fabs(state[i]) > largest ? fabs(state[i]) : largest;
    return largest;
}

static Status is_exact(System *system, const Instant *instant, double *state, bool *exact,
                       Error *error) {
    TRY(system_prepare(system, instant, state, error));
    TRY(system_assemble(system, instant, state, false, error));
    *exact = true;
    for (int i = 0; i < system_size(system); i++)
        *exact &= system->residual[i] == 0;
    return STATUS_OK;
}

Status rest_snap(System *system, const Instant *instant, double before, double *state,
                 Error *error) {
    if (!(rest_measure(system, state) < least_fall * before))
        return STATUS_OK;
    Arena arena = {0};
    double *rest = COPY(&arena, double, state, system->model.dof_count);
    if (!rest)
        return FAIL_MEMORY(error);
    const int fields[] = {FIELD_VELOCITY, FIELD_PRESSURE};
    for (int k = 0; k < 2; k++) {
        const FieldDofs *dofs = &system->model.space.field[fields[k]];
        memset(rest + dofs->first, 0, (size_t)(dofs->end - dofs->first) * sizeof *rest);
    }
    bool exact = false;
    const Status status = is_exact(system, instant, rest, &exact, error);
    if (exact)
        system_copy(system, state, rest);
    arena_release(&arena);
    return status;
}
