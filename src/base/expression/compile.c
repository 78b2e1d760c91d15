/* From a text or a C function to an Expr. */
#include "base/expression/parser.h"
#include "base/expression/scope.h"

#include <string.h>

/* Bounds the time and memory that one case takes, since YAML's aliases multiply a text. */
enum { MAX_TERMS = 100000 };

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

static Status resolve_names(const Expr *expr, const Formula *formula, unsigned allowed,
                            Postfix *code, Error *error) {
    for (const Token *token = formula->tokens; token < formula->tokens + formula->count; token++) {
        if (!token->name)
            postfix_append(code, token->instruction);
        else if (scope_resolve(expr->scope, token->name, allowed, code, error) != STATUS_OK)
            return blame(expr, token->offset, error);
    }
    return code->arena->failed ? FAIL_MEMORY(error) : STATUS_OK;
}

/* Names such as y0 and k1 are common for parameters too. With such a parameter, y0(1 + t) is more
 * likely a product without its sign than a Bessel function. */
static Status check_calls(const Expr *expr, const Formula *formula, Error *error) {
    for (const Token *token = formula->tokens; token < formula->tokens + formula->count; token++) {
        if (token->name || token->instruction.operation != OP_UNARY)
            continue;
        const char *name = token->instruction.function->name;
        if ((name[1] == '0' || name[1] == '1') && scope_find_parameter(expr->scope, name) >= 0)
            return FAIL_AT(
                error, &expr->source,
                "'%s' is a parameter here; for a product write %s*(...), and for the Bessel "
                "function bessel%c(%c, ...)",
                name, name, name[0] | ' ', name[1]);
    }
    return STATUS_OK;
}

static Status translate(Scope *scope, Arena *scratch, unsigned allowed, Expr *expr, Error *error) {
    Formula formula;
    int offset = 0;
    const Status status =
        formula_parse(scratch, expr->text, &scope->tables, &formula, &offset, error);
    TRY(status == STATUS_BAD_INPUT ? blame(expr, offset, error) : status);
    TRY(check_calls(expr, &formula, error));
    Postfix code = {.arena = scratch};
    TRY(resolve_names(expr, &formula, allowed, &code, error));
    scope->term_count += formula.operand_count - 1; /* a table of plain numbers costs nothing */
    if (scope->term_count > MAX_TERMS)
        return FAIL_AT(error, &expr->source, "too many expressions: a case may hold %d terms",
                       MAX_TERMS);
    expr->uses = code.uses;
    expr->idle_call = formula.idle_call;
    return program_assemble(&scope->arena, scratch, code.items, code.count, &expr->program, error);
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
