/* A case, then after each form feed a setting KEY=VALUE. It is built or refused with a message. */
#include "base/text.h"
#include "case/case.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Tables and meshes have fuzzers of their own, and this one must open no file. A backslash could
 * spell their keys with escapes. */
static bool may_name_a_file(const char *text) {
    for (; *text; text++)
        if (*text == '\\' || strncasecmp(text, "points", 6) == 0 ||
            strncasecmp(text, "gmsh", 4) == 0 || strncasecmp(text, "tables", 6) == 0)
            return true;
    return false;
}

static char *cut(char *text, char separator) {
    char *rest = strchr(text, separator);
    if (rest)
        *rest++ = '\0';
    return rest;
}

static void build(char *text) {
    menisk_case *handle = menisk_case_create();
    char *rest = cut(text, '\f');
    (void)menisk_case_parse(handle, text);
    while (rest) {
        char *key = rest;
        rest = cut(key, '\f');
        (void)menisk_case_set(handle, key, cut(key, '='));
    }
    Case *built = NULL;
    const Status status = case_build(handle, &built);
    if (status != STATUS_OK && (status != STATUS_BAD_INPUT || !*menisk_case_message(handle)))
        abort();
    case_destroy(built);
    menisk_case_destroy(handle);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Arena arena = {0};
    Error error;
    char *text = NULL;
    if (text_decode(&arena, "case", (const char *)data, size, &text, &error) == STATUS_OK &&
        !may_name_a_file(text))
        build(text);
    arena_release(&arena);
    return 0;
}
