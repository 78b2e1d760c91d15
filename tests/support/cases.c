#include "support/cases.h"

#include "base/text.h"

#include <string.h>

const char bubble_yaml[] = "parameters: {Ca: 10, U: 0.25, R: 0.25}\n"
                           "fluids:\n"
                           "  liquid: {density: 0, viscosity: 1}\n"
                           "geometry:\n"
                           "  shapes:\n"
                           "    - {fluid: liquid, rectangle: {x: [0, 3], y: [0, 1]}}\n"
                           "    - {name: bubble, circle: {center: [1.5, 0.5], radius: R}}\n"
                           "mesh: {size: 0.12, refine: [{near: bubble, size: 0.03}], adapt: true}\n"
                           "boundaries:\n"
                           "  left: {velocity: [4*U*y*(1 - y), 0]}\n"
                           "  right: {velocity: [free, 0]}\n"
                           "  bottom: no-slip\n"
                           "  top: no-slip\n"
                           "  bubble: {free_surface: {tension: 1/Ca, volume: pi*R^2}}\n"
                           "run:\n"
                           "  - steady\n"
                           "  - transient: {until: 2, step: 0.025}\n";

const char layers_yaml[] =
    "parameters: {a: 0.1}\n"
    "fluids:\n"
    "  lower: {density: 5, viscosity: 1}\n"
    "  upper: {density: 2.5, viscosity: 0.1}\n"
    "geometry:\n"
    "  spines:\n"
    "    along: [0, 1]\n"
    "    columns: [16]\n"
    "    layers:\n"
    "      - {fluid: lower, name: wave, rows: 4, height: 1 + a*cos(2*pi*s)}\n"
    "      - {fluid: upper, rows: 4, height: 2}\n"
    "boundaries:\n"
    "  left: {periodic: right}\n"
    "  bottom: no-slip\n"
    "  top: no-slip\n"
    "  wave: {free_surface: {tension: 100}}\n"
    "run: [steady]\n";

Status case_fill(menisk_case *handle, const char *yaml, const char *settings) {
    Arena arena = {0};
    Status status = (Status)menisk_case_parse(handle, yaml);
    for (char *rest = arena_text(&arena, settings); status == STATUS_OK && rest && *rest;) {
        char *key = text_next_line(&rest);
        char *value = strchr(key, '=');
        *value++ = '\0';
        status = (Status)menisk_case_set(handle, key, value);
    }
    arena_release(&arena);
    return status;
}

static Status build(const char *yaml, const char *settings, Case **result, Error *error) {
    menisk_case *handle = menisk_case_create();
    Status status = case_fill(handle, yaml, settings);
    if (status == STATUS_OK)
        status = case_build(handle, result);
    *error = *case_error(handle);
    menisk_case_destroy(handle);
    return status;
}

Case *accepted_case(const char *yaml, const char *settings) {
    Case *result = NULL;
    Error error;
    assert_ok(build(yaml, settings, &result, &error), &error);
    return result;
}

Error refused_case(const char *yaml, const char *settings) {
    Case *result = NULL;
    Error error;
    const Status status = build(yaml, settings, &result, &error);
    case_destroy(result);
    if (status != STATUS_BAD_INPUT)
        fail_msg("status %d for %.300s with %s", status, yaml, settings);
    return error;
}
