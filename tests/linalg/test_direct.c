#include "linalg/direct.h"
#include "linalg/fortran.h"
#include "linalg/frontal.h"
#include "support/check.h"
#include "support/flow_matrix.h"
#include "support/random_matrix.h"

#include <dmumps_c.h>
#include <math.h>
#include <omp.h>
#include <pthread.h>

#define SCALED .length = 1, .viscosity = 1, .density = 100, .speed = 1

static const Flow FLOWS[] = {
    {1, 2, SCALED},
    {14, 9, SCALED},
    {14, 9, .triangles = true, SCALED},
    {14, 9, .discontinuous = true, SCALED},
    {9, 9, .triangles = true, .closed = true, .mean_pressure = true, SCALED},
    {9, 9, .discontinuous = true, .closed = true, .mean_pressure = true, SCALED},
    {14, 9, .length = 1, .viscosity = 1, .density = 5000, .speed = 1},
    {14, 9, .triangles = true, SCALED, .rate = 1e6, .density_ratio = 1000},
};

/* A system whose solution is known. Unknown i has a size of about unit[i]. */
typedef struct {
    Arena arena;
    Sparse matrix;
    double *unit, *exact, *x;
    int threads;
    bool mumps, used_mumps, rounded;
    DirectCost cost;
    Status status;
    Error error;
} System;

static void pose(System *system, double decades, uint64_t *seed) {
    system->unit = NEW(&system->arena, double, system->matrix.size);
    system->exact = NEW(&system->arena, double, system->matrix.size);
    system->x = NEW(&system->arena, double, system->matrix.size);
    random_units(&system->matrix, decades, seed, system->unit, system->exact);
    sparse_multiply(&system->matrix, system->exact, system->x);
}

static void pose_flow(System *system, const Flow *flow, double decades) {
    uint64_t seed = 1;
    system->matrix = flow_matrix(&system->arena, flow, NULL);
    pose(system, decades, &seed);
}

static void *solve(void *argument) {
    System *system = argument;
    Direct *solver = NULL;
    system->status = direct_create(&system->matrix, system->threads, &solver, &system->error);
    if (system->status != STATUS_OK)
        return NULL;
    if (system->mumps)
        direct_use_mumps(solver);
    if (system->rounded)
        direct_allow_rounding(solver);
    system->status = direct_factor(solver, &system->error);
    if (system->status == STATUS_OK)
        system->status = direct_solve(solver, system->x, &system->error);
    system->used_mumps = direct_used_mumps(solver);
    system->cost = direct_cost(solver);
    direct_destroy(solver);
    return NULL;
}

static void check_solution(const System *system, double tolerance) {
    assert_ok(system->status, &system->error);
    assert_int_equal(system->used_mumps, system->mumps);
    for (int i = 0; i < system->matrix.size; i++)
        assert_near(system->x[i], system->exact[i], tolerance * system->unit[i]);
}

static void solves_flows_in_any_units(void **state) {
    (void)state;
    for (size_t k = 0; k < sizeof FLOWS / sizeof *FLOWS; k++)
        for (int variant = 0; variant < 4; variant++) {
            System system = {.mumps = variant % 2};
            pose_flow(&system, &FLOWS[k], variant < 2 ? 0 : 12);
            solve(&system);
            check_solution(&system, FLOWS[k].rate > 0 ? 1e-4 : 1e-7);
            arena_release(&system.arena);
        }
}

/* Poor scaling would show as delayed pivots, and so as more work. */
static void costs_the_same_in_any_units(void **state) {
    (void)state;
    System scaled = {0};
    pose_flow(&scaled, &(Flow){14, 9, .length = 1, .viscosity = 1}, 0);
    solve(&scaled);
    for (int decade = -12; decade <= 12; decade += 6) {
        const Flow flow = {14, 9, .length = 1e-6, .viscosity = pow(10, decade)};
        System system = {0};
        pose_flow(&system, &flow, 0);
        solve(&system);
        assert_ok(system.status, &system.error);
        assert_false(system.used_mumps);
        assert_near(system.cost.operations / scaled.cost.operations, 1, 0.15);
        assert_near(system.cost.entries / scaled.cost.entries, 1, 0.15);
        arena_release(&system.arena);
    }
    arena_release(&scaled.arena);
}

static void check_transpose(System *system, Frontal *frontal, const Scaling *scaling) {
    const Sparse *matrix = &system->matrix;
    double *b = NEW(&system->arena, double, matrix->size);
    double *y = NEW(&system->arena, double, matrix->size);
    for (int i = 0; i < matrix->size; i++)
        for (int k = matrix->row_start[i]; k < matrix->row_start[i + 1]; k++)
            b[matrix->column[k]] += system->exact[i] * scaling->row[i] * matrix->value[k] *
                                    scaling->column[matrix->column[k]];
    frontal_solve_transposed(frontal, b, y);
    for (int i = 0; i < matrix->size; i++)
        assert_near(y[i], system->exact[i], 1e-9);
}

static void solve_with_kernels(System *system, const Kernels *kernels) {
    const int size = system->matrix.size;
    Scaling scaling = scaling_allocate(&system->arena, size);
    assert_true(scaling_find(&scaling, &system->matrix));
    Frontal *frontal = frontal_create(&system->matrix, NULL, kernels, 1, NULL);
    assert_ok(frontal_factor(frontal, &scaling, sizeof(double), &system->cost, &system->error),
              &system->error);
    double *b = NEW(&system->arena, double, size);
    for (int i = 0; i < size; i++)
        b[i] = scaling.row[i] * system->x[i];
    frontal_solve(frontal, b, system->x);
    for (int i = 0; i < size; i++)
        system->x[i] *= scaling.column[i];
    check_transpose(system, frontal, &scaling);
    frontal_destroy(frontal);
}

static void pivots_with_each_instruction_set(void **state) {
    (void)state;
    const Kernels *all[] = {kernels_portable(), kernels_avx2(), kernels_avx512()};
    uint64_t seed = 3;
    for (int set = 0; set < 3; set++)
        for (int trial = 0; all[set] && trial < 100; trial++) {
            System system = {0};
            const int size = trial < 90 ? trial + 1 : 5 * trial;
            system.matrix = random_matrix(&system.arena, size, trial % 6, &seed);
            pose(&system, 0, &seed);
            solve_with_kernels(&system, all[set]);
            check_solution(&system, 1e-9);
            arena_release(&system.arena);
        }
}

/* So many pivots are delayed that the first workspace of MUMPS is too small. */
static void gives_mumps_more_workspace(void **state) {
    (void)state;
    enum { SIZE = 1500 };
    uint64_t seed = 5;
    System system = {.mumps = true};
    system.matrix = random_matrix(&system.arena, SIZE, 1, &seed);
    pose(&system, 0, &seed);
    solve(&system);
    check_solution(&system, 1e-9);
    arena_release(&system.arena);
}

/* The linker sends calls to MUMPS here. A solve fails with this code until the factors have been
 * made again with more workspace. */
static int solve_error;
void __real_dmumps_c(DMUMPS_STRUC_C *instance);
void __wrap_dmumps_c(DMUMPS_STRUC_C *instance) {
    enum { FACTOR = 2, SOLVE = 3, MARGIN = 13 };
    if (solve_error && instance->job == FACTOR && instance->icntl[MARGIN] > 100)
        solve_error = 0;
    __real_dmumps_c(instance);
    if (solve_error && instance->job == SOLVE)
        instance->infog[0] = solve_error;
}

static void gives_mumps_more_workspace_to_solve(void **state) {
    (void)state;
    for (int k = 0; k < 2; k++) {
        System system = {.mumps = true};
        pose_flow(&system, &FLOWS[1], 0);
        solve_error = k ? -11 : -14;
        solve(&system);
        check_solution(&system, 1e-7);
        arena_release(&system.arena);
    }
}

/* Each diagonal pivot is large enough for the usual thresholds, and each multiplies the last column
 * by 3. The matrix itself is well conditioned. */
static void falls_back_when_elimination_is_unstable(void **state) {
    (void)state;
    enum { SIZE = 40 };
    double dense[SIZE][SIZE] = {0};
    for (int i = 0; i < SIZE; i++) {
        for (int j = 0; j < SIZE; j++)
            dense[i][j] = 1e-30; /* so that the unknowns are one node, and stay in order */
        dense[i][i] = 1;
        dense[i][(i + SIZE - 1) % SIZE] = -3;
    }
    uint64_t seed = 1;
    System system = {0};
    system.matrix = from_dense(&system.arena, &dense[0][0], SIZE);
    pose(&system, 0, &seed);
    solve(&system);
    system.mumps = true;
    check_solution(&system, 1e-12);
    arena_release(&system.arena);
}

static void accepts_an_ill_conditioned_matrix(void **state) {
    (void)state;
    enum { SIZE = 9 }; /* Hilbert's matrix, with a condition number of 5e11 */
    double dense[SIZE * SIZE];
    for (int i = 0; i < SIZE; i++)
        for (int j = 0; j < SIZE; j++)
            dense[i * SIZE + j] = 1.0 / (i + j + 1);
    uint64_t seed = 1;
    System system = {0};
    system.matrix = from_dense(&system.arena, dense, SIZE);
    pose(&system, 0, &seed);
    solve(&system);
    assert_ok(system.status, &system.error);
    for (int i = 0; i < SIZE; i++)
        assert_near(system.x[i], system.exact[i], 1e-3);
    arena_release(&system.arena);
}

static void refuses_a_free_pressure_level(void **state) {
    (void)state;
    for (int k = 0; k < 12; k++) {
        const Flow flow = {2 + 2 * k, 2 + k, k % 3 == 1, k % 3 == 2, .closed = true, SCALED};
        System system = {0};
        pose_flow(&system, &flow, 3 * (k % 2));
        solve(&system);
        assert_int_equal(system.status, STATUS_RETRY);
        assert_contains(system.error.message, "singular");
        arena_release(&system.arena);
    }
}

/* The first row is a combination of the others. One trial solve takes some of these for regular. */
static void refuses_every_matrix_of_deficient_rank(void **state) {
    (void)state;
    enum { MOST = 40 };
    uint64_t seed = 9;
    for (int trial = 0; trial < 2000; trial++) {
        const int size = 3 + trial % (MOST - 3);
        double dense[MOST * MOST] = {0};
        for (int i = 1; i < size; i++) {
            const double weight = random_between(&seed, -1, 1);
            for (int j = 0; j < size; j++) {
                dense[i * size + j] = random_between(&seed, -1, 1);
                dense[j] += weight * dense[i * size + j];
            }
        }
        System system = {.rounded = trial % 2};
        system.matrix = from_dense(&system.arena, dense, size);
        system.x = NEW(&system.arena, double, size);
        solve(&system);
        assert_int_equal(system.status, STATUS_RETRY);
        arena_release(&system.arena);
    }
}

static void a_watch_cancels_the_factorisation(void **state) {
    (void)state;
    System system = {0};
    pose_flow(&system, &FLOWS[1], 0);
    atomic_bool cancelled = true;
    const Watch watch = {.cancelled = &cancelled};
    Direct *solver = NULL;
    assert_ok(direct_create(&system.matrix, 1, &solver, &system.error), &system.error);
    direct_set_watch(solver, &watch);
    assert_int_equal(direct_factor(solver, &system.error), STATUS_CANCELLED);
    cancelled = false;
    assert_ok(direct_factor(solver, &system.error), &system.error);
    system.status = direct_solve(solver, system.x, &system.error);
    check_solution(&system, 1e-7);
    direct_destroy(solver);
    arena_release(&system.arena);
}

static void recovers_the_same_bits_after_bad_values(void **state) {
    (void)state;
    System system = {0};
    pose_flow(&system, &FLOWS[3], 0);
    Sparse *matrix = &system.matrix;
    double *x = COPY(&system.arena, double, system.x, matrix->size);
    solve(&system);
    Direct *solver = NULL;
    Error *error = &system.error;
    assert_ok(direct_create(matrix, 1, &solver, error), error);
    double *good = matrix->value;
    const double bad[] = {NAN, INFINITY, 0, 1};
    for (int k = 0; k < 4; k++) {
        matrix->value = COPY(&system.arena, double, good, sparse_entries(matrix));
        for (int i = 0; i < (k < 2 ? 1 : sparse_entries(matrix)); i++)
            matrix->value[i] = bad[k];
        assert_int_equal(direct_factor(solver, error), STATUS_RETRY);
        assert_int_equal(direct_solve(solver, x, error), STATUS_FAILED);
        matrix->value = good;
        assert_ok(direct_factor(solver, error), error);
    }
    assert_ok(direct_solve(solver, x, error), error);
    assert_memory_equal(x, system.x, matrix->size * sizeof(double));
    direct_destroy(solver);
    arena_release(&system.arena);
}

static double largest_error(const System *system) {
    assert_ok(system->status, &system->error);
    double error = 0;
    for (int i = 0; i < system->matrix.size; i++)
        error = fmax(error, fabs(system->x[i] - system->exact[i]) / system->unit[i]);
    return error;
}

static void rounds_factors_only_where_that_is_accurate(void **state) {
    (void)state;
    System flow = {.threads = 1, .rounded = true}, hilbert = flow;
    pose_flow(&flow, &(Flow){8, 8, SCALED}, 3);
    solve(&flow);
    assert_above(largest_error(&flow), 1e-9);
    assert_below(largest_error(&flow), 1e-3);

    enum { SIZE = 7 }; /* its condition number is 5e8 */
    double dense[SIZE][SIZE];
    for (int i = 0; i < SIZE; i++)
        for (int j = 0; j < SIZE; j++)
            dense[i][j] = 1.0 / (1 + i + j);
    hilbert.matrix = from_dense(&hilbert.arena, &dense[0][0], SIZE);
    pose(&hilbert, 0, &(uint64_t){1});
    solve(&hilbert);
    assert_below(largest_error(&hilbert), 1e-6);
    arena_release(&flow.arena);
    arena_release(&hilbert.arena);
}

static void gives_the_same_bits_at_any_thread_count(void **state) {
    (void)state;
    const Flow flow = {60, 60, SCALED};
    System systems[2] = {{.threads = 1}, {.threads = 3}};
    for (int k = 0; k < 2; k++) {
        pose_flow(&systems[k], &flow, 0);
        solve(&systems[k]);
        check_solution(&systems[k], 1e-7);
    }
    assert_above(systems[0].cost.operations, 1e9); /* enough to be shared out */
    assert_memory_equal(systems[0].x, systems[1].x, systems[0].matrix.size * sizeof(double));
    for (int k = 0; k < 2; k++)
        arena_release(&systems[k].arena);
}

static void shares_mumps_and_blas_with_other_threads(void **state) {
    (void)state;
    openblas_set_num_threads(2);
    const int blas_threads = openblas_get_num_threads();
    omp_set_num_threads(5);
    System own = {.mumps = true};
    pose_flow(&own, &FLOWS[1], 0);
    solve(&own);
    arena_release(&own.arena);
    assert_int_equal(omp_get_max_threads(), 5);
    System systems[4];
    pthread_t threads[4];
    for (int k = 0; k < 4; k++) {
        systems[k] = (System){.mumps = true};
        pose_flow(&systems[k], &FLOWS[1 + k], 0);
    }
    for (int k = 0; k < 4; k++)
        assert_int_equal(pthread_create(&threads[k], NULL, solve, &systems[k]), 0);
    for (int k = 0; k < 4; k++) {
        pthread_join(threads[k], NULL);
        check_solution(&systems[k], 1e-7);
        arena_release(&systems[k].arena);
    }
    assert_int_equal(openblas_get_num_threads(), blas_threads);
}

static void takes_an_empty_matrix_and_refuses_a_one_sided_pattern(void **state) {
    (void)state;
    int row_start[] = {0, 2, 3};
    int column[] = {0, 1, 1};
    double value[] = {1, 1, 1};
    System system = {.matrix = {0, row_start, column, value}};
    solve(&system);
    assert_ok(system.status, &system.error);
    system.matrix.size = 2;
    solve(&system);
    assert_contains(system.error.message, "symmetric");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(solves_flows_in_any_units),
        cmocka_unit_test(costs_the_same_in_any_units),
        cmocka_unit_test(pivots_with_each_instruction_set),
        cmocka_unit_test(gives_mumps_more_workspace),
        cmocka_unit_test(gives_mumps_more_workspace_to_solve),
        cmocka_unit_test(refuses_every_matrix_of_deficient_rank),
        cmocka_unit_test(a_watch_cancels_the_factorisation),
        cmocka_unit_test(falls_back_when_elimination_is_unstable),
        cmocka_unit_test(accepts_an_ill_conditioned_matrix),
        cmocka_unit_test(refuses_a_free_pressure_level),
        cmocka_unit_test(recovers_the_same_bits_after_bad_values),
        cmocka_unit_test(rounds_factors_only_where_that_is_accurate),
        cmocka_unit_test(gives_the_same_bits_at_any_thread_count),
        cmocka_unit_test(shares_mumps_and_blas_with_other_threads),
        cmocka_unit_test(takes_an_empty_matrix_and_refuses_a_one_sided_pattern),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
