#include "fem/pattern.h"

#include <limits.h>
#include <string.h>

/* The members of a block are the distinct unknowns and equations of its dofs. */
typedef struct PatternBlock {
    size_t first_place; /* of a square table over members, column by column */
    int first_dof;
    short dof_count, member_count;
} Block;

typedef struct PatternDof {
    int dof;
    short equation, unknown[2]; /* as members of the block, or NONE */
} Dof;

typedef struct {
    int block, member;
} Use;

typedef struct {
    Arena arena;
    int *dofs;                   /* of one block */
    int *first_member, *members; /* of each block */
    int *first_use;              /* of each unknown */
    Use *uses;
    int *mark, *cursor; /* for each unknown */
} Builder;

static short find_member(Builder *builder, int block, Block *entry, int unknown) {
    if (unknown == NONE)
        return NONE;
    if (builder->mark[unknown] != block + 1) {
        builder->mark[unknown] = block + 1;
        builder->cursor[unknown] = entry->member_count;
        builder->members[builder->first_member[block] + entry->member_count++] = unknown;
        builder->first_use[unknown + 1]++;
    }
    return (short)builder->cursor[unknown];
}

/* Returns the number of places. */
static size_t list_members(Builder *builder, Pattern *pattern, const Blocks *blocks) {
    size_t place_count = 0;
    for (int block = 0, dof_count = 0; block < blocks->count; block++) {
        int *dofs = builder->dofs;
        Block *entry = &pattern->blocks[block];
        *entry = (Block){place_count, dof_count, (short)blocks->list(blocks->data, block, dofs), 0};
        for (int i = 0; i < entry->dof_count; i++) {
            const AffineConstraint *constraint = &pattern->constraints[dofs[i]];
            Dof *dof = &pattern->dofs[dof_count++];
            dof->dof = dofs[i];
            dof->equation = find_member(builder, block, entry, constraint->equation);
            for (int k = 0; k < 2; k++)
                dof->unknown[k] = find_member(builder, block, entry, constraint->unknown[k]);
        }
        builder->first_member[block + 1] = builder->first_member[block] + entry->member_count;
        place_count += (size_t)entry->member_count * entry->member_count;
    }
    return place_count;
}

static void list_uses(Builder *builder, int unknown_count, int block_count) {
    for (int i = 0; i < unknown_count; i++) {
        builder->first_use[i + 1] += builder->first_use[i];
        builder->cursor[i] = builder->first_use[i];
    }
    for (int block = 0; block < block_count; block++)
        for (int m = builder->first_member[block]; m < builder->first_member[block + 1]; m++)
            builder->uses[builder->cursor[builder->members[m]]++] =
                (Use){block, m - builder->first_member[block]};
}

/* Append the columns, in rising order, to the rows that share a block with them. `cursor` is the
 * end of each row. Without `pattern` the rows are only counted. */
static void append_columns(Builder *builder, int unknown_count, Pattern *pattern) {
    int *mark = builder->mark, *cursor = builder->cursor;
    memset(mark, 0, (size_t)unknown_count * sizeof *mark);
    for (int column = 0; column < unknown_count; column++)
        for (int u = builder->first_use[column]; u < builder->first_use[column + 1]; u++) {
            const Use use = builder->uses[u];
            const int *rows = builder->members + builder->first_member[use.block];
            const int count =
                builder->first_member[use.block + 1] - builder->first_member[use.block];
            for (int m = 0; m < count; m++) {
                cursor[rows[m]] += mark[rows[m]] != column + 1;
                mark[rows[m]] = column + 1;
            }
            if (!pattern)
                continue;
            int *places = pattern->places + pattern->blocks[use.block].first_place;
            for (int m = 0; m < count; m++) {
                places[use.member * count + m] = cursor[rows[m]] - 1;
                pattern->matrix.column[cursor[rows[m]] - 1] = column;
            }
        }
}

static Status fill_matrix(Arena *arena, Builder *builder, Pattern *pattern, Error *error) {
    Sparse *matrix = &pattern->matrix;
    memset(builder->cursor, 0, (size_t)matrix->size * sizeof *builder->cursor);
    append_columns(builder, matrix->size, NULL);
    for (int row = 0; row < matrix->size; row++) {
        if (builder->cursor[row] > INT_MAX - matrix->row_start[row])
            return FAIL(error, STATUS_BAD_INPUT,
                        "the matrix has too many entries; use fewer cells");
        matrix->row_start[row + 1] = matrix->row_start[row] + builder->cursor[row];
        builder->cursor[row] = matrix->row_start[row];
    }
    matrix->column = NEW(arena, int, sparse_entries(matrix));
    matrix->value = NEW(arena, double, sparse_entries(matrix));
    if (arena->failed)
        return FAIL_MEMORY(error);
    append_columns(builder, matrix->size, pattern);
    return STATUS_OK;
}

static Status build(Arena *arena, Builder *builder, const Blocks *blocks, Pattern *pattern,
                    Error *error) {
    const int unknown_count = pattern->matrix.size, block_count = blocks->count;
    size_t dof_count = 0;
    builder->dofs = NEW(&builder->arena, int, blocks->most_dofs);
    for (int block = 0; block < block_count && builder->dofs; block++)
        dof_count += (size_t)blocks->list(blocks->data, block, builder->dofs);
    pattern->blocks = NEW(arena, Block, block_count);
    pattern->dofs = NEW(arena, Dof, dof_count);
    pattern->matrix.row_start = NEW(arena, int, unknown_count + 1);
    builder->first_member = NEW(&builder->arena, int, block_count + 1);
    builder->members = NEW(&builder->arena, int, 3 * dof_count);
    builder->first_use = NEW(&builder->arena, int, unknown_count + 1);
    builder->mark = NEW(&builder->arena, int, unknown_count);
    builder->cursor = NEW(&builder->arena, int, unknown_count);
    if (arena->failed || builder->arena.failed)
        return FAIL_MEMORY(error);
    pattern->places = NEW(arena, int, list_members(builder, pattern, blocks));
    builder->uses = NEW(&builder->arena, Use, builder->first_member[block_count]);
    if (arena->failed || builder->arena.failed)
        return FAIL_MEMORY(error);
    list_uses(builder, unknown_count, block_count);
    return fill_matrix(arena, builder, pattern, error);
}

Status pattern_make(Arena *arena, const AffineConstraint *constraints, int unknown_count,
                    const Blocks *blocks, Pattern *pattern, Error *error) {
    *pattern = (Pattern){.matrix.size = unknown_count, .constraints = constraints};
    Builder builder = {0};
    const Status status = build(arena, &builder, blocks, pattern, error);
    arena_release(&builder.arena);
    return status;
}

void pattern_clear(Pattern *pattern) {
    Sparse *matrix = &pattern->matrix;
    memset(matrix->value, 0, (size_t)sparse_entries(matrix) * sizeof *matrix->value);
}

void pattern_add(Pattern *pattern, int block, const LocalMatrix *local) {
    const Block *entry = &pattern->blocks[block];
    const Dof *dofs = pattern->dofs + entry->first_dof;
    int offset[local->rows], member[local->rows], count = 0;
    double test_weight[local->rows];
    for (int i = 0; i < local->rows; i++)
        if (dofs[i].equation != NONE) {
            offset[count] = i * local->stride;
            member[count] = dofs[i].equation;
            test_weight[count++] = pattern->constraints[dofs[i].dof].test_weight;
        }
    double *restrict value = pattern->matrix.value;
    for (int j = 0; j < local->count && local->first + j < entry->dof_count; j++)
        for (int k = 0; k < 2; k++) {
            const Dof *dof = &dofs[local->first + j];
            if (dof->unknown[k] == NONE || pattern->constraints[dof->dof].weight[k] == 0)
                continue;
            const int *places = pattern->places + entry->first_place +
                                (size_t)dof->unknown[k] * (size_t)entry->member_count;
            const double *column = local->entry + (size_t)j * local->rows * local->stride;
            const double weight = pattern->constraints[dof->dof].weight[k];
            for (int i = 0; i < count; i++)
                value[places[member[i]]] += weight * test_weight[i] * column[offset[i]];
        }
}

double *pattern_diagonal(Pattern *pattern, int unknown) {
    int place = pattern->matrix.row_start[unknown];
    while (pattern->matrix.column[place] != unknown)
        place++;
    return &pattern->matrix.value[place];
}
