#include "base/spelling.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_DIGITS = 800, MAX_EXPONENT = 100000000, MAX_WORD = 64 };

static int prefix_length(const char *text, const char *const *choices) {
    for (; *choices; choices++)
        if (*text == **choices && strncmp(text, *choices, strlen(*choices)) == 0)
            return (int)strlen(*choices);
    return 0;
}

int blank_length(const char *text) {
    static const char *const blanks[] = {" ", "\t", "\n", "\r", "\u00A0", "\u2009", "\u202F", NULL};
    return prefix_length(text, blanks);
}

int minus_length(const char *text) {
    static const char *const minuses[] = {"-", "\u2212", "\u2013", "\u2010", "\u2011", NULL};
    return prefix_length(text, minuses);
}

static int read_exponent(const char *text, int *exponent) {
    if (!*text || !strchr("eEdD", *text))
        return 0;
    const int minus = minus_length(text + 1);
    int length = 1 + minus + (text[1] == '+');
    if (!is_digit(text[length]))
        return 0;
    int size = 0;
    for (; is_digit(text[length]); length++)
        if (size < MAX_EXPONENT)
            size = 10 * size + (text[length] - '0');
    *exponent += minus ? -size : size;
    return length;
}

/* strtod expects the locale's decimal mark, so it is given none: 1.5 goes in as 15e-1. */
int read_decimal(const char *text, char point, double *value) {
    if (!is_digit(text[*text == point]))
        return 0;
    char digits[MAX_DIGITS + 16] = "0";
    int length = 0;
    int count = 1;
    int exponent = 0;
    for (bool fraction = false; is_digit(text[length]) || (text[length] == point && !fraction);
         length++) {
        if (text[length] == point) {
            fraction = true;
            continue;
        }
        exponent -= fraction;
        if (count == MAX_DIGITS)
            exponent++;
        else if (count > 1 || text[length] != '0')
            digits[count++] = text[length];
    }
    length += read_exponent(text + length, &exponent);
    (void)snprintf(digits + count, sizeof digits - (size_t)count, "e%d", exponent);
    *value = strtod(digits, NULL);
    return length;
}

Decimal write_decimal(double value) {
    Decimal local;
    for (int digits = 15; digits <= 17; digits++) {
        (void)snprintf(local.text, sizeof local.text, "%.*g", digits, value);
        if (strtod(local.text, NULL) == value)
            break;
    }
    if (!isfinite(value))
        return local;
    Decimal result = {{0}};
    int length = 0;
    for (const char *c = local.text; *c; c++) {
        if (is_digit(*c) || strchr("+-e", *c))
            result.text[length++] = *c;
        else if (is_digit(c[-1]))
            result.text[length++] = '.';
    }
    return result;
}

static int fold(char c) {
    if (c == '-')
        return '_';
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

static bool folds_to(const char *a, const char *b) {
    for (; *a && fold(*a) == fold(*b); a++)
        b++;
    return !*a && !*b;
}

bool same_keyword(const char *a, const char *b) {
    return folds_to(folds_to(a, "centre") ? "center" : a, folds_to(b, "centre") ? "center" : b);
}

static int smaller(int a, int b) {
    return a < b ? a : b;
}

/* The fewest insertions, deletions, changes and swaps of neighbours that turn a into b. */
static int edit_distance(const char *a, int m, const char *b, int n) {
    int d[MAX_WORD + 1][MAX_WORD + 1];
    for (int j = 0; j <= n; j++)
        d[0][j] = j;
    for (int i = 1; i <= m; i++) {
        d[i][0] = i;
        for (int j = 1; j <= n; j++) {
            const int change = d[i - 1][j - 1] + (fold(a[i - 1]) != fold(b[j - 1]));
            d[i][j] = smaller(change, 1 + smaller(d[i - 1][j], d[i][j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                d[i][j] = smaller(d[i][j], d[i - 2][j - 2] + 1);
        }
    }
    return d[m][n];
}

void nearest_offer(Nearest *nearest, const char *candidate) {
    const int m = (int)strnlen(nearest->word, MAX_WORD);
    const int n = (int)strnlen(candidate, MAX_WORD);
    const int distance = edit_distance(nearest->word, m, candidate, n);
    const bool near = 2 * distance <= (m > n ? m : n) && distance < smaller(m, n) + (m != n);
    if (near && (!nearest->best || distance < nearest->distance)) {
        nearest->best = candidate;
        nearest->distance = distance;
    }
}
