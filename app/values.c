#include "values.h"

#include "console.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool read_number(const char *text, double *number) {
    char *end = NULL;
    *number = strtod(text, &end);
    return end != text && !*end && isfinite(*number);
}

bool read_integer(const char *text, int least, int most, int *integer) {
    double number = 0;
    if (!read_number(text, &number) || number != floor(number) || number < least || number > most)
        return false;
    *integer = (int)number;
    return true;
}

static void add_value(Axis *axis, char *value) {
    const size_t count = (size_t)axis->count;
    if ((count & (count - 1)) == 0) /* full at each power of two */
        axis->values = checked(realloc(axis->values, (2 * count + 1) * sizeof(char *)));
    axis->values[axis->count++] = value;
}

void axis_add_number(Axis *axis, double number) {
    add_value(axis, format_text("%.14g", number)); /* 0.3, and not 0.30000000000000004 */
}

void axis_release(Axis *axis) {
    for (int i = 0; i < axis->count; i++)
        free(axis->values[i]);
    free(axis->values);
}

/* Cut the text before the first `separator` outside brackets and quotes, and step over it. After
 * the last piece *rest is NULL. */
static char *cut(char **rest, char separator) {
    char *start = *rest + strspn(*rest, " "), *end = start;
    int depth = 0;
    for (char quote = 0; *end && (*end != separator || depth > 0 || quote); end++) {
        if (quote && *end == quote)
            quote = 0;
        else if (!quote && strchr("'\"", *end))
            quote = *end;
        else if (!quote)
            depth += (strchr("([{", *end) != NULL) - (strchr(")]}", *end) != NULL);
    }
    *rest = *end ? end + 1 : NULL;
    while (end > start && end[-1] == ' ')
        end--;
    *end = '\0';
    return start;
}

static double between(double from, double to, double share, bool geometric) {
    if (geometric)
        return copysign(pow(fabs(from), 1 - share) * pow(fabs(to), share), from);
    const double value = (1 - share) * from + share * to;
    const bool rounded_zero = fabs(value) < 1e-14 * fmin(fabs(from), fabs(to));
    return rounded_zero ? 0 : value;
}

/* `rest` is what follows "FROM:". */
static menisk_status add_range(Axis *axis, const char *first, char *rest) {
    double from = 0, to = 0;
    int count = 0;
    if (!read_number(first, &from) || !read_number(cut(&rest, ':'), &to) || !rest ||
        !read_integer(cut(&rest, ':'), 2, MOST_VALUES, &count) ||
        (rest && strcmp(rest, "log") != 0))
        return REFUSE("--vary %s: a range is FROM:TO:COUNT or FROM:TO:COUNT:log, with a COUNT "
                      "from 2 to %d",
                      axis->key, MOST_VALUES);
    const bool geometric = rest != NULL;
    if (geometric && !(from > 0 && to > 0) && !(from < 0 && to < 0))
        return REFUSE("--vary %s: a log range cannot reach or cross 0", axis->key);
    for (int i = 0; i < count; i++)
        axis_add_number(axis, between(from, to, (double)i / (count - 1), geometric));
    return MENISK_OK;
}

static menisk_status add_items(Axis *axis, char *rest) {
    while (rest) {
        char *item = cut(&rest, ',');
        if (!*item)
            return REFUSE("--vary %s: a value in the list is empty", axis->key);
        const char *first = cut(&item, ':');
        if (item)
            TRY(add_range(axis, first, item));
        else
            add_value(axis, format_text("%s", first));
        if (axis->count > MOST_VALUES)
            return REFUSE("--vary %s: there are more than %d values", axis->key, MOST_VALUES);
    }
    return MENISK_OK;
}

menisk_status axis_parse(Axis *axis, const char *list) {
    char *copy = format_text("%s", list);
    const menisk_status status = add_items(axis, copy);
    free(copy);
    return status;
}
