/* Dual numbers on several cells at once, for forward automatic differentiation. A term that is
 * written in them gives its own derivative; where only its value is used, the compiler drops the
 * rest. */
#pragma once

#include "base/lanes.h"

#include <math.h>
#include <stdbool.h>

typedef struct {
    Lanes value, change;
} Duals;

IN_KERNEL Duals duals_constant(Lanes value) {
    return (Duals){value, {0}};
}

IN_KERNEL Duals duals_add(Duals a, Duals b) {
    return (Duals){a.value + b.value, a.change + b.change};
}

IN_KERNEL Duals duals_sub(Duals a, Duals b) {
    return (Duals){a.value - b.value, a.change - b.change};
}

IN_KERNEL Duals duals_mul(Duals a, Duals b) {
    return (Duals){a.value * b.value, a.change * b.value + a.value * b.change};
}

/* Times a constant of each cell. */
IN_KERNEL Duals duals_scale(Lanes factor, Duals a) {
    return (Duals){factor * a.value, factor * a.change};
}

IN_KERNEL Duals duals_times(double factor, Duals a) {
    return (Duals){factor * a.value, factor * a.change};
}

/* a + b c */
IN_KERNEL Duals duals_fma(Duals a, Duals b, Duals c) {
    return duals_add(a, duals_mul(b, c));
}

/* f(a), given f and f' at its value. */
IN_KERNEL Duals duals_chain(Duals a, Lanes f, Lanes slope) {
    return (Duals){f, slope * a.change};
}

IN_KERNEL Duals duals_inverse(Duals a) {
    const Lanes inverse = 1 / a.value;
    return duals_chain(a, inverse, -inverse * inverse);
}

/* At 0 its slope is taken to be 0, as suits the length of a vector. */
IN_KERNEL Duals duals_sqrt(Duals a) {
    Lanes root, slope;
    for (int lane = 0; lane < LANES; lane++)
        root[lane] = sqrt(a.value[lane]);
    slope = 0.5 / root;
    for (int lane = 0; lane < LANES; lane++)
        slope[lane] = root[lane] > 0 ? slope[lane] : 0;
    return duals_chain(a, root, slope);
}

/* In the lanes where `wanted` is above 0; elsewhere it is 0. */
IN_KERNEL Duals duals_inverse_sqrt(Duals a, Lanes wanted) {
    Lanes inverse;
    for (int lane = 0; lane < LANES; lane++)
        inverse[lane] = sqrt(a.value[lane]);
    inverse = 1 / inverse;
    for (int lane = 0; lane < LANES; lane++)
        inverse[lane] = wanted[lane] > 0 ? inverse[lane] : 0;
    return duals_chain(a, inverse, -0.5 * inverse * inverse * inverse);
}

/* From 0 at z = 0 to 1 at z = 1, with no kink. */
IN_KERNEL Duals duals_smoothstep(Duals z) {
    Lanes s;
    for (int lane = 0; lane < LANES; lane++)
        s[lane] = z.value[lane] > 0 ? (z.value[lane] < 1 ? z.value[lane] : 1) : 0;
    return duals_chain(z, s * s * (3 - 2 * s), 6 * s * (1 - s));
}

/* `a` in the lanes whose bit is set, and `b` in the others. */
IN_KERNEL Duals duals_select(unsigned mask, Duals a, Duals b) {
    for (int lane = 0; lane < LANES; lane++) {
        b.value[lane] = mask >> lane & 1U ? a.value[lane] : b.value[lane];
        b.change[lane] = mask >> lane & 1U ? a.change[lane] : b.change[lane];
    }
    return b;
}

/* A bit for each lane that is above 0. */
IN_KERNEL unsigned lanes_positive(Lanes a) {
    unsigned mask = 0;
    for (int lane = 0; lane < LANES; lane++)
        mask |= (unsigned)(a[lane] > 0) << lane;
    return mask;
}

IN_KERNEL bool lanes_any_positive(Lanes a) {
    bool any = false;
    for (int lane = 0; lane < LANES; lane++)
        any |= a[lane] > 0;
    return any;
}
