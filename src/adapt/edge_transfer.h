/* Moving a field that lies on edges to a new mesh. */
#pragma once

#include "mesh/remeshing/remesh.h"
#include "physics/model.h"

typedef struct {
    const Model *old, *fresh;
    const double *from;
    double *to;              /* has its positions already */
    const EdgePoint *origin; /* for each new node */
    const Window *window;    /* of the old mesh */
    int *kin;                /* see totals_carry */
} EdgeTransfer;

/* A node takes the value where it comes from, or else the nearest. */
void edge_transfer(const EdgeTransfer *self, int field);
