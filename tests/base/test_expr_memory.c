/* Each allocation fails in turn while expressions are compiled, and evaluation makes none. The
 * linker sends the calls here. */
#include "base/expr.h"
#include "support/check.h"

void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *items, size_t size);
void __real_free(void *items);

static int requests, refused_request, live_blocks;

static bool refuse(void) {
    return ++requests == refused_request;
}

static void *counted(void *block) {
    live_blocks += block != NULL;
    return block;
}

void *__wrap_malloc(size_t size) {
    return refuse() ? NULL : counted(__real_malloc(size));
}

void *__wrap_calloc(size_t count, size_t size) {
    return refuse() ? NULL : counted(__real_calloc(count, size));
}

void *__wrap_realloc(void *items, size_t size) {
    if (refuse())
        return NULL;
    return items ? __real_realloc(items, size) : counted(__real_realloc(items, size));
}

void __wrap_free(void *items) {
    live_blocks -= items != NULL;
    __real_free(items);
}

static double abscissa(const menisk_point *at, void *data) {
    (void)data;
    return at->x;
}

static Status compile_all(Scope *scope, Expr *exprs[3], Error *error) {
    const unsigned allowed =
        USES_POSITION | USES_FLOW | USES_NORMAL | USES_CURVE | USES_COLUMNS | USES_FIELDS;

    TRY(expr_compile(scope, "2*pi", 0, NULL, &exprs[0], error));
    TRY(scope_add_parameter(scope, "R", exprs[0], error));
    TRY(scope_add_column(scope, "drop.x", error));
    TRY(scope_add_field(scope, "c", error));
    TRY(expr_compile(scope, "if(drop.x > R, speed, max(c, x^2, -y))*sin(p + s + nx + ny)", allowed,
                     NULL, &exprs[1], error));
    return expr_wrap(scope, abscissa, NULL, allowed, NULL, &exprs[2], error);
}

static void each_allocation_may_fail(void **state) {
    (void)state;
    Status status = STATUS_NO_MEMORY;
    for (refused_request = 1; status != STATUS_OK; refused_request++) {
        const int before = live_blocks;
        requests = 0;
        Error error;
        Expr *exprs[3];
        Scope *scope = scope_create();
        status = scope ? compile_all(scope, exprs, &error) : STATUS_NO_MEMORY;
        scope_destroy(scope);
        assert_int_equal(status, requests < refused_request ? STATUS_OK : STATUS_NO_MEMORY);
        assert_int_equal(live_blocks, before);
    }
    assert_above(requests, 30);
}

static void evaluation_allocates_nothing(void **state) {
    (void)state;
    refused_request = 0;
    Error error;
    Expr *exprs[3] = {0};
    Scope *scope = scope_create();
    assert_ok(compile_all(scope, exprs, &error), &error);
    Lanes zero = {0}, value, partial[POINT_VARIABLES + 1];
    const Lanes *input[POINT_VARIABLES + 1];
    for (int k = 0; k <= POINT_VARIABLES; k++)
        input[k] = &zero;
    requests = 0;
    scope_override(scope, 0, 1);
    for (int k = 0; k < 3; k++) {
        (void)expr_value(exprs[k]);
        (void)expr_derivative(exprs[k], &(ExprPoint){0}, &(ExprPoint){.x = 1}, 1);
        expr_eval_lanes(exprs[k], input, 1, 1, &value, partial);
    }
    assert_int_equal(requests, 0);
    scope_destroy(scope);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_allocation_may_fail),
                                       cmocka_unit_test(evaluation_allocates_nothing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
