/* Checkpoint I/O: the entries, which docs/file-formats.md lists. The same calls write and read. */
#pragma once

#include "output/archive.h"
#include "simulation/adapting/accuracy.h"
#include "simulation/monitors/monitor_time.h"

typedef struct {
    Archive *archive;
    bool reading;
    bool complete; /* no entry that was read is missing */
} CheckpointIo;

void io_reals(CheckpointIo *io, const char *name, double *values, int count);
void io_run_state(CheckpointIo *io, RunState *run);
void io_history(CheckpointIo *io, System *system);

/* A run can go on without the Jacobian that it was using, but then not to the bit. */
bool io_factors(Archive *archive, bool reading, System *system);

/* What the linear solver keeps from one factorisation to the next. A checkpoint may lack it. */
void write_solver_memory(Arena *arena, Archive *archive, const System *system);
Status read_solver_memory(const Archive *archive, System *system, Error *error);

/* The length is of the mesh as it was made, and parameters may have moved that since. */
void io_length(Archive *archive, bool reading, System *system);

/* The regularisation of cusps, for the edges that have any. */
void io_regularisation(Archive *archive, bool reading, Model *model);

/* The corners that hold contact lines, which the mesh's own entry leaves out. */
void io_pinned_lines(Archive *archive, bool reading, Layout *layout);

/* The ways that contact lines move. Their anchors are set anew before each solve. */
void io_lines(Archive *archive, bool reading, Surfaces *surfaces);

/* What the run knows of its errors in space and of its volume corrections. */
void io_errors(Archive *archive, bool reading, ErrorRecord *errors, System *system);

/* Only those that the run has changed; the others are the case's to set. */
void io_parameters(Archive *archive, bool reading, Scope *scope, double *lasting);

/* What the monitors over time have gathered. `series` has an item for each column. */
void io_series(CheckpointIo *io, const Case *spec, TimeSeries *series);

/* The columns, a name to a line, then the stages up to this one. NULL without memory. */
const char *list_columns_and_stages(Arena *arena, const Case *spec, int stage);

/* What changes of topology have made of the regions, of which so many were drawn. Reading is false
 * if that is damaged. */
void write_regions(Arena *arena, Archive *archive, const Layout *layout);
bool read_regions(const Archive *archive, int drawn, Mesh *mesh);
