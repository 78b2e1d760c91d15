/* A table of points gives finite points, or is refused. */
#include "base/text.h"
#include "case/point_table.h"

#include <stdint.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Arena arena = {0};
    Error error;
    char *text = NULL;
    Vec2 *points = NULL;
    int count = 0;
    if (text_decode(&arena, "table", (const char *)data, size, &text, &error) == STATUS_OK &&
        point_table_read(&arena, text, "table", &points, &count, &error) == STATUS_OK)
        for (int k = 0; k < count; k++)
            if (!isfinite(points[k].x) || !isfinite(points[k].y))
                abort();
    arena_release(&arena);
    return 0;
}
