#include "mesh/mesh.h"

#include <stdlib.h>

Mesh *mesh_create(void) {
    return calloc(1, sizeof(Mesh));
}

void mesh_destroy(Mesh *mesh) {
    if (!mesh)
        return;
    arena_release(&mesh->arena);
    free(mesh);
}
