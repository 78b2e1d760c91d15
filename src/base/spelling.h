/* How people write numbers and names, read alike in every locale. Texts are UTF-8. */
#pragma once

#include <stdbool.h>

static inline bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

/* The bytes taken by a blank or a minus at the start of the text, typographic ones included;
 * 0 if there is none. */
int blank_length(const char *text);
int minus_length(const char *text);

/* Read an unsigned decimal such as 12, .5, 1e-3 or 1.0D-3, correctly rounded, with `point` as its
 * decimal mark. Returns the bytes taken; 0 if there is no number. */
int read_decimal(const char *text, char point, double *value);

/* The fewest digits, of 15 to 17, that read back as the value. */
typedef struct {
    char text[40];
} Decimal;
Decimal write_decimal(double value);

/* Equal but for letter case, `-` against `_`, and "centre" against "center". */
bool same_keyword(const char *a, const char *b);

/* Finds what a misspelt word may have meant: set `word`, zero the rest, and offer candidates. */
typedef struct {
    const char *word;
    const char *best; /* NULL while none is near enough */
    int distance;
} Nearest;
void nearest_offer(Nearest *nearest, const char *candidate);
