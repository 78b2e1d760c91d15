/* Every call to MUMPS is in this file. Controls and codes are numbered as in its users' guide. */
#include "linalg/mumps.h"

#include "linalg/fortran.h"
#include "linalg/ordering.h"

#include <dmumps_c.h>
#include <string.h>

#define CNTL(i) cntl[(i)-1]
#define ICNTL(i) icntl[(i)-1]
#define INFOG(i) infog[(i)-1]
#define RINFOG(i) rinfog[(i)-1]

typedef enum { JOB_END = -2, JOB_START = -1, JOB_ANALYSE = 1, JOB_FACTOR = 2, JOB_SOLVE = 3 } Job;

/* Workspace beyond the estimate of the analysis, in per cent. Delayed pivots use it up. */
enum { FIRST_MARGIN = 30, LAST_MARGIN = 100000 };

struct Mumps {
    Arena arena;
    const Sparse *matrix;
    Team alone, *team;
    int first_row, end_row; /* of this process */
    DMUMPS_STRUC_C instance;
    bool started;
    double *right_side; /* kept, since a solve that fails may have spoilt it */
};

static int run(Mumps *mumps, Job job) {
    mumps->instance.job = job;
    const HostThreads host = fortran_enter();
    dmumps_c(&mumps->instance);
    fortran_leave(host);
    return mumps->instance.INFOG(1);
}

static bool needs_workspace(int code) {
    return code == -8 || code == -9 || code == -11 || code == -14 || code == -17 || code == -20;
}

static Status outcome(const Mumps *mumps, Error *error) {
    const int code = mumps->instance.INFOG(1);
    if (code >= 0)
        return STATUS_OK;
    if (code == -5 || code == -7 || code == -13)
        return FAIL_MEMORY(error);
    if (code == -6 || code == -10)
        return FAIL(error, STATUS_RETRY, "the matrix is singular");
    return FAIL(error, STATUS_FAILED, "MUMPS failed with INFOG(1) = %d and INFOG(2) = %d", code,
                mumps->instance.INFOG(2));
}

static void set_controls(DMUMPS_STRUC_C *instance) {
    instance->ICNTL(1) = -1; /* no errors, warnings or statistics are printed */
    instance->ICNTL(2) = -1;
    instance->ICNTL(3) = -1;
    instance->ICNTL(4) = 0;
    instance->ICNTL(6) = 0;  /* no matching, so the analysis does not depend on values */
    instance->ICNTL(7) = 1;  /* our order */
    instance->ICNTL(8) = 0;  /* our scaling */
    instance->ICNTL(18) = 3; /* each process passes its own entries */
}

/* The place of each unknown in the order of elimination, from 1. */
static bool set_order(Mumps *mumps) {
    Arena scratch = {0};
    Ordering ordering;
    const bool found = ordering_find(mumps->matrix, &scratch, &ordering);
    int place = 0;
    for (int k = 0; found && k < ordering.nodes; k++) {
        const int node = ordering.order[k];
        for (int i = ordering.first[node]; i < ordering.first[node + 1]; i++)
            mumps->instance.perm_in[i] = ++place;
    }
    arena_release(&scratch);
    return found;
}

static bool set_pattern(Mumps *mumps) {
    const Sparse *matrix = mumps->matrix;
    const Team *team = mumps->team;
    DMUMPS_STRUC_C *instance = &mumps->instance;
    mumps->first_row = (int)((long)matrix->size * team->rank / team->size);
    mumps->end_row = (int)((long)matrix->size * (team->rank + 1) / team->size);
    const int first = matrix->row_start[mumps->first_row];
    instance->n = matrix->size;
    instance->nnz_loc = matrix->row_start[mumps->end_row] - first;
    instance->irn_loc = NEW(&mumps->arena, MUMPS_INT, instance->nnz_loc);
    instance->jcn_loc = NEW(&mumps->arena, MUMPS_INT, instance->nnz_loc);
    instance->a_loc = NEW(&mumps->arena, double, instance->nnz_loc);
    instance->perm_in = NEW(&mumps->arena, MUMPS_INT, matrix->size);
    mumps->right_side = NEW(&mumps->arena, double, matrix->size);
    if (mumps->arena.failed)
        return false;
    for (int i = mumps->first_row; i < mumps->end_row; i++)
        for (int k = matrix->row_start[i]; k < matrix->row_start[i + 1]; k++) {
            instance->irn_loc[k - first] = i + 1;
            instance->jcn_loc[k - first] = matrix->column[k] + 1;
        }
    return team->rank > 0 || set_order(mumps);
}

static Status analyse(Mumps *mumps, Error *error) {
    if (!mumps->team) {
        mumps->alone = (Team){.size = 1};
        mumps->team = &mumps->alone;
        if (!team_of_one(&mumps->alone.communicator))
            return FAIL(error, STATUS_RETRY,
                        "the matrix is singular, or needs MUMPS, which needs MPI_Init");
    }
    mumps->instance.par = 1; /* the host takes part in the work */
    mumps->instance.sym = 0;
    mumps->instance.comm_fortran = mumps->team->communicator;
    TRY(team_check(mumps->team, STATUS_OK, error));
    mumps->started = run(mumps, JOB_START) >= 0;
    TRY(outcome(mumps, error));
    set_controls(&mumps->instance);
    TRY(team_check(mumps->team, set_pattern(mumps) ? STATUS_OK : FAIL_MEMORY(error), error));
    run(mumps, JOB_ANALYSE);
    return outcome(mumps, error);
}

Status mumps_create(const Sparse *matrix, Team *team, Mumps **mumps, Error *error) {
    Arena arena = {0};
    *mumps = NEW(&arena, Mumps, 1);
    if (!*mumps)
        return FAIL_MEMORY(error);
    (*mumps)->arena = arena;
    (*mumps)->matrix = matrix;
    (*mumps)->team = team;
    const Status status = analyse(*mumps, error);
    if (status != STATUS_OK) {
        mumps_destroy(*mumps);
        *mumps = NULL;
    }
    return status;
}

void mumps_destroy(Mumps *mumps) {
    if (!mumps)
        return;
    if (mumps->started)
        run(mumps, JOB_END);
    Arena arena = mumps->arena;
    arena_release(&arena);
}

/* If the last job lacked workspace, allow more, unless that is past all reason. */
static bool widen_margin(Mumps *mumps) {
    DMUMPS_STRUC_C *instance = &mumps->instance;
    if (!needs_workspace(instance->INFOG(1)) || instance->ICNTL(14) >= LAST_MARGIN)
        return false;
    instance->ICNTL(14) *= 3;
    return true;
}

static bool factor(Mumps *mumps) {
    do
        run(mumps, JOB_FACTOR);
    while (widen_margin(mumps));
    return mumps->instance.INFOG(1) >= 0;
}

Status mumps_factor(Mumps *mumps, const Scaling *scaling, double threshold, DirectCost *cost,
                    Error *error) {
    const Sparse *matrix = mumps->matrix;
    DMUMPS_STRUC_C *instance = &mumps->instance;
    double *value = instance->a_loc;
    TRY(team_check(mumps->team, fortran_prepare(error), error));
    for (int i = mumps->first_row; i < mumps->end_row; i++)
        for (int k = matrix->row_start[i]; k < matrix->row_start[i + 1]; k++)
            *value++ = scaling->row[i] * matrix->value[k] * scaling->column[matrix->column[k]];
    instance->CNTL(1) = threshold;
    instance->ICNTL(14) = FIRST_MARGIN;
    factor(mumps);
    const double entries = instance->INFOG(29); /* if negative, in millions */
    *cost = (DirectCost){.operations = instance->RINFOG(3),
                         .entries = entries < 0 ? -1e6 * entries : entries};
    return outcome(mumps, error);
}

/* The workspace of a solve is allocated by the factorisation, which is repeated to widen it. */
Status mumps_solve(Mumps *mumps, bool transposed, double *x, Error *error) {
    const size_t bytes = (size_t)mumps->matrix->size * sizeof *x;
    mumps->instance.rhs = x;
    mumps->instance.nrhs = 1;
    mumps->instance.lrhs = mumps->matrix->size;
    mumps->instance.ICNTL(9) = !transposed;
    TRY(team_check(mumps->team, fortran_prepare(error), error));
    memcpy(mumps->right_side, x, bytes);
    while (run(mumps, JOB_SOLVE) < 0 && widen_margin(mumps) && factor(mumps))
        memcpy(x, mumps->right_side, bytes);
    team_copy_first(mumps->team, x, mumps->matrix->size);
    return outcome(mumps, error);
}
