/* The processes that share a simulation. Without MPI, or before the host starts it, there is one.
 *
 * Each holds the whole state and makes the same choices, so all make the same calls here. A process
 * that fails alone returns up to team_conclude, which the others meet at their next team_check. */
#pragma once

#include "base/error.h"

#include <stdbool.h>

typedef struct {
    int rank, size;
    int communicator; /* as Fortran has it */
    bool failed;      /* all know of a failure that team_conclude has not yet seen */
} Team;

Team team_join(void);
void team_leave(Team *team);

/* The communicator of this process alone. False if MPI is built in but not running. */
bool team_of_one(int *communicator);

/* Give all the status and message of the first that failed. */
Status team_agree(const Team *team, Status own, Error *error);

/* As team_agree, for failures that end the call into the library. It comes before each exchange. */
Status team_check(Team *team, Status own, Error *error);
Status team_conclude(Team *team, Status own, Error *error);

void team_sum(const Team *team, double *values, int count);
void team_copy_first(const Team *team, double *values, int count);
