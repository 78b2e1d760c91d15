#include "case/keys.h"

#include "physics/condition.h"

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

/* Each type of condition has at most one key, with its own below it. */
static const Key *next_condition_key(const Key *previous) {
    for (int k = 0; condition_type(k); k++) {
        const Key *key = condition_type(k)->keys;
        if (key && !previous)
            return key;
        previous = key == previous ? NULL : previous;
    }
    return NULL;
}

const Key *key_next(const Key *map, const Key *previous) {
    if (map->flags & KEY_CONDITION)
        return next_condition_key(previous);
    const Key *key = previous ? previous + 1 : map + 1;
    while (previous && lies_under(key, previous))
        key++;
    return lies_under(key, map) ? key : NULL;
}

const char *key_word(const Key *key, int index) {
    for (int k = 0; (key->flags & KEY_CONDITION) && condition_type(k); k++)
        if (condition_type(k)->word && index-- == 0)
            return condition_type(k)->word;
    return key->words ? key->words[index] : NULL;
}

/* Count down through all keys under a map, each before its own, to the one at *index. */
static const Key *count_down(const Key *map, int *index) {
    for (const Key *key = key_next(map, NULL); key; key = key_next(map, key)) {
        const Key *found = (*index)-- == 0 ? key : count_down(key, index);
        if (found)
            return found;
    }
    return NULL;
}

static const Key *key_at(int index) {
    return index < 0 ? NULL : count_down(key_root(), &index);
}

const char *menisk_key_name(int index) {
    const Key *key = key_at(index);
    return key ? key->path : NULL;
}

const char *menisk_key_help(int index) {
    const Key *key = key_at(index);
    return key ? key->help : NULL;
}

const Key *key_find(const Key *map, const char *name) {
    for (const Key *key = key_next(map, NULL); key; key = key_next(map, key))
        if (key_is_any_name(key) || same_keyword(key_name(key), name))
            return key;
    return NULL;
}

/* The first key anywhere in the table that has this name. */
static const Key *find_anywhere(const char *name) {
    const Key *key = key_at(0);
    for (int k = 1; key && (key_is_any_name(key) || !same_keyword(key_name(key), name)); k++)
        key = key_at(k);
    return key;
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
