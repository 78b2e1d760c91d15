/* Free slip: u.n = 0, and no shear stress. On a line of symmetry the flow has a mirror image. */
#include "physics/condition.h"

const ConditionType slip_condition = {
    .name = "slip", .word = "slip", .fixes = FIXES_NORMAL, .traits = TRAIT_SOLID};

const ConditionType symmetry_condition = {
    .name = "symmetry", .word = "symmetry", .fixes = FIXES_NORMAL, .traits = TRAIT_MIRROR};
