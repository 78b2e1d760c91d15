#include "support/flows.h"

const char carried_yaml[] = "parameters: {U: 1, T: 0.3, sigma: 1, rho: 1, R: 0.25}\n"
                            "fluids: {liquid: {density: rho, viscosity: 1}}\n"
                            "geometry:\n"
                            "  shapes:\n"
                            "    - {fluid: liquid, rectangle: {x: [0, 2], y: [0, 1]}}\n"
                            "    - {name: bubble, circle: {center: [0.7, 0.5], radius: R}}\n"
                            "mesh: {size: 0.4, adapt: {max_error: 0.05, every: 6}}\n"
                            "boundaries:\n"
                            "  left: {velocity: [4*U*y*(1 - y), 0]}\n"
                            "  right: {velocity: [free, 0]}\n"
                            "  bottom: no-slip\n"
                            "  top: no-slip\n"
                            "  bubble: {free_surface: {tension: sigma, volume: constant}}\n"
                            "run: [transient: {until: T, tolerance: 1e-3}]\n"
                            "monitors: {inlet: {mean: p, over: left}}\n";

const char film_yaml[] = "parameters: {a: 0.2, dt: 0.05, T: 0.4, sigma: 1}\n"
                         "fluids: {liquid: {density: 1, viscosity: 0.1}}\n"
                         "geometry:\n"
                         "  spines:\n"
                         "    along: [0, 1]\n"
                         "    columns: [4]\n"
                         "    layers: [{fluid: liquid, rows: 2, height: 1 + a*cos(pi*s)}]\n"
                         "boundaries:\n"
                         "  left: symmetry\n"
                         "  right: symmetry\n"
                         "  bottom: no-slip\n"
                         "  top: {free_surface: {tension: sigma}}\n"
                         "run: [transient: {until: T, step: dt}]\n"
                         "monitors: {crest: {value: y, corner: [top, left]}}\n";

void check_status(const Simulation *flow, menisk_status status, menisk_status expected,
                  const char *file, int line) {
    if (status == expected)
        return;
    print_error("status %d, not %d: %s\n", status, expected, menisk_message(flow));
    _fail(file, line);
}

menisk_case *keys_of(const char *yaml, const char *settings) {
    menisk_case *keys = menisk_case_create();
    assert_ok(case_fill(keys, yaml, settings), case_error(keys));
    return keys;
}

void keys_bind(menisk_case *keys, const char *key, menisk_function function, const void *data) {
    assert_ok((Status)menisk_case_set_function(keys, key, function, (void *)data),
              case_error(keys));
}

Simulation *flow_from(menisk_case *keys) {
    Simulation *flow = NULL;
    assert_ok((Status)menisk_create(keys, &flow), case_error(keys));
    menisk_case_destroy(keys);
    menisk_set_threads(flow, 1);
    return flow;
}

Simulation *flow_of(const char *yaml, const char *settings) {
    return flow_from(keys_of(yaml, settings));
}

Simulation *flow_solved(const char *yaml, const char *settings) {
    Simulation *flow = flow_of(yaml, settings);
    assert_done(flow, menisk_run(flow));
    return flow;
}

void flow_step(Simulation *flow, int count) {
    for (int i = 0; i < count; i++)
        assert_done(flow, menisk_step(flow));
}

menisk_point flow_at(Simulation *flow, double x, double y) {
    menisk_point result;
    assert_done(flow, menisk_probe(flow, x, y, &result));
    return result;
}

void assert_same_flow(const Simulation *flow, const Simulation *other) {
    for (int i = 0; i < menisk_column_count(flow); i++) {
        const double value = menisk_row(flow)[i], expected = menisk_row(other)[i];
        if (value != expected && !(isnan(value) && isnan(expected)))
            fail_msg("%s is %.17g, not %.17g, at step %d of stage %d", menisk_column_name(flow, i),
                     value, expected, flow->run.step - 1, flow->run.stage);
    }
    const int count = current_model(flow)->dof_count;
    assert_int_equal(count, current_model(other)->dof_count);
    for (int i = 0; i < count; i++)
        assert_near(current_state(flow)[i], current_state(other)[i], 0);
}
