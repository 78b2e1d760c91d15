/* One key of a case: its form, its meaning and its limits. */
#pragma once

#include "base/expr.h"

#include <stddef.h>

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
    KEY_CHOICE = 2,      /* a map holds exactly one of the keys so marked */
    KEY_OR_NAME = 4,     /* a name may stand for the pair */
    KEY_OR_EXPR = 8,     /* an expression may stand for the map */
    KEY_PARAMETER = 16,  /* defines a parameter */
    KEY_OR_FILE = 32,    /* a text may stand for the map, as its key `file` */
    KEY_OR_MAP = 64,     /* a map of the keys below it may stand for the pair */
    KEY_CONDITION = 128, /* its keys and keywords are those of the table of conditions */
    KEY_TABLE = 256      /* defines a function from a file */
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
    size_t store; /* of a condition's key: where in the Condition its expressions go, or 0 */
} Key;
