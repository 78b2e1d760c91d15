/* Simulations side by side give what they give alone. scripts/races runs this under
 * ThreadSanitizer. */
#include "support/flows.h"
#include "support/folder.h"

#include <pthread.h>

typedef struct {
    Path folder;
    Simulation *flow;
    menisk_status status;
} Job;

/* Parsing, meshing, eigenvalues, remeshing and output each use a library of their own. */
static void *run_job(void *data) {
    Job *job = data;
    menisk_case *keys = menisk_case_create();
    job->status = (menisk_status)case_fill(
        keys, carried_yaml,
        "U=0\nrun=[continuation: {parameter: sigma, to: 1.1, step: 0.1}, stability: {modes: 2},"
        " transient: {until: 0.1, step: 0.0125, set: {U: 1}}]");
    if (job->status == MENISK_OK)
        job->status = menisk_create(keys, &job->flow);
    menisk_case_destroy(keys);
    if (job->status != MENISK_OK)
        return NULL;
    menisk_set_threads(job->flow, 1);
    job->status = menisk_set_output(job->flow, job->folder.text, MENISK_OUTPUT_NEW);
    if (job->status == MENISK_OK)
        job->status = menisk_run(job->flow);
    return NULL;
}

static void two_simulations_run_at_once(void **state) {
    Job jobs[3];
    pthread_t threads[2];
    for (int k = 0; k < 3; k++)
        jobs[k] = (Job){.folder = path_format("%s/%d", (char *)*state, k)};
    for (int k = 0; k < 2; k++)
        assert_int_equal(pthread_create(&threads[k], NULL, run_job, &jobs[k]), 0);
    for (int k = 0; k < 2; k++)
        pthread_join(threads[k], NULL);
    run_job(&jobs[2]); /* last, so that the threads race for whatever is set up on first use */
    for (int k = 0; k < 3; k++) {
        assert_non_null(jobs[k].flow);
        assert_done(jobs[k].flow, jobs[k].status);
        assert_same_flow(jobs[k].flow, jobs[2].flow);
        menisk_destroy(jobs[k].flow);
    }
}

static void *cancel(void *flow) {
    menisk_cancel(flow);
    return NULL;
}

static void another_thread_cancels_a_run(void **state) {
    (void)state;
    Simulation *flow = flow_of(film_yaml, "T=1e6");
    pthread_t thread;
    assert_int_equal(pthread_create(&thread, NULL, cancel, flow), 0);
    assert_status(flow, menisk_run(flow), MENISK_CANCELLED);
    pthread_join(thread, NULL);
    flow_step(flow, 1);
    menisk_destroy(flow);
}

int main(void) {
    const struct CMUnitTest tests[] = {folder_test(two_simulations_run_at_once),
                                       cmocka_unit_test(another_thread_cancels_a_run)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
