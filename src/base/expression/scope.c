#include "base/expression/scope.h"

#include "base/expression/parser.h"
#include "base/spelling.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *name;
    ExprVariable variable;
    ExprUses use;
} PointName;

static const PointName point_names[POINT_VARIABLES] = {
    {"x", VARIABLE_X, USES_POSITION}, {"y", VARIABLE_Y, USES_POSITION},
    {"t", VARIABLE_T, USES_TIME},     {"s", VARIABLE_S, USES_CURVE},
    {"u", VARIABLE_U, USES_FLOW},     {"v", VARIABLE_V, USES_FLOW},
    {"p", VARIABLE_P, USES_FLOW},     {"nx", VARIABLE_NX, USES_NORMAL},
    {"ny", VARIABLE_NY, USES_NORMAL}, {"shear_rate", VARIABLE_SHEAR_RATE, USES_SHEAR}};

/* No members of a point, whose layout is public, and no reserved names. */
static const char SPEED[] = "speed", LINE_SPEED[] = "line_speed";

static const PointName *find_point_name(const char *name) {
    for (int k = 0; k < POINT_VARIABLES; k++)
        if (strcmp(point_names[k].name, name) == 0)
            return &point_names[k];
    return NULL;
}

int offered_variables(unsigned uses, int variables[POINT_VARIABLES]) {
    int count = 0;
    for (int k = 0; k < POINT_VARIABLES; k++)
        if (uses & point_names[k].use)
            variables[count++] = (int)point_names[k].variable;
    if (uses & USES_LINE_SPEED)
        variables[count++] = VARIABLE_S;
    return count;
}

const char *scope_variable_name(const Scope *scope, int variable, unsigned uses) {
    if (variable == VARIABLE_S && (uses & USES_LINE_SPEED))
        return LINE_SPEED;
    for (int k = 0; k < POINT_VARIABLES; k++)
        if ((int)point_names[k].variable == variable)
            return point_names[k].name;
    return scope->added.items[variable - POINT_VARIABLES]->name;
}

static bool is_pi(const char *name) {
    return strcmp(name, "pi") == 0 || strcmp(name, "\u03C0") == 0;
}

static int find_symbol(const Symbols *symbols, const char *name) {
    for (int k = 0; k < symbols->count; k++)
        if (strcmp(symbols->items[k]->name, name) == 0)
            return k;
    return -1;
}

static Status add_symbol(Scope *scope, Symbols *symbols, Symbol symbol, Error *error) {
    symbol.name = arena_text(&scope->arena, symbol.name);
    Symbol *copy = COPY(&scope->arena, Symbol, &symbol, 1);
    if (!RESERVE(&scope->arena, symbols->items, symbols->capacity, symbols->count + 1))
        return FAIL_MEMORY(error);
    symbols->items[symbols->count++] = copy;
    return STATUS_OK;
}

Scope *scope_create(void) {
    return calloc(1, sizeof(Scope));
}

void scope_destroy(Scope *scope) {
    if (!scope)
        return;
    arena_release(&scope->arena);
    free(scope);
}

static Status check_new_name(const Scope *scope, const char *name, const char *what, Error *error) {
    if (!formula_is_name(name) || strchr(name, '.'))
        return FAIL(error, STATUS_BAD_INPUT,
                    "'%s' cannot name a %s; use letters, digits and '_', a letter first", name,
                    what);
    if (find_point_name(name) || is_pi(name))
        return FAIL(error, STATUS_BAD_INPUT,
                    "'%s' has a meaning of its own in expressions; choose another name", name);
    const char *owner = own_function(&scope->tables, name)         ? "table"
                        : find_symbol(&scope->added, name) >= 0    ? "field"
                        : find_symbol(&scope->formulas, name) >= 0 ? "formula"
                                                                   : NULL;
    if (owner)
        return FAIL(error, STATUS_BAD_INPUT, "'%s' names a %s already; choose another name", name,
                    owner);
    return STATUS_OK;
}

Status scope_add_table(Scope *scope, const char *name, const Waveform *table, Error *error) {
    TRY(check_new_name(scope, name, "table", error));
    const Function function = {.name = arena_text(&scope->arena, name),
                               .arguments = 1,
                               .table = COPY(&scope->arena, Waveform, table, 1)};
    const Function *copy = COPY(&scope->arena, Function, &function, 1);
    OwnFunctions *tables = &scope->tables;
    if (!RESERVE(&scope->arena, tables->items, tables->capacity, tables->count + 1))
        return FAIL_MEMORY(error);
    tables->items[tables->count++] = copy;
    return STATUS_OK;
}

Status scope_add_parameter(Scope *scope, const char *name, Expr *definition, Error *error) {
    TRY(check_new_name(scope, name, "parameter", error));
    if (scope_find_parameter(scope, name) >= 0)
        return FAIL(error, STATUS_BAD_INPUT, "the parameter '%s' is given twice", name);
    const Symbol parameter = {name, expr_value(definition), NAN, definition};
    return add_symbol(scope, &scope->parameters, parameter, error);
}

int scope_parameter_count(const Scope *scope) {
    return scope->parameters.count;
}

int scope_find_parameter(const Scope *scope, const char *name) {
    return find_symbol(&scope->parameters, name);
}

const char *scope_parameter_name(const Scope *scope, int parameter) {
    return scope->parameters.items[parameter]->name;
}

double scope_parameter(const Scope *scope, int parameter) {
    return scope->parameters.items[parameter]->value;
}

/* An expression of parameters alone keeps its value. */
static void refresh(Expr *expr) {
    if (expr && !expr->uses && !expr->callback)
        expr->value = program_run(&expr->program, &(ExprPoint){0});
}

void scope_override(Scope *scope, int parameter, double value) {
    scope->parameters.items[parameter]->override = value;
    scope->version++;
    for (int k = parameter; k < scope->parameters.count; k++) {
        Symbol *symbol = scope->parameters.items[k];
        refresh(symbol->definition);
        symbol->value = isnan(symbol->override) ? expr_value(symbol->definition) : symbol->override;
    }
    for (Expr *expr = scope->newest_constant; expr; expr = expr->older)
        refresh(expr);
}

double scope_overridden(const Scope *scope, int parameter) {
    return scope->parameters.items[parameter]->override;
}

Status scope_add_column(Scope *scope, const char *name, Error *error) {
    return add_symbol(scope, &scope->columns, (Symbol){.name = name, .value = NAN}, error);
}

void scope_set_column(Scope *scope, int column, double value) {
    scope->columns.items[column]->value = value;
}

Status scope_add_field(Scope *scope, const char *name, Error *error) {
    static const char *const forms[FIELD_VARIABLES] = {NULL, "dx", "dy", "flux"};
    TRY(check_new_name(scope, name, "field", error));
    if (scope->added.count == MAX_FIELDS * FIELD_VARIABLES)
        return FAIL(error, STATUS_BAD_INPUT, "a case may have %d fields at most", MAX_FIELDS);
    for (int k = 0; k < FIELD_VARIABLES; k++) {
        const char *own = forms[k] ? arena_format(&scope->arena, "%s(%s)", forms[k], name) : name;
        if (!own)
            return FAIL_MEMORY(error);
        TRY(add_symbol(scope, &scope->added, (Symbol){.name = own}, error));
    }
    return STATUS_OK;
}

void scope_set_typical(Scope *scope, int field, double value) {
    scope->typical[field_variable(field, FIELD_VALUE) - POINT_VARIABLES] = value;
}

static unsigned added_use(int added) {
    static const unsigned uses[FIELD_VARIABLES] = {USES_FIELDS, USES_GRADIENTS, USES_GRADIENTS,
                                                   USES_FLUXES};
    return uses[variable_role(POINT_VARIABLES + added)];
}

Status scope_add_formula(Scope *scope, const char *name, const char *text, const Source *source,
                         Error *error) {
    TRY(check_new_name(scope, name, "formula", error));
    const Expr definition = {
        .scope = scope, .text = arena_text(&scope->arena, text), .source = *source};
    const Symbol formula = {.name = name, .definition = COPY(&scope->arena, Expr, &definition, 1)};
    return add_symbol(scope, &scope->formulas, formula, error);
}

const Symbol *scope_find_formula(const Scope *scope, const char *name, unsigned allowed) {
    const int formula = find_symbol(&scope->formulas, name);
    const bool is_hidden = (allowed & USES_COLUMNS) && find_symbol(&scope->columns, name) >= 0;
    return formula < 0 || is_hidden ? NULL : scope->formulas.items[formula];
}

unsigned scope_version(const Scope *scope) {
    return scope->version;
}

typedef struct {
    Nearest nearest;
    char list[256];
} Offer;

static void offer_variable(Offer *offer, const char *name) {
    const size_t used = strlen(offer->list);
    (void)snprintf(offer->list + used, sizeof offer->list - used, ", %s", name);
    nearest_offer(&offer->nearest, name);
}

static void offer_names(const Scope *scope, unsigned allowed, Offer *offer) {
    for (int k = 0; k < scope->parameters.count; k++)
        nearest_offer(&offer->nearest, scope->parameters.items[k]->name);
    for (int k = 0; k < scope->tables.count; k++)
        nearest_offer(&offer->nearest, scope->tables.items[k]->name);
    for (int k = 0; (allowed & USES_COLUMNS) && k < scope->columns.count; k++)
        nearest_offer(&offer->nearest, scope->columns.items[k]->name);
    for (int k = 0; k < POINT_VARIABLES; k++)
        if (allowed & point_names[k].use)
            offer_variable(offer, point_names[k].name);
    if (allowed & USES_FLOW)
        offer_variable(offer, SPEED);
    for (int k = 0; k < scope->added.count; k++)
        if (allowed & added_use(k))
            offer_variable(offer, scope->added.items[k]->name);
    for (int k = 0; k < scope->formulas.count; k++)
        nearest_offer(&offer->nearest, scope->formulas.items[k]->name);
    if (allowed & USES_LINE_SPEED)
        offer_variable(offer, LINE_SPEED);
    nearest_offer(&offer->nearest, "pi");
}

static Status refuse_name(const Scope *scope, const char *name, unsigned allowed, Error *error) {
    Offer offer = {.nearest.word = name};
    offer_names(scope, allowed, &offer);
    const char *columns = allowed & USES_COLUMNS ? ", earlier columns" : "";
    if (find_point_name(name) || find_symbol(&scope->added, name) >= 0 ||
        strcmp(name, LINE_SPEED) == 0)
        return FAIL(error, STATUS_BAD_INPUT, "'%s' cannot be used here, only parameters%s%s", name,
                    offer.list, columns);
    if (strchr(name, '('))
        return FAIL(error, STATUS_BAD_INPUT,
                    "'%s' needs the name of a field, from the key 'fields'", name);
    if (offer.nearest.best)
        return FAIL(error, STATUS_BAD_INPUT, "unknown name '%s'; did you mean '%s'?", name,
                    offer.nearest.best);
    return FAIL(error, STATUS_BAD_INPUT,
                "unknown name '%s'; known here are pi, the parameters defined before%s%s", name,
                offer.list, columns);
}

void postfix_append(Postfix *code, Instruction instruction) {
    if (RESERVE(code->arena, code->items, code->capacity, code->count + 1))
        code->items[code->count++] = instruction;
}

static void append_stored(Postfix *code, const Symbol *symbol, unsigned use) {
    postfix_append(code, (Instruction){.operation = OP_STORED, .stored = &symbol->value});
    code->uses |= use;
}

static void append_variable(Postfix *code, int variable, unsigned use) {
    postfix_append(code, (Instruction){.operation = OP_VARIABLE, .variable = variable});
    code->uses |= use;
}

/* The name of a table stands for its value at t. */
static Status append_table(const Scope *scope, const Function *table, unsigned allowed,
                           Postfix *code, Error *error) {
    if (!(allowed & (USES_TIME | USES_COLUMNS)))
        return FAIL(
            error, STATUS_BAD_INPUT,
            "the table '%s' varies with t, which cannot be used here; give it a time, as in %s(0)",
            table->name, table->name);
    TRY(scope_resolve(scope, "t", allowed, code, error));
    postfix_append(code, call_instruction(table));
    return STATUS_OK;
}

Status scope_resolve(const Scope *scope, const char *name, unsigned allowed, Postfix *code,
                     Error *error) {
    const int parameter = scope_find_parameter(scope, name);
    const int column = allowed & USES_COLUMNS ? find_symbol(&scope->columns, name) : -1;
    const int added = find_symbol(&scope->added, name);
    const PointName *member = find_point_name(name);
    if (parameter >= 0 && column >= 0)
        return FAIL(error, STATUS_BAD_INPUT,
                    "'%s' is both a parameter and a column of the trace; rename one", name);
    if (is_pi(name)) {
        postfix_append(code, (Instruction){.operation = OP_NUMBER, .number = M_PI});
    } else if (parameter >= 0) {
        append_stored(code, scope->parameters.items[parameter], 0);
    } else if (column >= 0) {
        append_stored(code, scope->columns.items[column], USES_COLUMNS);
    } else if (member && (allowed & member->use)) {
        append_variable(code, (int)member->variable, member->use);
    } else if (own_function(&scope->tables, name)) {
        return append_table(scope, own_function(&scope->tables, name), allowed, code, error);
    } else if (added >= 0 && (allowed & added_use(added))) {
        append_variable(code, POINT_VARIABLES + added, added_use(added));
    } else if ((allowed & USES_FLOW) && strcmp(name, SPEED) == 0) {
        append_variable(code, VARIABLE_U, USES_FLOW);
        append_variable(code, VARIABLE_V, USES_FLOW);
        postfix_append(code, call_instruction(function_find("hypot")));
    } else if ((allowed & USES_LINE_SPEED) && strcmp(name, LINE_SPEED) == 0) {
        append_variable(code, VARIABLE_S, USES_LINE_SPEED);
    } else {
        return refuse_name(scope, name, allowed, error);
    }
    return STATUS_OK;
}
