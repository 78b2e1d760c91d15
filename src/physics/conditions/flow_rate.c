/* Developed flow into the domain, at a given rate. physics/inlets.c finds its velocities. */
#include "base/key_macros.h"
#include "physics/condition.h"

static const Key keys[] = {{BOUNDARY "flow_rate",
                            "The volume that enters in unit time as developed flow, per depth or "
                            "through the whole disc or ring. May use t.",
                            CHOICE, .uses = USES_TIME, INTO(flow_rate)},
                           NO_MORE_KEYS};

static bool drives(const Condition *self) {
    return expr_uses(self->flow_rate) || expr_value(self->flow_rate) != 0;
}

const ConditionType flow_rate_condition = {.name = "flow_rate",
                                           .keys = keys,
                                           .fixes = FIXES_ALL,
                                           .traits = TRAIT_GIVES_VELOCITY | TRAIT_GRIPS |
                                                     TRAIT_DEVELOPED_INFLOW,
                                           .drives = drives};
