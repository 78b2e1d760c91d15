/* Shorthand for writing tables of keys. For source files only, as the names are short. */
#pragma once

#include "base/key.h"

#define WORDS(...) .words = ((const char *const[]){__VA_ARGS__, NULL})
#define MAP .type = TYPE_MAP
#define SECTION .type = TYPE_MAP, .preset = "{}"
#define MAPS .type = TYPE_MAP, .form = FORM_LIST
#define NAME .type = TYPE_NAME
#define TEXT .type = TYPE_TEXT
#define ONE_OF(...) .type = TYPE_WORD, WORDS(__VA_ARGS__)
#define NUMBER .type = TYPE_EXPR
#define PAIR .form = FORM_PAIR
#define POSITIVE .range = RANGE_POSITIVE
#define NOT_NEGATIVE .range = RANGE_NOT_NEGATIVE
#define COUNT .range = RANGE_COUNT
#define REQUIRED .flags = KEY_REQUIRED
#define CHOICE .flags = KEY_CHOICE
#define OF_T .uses = USES_TIME
#define OF_ST .uses = (USES_CURVE | USES_TIME)
#define OF_XYT .uses = (USES_POSITION | USES_TIME)
#define OF_FIELDS .uses = (USES_POSITION | USES_TIME | USES_ANY_FIELD)

/* Ends a help text. */
#define DEFAULT(yaml) " Default: `" yaml "`.", .preset = (yaml)

#define BOUNDARY "boundaries.NAME."

/* Ends a table. */
#define NO_MORE_KEYS                                                                               \
    { NULL, NULL, MAP }
