/* The built-in bubble, stepped by hand, with a new mesh on request after every 20 steps.
 *
 *     cc bubble.c $(pkg-config --cflags --libs menisk)
 */
#include <menisk.h>

#include <stdio.h>

static menisk_status report(menisk_simulation *flow) {
    const double *outline = NULL;
    int point_count = 0;
    const menisk_status status = menisk_get_outline(flow, "bubble", &outline, &point_count);
    if (status == MENISK_OK)
        printf("t %.3f  x %.6f  volume %.10f  remeshes %.0f  nodes %d\n", menisk_value(flow, "t"),
               menisk_value(flow, "bubble.x"), menisk_value(flow, "bubble.volume"),
               menisk_value(flow, "remeshes"), point_count);
    return status;
}

static menisk_status advance(menisk_simulation *flow) {
    menisk_status status = MENISK_OK;
    for (int row = 1; status == MENISK_OK && !menisk_finished(flow); row++) {
        status = menisk_step(flow);
        const int due = row % 20 == 0, finished = menisk_finished(flow);
        if (status == MENISK_OK && (due || finished))
            status = report(flow);
        if (status == MENISK_OK && due && !finished)
            status = menisk_remesh(flow);
    }
    if (status != MENISK_OK)
        fprintf(stderr, "%s\n", menisk_message(flow));
    return status;
}

int main(void) {
    menisk_case *bubble = menisk_case_create();
    if (!bubble)
        return MENISK_NO_MEMORY;
    menisk_simulation *flow = NULL;
    menisk_status status = menisk_case_parse(bubble, menisk_example_text("bubble"));
    if (status == MENISK_OK)
        status = menisk_case_set(bubble, "run.1.transient", "{until: 1, step: 0.025}");
    if (status == MENISK_OK)
        status = menisk_create(bubble, &flow);
    if (status != MENISK_OK)
        fprintf(stderr, "%s\n", menisk_case_message(bubble));
    menisk_case_destroy(bubble);
    if (status != MENISK_OK)
        return (int)status;

    status = advance(flow);
    menisk_destroy(flow);
    return (int)status;
}
