#include "output/body_tables.h"

#include <math.h>

static void add_field(Buffer *out, double value) {
    buffer_text(out, ",");
    if (!isnan(value))
        buffer_real(out, value);
}

void body_lines(Buffer *out, int row, double t, const menisk_body *bodies, int count) {
    for (const menisk_body *body = bodies; body < bodies + count; body++) {
        buffer_format(out, "%d", row);
        add_field(out, t);
        buffer_format(out, ",%d,", body->id);
        buffer_csv_text(out, body->fluid ? body->fluid : "");
        add_field(out, body->volume);
        add_field(out, body->x);
        add_field(out, body->y);
        add_field(out, body->u);
        add_field(out, body->v);
        buffer_text(out, "\n");
    }
}

static void add_ids(Buffer *out, const int *ids, int count) {
    buffer_text(out, ",");
    for (int k = 0; k < count; k++)
        buffer_format(out, "%s%d", k > 0 ? " " : "", ids[k]);
}

void event_line(Buffer *out, const menisk_event *event) {
    buffer_real(out, event->t);
    buffer_format(out, ",%s", event->kind);
    add_field(out, event->x);
    add_field(out, event->y);
    add_ids(out, event->parents, event->parent_count);
    add_ids(out, event->children, event->child_count);
    add_field(out, event->volume);
    buffer_text(out, "\n");
}
