#include "base/watch.h"

#include <stdarg.h>
#include <stdio.h>

void watch_tell(const Watch *watch, const char *format, ...) {
    if (!watch || !watch->listener)
        return;
    char activity[ACTIVITY_CAPACITY];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(activity, sizeof activity, format, arguments);
    va_end(arguments);
    watch->listener(watch->data, activity);
}
