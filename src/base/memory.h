/* Living under a limit on memory, where other libraries would spin or exit. */
#pragma once

#include "base/error.h"

#include <stdbool.h>
#include <stddef.h>

/* Whether the system would now give this much. */
bool memory_has_room(size_t bytes);

/* OpenMP exits if it has no memory for a thread's stack. Under a limit, this starts as many of the
 * threads as fit with ease, and returns their number. */
int memory_start_threads(int wanted);

/* Add the likely cause and the remedy to a message of STATUS_NO_MEMORY. `unknowns` is 0 if there is
 * no mesh yet. */
void memory_explain(Error *error, int unknowns);
