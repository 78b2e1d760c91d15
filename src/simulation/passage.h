/* The entries of a checkpoint, which docs/file-formats.md lists. The same calls write and read. */
#pragma once

#include "simulation/simulation.h"

typedef struct {
    Archive *archive;
    bool reading;
    bool complete; /* no entry that was read is missing */
} Passage;

void pass_reals(Passage *passage, const char *name, double *values, int count);
void pass_course(Passage *passage, Course *course);
void pass_history(Passage *passage, System *system);

/* A run can go on without the Jacobian that it was using, but then not to the bit. */
bool pass_factors(Archive *archive, bool reading, System *system);

/* The length is of the mesh as it was made, and parameters may have moved that since. */
void pass_length(Archive *archive, bool reading, System *system);

/* The wear of cusps, for the edges that have any. */
void pass_wear(Archive *archive, bool reading, Model *model);

/* What the run knows of its errors in space and of its volume corrections. */
void pass_errors(Archive *archive, bool reading, Course *course, System *system);

/* Only those that the run has changed; the others are the case's to set. */
void pass_parameters(Archive *archive, bool reading, Simulation *self);

/* What the monitors over time have gathered. `series` has an item for each column. */
void pass_series(Passage *passage, const Case *spec, TimeSeries *series);

/* The columns, a name to a line, then the stages so far. NULL without memory. */
const char *list_columns_and_stages(Arena *arena, const Simulation *self);
