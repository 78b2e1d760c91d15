#include "case/keys.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

const char *key_name(const Key *key) {
    const char *dot = strrchr(key->path, '.');
    return dot ? dot + 1 : key->path;
}

bool key_is_any_name(const Key *key) {
    return key && strcmp(key_name(key), "NAME") == 0;
}

static bool lies_under(const Key *key, const Key *map) {
    const size_t length = strlen(map->path);
    return key->path && (length == 0 ||
                         (strncmp(key->path, map->path, length) == 0 && key->path[length] == '.'));
}

const Key *key_next(const Key *map, const Key *previous) {
    const Key *key = previous ? previous + 1 : map + 1;
    while (previous && lies_under(key, previous))
        key++;
    return lies_under(key, map) ? key : NULL;
}

const Key *key_find(const Key *map, const char *name) {
    for (const Key *key = key_next(map, NULL); key; key = key_next(map, key))
        if (key_is_any_name(key) || same_keyword(key_name(key), name))
            return key;
    return NULL;
}

/* The first key anywhere in the table that has this name. */
static const Key *find_anywhere(const char *name) {
    for (const Key *key = key_root() + 1; key->path; key++)
        if (!key_is_any_name(key) && same_keyword(key_name(key), name))
            return key;
    return NULL;
}

void key_refuse(const Key *map, const char *name, const Source *source, Error *error) {
    char valid[256] = "";
    size_t used = 0;
    Nearest nearest = {.word = name};
    for (const Key *key = key_next(map, NULL); key; key = key_next(map, key)) {
        nearest_offer(&nearest, key_name(key));
        used += (size_t)snprintf(valid + used, sizeof valid - used, "%s%s", used ? ", " : "",
                                 key_name(key));
    }
    const Key *elsewhere = find_anywhere(name);
    if (strpbrk(name, ":="))
        error_set_at(error, source, "unknown key '%.60s'; write 'key: value', with a space", name);
    else if (elsewhere && (!nearest.best || nearest.distance > 1))
        error_set_at(error, source, "unknown key '%s'; valid here: %s. Did you mean %s?", name,
                     valid, elsewhere->path);
    else if (nearest.best)
        error_set_at(error, source, "unknown key '%.60s'; did you mean '%s'?", name, nearest.best);
    else
        error_set_at(error, source, "unknown key '%.60s'; valid here: %s", name, valid);
}

/* What the value must be, if it is not. */
static const char *range_violation(Range range, double value) {
    const bool whole = fabs(value - round(value)) <= 1e-12 * value;
    switch (range) {
    case RANGE_POSITIVE:
        return value > 0 ? NULL : "positive";
    case RANGE_NOT_NEGATIVE:
        return value >= 0 ? NULL : "0 or more, not negative";
    case RANGE_COUNT:
        return whole && value > 0.5 && value <= 1e6 ? NULL : "a whole number from 1 to 1000000";
    case RANGE_FRACTION:
        return value > 0 && value < 1 ? NULL : "between 0 and 1";
    case RANGE_ANGLE:
        return value >= 0 && value <= 180 ? NULL : "from 0 to 180 degrees";
    case RANGE_POISSON:
        return value > -1 && value < 0.5 ? NULL : "between -1 and 0.5";
    default:
        return NULL;
    }
}

Status range_check(Range range, const Expr *expr, Error *error) {
    if (expr_uses(expr))
        return STATUS_OK;
    double value = 0;
    TRY(expr_eval_finite(expr, NULL, &value, error));
    const char *wanted = range_violation(range, value);
    if (wanted)
        return FAIL_AT(error, expr_source(expr), "is %s, but must be %s", write_decimal(value).text,
                       wanted);
    return STATUS_OK;
}
