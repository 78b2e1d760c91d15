/* From a text or a C function to an Expr. */
#include "base/expression/parser.h"
#include "base/expression/scope.h"

#include <string.h>

/* Bounds the time and memory that one case takes, since YAML's aliases multiply a text. */
enum { MAX_TERMS = 100000 };

/* Of one expression, so that the registers suffice. */
enum { MAX_INSTRUCTIONS = 8000 };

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

/* Names such as y0 and k1 are common for parameters too. With such a parameter, y0(1 + t) is more
 * likely a product without its sign than a Bessel function. */
static Status check_calls(const Expr *expr, const Formula *formula, Error *error) {
    for (const Token *token = formula->tokens; token < formula->tokens + formula->count; token++) {
        if (token->name || token->instruction.operation != OP_UNARY)
            continue;
        const char *name = token->instruction.function->name;
        if ((name[1] == '0' || name[1] == '1') && scope_find_parameter(expr->scope, name) >= 0)
            return FAIL(
                error, STATUS_BAD_INPUT,
                "'%s' is a parameter here; for a product write %s*(...), and for the Bessel "
                "function bessel%c(%c, ...)",
                name, name, name[0] | ' ', name[1]);
    }
    return STATUS_OK;
}

/* A formula that is being written out, within those that use it. */
typedef struct Nest {
    const Symbol *formula;
    const struct Nest *outer;
    int depth;
} Nest;

typedef struct {
    unsigned allowed;
    Postfix code;
    const char *idle_call;
    bool is_placed; /* the error names the formula that it lies in */
    Error *error;
} Translation;

static Status write_out(Translation *self, const Expr *expr, const Nest *nest, int *offset);

static Status refuse_circle(Translation *self, const Symbol *formula, const Nest *nest) {
    self->is_placed = true;
    if (nest->formula == formula)
        return FAIL(self->error, STATUS_BAD_INPUT, "the formula '%s' uses itself; write it without",
                    formula->name);
    return FAIL(
        self->error, STATUS_BAD_INPUT,
        "the formula '%s' leads to '%s', which uses '%s' again; write one without the other",
        formula->name, nest->formula->name, formula->name);
}

static Status write_formula(Translation *self, const Symbol *formula, const Nest *outer) {
    const Nest nest = {formula, outer, outer ? outer->depth + 1 : 1};
    for (const Nest *user = outer; user; user = user->outer)
        if (user->formula == formula)
            return refuse_circle(self, formula, outer);
    if (nest.depth > MAX_FORMULA_DEPTH)
        return FAIL(self->error, STATUS_BAD_INPUT, "formulas may use each other %d deep at most",
                    MAX_FORMULA_DEPTH);
    int offset = 0;
    const Status status = write_out(self, formula->definition, &nest, &offset);
    if (status == STATUS_BAD_INPUT && !self->is_placed) {
        const Error cause = *self->error;
        error_set(self->error, "in the formula '%s': %.1000s", formula->name, cause.message);
        self->is_placed = true;
    }
    return status;
}

/* On bad input *offset is where the text goes wrong. */
static Status write_out(Translation *self, const Expr *expr, const Nest *nest, int *offset) {
    Formula parsed;
    TRY(formula_parse(self->code.arena, expr->text, &expr->scope->tables, &parsed, offset,
                      self->error));
    *offset = 0;
    TRY(check_calls(expr, &parsed, self->error));
    self->idle_call = self->idle_call ? self->idle_call : parsed.idle_call;
    for (const Token *token = parsed.tokens; token < parsed.tokens + parsed.count; token++) {
        const Symbol *formula =
            token->name ? scope_find_formula(expr->scope, token->name, self->allowed) : NULL;
        *offset = token->offset;
        if (formula)
            TRY(write_formula(self, formula, nest));
        else if (token->name)
            TRY(scope_resolve(expr->scope, token->name, self->allowed, &self->code, self->error));
        else
            postfix_append(&self->code, token->instruction);
        if (self->code.count > MAX_INSTRUCTIONS)
            return FAIL(self->error, STATUS_BAD_INPUT,
                        "with its formulas written out, an expression may have %d terms and "
                        "operations at most",
                        MAX_INSTRUCTIONS);
    }
    return self->code.arena->failed ? FAIL_MEMORY(self->error) : STATUS_OK;
}

static int count_operands(const Postfix *code) {
    int count = 0;
    for (int k = 0; k < code->count; k++)
        count += argument_count(code->items[k].operation) == 0;
    return count;
}

static Status translate(Scope *scope, Arena *scratch, unsigned allowed, Expr *expr, Error *error) {
    Translation self = {.allowed = allowed, .code.arena = scratch, .error = error};
    int offset = 0;
    const Status status = write_out(&self, expr, NULL, &offset);
    TRY(status == STATUS_BAD_INPUT ? blame(expr, offset, error) : status);
    scope->term_count +=
        count_operands(&self.code) - 1; /* a table of plain numbers costs nothing */
    if (scope->term_count > MAX_TERMS)
        return FAIL_AT(error, &expr->source, "too many expressions: a case may hold %d terms",
                       MAX_TERMS);
    expr->uses = self.code.uses;
    expr->idle_call = self.idle_call;
    return program_assemble(&scope->arena, scratch, self.code.items, self.code.count,
                            &expr->program, error);
}

static Expr *new_expr(Scope *scope, const char *text, const Source *source) {
    const Expr expr = {.scope = scope,
                       .text = arena_text(&scope->arena, text),
                       .source = source ? *source : (Source){0}};
    return expr.text ? COPY(&scope->arena, Expr, &expr, 1) : NULL;
}

Status expr_compile(Scope *scope, const char *text, unsigned allowed, const Source *source,
                    Expr **expr, Error *error) {
    *expr = NULL;
    Expr *self = new_expr(scope, text, source);
    if (!self)
        return FAIL_MEMORY(error);
    Arena scratch = {0};
    const Status status = translate(scope, &scratch, allowed, self, error);
    arena_release(&scratch);
    TRY(status);
    if (!self->uses) {
        self->value = program_run(&self->program, &(ExprPoint){0});
        self->older = scope->newest_constant;
        scope->newest_constant = self;
    }
    *expr = self;
    return STATUS_OK;
}

Status expr_wrap(Scope *scope, menisk_function function, void *data, unsigned allowed,
                 const Source *source, Expr **expr, Error *error) {
    allowed &= ~(unsigned)USES_ANY_FIELD;
    Callback *callback = NEW(&scope->arena, Callback, 1);
    *expr = callback ? new_expr(scope, "a C function", source) : NULL;
    if (!*expr)
        return FAIL_MEMORY(error);
    *callback = (Callback){.function = function, .data = data};
    callback->variable_count = offered_variables(allowed, callback->variables);
    (*expr)->callback = callback;
    (*expr)->uses = allowed;
    if (!allowed)
        (*expr)->value = callback_run(callback, &(ExprPoint){0});
    return STATUS_OK;
}
