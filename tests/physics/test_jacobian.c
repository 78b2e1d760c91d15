/* The Jacobian of every condition and term against central differences of the residual. */
#include "physics/assembly.h"
#include "physics/terms/table.h"
#include "support/flows.h"
#include "support/jacobian.h"

#include <stdio.h>

static const char fluids[] = "gravity: [0.3, -2]\n"
                             "strouhal: 1.3\n"
                             "body_force: [sin(x + 2*y)*(1 + t), x*y^2]\n"
                             "fluids:\n"
                             "  a: {density: 2, viscosity: 0.2 + (1 + shear_rate^2)^-0.3}\n"
                             "  b: {density: 0.7, viscosity: 0.4}\n"
                             "run: [steady]\n";

#define SURFACE "{free_surface: {tension: 1 + 0.3*sin(x + y + t)"

static const char layers[] =
    "geometry:\n"
    "  spines:\n"
    "    along: [1, 2]\n"
    "    columns: [3]\n"
    "    base: [s, 0.1*sin(2*pi*s)]\n"
    "    layers:\n"
    "      - {fluid: a, name: wave, rows: 2, height: 0.5 + 0.1*cos(2*pi*s)}\n"
    "      - {fluid: b, rows: 2, height: 1}\n"
    "boundaries:\n"
    "  left: no-slip\n"
    "  right: slip\n"
    "  bottom: {navier_slip: {length: 0.3, velocity: [x*y + t, y]}}\n"
    "  wave: " SURFACE "}}\n"
    "  top: " SURFACE ", pressure: x*y + t}}\n";

static const char pond[] = "geometry:\n"
                           "  shapes:\n"
                           "    - fluid: a\n"
                           "      outline:\n"
                           "        - {name: bottom, line: [[1, 0], [2, 0]]}\n"
                           "        - {name: right, curve: {x: 2 + 0.2*s^2, y: s, s: [0, 1]}}\n"
                           "        - {name: top, line: [[2.2, 1], [1, 1]]}\n"
                           "        - {name: left, line: [[1, 1], [1, 0]]}\n"
                           "    - {name: wave, circle: {center: [1.5, 0.5], radius: 0.2}}\n"
                           "mesh: {size: 0.5}\n"
                           "boundaries:\n"
                           "  left: no-slip\n"
                           "  right: slip\n"
                           "  bottom: no-slip\n"
                           "  wave: " SURFACE ", volume: constant}}\n"
                           "  top: " SURFACE ", pressure: x*y + t}}\n";

static const char drop[] = "geometry:\n"
                           "  shapes:\n"
                           "    - {fluid: a, name: top, circle: {center: [2, 0], radius: 1}}\n"
                           "    - {fluid: b, name: core, circle: {center: [2.1, 0], radius: 0.4}}\n"
                           "mesh: {size: 0.8}\n"
                           "boundaries: {top: " SURFACE "}}, core: " SURFACE "}}}\n";

static const char ball[] = "coordinates: axisymmetric\n"
                           "geometry:\n"
                           "  shapes:\n"
                           "    - {fluid: a, rectangle: {x: [0, 1], y: [0, 1]}}\n"
                           "    - {fluid: b, name: ball, circle: {center: [0, 0.5], radius: 0.3}}\n"
                           "mesh: {size: 0.5}\n"
                           "boundaries:\n"
                           "  {left: symmetry, right: slip, top: open, bottom: slip,\n"
                           "   ball: " SURFACE "}}}\n";

/* Conditions for the boundaries that both `layers` and `pond` have. */
static const char *const walls[] = {
    "",
    "boundaries.left={traction: [x*y + t, sin(y)]}\nboundaries.right={pressure: y^2 + x}",
    "boundaries.left={velocity: [y, free]}\nboundaries.right=open",
    ("boundaries.right={navier_slip: {length: 0.2, velocity: [x, y^2]}}\n"
     "boundaries.top.free_surface.contact_angle={left: 70 + 9*y + t, right: 110 - 9*x*y}"),
    "boundaries.right=no-slip\nboundaries.top.free_surface.contact_angle={right: 60}",
    "boundaries.right={porous: {resistance: 2 + x*y, pressure: y^2 + t}}",
    "boundaries.left={flow_rate: 1 + t}\nboundaries.right=outflow",
};

/* Bits for the kinds of global unknown and of end that the cases have had. */
static unsigned globals_seen, ends_seen;

/* And for the rows of the tables of conditions and of terms. */
static uint64_t conditions_seen, terms_seen;

static void note_terms(const System *system, const Instant *instant) {
    const Model *model = &system->model;
    uint64_t acting = 0;
    for (int i = 0; i < model->boundary_element_count; i++)
        acting |= model->boundary_elements[i].terms;
    for (int k = 0; k < term_table.count; k++)
        acting |= (uint64_t)!term_table.row[k]->acts_on << k;
    terms_seen |=
        acting & assembly_begin(model, instant, system->trial, system->setup->pace, NULL).terms;
}

static void note_kinds(const Model *model) {
    for (int e = 0; e < model->mesh->edge_count; e++)
        for (int k = 0; condition_type(k); k++)
            conditions_seen |= (uint64_t)(model_condition(model, e)->type == condition_type(k))
                               << k;
    for (int i = 0; i < model->global_count; i++)
        globals_seen |= 1U << model->globals[i].kind;
    for (int i = 0; i < model->surfaces.end_count; i++)
        ends_seen |= 1U << model->surfaces.ends[i].kind;
}

static void check_system(System *system, const char *label) {
    const Instant instants[] = {{.t = 0.3, .rate = 3},
                                {.t = 0.3, .damping = 2, .steady = true, .fixes_centroids = true},
                                {.t = 0.3,
                                 .rate = 1,
                                 .homotopy = {.least_shear = 2,
                                              .extra_tension = 0.5,
                                              .extra_pressure = 3,
                                              .inertia_deficit = 0.4,
                                              .lid_resistance = 2}}};
    for (int i = 0; i < system->model.boundary_element_count; i++)
        system->model.boundary_elements[i].regularisation[i % 3] = 0.01;
    for (size_t k = 0; k < sizeof instants / sizeof *instants; k++) {
        note_terms(system, &instants[k]);
        check_jacobian(system, instants[k], label);
    }
}

/* With both elements, and unless the case says which, in both kinds of coordinates. */
static void check_case(const char *geometry, const char *first, const char *second, int forms) {
    char yaml[2048], settings[4096];
    snprintf(yaml, sizeof yaml, "%s%s", fluids, geometry);
    for (int form = 0; form < 2 * forms; form++) {
        snprintf(settings, sizeof settings, "mesh.element=%s\n%s%s%s",
                 form % 2 ? "crouzeix-raviart" : "taylor-hood",
                 form / 2 ? "coordinates=axisymmetric\ngravity.0=0\n" : "", first, second);
        Simulation *flow = flow_of(yaml, settings);
        flow->setup.pace = 5;
        note_kinds(current_model(flow));
        check_system(flow->system, settings);
        menisk_destroy(flow);
    }
}

static void check_each_wall(const char *geometry, const char *settings) {
    for (size_t i = 0; i < sizeof walls / sizeof *walls; i++)
        check_case(geometry, settings, walls[i], 2);
}

static void layers_on_spines(void **state) {
    (void)state;
    check_each_wall(layers, "geometry.spines.direction=[0.3*(s - 1.3), 1]\n");
}

static void layers_as_a_pseudo_solid(void **state) {
    (void)state;
    check_each_wall(layers, "mesh.motion=pseudo-solid\n");
}

/* The first viscosity puts many cells where the stabilisation fades in. */
static void stabilised_flows(void **state) {
    (void)state;
    const char *weak = "boundaries.wave.free_surface.tension=1e-3\n"
                       "boundaries.top.free_surface.tension=2e-3\n";
    char settings[256];
    snprintf(settings, sizeof settings, "%sfluids.a.viscosity=0.05*(1 + shear_rate^2)^-0.1\n",
             weak);
    check_each_wall(layers, settings);
    snprintf(settings, sizeof settings, "%sfluids.a.viscosity=1e-3\nfluids.b=null\n", weak);
    check_case(pond, settings, "boundaries.left=symmetry\nboundaries.bottom=open", 2);
    check_case(layers, weak, "boundaries.left={periodic: right}\nboundaries.right=null", 1);
}

static void contact_lines_with_slip_below_their_cells(void **state) {
    (void)state;
    const char *slippery =
        "boundaries.left={navier_slip: {length: 1e-3, velocity: [0, x*y]}}\n"
        "boundaries.top.free_surface={tension: 40, contact_angle: {left: 50 + y}}\n"
        "boundaries.wave.free_surface={tension: 30, contact_angle: {left: 120}}\n";
    check_case(layers, slippery, "", 2);
}

/* Lines that hold, advance and recede, on a straight wall and on a curved one that moves. */
static void contact_lines_with_laws_and_hysteresis(void **state) {
    (void)state;
    char yaml[2048];
    snprintf(yaml, sizeof yaml, "%s%s", fluids, pond);
    const char *settings =
        "fluids.b=null\ncoordinates=axisymmetric\ngravity.0=0\n"
        "boundaries.left={navier_slip: {length: 1e-3, velocity: [0, 3*y]}}\n"
        "boundaries.right={navier_slip: {length: 0.2, velocity: [-0.8*y, -2]}}\n"
        "boundaries.top.free_surface.tension=40\n"
        "boundaries.top.free_surface.contact_angle="
        "{left: {advancing: 100 + y + 4*line_speed, receding: 60 + 5*asinh(line_speed)},"
        " right: {advancing: 90 + x*line_speed^3, receding: 70 + 3*line_speed}}";
    for (int motion = LINE_RECEDES; motion <= LINE_ADVANCES; motion++) {
        Simulation *flow = flow_of(yaml, settings);
        Surfaces *surfaces = &flow->system->model.surfaces;
        for (int i = 0; i < surfaces->end_count; i++)
            surfaces->ends[i].line.motion = (LineMotion)motion;
        check_system(flow->system, "hysteresis");
        check_jacobian(flow->system, (Instant){.t = 0.3, .rate = 3, .is_impulse = true}, "impulse");
        menisk_destroy(flow);
    }
}

/* With the body force, a batch of cells then has more expressions than it keeps at once. */
static void three_fluids_that_thin(void **state) {
    (void)state;
    check_case(layers,
               "fluids.b.viscosity=0.1 + exp(-0.01*shear_rate)\n"
               "fluids.c={density: 1, viscosity: shear_rate^-0.4}\n"
               "geometry.spines.columns=[1]\ngeometry.spines.layers.1.name=crest\n"
               "geometry.spines.layers.2={fluid: c, rows: 1, height: 1.5}\n",
               "boundaries.crest=" SURFACE "}}", 1);
}

static void a_still_layer(void **state) {
    (void)state;
    check_case(layers, "fluids.b=still\nboundaries.top=null\n", "", 1);
}

/* Each coefficient and condition depends on the others. The lower diffusivities put many cells
 * where the stabilisation fades in. */
static const char fields[] =
    "fields.c={capacity: {a: 2 + sin(d), b: 1}, diffusivity: {a: 0.02*(2 + sin(c + x)), b: 1},"
    " source: u*c - p*sin(dx(d)) + sin(shear_rate), initial: 1,"
    " boundaries: {left: {value: y + sin(d)}, wave: {flux: c*G + v*nx}}}\n"
    "fields.d={diffusivity: 0.03, source: -c*d, boundaries: {bottom: {flux: sin(c) + dy(c)},"
    " wave: {value: sin(G)}}}\n"
    "fields.G={over: [wave, top], diffusivity: 0.02*(2 + sin(G)),"
    " source: c*G + sin(flux(d)) + ny}\n"
    "fluids.a.density=2 + 0.5*sin(c)\nfluids.b.viscosity=0.4 + 0.2*sin(d + 0.1*dy(c))\n"
    "body_force=[c*x, sin(dx(c))]\n"
    "boundaries.wave.free_surface.tension=2 + sin(G + c) + 0.1*sin(0.01*dx(G))\n"
    "boundaries.top.free_surface.pressure=G*d + sin(0.1*dy(d))\n";

static void fields_in_fluids_and_on_surfaces(void **state) {
    (void)state;
    const char *const forms[] = {
        "fields.G.boundaries={left: {value: 1 + c}, right: {flux: G*d}}",
        "mesh.motion=pseudo-solid\nboundaries.right={pressure: c*d}",
        ("boundaries.right={navier_slip: {length: 0.2, velocity: [0, sin(0.1*dy(c))]}}\n"
         "boundaries.top.free_surface.contact_angle={right: 70 + 9*sin(G + c)}"),
        "boundaries.right={porous: {resistance: 2 + sin(c), pressure: d}}"};
    for (size_t i = 0; i < sizeof forms / sizeof *forms; i++)
        check_case(layers, fields, forms[i], 2);
}

static void totals_that_are_conserved(void **state) {
    (void)state;
    check_case(pond, "fluids.b=null\n",
               "fields.c={diffusivity: 1, initial: 1, boundaries: {wave: {flux: c - G^2}}}\n"
               "fields.G={over: [wave, top], diffusivity: 1, source: {wave: c - G^2}, initial: 1}",
               2);
}

static void evaporation(void **state) {
    (void)state;
    const char *vapour = "fields.c={diffusivity: 1, boundaries: {wave: {value: 1 + x}}}\n";
    check_case(layers, vapour,
               "boundaries.wave.free_surface.evaporation={of: b, speed: sin(flux(c)) + y}\n"
               "boundaries.top.free_surface.evaporation=c*x",
               2);
    check_case(
        layers, vapour,
        "fluids.b=still\nboundaries.top=null\nboundaries.wave.free_surface.evaporation=flux(c)", 2);
    check_case(pond, vapour, "fluids.b=null\nboundaries.wave.free_surface.evaporation=c*flux(c)",
               2);
}

static void periodic_layers(void **state) {
    (void)state;
    const char *periodic = "boundaries.left={periodic: right}\nboundaries.right=null\n";
    check_case(layers, periodic, "", 1);
    check_case(layers, periodic, "mesh.motion=pseudo-solid", 1);
}

static void a_bubble_under_a_surface(void **state) {
    (void)state;
    check_each_wall(pond, "fluids.b=null\n");
}

static void a_bubble_of_gas(void **state) {
    (void)state;
    check_case(pond, "fluids.b=null\n",
               "boundaries.wave.free_surface={tension: 1, gas: {pressure: 3, exponent: 1.4}}", 2);
}

/* Under a lid, along a sheet, at a slant between parallel sides, and over a floor that moves. */
static void outlets(void **state) {
    (void)state;
    const char *const forms[] = {
        "boundaries.top=slip\nboundaries.right={outflow: {pressure: 2 + t}}",
        "boundaries.bottom=" SURFACE "}}",
        "geometry.spines.base=[s, 0]\ngeometry.spines.direction=[0.3, 1]",
        "geometry.spines.base=[s, 0.01*t^2]\nboundaries.bottom=no-slip"};
    for (size_t i = 0; i < sizeof forms / sizeof *forms; i++)
        check_case(layers, "boundaries.right=outflow\n", forms[i], 2);
}

static void drops_that_nothing_holds(void **state) {
    (void)state;
    check_case(drop, "", "", 2);
    check_case(drop, "fluids.a.density=0\n", "fluids.b.density=0", 2);
}

/* Of three fluids, of two and a bubble, and of two and the outside. The last has small cells that
 * go with it, and so little tension that the penalties beside it act. */
static void junctions(void **state) {
    (void)state;
    const char *lens =
        "geometry.shapes.1={fluid: b, name: pool, rectangle: {x: [0, 1], y: [0, 0.4]}}\n"
        "gravity.0=0\nboundaries.pool_top=" SURFACE "}}\n"
        "geometry.shapes.2={name: ball, circle: {center: [0, 0.5], radius: 0.3}}\n";
    check_case(ball, lens, "fluids.c={density: 1, viscosity: 1}\ngeometry.shapes.2.fluid=c", 1);
    check_case(ball, lens, "boundaries.ball.free_surface.volume=constant", 1);
    check_case(drop, "geometry.shapes.1.circle={center: [3, 0], radius: 0.9}\n",
               "boundaries.top.free_surface.tension=1e-3\n"
               "mesh.refine=[{near: {corner: [top, core]}, size: 0.08}]",
               2);
}

static void a_drop_on_the_axis(void **state) {
    (void)state;
    check_case(ball, "gravity.0=0", "", 1);
}

static void a_nearly_inviscid_drop_on_the_x_axis(void **state) {
    (void)state;
    char yaml[2048];
    snprintf(yaml, sizeof yaml, "%s%s", fluids, ball);
    Simulation *flow =
        flow_of(yaml, "axis=x\ngravity.1=0\nfluids.b.viscosity=1e-3\n"
                      "geometry.shapes.1.circle.center=[0.5, 0]\nboundaries.bottom=symmetry");
    flow->setup.pace = 50; /* which brings in the rate of the divergence */
    check_system(flow->system, "axis=x");
    menisk_destroy(flow);
}

static void the_cases_had_every_kind_of_global_unknown_and_end(void **state) {
    (void)state;
    assert_int_equal(globals_seen, (2U << RIGID_BODY_MULTIPLIER) - 1);
    assert_int_equal(ends_seen, (2U << END_PERIODIC) - 1);
}

/* The turning reaction is in the Jacobian alone. With it, a drop that may rest anywhere round a
 * fibre has a neutral mode; without it, that mode decays at 0.009. */
static void a_drop_on_a_fibre_is_neutral(void **state) {
    (void)state;
    Simulation *flow = flow_solved(
        "fluids: {oil: {density: 0, viscosity: 1}}\n"
        "geometry:\n"
        "  shapes: [{name: drop, fluid: oil, circle: {center: [0, sqrt(2)], radius: 1}},\n"
        "           {name: fibre, circle: {center: [0, 0], radius: 1}}]\n"
        "mesh: {size: 0.15}\n"
        "boundaries: {fibre: {navier_slip: {length: 0.2}},\n"
        "             drop: {free_surface: {tension: 1, contact_angle: {fibre: 90}}}}\n"
        "run: [stability: {modes: 1}]\n",
        "");
    assert_near(menisk_value(flow, "growth_rate"), 0, 1e-4);
    menisk_destroy(flow);
}

static void the_cases_had_every_condition_and_term(void **state) {
    (void)state;
    for (int k = 0; condition_type(k); k++)
        if (!(conditions_seen >> k & 1U))
            fail_msg("add a case with the condition '%s'", condition_type(k)->name);
    for (int k = 0; k < term_table.count; k++)
        if (!(terms_seen >> k & 1U) && term_table.row[k] != &turning_reaction_term)
            fail_msg("add a case with row %d of the table of terms", k);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(layers_on_spines),
        cmocka_unit_test(layers_as_a_pseudo_solid),
        cmocka_unit_test(stabilised_flows),
        cmocka_unit_test(contact_lines_with_slip_below_their_cells),
        cmocka_unit_test(contact_lines_with_laws_and_hysteresis),
        cmocka_unit_test(three_fluids_that_thin),
        cmocka_unit_test(a_still_layer),
        cmocka_unit_test(fields_in_fluids_and_on_surfaces),
        cmocka_unit_test(totals_that_are_conserved),
        cmocka_unit_test(evaporation),
        cmocka_unit_test(periodic_layers),
        cmocka_unit_test(a_bubble_under_a_surface),
        cmocka_unit_test(a_bubble_of_gas),
        cmocka_unit_test(outlets),
        cmocka_unit_test(drops_that_nothing_holds),
        cmocka_unit_test(junctions),
        cmocka_unit_test(a_drop_on_the_axis),
        cmocka_unit_test(a_nearly_inviscid_drop_on_the_x_axis),
        cmocka_unit_test(a_drop_on_a_fibre_is_neutral),
        cmocka_unit_test(the_cases_had_every_condition_and_term),
        cmocka_unit_test(the_cases_had_every_kind_of_global_unknown_and_end)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
