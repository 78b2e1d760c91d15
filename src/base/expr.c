#include "base/expr.h"

#include "base/formula.h"
#include "base/spelling.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* These bound the time and memory that muParser takes for one case. */
enum { MAX_EVALUATORS = 2000, MAX_TERMS = 100000 };

/* A parameter or a column. It never moves, since evaluators point at its value. */
typedef struct {
    const char *name;
    double value;
    double override;
    Expr *definition;
} Variable;

typedef struct {
    int count, capacity;
    Variable **items;
} Variables;

struct Scope {
    Arena arena;
    Variables parameters, columns;
    ExprPoint point; /* where evaluators read x, y, ... */
    double speed;    /* of that point's u and v */
    Expr *newest;
    void *shared_evaluator; /* for expressions of parameters alone, which are seldom evaluated */
    int evaluator_count, term_count;
};

struct Expr {
    double value; /* if it uses parameters alone */
    unsigned uses;
    bool uses_speed;
    Scope *scope;
    Expr *older;
    const char *text;
    Source source;
    Formula formula;
    double **operands;
    double *seen; /* the operands that gave `value` */
    void *evaluator;
    menisk_function function;
    void *data;
};

typedef struct {
    const char *name;
    size_t offset;
    unsigned use;
} PointName;

#define POINT_NAME(member, use)                                                                    \
    { #member, offsetof(ExprPoint, member), use }
static const PointName point_names[] = {POINT_NAME(x, USES_POSITION),
                                        POINT_NAME(y, USES_POSITION),
                                        POINT_NAME(t, USES_TIME),
                                        POINT_NAME(s, USES_CURVE),
                                        POINT_NAME(u, USES_FLOW),
                                        POINT_NAME(v, USES_FLOW),
                                        POINT_NAME(p, USES_FLOW),
                                        POINT_NAME(nx, USES_NORMAL),
                                        POINT_NAME(ny, USES_NORMAL),
                                        POINT_NAME(shear_rate, USES_SHEAR),
                                        {NULL, 0, 0}};

/* No member of a point, whose layout is public, and no reserved name. */
static const char SPEED[] = "speed";

static double *point_member(ExprPoint *point, const PointName *name) {
    return (double *)(void *)((char *)point + name->offset);
}

static const PointName *find_point_name(const char *name) {
    for (const PointName *known = point_names; known->name; known++)
        if (strcmp(known->name, name) == 0)
            return known;
    return NULL;
}

static bool is_pi(const char *name) {
    return strcmp(name, "pi") == 0 || strcmp(name, "\u03C0") == 0;
}

static int find_variable(const Variables *variables, const char *name) {
    for (int k = 0; k < variables->count; k++)
        if (strcmp(variables->items[k]->name, name) == 0)
            return k;
    return -1;
}

static Status add_variable(Scope *scope, Variables *variables, Variable variable, Error *error) {
    variable.name = arena_text(&scope->arena, variable.name);
    Variable *copy = COPY(&scope->arena, Variable, &variable, 1);
    if (!RESERVE(&scope->arena, variables->items, variables->capacity, variables->count + 1))
        return FAIL_MEMORY(error);
    variables->items[variables->count++] = copy;
    return STATUS_OK;
}

Scope *scope_create(void) {
    return calloc(1, sizeof(Scope));
}

void scope_destroy(Scope *scope) {
    if (!scope)
        return;
    for (Expr *expr = scope->newest; expr; expr = expr->older)
        evaluator_destroy(expr->evaluator);
    evaluator_destroy(scope->shared_evaluator);
    arena_release(&scope->arena);
    free(scope);
}

Status scope_add_parameter(Scope *scope, const char *name, Expr *definition, Error *error) {
    if (!formula_is_name(name) || strchr(name, '.'))
        return FAIL(error, STATUS_BAD_INPUT,
                    "'%s' cannot name a parameter; use letters, digits and '_', a letter first",
                    name);
    if (find_point_name(name) || is_pi(name))
        return FAIL(error, STATUS_BAD_INPUT,
                    "'%s' has a meaning of its own in expressions; choose another name", name);
    if (scope_find_parameter(scope, name) >= 0)
        return FAIL(error, STATUS_BAD_INPUT, "the parameter '%s' is given twice", name);
    const Variable parameter = {name, expr_value(definition), NAN, definition};
    return add_variable(scope, &scope->parameters, parameter, error);
}

int scope_parameter_count(const Scope *scope) {
    return scope->parameters.count;
}

int scope_find_parameter(const Scope *scope, const char *name) {
    return find_variable(&scope->parameters, name);
}

const char *scope_parameter_name(const Scope *scope, int parameter) {
    return scope->parameters.items[parameter]->name;
}

double scope_parameter(const Scope *scope, int parameter) {
    return scope->parameters.items[parameter]->value;
}

/* Evaluate an expression of parameters alone, if it is one. False without memory. */
static bool refresh(Expr *expr) {
    if (!expr || expr->uses)
        return true;
    void *evaluator = expr->scope->shared_evaluator;
    for (int k = 0; k < expr->formula.operand_count; k++)
        expr->seen[k] = *expr->operands[k];
    if (expr->function) {
        expr->value = expr->function(&(ExprPoint){0}, expr->data);
    } else if (expr->formula.sign) {
        expr->value = expr->formula.sign * *expr->operands[0];
    } else if (evaluator_load(evaluator, &expr->formula, expr->operands)) {
        expr->value = evaluator_run(evaluator);
    } else {
        expr->value = NAN;
        return false;
    }
    return true;
}

static void follow_parameters(Expr *expr) {
    for (int k = 0; expr && k < expr->formula.operand_count; k++) {
        if (expr->seen[k] != *expr->operands[k]) {
            (void)refresh(expr);
            return;
        }
    }
}

void scope_override(Scope *scope, int parameter, double value) {
    scope->parameters.items[parameter]->override = value;
    for (int k = parameter; k < scope->parameters.count; k++) {
        Variable *variable = scope->parameters.items[k];
        follow_parameters(variable->definition);
        variable->value =
            isnan(variable->override) ? expr_value(variable->definition) : variable->override;
    }
    for (Expr *expr = scope->newest; expr; expr = expr->older)
        follow_parameters(expr);
}

double scope_overridden(const Scope *scope, int parameter) {
    return scope->parameters.items[parameter]->override;
}

Status scope_add_column(Scope *scope, const char *name, Error *error) {
    return add_variable(scope, &scope->columns, (Variable){.name = name, .value = NAN}, error);
}

void scope_set_column(Scope *scope, int column, double value) {
    scope->columns.items[column]->value = value;
}

/* The caret goes to the offset if the line shows the expression as it is. */
static Status blame(const Expr *expr, int offset, Error *error) {
    Source source = expr->source;
    const char *at = source.text;
    for (int column = 1; at && *at && column < source.column; column += (*at & 0xC0) != 0x80)
        at++;
    const int quoted = at && (*at == '"' || *at == '\'');
    if (at && strncmp(at + quoted, expr->text, (size_t)offset) == 0)
        for (int k = 0; k < quoted + offset; k++)
            source.column += (at[k] & 0xC0) != 0x80;
    const Error cause = *error;
    return FAIL_AT(error, &source, "%s", cause.message);
}

static Status refuse_name(const Scope *scope, const char *name, unsigned allowed, Error *error) {
    char offered[80] = "";
    char *end = offered;
    Nearest nearest = {.word = name};
    for (int k = 0; k < scope->parameters.count; k++)
        nearest_offer(&nearest, scope->parameters.items[k]->name);
    for (int k = 0; (allowed & USES_COLUMNS) && k < scope->columns.count; k++)
        nearest_offer(&nearest, scope->columns.items[k]->name);
    for (const PointName *known = point_names; known->name; known++) {
        if (allowed & known->use) {
            nearest_offer(&nearest, known->name);
            end = stpcpy(stpcpy(end, ", "), known->name);
        }
    }
    if (allowed & USES_FLOW) {
        nearest_offer(&nearest, SPEED);
        (void)stpcpy(stpcpy(end, ", "), SPEED);
    }
    nearest_offer(&nearest, "pi");
    const char *columns = allowed & USES_COLUMNS ? ", earlier columns" : "";
    if (find_point_name(name))
        return FAIL(error, STATUS_BAD_INPUT, "'%s' cannot be used here, only parameters%s%s", name,
                    offered, columns);
    if (nearest.best)
        return FAIL(error, STATUS_BAD_INPUT, "unknown name '%s'; did you mean '%s'?", name,
                    nearest.best);
    return FAIL(error, STATUS_BAD_INPUT,
                "unknown name '%s'; known here are pi, the parameters defined before%s%s", name,
                offered, columns);
}

/* Find where an operand's value is kept. */
static Status bind(Expr *expr, Operand *operand, unsigned allowed, double **value, Error *error) {
    Scope *scope = expr->scope;
    const char *name = operand->name;
    if (!name || is_pi(name)) {
        operand->number = name ? M_PI : operand->number;
        *value = &operand->number;
        return STATUS_OK;
    }
    const int parameter = scope_find_parameter(scope, name);
    const int column = allowed & USES_COLUMNS ? find_variable(&scope->columns, name) : -1;
    const PointName *member = find_point_name(name);
    if (parameter >= 0 && column >= 0)
        return FAIL(error, STATUS_BAD_INPUT,
                    "'%s' is both a parameter and a column of the trace; rename one", name);
    if (parameter >= 0) {
        *value = &scope->parameters.items[parameter]->value;
    } else if (column >= 0) {
        *value = &scope->columns.items[column]->value;
        expr->uses |= USES_COLUMNS;
    } else if (member && (allowed & member->use)) {
        *value = point_member(&scope->point, member);
        expr->uses |= member->use;
    } else if ((allowed & USES_FLOW) && strcmp(name, SPEED) == 0) {
        *value = &scope->speed;
        expr->uses |= USES_FLOW;
        expr->uses_speed = true;
    } else {
        return refuse_name(scope, name, allowed, error);
    }
    return STATUS_OK;
}

/* A lone number or name needs no evaluator. */
static Status prepare(Expr *expr, Error *error) {
    Scope *scope = expr->scope;
    if (!expr->formula.sign) {
        for (const char *c = expr->formula.code; *c; c++)
            scope->term_count += !is_digit(*c);
        scope->evaluator_count += expr->uses != 0;
        if (scope->term_count > MAX_TERMS || scope->evaluator_count > MAX_EVALUATORS)
            return FAIL_AT(error, &expr->source,
                           "too many expressions: a case may hold %d terms, and %d expressions of "
                           "more than parameters",
                           MAX_TERMS, MAX_EVALUATORS);
        void **evaluator = expr->uses ? &expr->evaluator : &scope->shared_evaluator;
        if (!*evaluator)
            *evaluator = evaluator_create();
        if (expr->uses && !evaluator_load(*evaluator, &expr->formula, expr->operands))
            return FAIL_MEMORY(error);
    }
    return refresh(expr) ? STATUS_OK : FAIL_MEMORY(error);
}

static Expr *new_expr(Scope *scope, const char *text, const Source *source) {
    const Expr expr = {.scope = scope,
                       .text = arena_text(&scope->arena, text),
                       .source = source ? *source : (Source){0}};
    return expr.text ? COPY(&scope->arena, Expr, &expr, 1) : NULL;
}

static void keep(Expr *expr) {
    expr->older = expr->scope->newest;
    expr->scope->newest = expr;
}

Status expr_compile(Scope *scope, const char *text, unsigned allowed, const Source *source,
                    Expr **expr, Error *error) {
    *expr = NULL;
    Expr *self = new_expr(scope, text, source);
    if (!self)
        return FAIL_MEMORY(error);
    int offset = 0;
    Status status = formula_translate(&scope->arena, text, &self->formula, &offset, error);
    self->operands = NEW(&scope->arena, double *, self->formula.operand_count);
    self->seen = NEW(&scope->arena, double, self->formula.operand_count);
    if (!self->operands || !self->seen)
        return FAIL_MEMORY(error);
    for (int k = 0; status == STATUS_OK && k < self->formula.operand_count; k++) {
        offset = self->formula.operands[k].offset;
        status = bind(self, &self->formula.operands[k], allowed, &self->operands[k], error);
    }
    TRY(status == STATUS_BAD_INPUT ? blame(self, offset, error) : status);
    status = prepare(self, error);
    if (status != STATUS_OK) {
        evaluator_destroy(self->evaluator);
        return status;
    }
    keep(self);
    *expr = self;
    return STATUS_OK;
}

Status expr_wrap(Scope *scope, menisk_function function, void *data, unsigned allowed,
                 const Source *source, Expr **expr, Error *error) {
    *expr = new_expr(scope, "a C function", source);
    if (!*expr)
        return FAIL_MEMORY(error);
    (*expr)->function = function;
    (*expr)->data = data;
    (*expr)->uses = allowed;
    (void)refresh(*expr);
    keep(*expr);
    return STATUS_OK;
}

static double call_function(const Expr *expr, ExprPoint at) {
    for (const PointName *known = point_names; known->name; known++)
        if (!(expr->uses & known->use))
            *point_member(&at, known) = 0;
    return expr->function(&at, expr->data);
}

double expr_eval(const Expr *expr, const ExprPoint *at) {
    if (!expr)
        return 0;
    if (!expr->uses)
        return expr->value;
    if (expr->function)
        return call_function(expr, *at);
    expr->scope->point = *at;
    if (expr->uses_speed)
        expr->scope->speed = hypot(at->u, at->v);
    return expr->evaluator ? evaluator_run(expr->evaluator)
                           : expr->formula.sign * *expr->operands[0];
}

double expr_value(const Expr *expr) {
    return expr_eval(expr, &(ExprPoint){0});
}

Status expr_eval_finite(const Expr *expr, const ExprPoint *at, double *value, Error *error) {
    *value = expr_eval(expr, at);
    if (isfinite(*value))
        return STATUS_OK;
    char place[sizeof point_names / sizeof *point_names * 2 * sizeof(Decimal)] = "";
    size_t used = 0;
    ExprPoint point = at ? *at : (ExprPoint){0};
    for (const PointName *known = point_names; known->name; known++)
        if (expr->uses & known->use)
            used += (size_t)snprintf(place + used, sizeof place - used, "%s %s = %s",
                                     used ? "," : " at", known->name,
                                     write_decimal(*point_member(&point, known)).text);
    return FAIL_AT(error, &expr->source, "'%s' is %s%s", expr->text,
                   isnan(*value) ? "not a number (NaN)" : "infinite", place);
}

unsigned expr_uses(const Expr *expr) {
    return expr ? expr->uses : 0;
}

const char *expr_idle_call(const Expr *expr) {
    return expr ? expr->formula.idle_call : NULL;
}

const Source *expr_source(const Expr *expr) {
    return expr ? &expr->source : NULL;
}

const char *expr_text(const Expr *expr) {
    return expr ? expr->text : "0";
}
