/* What the names in an expression mean. */
#pragma once

#include "base/expression/callback.h"
#include "base/expression/parser.h"

/* A parameter, a column, a field's variable or a formula. It never moves, since programs point at
 * its value. */
typedef struct {
    const char *name;
    double value;
    double override;
    Expr *definition; /* of a formula, only the text and the source */
} Symbol;

typedef struct {
    int count, capacity;
    Symbol **items;
} Symbols;

struct Scope {
    Arena arena;
    Symbols parameters, columns, added, formulas;
    double typical[MAX_FIELDS * FIELD_VARIABLES]; /* of the added variables */
    unsigned version;
    OwnFunctions tables;
    Expr *newest_constant; /* heads the list of formulas of parameters alone */
    int term_count;
    Window window; /* into which positions are wrapped */
};

struct Expr {
    double value; /* if it uses parameters alone */
    unsigned uses;
    Program program;
    const Callback *callback; /* in place of the program */
    const Scope *scope;
    Expr *older;
    const char *text, *idle_call;
    Source source;
};

/* Instructions in postfix order, and the ExprUses among them. */
typedef struct {
    Arena *arena;
    int count, capacity;
    Instruction *items;
    unsigned uses;
} Postfix;

/* Without memory it sets `failed` in the arena. */
void postfix_append(Postfix *code, Instruction instruction);

/* The formula that a name stands for, or NULL. */
const Symbol *scope_find_formula(const Scope *scope, const char *name, unsigned allowed);

/* Append the instructions that any other name stands for. */
Status scope_resolve(const Scope *scope, const char *name, unsigned allowed, Postfix *code,
                     Error *error);

const char *scope_variable_name(const Scope *scope, int variable, unsigned uses);

/* The variables of a point that a set of ExprUses offers, as messages list them. Returns their
 * number. */
int offered_variables(unsigned uses, int variables[POINT_VARIABLES]);
