/* Cells whose terms evaluate expressions are shared among threads, unless a C function is one. */
#include "physics/assembly.h"
#include "support/flows.h"

#include <pthread.h>

/* With enough cells for threads to take part in a Jacobian. */
static const char channel[] =
    "fluids: {paint: {density: 1, viscosity: (1 + shear_rate^2)^-0.2}}\n"
    "body_force: [sin(x*y), exp(-x)]\n"
    "geometry: {spines: {along: [0, 1], columns: [101], layers: [{fluid: paint, rows: 100, height: "
    "1}]}}\n"
    "boundaries: {left: open, right: open, bottom: no-slip, top: no-slip}\n"
    "initial: {velocity: [y*(1 - y), x*y*(1 - y)]}\n"
    "run: [steady]\n";

static Status assemble(Simulation *flow, int threads) {
    const Instant instant = {.origin = current_state(flow)};
    menisk_set_threads(flow, threads);
    return system_assemble(flow->system, &instant, current_state(flow), true, &flow->error);
}

static void formulas_give_the_same_bits_on_any_threads(void **state) {
    (void)state;
    Simulation *flow = flow_of(channel, "");
    const Evaluation evaluation =
        assembly_begin(current_model(flow), &flow->system->instant, current_state(flow), 0, NULL);
    assert_true(assembly_is_thread_safe(&evaluation));
    const Sparse *matrix = &flow->system->pattern.matrix;
    Arena arena = {0};
    assert_ok(assemble(flow, 1), &flow->error);
    const double *alone = COPY(&arena, double, matrix->value, sparse_entries(matrix));
    assert_ok(assemble(flow, 3), &flow->error);
    assert_memory_equal(alone, matrix->value, (size_t)sparse_entries(matrix) * sizeof *alone);
    arena_release(&arena);
    menisk_destroy(flow);
}

static void a_fault_has_the_same_message_on_any_threads(void **state) {
    (void)state;
    Simulation *flow = flow_of(channel, "parameters.a=2\nbody_force=[sqrt(a - y), 0]");
    scope_override(flow->spec->scope, 0, 0.8);
    assert_int_equal(assemble(flow, 1), STATUS_BAD_INPUT);
    const Error alone = flow->error;
    assert_contains(alone.message, "(NaN) at x = 0.00"); /* in the first column of cells */
    assert_int_equal(assemble(flow, 3), STATUS_BAD_INPUT);
    assert_string_equal(flow->error.message, alone.message);
    menisk_destroy(flow);
}

typedef struct {
    pthread_t caller;
    atomic_int strangers;
} Calls;

static double count_strangers(const menisk_point *at, void *data) {
    Calls *calls = data;
    calls->strangers += !pthread_equal(pthread_self(), calls->caller);
    return 1 + at->x + at->shear_rate;
}

static void a_function_is_called_from_one_thread(void **state) {
    (void)state;
    const char *const keys[] = {"fluids.paint.viscosity", "body_force.1"};
    for (int k = 0; k < 2; k++) {
        Calls calls = {.caller = pthread_self()};
        menisk_case *spec = keys_of(channel, "");
        keys_bind(spec, keys[k], count_strangers, &calls);
        Simulation *flow = flow_from(spec);
        assert_ok(assemble(flow, 3), &flow->error);
        assert_int_equal(calls.strangers, 0);
        menisk_destroy(flow);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(formulas_give_the_same_bits_on_any_threads),
        cmocka_unit_test(a_fault_has_the_same_message_on_any_threads),
        cmocka_unit_test(a_function_is_called_from_one_thread)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
