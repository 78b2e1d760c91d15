/* A table gives finite points, or is refused. One over time has times that rise, and a curve that
 * keeps between the values of its rows. */
#include "base/text.h"
#include "base/waveform.h"
#include "case/point_table.h"

#include <stdint.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool condition) {
    if (!condition)
        abort();
}

/* Rows of extreme sizes may overflow, which gives no number and so ends a run. */
static void check_waveform(const Waveform *waveform) {
    for (const Vec2 *row = waveform->rows; row < waveform->rows + waveform->count - 1; row++) {
        require(row[0].x < row[1].x);
        const double value = waveform_value(waveform, row[0].x / 2 + row[1].x / 2);
        const double margin = 1e-9 * (fabs(row[0].y) + fabs(row[1].y)) + 1e-9;
        require(!isfinite(value) || waveform->repeats ||
                (value >= fmin(row[0].y, row[1].y) - margin &&
                 value <= fmax(row[0].y, row[1].y) + margin));
        require(!(waveform_next_row(waveform, row->x, 1) <= 0));
    }
}

static void read_as(const TableForm *form, const uint8_t *data, size_t size) {
    Arena arena = {0};
    Error error;
    char *text = NULL;
    Vec2 *points = NULL;
    int count = 0;
    if (text_decode(&arena, "table", (const char *)data, size, &text, &error) == STATUS_OK &&
        table_read(&arena, text, "table", form, &points, &count, &error) == STATUS_OK) {
        for (int k = 0; k < count; k++)
            require(isfinite(points[k].x) && isfinite(points[k].y));
        for (int repeats = 0; repeats < 2 && form->is_over_time; repeats++)
            check_waveform(&(Waveform){.count = count, .rows = points, .repeats = repeats});
    }
    arena_release(&arena);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const TableForm forms[] = {{false, NULL}, {true, NULL}, {true, "3"}, {true, "flow"}};
    for (size_t k = 0; k < sizeof forms / sizeof *forms; k++)
        read_as(&forms[k], data, size);
    return 0;
}
