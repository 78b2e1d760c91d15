/* Evaluating an Expr, whether it is a constant, a formula or a C function. */
#include "base/expression/scope.h"
#include "base/spelling.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

_Static_assert(offsetof(ExprPoint, added) == POINT_VARIABLES * sizeof(double) &&
                   sizeof(menisk_point) == POINT_VARIABLES * sizeof(double),
               "a point is an array of its variables");

double *expr_point_variable(ExprPoint *point, int variable) {
    return (double *)(void *)((char *)point + variable * sizeof(double));
}

menisk_point expr_public_point(const ExprPoint *point) {
    menisk_point result;
    memcpy(&result, point, sizeof result);
    return result;
}

void scope_wrap_positions(Scope *scope, const Window *window) {
    scope->window = *window;
}

static bool wraps(const Expr *expr) {
    return (expr->uses & USES_POSITION) && expr->scope->window.count > 0;
}

/* The point itself, or its image with typical values for any fields that it lacks, which is put in
 * `room`. */
static const ExprPoint *wrapped(const Expr *expr, const ExprPoint *at, ExprPoint *room) {
    if (!wraps(expr) && !((expr->uses & USES_ANY_FIELD) && !at->added))
        return at;
    const Vec2 image = window_wrap(&expr->scope->window, (Vec2){at->x, at->y});
    *room = *at;
    room->added = at->added ? at->added : expr->scope->typical;
    room->x = image.x;
    room->y = image.y;
    return room;
}

double expr_eval(const Expr *expr, const ExprPoint *at) {
    if (!expr)
        return 0;
    if (!expr->uses)
        return expr->value;
    ExprPoint image;
    at = wrapped(expr, at, &image);
    if (expr->callback)
        return callback_run(expr->callback, at);
    const Instruction *first = expr->program.code;
    if (expr->program.count == 1 && first->operation == OP_VARIABLE) /* as most monitors are */
        return point_value(at, first->variable);
    return program_run(&expr->program, at);
}

double expr_value(const Expr *expr) {
    return expr_eval(expr, &(ExprPoint){0});
}

double expr_derivative(const Expr *expr, const ExprPoint *at, const ExprPoint *direction,
                       double length) {
    if (!expr_uses(expr))
        return 0;
    ExprPoint image;
    at = wrapped(expr, at, &image);
    return expr->callback ? callback_derivative(expr->callback, at, direction, length)
                          : program_derivative(&expr->program, at, direction);
}

double expr_eval_generic(const Expr *expr, const ExprPoint *at) {
    if (!expr_uses(expr))
        return expr_value(expr);
    return expr->callback ? 2 + sin(1e3 * (at->x + expr->source.line))
                          : program_run_generic(&expr->program, at);
}

double expr_next_row(const Expr *expr, const ExprPoint *at) {
    return expr_uses(expr) && !expr->callback ? program_next_row(&expr->program, at) : INFINITY;
}

static void run_lanes(const Expr *expr, const Lanes *const *input, unsigned mask, double length,
                      Lanes *value, Lanes *partial) {
    if (!expr_uses(expr))
        *value = (expr ? expr->value : 0) - (Lanes){0};
    else if (expr->callback)
        callback_run_lanes(expr->callback, input, mask, length, value, partial);
    else
        program_run_lanes(&expr->program, input, mask, value, partial);
}

static void run_wrapped_lanes(const Expr *expr, const Lanes *const *input, unsigned mask,
                              double length, Lanes *value, Lanes *partial) {
    const Lanes *own[POINT_VARIABLES + expr->scope->added.count];
    const int *variables;
    for (int k = expr_variables(expr, &variables) - 1; k >= 0; k--)
        own[variables[k]] = input[variables[k]];
    Lanes x = *input[VARIABLE_X], y = *input[VARIABLE_Y];
    for (int lane = 0; lane < LANES; lane++) {
        const Vec2 image = window_wrap(&expr->scope->window, (Vec2){x[lane], y[lane]});
        x[lane] = image.x;
        y[lane] = image.y;
    }
    own[VARIABLE_X] = &x;
    own[VARIABLE_Y] = &y;
    run_lanes(expr, own, mask, length, value, partial);
}

void expr_eval_lanes(const Expr *expr, const Lanes *const *input, unsigned mask, double length,
                     Lanes *value, Lanes *partial) {
    (expr && wraps(expr) ? run_wrapped_lanes : run_lanes)(expr, input, mask, length, value,
                                                          partial);
}

typedef struct {
    char text[1024];
} Place;

static void add_coordinate(Place *place, const Expr *expr, const ExprPoint *at, int variable) {
    const size_t used = strlen(place->text);
    (void)snprintf(place->text + used, sizeof place->text - used, "%s %s = %s", used ? "," : " at",
                   scope_variable_name(expr->scope, variable, expr->uses),
                   write_decimal(point_value(at, variable)).text);
}

Status expr_eval_finite(const Expr *expr, const ExprPoint *at, double *value, Error *error) {
    *value = expr_eval(expr, at);
    if (isfinite(*value))
        return STATUS_OK;
    ExprPoint image;
    at = at ? at : &(ExprPoint){0};
    at = !at->added && (expr->uses & USES_ANY_FIELD) ? wrapped(expr, at, &image) : at;
    Place place = {""};
    int offered[POINT_VARIABLES];
    const int count = offered_variables(expr->uses, offered);
    for (int k = 0; k < count; k++)
        add_coordinate(&place, expr, at, offered[k]);
    for (int k = 0; k < expr->program.variable_count; k++)
        if (expr->program.variables[k] >= POINT_VARIABLES)
            add_coordinate(&place, expr, at, expr->program.variables[k]);
    return FAIL_AT(error, &expr->source, "'%s' is %s%s", expr->text,
                   isnan(*value) ? "not a number (NaN)" : "infinite", place.text);
}

int expr_variables(const Expr *expr, const int **variables) {
    *variables = NULL;
    if (!expr)
        return 0;
    *variables = expr->callback ? expr->callback->variables : expr->program.variables;
    return expr->callback ? expr->callback->variable_count : expr->program.variable_count;
}

bool expr_is_thread_safe(const Expr *expr) {
    return !expr_uses(expr) || !expr->callback;
}

unsigned expr_uses(const Expr *expr) {
    return expr ? expr->uses : 0;
}

const char *expr_idle_call(const Expr *expr) {
    return expr ? expr->idle_call : NULL;
}

const Source *expr_source(const Expr *expr) {
    return expr ? &expr->source : NULL;
}

const char *expr_text(const Expr *expr) {
    return expr ? expr->text : "0";
}
