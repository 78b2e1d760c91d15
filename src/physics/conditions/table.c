/* The table of boundary conditions, in the order in which the manual lists their keys. */
#include "physics/condition.h"

#define EACH_CONDITION(ROW)                                                                        \
    ROW(no_slip_condition)                                                                         \
    ROW(open_condition)                                                                            \
    ROW(slip_condition)                                                                            \
    ROW(symmetry_condition)                                                                        \
    ROW(velocity_condition)                                                                        \
    ROW(flow_rate_condition)                                                                       \
    ROW(outflow_condition)                                                                         \
    ROW(traction_condition)                                                                        \
    ROW(pressure_condition)                                                                        \
    ROW(navier_slip_condition)                                                                     \
    ROW(porous_condition)                                                                          \
    ROW(periodic_condition)                                                                        \
    ROW(free_surface_condition)

#define DECLARE(row) extern const ConditionType row;
EACH_CONDITION(DECLARE)

const ConditionType *condition_type(int index) {
#define ADDRESS(row) &(row),
    static const ConditionType *const rows[] = {EACH_CONDITION(ADDRESS)};
    return (size_t)index < sizeof rows / sizeof *rows ? rows[index] : NULL;
}
