/* Each of the library's allocations fails in turn, over whole runs.
 *
 * The linker sends the calls here. At each the process forks: the child is refused and must end
 * with MENISK_NO_MEMORY and nothing left allocated, while the parent is served and goes on.
 *
 * That takes minutes, so without the argument --all only the first allocation of each short chain
 * of calls is tried. */
#include "support/flows.h"
#include "support/folder.h"

#include <execinfo.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *items, size_t size);
void __real_free(void *items);
int __real_open(const char *path, int flags, mode_t mode);
int __real_rename(const char *from, const char *to);
int __real_unlink(const char *path);

enum { MAX_DEPTH = 20, TELLING_DEPTH = 6, PATH_SLOTS = 1048573, MAX_OPEN_FILES = 16 };

static bool tries_all, forking, refused;
static int scratch, live_blocks, trials, faults;
static unsigned char paths_seen[PATH_SLOTS];

static bool is_worth_trying(void *const *calls, int depth) {
    uintptr_t hash = 0;
    for (int k = 0; k < depth && k < TELLING_DEPTH; k++)
        hash = hash * 1000003 + (uintptr_t)calls[k];
    const bool seen = paths_seen[hash % PATH_SLOTS];
    paths_seen[hash % PATH_SLOTS] = true;
    return !seen || tries_all;
}

/* A child writes all its files to one scratch file, so that the parent's are left alone. */
static void become_child(void) {
    forking = false;
    refused = true;
    for (int file = scratch + 1; file < scratch + MAX_OPEN_FILES; file++)
        if (fcntl(file, F_GETFD) >= 0)
            dup2(scratch, file);
}

int __wrap_open(const char *path, int flags, mode_t mode) {
    return refused && (flags & O_ACCMODE) != O_RDONLY ? dup(scratch)
                                                      : __real_open(path, flags, mode);
}

int __wrap_rename(const char *from, const char *to) {
    return refused ? 0 : __real_rename(from, to);
}

int __wrap_unlink(const char *path) {
    return refused ? 0 : __real_unlink(path);
}

/* Waiting for the disk would take most of the time. */
int __wrap_fdatasync(int file) {
    (void)file;
    return 0;
}

static bool refuse(void) {
    void *calls[MAX_DEPTH];
    const int depth = forking ? backtrace(calls, MAX_DEPTH) : 0;
    if (!forking || !is_worth_trying(calls, depth))
        return false;
    const pid_t child = fork();
    if (child == 0) {
        become_child();
        return true;
    }
    int result = -1;
    waitpid(child, &result, 0);
    trials++;
    if (result != 0 && faults++ < 50) {
        print_error("wait status %#x after a refusal in\n", result);
        backtrace_symbols_fd(calls, depth, STDERR_FILENO);
    }
    return false;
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

#define CALL(call) TRY((Status)(call))

static Status read_all(Simulation *flow) {
    const double *values = NULL;
    const char *text = NULL;
    int count = 0;
    menisk_point at;
    CALL(menisk_get_field(flow, MENISK_FLUID, &values, &count));
    CALL(menisk_get_field(flow, MENISK_PRESSURE, &values, &count));
    CALL(menisk_get_outline(flow, "top", &values, &count));
    CALL(menisk_probe(flow, 0.1, 0.1, &at));
    CALL(menisk_describe(flow, &text));
    CALL(menisk_profile(flow, &text));
    CALL(menisk_write_snapshot(flow, "now.html"));
    return (Status)menisk_plot_table("out/trace.csv", 1, "", "table.html");
}

typedef struct {
    const char *yaml;
    const char *settings[4][2];
} Trial;

/* Start, stop after two rows, and resume to the end. */
static Status use_library(const Trial *trial, menisk_case *keys, Simulation **flow) {
    CALL(menisk_case_parse(keys, trial->yaml));
    for (int k = 0; k < 4 && trial->settings[k][0]; k++)
        CALL(menisk_case_set(keys, trial->settings[k][0], trial->settings[k][1]));
    for (int resumed = 0; resumed < 2; resumed++) {
        menisk_destroy(*flow);
        CALL(menisk_create(keys, flow));
        menisk_set_threads(*flow, 1);
        CALL(menisk_set_output(*flow, "out", MENISK_OUTPUT_RESUME));
        for (int k = 0; k < 2; k++)
            CALL(menisk_step(*flow));
    }
    CALL(menisk_set_parameter(*flow, "sigma", 1.1));
    CALL(menisk_run(*flow));
    return read_all(*flow);
}

static void check_each_allocation(const char *folder, const Trial *trial) {
    assert_int_equal(chdir(folder), 0);
    scratch = open("scratch", O_RDWR | O_CREAT, S_IRWXU);
    const int before = live_blocks;
    trials = faults = 0;
    forking = true;
    menisk_case *keys = menisk_case_create();
    Simulation *flow = NULL;
    const Status status = keys ? use_library(trial, keys, &flow) : STATUS_NO_MEMORY;
    if (refused && flow && !menisk_finished(flow))
        menisk_step(flow); /* a program that goes on regardless must not crash */
    if (status != STATUS_OK && !refused)
        print_error("%s\n", flow ? menisk_message(flow) : menisk_case_message(keys));
    menisk_destroy(flow);
    menisk_case_destroy(keys);
    forking = false;
    if (refused)
        _exit((status != STATUS_NO_MEMORY) + 2 * (live_blocks != before));
    close(scratch);
    print_message("%d allocations were refused in turn\n", trials);
    assert_int_equal(status, STATUS_OK);
    assert_int_equal(live_blocks, before);
    assert_above(trials, 20); /* the count of chains depends on what the compiler inlines */
    assert_int_equal(faults, 0);
}

static void triangles_with_adaptation_and_warnings(void **state) {
    const Trial trial = {
        carried_yaml,
        {{"mesh",
          "{size: 0.7, refine: [{near: [0, 0], size: 0.4}], adapt: {max_error: 0.2, every: 3}}"},
         {"monitors", "{a: {force: x, over: top}, b: {value: p, at: [1.5, 0.5]}, c: {mean: max(a), "
                      "over: time}}"},
         {"output", "{formats: [vtu, report, tecplot], checkpoint: 0, every: 1}"},
         {"run", "[steady: {set: {U: 0}}, transient: {until: 0.08, step: 0.01}]"}}};
    check_each_allocation(*state, &trial);
}

static void spines_with_continuation_and_stability(void **state) {
    const Trial trial = {
        film_yaml,
        {{"geometry.spines.base", "[s, 0.1*a*s]"},
         {"fix_pressure", "{at: [0.5, 0.5], value: 0}"},
         {"output.checkpoint", "0"},
         {"run",
          "[steady, continuation: {parameter: a, to: 0.3, step: 0.04}, stability: {modes: 2}]"}}};
    check_each_allocation(*state, &trial);
}

static void a_stream_from_a_table_past_a_gas(void **state) {
    const Trial trial = {
        carried_yaml,
        {{"tables.f", "f.csv"},
         {"mesh", "{size: 0.7}"},
         {"boundaries",
          "{left: {flow_rate: f}, right: outflow, bottom: no-slip, top: {free_surface: "
          "{tension: 1}}, bubble: {free_surface: {tension: sigma, gas: {pressure: 4}}}}"},
         {"run", "[transient: {until: 0.03, step: 0.01}]"}}};
    folder_write(*state, "f.csv", "0,0.1\n1,0.2\n");
    check_each_allocation(*state, &trial);
}

int main(int count, char **arguments) {
    tries_all = count > 1 && strcmp(arguments[1], "--all") == 0;
    const struct CMUnitTest tests[] = {folder_test(triangles_with_adaptation_and_warnings),
                                       folder_test(spines_with_continuation_and_stability),
                                       folder_test(a_stream_from_a_table_past_a_gas)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
