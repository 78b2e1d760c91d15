/* Changes to a case after it was read, as by `--set`. */
#pragma once

#include "case/document.h"

typedef struct {
    const char *key;  /* a parameter's name or a dotted path */
    const char *yaml; /* NULL for a function */
    menisk_function function;
    void *data;
} Change;

/* Missing maps and lists on the path are made, the place after a list's last appends to it, and
 * null removes. After a failure the tree may be changed in part. */
Status change_apply(Arena *arena, const Change *change, Node *root, Error *error);
