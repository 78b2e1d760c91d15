/* cmocka, with assertions for numbers and statuses. */
#pragma once

#include "base/error.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#define assert_near(value, expected, tolerance)                                                    \
    check_near(value, expected, tolerance, #value, __FILE__, __LINE__)
#define assert_below(value, limit) check_below(value, limit, #value, __FILE__, __LINE__)
#define assert_above(value, limit) check_below(limit, value, #limit, __FILE__, __LINE__)
#define assert_ok(status, error) check_ok(status, error, __FILE__, __LINE__)
#define assert_contains(text, part) check_contains(text, part, __FILE__, __LINE__)

void check_near(double value, double expected, double tolerance, const char *what, const char *file,
                int line);
void check_below(double value, double limit, const char *what, const char *file, int line);
void check_ok(Status status, const Error *error, const char *file, int line);
void check_contains(const char *text, const char *part, const char *file, int line);

/* The next of a seeded sequence, uniform between the limits. */
double random_between(uint64_t *seed, double low, double high);
