/* The total of each part of a scalar, which is the integral of its capacity times its value, and
 * how the conservation laws among them are kept.
 *
 * What a time step or a new mesh loses is put back in proportion to the field's magnitude, so that
 * where it is 0 it stays 0. A steady solve has each law as an equation, with a uniform source as
 * its Lagrange multiplier: see physics/steady_totals.h. */
#pragma once

#include "physics/model.h"

/* The components of the field of totals. */
typedef enum {
    PART_AMOUNT, /* the total when it was last noted, which the laws take as their targets */
    PART_TOTAL,  /* the total itself, and the source, as unknowns of a steady solve */
    PART_SOURCE,
    PART_DOFS
} PartDof;

typedef struct Total {
    double total;
    double magnitude; /* that of the field's absolute value */
    double change;    /* what is to be added */
} Total;

static inline double *part_dofs(const Model *model, const double *state, int part) {
    return (double *)state + space_dof(&model->space, model->problem->totals_field, part);
}

/* For each part; valid until the next call. */
Total *totals_measure(const Model *model, const double *state);

/* Take the totals as they are for the targets. */
void totals_note(const Model *model, double *state);

/* Take over the targets of another state. To extrapolate them would let rounding grow. */
void totals_copy(const Model *model, const double *from, double *to);

/* Make the laws hold again, and note the totals. If `restored` is not NULL, it gets the share of
 * each scalar that this took. */
void totals_restore(const Model *model, double *state, double *restored);

/* Give the parts of a new mesh the totals of the old, and add the shares that this took to
 * `restored` unless it is NULL. `kin` is a partition of the new parts and then the old ones, in
 * which each is joined to those that it overlaps. Each such set keeps its sum. An old part that is
 * left alone goes to the largest new one. */
void totals_carry(const Model *old, const double *from, const Model *fresh, double *to, int *kin,
                  double *restored);
