/* Sparse LU factorisation: analyse a pattern once, then factor and solve many times.
 *
 * The factors depend on the pattern and the values alone, not on earlier calls, so that a resumed
 * run repeats an unbroken one bit for bit. */
#pragma once

#include "base/team.h"
#include "base/watch.h"
#include "linalg/sparse.h"

#include <stdbool.h>

typedef struct Direct Direct;

/* The pattern must be symmetric, and the matrix must outlive the solver. Values may be zero on
 * the diagonal and of any scale. Neighbouring unknowns with the same pattern (those of one mesh
 * node) are ordered as one. */
Status direct_create(const Sparse *matrix, int threads, Direct **solver, Error *error);
void direct_destroy(Direct *solver);

/* Factor the matrix's current values, and check their accuracy and condition. STATUS_RETRY means
 * that the matrix is singular or not finite. */
Status direct_factor(Direct *solver, Error *error);

/* Overwrite the right-hand side with the solution. */
Status direct_solve(Direct *solver, double *x, Error *error);

/* The same, to full precision even if the factors are rounded. The matrix must be unchanged. */
Status direct_solve_refined(Direct *solver, double *x, Error *error);

/* A natural unit for each unknown: its scale in the latest factorisation. */
const double *direct_units(const Direct *solver);

/* Of the latest factorisation. Counts and not times, so that choices made from them repeat. */
typedef struct {
    double operations; /* floating-point */
    double entries;    /* of L and U */
} DirectCost;
DirectCost direct_cost(const Direct *solver);

/* Which checks failed in the latest factorisation, so that it was made again. */
typedef struct {
    bool to_double; /* after one in single precision */
    bool to_mumps;  /* with strict pivoting */
} DirectFallbacks;
DirectFallbacks direct_fallbacks(const Direct *solver);

/* Our own factorisation is tried first, and MUMPS with strict pivoting if the check fails. After
 * this call MUMPS makes every factorisation. */
void direct_use_mumps(Direct *solver);

/* For a caller that iterates anyway: solves need be right to only three digits. Where single
 * precision gives that, the factors are stored in it, which halves their memory and the time to
 * read them. Once it has not, it is tried no more. */
void direct_allow_rounding(Direct *solver);

/* What each factorisation takes over from the one before, as the matrix's size plus 1 numbers. A
 * solver that is given them repeats the next factorisation to the bit, or with `again` the last. */
void direct_recall(const Direct *solver, bool again, double *memory);
void direct_remind(Direct *solver, const double *memory);

/* The next factorisation takes nothing over, as after one that failed. */
void direct_forget(Direct *solver);

/* Before the first factorisation: if the team has several members, MUMPS spreads the factors over
 * them. All then make the same calls with the same matrix. */
void direct_share(Direct *solver, Team *team);

/* Before the first factorisation: let a watch cancel it. MUMPS cannot be stopped once it begins. */
void direct_set_watch(Direct *solver, const Watch *watch);

/* Whether MUMPS made the latest factorisation. */
bool direct_used_mumps(const Direct *solver);
