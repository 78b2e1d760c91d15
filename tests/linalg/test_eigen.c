#include "linalg/eigen.h"
#include "support/check.h"
#include "support/flow_matrix.h"

#include <complex.h>
#include <math.h>
#include <pthread.h>
#include <stdlib.h>

enum { MAX_PAIRS = 8, BAND = 3 };

typedef struct {
    Arena arena;
    Sparse jacobian, mass;
    double rate, max_frequency;
    int wanted;
    EigenOutcome outcome;
    Eigenpair pairs[MAX_PAIRS];
    Status status;
    Error error;
} Run;

static double *entry(const Sparse *matrix, int i, int j) {
    return &matrix->value[matrix->row_start[i] + j - matrix->column[matrix->row_start[i]]];
}

static void make_band(Run *run, int size) {
    Sparse band = {.size = size,
                   .row_start = NEW(&run->arena, int, size + 1),
                   .column = NEW(&run->arena, int, (2 * BAND + 1) * size)};
    for (int i = 0, k = 0; i < size; i++) {
        for (int j = i > BAND ? i - BAND : 0; j <= i + BAND && j < size; j++)
            band.column[k++] = j;
        band.row_start[i + 1] = k;
    }
    run->jacobian = run->mass = band;
    run->jacobian.value = NEW(&run->arena, double, sparse_entries(&band));
    run->mass.value = NEW(&run->arena, double, sparse_entries(&band));
}

/* A block triangular pencil with these eigenvalues and their conjugates. */
static void plant(Run *run, const double complex *values, int count) {
    int size = count;
    for (int k = 0; k < count; k++)
        size += cimag(values[k]) != 0;
    make_band(run, size);
    for (int k = 0, i = 0; k < count; k++) {
        const int width = cimag(values[k]) != 0 ? 2 : 1;
        if (i > 0)
            *entry(&run->jacobian, i - 1, i) = 0.1 * run->rate;
        if (width == 2) {
            *entry(&run->jacobian, i, i + 1) = cimag(values[k]);
            *entry(&run->jacobian, i + 1, i) = -cimag(values[k]);
        }
        for (const int end = i + width; i < end; i++) {
            *entry(&run->jacobian, i, i) = -creal(values[k]);
            *entry(&run->mass, i, i) = 1;
        }
    }
}

/* Put these before the decay rates of diffusion, -1, -4, -9, ..., all times `unit`. */
static void plant_among_decay(Run *run, const double complex *special, int count, double unit) {
    double complex values[200];
    for (int k = 0; k < 200; k++)
        values[k] = unit * (k < count ? special[k] : -pow(k - count + 1, 2));
    plant(run, values, 200);
}

static Eigenproblem pose(Run *run) {
    for (int k = 0; k < run->wanted; k++)
        run->pairs[k] = (Eigenpair){.real = NEW(&run->arena, double, run->mass.size),
                                    .imaginary = NEW(&run->arena, double, run->mass.size)};
    return (Eigenproblem){&run->jacobian, &run->mass, run->rate, run->max_frequency, 1, NULL};
}

static void *solve(void *argument) {
    Run *run = argument;
    const Eigenproblem problem = pose(run);
    run->status = eigen_rightmost(&problem, run->wanted, run->pairs, &run->outcome, &run->error);
    return NULL;
}

static void check_vector(const Run *run, const Eigenpair *pair) {
    const double complex value = pair->growth + I * pair->frequency;
    double residual = 0;
    double terms = 0;
    for (int i = 0; i < run->mass.size; i++) {
        double complex sum = 0;
        for (int k = run->mass.row_start[i]; k < run->mass.row_start[i + 1]; k++) {
            const int j = run->mass.column[k];
            const double complex v = pair->real[j] + I * pair->imaginary[j];
            sum += (run->jacobian.value[k] + value * run->mass.value[k]) * v;
            terms +=
                cabs(v) * (fabs(run->jacobian.value[k]) + run->rate * fabs(run->mass.value[k]));
        }
        residual += cabs(sum);
        assert_true(pair->frequency > 0 || pair->imaginary[i] == 0);
    }
    assert_below(residual, 1e-7 * terms);
}

/* Solve, compare with `unit` times the expected values, and release. */
static void expect(Run *run, const double complex *expected, int count, double unit,
                   double tolerance) {
    solve(run);
    assert_ok(run->status, &run->error);
    assert_int_equal(run->outcome.found, count);
    assert_int_equal(run->outcome.doubt, DOUBT_NONE);
    for (int k = 0; k < count; k++) {
        const double error = tolerance * (1 + cabs(expected[k]));
        assert_near(run->pairs[k].growth / unit, creal(expected[k]), error);
        assert_near(run->pairs[k].frequency / unit, cimag(expected[k]),
                    cimag(expected[k]) == 0 ? 0 : error);
        check_vector(run, &run->pairs[k]);
    }
    arena_release(&run->arena);
}

static void finds_a_fast_oscillation_behind_slow_decay(void **state) {
    (void)state;
    const double complex leading[] = {0.01 + 700 * I, -0.5 + 33 * I, -1, -4};
    for (int decade = -12; decade <= 12; decade += 12) {
        const double unit = pow(10, decade);
        Run run = {.rate = unit, .max_frequency = 1000 * unit, .wanted = 4};
        plant_among_decay(&run, leading, 2, unit);
        expect(&run, leading, 4, unit, 1e-8);
    }
}

static void finds_zero_and_strong_growth_from_a_poor_rate(void **state) {
    (void)state;
    const double complex leading[] = {800, 40 + 50 * I, 0, -1};
    for (int decade = -3; decade <= 3; decade += 3) {
        Run run = {.rate = 1, .max_frequency = 60, .wanted = 4};
        plant_among_decay(&run, leading, 3, 1);
        run.rate = pow(10, decade);
        expect(&run, leading, 4, 1, 1e-8);
    }
}

static int by_falling_growth(const void *a, const void *b) {
    const double gap = creal(*(const double complex *)b - *(const double complex *)a);
    return (gap > 0) - (gap < 0);
}

/* From spectra smaller than the Krylov space to crowds of lightly damped waves. */
static void agrees_with_random_spectra(void **state) {
    (void)state;
    uint64_t seed = 7;
    for (int trial = 0; trial < 16; trial++) {
        double complex values[128];
        const int count = 1 + trial * trial / 2 % 127;
        for (int k = 0; k < count; k++) {
            const double growth = pow(10, random_between(&seed, -1, 3));
            const double frequency = pow(10, random_between(&seed, -1, 2));
            values[k] = (random_between(&seed, 0, count) < 1 ? growth : -growth) +
                        (random_between(&seed, 0, 1) < 0.5 ? frequency * I : 0);
        }
        Run run = {.rate = 0.1, .max_frequency = 100, .wanted = 1 + (trial + 3) % MAX_PAIRS};
        plant(&run, values, count);
        qsort(values, (size_t)count, sizeof *values, by_falling_growth);
        expect(&run, values, count < run.wanted ? count : run.wanted, 1, 1e-6);
    }
}

/* From LAPACK. Fortran takes the lengths of its strings last. */
void dggev_(const char *left, const char *right, const int *size, double *a, const int *a_stride,
            double *b, const int *b_stride, double *real, double *imaginary, double *divisor,
            double *left_vectors, const int *left_stride, double *right_vectors,
            const int *right_stride, double *work, const int *work_size, int *info, size_t, size_t);

/* The finite eigenvalues by the QZ algorithm, one of each pair, by falling growth. */
static double complex *dense_eigenvalues(Run *run) {
    const int n = run->mass.size, work_size = 16 * n;
    double *a = NEW(&run->arena, double, n *n), *b = NEW(&run->arena, double, n *n);
    double *real = NEW(&run->arena, double, n), *imaginary = NEW(&run->arena, double, n);
    double *divisor = NEW(&run->arena, double, n), *work = NEW(&run->arena, double, work_size);
    for (int i = 0; i < n; i++)
        for (int k = run->mass.row_start[i]; k < run->mass.row_start[i + 1]; k++) {
            a[i + n * run->mass.column[k]] = -run->jacobian.value[k];
            b[i + n * run->mass.column[k]] = run->mass.value[k];
        }
    int info = 0, count = 0;
    dggev_("N", "N", &n, a, &n, b, &n, real, imaginary, divisor, NULL, &n, NULL, &n, work,
           &work_size, &info, 1, 1);
    assert_int_equal(info, 0);
    double complex *values = NEW(&run->arena, double complex, n);
    for (int k = 0; k < n; k++)
        if (imaginary[k] >= 0 && hypot(real[k], imaginary[k]) < 1e6 * run->rate * divisor[k])
            values[count++] = (real[k] + I * imaginary[k]) / divisor[k];
    qsort(values, (size_t)count, sizeof *values, by_falling_growth);
    return values;
}

/* A crowd of damped waves that is coupled one way, as a stream couples them. One wave is barely
 * unstable or barely stable, at any frequency and so at a small angle to the imaginary axis. */
static void agrees_with_lapack_beside_the_imaginary_axis(void **state) {
    (void)state;
    enum { WAVES = 130 };
    uint64_t seed = 11;
    for (int trial = 0; trial < 10; trial++) {
        double complex values[WAVES];
        for (int k = 0; k < WAVES; k++) {
            const double frequency = pow(10, random_between(&seed, -1.5, 1.5));
            const double damping = 0.03 + frequency * pow(10, random_between(&seed, -2, 0));
            values[k] =
                (k == WAVES / 2 ? random_between(&seed, -0.01, 0.02) : -damping) + frequency * I;
        }
        Run run = {.rate = 0.02, .max_frequency = 32, .wanted = 1 + trial % 6};
        plant(&run, values, WAVES);
        for (int i = 2; i < 2 * WAVES; i++) {
            *entry(&run.jacobian, i - 2, i) = random_between(&seed, -1, 1);
            *entry(&run.jacobian, i, i - 2) = random_between(&seed, -1e-3, 1e-3);
        }
        expect(&run, dense_eigenvalues(&run), run.wanted, 1, 1e-6);
    }
}

/* Fast flows on coarse meshes, with the infinite eigenvalues of the pressure. */
static void agrees_with_lapack_on_flows(void **state) {
    (void)state;
    uint64_t seed = 5;
    for (int trial = 0; trial < 6; trial++) {
        const Flow flow = {8,
                           4,
                           .triangles = trial % 2,
                           .length = 1,
                           .density = 1,
                           .speed = 1,
                           .viscosity = pow(10, random_between(&seed, -4, -2))};
        Run run = {.rate = 0.5, .max_frequency = 10, .wanted = 6};
        run.jacobian = flow_matrix(&run.arena, &flow, &run.mass);
        expect(&run, dense_eigenvalues(&run), run.wanted, 1, 1e-6);
    }
}

static void finds_growth_far_above_the_expected_frequency(void **state) {
    (void)state;
    const double complex leading[] = {0.01 + 3000 * I, -1};
    Run run = {.rate = 1, .max_frequency = 1, .wanted = 2};
    plant_among_decay(&run, leading, 1, 1);
    expect(&run, leading, 2, 1, 1e-8);
}

/* Advection with a little diffusion. Its eigenvalues are -1.01 + 0.2 cos(k pi / (n + 1)), but
 * rounding moves them as far as -0.3. */
static void is_in_doubt_where_rounding_hides_the_leader(void **state) {
    (void)state;
    enum { SIZE = 250 };
    Run run = {.rate = 0.1, .max_frequency = 2, .wanted = 3};
    make_band(&run, SIZE);
    for (int i = 0; i < SIZE; i++) {
        *entry(&run.mass, i, i) = 1;
        *entry(&run.jacobian, i, i) = 1.01;
        if (i > 0) {
            *entry(&run.jacobian, i, i - 1) = -1;
            *entry(&run.jacobian, i - 1, i) = -0.01;
        }
    }
    solve(&run);
    assert_ok(run.status, &run.error);
    assert_int_equal(run.outcome.doubt, DOUBT_LEADER);
    assert_below(run.outcome.clear_from, 0);
    assert_above(run.outcome.clear_from, -0.81);
    assert_int_equal(run.outcome.found, 1);
    assert_below(run.pairs[0].growth, run.outcome.clear_from);
    arena_release(&run.arena);
}

/* Thousands of waves, each of which would have to be found to show that it does not grow. */
static void is_in_doubt_above_a_crowd_of_fast_waves(void **state) {
    (void)state;
    enum { WAVES = 1500 };
    static double complex values[WAVES] = {-1e-3};
    for (int k = 1; k < WAVES; k++)
        values[k] = -2e-3 + (100 + k) * I;
    Run run = {.rate = 1e-2, .max_frequency = 1, .wanted = 1};
    plant(&run, values, WAVES);
    solve(&run);
    assert_ok(run.status, &run.error);
    assert_int_equal(run.outcome.doubt, DOUBT_FAST_MODES);
    assert_near(run.pairs[0].growth, -1e-3, 1e-10);
    arena_release(&run.arena);
}

static void tells_close_eigenvalues_apart(void **state) {
    (void)state;
    const double complex leading[] = {-0.02, -0.020001, -0.020002, -0.03 + 1e-5 * I, -1};
    Run run = {.max_frequency = 300, .wanted = 5};
    plant_among_decay(&run, leading, 4, 1);
    run.rate = 50;
    expect(&run, leading, 5, 1, 1e-8);
}

static void keeps_a_double_eigenvalue(void **state) {
    (void)state;
    const double complex values[] = {-1, -1, -2, -3};
    Run run = {.rate = 1, .max_frequency = 10, .wanted = 4};
    plant(&run, values, 4);
    *entry(&run.jacobian, 0, 1) = 0;
    expect(&run, values, 4, 1, 1e-10);
}

/* M has many columns and a rank of 0, 1 or 2, as when a constraint holds most unknowns. */
static void drops_infinite_eigenvalues(void **state) {
    (void)state;
    const double complex values[] = {-1, -2};
    for (int finite = 0; finite <= 2; finite++) {
        Run run = {.rate = 1, .max_frequency = 10, .wanted = 4};
        make_band(&run, 200);
        for (int i = 0; i < 200; i++) {
            *entry(&run.jacobian, i, i) = i + 1;
            if (i < finite)
                *entry(&run.mass, i, i) = 1;
            else if (i % 2 == 0)
                *entry(&run.mass, i, i + 1) = 1;
        }
        expect(&run, values, finite, 1, 1e-10);
    }
}

/* The first eigenvalue of Stokes flow in a unit square is the buckling load of a clamped plate. */
static void finds_the_slowest_stokes_mode_in_any_units(void **state) {
    (void)state;
    const double complex buckling = -52.344691168;
    const Flow flows[] = {{8, 8, .length = 1, .viscosity = 1, .density = 1},
                          {8, 8, .length = 5e-5, .viscosity = 1e-3, .density = 1e3}};
    for (int k = 0; k < 2; k++) {
        Flow flow = flows[k];
        flow.closed = flow.mean_pressure = true;
        const double unit = flow.viscosity / flow.density / pow(flow.length, 2);
        Run run = {.rate = unit, .max_frequency = 100 * unit, .wanted = 1};
        run.jacobian = flow_matrix(&run.arena, &flow, &run.mass);
        expect(&run, &buckling, 1, unit, 1e-3);
    }
}

static void gives_the_same_bits_in_two_threads(void **state) {
    (void)state;
    const double complex wave = 0.1 + 20 * I;
    Run runs[2];
    pthread_t threads[2];
    for (int k = 0; k < 2; k++) {
        runs[k] = (Run){.rate = 1, .max_frequency = 30, .wanted = 1};
        plant_among_decay(&runs[k], &wave, 1, 1);
        assert_int_equal(pthread_create(&threads[k], NULL, solve, &runs[k]), 0);
    }
    for (int k = 0; k < 2; k++)
        pthread_join(threads[k], NULL);
    assert_near(runs[0].pairs[0].frequency, 20, 1e-8);
    assert_memory_equal(runs[0].pairs[0].real, runs[1].pairs[0].real,
                        runs[0].mass.size * sizeof(double));
    for (int k = 0; k < 2; k++)
        arena_release(&runs[k].arena);
}

static void refuses_a_singular_pencil_and_a_zero_rate(void **state) {
    (void)state;
    Run run = {.rate = 1, .wanted = 1};
    const Flow flow = {3, 3, .closed = true, .length = 1, .viscosity = 1, .density = 1};
    run.jacobian = flow_matrix(&run.arena, &flow, &run.mass);
    solve(&run);
    assert_int_equal(run.status, STATUS_RETRY);
    assert_contains(run.error.message, "singular");
    run.rate = 0;
    solve(&run);
    assert_contains(run.error.message, "positive rate");
    arena_release(&run.arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(finds_a_fast_oscillation_behind_slow_decay),
        cmocka_unit_test(finds_zero_and_strong_growth_from_a_poor_rate),
        cmocka_unit_test(agrees_with_random_spectra),
        cmocka_unit_test(agrees_with_lapack_beside_the_imaginary_axis),
        cmocka_unit_test(agrees_with_lapack_on_flows),
        cmocka_unit_test(finds_growth_far_above_the_expected_frequency),
        cmocka_unit_test(is_in_doubt_where_rounding_hides_the_leader),
        cmocka_unit_test(is_in_doubt_above_a_crowd_of_fast_waves),
        cmocka_unit_test(tells_close_eigenvalues_apart),
        cmocka_unit_test(keeps_a_double_eigenvalue),
        cmocka_unit_test(drops_infinite_eigenvalues),
        cmocka_unit_test(finds_the_slowest_stokes_mode_in_any_units),
        cmocka_unit_test(gives_the_same_bits_in_two_threads),
        cmocka_unit_test(refuses_a_singular_pencil_and_a_zero_rate),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
