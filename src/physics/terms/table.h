/* The terms of the equations, in the order in which they add. */
#pragma once

#include "physics/term.h"

#define EACH_TERM(ROW)                                                                             \
    ROW(navier_stokes_term)                                                                        \
    ROW(body_force_term)                                                                           \
    ROW(stabilisation_term)                                                                        \
    ROW(divergence_inertia_term)                                                                   \
    ROW(condition_term)                                                                            \
    ROW(contact_line_term)                                                                         \
    ROW(outlet_pull_term)                                                                          \
    ROW(turning_reaction_term)                                                                     \
    ROW(homotopy_pressure_term)                                                                    \
    ROW(rigid_lid_term)                                                                            \
    ROW(regularisation_term)                                                                       \
    ROW(global_unknowns_term)                                                                      \
    ROW(backflow_term)                                                                             \
    ROW(variable_density_term)                                                                     \
    ROW(transport_term)                                                                            \
    ROW(surface_transport_term)                                                                    \
    ROW(scalar_conditions_term)                                                                    \
    ROW(evaporation_term)

#define DECLARE_TERM(row) extern const Term row;
EACH_TERM(DECLARE_TERM)
