#include "fem/link.h"

#include <string.h>

void links_advance(const Link *links, int slot_count, double factor, const double *change,
                   double *state) {
    for (int slot = 0; slot < slot_count; slot++)
        for (int k = 0; k < 2; k++)
            if (links[slot].unknown[k] != NONE)
                state[slot] += factor * links[slot].weight[k] * change[links[slot].unknown[k]];
}

void links_reduce(const Link *links, int slot_count, const double *slot_residual, int unknown_count,
                  double *residual) {
    memset(residual, 0, (size_t)unknown_count * sizeof *residual);
    for (int slot = 0; slot < slot_count; slot++)
        if (links[slot].equation != NONE)
            residual[links[slot].equation] += links[slot].test_weight * slot_residual[slot];
}
