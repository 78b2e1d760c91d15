/* Where the time goes, and what the solver did. Nothing but reports may depend on it. */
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

/* Why a step was not kept. */
typedef enum {
    REJECTED_ERROR_TEST,
    REJECTED_NEWTON,
    REJECTED_INVERTED_CELL,
    REJECTED_CONTACT,
    REJECTED_NEW_FLOW,    /* it began a flow that the mesh was not chosen for */
    REJECTED_SHARP_TURN,  /* of a branch */
    REJECTED_DRIFT,       /* along a branch, a body would leave its fixed centroid */
    REJECTED_PSEUDO_TIME, /* a step toward a steady state, for any reason */
    REJECTED_CORNER,      /* a contact line reached a corner, or came loose, well before its end */
    REJECTION_COUNT
} Rejection;

typedef enum {
    REMESH_DISTORTION,
    REMESH_ERROR,
    REMESH_SCHEDULE,
    REMESH_PILOT,
    REMESH_MODES,
    REMESH_PARAMETER,
    REMESH_SEAM,
    REMESH_REQUEST,
    REMESH_CORNER,
    REMESH_TOPOLOGY,
    REMESH_CAUSE_COUNT
} RemeshCause;

enum { MAX_STRATEGIES = 16 };

typedef struct {
    const char *name;
    int tried, worked;
} StrategyCount;

typedef struct {
    double seconds[PHASE_COUNT];
    int calls[PHASE_COUNT];
    double jacobian_cells, factor_operations;
    int rejections[REJECTION_COUNT], remeshes[REMESH_CAUSE_COUNT];
    int inversions;                           /* states that were refused for an inverted cell */
    int double_fallbacks, mumps_fallbacks;    /* in factorisations of the Jacobian */
    StrategyCount strategies[MAX_STRATEGIES]; /* of steady solves, by the rows of their table */
} Profile;

double wall_seconds(void);

/* Count the time since `start`, a value of wall_seconds. */
void profile_add(Profile *profile, Phase phase, double start);

/* Why a solve has failed, which began when the profile had this many inversions. */
static inline Rejection profile_failure(const Profile *profile, int inversions) {
    return profile->inversions > inversions ? REJECTED_INVERTED_CELL : REJECTED_NEWTON;
}
