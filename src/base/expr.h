/* Expressions of a case's parameters and of a point.
 *
 * A Scope holds the parameters and owns every Expr compiled in it. An Expr always sees the
 * parameters' current values. Evaluation allocates nothing and writes nothing shared, so threads
 * may evaluate at once while none changes the scope. The parts are in expression/. */
#pragma once

#include "base/error.h"
#include "base/lanes.h"
#include "base/waveform.h"
#include "base/window.h"
#include "menisk.h"

#include <stdbool.h>

typedef struct Scope Scope;
typedef struct Expr Expr;

/* The members of menisk_point, in order. Variables that a scope adds follow. */
typedef enum {
    VARIABLE_X,
    VARIABLE_Y,
    VARIABLE_T,
    VARIABLE_S,
    VARIABLE_U,
    VARIABLE_V,
    VARIABLE_P,
    VARIABLE_SHEAR_RATE,
    VARIABLE_NX,
    VARIABLE_NY,
    POINT_VARIABLES
} ExprVariable;

typedef struct {
    double x, y, t, s, u, v, p, shear_rate, nx, ny;
    /* added[k] is variable POINT_VARIABLES + k. If it is NULL they have their typical values, or in
     * a direction 0. */
    const double *added;
} ExprPoint;

double *expr_point_variable(ExprPoint *point, int variable); /* below POINT_VARIABLES */
menisk_point expr_public_point(const ExprPoint *point);

/* What an expression may use besides the parameters. */
typedef enum {
    USES_POSITION = 1, /* x y */
    USES_TIME = 2,     /* t */
    USES_CURVE = 4,    /* s */
    USES_FLOW = 8,     /* u v p, and speed unless something has that name */
    USES_SHEAR = 16,   /* shear_rate */
    USES_NORMAL = 32,  /* nx ny */
    USES_COLUMNS = 64, /* the columns added so far; `t` is then the column */
    USES_LINE_SPEED =
        128,              /* line_speed, unless a parameter has that name; the point's s holds it */
    USES_FIELDS = 256,    /* the fields that a case adds, such as c */
    USES_GRADIENTS = 512, /* dx(c) dy(c) */
    USES_FLUXES = 1024,   /* flux(c) */
    USES_ANY_FIELD = USES_FIELDS | USES_GRADIENTS | USES_FLUXES
} ExprUses;

/* The variables that each field adds, in order. */
typedef enum { FIELD_VALUE, FIELD_DX, FIELD_DY, FIELD_FLUX, FIELD_VARIABLES } FieldVariable;

static inline int field_variable(int field, FieldVariable which) {
    return POINT_VARIABLES + FIELD_VARIABLES * field + (int)which;
}

/* The inverse, for a variable that is no member of a point. */
static inline int variable_field(int variable) {
    return (variable - POINT_VARIABLES) / FIELD_VARIABLES;
}

static inline FieldVariable variable_role(int variable) {
    return (FieldVariable)((variable - POINT_VARIABLES) % FIELD_VARIABLES);
}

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

/* A function of one argument, whose name alone stands for its value at t. Add tables before any
 * parameter. The waveform is copied but not its rows. */
Status scope_add_table(Scope *scope, const char *name, const Waveform *table, Error *error);

/* Columns of the trace, counted from 0 in the order added. They start as NaN. */
Status scope_add_column(Scope *scope, const char *name, Error *error);
void scope_set_column(Scope *scope, int column, double value);

/* Fields are counted from 0 in the order added. A column of the same name hides one. */
enum { MAX_FIELDS = 32 };
Status scope_add_field(Scope *scope, const char *name, Error *error);

/* The value that a field has for whoever asks at no particular place; at first 0. */
void scope_set_typical(Scope *scope, int field, double value);

/* A name for a text, which is compiled wherever the name is used. Formulas may use each other in
 * any order. The source is copied but not its strings. */
enum { MAX_FORMULA_DEPTH = 64 };
Status scope_add_formula(Scope *scope, const char *name, const char *text, const Source *source,
                         Error *error);

/* Changes whenever a parameter does. */
unsigned scope_version(const Scope *scope);

/* From now on its expressions see the image in this window of the point that they are given. */
void scope_wrap_positions(Scope *scope, const Window *window);

/* `allowed` is a set of ExprUses. The source, which may be NULL, is copied but not its strings. */
Status expr_compile(Scope *scope, const char *text, unsigned allowed, const Source *source,
                    Expr **expr, Error *error);

/* A C function, taken to use all that is allowed but fields. If nothing is, it is called once,
 * here. */
Status expr_wrap(Scope *scope, menisk_function function, void *data, unsigned allowed,
                 const Source *source, Expr **expr, Error *error);

/* May be NaN or infinite. A NULL expression is 0. One that uses only parameters costs a load. */
double expr_eval(const Expr *expr, const ExprPoint *at);
double expr_value(const Expr *expr); /* at a zeroed point */

/* As expr_eval, but a value that is not finite is bad input, named with its source and point. */
Status expr_eval_finite(const Expr *expr, const ExprPoint *at, double *value, Error *error);

/* The derivative along `direction`. A variable or an inner part whose change is exactly 0 adds
 * exactly 0, as does an argument that if, min or max passes over. Any other derivative that is not
 * finite is returned as it is. Steps have slope 0, and so have abs and hypot at 0.
 *
 * It is exact for formulas. A C function takes central differences, with a step of 1e-5 `length` in
 * x and y, and in other variables 1e-5 of their size, or 1e-5 at 0. */
double expr_derivative(const Expr *expr, const ExprPoint *at, const ExprPoint *direction,
                       double length);

/* The value if each function, comparison and choice gave an arbitrary number for its arguments.
 * Expressions that cancel in that sense, at arbitrary points, cancel everywhere. */
double expr_eval_generic(const Expr *expr, const ExprPoint *at);

/* The time at which a table in it next comes to a row, if the tables' arguments go on at their
 * present rates; infinite if none does. */
double expr_next_row(const Expr *expr, const ExprPoint *at);

/* The values at several points. input[variable] is read for each of expr_variables, and for both x
 * and y if it uses either and positions are wrapped. `partial` is NULL, or gets the derivative by
 * each of them, in that order and by the rules above. Lanes whose bit is clear in `mask` call no
 * function, and their results are unspecified. */
void expr_eval_lanes(const Expr *expr, const Lanes *const *input, unsigned mask, double length,
                     Lanes *value, Lanes *partial);

/* The distinct variables that it reads, and their number. `speed` reads u and v, and a C function
 * all the members of menisk_point that it is allowed. */
int expr_variables(const Expr *expr, const int **variables);

/* False only for a C function that is called at evaluation. */
bool expr_is_thread_safe(const Expr *expr);

/* The ExprUses that it does use; 0 for NULL. */
unsigned expr_uses(const Expr *expr);

/* "min" or "max" if it calls either with one argument, which does nothing; otherwise NULL. */
const char *expr_idle_call(const Expr *expr);

const Source *expr_source(const Expr *expr);
const char *expr_text(const Expr *expr);
