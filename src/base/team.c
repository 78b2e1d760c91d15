#include "base/team.h"

Status team_check(Team *team, Status own, Error *error) {
    const Status status = team_agree(team, own, error);
    team->failed |= status != STATUS_OK;
    return status;
}

Status team_conclude(Team *team, Status own, Error *error) {
    const Status status = team->failed ? own : team_agree(team, own, error);
    team->failed = false;
    return status;
}

#ifdef MENISK_MPI
#include <mpi.h>

static bool is_running(void) {
    int initialised = 0, finalised = 0;
    MPI_Initialized(&initialised);
    MPI_Finalized(&finalised);
    return initialised && !finalised;
}

Team team_join(void) {
    Team team = {.size = 1};
    if (is_running())
        MPI_Comm_size(MPI_COMM_WORLD, &team.size);
    if (team.size > 1) {
        MPI_Comm own = MPI_COMM_NULL;
        MPI_Comm_dup(MPI_COMM_WORLD, &own);
        MPI_Comm_rank(own, &team.rank);
        team.communicator = MPI_Comm_c2f(own);
    }
    return team;
}

void team_leave(Team *team) {
    if (team->size > 1 && is_running()) {
        MPI_Comm own = MPI_Comm_f2c(team->communicator);
        MPI_Comm_free(&own);
    }
    *team = (Team){.size = 1};
}

bool team_of_one(int *communicator) {
    if (!is_running())
        return false;
    *communicator = MPI_Comm_c2f(MPI_COMM_SELF);
    return true;
}

Status team_agree(const Team *team, Status own, Error *error) {
    if (team->size <= 1)
        return own;
    MPI_Comm all = MPI_Comm_f2c(team->communicator);
    int first = own == STATUS_OK ? team->size : team->rank, status = (int)own;
    MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, all);
    if (first == team->size)
        return STATUS_OK;
    MPI_Bcast(&status, 1, MPI_INT, first, all);
    MPI_Bcast(error->message, ERROR_CAPACITY, MPI_CHAR, first, all);
    return (Status)status;
}

void team_sum(const Team *team, double *values, int count) {
    enum { PART = 1 << 20 }; /* MPI takes a buffer as large as each call's */
    for (int done = 0; team->size > 1 && done < count;
         done += count - done < PART ? count - done : PART)
        MPI_Allreduce(MPI_IN_PLACE, values + done, count - done < PART ? count - done : PART,
                      MPI_DOUBLE, MPI_SUM, MPI_Comm_f2c(team->communicator));
}

void team_copy_first(const Team *team, double *values, int count) {
    if (team->size > 1)
        MPI_Bcast(values, count, MPI_DOUBLE, 0, MPI_Comm_f2c(team->communicator));
}

#else
/* NOLINTBEGIN(readability-non-const-parameter): with MPI they are written */

Team team_join(void) {
    return (Team){.size = 1};
}

void team_leave(Team *team) {
    (void)team;
}

bool team_of_one(int *communicator) {
    *communicator = -987654; /* what the sequential MUMPS expects */
    return true;
}

Status team_agree(const Team *team, Status own, Error *error) {
    (void)team, (void)error;
    return own;
}

void team_sum(const Team *team, double *values, int count) {
    (void)team, (void)values, (void)count;
}

void team_copy_first(const Team *team, double *values, int count) {
    (void)team, (void)values, (void)count;
}

/* NOLINTEND(readability-non-const-parameter) */
#endif
