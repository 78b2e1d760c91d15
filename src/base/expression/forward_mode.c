/* A program on several points at once, with automatic differentiation in forward mode: each
 * register carries a value and its tangents, which follow the chain rule. */
#include "base/expression/program.h"

#include <math.h>
#include <stdint.h>

/* More variables than this take further passes. */
enum { TANGENTS = 7 };

typedef int64_t LaneBits __attribute__((vector_size(sizeof(Lanes))));

typedef struct {
    Lanes value, tangent[TANGENTS];
} Register;

/* One instruction's value, and its partial derivatives by its arguments. */
typedef struct {
    Lanes value, slope[MAX_ARGUMENTS];
} Linearisation;

/* Tangent k is along variable `first + k` of the program, or along `direction` if there is one. */
typedef struct {
    const Lanes *const *input;
    const ExprPoint *at, *direction;
    unsigned mask;
    int first, tangents;
} Pass;

IN_KERNEL void fill(Lanes *lanes, double value) {
    *lanes = value - (Lanes){0}; /* a sum would lose the sign of -0 */
}

IN_KERNEL void load(const Instruction *step, const Pass *pass, Register *result) {
    if (step->operation != OP_VARIABLE) {
        fill(&result->value, step->operation == OP_NUMBER ? step->number : *step->stored);
        for (int k = 0; k < pass->tangents; k++)
            fill(&result->tangent[k], 0);
    } else if (!pass->direction) {
        result->value = *pass->input[step->variable];
        for (int k = 0; k < pass->tangents; k++)
            fill(&result->tangent[k], step->place == pass->first + k);
    } else {
        fill(&result->value, point_value(pass->at, step->variable));
        fill(&result->tangent[0], point_value(pass->direction, step->variable));
    }
}

IN_KERNEL double apply(const Function *function, double a, double b) {
    return function->unary ? function->unary(a) : function->binary(a, b);
}

/* Returns the arguments that have a slope, as bits. */
IN_KERNEL unsigned call(const Instruction *step, const Pass *pass, const Lanes *a, const Lanes *b,
                        Linearisation *local) {
    const Function *function = step->function;
    if (!step->varying) {
        fill(&local->value, apply(function, (*a)[0], (*b)[0]));
        return 0;
    }
    fill(&local->value, 0);
    for (int lane = 0; lane < LANES; lane++)
        if (pass->mask >> lane & 1)
            local->value[lane] = apply(function, (*a)[lane], (*b)[lane]);
    unsigned sloped = 0;
    for (int k = 0; k < 2 && pass->tangents > 0; k++) {
        if (!function->slope[k] || !(step->varying >> k & 1))
            continue;
        sloped |= 1U << k;
        fill(&local->slope[k], 0);
        for (int lane = 0; lane < LANES; lane++)
            if (pass->mask >> lane & 1)
                local->slope[k][lane] =
                    function->slope[k]((*a)[lane], (*b)[lane], local->value[lane]);
    }
    return sloped;
}

/* A function of a value that does not vary reads the first lane, even if that is not wanted. */
IN_KERNEL void look_up(const Waveform *table, const Pass *pass, const Lanes *a,
                       Linearisation *local) {
    for (int lane = 0; lane < LANES; lane++) {
        const bool wanted = pass->mask >> lane & 1;
        local->value[lane] = wanted || lane == 0 ? waveform_value(table, (*a)[lane]) : 0;
        local->slope[0][lane] =
            wanted && pass->tangents > 0 ? waveform_slope(table, (*a)[lane]) : 0;
    }
}

IN_KERNEL void choose(const Lanes *condition, const Lanes *a, const Lanes *b,
                      Linearisation *local) {
    for (int lane = 0; lane < LANES; lane++) {
        const bool holds = (*condition)[lane] != 0;
        local->value[lane] = isnan((*condition)[lane]) ? NAN : (*(holds ? a : b))[lane];
        local->slope[1][lane] = holds;
        local->slope[2][lane] = !holds;
    }
}

/* Returns the arguments that have a slope, as bits. */
IN_KERNEL unsigned linearise(const Instruction *step, const Pass *pass, const Register *registers,
                             Linearisation *local) {
    const Lanes *a = &registers[step->argument[0]].value, *b = &registers[step->argument[1]].value;
    switch (step->operation) {
    case OP_NEGATE:
        local->value = -*a;
        fill(&local->slope[0], -1);
        break;
    case OP_SQUARE:
        local->value = *a * *a;
        local->slope[0] = 2 * *a;
        break;
    case OP_ADD:
    case OP_SUBTRACT:
        local->value = step->operation == OP_ADD ? *a + *b : *a - *b;
        fill(&local->slope[0], 1);
        fill(&local->slope[1], step->operation == OP_ADD ? 1 : -1);
        break;
    case OP_MULTIPLY:
        local->value = *a * *b;
        local->slope[0] = *b;
        local->slope[1] = *a;
        break;
    case OP_DIVIDE:
        local->value = *a / *b;
        if (pass->tangents > 0) {
            local->slope[0] = 1 / *b;
            local->slope[1] = -local->value * local->slope[0];
        }
        break;
    case OP_TABLE:
        look_up(step->function->table, pass, a, local);
        break;
    case OP_IF:
        choose(a, b, &registers[step->argument[2]].value, local);
        return step->varying & ~1U;
    default:
        return call(step, pass, a, step->operation == OP_UNARY ? a : b, local);
    }
    return step->varying;
}

/* Set a product to 0 in the lanes where its factor is 0, even if the other factor is not finite.
 * GCC would compare lane by lane in a KERNEL, so this looks at the bits. */
IN_KERNEL void clear_where_zero(Lanes *product, const Lanes *factor) {
    const LaneBits magnitude = (LaneBits)*factor & INT64_MAX;
    *product = (Lanes)((LaneBits)*product & (-magnitude >> 63));
}

IN_KERNEL void chain_rule(const Instruction *step, const Linearisation *local, unsigned sloped,
                          int tangent, Register *registers) {
    const bool selects =
        step->operation == OP_IF || (step->operation == OP_BINARY && step->function->selects);
    Lanes sum = {0};
    for (int k = 0; k < MAX_ARGUMENTS; k++) {
        if (!(sloped >> k & 1))
            continue;
        const Lanes *inner = &registers[step->argument[k]].tangent[tangent];
        Lanes term = local->slope[k] * *inner;
        clear_where_zero(&term, inner);
        if (selects)
            clear_where_zero(&term, &local->slope[k]);
        sum += term;
    }
    registers[step->result].tangent[tangent] = sum;
}

KERNEL void run_pass(const Program *program, const Pass *pass, Lanes *value, Lanes *tangents) {
    Register registers[REGISTERS];
    Linearisation local;
    const Instruction *end = program->code + program->count;
    for (const Instruction *step = program->code; step < end; step++) {
        if (argument_count(step->operation) == 0) {
            load(step, pass, &registers[step->result]);
            continue;
        }
        const unsigned sloped = linearise(step, pass, registers, &local);
        for (int k = 0; k < pass->tangents; k++)
            chain_rule(step, &local, sloped, k, registers);
        registers[step->result].value = local.value;
    }
    const Register *result = &registers[end[-1].result];
    *value = result->value;
    for (int k = 0; k < pass->tangents; k++)
        tangents[pass->first + k] = result->tangent[k];
}

double program_derivative(const Program *program, const ExprPoint *at, const ExprPoint *direction) {
    const Pass pass = {.at = at, .direction = direction, .mask = 1, .tangents = 1};
    Lanes value, tangent;
    run_pass(program, &pass, &value, &tangent);
    return tangent[0];
}

void program_run_lanes(const Program *program, const Lanes *const *input, unsigned mask,
                       Lanes *value, Lanes *partial) {
    const int wanted = partial ? program->variable_count : 0;
    Pass pass = {.input = input, .mask = mask};
    do {
        pass.tangents = wanted - pass.first < TANGENTS ? wanted - pass.first : TANGENTS;
        run_pass(program, &pass, value, partial);
        pass.first += TANGENTS;
    } while (pass.first < wanted);
}
