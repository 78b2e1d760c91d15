/* The fields of a state. Each is a file of physics/fields and a row of its table.h. Numbering,
 * norms, stepping, the error estimate, transfer, checkpoints, monitors and output loop over the
 * rows. */
#pragma once

#include "physics/scales.h"

/* What a transient stage does with a field when it starts. */
typedef enum {
    EVOLUTION_ALGEBRAIC,    /* it has no time derivative, and is solved for */
    EVOLUTION_DIFFERENTIAL, /* it has one, and keeps its value */
    EVOLUTION_PROJECTED     /* it has one, but must first be made to meet its constraints */
} Evolution;

/* How a field gets to a new mesh. */
typedef enum {
    TRANSFER_INTERPOLATED, /* from the old cells, or the old edges if those are its support */
    TRANSFER_WITH_MESH,    /* the mesher and the mesh's motion give it */
    TRANSFER_BY_BODY,
    TRANSFER_BY_PART /* see totals_carry */

} FieldTransfer;

typedef struct Field {
    const char *name; /* in checkpoints, so it never changes */
    FieldShape shape;
    const Scalar *scalar; /* that it is, or is the flux of; else NULL */
    Evolution evolution;
    FieldTransfer transfer;
    /* Each of these may be NULL. */
    /* The size that its errors are compared with. Without one they do not count. */
    double (*scale)(const struct Field *self, const Model *model, const double *state,
                    const Scales *scales);
    /* How many unknowns a function has: one for each component, none, or one that they share. By
     * default it has them all. */
    int (*unknown_count)(const struct Field *self, const Model *model, int function);
} Field;

/* Give a problem the fields that its scalars and conditions need. A lack of memory is reported
 * through the arena. */
void fields_declare(Arena *arena, Problem *problem, int boundary_count);

/* Fill in those `added` variables that an expression uses, at the place of a basis in a cell.
 * Returns whether the cell has them all. */
bool fields_sample_variables(const Model *model, const double *state, int cell, const Basis *basis,
                             const Expr *expr, double *added);

static inline const Field *component_field(const Model *model, const Component *component) {
    return model->problem->fields[component->field - model->space.field];
}

static inline bool field_has_time_derivative(const Field *field) {
    return field->evolution != EVOLUTION_ALGEBRAIC;
}
