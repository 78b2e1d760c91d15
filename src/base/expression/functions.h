/* The functions that an expression may call, each with its derivatives. */
#pragma once

#include "base/waveform.h"

#include <stdbool.h>

/* A partial derivative at (a, b), where the function is `value`. A unary function ignores b. */
typedef double (*Slope)(double a, double b, double value);

/* Operators that are not plain arithmetic are functions too, named by their symbols. */
typedef struct {
    const char *name;
    double (*unary)(double);
    double (*binary)(double, double);
    Slope slope[2]; /* NULL where it is piecewise constant */
    int arguments;  /* 0 for one or more, which `binary` takes from the left */
    bool selects;   /* it returns one argument, so a fault in another's derivative is harmless */
    const Waveform *table; /* of a function that the case defines, in place of all the above */
} Function;

const Function *function_at(int index);          /* from 0; NULL past the last */
const Function *function_find(const char *name); /* NULL if unknown */
