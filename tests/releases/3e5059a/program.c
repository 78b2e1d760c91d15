/* A user's program that calls all of the menisk.h beside it, on plane Poiseuille flow:
 *
 *     u = 4 y (1 - y),  p = 8 mu (2 - x),  for 0 < x < 2 and 0 < y < 1.
 *
 * The elements hold this exactly. It writes files in the working directory. */
#include "menisk.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) check(condition, #condition, __LINE__)
#define OK(call) CHECK((call) == MENISK_OK)
#define NEAR(value, expected) CHECK(fabs((value) - (expected)) < 1e-7)

static void check(int holds, const char *what, int line) {
    if (holds)
        return;
    fprintf(stderr, "line %d: %s\n", line, what);
    exit(EXIT_FAILURE);
}

static const char CHANNEL[] =
    "parameters: {mu: 1}\n"
    "fluids: {liquid: {density: 0, viscosity: mu}}\n"
    "geometry: {shapes: [{fluid: liquid, rectangle: {x: [0, 2], y: [0, 1]}}]}\n"
    "mesh: {size: 0.4}\n"
    "boundaries: {left: {velocity: [0, 0]}, right: {pressure: 0}, bottom: no-slip, top: no-slip}\n"
    "run: [steady, steady, transient: {until: 1, step: 0.25}]\n"
    "monitors: {flux: {integral: u, over: right}, mixed: {integral: 0, over: top}}\n";

static double profile(double y) {
    return 4 * y * (1 - y);
}

/* The flow doubles from t = 0 to 1. */
static double inflow(const menisk_point *at, void *data) {
    CHECK(at->u == 0 && at->p == 0 && at->shear_rate == 0 && at->nx == 0);
    return (1 + *(double *)data * at->t) * profile(at->y);
}

static double normal_flux(const menisk_point *at, void *data) {
    (void)data;
    return at->u * at->nx + at->v * at->ny;
}

static double mixed(const menisk_point *at, void *data) {
    (void)data;
    return at->p * at->ny + at->shear_rate * at->x;
}

static double height(const menisk_point *at, void *data) {
    (void)data;
    return 1 + at->s;
}

static void write_text(const char *path, const char *text) {
    FILE *file = fopen(path, "w");
    CHECK(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

static int file_has(const char *path, const char *part) {
    char start[400] = "";
    FILE *file = fopen(path, "r");
    CHECK(file && fread(start, 1, sizeof start - 1, file) > 0 && fclose(file) == 0);
    return strstr(start, part) != NULL;
}

static void check_catalogues(void) {
    CHECK(strchr(menisk_version(), '.') != NULL);
    int examples = 0, has_gravity = 0;
    for (; menisk_example_name(examples); examples++)
        CHECK(strstr(menisk_example_text(menisk_example_name(examples)), "fluids:") != NULL);
    CHECK(examples >= 20 && !menisk_example_text("no such example"));
    for (int k = 0; menisk_key_name(k); k++)
        has_gravity |= strcmp(menisk_key_name(k), "gravity") == 0 && *menisk_key_help(k);
    CHECK(has_gravity);
}

static void check_refusal(menisk_case *keys) {
    menisk_simulation *flow = NULL;
    OK(menisk_case_parse(keys, CHANNEL));
    OK(menisk_case_set(keys, "mesh.size", "sise"));
    CHECK(menisk_create(keys, &flow) == MENISK_BAD_INPUT && !flow);
    CHECK(strstr(menisk_case_message(keys), "sise") != NULL);
}

static void check_row(const menisk_simulation *flow, double mu) {
    const int count = menisk_column_count(flow);
    CHECK(menisk_monitor_count(flow) == 2 && !menisk_column_name(flow, count));
    CHECK(strcmp(menisk_column_name(flow, count - 2), "flux") == 0);
    NEAR(menisk_row(flow)[count - 2], 2.0 / 3);
    NEAR(menisk_value(flow, "mixed"), 16 * mu + 8);
    NEAR(menisk_value(flow, "liquid.volume"), 2);
}

static void check_probe(menisk_simulation *flow, double mu, double t) {
    struct {
        menisk_point at;
        double guard; /* a point that had grown would overwrite it */
    } result = {.guard = 7};
    OK(menisk_probe(flow, 0.5, 0.25, &result.at));
    NEAR(result.at.x, 0.5);
    NEAR(result.at.y, 0.25);
    NEAR(result.at.t, t);
    NEAR(result.at.u, 0.75 * (1 + t));
    NEAR(result.at.v, 0);
    NEAR(result.at.p, 12 * mu * (1 + t));
    NEAR(result.at.shear_rate, 2 * (1 + t));
    CHECK(result.guard == 7);
    CHECK(menisk_probe(flow, 3, 0, &result.at) == MENISK_BAD_INPUT && *menisk_message(flow));
}

static const double *field(menisk_simulation *flow, menisk_field which, int expected_count) {
    const double *values = NULL;
    int count = 0;
    OK(menisk_get_field(flow, which, &values, &count));
    CHECK(count == expected_count);
    return values;
}

static void check_fields(menisk_simulation *flow, double mu) {
    menisk_mesh mesh;
    menisk_get_mesh(flow, &mesh);
    CHECK(mesh.nodes_per_cell == 6 && mesh.cell_count == menisk_value(flow, "elements"));
    const double *velocity = field(flow, MENISK_VELOCITY, 2 * mesh.node_count);
    const double *mesh_velocity = field(flow, MENISK_MESH_VELOCITY, 2 * mesh.node_count);
    const double *pressure = field(flow, MENISK_PRESSURE, 6 * mesh.cell_count);
    const double *vorticity = field(flow, MENISK_VORTICITY, 6 * mesh.cell_count);
    const double *error = field(flow, MENISK_ERROR, mesh.cell_count);
    const double *fluid = field(flow, MENISK_FLUID, mesh.cell_count);
    for (int k = 0; k < 6 * mesh.cell_count; k++) {
        const int first = 2 * mesh.cells[k];
        const double x = mesh.positions[first], y = mesh.positions[first + 1];
        NEAR(velocity[first], profile(y));
        NEAR(velocity[first + 1], 0);
        NEAR(mesh_velocity[first], 0);
        NEAR(pressure[k], 8 * mu * (2 - x));
        NEAR(vorticity[k], 8 * y - 4);
        CHECK(error[k / 6] < 1e-6 && fluid[k / 6] == 0);
    }
}

/* The top is the line y = 1 + slope x. */
static void check_top(menisk_simulation *flow, double slope) {
    int has_top = 0, count = 0;
    for (int k = 0; menisk_boundary_name(flow, k); k++)
        has_top |= strcmp(menisk_boundary_name(flow, k), "top") == 0;
    const double *points = NULL;
    OK(menisk_get_outline(flow, "top", &points, &count));
    CHECK(has_top && count >= 5);
    for (int k = 0; k < 2 * count; k += 2)
        NEAR(points[k + 1], 1 + slope * points[k]);
    NEAR(fabs(points[0] - points[2 * count - 2]), 2);
}

static void check_texts_and_files(menisk_simulation *flow) {
    const char *text = NULL;
    OK(menisk_describe(flow, &text));
    CHECK(strstr(text, "bottom") != NULL);
    OK(menisk_profile(flow, &text));
    CHECK(*text && !menisk_warning(flow, 0));
    OK(menisk_write_snapshot(flow, "now.vtu"));
    CHECK(file_has("now.vtu", "UnstructuredGrid"));
    OK(menisk_plot_table("out/trace.csv", 1, "Trace", "trace.html"));
    CHECK(file_has("trace.html", "<html"));
}

static void cancel_halfway(menisk_simulation *flow, double done, void *data) {
    if (menisk_value(flow, "t") != 0.5)
        return;
    *(double *)data = done;
    menisk_cancel(flow);
}

static menisk_simulation *start(menisk_case *keys, menisk_output_mode mode) {
    menisk_simulation *flow = NULL;
    OK(menisk_create(keys, &flow));
    menisk_set_threads(flow, 1);
    OK(menisk_set_output(flow, "out", mode));
    return flow;
}

static void run_halfway(menisk_case *keys) {
    menisk_simulation *flow = start(keys, MENISK_OUTPUT_NEW);
    OK(menisk_step(flow));
    check_row(flow, 2);
    check_fields(flow, 2);
    check_top(flow, 0);
    OK(menisk_set_parameter(flow, "mu", 3));
    OK(menisk_remesh(flow));
    OK(menisk_step(flow));
    check_row(flow, 3);
    check_probe(flow, 3, 0);
    NEAR(menisk_value(flow, "remeshes"), 1);
    double done = 0;
    menisk_on_progress(flow, cancel_halfway, &done);
    CHECK(menisk_run(flow) == MENISK_CANCELLED && !menisk_finished(flow));
    NEAR(done, 0.5);
    menisk_destroy(flow);
}

static void check_channel(menisk_case *keys) {
    double growth = 1;
    write_text("channel.yaml", CHANNEL);
    OK(menisk_case_load(keys, "channel.yaml"));
    OK(menisk_case_set(keys, "mu", "2"));
    OK(menisk_case_set_function(keys, "boundaries.left.velocity.0", inflow, &growth));
    OK(menisk_case_set_function(keys, "monitors.flux.integral", normal_flux, NULL));
    OK(menisk_case_set_function(keys, "monitors.mixed.integral", mixed, NULL));
    run_halfway(keys);

    menisk_simulation *flow = start(keys, MENISK_OUTPUT_RESUME);
    OK(menisk_run(flow));
    CHECK(menisk_finished(flow));
    check_probe(flow, 3, 1);
    check_texts_and_files(flow);
    menisk_destroy(flow);

    flow = start(keys, MENISK_OUTPUT_REPLACE);
    OK(menisk_step(flow));
    check_row(flow, 2);
    menisk_destroy(flow);
}

static void check_spines(menisk_case *keys) {
    menisk_simulation *flow = NULL;
    OK(menisk_case_parse(keys, CHANNEL));
    OK(menisk_case_set(keys, "mesh", "null"));
    OK(menisk_case_set(
        keys, "geometry",
        "{spines: {along: [0, 2], columns: [2], layers: [{fluid: liquid, rows: 2, height: 1}]}}"));
    OK(menisk_case_set_function(keys, "geometry.spines.layers.0.height", height, NULL));
    OK(menisk_create(keys, &flow));
    menisk_mesh mesh;
    menisk_get_mesh(flow, &mesh);
    CHECK(mesh.node_count == 25 && mesh.cell_count == 4 && mesh.nodes_per_cell == 9);
    check_top(flow, 1);
    menisk_destroy(flow);
}

int main(void) {
    menisk_case *keys = menisk_case_create();
    CHECK(keys != NULL);
    check_catalogues();
    check_refusal(keys);
    check_channel(keys);
    check_spines(keys);
    menisk_case_destroy(keys);
    return EXIT_SUCCESS;
}
