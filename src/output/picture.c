/* page/picture.js is the reader. */
#include "output/picture.h"

#include "output/sketch.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LINE_WALL, LINE_FREE, LINE_MIRROR };

/* An array being packed: `values` is filled, and then written as whole numbers. */
typedef struct {
    Buffer *out;
    const Sketch *sketch;
    double *values;
    unsigned char *bytes;
} Packer;

/* Value = low + step * number. The largest number that `width` bytes hold stands for NaN. */
static void add_packed(const Packer *packer, const char *name, int count, size_t width, double low,
                       double step) {
    const uint32_t not_a_number = UINT32_MAX >> (32 - 8 * width);
    const double per_step = step > 0 && isfinite(1 / step) ? 1 / step : 0;
    for (int k = 0; k < count; k++) {
        const double number = (packer->values[k] - low) * per_step + 0.5;
        const uint32_t packed =
            number >= 0 && number < not_a_number ? (uint32_t)number : not_a_number;
        unsigned char *bytes = packer->bytes + (size_t)k * width;
        store_little_endian(bytes, packed, sizeof packed); /* the next overwrites what is spare */
    }
    buffer_format(packer->out, ",\"%s\":{\"width\":%zu,\"low\":", name, width);
    buffer_json_real(packer->out, low);
    buffer_text(packer->out, ",\"step\":");
    buffer_json_real(packer->out, step);
    buffer_text(packer->out, ",\"bytes\":\"");
    buffer_base64(packer->out, packer->bytes, (size_t)count * width);
    buffer_text(packer->out, "\"}");
}

typedef struct {
    double low, high;
} Range;

static Range finite_range(const double *values, int count) {
    Range range = {INFINITY, -INFINITY};
    for (int k = 0; k < count; k++) {
        if (values[k] < range.low && isfinite(values[k]))
            range.low = values[k];
        if (values[k] > range.high && isfinite(values[k]))
            range.high = values[k];
    }
    return range.low <= range.high ? range : (Range){0, 0};
}

static void add_reals(const Packer *packer, const char *name, int count, size_t width) {
    const Range range = finite_range(packer->values, count);
    const double steps = ldexp(1, 8 * (int)width) - 2;
    add_packed(packer, name, count, width, range.low, (range.high - range.low) / steps);
}

static void add_counts(const Packer *packer, const char *name, int count) {
    const double largest = finite_range(packer->values, count).high;
    size_t width = 1;
    while (largest > ldexp(1, 8 * (int)width) - 2)
        width++;
    add_packed(packer, name, count, width, 0, 1);
}

static void add_node_vectors(const Packer *packer, const char *x_name, const char *y_name,
                             const Vec2 *field, size_t width) {
    const Sketch *sketch = packer->sketch;
    for (int k = 0; k < sketch->node_count; k++)
        packer->values[k] = field[sketch->node[k]].x;
    add_reals(packer, x_name, sketch->node_count, width);
    for (int k = 0; k < sketch->node_count; k++)
        packer->values[k] = field[sketch->node[k]].y;
    add_reals(packer, y_name, sketch->node_count, width);
}

static void add_cell_nodal(const Packer *packer, const char *name, const double *field) {
    const int count = packer->sketch->cell_count * packer->sketch->cell_size;
    for (int k = 0; k < count; k++)
        packer->values[k] = field[packer->sketch->place[k]];
    add_reals(packer, name, count, 2);
}

static int mesh_cell_of(const Sketch *sketch, const Mesh *mesh, int cell) {
    return sketch->place[cell * sketch->cell_size] / (int)mesh->shape;
}

static int line_kind(const RunInfo *info, int boundary) {
    if (info->free && info->free[boundary])
        return LINE_FREE;
    return info->mirrors && info->mirrors[boundary] ? LINE_MIRROR : LINE_WALL;
}

/* For each stretch: its kind, its count of nodes, and those. */
static void add_outline(const Packer *packer, const RunInfo *info) {
    const MeshOutline *outline = &packer->sketch->outline;
    int count = 0;
    for (int k = 0; k < outline->stretch_count; k++) {
        const NodeRun *stretch = &outline->stretches[k];
        packer->values[count++] = line_kind(info, stretch->boundary);
        packer->values[count++] = stretch->node_count;
        for (int j = 0; j < stretch->node_count; j++)
            packer->values[count++] = stretch->nodes[j];
    }
    add_counts(packer, "outline", count);
}

/* A still cell shares nodes with the flow, whose velocity is not its own. */
static void add_still_cells(const Packer *packer, const Mesh *mesh) {
    const Sketch *sketch = packer->sketch;
    bool any = false;
    for (int k = 0; k < sketch->cell_count; k++) {
        packer->values[k] = !mesh_cell_flows(mesh, mesh_cell_of(sketch, mesh, k));
        any |= packer->values[k] != 0;
    }
    if (any)
        add_counts(packer, "still", sketch->cell_count);
}

static void add_geometry(const Packer *packer, const RunInfo *info, const Frame *frame) {
    const Sketch *sketch = packer->sketch;
    buffer_format(packer->out, "\"stage\":%d,\"row\":%d,\"cellSize\":%d,\"t\":", frame->stage,
                  frame->row, sketch->cell_size);
    buffer_json_real(packer->out, frame->t);
    add_node_vectors(packer, "x", "y", frame->x, 4);
    for (int k = 0; k < sketch->cell_count * sketch->cell_size; k++)
        packer->values[k] = sketch->cell_nodes[k];
    add_counts(packer, "cells", sketch->cell_count * sketch->cell_size);
    for (int k = 0; k < sketch->cell_count; k++)
        packer->values[k] = mesh_fluid(frame->mesh, mesh_cell_of(sketch, frame->mesh, k));
    add_counts(packer, "fluid", sketch->cell_count);
    add_still_cells(packer, frame->mesh);
    add_outline(packer, info);
}

static void add_errors(const Packer *packer, const Frame *frame) {
    const Sketch *sketch = packer->sketch;
    for (int k = 0; k < sketch->cell_count; k++)
        packer->values[k] = log10(frame->error[mesh_cell_of(sketch, frame->mesh, k)]);
    add_reals(packer, "logError", sketch->cell_count, 2);
}

static void add_arrays(const Packer *packer, const Frame *frame) {
    for (int k = 0; k < frame->array_count; k++) {
        buffer_format(packer->out, "%s{\"name\":\"%s\",\"onSurfaces\":%s",
                      k ? "," : ",\"fields\":[", frame->arrays[k].name,
                      frame->arrays[k].on_surfaces ? "true" : "false");
        add_cell_nodal(packer, "values", frame->arrays[k].values);
        buffer_text(packer->out, k + 1 < frame->array_count ? "}" : "}]");
    }
}

static void add_flow(const Packer *packer, const char *name, const Frame *frame, bool displaced) {
    buffer_format(packer->out, ",\"%s\":{\"displaced\":%s", name, displaced ? "true" : "false");
    add_node_vectors(packer, "u", "v", frame->velocity, 2);
    add_cell_nodal(packer, "pressure", frame->pressure);
    add_cell_nodal(packer, "vorticity", frame->vorticity);
    add_arrays(packer, frame);
    if (displaced)

        add_node_vectors(packer, "dx", "dy", frame->mesh_velocity, 2);
    buffer_text(packer->out, "}");
}

static size_t longest_array(const Sketch *sketch) {
    size_t count = (size_t)sketch->cell_count * (size_t)sketch->cell_size;
    for (int k = 0; k < sketch->outline.stretch_count; k++)
        count += 2 + (size_t)sketch->outline.stretches[k].node_count;
    return count;
}

/* Start an entry, and return its place for finish_entry. */
static size_t start_entry(Buffer *out) {
    const size_t start = out->size;
    buffer_extend(out, PICTURE_LABEL_SIZE);
    buffer_text(out, "{");
    return start;
}

static void finish_entry(Buffer *out, size_t start, PictureKind kind, const RunInfo *info,
                         const Frame *real, const Frame *imaginary) {
    Arena arena = {0};
    const Sketch sketch = sketch_of(&arena, real);
    const size_t longest = longest_array(&sketch);
    const Packer packer = {out, &sketch, NEW(&arena, double, longest),
                           NEW(&arena, unsigned char, 4 * longest)};
    out->failed |= arena.failed;
    if (!out->failed) {
        add_geometry(&packer, info, real);
        add_flow(&packer, "real", real, kind == PICTURE_MODE);
        if (imaginary)
            add_flow(&packer, "imaginary", imaginary, true);
        if (kind == PICTURE_FRAME)
            add_errors(&packer, real);
        buffer_text(out, "}\n");
    }
    arena_release(&arena);
    if (out->failed)
        return;
    char label[32];
    snprintf(label, sizeof label, "%c%10zu\n", (char)kind, out->size - start - PICTURE_LABEL_SIZE);
    memcpy(out->bytes + start, label, PICTURE_LABEL_SIZE);
}

void picture_of_frame(Buffer *out, const RunInfo *info, const Frame *frame) {
    finish_entry(out, start_entry(out), PICTURE_FRAME, info, frame, NULL);
}

void picture_of_mode(Buffer *out, const RunInfo *info, int index, double growth, double frequency,
                     const Frame *real, const Frame *imaginary) {
    const size_t start = start_entry(out);
    buffer_format(out, "\"mode\":%d,\"growth\":", index);
    buffer_json_real(out, growth);
    buffer_text(out, ",\"frequency\":");
    buffer_json_real(out, frequency);
    buffer_text(out, ",");
    finish_entry(out, start, PICTURE_MODE, info, real, imaginary);
}

bool picture_next(const Journal *journal, Picture *picture) {
    const off_t start = picture->start + picture->size + PICTURE_LABEL_SIZE;
    char label[PICTURE_LABEL_SIZE + 1] = "";
    if (start > journal->size ||
        file_read_at(journal->file, label, PICTURE_LABEL_SIZE, start - PICTURE_LABEL_SIZE) != 0)
        return false;
    const off_t size = strtol(label + 1, NULL, 10);
    if ((*label != PICTURE_FRAME && *label != PICTURE_MODE) || size <= 0 ||
        size > journal->size - start)
        return false;
    *picture = (Picture){(PictureKind)*label, start, size};
    return true;
}
