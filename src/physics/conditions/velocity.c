/* A given velocity, u = U. A component that is left free has no traction. */
#include "base/key_macros.h"
#include "physics/evaluation.h"

static const Key keys[] = {{BOUNDARY "velocity", "`[U, V]`, of x, y and t. Either may be `free`.",
                            PAIR, OF_XYT, CHOICE, WORDS("free"), INTO(velocity)},
                           NO_MORE_KEYS};

static void free_components(Condition *self) {
    if (!self->free[0] && !self->free[1])
        return;
    self->fixes = self->free[0] && self->free[1] ? FIXES_NOTHING : FIXES_COMPONENT;
    self->traits = TRAIT_GIVES_VELOCITY | TRAIT_OPEN | TRAIT_GUARDS_BACKFLOW;
}

static void add_no_traction(Evaluation *evaluation, const Condition *self, const Edge *edge,
                            const BoundaryPoint *at, BoundaryFlux *flux) {
    (void)self;
    add_pressure(evaluation, edge, at, 0, flux);
}

const ConditionType velocity_condition = {.name = "velocity",
                                          .keys = keys,
                                          .fixes = FIXES_ALL,
                                          .traits = TRAIT_GIVES_VELOCITY | TRAIT_GRIPS,
                                          .refine = free_components,
                                          .flux = add_no_traction};

const ConditionType no_slip_condition = {.name = "velocity",
                                         .word = "no-slip",
                                         .fixes = FIXES_ALL,
                                         .traits =
                                             TRAIT_GIVES_VELOCITY | TRAIT_GRIPS | TRAIT_SOLID};
