/* The value of a program at one point. */
#include "base/expression/program.h"

#include <math.h>
#include <stdint.h>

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

/* From 1 to 2, and as good as random in the function and the bits of its arguments. */
static double scramble(const Instruction *step, const double *registers) {
    const uint64_t multiplier = 0x9E3779B97F4A7C15U;
    uint64_t hash = step->operation;
    for (const char *c = step->function->name; *c; c++)
        hash = (hash + (unsigned char)*c) * multiplier;
    for (int k = 0; k < argument_count(step->operation); k++) {
        uint64_t bits;
        memcpy(&bits, &registers[step->argument[k]], sizeof bits);
        hash = (hash ^ hash >> 29 ^ bits) * multiplier;
    }
    return 1 + ldexp((double)(((hash ^ hash >> 32) * multiplier) >> 12), -52);
}

double program_run_generic(const Program *program, const ExprPoint *at) {
    double registers[REGISTERS], result = 0;
    for (const Instruction *step = program->code; step < program->code + program->count; step++) {
        const bool is_call = step->operation == OP_IF ||
                             (step->operation >= OP_UNARY && step->operation <= OP_BINARY);
        result = registers[step->result] =
            is_call && step->varying ? scramble(step, registers) : execute(step, registers, at);
    }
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
