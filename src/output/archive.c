/* docs/file-formats.md describes the bytes. */
#include "output/archive.h"

#include "output/crc.h"
#include "output/mesh_serialiser.h"

#include <stdlib.h>
#include <string.h>

static const char magic[8] = {'M', 'E', 'N', 'I', 'S', 'K', 'C', 'P'};
static const char mesh_name[] = "mesh";

enum { CRC_SIZE = 4 };

typedef enum { TYPE_REALS = 1, TYPE_INTS = 2, TYPE_TEXT = 3, TYPE_MESH = 4 } EntryType;

typedef struct {
    const char *name;
    int type;
    size_t count; /* of numbers, or of bytes */
    void *items;
} Entry;

struct Archive {
    Arena arena;
    Entry *entries;
    int count, capacity;
};

Archive *archive_create(void) {
    return calloc(1, sizeof(Archive));
}

void archive_destroy(Archive *archive) {
    if (!archive)
        return;
    arena_release(&archive->arena);
    free(archive);
}

static size_t width_of(int type) {
    if (type == TYPE_REALS)
        return sizeof(double);
    return type == TYPE_INTS ? sizeof(int) : 1;
}

/* The entry's place, or the count if there is none. */
static int place_of(const Archive *archive, const char *name) {
    int place = 0;
    while (place < archive->count && strcmp(archive->entries[place].name, name) != 0)
        place++;
    return place;
}

static void put(Archive *archive, const char *name, EntryType type, const void *items,
                size_t count) {
    Arena *arena = &archive->arena;
    const int place = place_of(archive, name);
    const Entry entry = {arena_text(arena, name), type, count,
                         arena_copy(arena, items, count, width_of(type))};
    if (!RESERVE(arena, archive->entries, archive->capacity, place + 1))
        return;
    archive->entries[place] = entry;
    archive->count += place == archive->count;
}

static const Entry *find(const Archive *archive, const char *name, int type) {
    const int place = place_of(archive, name);
    const bool found = place < archive->count && archive->entries[place].type == type;
    return found ? &archive->entries[place] : NULL;
}

void archive_put_reals(Archive *archive, const char *name, const double *values, size_t count) {
    put(archive, name, TYPE_REALS, values, count);
}

void archive_put_ints(Archive *archive, const char *name, const int *values, size_t count) {
    put(archive, name, TYPE_INTS, values, count);
}

void archive_put_text(Archive *archive, const char *name, const char *text) {
    put(archive, name, TYPE_TEXT, text, strlen(text) + 1);
}

void archive_put_mesh(Archive *archive, const Mesh *mesh) {
    Buffer bytes = {0};
    Mesh shallow = *mesh;
    serialise_mesh(&(Serialiser){.out = &bytes}, &shallow);
    archive->arena.failed |= bytes.failed;
    put(archive, mesh_name, TYPE_MESH, bytes.bytes, bytes.size);
    buffer_release(&bytes);
}

const double *archive_reals(const Archive *archive, const char *name, size_t count) {
    const Entry *entry = find(archive, name, TYPE_REALS);
    return entry && entry->count == count ? entry->items : NULL;
}

const int *archive_ints(const Archive *archive, const char *name, size_t count) {
    const Entry *entry = find(archive, name, TYPE_INTS);
    return entry && entry->count == count ? entry->items : NULL;
}

const char *archive_text(const Archive *archive, const char *name) {
    const Entry *entry = find(archive, name, TYPE_TEXT);
    return entry && memchr(entry->items, '\0', entry->count) ? entry->items : NULL;
}

size_t archive_count(const Archive *archive, const char *name) {
    const int place = place_of(archive, name);
    return place < archive->count ? archive->entries[place].count : 0;
}

static Status read_mesh(const Entry *entry, Mesh *mesh, Error *error) {
    Serialiser serialiser = {.in = entry->items, .left = entry->count, .arena = &mesh->arena};
    serialise_mesh(&serialiser, mesh);
    if (mesh->arena.failed)
        return FAIL_MEMORY(error);
    if (serialiser.broken || serialiser.left > 0)
        return FAIL(error, STATUS_BAD_INPUT, "the mesh in the checkpoint is damaged");
    return mesh_validate(mesh, error);
}

Status archive_mesh(const Archive *archive, Mesh **mesh, Error *error) {
    *mesh = NULL;
    const Entry *entry = find(archive, mesh_name, TYPE_MESH);
    if (!entry)
        return FAIL(error, STATUS_BAD_INPUT, "the checkpoint holds no mesh");
    Mesh *read = mesh_create();
    const Status status = read ? read_mesh(entry, read, error) : FAIL_MEMORY(error);
    if (status == STATUS_OK)
        *mesh = read;
    else
        mesh_destroy(read);
    return status;
}

static void serialise_entry(Serialiser *serialiser, Entry *entry) {
    serialise_text(serialiser, &entry->name);
    serialise_ints(serialiser, &entry->type, 1);
    serialise_size(serialiser, &entry->count);
    serialiser->broken |= !entry->name || entry->type < TYPE_REALS || entry->type > TYPE_MESH;
    if (!serialiser->out)
        entry->items = serialiser_array(serialiser, entry->count, width_of(entry->type));
    if (entry->type == TYPE_REALS)
        serialise_reals(serialiser, entry->items, entry->count);
    else if (entry->type == TYPE_INTS)
        serialise_ints(serialiser, entry->items, entry->count);
    else
        serialise_bytes(serialiser, entry->items, entry->count);
}

static void serialise_entries(Serialiser *serialiser, Archive *archive) {
    serialise_ints(serialiser, &archive->count, 1);
    if (SERIALISER_ROOM(serialiser, archive->entries, archive->count))
        for (int k = 0; k < archive->count; k++)
            serialise_entry(serialiser, &archive->entries[k]);
}

void archive_encode(const Archive *archive, Buffer *bytes) {
    Serialiser serialiser = {.out = bytes};
    Archive shallow = *archive;
    bytes->failed |= archive->arena.failed;
    buffer_add(bytes, magic, sizeof magic);
    serialise_ints(&serialiser, &(int){CHECKPOINT_FORMAT}, 1);
    serialise_entries(&serialiser, &shallow);
    const uint32_t crc = crc_extend(0, bytes->bytes, bytes->size);
    unsigned char *room = buffer_extend(bytes, CRC_SIZE);
    if (room)
        store_little_endian(room, crc, CRC_SIZE);
}

static bool is_intact(const unsigned char *bytes, size_t size) {
    return size >= sizeof magic + sizeof(int) + CRC_SIZE &&
           memcmp(bytes, magic, sizeof magic) == 0 &&
           load_little_endian(bytes + size - CRC_SIZE, CRC_SIZE) ==
               crc_extend(0, bytes, size - CRC_SIZE);
}

Status archive_decode(const void *bytes, size_t size, Archive **archive, Error *error) {
    *archive = NULL;
    if (!is_intact(bytes, size))
        return STATUS_OK;
    Serialiser serialiser = {.in = (const unsigned char *)bytes + sizeof magic,
                             .left = size - sizeof magic - CRC_SIZE};
    int format = 0;
    serialise_ints(&serialiser, &format, 1);
    if (format != CHECKPOINT_FORMAT)
        return FAIL(error, STATUS_BAD_INPUT,
                    "the checkpoint has format %d, but this menisk reads format %d; resume with "
                    "the version that wrote it",
                    format, CHECKPOINT_FORMAT);
    Archive *read = archive_create();
    if (!read)
        return FAIL_MEMORY(error);
    serialiser.arena = &read->arena;
    serialise_entries(&serialiser, read);
    read->capacity = read->count;
    const bool starved = read->arena.failed;
    if (serialiser.broken || serialiser.left > 0)
        archive_destroy(read);
    else
        *archive = read;
    return starved ? FAIL_MEMORY(error) : STATUS_OK;
}
