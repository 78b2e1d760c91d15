/* The rightmost eigenpairs found so far. Several shifts may find the same one, and each counts
 * once. */
#pragma once

#include "linalg/arnoldi.h"
#include "linalg/eigen.h"

/* An eigenvalue as one shift has it. */
typedef struct {
    double complex value;
    double error;
    double tolerance;              /* within which another shift's value is the same eigenvalue */
    const double complex *weights; /* of its vector, until that is stored */
    bool paired;                   /* with its twin, during a merge */
} Finding;

typedef struct {
    int wanted, count;
    Finding *findings; /* by falling growth */
    Eigenpair *pairs;  /* likewise */
    double *vector;    /* workspace: both parts of the active unknowns */
} Ranking;

/* Sets `arena->failed` without memory. */
Ranking ranking_make(int wanted, Eigenpair *pairs, const Shifted *shifted, Arena *arena);

/* Take in the findings of the latest shift, whose array is spoilt. */
Status ranking_merge(Ranking *ranking, Finding *fresh, int count, const Arnoldi *arnoldi,
                     Shifted *shifted, Error *error);
