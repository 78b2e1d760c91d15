/* What sizes of cell the error estimate asks for, and when they are worth a new mesh. */
#pragma once

#include "simulation/adapting/accuracy.h"

typedef enum { MESH_FOR_STEADY_STATE, MESH_FOR_TIME_STEPS, MESH_FOR_MODES } MeshPurpose;

/* A mesh, and what it is judged for. It holds until the system is replaced. */
typedef struct {
    const Case *spec;
    const System *system;
    const ErrorControl *control;
    MeshPurpose purpose;
    double time_scale; /* in which the flow or the mode changes much; 0 if it is steady */
    bool has_ruptured; /* a thread or a film, in this stage */
    int age;           /* in rows */
} Adaptation;

/* For the flow of the current stage. */
Adaptation adaptation_of(const Case *spec, const RunState *run, const System *system,
                         const ErrorControl *control);

static inline bool mesh_can_be_remade(const Mesh *mesh) {
    return mesh->shape == CELL_TRIANGLE;
}

/* Whether the case leaves it to menisk to choose the errors that its mesh aims at. */
static inline bool adaptation_is_automatic(const Adaptation *self) {
    return self->spec->adapt.enabled && mesh_can_be_remade(self->system->mesh) &&
           !adapt_limits_errors(&self->spec->adapt);
}

/* The most cells that the estimate may ask for. */
double adaptation_budget(const Adaptation *self);
bool adaptation_is_at_budget(const Adaptation *self);

/* Whether these errors of the present mesh ask for another. The case must adapt. */
bool adaptation_is_needed(const Adaptation *self, const Accuracy *accuracy);

/* The longest edge that they allow in each cell, or NULL without memory. */
double *adaptation_sizes(Arena *arena, const Adaptation *self, const Accuracy *accuracy);
