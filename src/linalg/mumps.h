/* LU factors of the scaled matrix R A C by MUMPS. */
#pragma once

#include "linalg/direct.h"
#include "linalg/scaling.h"

typedef struct Mumps Mumps;

/* Analyse the pattern. The matrix must outlive the result, and so must the team that is to share
 * the factors; NULL keeps them in this process. Each member has the whole matrix and passes a
 * slice. */
Status mumps_create(const Sparse *matrix, Team *team, Mumps **mumps, Error *error);
void mumps_destroy(Mumps *mumps);

/* A pivot is at least `threshold` times the largest entry of its column. STATUS_RETRY means that
 * one is zero. */
Status mumps_factor(Mumps *mumps, const Scaling *scaling, double threshold, DirectCost *cost,
                    Error *error);

/* Overwrite x with inverse(R A C) x, or with the transpose of that inverse times x. */
Status mumps_solve(Mumps *mumps, bool transposed, double *x, Error *error);
