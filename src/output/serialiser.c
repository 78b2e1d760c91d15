#include "output/serialiser.h"

#include <string.h>

_Static_assert(sizeof(int) == 4 && sizeof(double) == 8, "the widths that checkpoints have");

/* Copy items between the host's order of bytes and the file's. */
static void copy_items(unsigned char *to, const unsigned char *from, size_t count, size_t width) {
    if (count == 0)
        return;
    if (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__) {
        memcpy(to, from, count * width);
        return;
    }
    for (size_t start = 0; start < count * width; start += width)
        for (size_t k = 0; k < width; k++)
            to[start + k] = from[start + width - 1 - k];
}

static void pass(Serialiser *serialiser, void *items, size_t count, size_t width) {
    if (serialiser->out) {
        void *room = buffer_extend(serialiser->out, count * width);
        if (room)
            copy_items(room, items, count, width);
        return;
    }
    serialiser->broken |= count > serialiser->left / width;
    if (serialiser->broken)
        return;
    copy_items(items, serialiser->in, count, width);
    serialiser->in += count * width;
    serialiser->left -= count * width;
}

void serialise_bytes(Serialiser *serialiser, void *bytes, size_t count) {
    pass(serialiser, bytes, count, 1);
}

void serialise_ints(Serialiser *serialiser, int *values, size_t count) {
    pass(serialiser, values, count, sizeof(int));
}

void serialise_reals(Serialiser *serialiser, void *values, size_t count) {
    pass(serialiser, values, count, sizeof(double));
}

void serialise_size(Serialiser *serialiser, size_t *value) {
    uint64_t wide = *value;
    pass(serialiser, &wide, 1, sizeof wide);
    if (!serialiser->out)
        *value = (size_t)wide;
}

void serialise_flag(Serialiser *serialiser, bool *value) {
    int number = *value;
    serialise_ints(serialiser, &number, 1);
    if (!serialiser->out)
        *value = number != 0;
}

void serialise_text(Serialiser *serialiser, const char **text) {
    size_t size = serialiser->out && *text ? strlen(*text) + 1 : 0;
    serialise_size(serialiser, &size);
    if (serialiser->out) {
        buffer_add(serialiser->out, *text, size);
        return;
    }
    char *copy = size > 0 ? serialiser_array(serialiser, size, 1) : NULL;
    if (copy) {
        serialise_bytes(serialiser, copy, size);
        serialiser->broken |= copy[size - 1] != '\0';
    }
    *text = serialiser->broken ? NULL : copy;
}

void *serialiser_array(Serialiser *serialiser, size_t count, size_t size) {
    void *items = serialiser->broken || count > serialiser->left
                      ? NULL
                      : arena_alloc(serialiser->arena, count, size);
    serialiser->broken = !items;
    return items;
}
