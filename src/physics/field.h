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
    TRANSFER_INTERPOLATED, /* from the old cells, or the old surface if that is its support */
    TRANSFER_WITH_MESH,    /* the mesher and the mesh's motion give it */
    TRANSFER_BY_BODY
} FieldTransfer;

typedef struct Field {
    const char *name; /* in checkpoints, so it never changes */
    FieldShape shape;
    const char *const *variables; /* the name of each component, in expressions and output */
    Evolution evolution;
    FieldTransfer transfer;
    /* Each of these may be NULL. */
    /* The size that its errors are compared with. Without one they do not count. */
    double (*scale)(const Model *model, const Scales *scales);
    /* How many unknowns a function has: one for each component, none, or one that they share. By
     * default it has them all, wherever the field has its support. */
    int (*unknown_count)(const Model *model, int function);
    /* The components at a node when the run begins; by default 0. */
    void (*initial)(const Model *model, Vec2 at, double *values);
} Field;

typedef struct {
    int count;
    const Field *const *row;
} FieldTable;

extern const FieldTable field_table;

/* Give a problem the table's fields, and its expressions their variables. */
Status fields_declare(Arena *arena, Problem *problem, Scope *scope, Error *error);

/* Fill in the `added` variables of an expression's point, at the place of a basis in a cell. */
void fields_sample_variables(const Model *model, const double *state, int cell, const Basis *basis,
                             double *added);

/* Where the terms find a field's first component. */
static inline int field_offset(const Model *model, const Field *field) {
    int index = 0;
    while (model->problem->fields[index] != field)
        index++;
    return model->space.field[index].offset;
}

static inline const Field *component_field(const Model *model, const Component *component) {
    return model->problem->fields[component->field - model->space.field];
}

static inline bool field_has_time_derivative(const Field *field) {
    return field->evolution != EVOLUTION_ALGEBRAIC;
}
