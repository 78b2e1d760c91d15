/* Expressions of a case's parameters and of a point.
 *
 * A Scope holds the parameters and owns every Expr compiled in it. An Expr always sees the
 * parameters' current values. One scope serves one thread at a time. */
#pragma once

#include "base/error.h"
#include "menisk.h"

#include <stdbool.h>

typedef struct Scope Scope;
typedef struct Expr Expr;
typedef menisk_point ExprPoint;

/* What an expression may use besides the parameters. */
typedef enum {
    USES_POSITION = 1, /* x y */
    USES_TIME = 2,     /* t */
    USES_CURVE = 4,    /* s */
    USES_FLOW = 8,     /* u v p, and speed unless a parameter has that name */
    USES_SHEAR = 16,   /* shear_rate */
    USES_NORMAL = 32,  /* nx ny */
    USES_COLUMNS = 64  /* the columns added so far; `t` is then the column */
} ExprUses;

Scope *scope_create(void);
void scope_destroy(Scope *scope);

/* Parameters are counted from 0 in the order added. `definition` may use those before it. */
Status scope_add_parameter(Scope *scope, const char *name, Expr *definition, Error *error);
int scope_parameter_count(const Scope *scope);
int scope_find_parameter(const Scope *scope, const char *name); /* -1 if unknown */
const char *scope_parameter_name(const Scope *scope, int parameter);
double scope_parameter(const Scope *scope, int parameter);

/* Hold a parameter at a value, or with NaN return it to its definition. Later parameters follow. */
void scope_override(Scope *scope, int parameter, double value);
double scope_overridden(const Scope *scope, int parameter); /* the held value, or NaN */

/* Columns of the trace, counted from 0 in the order added. They start as NaN. */
Status scope_add_column(Scope *scope, const char *name, Error *error);
void scope_set_column(Scope *scope, int column, double value);

/* `allowed` is a set of ExprUses. The source, which may be NULL, is copied but not its strings. */
Status expr_compile(Scope *scope, const char *text, unsigned allowed, const Source *source,
                    Expr **expr, Error *error);

/* A C function, taken to use all that is allowed. If nothing is, it is called once, here. */
Status expr_wrap(Scope *scope, menisk_function function, void *data, unsigned allowed,
                 const Source *source, Expr **expr, Error *error);

/* May be NaN or infinite. A NULL expression is 0. One that uses only parameters costs a load. */
double expr_eval(const Expr *expr, const ExprPoint *at);
double expr_value(const Expr *expr); /* at a zeroed point */

/* As expr_eval, but a value that is not finite is bad input, named with its source and point. */
Status expr_eval_finite(const Expr *expr, const ExprPoint *at, double *value, Error *error);

/* The ExprUses that it does use; 0 for NULL. */
unsigned expr_uses(const Expr *expr);

/* "min" or "max" if it calls either with one argument, which does nothing; otherwise NULL. */
const char *expr_idle_call(const Expr *expr);

const Source *expr_source(const Expr *expr);
const char *expr_text(const Expr *expr);
