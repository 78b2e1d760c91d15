#include "simulation/warnings.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void warnings_add(Warnings *self, const char *format, ...) {
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    for (int i = 0; i < self->count; i++)
        if (strcmp(self->texts[i], text) == 0)
            return;
    const char *copy = self->count < MAX_WARNINGS ? arena_text(&self->arena, text) : NULL;
    if (copy)
        self->texts[self->count++] = copy;
}

bool warnings_raise(Warnings *self, WarningTopic topic) {
    const bool first = !(self->topics & 1U << topic);
    self->topics |= 1U << topic;
    return first;
}
