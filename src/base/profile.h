/* Where the time goes. Nothing but reports may depend on it. */
#pragma once

typedef enum {
    PHASE_MESH,
    PHASE_SETUP,
    PHASE_RESIDUAL,
    PHASE_JACOBIAN,
    PHASE_FACTOR,
    PHASE_SOLVE,
    PHASE_MOTION,
    PHASE_TRANSFER,
    PHASE_MEASURE,
    PHASE_OUTPUT,
    PHASE_COUNT
} Phase;

typedef struct {
    double seconds[PHASE_COUNT];
    int calls[PHASE_COUNT];
    double jacobian_cells, factor_operations;
} Profile;

double wall_seconds(void);

/* Count the time since `start`, a value of wall_seconds. */
void profile_add(Profile *profile, Phase phase, double start);
