/* However a run is stopped, resuming it gives the files of one that never was. */
#include "support/check.h"
#include "support/folder.h"
#include "support/synthetic.h"

#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { STEPS = 24, STEPS_PER_CHECKPOINT = 5 };

typedef struct {
    Synthetic made;
    Path folder;
    Results *results;
    int step;
    bool skipped;
    Error error;
} Run;

static Run new_run(const char *parent, const char *name) {
    return (Run){synthetic_create(CELL_TRIANGLE, 2, 2),
                 path_format("%s/%s", parent, name),
                 NULL,
                 0,
                 false,
                 {""}};
}

static Status open_run(Run *run) {
    Archive *archive = NULL;
    run->step = 0;
    TRY(results_read_checkpoint(run->folder.text, &archive, &run->skipped, &run->error));
    if (!archive)
        return results_create(run->folder.text, &run->made.info, true, &run->results, &run->error);
    run->step = *archive_ints(archive, "step", 1);
    const Status status =
        results_resume(run->folder.text, &run->made.info, archive, &run->results, &run->error);
    archive_destroy(archive);
    return status;
}

static Status save(Run *run) {
    Archive *archive = archive_create();
    archive_put_ints(archive, "step", &run->step, 1);
    archive_put_mesh(archive, run->made.mesh);
    const Status status = results_checkpoint(run->results, archive, &run->error);
    archive_destroy(archive);
    return status;
}

static Status take_step(Run *run) {
    Frame frame = run->made.frame;
    frame.row = run->step;
    frame.stage = run->step / 9;
    frame.t = frame.order = 0.1 * (run->step % 9);
    const double row[] = {frame.t, frame.stage, NAN, sin(run->step)};
    TRY(results_add_row(run->results, row, &run->error));
    TRY(results_add_frame(run->results, &frame, &run->error));
    if (run->step % 7 == 6)
        TRY(results_add_mode(run->results, 0, -1, frame.t, &frame, &frame, &run->error));
    return ++run->step % STEPS_PER_CHECKPOINT == 0 ? save(run) : STATUS_OK;
}

static Status run_until(Run *run, int last) {
    Status status = open_run(run);
    while (status == STATUS_OK && run->step < last)
        status = take_step(run);
    if (status == STATUS_OK && last == STEPS)
        status = results_report(run->results, &(Outcome){0}, &run->error);
    results_destroy(run->results);
    run->results = NULL;
    return status;
}

static uint32_t final_digest(Run *run) {
    assert_ok(run_until(run, STEPS), &run->error);
    mesh_destroy(run->made.mesh);
    return folder_digest(run->folder.text);
}

static uint32_t unbroken_digest(const char *parent) {
    Run run = new_run(parent, "unbroken");
    const uint32_t digest = final_digest(&run);
    assert_int_equal(folder_count(run.folder.text, "trace.csv", "\n"), STEPS + 1);
    assert_int_equal(folder_count(run.folder.text, "frames.pvd", "<DataSet"), STEPS);
    assert_int_equal(folder_count(run.folder.text, "report.html", "class=\"frame\""), STEPS);
    return digest;
}

static void resuming_drops_what_came_after_the_checkpoint(void **state) {
    Run run = new_run(*state, "stopped");
    assert_ok(run_until(&run, 14), &run.error);
    assert_true(folder_has(run.folder.text, "modes/mode_00001.vtu"));
    assert_ok(run_until(&run, 0), &run.error);
    assert_int_equal(run.step, 10);
    assert_true(folder_has(run.folder.text, "frames/frame_00009.vtu"));
    assert_false(folder_has(run.folder.text, "frames/frame_00010.vtu"));
    assert_false(folder_has(run.folder.text, "modes/mode_00001.vtu"));
    assert_int_equal(final_digest(&run), unbroken_digest(*state));
}

static void kills_at_random_moments_lose_nothing(void **state) {
    const uint32_t expected = unbroken_digest(*state);
    uint64_t seed = 1;
    for (int trial = 0; trial < 12; trial++) {
        const Path name = path_format("killed %d", trial);
        Run run = new_run(*state, name.text);
        for (int kills = 0; kills < 4; kills++) {
            const pid_t child = fork();
            assert_true(child >= 0);
            if (child == 0)
                _exit(run_until(&run, STEPS));
            nanosleep(&(struct timespec){0, (long)random_between(&seed, 0, 1e7)}, NULL);
            kill(child, SIGKILL);
            int result = 0;
            waitpid(child, &result, 0);
            assert_true(WIFSIGNALED(result) ? WTERMSIG(result) == SIGKILL : !WEXITSTATUS(result));
        }
        assert_int_equal(final_digest(&run), expected);
    }
}

static void a_damaged_checkpoint_gives_way_to_the_one_before(void **state) {
    Run run = new_run(*state, "damaged");
    assert_ok(run_until(&run, 17), &run.error);
    for (int again = 0; again < 2; again++) { /* the sound one must outlive the next checkpoint */
        folder_write(run.folder.text, "checkpoint.bin", "MENISKCP and no more");
        assert_ok(open_run(&run), &run.error);
        assert_true(run.skipped);
        assert_int_equal(run.step, 10);
        results_destroy(run.results);
        assert_ok(run_until(&run, 15), &run.error);
    }
    assert_int_equal(final_digest(&run), unbroken_digest(*state));
}

static void what_cannot_be_resumed_is_refused_and_left_alone(void **state) {
    Run run = new_run(*state, "refused");
    assert_ok(run_until(&run, 12), &run.error);
    const uint32_t digest = folder_digest(run.folder.text);
    run.made.info.column_count--;
    assert_int_equal(run_until(&run, STEPS), STATUS_BAD_INPUT);
    assert_contains(run.error.message, "before: t,stage,fold,height");
    assert_int_equal(folder_digest(run.folder.text), digest);
    run.made.info.column_count++;

    Buffer trace = folder_read(run.folder.text, "trace.csv");
    trace.bytes[40] ^= 1;
    folder_write(run.folder.text, "trace.csv", trace.bytes);
    assert_int_equal(run_until(&run, STEPS), STATUS_BAD_INPUT);
    assert_contains(run.error.message, "trace.csv was removed or changed");

    folder_write(run.folder.text, "checkpoint.bin", "");
    folder_write(run.folder.text, "checkpoint.previous.bin", "");
    assert_int_equal(run_until(&run, STEPS), STATUS_BAD_INPUT);
    assert_contains(run.error.message, "damaged");
    buffer_release(&trace);
    mesh_destroy(run.made.mesh);
}

static void pictures_that_lost_their_end_do_not_stop_a_run(void **state) {
    Run run = new_run(*state, "cut");
    assert_ok(run_until(&run, 5), &run.error);
    Buffer pictures = folder_read(run.folder.text, "report.data");
    pictures.bytes[pictures.size - 100] = '\0';
    folder_write(run.folder.text, "report.data", pictures.bytes);
    buffer_release(&pictures);
    final_digest(&run);
    assert_int_equal(folder_count(run.folder.text, "report.html", "class=\"frame\""), STEPS - 1);
}

/* To a second handle, and to another process even after the host has read the trace. */
static void a_directory_in_use_is_refused(void **state) {
    Run run = new_run(*state, "busy");
    assert_ok(open_run(&run), &run.error);
    Run second = run;
    assert_int_equal(open_run(&second), STATUS_BAD_INPUT);
    assert_contains(second.error.message, "another run");
    assert_int_equal(folder_count(*state, "busy/trace.csv", "\n"), 1);
    const pid_t child = fork();
    if (child == 0)
        _exit(open_run(&run));
    int result = 0;
    waitpid(child, &result, 0);
    assert_int_equal(WEXITSTATUS(result), STATUS_BAD_INPUT);
    results_destroy(run.results);
    assert_ok(open_run(&run), &run.error);
    results_destroy(run.results);
    mesh_destroy(run.made.mesh);
}

static Status run_with_file_limit(Run *run, rlim_t bytes) {
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){bytes, usual.rlim_max});
    const Status status = run_until(run, STEPS);
    setrlimit(RLIMIT_FSIZE, &usual);
    return status;
}

static void assert_whole_entries(const char *folder) {
    if (!folder_has(folder, "trace.csv"))
        return;
    assert_int_equal(folder_count(folder, "trace.csv", ","),
                     3 * folder_count(folder, "trace.csv", "\n"));
    if (!folder_has(folder, "frames.pvd"))
        return;
    const int frames = folder_count(folder, "frames.pvd", "<DataSet");
    const Path last = path_format("frames/frame_%05d.vtu", frames - 1);
    const Path next = path_format("frames/frame_%05d.vtu", frames);
    assert_int_equal(folder_count(folder, "frames.pvd", "/>\n</Collection>\n</VTKFile>\n"), 1);
    assert_int_equal(folder_count(folder, last.text, "</VTKFile>"), 1);
    assert_false(folder_has(folder, next.text));
}

/* Each kind of file in turn is the one that does not fit. */
static void a_full_disk_damages_nothing(void **state) {
    const uint32_t expected = unbroken_digest(*state);
    Run run = new_run(*state, "full");
    for (rlim_t bytes = 10; bytes < 25000; bytes += bytes / 2) {
        assert_int_equal(run_with_file_limit(&run, bytes), STATUS_WRITE_FAILED);
        assert_contains(run.error.message, "cannot write");
        assert_whole_entries(run.folder.text);
    }
    assert_int_equal(final_digest(&run), expected);
}

static void a_checkpoint_that_does_not_fit_leaves_the_last(void **state) {
    Run run = new_run(*state, "full");
    run.made.info.vtu = run.made.info.report = false;
    assert_ok(run_until(&run, 6), &run.error);
    assert_int_equal(run_with_file_limit(&run, 1000), STATUS_WRITE_FAILED);
    assert_contains(run.error.message, "checkpoint");
    assert_int_equal(run_with_file_limit(&run, 200), STATUS_WRITE_FAILED);
    assert_contains(run.error.message, "trace.csv");
    assert_whole_entries(run.folder.text);
    assert_ok(run_until(&run, 0), &run.error);
    assert_int_equal(run.step, 5);
    assert_false(run.skipped);
    mesh_destroy(run.made.mesh);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        folder_test(resuming_drops_what_came_after_the_checkpoint),
        folder_test(kills_at_random_moments_lose_nothing),
        folder_test(a_damaged_checkpoint_gives_way_to_the_one_before),
        folder_test(what_cannot_be_resumed_is_refused_and_left_alone),
        folder_test(pictures_that_lost_their_end_do_not_stop_a_run),
        folder_test(a_directory_in_use_is_refused),
        folder_test(a_full_disk_damages_nothing),
        folder_test(a_checkpoint_that_does_not_fit_leaves_the_last)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
