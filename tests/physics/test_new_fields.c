/* A field is its rows in the tables and nothing more. This program links its own two tables in
 * place of the library's, with a temperature in the fluid and a surfactant on the surfaces. */
#include "physics/fields/table.h"
#include "physics/terms/flow.h"
#include "physics/terms/table.h"
#include "support/flows.h"
#include "support/folder.h"
#include "support/jacobian.h"

static const double diffusivity = 0.1;

static double unit_scale(const Model *model, const Scales *scales) {
    (void)model, (void)scales;
    return 1;
}

static void initial_temperature(const Model *model, Vec2 at, double *value) {
    (void)model;
    *value = cos(2 * M_PI * at.x);
}

static const Field temperature_field = {.name = "temperature",
                                        .shape = {1, SPACE_QUADRATIC, SUPPORT_FLUIDS},
                                        .variables = (const char *const[]){"T"},
                                        .evolution = EVOLUTION_DIFFERENTIAL,
                                        .transfer = TRANSFER_INTERPOLATED,
                                        .scale = unit_scale,
                                        .initial = initial_temperature};

/* dT/dt + (u - w).grad T = k div grad T */
IN_KERNEL void heat(CellBatch *cells, Pointwise p) {
    const int T = field_offset(cells->evaluation->model, &temperature_field);
    add_value_flux(p, T, rate_of(p, T));
    for (int j = 0; j < 2; j++) {
        add_value_flux(p, T, duals_mul(relative_velocity(p, j), gradient_of(p, T, j)));
        add_gradient_flux(p, T, j, duals_times(diffusivity, gradient_of(p, T, j)));
    }
}

CELL_KERNEL(heat_kernel, heat)

static const Term heat_term = {.cell = heat_kernel};

static void initial_surfactant(const Model *model, Vec2 at, double *value) {
    (void)model;
    *value = 2 + at.x;
}

static const Field surfactant_field = {.name = "surfactant",
                                       .shape = {1, SPACE_QUADRATIC, SUPPORT_SURFACES},
                                       .variables = (const char *const[]){"G"},
                                       .evolution = EVOLUTION_DIFFERENTIAL,
                                       .transfer = TRANSFER_INTERPOLATED,
                                       .scale = unit_scale,
                                       .initial = initial_surfactant};

/* In the plane, dG/dt + (u - w).grad_s G + G div_s u = k div_s grad_s G. */
static void add_transport(Evaluation *evaluation, const Edge *edge, const BoundaryPoint *at,
                          BoundaryFlux *flux) {
    (void)edge;
    const int offset = field_offset(evaluation->model, &surfactant_field);
    const EdgeValues *G = &at->field[offset];
    const Dual2 tangent = dual2_scale(dual_inverse(at->length), at->tangent);
    const Dual2 du = {at->field[OFFSET_U].slope, at->field[OFFSET_U + 1].slope};
    flux->field[offset].value += G->rate * at->length + G->value * dual2_dot(du, tangent) +
                                 G->slope * dual2_dot(dual2_sub(at->u, at->mesh_velocity), tangent);
    flux->field[offset].slope += diffusivity * G->slope * dual_inverse(at->length);
}

static const Term surfactant_term = {.acts_on = model_edge_is_free, .boundary = add_transport};

#define ADDRESS(row) &(row),
static const Field *const fields[] = {EACH_FIELD(ADDRESS) ADDRESS(surfactant_field)
                                          ADDRESS(temperature_field)};
static const Term *const terms[] = {EACH_TERM(ADDRESS) ADDRESS(heat_term) ADDRESS(surfactant_term)};
const FieldTable field_table = {sizeof fields / sizeof *fields, fields};
const TermTable term_table = {sizeof terms / sizeof *terms, terms};

/* The liquid sinks as a block, so the temperature's wave only decays. */
static const char tank[] =
    "fluids: {water: {density: 0, viscosity: 1}}\n"
    "geometry: {shapes: [{fluid: water, rectangle: {x: [0, 1], y: [0, 1]}}]}\n"
    "boundaries: {left: slip, right: slip, bottom: {velocity: [0, -1.5]},\n"
    "             top: {free_surface: {tension: 1}}}\n"
    "run: [transient: {until: 0.5}]\n"
    "monitors:\n"
    "  miss: {mean: (T*exp(0.4*pi^2*t) - cos(2*pi*x))^2, over: water}\n"
    "  warmest: {max: T*exp(0.4*pi^2*t), over: water}\n";

static void a_temperature_decays_across_remeshes(void **state) {
    (void)state;
    for (int element = 0; element < 2; element++) {
        Simulation *flow = flow_solved(
            tank, element ? "mesh={element: crouzeix-raviart, size: 0.07}" : "mesh.size=0.07");
        assert_above(menisk_value(flow, "remeshes"), 0);
        assert_below(sqrt(menisk_value(flow, "miss")), 2e-3);
        assert_near(menisk_value(flow, "warmest"), 1, 3e-3);
        menisk_destroy(flow);
    }
}

/* The flow alone would take the fewest steps, and has no error on any mesh. */
static void steps_and_the_estimate_follow_it(void **state) {
    (void)state;
    double error[2];
    for (int k = 0; k < 2; k++) {
        Simulation *flow = flow_solved(tank, k ? "mesh.size=0.05\nboundaries.bottom=slip"
                                               : "mesh.size=0.1\nboundaries.bottom=slip");
        assert_above(menisk_value(flow, "step"), 35);
        error[k] = menisk_value(flow, "max_error");
        menisk_destroy(flow);
    }
    assert_near(log2(error[0] / error[1]), 3, 0.7);
}

/* On a circle of radius R = 1 + t, G R = 2 + cos(angle) exp(-k t/R). */
static const char bubble[] =
    "fluids: {water: {density: 0, viscosity: 1}}\n"
    "geometry:\n"
    "  shapes: [{fluid: water, name: far, circle: {center: [0, 0], radius: 4}},\n"
    "           {name: bubble, circle: {center: [0, 0], radius: 1}}]\n"
    "mesh: {size: 0.5, refine: [{near: bubble, size: 0.2}]}\n"
    "boundaries: {far: {pressure: 0}, bubble: {free_surface: {tension: 1, volume: pi*(1 + t)^2}}}\n"
    "run: [transient: {until: 1.5}]\n"
    "output: {formats: [vtu], checkpoint: 0}\n"
    "monitors: {miss: {max: abs(G*(1 + t) - 2 - x/(1 + t)*exp(-0.1*t/(1 + t))), over: bubble}}\n";

static void a_surfactant_thins_on_a_growing_bubble(void **state) {
    (void)state;
    Simulation *flow = flow_solved(bubble, "");
    assert_above(menisk_value(flow, "remeshes"), 0);
    assert_below(menisk_value(flow, "miss"), 2e-3);
    menisk_destroy(flow);
}

static void they_have_exact_jacobians(void **state) {
    (void)state;
    Simulation *flow =
        flow_of(tank, "mesh={size: 0.4, element: crouzeix-raviart}\ncoordinates=axisymmetric");
    check_jacobian(flow->system, (Instant){.t = 0.3, .rate = 3}, "triangles");
    menisk_destroy(flow);
    flow = flow_of(tank, "geometry={spines: {along: [0, 1], columns: [3], layers: [{fluid: water, "
                         "rows: 2, height: 1}]}}");
    check_jacobian(flow->system, (Instant){.t = 0.3, .rate = 3}, "spines");
    menisk_destroy(flow);
}

static void they_are_stored_and_written(void **state) {
    Simulation *flow = flow_of(bubble, ""), *resumed = flow_of(bubble, "");
    assert_done(flow, menisk_set_output(flow, *state, MENISK_OUTPUT_REPLACE));
    flow_step(flow, 5);
    menisk_destroy(flow);
    flow = flow_of(bubble, "");
    flow_step(flow, 8);
    assert_done(resumed, menisk_set_output(resumed, *state, MENISK_OUTPUT_RESUME));
    flow_step(resumed, 3);
    assert_same_flow(resumed, flow);
    assert_int_equal(folder_count(*state, "frames/frame_00000.vtu", "Name=\"G\""), 1);
    assert_int_equal(folder_count(*state, "frames/frame_00000.vtu", "Name=\"T\""), 1);
    menisk_destroy(flow);
    menisk_destroy(resumed);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_temperature_decays_across_remeshes),
                                       cmocka_unit_test(steps_and_the_estimate_follow_it),
                                       cmocka_unit_test(a_surfactant_thins_on_a_growing_bubble),
                                       cmocka_unit_test(they_have_exact_jacobians),
                                       folder_test(they_are_stored_and_written)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
