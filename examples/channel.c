/* Steady flow through a channel whose wall is a C function, solved with both elements.
 *
 *     cc channel.c $(pkg-config --cflags --libs menisk) -lm
 */
#include <menisk.h>

#include <math.h>
#include <stdio.h>

static const char CHANNEL[] = "fluids:\n"
                              "  liquid: {density: 100, viscosity: 1}\n"
                              "geometry:\n"
                              "  spines:\n"
                              "    along: [0, 0.5, 1.2, 2.7]\n"
                              "    columns: [3, 12, 8]\n"
                              "    layers: [{fluid: liquid, rows: 10, height: 1}]\n"
                              "boundaries:\n"
                              "  left: {velocity: [y*(1 - y), 0]}\n"
                              "  right: {velocity: [free, 0]}\n"
                              "  bottom: no-slip\n"
                              "  top: no-slip\n"
                              "run: [steady]\n";

/* The height of the spine at s: half a sine wave between 0.5 and 1.2. */
static double wall(const menisk_point *at, void *data) {
    const double amplitude = *(const double *)data;
    const double phase = (at->s - 0.5) / 0.7;
    return phase > 0 && phase < 1 ? 1 + amplitude * sin(acos(-1) * phase) : 1;
}

static menisk_status solve(menisk_case *channel, const char *element) {
    menisk_simulation *flow = NULL;
    menisk_status status = menisk_case_set(channel, "mesh.element", element);
    if (status == MENISK_OK)
        status = menisk_create(channel, &flow);
    if (status != MENISK_OK) {
        fprintf(stderr, "%s\n", menisk_case_message(channel));
        return status;
    }
    menisk_point inlet;
    status = menisk_run(flow);
    if (status == MENISK_OK)
        status = menisk_probe(flow, 0.05, 0.53, &inlet);
    if (status == MENISK_OK)
        printf("%s: %.0f unknowns, inlet pressure %.6f\n", element, menisk_value(flow, "unknowns"),
               inlet.p);
    else
        fprintf(stderr, "%s\n", menisk_message(flow));
    menisk_destroy(flow);
    return status;
}

int main(void) {
    double amplitude = -0.4;
    menisk_case *channel = menisk_case_create();
    if (!channel)
        return MENISK_NO_MEMORY;
    menisk_status status = menisk_case_parse(channel, CHANNEL);
    if (status == MENISK_OK)
        status =
            menisk_case_set_function(channel, "geometry.spines.layers.0.height", wall, &amplitude);
    if (status != MENISK_OK)
        fprintf(stderr, "%s\n", menisk_case_message(channel));
    if (status == MENISK_OK)
        status = solve(channel, "taylor-hood");
    if (status == MENISK_OK)
        status = solve(channel, "crouzeix-raviart");
    menisk_case_destroy(channel);
    return (int)status;
}
