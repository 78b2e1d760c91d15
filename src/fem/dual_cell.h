/* The map of one cell at a point, in dual numbers, for the few integrals that are not pointwise. */
#pragma once

#include "fem/dual.h"
#include "fem/element.h"

typedef struct {
    Dual2 x, along, across; /* the last two are its slopes by the local coordinates */
    Dual jacobian;
} DualMap;

/* `xy` has the x of each of `count` nodes, then their y. */
static inline DualMap dual_map(const Basis *basis, int count, const Dual *xy) {
    DualMap map = {0};
    for (int k = 0; k < count; k++) {
        const Dual2 node = {xy[k], xy[count + k]};
        map.x = dual2_step(map.x, basis->velocity[k], node);
        map.along = dual2_step(map.along, basis->slope[k].x, node);
        map.across = dual2_step(map.across, basis->slope[k].y, node);
    }
    map.jacobian = map.along.x * map.across.y - map.along.y * map.across.x;
    return map;
}

static inline Dual2 dual_gradient(const DualMap *map, const Basis *basis, int count,
                                  const Dual *nodal) {
    Dual along = 0, across = 0;
    for (int k = 0; k < count; k++) {
        along += basis->slope[k].x * nodal[k];
        across += basis->slope[k].y * nodal[k];
    }
    return dual2_scale(dual_inverse(map->jacobian),
                       (Dual2){along * map->across.y - across * map->along.y,
                               across * map->along.x - along * map->across.x});
}
