#include "output/tecplot.h"

enum { SIDE_POINTS = 5, STEPS = SIDE_POINTS - 1, DIGITS = 10 };

/* What the zones of a mesh share. Points go row by row, and a triangle's rows get shorter. */
typedef struct {
    int point_count;
    Stencil stencils[SIDE_POINTS * SIDE_POINTS];
} Zone;

static Zone zone_of(CellShape shape) {
    Zone zone = {0};
    for (int row = 0; row <= STEPS; row++)
        for (int k = 0; k <= (shape == CELL_QUAD ? STEPS : STEPS - row); k++) {
            const Vec2 unit = {(double)k / STEPS, (double)row / STEPS};
            const Vec2 local = shape == CELL_QUAD ? vec_step((Vec2){-1, -1}, 2, unit) : unit;
            zone.stencils[zone.point_count++] = stencil_at(shape, local);
        }
    return zone;
}

/* The small triangles between the points, which are counted from 1. */
static void add_triangles(Buffer *out) {
    for (int length = SIDE_POINTS, first = 1; length > 1; first += length--)
        for (int point = first; point < first + length - 1; point++) {
            const int above = point + length;
            buffer_format(out, "%d %d %d\n", point, point + 1, above);
            if (point < first + length - 2)
                buffer_format(out, "%d %d %d\n", point + 1, above + 1, above);
        }
}

/* The format has no way to leave a value out, so a field is 0 where it is not. */
static void add_point(Buffer *out, const Frame *frame, int cell, const Stencil *stencil) {
    const Sample at = frame_sample(frame, cell, stencil);
    const double values[] = {at.x.x, at.x.y, at.velocity.x, at.velocity.y, at.pressure};
    for (int k = 0; k < 5 + frame->array_count; k++) {
        const double value =
            k < 5 ? values[k] : frame_array_at(frame, &frame->arrays[k - 5], cell, stencil);
        buffer_text(out, k > 0 ? " " : "");
        buffer_rounded(out, k >= 5 && isnan(value) ? 0 : value, DIGITS);
    }
    buffer_text(out, "\n");
}

void tecplot_frame(Buffer *out, const Frame *frame) {
    const Mesh *mesh = frame->mesh;
    const Zone zone = zone_of(mesh->shape);
    Buffer header = {0}, footer = {0};
    if (mesh->shape == CELL_QUAD) {
        buffer_format(&header, "ZONE I=%d, J=%d\n", SIDE_POINTS, SIDE_POINTS);
    } else {
        buffer_format(&header, "ZONE N=%d, E=%d, F=FEPOINT, ET=TRIANGLE\n", zone.point_count,
                      STEPS * STEPS);
        add_triangles(&footer);
    }
    buffer_text(out, "VARIABLES = \"x\", \"y\", \"u\", \"v\", \"p\"");
    for (int k = 0; k < frame->array_count; k++)
        buffer_format(out, ", \"%s\"", frame->arrays[k].name);
    buffer_text(out, "\n");
    out->failed |= header.failed || footer.failed;
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        buffer_add(out, header.bytes, header.size);
        for (int k = 0; k < zone.point_count; k++)
            add_point(out, frame, cell, &zone.stencils[k]);
        buffer_add(out, footer.bytes, footer.size);
    }
    buffer_release(&header);
    buffer_release(&footer);
}
