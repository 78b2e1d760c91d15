/* Any bytes must give an error or a valid mesh. */
#include "mesh/importing/gmsh.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *fluids[] = {"liquid", "oil"};
    const char *conditioned[] = {"wall", "inlet", "3"};
    const char *mentioned[] = {"section", "7"};
    const Domain domain = {.conditioned = {.count = 3, .names = conditioned},
                           .mentioned = {.count = 2, .names = mentioned},
                           .fluid_count = 1 + (int)(size % 2),
                           .fluid_names = fluids};
    Mesh mesh = {0};
    Error error;
    char *bytes = NEW(&mesh.arena, char, size + 1);
    if (bytes &&
        gmsh_decode(&domain, memcpy(bytes, data, size), size, &mesh, &error) == STATUS_OK &&
        mesh_validate(&mesh, &error) != STATUS_OK)
        abort();
    arena_release(&mesh.arena);
    return 0;
}
