/* A run that is stopped and resumed repeats, to the bit, one that is not. */
#include "support/flows.h"
#include "support/folder.h"

#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* A meniscus blown out of a slot, round its fold. */
static const char slot_yaml[] =
    "parameters: {P: 0.7, W: 1}\n"
    "fluids: {liquid: {density: 1, viscosity: 1}}\n"
    "geometry:\n"
    "  shapes:\n"
    "    - fluid: liquid\n"
    "      outline:\n"
    "        - {name: inlet, line: [[0, -1], [W, -1]]}\n"
    "        - {name: wall, line: [[W, -1], [W, 0]]}\n"
    "        - {name: surface, line: [[W, 0], [0, 0]]}\n"
    "        - {name: centre, line: [[0, 0], [0, -1]]}\n"
    "mesh: {size: 0.4}\n"
    "boundaries:\n"
    "  {inlet: {pressure: P}, wall: no-slip, centre: symmetry,\n"
    "   surface: {free_surface: {tension: 1}}}\n"
    "run: [continuation: {parameter: P, to: 2, stop_when: apex > 1.1}]\n"
    "monitors:\n"
    "  apex: {value: y, corner: [surface, centre]}\n"
    "  pull: {force: y, over: wall}\n"
    "  strongest: {min: pull, over: time}\n";

static const char every_stage[] = "run=[steady: {set: {U: 0}}, stability: {modes: 2, set: {U: 0}},"
                                  " transient: {until: 0.1, step: 0.025, set: {sigma: 2}},"
                                  " transient: {until: T, tolerance: 1e-3}]\n";

static Simulation *resumed(const char *folder, const char *yaml, const char *settings) {
    Simulation *flow = flow_of(yaml, settings);
    assert_done(flow, menisk_set_output(flow, folder, MENISK_OUTPUT_RESUME));
    return flow;
}

/* One run goes on, while the other is cancelled, destroyed and resumed after each row. */
static void check_each_row(const char *folder, const char *yaml, const char *settings) {
    const Path whole = path_format("%s/whole", folder), broken = path_format("%s/broken", folder);
    Simulation *unbroken = resumed(whole.text, yaml, settings);
    while (!menisk_finished(unbroken)) {
        Simulation *flow = resumed(broken.text, yaml, settings);
        flow_step(flow, 1);
        flow_step(unbroken, 1);
        assert_same_flow(flow, unbroken);
        menisk_cancel(flow);
        assert_status(flow, menisk_step(flow),
                      menisk_finished(unbroken) ? MENISK_OK : MENISK_CANCELLED);
        menisk_destroy(flow);
    }
    menisk_destroy(unbroken);
    assert_int_equal(folder_digest(broken.text), folder_digest(whole.text));
}

#define NO_PAGE "output.formats=[vtu]\n" /* the report holds the wall time */

static void each_row_of_a_bubble_in_every_kind_of_stage(void **state) {
    char settings[512];
    snprintf(settings, sizeof settings,
             NO_PAGE "T=0.2\nmonitors.usual={mean: inlet, over: time}\n%s", every_stage);
    check_each_row(*state, carried_yaml, settings);
}

/* It has layers, a contact line and a valve that opens, each of which changes the mesh. */
static void each_row_on_a_mesh_that_menisk_chooses(void **state) {
    const char *yaml = "fluids: {liquid: {density: 1, viscosity: 2e-4}}\n"
                       "gravity: [0, -1]\n"
                       "geometry: {shapes: [{fluid: liquid, rectangle: {x: [0, 1], y: [0, 1]}}]}\n"
                       "mesh: {resolution: 0.5, adapt: {max_elements: 2000}}\n"
                       "boundaries:\n"
                       "  {left: slip, right: {navier_slip: {length: 1e-4}},\n"
                       "   bottom: {velocity: [(t > 0.1)*x*(1 - x), 0]},\n"
                       "   top: {free_surface: {tension: 0.01}}}\n"
                       "run: [transient: {until: 1.2, step: 0.02}]\n";
    check_each_row(*state, yaml, NO_PAGE);
    Simulation *flow = flow_solved(yaml, "");
    assert_above(menisk_value(flow, "remeshes"), 2);
    menisk_destroy(flow);
}

/* A sharp tip is rounded before the first row, and a junction is carried from mesh to mesh. */
static void each_row_of_a_pointed_compound_drop(void **state) {
    const char *yaml =
        "fluids: {a: {density: 0, viscosity: 1}, b: {density: 0, viscosity: 1}}\n"
        "geometry:\n"
        "  shapes: [{fluid: a, name: skin, outline: [line: [[0, 0], [1, 0], [1, 1], [0, 2], [0, "
        "0]]]},\n"
        "           {fluid: b, name: foot, rectangle: {x: [-1, 2], y: [-1, 0.5]}}]\n"
        "mesh: {resolution: 0.3, adapt: {every: 3}}\n"
        "boundaries: {skin: {free_surface: {tension: 1}}, foot_top: {free_surface: {tension: 1}}}\n"
        "run: [transient: {until: 0.007, step: 0.0003}]\n";
    check_each_row(*state, yaml, NO_PAGE);
}

/* A rod presses a ridge, whose line holds, advances to the rod's edge, and goes round it. */
static const char rod_yaml[] =
    "parameters: {P: 0}\n"
    "fluids: {oil: {density: 0, viscosity: 1}}\n"
    "geometry:\n"
    "  shapes:\n"
    "    - {fluid: oil, rectangle: {x: [0, 1], y: [0, 3]}}\n"
    "    - {name: rod, rectangle: {x: [-1, 1.02], y: [1 - t/100, 5]}}\n"
    "mesh: {size: 1, resolution: 0.5}\n"
    "boundaries:\n"
    "  {left: symmetry, bottom: no-slip, rod: {navier_slip: {length: 0.1}},\n"
    "   right: {free_surface: {tension: 1, contact_angle:\n"
    "     {rod_bottom: {advancing: 95, receding: 60}, rod_right: 20}}}}\n"
    "run: [transient: {until: 30, tolerance: 1e-3, stop_when: climb > 0.003}]\n"
    "monitors: {gap: {min: y, over: rod_bottom}, top: {max: y, over: right}, climb: top - gap}\n";

static void each_row_of_a_line_that_passes_a_corner(void **state) {
    const char *runs[] = {NO_PAGE, NO_PAGE
                          "geometry.shapes.1.rectangle.y.0=1\n"
                          "boundaries.left={pressure: P}\n"
                          "boundaries.right.free_surface.contact_angle.rod_right=40\n"
                          "run=[continuation: {parameter: P, to: 2, stop_when: climb > 0.003}]"};
    for (int k = 0; k < 2; k++) {
        check_each_row(path_format("%s/%d", (char *)*state, k).text, rod_yaml, runs[k]);
        Simulation *flow = flow_solved(rod_yaml, runs[k]);
        assert_above(menisk_value(flow, "climb"), 0.003);
        menisk_destroy(flow);
    }
}

static void each_row_of_a_branch_with_a_fold(void **state) {
    check_each_row(*state, slot_yaml, NO_PAGE "mesh.element=crouzeix-raviart");
}

static void each_row_of_a_branch_that_moves_a_wall(void **state) {
    check_each_row(*state, slot_yaml,
                   NO_PAGE "run=[continuation: {parameter: W, to: 0.7}, stability: {modes: 1},"
                           " transient: {until: 0.2, step: 0.05, set: {W: 0.8}}]");
}

static void each_row_of_a_branch_that_moves_spines(void **state) {
    check_each_row(*state, film_yaml,
                   NO_PAGE "parameters.b=0\ngeometry.spines.base=[s*(1 + b), b*sin(pi*s)]\n"
                           "run=[continuation: {parameter: b, to: 0.2},"
                           " transient: {until: 0.2, tolerance: 1e-3, set: {b: 0.1}}]");
}

/* The mesh is renewed while a wall moves, and a contact line slides on one that turns. */
static void each_row_of_walls_that_move_in_time(void **state) {
    check_each_row(*state, slot_yaml,
                   NO_PAGE
                   "geometry.shapes.0.outline=[{name: inlet, line: [[0, -1 + t], [1, -1 + t]]},"
                   " {name: wall, line: [[1, -1 + t], [1 + t^2, 0]]},"
                   " {name: surface, line: [[1 + t^2, 0], [0, 0]]},"
                   " {name: centre, line: [[0, 0], [0, -1 + t]]}]\n"
                   "boundaries.inlet=no-slip\nboundaries.wall={navier_slip: {length: 0.1}}\n"
                   "gravity=[0, -1 - t]\nmesh.adapt={every: 3}\n"
                   "run=[transient: {until: 0.3, step: 0.04}, steady,"
                   " transient: {until: 0.4, tolerance: 1e-3}]");
}

static void each_row_of_spines_that_move_in_time(void **state) {
    check_each_row(*state, film_yaml, NO_PAGE "geometry.spines.base=[s, 0.2*t^2*sin(pi*s)^2]");
}

typedef struct {
    int calls_left, stops;
} Fuse;

static void burn(menisk_simulation *flow, const char *activity, void *data) {
    Fuse *fuse = data;
    assert_contains(activity, "unknowns");
    assert_status(flow, menisk_step(flow), MENISK_BAD_INPUT);
    if (--fuse->calls_left == 0)
        menisk_cancel(flow);
}

/* Each point is abandoned in one of its corrections, and then found by a resumed run. */
static void a_branch_that_is_cancelled_within_its_steps(void **state) {
    const char *settings = NO_PAGE "mesh.element=crouzeix-raviart";
    Simulation *unbroken = flow_of(slot_yaml, settings);
    Fuse fuse = {0};
    for (int row = 0; !menisk_finished(unbroken); row++) {
        Simulation *flow = resumed(*state, slot_yaml, settings);
        fuse.calls_left = 1 + row % 2;
        menisk_on_activity(flow, burn, &fuse);
        if (menisk_step(flow) == MENISK_CANCELLED) {
            fuse.stops++;
            menisk_destroy(flow);
            flow = resumed(*state, slot_yaml, settings);
            flow_step(flow, 1);
        }
        flow_step(unbroken, 1);
        assert_same_flow(flow, unbroken);
        menisk_cancel(flow);
        menisk_step(flow); /* which saves it */
        menisk_destroy(flow);
    }
    assert_above(fuse.stops, 3);
    menisk_destroy(unbroken);
}

static Simulation *running; /* for the handler of signals */

static void on_signal(int number) {
    (void)number;
    menisk_cancel(running); /* NOLINT(bugprone-signal-handler,cert-sig30-c): it is safe there */
}

/* Resume in a child that is sent a signal after a delay. Returns whether the run has ended. */
static bool run_until_signal(const char *folder, const char *settings, int number, double delay) {
    running = flow_of(carried_yaml, settings);
    signal(SIGINT, on_signal);
    signal(SIGTERM, on_signal);
    const pid_t child = fork();
    if (child == 0) {
        const menisk_status status = menisk_set_output(running, folder, MENISK_OUTPUT_RESUME);
        _exit((int)(status == MENISK_OK ? menisk_run(running) : status));
    }
    signal(SIGINT, SIG_DFL);
    signal(SIGTERM, SIG_DFL);
    menisk_destroy(running);
    nanosleep(&(struct timespec){(time_t)delay, (long)(1e9 * fmod(delay, 1))}, NULL);
    kill(child, number);
    int result = 0;
    assert_int_equal(waitpid(child, &result, 0), child);
    if (WIFSIGNALED(result))
        assert_int_equal(WTERMSIG(result), SIGKILL);
    else if (WEXITSTATUS(result) != MENISK_OK)
        assert_int_equal(WEXITSTATUS(result), MENISK_CANCELLED);
    return result == 0;
}

static void signals_and_kills_at_random_moments(void **state) {
    const Path whole = path_format("%s/whole", (char *)*state);
    const Path broken = path_format("%s/broken", (char *)*state);
    const int signals[] = {SIGKILL, SIGINT, SIGKILL, SIGTERM};
    char settings[512];
    snprintf(settings, sizeof settings, NO_PAGE "output.checkpoint=0.004\n%s", every_stage);
    Simulation *flow = resumed(whole.text, carried_yaml, settings);
    assert_done(flow, menisk_run(flow));
    assert_above(menisk_value(flow, "remeshes"), 2);
    menisk_destroy(flow);
    uint64_t seed = 1;
    double longest = 0.002; /* it grows, so that the run ends on any machine */
    for (int k = 0; !run_until_signal(broken.text, settings, signals[k % 4],
                                      random_between(&seed, 0, longest));
         k++)
        longest *= 1.1;
    assert_int_equal(folder_digest(broken.text), folder_digest(whole.text));
}

static void a_finished_run_goes_on_to_a_later_end(void **state) {
    const Path whole = path_format("%s/whole", (char *)*state);
    const Path broken = path_format("%s/broken", (char *)*state);
    const char *folders[] = {whole.text, broken.text, broken.text, broken.text};
    const char *ends[] = {"0.4", "0.2", "0.2", "0.4"};
    for (int k = 0; k < 4; k++) {
        char settings[128];
        snprintf(settings, sizeof settings,
                 NO_PAGE "output.every=0.1\nrun.0.transient={until: %s, step: 0.02}", ends[k]);
        Simulation *flow = resumed(folders[k], carried_yaml, settings);
        assert_int_equal(menisk_finished(flow), k == 2);
        assert_done(flow, menisk_run(flow));
        menisk_destroy(flow);
    }
    assert_int_equal(folder_digest(broken.text), folder_digest(whole.text));
}

/* The failed step has cut the step to nothing, which the mended case must not inherit. */
static void a_failed_run_goes_on_once_its_case_is_mended(void **state) {
    Simulation *flow = resumed(*state, film_yaml, "body_force=[0, 1e40*x*(t > 0.2)]");
    assert_status(flow, menisk_run(flow), MENISK_SOLVER_FAILED);
    menisk_destroy(flow);
    flow = resumed(*state, film_yaml, "");
    assert_done(flow, menisk_run(flow));
    assert_below(menisk_value(flow, "step"), 12);
    menisk_destroy(flow);
}

static void changes_between_steps_are_kept(void **state) {
    const char *settings = "output.checkpoint=0";
    Simulation *flows[] = {resumed(*state, carried_yaml, settings),
                           flow_of(carried_yaml, settings)};
    for (int k = 0; k < 2; k++) {
        flow_step(flows[k], 4);
        assert_done(flows[k], menisk_set_parameter(flows[k], "sigma", 3));
        assert_done(flows[k], menisk_remesh(flows[k]));
    }
    menisk_cancel(flows[0]);
    assert_status(flows[0], menisk_step(flows[0]), MENISK_CANCELLED);
    menisk_destroy(flows[0]);
    flows[0] = resumed(*state, carried_yaml, settings);
    for (int k = 0; k < 2; k++)
        flow_step(flows[k], 3);
    assert_same_flow(flows[0], flows[1]);
    for (int k = 0; k < 2; k++)
        menisk_destroy(flows[k]);
}

int main(void) {
    const struct CMUnitTest tests[] = {folder_test(each_row_of_a_bubble_in_every_kind_of_stage),
                                       folder_test(each_row_on_a_mesh_that_menisk_chooses),
                                       folder_test(each_row_of_a_pointed_compound_drop),
                                       folder_test(each_row_of_a_line_that_passes_a_corner),
                                       folder_test(each_row_of_a_branch_that_moves_a_wall),
                                       folder_test(each_row_of_a_branch_with_a_fold),
                                       folder_test(each_row_of_a_branch_that_moves_a_wall),
                                       folder_test(each_row_of_a_branch_that_moves_spines),
                                       folder_test(each_row_of_walls_that_move_in_time),
                                       folder_test(each_row_of_spines_that_move_in_time),
                                       folder_test(a_branch_that_is_cancelled_within_its_steps),
                                       folder_test(signals_and_kills_at_random_moments),
                                       folder_test(a_finished_run_goes_on_to_a_later_end),
                                       folder_test(a_failed_run_goes_on_once_its_case_is_mended),
                                       folder_test(changes_between_steps_are_kept)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
