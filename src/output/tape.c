#include "output/tape.h"

#include <string.h>

_Static_assert(sizeof(int) == 4 && sizeof(double) == 8, "the widths that checkpoints have");

/* Copy items between the host's order of bytes and the tape's. */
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

static void pass(Tape *tape, void *items, size_t count, size_t width) {
    if (tape->out) {
        void *room = buffer_extend(tape->out, count * width);
        if (room)
            copy_items(room, items, count, width);
        return;
    }
    tape->broken |= count > tape->left / width;
    if (tape->broken)
        return;
    copy_items(items, tape->in, count, width);
    tape->in += count * width;
    tape->left -= count * width;
}

void tape_bytes(Tape *tape, void *bytes, size_t count) {
    pass(tape, bytes, count, 1);
}

void tape_ints(Tape *tape, int *values, size_t count) {
    pass(tape, values, count, sizeof(int));
}

void tape_reals(Tape *tape, void *values, size_t count) {
    pass(tape, values, count, sizeof(double));
}

void tape_size(Tape *tape, size_t *value) {
    uint64_t wide = *value;
    pass(tape, &wide, 1, sizeof wide);
    if (!tape->out)
        *value = (size_t)wide;
}

void tape_flag(Tape *tape, bool *value) {
    int number = *value;
    tape_ints(tape, &number, 1);
    if (!tape->out)
        *value = number != 0;
}

void tape_text(Tape *tape, const char **text) {
    size_t size = tape->out && *text ? strlen(*text) + 1 : 0;
    tape_size(tape, &size);
    if (tape->out) {
        buffer_add(tape->out, *text, size);
        return;
    }
    char *copy = size > 0 ? tape_array(tape, size, 1) : NULL;
    if (copy) {
        tape_bytes(tape, copy, size);
        tape->broken |= copy[size - 1] != '\0';
    }
    *text = tape->broken ? NULL : copy;
}

void *tape_array(Tape *tape, size_t count, size_t size) {
    void *items = tape->broken || count > tape->left ? NULL : arena_alloc(tape->arena, count, size);
    tape->broken = !items;
    return items;
}
