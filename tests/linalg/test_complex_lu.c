#include "linalg/complex_lu.h"
#include "support/check.h"
#include "support/random_matrix.h"

#include <math.h>

/* Each entry gets a random phase, and the solution is (1 - 2i) times the real one. */
static void check_complex(Arena *arena, Sparse *matrix, double decades, const Kernels *kernels,
                          uint64_t *seed) {
    double *unit = NEW(arena, double, matrix->size), *exact = NEW(arena, double, matrix->size);
    random_units(matrix, decades, seed, unit, exact);
    double *imaginary = NEW(arena, double, sparse_entries(matrix));
    double *x = NEW(arena, double, 2 * matrix->size);
    for (size_t i = 0; i < (size_t)matrix->size; i++)
        for (int k = matrix->row_start[i]; k < matrix->row_start[i + 1]; k++) {
            const double phase = random_between(seed, 0, 2 * M_PI);
            imaginary[k] = matrix->value[k] * sin(phase);
            matrix->value[k] *= cos(phase);
            x[2 * i] += (matrix->value[k] + 2 * imaginary[k]) * exact[matrix->column[k]];
            x[2 * i + 1] += (imaginary[k] - 2 * matrix->value[k]) * exact[matrix->column[k]];
        }
    Error error;
    ComplexLu *lu = complex_lu_create(matrix, imaginary, kernels, 1, NULL);
    assert_ok(complex_lu_factor(lu, &error), &error);
    complex_lu_solve(lu, x);
    for (size_t i = 0; i < (size_t)matrix->size; i++)
        assert_below(hypot(x[2 * i] - exact[i], x[2 * i + 1] + 2 * exact[i]), 1e-8 * unit[i]);
    complex_lu_destroy(lu);
}

static void solves_complex_systems_with_each_instruction_set(void **state) {
    (void)state;
    const Kernels *all[] = {kernels_portable(), kernels_avx2(), kernels_avx512()};
    uint64_t seed = 4;
    for (int set = 0; set < 3; set++)
        for (int trial = 0; all[set] && trial < 80; trial++) {
            Arena arena = {0};
            const int size = trial < 74 ? trial + 1 : 6 * trial;
            Sparse matrix = random_matrix(&arena, size, trial % 6, &seed);
            check_complex(&arena, &matrix, trial % 4, all[set], &seed);
            arena_release(&arena);
        }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(solves_complex_systems_with_each_instruction_set)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
