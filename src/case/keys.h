/* The table of a case's keys. It drives parsing, defaults, checking, settings and help. */
#pragma once

#include "base/key.h"
#include "base/spelling.h"

/* The map at the top of a case. */
const Key *key_root(void);

/* The keys of a map, in the table's order; start with previous = NULL. NULL past the last. */
const Key *key_next(const Key *map, const Key *previous);

/* The keywords that may stand for a value, counted from 0; NULL past the last. */
const char *key_word(const Key *key, int index);

/* The key of the map that a name spells, or NULL. */
const Key *key_find(const Key *map, const char *name);

/* The last part of the path. */
const char *key_name(const Key *key);
bool key_is_any_name(const Key *key);

/* "unknown key ...", with the nearest key of the map, or else all of them. */
void key_refuse(const Key *map, const char *name, const Source *source, Error *error);

/* Bad input if an expression of parameters alone is outside the range. */
Status range_check(Range range, const Expr *expr, Error *error);
