/* A given traction, tau.n = T (a Neumann condition). */
#include "base/key_macros.h"
#include "physics/evaluation.h"

static const Key keys[] = {
    {BOUNDARY "traction", "`[TX, TY]`, of x, y, t and fields.", PAIR, OF_FIELDS, CHOICE, INTO(own)},
    NO_MORE_KEYS};

static bool drives(const Condition *self) {
    return !pair_vanishes(self->own);
}

static void add_traction(Evaluation *evaluation, const Condition *self, const Edge *edge,
                         const BoundaryPoint *at, BoundaryFlux *flux) {
    flux->force =
        dual2_step(flux->force, -at->radius * at->length, evaluate_pair(evaluation, self->own, at));
    add_pressure(evaluation, edge, at, 0, flux);
}

/* A traction that a case spells out is taken as it stands, with no guard against backflow. */
const ConditionType traction_condition = {
    .name = "traction", .keys = keys, .traits = TRAIT_OPEN, .drives = drives, .flux = add_traction};

const ConditionType open_condition = {.name = "traction",
                                      .word = "open",
                                      .traits = TRAIT_OPEN | TRAIT_GUARDS_BACKFLOW,
                                      .flux = add_traction};
