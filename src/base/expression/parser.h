/* The syntax of an expression: text to postfix order, by Dijkstra's shunting yard. */
#pragma once

#include "base/expression/program.h"

enum { FORMULA_MAX_LENGTH = 4000, FORMULA_MAX_DEPTH = 100 };

/* A name, which only a scope can resolve, or else an instruction. */
typedef struct {
    const char *name;
    int offset; /* of the name in the text */
    Instruction instruction;
} Token;

typedef struct {
    int count;
    Token *tokens;
    const char *idle_call; /* `min` or `max` if either is given one argument; otherwise NULL */
} Formula;

/* The functions that a case defines, which hide any others of their names. */
typedef struct {
    int count, capacity;
    const Function **items;
} OwnFunctions;

const Function *own_function(const OwnFunctions *own, const char *name); /* NULL if unknown */

/* On bad input *offset is where the text goes wrong. */
Status formula_parse(Arena *arena, const char *text, const OwnFunctions *own, Formula *formula,
                     int *offset, Error *error);

/* Whether a formula would read the whole text as one name. */
bool formula_is_name(const char *text);
