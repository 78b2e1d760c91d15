/* The entries of a checkpoint that follow its bodies: their ids, their census and their events.
 * Those of earlier releases have none of them. */
#pragma once

#include "output/archive.h"
#include "simulation/census.h"
#include "simulation/events.h"

/* A lack of memory is reported through the arena. */
void store_bodies(Archive *archive, Arena *scratch, const System *system, const Census *census,
                  const EventLog *events);

/* Give the system its ids, and fill in an empty census and log, which the caller releases on
 * failure too. Entries that make no sense are bad input. */
Status restore_bodies(const Archive *archive, System *system, Census *census, EventLog *events,
                      Error *error);
