/* The table of a case's keys. It drives parsing, defaults, checking, settings and help. */
#pragma once

#include "base/expr.h"
#include "base/spelling.h"

typedef enum { TYPE_EXPR, TYPE_MAP, TYPE_WORD, TYPE_NAME, TYPE_TEXT } KeyType;

/* One value, [a, b], [a, b, ...] or [[a, b], ...]. */
typedef enum { FORM_ONE, FORM_PAIR, FORM_LIST, FORM_PAIRS } KeyForm;

typedef enum {
    RANGE_ANY,
    RANGE_POSITIVE,
    RANGE_NOT_NEGATIVE,
    RANGE_COUNT,
    RANGE_FRACTION,
    RANGE_ANGLE,
    RANGE_POISSON
} Range;

typedef enum {
    KEY_REQUIRED = 1,
    KEY_CHOICE = 2,     /* a map holds exactly one of the keys so marked */
    KEY_OR_NAME = 4,    /* a name may stand for the pair */
    KEY_OR_EXPR = 8,    /* an expression may stand for the map */
    KEY_OR_MAP = 64,    /* a map of the keys below it may stand for the pair */
    KEY_PARAMETER = 16, /* defines a parameter */
    KEY_OR_FILE = 32    /* a text may stand for the map, as its key `file` */
} KeyFlag;

typedef struct Key {
    const char *path; /* NAME stands for any name, and N for a place in a list */
    const char *help;
    KeyType type;
    KeyForm form;
    unsigned flags;
    unsigned uses; /* what its expressions may use */
    Range range;
    const char *const *words; /* keywords that may stand for a value; ends with NULL */
    const char *preset;       /* its default, as YAML */
} Key;

/* The map at the top of a case. */
const Key *key_root(void);

/* The keys of a map, in the table's order; start with previous = NULL. NULL past the last. */
const Key *key_next(const Key *map, const Key *previous);

/* The key of the map that a name spells, or NULL. */
const Key *key_find(const Key *map, const char *name);

/* The last part of the path. */
const char *key_name(const Key *key);
bool key_is_any_name(const Key *key);

/* "unknown key ...", with the nearest key of the map, or else all of them. */
void key_refuse(const Key *map, const char *name, const Source *source, Error *error);

/* Bad input if an expression of parameters alone is outside the range. */
Status range_check(Range range, const Expr *expr, Error *error);
