/* Register allocation after Sethi and Ullman: the argument that needs most registers is computed
 * first. Their number then grows as the logarithm of the length, however deep the expression. */
#include "base/expression/program.h"

/* The subtree that ends at an instruction of the postfix code. */
typedef struct {
    int size, registers;
    bool varies;
    int start, result; /* its place in the program, and its lowest register */
} Subtree;

typedef struct {
    int root, position; /* in the postfix code, and among the arguments */
} Argument;

/* In the order of evaluation. Returns their number. */
static int list_arguments(const Instruction *postfix, const Subtree *trees, int parent,
                          Argument *arguments) {
    const int count = argument_count(postfix[parent].operation);
    for (int k = 0, root = parent - 1; k < count; k++, root -= trees[root].size) {
        int to = k;
        for (; to > 0 && trees[arguments[to - 1].root].registers <= trees[root].registers; to--)
            arguments[to] = arguments[to - 1];
        arguments[to] = (Argument){root, count - 1 - k};
    }
    return count;
}

static void measure(const Instruction *postfix, Subtree *trees, int root) {
    Argument arguments[MAX_ARGUMENTS];
    const int count = list_arguments(postfix, trees, root, arguments);
    Subtree tree = {.size = 1, .registers = 1, .varies = postfix[root].operation == OP_VARIABLE};
    for (int k = 0; k < count; k++) {
        const Subtree *argument = &trees[arguments[k].root];
        tree.size += argument->size;
        tree.varies |= argument->varies;
        if (k + argument->registers > tree.registers)
            tree.registers = k + argument->registers;
    }
    trees[root] = tree;
}

/* Write the root of a subtree that has its place, and give its arguments theirs. */
static void place(const Instruction *postfix, Subtree *trees, int root, Instruction *code) {
    Argument arguments[MAX_ARGUMENTS];
    const int count = list_arguments(postfix, trees, root, arguments);
    Instruction instruction = postfix[root];
    instruction.result = (unsigned char)trees[root].result;
    int next = trees[root].start;
    for (int k = 0; k < count; k++) {
        Subtree *argument = &trees[arguments[k].root];
        argument->start = next;
        argument->result = instruction.result + k;
        next += argument->size;
        instruction.argument[arguments[k].position] = (unsigned char)argument->result;
        instruction.varying |= argument->varies << arguments[k].position;
    }
    code[next] = instruction;
}

static Status list_variables(Arena *arena, Program *program, Error *error) {
    int capacity = 0;
    for (Instruction *load = program->code; load < program->code + program->count; load++) {
        if (load->operation != OP_VARIABLE)
            continue;
        int k = 0;
        while (k < program->variable_count && program->variables[k] != load->variable)
            k++;
        if (!RESERVE(arena, program->variables, capacity, k + 1))
            return FAIL_MEMORY(error);
        program->variables[k] = load->variable;
        program->variable_count += k == program->variable_count;
        load->place = k;
    }
    return STATUS_OK;
}

Status program_assemble(Arena *arena, Arena *scratch, const Instruction *postfix, int count,
                        Program *program, Error *error) {
    *program = (Program){.count = count, .code = NEW(arena, Instruction, count)};
    Subtree *trees = NEW(scratch, Subtree, count);
    if (!program->code || !trees)
        return FAIL_MEMORY(error);
    for (int k = 0; k < count; k++)
        measure(postfix, trees, k);
    for (int k = count - 1; k >= 0; k--)
        place(postfix, trees, k, program->code);
    return list_variables(arena, program, error);
}
