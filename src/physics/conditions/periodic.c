/* A boundary that repeats another. The mesh makes their nodes twins, which share their unknowns. */
#include "base/key_macros.h"
#include "physics/condition.h"

static const Key keys[] = {{BOUNDARY "periodic",
                            "The boundary that repeats this one. State it on one of the two.", NAME,
                            CHOICE},
                           NO_MORE_KEYS};

const ConditionType periodic_condition = {
    .name = "periodic", .keys = keys, .traits = TRAIT_PERIODIC};
