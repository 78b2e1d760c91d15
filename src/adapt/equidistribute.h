/* The fewest cells that bring the error of a whole mesh to an aim. */
#pragma once

typedef struct {
    int count;
    const double *error; /* the square of each cell's, so that they add up */
    const double *area;
    /* A slice of a triangle asks for a size of that triangle. Only the error of a part of it as
     * long as it is thick counts: the rest would be no less if the slice were shorter. */
    const double *slice;
    double least_area;              /* no cell is split below this */
    double least_split, most_split; /* of one cell in one adaptation */
} CellErrors;

/* What the next mesh would be like. */
typedef struct {
    double level; /* the squared error of each new cell that is not held by a limit */
    double cells;
    double error; /* squared, of the cells that could still be split */
} Distribution;

/* Meet the squared error `aim`, or else come as close as `budget` cells allow. */
Distribution equidistribute(const CellErrors *errors, double aim, double budget);

/* The number of new cells that a cell becomes, which need not be whole. */
double equidistribution_split(const CellErrors *errors, double level, int cell);

/* The squared error of the cells that could still be split. */
double reducible_error(const CellErrors *errors);
