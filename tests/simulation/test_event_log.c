/* Events and ids in the files, the checkpoint and the public header. The tests add the events
 * themselves, in a film whose topology never changes. */
#include "output/checkpoint.h"
#include "support/flows.h"
#include "support/folder.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>

#define QUIET "output={formats: [], checkpoint: 0}\n"
#define HEADER "t,kind,x,y,parents,children,volume\n"
#define FIRST_EVENT "0.05,break,0.5,-0.25,1,2 3,0.125\n"
#define SECOND_EVENT "0.1,remove,0.5,-0.25,2,,0.125\n"

/* While the third row is computed the film sheds a fragment, and during the fourth that goes. */
static void take_events(Simulation *flow, const char *activity, void *data) {
    (void)activity;
    (void)data;
    if (flow->run.rows != flow->events.count + 2 || flow->events.count == 2)
        return;
    const bool first = flow->events.count == 0;
    event_log_add(&flow->events, (Event){.kind = first ? EVENT_BREAK : EVENT_REMOVE,
                                         .t = current_time(flow),
                                         .at = {0.5, -0.25},
                                         .volume = 0.125,
                                         .parent_count = 1,
                                         .child_count = first ? 2 : 0,
                                         .parents = (int[]){first ? 1 : 2},
                                         .children = (int[]){2, 3}});
    if (first)
        flow->system->body_id[0] = flow->system->last_id = 3;
}

static Simulation *opened(const char *folder, const char *settings, menisk_output_mode mode) {
    Simulation *flow = flow_of(film_yaml, settings);
    menisk_on_activity(flow, take_events, NULL);
    assert_done(flow, menisk_set_output(flow, folder, mode));
    return flow;
}

static void run_rows(const char *folder, menisk_output_mode mode, int rows) {
    Simulation *flow = opened(folder, QUIET, mode);
    flow_step(flow, rows);
    menisk_destroy(flow);
}

static void assert_events(const char *folder, const char *expected) {
    Buffer file = folder_read(folder, "events.csv");
    assert_string_equal(file.bytes, expected);
    buffer_release(&file);
}

static void assert_same_body(const Simulation *flow, const Simulation *other) {
    menisk_body a = {0}, b = {0};
    assert_true(menisk_get_body(flow, 0, &a) && menisk_get_body(other, 0, &b));
    assert_int_equal(a.id, b.id);
    assert_string_equal(a.fluid, b.fluid);
    assert_true(a.volume == b.volume && a.x == b.x && a.y == b.y && a.u == b.u && a.v == b.v);
}

static void a_run_resumed_at_each_row_has_the_same_events_and_files(void **state) {
    const Path whole = path_format("%s/whole", (char *)*state);
    const Path broken = path_format("%s/broken", (char *)*state);
    Simulation *unbroken = opened(whole.text, QUIET, MENISK_OUTPUT_NEW);
    assert_events(whole.text, HEADER);
    for (int row = 0; row < 5; row++) {
        flow_step(unbroken, 1);
        run_rows(broken.text, MENISK_OUTPUT_RESUME, 1);
    }
    Simulation *flow = opened(broken.text, QUIET, MENISK_OUTPUT_RESUME);
    assert_events(whole.text, HEADER FIRST_EVENT SECOND_EVENT);
    assert_int_equal(folder_digest(broken.text), folder_digest(whole.text));
    assert_int_equal(folder_count(broken.text, "bodies.csv", ",3,liquid,"), 3);
    assert_int_equal(flow->system->last_id, 3);
    assert_same_body(flow, unbroken);
    menisk_event event;
    assert_int_equal(menisk_event_count(flow), 2);
    assert_false(menisk_get_event(flow, 2, &event) || menisk_get_event(flow, -1, &event));
    assert_true(menisk_get_event(flow, 0, &event));
    assert_string_equal(event.kind, "break");
    assert_true(event.child_count == 2 && event.children[1] == 3 && event.y == -0.25);
    menisk_destroy(flow);
    menisk_destroy(unbroken);
}

static void what_came_after_the_checkpoint_is_dropped(void **state) {
    run_rows(*state, MENISK_OUTPUT_NEW, 3);
    const uint32_t digest = folder_digest(*state);
    Simulation *flow = opened(*state, "output.formats=[]", MENISK_OUTPUT_RESUME);
    flow_step(flow, 2);
    menisk_destroy(flow);
    assert_events(*state, HEADER FIRST_EVENT SECOND_EVENT);
    run_rows(*state, MENISK_OUTPUT_RESUME, 0);
    assert_events(*state, HEADER FIRST_EVENT);
    assert_int_equal(folder_digest(*state), digest);
}

static void an_event_before_a_step_that_fails_is_written_once(void **state) {
    const char *failing = QUIET "boundaries.top.free_surface.pressure=x*sqrt(0.05 - t)*(t > 0.05)";
    Simulation *flow = opened(*state, failing, MENISK_OUTPUT_NEW);
    for (int attempt = 0; attempt < 2; attempt++) {
        assert_int_not_equal(menisk_run(flow), MENISK_OK);
        assert_events(*state, HEADER FIRST_EVENT);
    }
    menisk_destroy(flow);
    flow = opened(*state, QUIET, MENISK_OUTPUT_RESUME);
    menisk_body body;
    assert_true(menisk_get_body(flow, 0, &body));
    assert_int_equal(body.id, 1); /* as at the latest row */
    assert_done(flow, menisk_run(flow));
    assert_events(*state, HEADER FIRST_EVENT SECOND_EVENT);
    menisk_destroy(flow);
}

static void a_failed_write_leaves_whole_lines(void **state) {
    Simulation *flow = opened(*state, QUIET, MENISK_OUTPUT_NEW);
    flow_step(flow, 2);
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){sizeof HEADER + 5, usual.rlim_max});
    const menisk_status status = menisk_step(flow);
    setrlimit(RLIMIT_FSIZE, &usual);
    assert_status(flow, status, MENISK_WRITE_FAILED);
    assert_contains(menisk_message(flow), "events.csv");
    assert_events(*state, HEADER);
    menisk_destroy(flow);
    run_rows(*state, MENISK_OUTPUT_RESUME, 2);
    assert_events(*state, HEADER FIRST_EVENT SECOND_EVENT);
}

static void files_that_were_removed_begin_again(void **state) {
    run_rows(*state, MENISK_OUTPUT_NEW, 3);
    assert_int_equal(remove(path_format("%s/bodies.csv", (char *)*state).text), 0);
    assert_int_equal(remove(path_format("%s/events.csv", (char *)*state).text), 0);
    run_rows(*state, MENISK_OUTPUT_RESUME, 1);
    assert_int_equal(folder_count(*state, "bodies.csv", "row,t,id,fluid,volume,x,y,u,v\n3,"), 1);
    assert_events(*state, HEADER FIRST_EVENT SECOND_EVENT);
}

static void a_steady_run_replaces_both_and_has_no_events(void **state) {
    run_rows(*state, MENISK_OUTPUT_NEW, 3);
    menisk_destroy(opened(*state, "run=[steady]", MENISK_OUTPUT_REPLACE));
    assert_false(folder_has(*state, "events.csv"));
    assert_int_equal(folder_count(*state, "bodies.csv", "\n"), 1);
}

typedef struct {
    const char *entry;
    int place; /* of the value to change, or NONE to drop the last */
    double value;
} Damage;

static void spoil(Archive *archive, Damage damage) {
    const size_t count = archive_count(archive, damage.entry);
    int *ints = (int *)archive_ints(archive, damage.entry, count);
    double *reals = (double *)archive_reals(archive, damage.entry, count);
    if (ints && damage.place == NONE)
        archive_put_ints(archive, damage.entry, ints, count - 1);
    else if (damage.place == NONE)
        archive_put_reals(archive, damage.entry, reals, count - 1);
    else if (ints)
        ints[damage.place] = (int)damage.value;
    else
        reals[damage.place] = damage.value;
}

static void damaged_entries_are_refused(void **state) {
    const Damage damages[] = {{"ids", NONE, 0},         {"ids", 0, 2},
                              {"ids", 0, INT_MAX},      {"ids", 1, 0},
                              {"events", NONE, 0},      {"events", 0, 6},
                              {"events", 0, NAN},       {"events", 1, INFINITY},
                              {"events", 5, -1},        {"events", 6, 1e9},
                              {"events", 6, 1},         {"events.ids", NONE, 0},
                              {"events.ids", 0, 4},     {"row.bodies", NONE, 0},
                              {"row.bodies", 0, 4},     {"row.bodies", 1, 1},
                              {"results.bodies", 0, -1}};
    run_rows(*state, MENISK_OUTPUT_NEW, 4);
    const uint32_t digest = folder_digest(*state);
    Buffer sound = folder_read(*state, "checkpoint.bin");
    Simulation *flow = flow_of(film_yaml, QUIET);
    for (size_t k = 0; k < sizeof damages / sizeof *damages; k++) {
        Archive *archive = NULL;
        Error error;
        assert_ok(archive_decode(sound.bytes, sound.size, &archive, &error), &error);
        spoil(archive, damages[k]);
        assert_ok(checkpoint_store(*state, archive, &error), &error);
        archive_destroy(archive);
        assert_status(flow, menisk_set_output(flow, *state, MENISK_OUTPUT_RESUME),
                      MENISK_BAD_INPUT);
        assert_int_equal(menisk_event_count(flow) + menisk_body_count(flow), 0);
        assert_int_equal(folder_digest(*state), digest);
    }
    menisk_destroy(flow);
    buffer_release(&sound);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        folder_test(a_run_resumed_at_each_row_has_the_same_events_and_files),
        folder_test(what_came_after_the_checkpoint_is_dropped),
        folder_test(an_event_before_a_step_that_fails_is_written_once),
        folder_test(a_failed_write_leaves_whole_lines),
        folder_test(files_that_were_removed_begin_again),
        folder_test(a_steady_run_replaces_both_and_has_no_events),
        folder_test(damaged_entries_are_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
