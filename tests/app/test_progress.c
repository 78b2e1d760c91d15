/* The lines that the program prints for events. The linker puts these events in place of the run's.
 */
#include "../../app/progress.h"
#include "support/check.h"
#include "support/folder.h"

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

static const int ids[] = {1, 2, 3};
static const menisk_event events[] = {{"touch", 0, 0, 0, 1, 1, 1, ids, ids},
                                      {"break", 0.25, 0.5, -1, 1, 1, 2, ids, ids + 1},
                                      {"leave", 0.5, 2, 0, 1, 1, 0, ids + 1, NULL}};
static int event_count;

int __wrap_menisk_event_count(const menisk_simulation *self) {
    (void)self;
    return event_count;
}

int __wrap_menisk_get_event(const menisk_simulation *self, int index, menisk_event *event) {
    (void)self;
    if (index < event_count)
        *event = events[index];
    return index < event_count;
}

/* One event is from before a resume, one comes with a row, and one has no row after it. */
static void print_run(const char *folder, bool quiet) {
    Job job = {.keys = menisk_case_create()};
    assert_int_equal(menisk_case_parse(job.keys, menisk_example_text("channel")), MENISK_OK);
    assert_int_equal(job_create(&job, (Settings){0}, 1), MENISK_OK);
    fflush(stdout);
    const int console = dup(STDOUT_FILENO);
    const int file = creat(path_format("%s/printed", folder).text, 0666);
    dup2(file, STDOUT_FILENO);
    Progress progress;
    event_count = 1;
    progress_start(&progress, &job, quiet);
    menisk_on_activity(job.simulation, NULL, NULL); /* whose lines depend on the clock */
    event_count++;
    menisk_step(job.simulation);
    event_count++;
    progress_stop(&progress);
    dup2(console, STDOUT_FILENO);
    close(console);
    close(file);
    job_close(&job);
}

static void each_new_event_gets_a_line_unless_quiet(void **state) {
    print_run(*state, false);
    assert_int_equal(folder_count(*state, "printed", " at t = "), 2);
    assert_int_equal(
        folder_count(*state, "printed", "break at t = 0.25, (0.5, -1): 1 -> 2 3\nstage 0"), 1);
    assert_int_equal(folder_count(*state, "printed", "leave at t = 0.5, (2, 0): 2\n"), 1);
    print_run(*state, true);
    assert_int_equal(folder_count(*state, "printed", "\n"), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {folder_test(each_new_event_gets_a_line_unless_quiet)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
