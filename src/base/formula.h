/* The syntax of an expression, checked and rewritten for muParser.
 *
 * muParser alone would read `1,5` as 5, assign in `x=4`, and rearrange sums of constants at the
 * cost of their last bits. So it sees only what passes here, with every number and name replaced
 * by a variable: `2*R - 1` becomes `v0*v1-v2`. */
#pragma once

#include "base/arena.h"
#include "base/error.h"

enum { FORMULA_MAX_LENGTH = 4000, FORMULA_MAX_DEPTH = 100 };

typedef struct {
    const char *name; /* NULL for a number */
    double number;
    int offset; /* in the text */
} Operand;

typedef struct {
    char *code;
    int operand_count;
    Operand *operands;
    int sign; /* 1 or -1 if the formula is a lone operand with that sign; otherwise 0 */
    const char *idle_call; /* `min` or `max` if either is given one argument; otherwise NULL */
} Formula;

/* On bad input *offset is where the text goes wrong. */
Status formula_translate(Arena *arena, const char *text, Formula *formula, int *offset,
                         Error *error);

/* Whether a formula would read the whole text as one name. */
bool formula_is_name(const char *text);

/* An evaluator is a muParser instance, and holds one formula at a time. */
void *evaluator_create(void);
void evaluator_destroy(void *evaluator);

/* Operand k is read from *values[k] at each evaluation. False if muParser ran out of memory. */
bool evaluator_load(void *evaluator, const Formula *formula, double *const *values);
double evaluator_run(void *evaluator);

typedef struct {
    const char *name;
    double (*unary)(double);
    double (*binary)(double, double);
    double (*general)(const double *, int);
    int arguments; /* 0 for one or more */
} Function;

/* The functions that a formula may call, counted from 0; NULL past the last. Code names function
 * k as `fk`. */
const Function *formula_function(int index);
