/* Expressions that a test takes to be sound. */
#pragma once

#include "base/expr.h"

Expr *compile(Scope *scope, const char *text, unsigned allowed);

/* The tear-down of a test whose state is a scope. */
int destroy_scope(void **state);
