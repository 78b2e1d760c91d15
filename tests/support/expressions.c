#include "support/expressions.h"

#include "support/check.h"

Expr *compile(Scope *scope, const char *text, unsigned allowed) {
    Error error;
    Expr *expr = NULL;
    assert_ok(expr_compile(scope, text, allowed, NULL, &expr, &error), &error);
    return expr;
}

int destroy_scope(void **state) {
    scope_destroy(*state);
    return 0;
}
