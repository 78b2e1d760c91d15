/* Checkpoints that are of another case, damaged, or wrong under a good checksum. */
#include "output/crc.h"
#include "simulation/checkpoint.h"
#include "support/flows.h"
#include "support/folder.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>

#define QUIET "output={formats: [], checkpoint: 0}\n"

static void run_rows(const char *folder, const char *yaml, const char *settings, int rows) {
    Simulation *flow = flow_of(yaml, settings);
    assert_done(flow, menisk_set_output(flow, folder, MENISK_OUTPUT_REPLACE));
    flow_step(flow, rows);
    menisk_destroy(flow);
}

static void store(const char *folder, const char *name, const Buffer *bytes) {
    Error error;
    assert_ok(file_write(path_format("%s/%s", folder, name).text, bytes, &error), &error);
}

#define TWO_STAGES QUIET "run=[transient: {until: 0.02, step: 0.02}, transient: {until: T}]\n"

static void another_case_is_refused_by_its_difference(void **state) {
    const char *changes[][2] = {{TWO_STAGES "R=0.2", "radius = 0.25"},
                                {TWO_STAGES "rho=2", "fluids.liquid.density = 2"},
                                {TWO_STAGES "fluids.liquid.viscosity=1 + shear_rate", "viscosity"},
                                {TWO_STAGES "mesh.element=crouzeix-raviart", "mesh.element"},
                                {TWO_STAGES "boundaries.top=slip", "boundaries.top"},
                                {TWO_STAGES "monitors.twice=2*inlet", "column twice"},
                                {TWO_STAGES "run.1=steady", "stage 1 is transient"},
                                {TWO_STAGES "run.1=null", "stage 1 is transient"},
                                {TWO_STAGES "run.0.transient.until=0.04", "until 0.02"}};
    run_rows(*state, carried_yaml, TWO_STAGES, 4);
    const uint32_t digest = folder_digest(*state);
    for (size_t i = 0; i < sizeof changes / sizeof *changes; i++) {
        Simulation *flow = flow_of(carried_yaml, changes[i][0]);
        assert_status(flow, menisk_set_output(flow, *state, MENISK_OUTPUT_RESUME),
                      MENISK_BAD_INPUT);
        assert_contains(menisk_message(flow), changes[i][1]);
        assert_int_equal(folder_digest(*state), digest);
        menisk_destroy(flow);
    }
}

static void after_a_refusal_the_run_can_start_afresh(void **state) {
    const char *settings = QUIET "run=[continuation: {parameter: sigma, to: 2}]";
    run_rows(*state, film_yaml, settings, 3);
    folder_write(*state, "trace.csv", "edited\n");
    Simulation *flow = flow_of(film_yaml, settings), *fresh = flow_of(film_yaml, settings);
    assert_status(flow, menisk_set_output(flow, *state, MENISK_OUTPUT_RESUME), MENISK_BAD_INPUT);
    assert_same_flow(flow, fresh);
    assert_done(flow, menisk_set_output(flow, *state, MENISK_OUTPUT_REPLACE));
    flow_step(flow, 2);
    flow_step(fresh, 2);
    assert_same_flow(flow, fresh);
    menisk_destroy(flow);
    menisk_destroy(fresh);
}

/* Returns whether there was a warning of damage. */
static bool check_resumed_to_the_end(const char *folder) {
    Simulation *flow = flow_of(film_yaml, QUIET), *unbroken = flow_solved(film_yaml, QUIET);
    assert_done(flow, menisk_set_output(flow, folder, MENISK_OUTPUT_RESUME));
    assert_done(flow, menisk_run(flow));
    assert_same_flow(flow, unbroken);
    assert_int_equal(folder_count(folder, "trace.csv", "\n"), 10);
    const bool warned = menisk_warning(flow, 0) && strstr(menisk_warning(flow, 0), "damaged");
    menisk_destroy(flow);
    menisk_destroy(unbroken);
    return warned;
}

static void a_damaged_checkpoint_gives_way_with_a_warning(void **state) {
    for (int cut = 0; cut < 2; cut++) {
        run_rows(*state, film_yaml, QUIET, 5);
        Buffer bytes = folder_read(*state, "checkpoint.bin");
        bytes.size -= cut ? 100 : 0;
        ((unsigned char *)bytes.bytes)[bytes.size / 2] ^= !cut;
        store(*state, "checkpoint.bin", &bytes);
        buffer_release(&bytes);
        assert_true(check_resumed_to_the_end(*state));
    }
}

/* A simulation that went on after the failure would leave a row out of its trace. */
static void a_full_disk_ends_the_run_and_loses_nothing(void **state) {
    Simulation *flow = flow_of(film_yaml, QUIET);
    assert_done(flow, menisk_set_output(flow, *state, MENISK_OUTPUT_NEW));
    flow_step(flow, 4);
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){100, usual.rlim_max});
    const menisk_status status = menisk_step(flow);
    setrlimit(RLIMIT_FSIZE, &usual);
    assert_status(flow, status, MENISK_WRITE_FAILED);
    assert_status(flow, menisk_run(flow), MENISK_WRITE_FAILED);
    assert_contains(menisk_message(flow), "trace.csv");
    menisk_destroy(flow);
    assert_false(check_resumed_to_the_end(*state));
}

static size_t find_entry(const Buffer *bytes, const char *name) {
    size_t at = 0;
    while (memcmp(bytes->bytes + at, name, strlen(name) + 1) != 0 || bytes->bytes[at - 1] != 0)
        at++;
    return at;
}

static void seal(Buffer *bytes) {
    const size_t sealed = bytes->size - 4;
    store_little_endian((unsigned char *)bytes->bytes + sealed, crc_extend(0, bytes->bytes, sealed),
                        4);
}

static void nudge(Buffer *bytes, size_t at, int change) {
    while (at + 8 < bytes->size &&
           (!bytes->bytes[at] || memcmp(bytes->bytes + at + 1, "\0\0", 3) != 0))
        at++;
    bytes->bytes[at] = (char)(bytes->bytes[at] + change);
}

/* Overwrite a value near the start of an entry, or anywhere after it, and mend the checksum. */
static void falsify(Buffer *bytes, uint64_t *seed) {
    static const char *const names[] = {"mesh",   "mesh",       "course.stage", "course.wish",
                                        "levels", "position.0", "bodies.0",     "jacobian.rate"};
    static const double reals[] = {NAN, INFINITY, 0, -1, 0.5, 1e-300, 1e9, -1e300};
    static const int counts[] = {-1, 0, 1, 2, 3, 4, 7, INT_MAX};
    const size_t sealed = bytes->size - 4, pick = (size_t)random_between(seed, 0, 64);
    const size_t start = find_entry(bytes, names[pick % 8]);
    const size_t end = pick % 8 < 2 ? find_entry(bytes, "course.stage") : start + 300;
    const size_t at =
        (size_t)random_between(seed, (double)start, fmin((double)end, (double)sealed - 8));
    const double kind = random_between(seed, 0, 1);
    if (kind < 0.4) /* a small count or index becomes its neighbour */
        nudge(bytes, at, pick % 2 ? 1 : -1);
    else if (kind < 0.7)
        memcpy(bytes->bytes + at, &reals[pick / 8], sizeof *reals);
    else
        memcpy(bytes->bytes + at, &counts[pick / 8], sizeof *counts);
    seal(bytes);
}

static void check_false_contents(const char *folder, const char *yaml, const char *settings) {
    run_rows(folder, yaml, settings, 4);
    Buffer trace = folder_read(folder, "trace.csv"), sound = folder_read(folder, "checkpoint.bin");
    uint64_t seed = 1;
    int refused = 0;
    enum { TRIALS = 60 };
    for (int trial = 0; trial < TRIALS; trial++) {
        Buffer bytes = {0};
        buffer_add(&bytes, sound.bytes, sound.size);
        falsify(&bytes, &seed);
        store(folder, "checkpoint.bin", &bytes);
        store(folder, "trace.csv", &trace);
        buffer_release(&bytes);
        Simulation *flow = flow_of(yaml, settings);
        menisk_status status = menisk_set_output(flow, folder, MENISK_OUTPUT_RESUME);
        refused += status == MENISK_BAD_INPUT;
        flow->spec->output.checkpoint_seconds = INFINITY;
        if (status == MENISK_OK && flow->system->mesh->shape == CELL_TRIANGLE)
            status = menisk_remesh(flow);
        if (status == MENISK_OK)
            status = menisk_step(flow);
        assert_true(status == MENISK_OK || menisk_message(flow)[0] != '\0');
        menisk_destroy(flow);
    }
    assert_in_range(refused, 1, TRIALS - 1);
    buffer_release(&trace);
    buffer_release(&sound);
}

static void false_contents_under_a_good_checksum_do_no_harm(void **state) {
    check_false_contents(*state, layers_yaml,
                         QUIET "mesh.resolution=0.25\nrun=[transient: {until: 1, step: 1e-3}]");
    check_false_contents(*state, film_yaml,
                         QUIET "mesh.size=0.6\ngeometry={shapes: [{fluid: liquid, rectangle: "
                               "{x: [0, 1], y: [0, 1]}}]}\ngravity=[1, -1]");
}

static void a_state_that_no_run_could_reach_is_refused(void **state) {
    const double factors[] = {1e6, -1, NAN};
    for (int k = 0; k < 3; k++) {
        Simulation *flow = flow_of(carried_yaml, QUIET);
        assert_done(flow, menisk_set_output(flow, *state, MENISK_OUTPUT_REPLACE));
        flow_step(flow, 1);
        Vec2 *x = model_position(current_model(flow), current_state(flow));
        for (int node = 0; node < flow->system->mesh->node_count; node++)
            x[node].x *= factors[k];
        flow->saved = false;
        assert_ok(checkpoint_save(flow), &flow->error);
        menisk_destroy(flow);
        flow = flow_of(carried_yaml, QUIET);
        assert_status(flow, menisk_set_output(flow, *state, MENISK_OUTPUT_RESUME),
                      MENISK_BAD_INPUT);
        menisk_destroy(flow);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {folder_test(another_case_is_refused_by_its_difference),
                                       folder_test(after_a_refusal_the_run_can_start_afresh),
                                       folder_test(a_damaged_checkpoint_gives_way_with_a_warning),
                                       folder_test(a_full_disk_ends_the_run_and_loses_nothing),
                                       folder_test(false_contents_under_a_good_checksum_do_no_harm),
                                       folder_test(a_state_that_no_run_could_reach_is_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
