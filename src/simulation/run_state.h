/* How far the stages have come. */
#pragma once

#include <stdbool.h>

/* With the system, its errors and the parameters, all that decides the next row. */
typedef struct {
    int stage;
    int step; /* the rows that the stage has so far */
    int rows, remeshes;
    int ruptures;         /* of threads and films, in the stage */
    int since_adapt;      /* rows since the stage began or the mesh was made */
    int framed;           /* the rows that there were at the last frame */
    int fixes_centroids;  /* the steady state needs its centroids fixed */
    int restart;          /* the history is void, so the next time step starts afresh */
    int reshaped;         /* the continued parameter moves walls */
    double goal;          /* of the continued parameter */
    double start;         /* the time or the continued parameter when the stage began */
    double proposed_step; /* the length of the next step, in time or along the branch */
    double speed;         /* the highest in the stage */
    double slope, onward; /* of the branch: at its current point, and the sign of it ahead */
} RunState;

/* What a stage gives with its latest row, besides the state. */
typedef struct {
    bool wants_frame, at_fold;
    double growth_rate, frequency;
} StageOutput;
