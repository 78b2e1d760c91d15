/* The value of a program at one point. */
#include "base/expression/program.h"

#include <math.h>

static inline double execute(const Instruction *step, const double *registers,
                             const ExprPoint *at) {
    const double *a = &registers[step->argument[0]], *b = &registers[step->argument[1]];
    switch ((Operation)step->operation) {
    case OP_NUMBER:
        return step->number;
    case OP_STORED:
        return *step->stored;
    case OP_VARIABLE:
        return point_value(at, step->variable);
    case OP_NEGATE:
        return -*a;
    case OP_SQUARE:
        return *a * *a;
    case OP_UNARY:
        return step->function->unary(*a);
    case OP_TABLE:
        return waveform_value(step->function->table, *a);
    case OP_BINARY:
        return step->function->binary(*a, *b);
    case OP_ADD:
        return *a + *b;
    case OP_SUBTRACT:
        return *a - *b;
    case OP_MULTIPLY:
        return *a * *b;
    case OP_DIVIDE:
        return *a / *b;
    case OP_IF:
        return isnan(*a) ? NAN : registers[step->argument[*a != 0 ? 1 : 2]];
    }
    __builtin_unreachable();
}

double program_run(const Program *program, const ExprPoint *at) {
    double registers[REGISTERS], result = 0;
    const Instruction *end = program->code + program->count;
    for (const Instruction *step = program->code; step < end; step++)
        result = registers[step->result] = execute(step, registers, at);
    return result;
}

/* The instructions before a table's end by computing its argument. */
double program_next_row(const Program *program, const ExprPoint *at) {
    double wait = INFINITY;
    for (Program argument = {.code = program->code}; argument.count < program->count;
         argument.count++) {
        const Instruction *step = &program->code[argument.count];
        if (step->operation != OP_TABLE)
            continue;
        const double rate = program_derivative(&argument, at, &(ExprPoint){.t = 1});
        if (rate != 0)
            wait = fmin(wait, waveform_next_row(step->function->table, program_run(&argument, at),
                                                rate > 0 ? 1 : -1) /
                                  fabs(rate));
    }
    return at->t + wait;
}
