/* An expression as instructions for a machine with a few registers.
 *
 * The registers are on the stack of whoever runs it, so any number of threads may. */
#pragma once

#include "base/arena.h"
#include "base/expr.h"
#include "base/expression/functions.h"

#include <stddef.h>
#include <string.h>

/* In order of the number of arguments. */
typedef enum {
    OP_NUMBER,
    OP_STORED, /* a parameter or a column */
    OP_VARIABLE,
    OP_NEGATE,
    OP_SQUARE,
    OP_UNARY,
    OP_TABLE,
    OP_BINARY,
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_IF
} Operation;

/* In Sethi-Ullman order, two more registers serve three times the operands. So these are enough
 * for 3^8 = 6561, and no expression that is accepted holds more than 5334. */
enum { MAX_ARGUMENTS = 3, REGISTERS = 16 };

typedef struct {
    unsigned char operation;
    unsigned char result, argument[MAX_ARGUMENTS]; /* registers */
    unsigned char varying; /* bit k is set if argument k depends on a variable */
    union {
        double number;
        const double *stored;
        const Function *function;
        struct {
            int variable;
            int place; /* in Program.variables */
        };
    };
} Instruction;

/* The result is left in register 0. */
typedef struct {
    int count, variable_count;
    Instruction *code;
    int *variables;
} Program;

static inline int argument_count(Operation operation) {
    return (operation >= OP_NEGATE) + (operation >= OP_BINARY) + (operation == OP_IF);
}

static inline Instruction call_instruction(const Function *function) {
    if (function->table)
        return (Instruction){.operation = OP_TABLE, .function = function};
    const Operation operation = function->unary ? OP_UNARY : function->binary ? OP_BINARY : OP_IF;
    return (Instruction){.operation = operation, .function = function};
}

static inline double point_value(const ExprPoint *at, int variable) {
    if (variable >= POINT_VARIABLES)
        return at->added ? at->added[variable - POINT_VARIABLES] : 0;
    double value;
    memcpy(&value, (const char *)at + variable * sizeof value, sizeof value);
    return value;
}

/* Order instructions that are given in postfix order, and choose their registers. */
Status program_assemble(Arena *arena, Arena *scratch, const Instruction *postfix, int count,
                        Program *program, Error *error);

double program_run(const Program *program, const ExprPoint *at);

/* As expr_eval_generic. */
double program_run_generic(const Program *program, const ExprPoint *at);

/* As expr_next_row. */
double program_next_row(const Program *program, const ExprPoint *at);

/* As expr_derivative and expr_eval_lanes. */
double program_derivative(const Program *program, const ExprPoint *at, const ExprPoint *direction);
void program_run_lanes(const Program *program, const Lanes *const *input, unsigned mask,
                       Lanes *value, Lanes *partial);
