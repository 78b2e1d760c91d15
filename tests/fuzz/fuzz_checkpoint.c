/* Checkpoints with a good checksum over bad contents.
 *
 * An input is tried as the entries of a file. Since chance seldom builds a mesh, it is also tried
 * as a list of edits to a sound file: two bytes of place and one of value each. */
#include "output/crc.h"
#include "output/outline.h"
#include "support/synthetic.h"

#include <stdlib.h>
#include <string.h>

enum { HEADER_SIZE = 12, CRC_SIZE = 4 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A spine for each column of nodes, and a layer for each fluid. */
static void add_spines(Mesh *mesh) {
    Arena *arena = &mesh->arena;
    mesh->spines = NEW(arena, Spines, 1);
    *mesh->spines = (Spines){3,
                             5,
                             2,
                             NEW(arena, Vec2, 3),
                             NEW(arena, Vec2, 3),
                             COPY(arena, int, ((int[]){0, 0, 0, 1, 1}), 5),
                             NEW(arena, double, 5),
                             COPY(arena, int, ((int[]){2, 4}), 2)};
}

static Buffer sound_file(CellShape shape) {
    Mesh *mesh = synthetic_create(shape, 1, 2).mesh;
    Archive *archive = archive_create();
    Buffer bytes = {0};
    if (shape == CELL_QUAD)
        add_spines(mesh);
    archive_put_reals(archive, "x", (const double[]){1, 2}, 2);
    archive_put_ints(archive, "n", (const int[]){3}, 1);
    archive_put_text(archive, "s", "text");
    archive_put_mesh(archive, mesh);
    archive_encode(archive, &bytes);
    archive_destroy(archive);
    mesh_destroy(mesh);
    return bytes;
}

static void use(Archive *archive) {
    const char *text = archive_text(archive, "s");
    const double *reals = archive_reals(archive, "x", 2);
    const int *ints = archive_ints(archive, "n", 1);
    if (text)
        archive_put_text(archive, "text", text);
    if (reals)
        archive_put_reals(archive, "reals", reals, 2);
    if (ints)
        archive_put_ints(archive, "ints", ints, 1);
    Mesh *mesh = NULL;
    Error error;
    if (archive_mesh(archive, &mesh, &error) != STATUS_OK)
        return;
    Buffer outline = {0};
    outline_csv(&outline, &(Frame){.mesh = mesh, .x = mesh->x});
    archive_put_mesh(archive, mesh);
    buffer_release(&outline);
    mesh_destroy(mesh);
}

/* The copy has the exact size, so that a read past its end is seen. */
static void seal_and_read(const Buffer *bytes) {
    unsigned char *copy = malloc(bytes->size);
    const size_t sealed = bytes->size - CRC_SIZE;
    memcpy(copy, bytes->bytes, sealed);
    store_little_endian(copy + sealed, crc_extend(0, copy, sealed), CRC_SIZE);
    Archive *archive = NULL;
    Error error;
    if (archive_decode(copy, bytes->size, &archive, &error) == STATUS_OK && archive)
        use(archive);
    archive_destroy(archive);
    free(copy);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Buffer bytes = sound_file(size % 2 ? CELL_QUAD : CELL_TRIANGLE);
    for (size_t k = 0; k + 3 <= size; k += 3) {
        const size_t place = load_little_endian(data + k, 2) % (bytes.size - HEADER_SIZE);
        bytes.bytes[HEADER_SIZE + place] = (char)data[k + 2];
    }
    seal_and_read(&bytes);
    bytes.size = HEADER_SIZE;
    buffer_add(&bytes, data, size);
    buffer_extend(&bytes, CRC_SIZE);
    seal_and_read(&bytes);
    buffer_release(&bytes);
    return 0;
}
