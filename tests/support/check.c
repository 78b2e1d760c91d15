#include "support/check.h"

#include <math.h>
#include <string.h>

void check_near(double value, double expected, double tolerance, const char *what, const char *file,
                int line) {
    if (fabs(value - expected) <= tolerance)
        return;
    print_error("%s is %.12g, not %.12g +- %g\n", what, value, expected, tolerance);
    _fail(file, line);
}

void check_below(double value, double limit, const char *what, const char *file, int line) {
    if (value < limit)
        return;
    print_error("%s is %.12g, not below %.12g\n", what, value, limit);
    _fail(file, line);
}

void check_ok(Status status, const Error *error, const char *file, int line) {
    if (status == STATUS_OK)
        return;
    print_error("status %d: %s\n", status, error->message);
    _fail(file, line);
}

void check_contains(const char *text, const char *part, const char *file, int line) {
    if (text && strstr(text, part))
        return;
    print_error("\"%s\" is not in \"%s\"\n", part, text ? text : "(null)");
    _fail(file, line);
}

double random_between(uint64_t *seed, double low, double high) {
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return low + (high - low) * ldexp((double)(*seed >> 11U), -53);
}
