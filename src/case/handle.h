/* The public handle: a case's text and the changes made to it, not yet checked. */
#pragma once

#include "case/change.h"

struct menisk_case {
    Arena arena;
    const char *text;      /* NULL for an empty case */
    const char *file;      /* for messages */
    const char *directory; /* put before relative file names: empty, or ends with a slash */
    int change_count, change_capacity;
    Change *changes;
    Arena draft_arena;
    Node *draft; /* the changed tree, to try the next change on; NULL until needed */
    Error error;
};

/* A new tree of the text with its changes, which keeps no reference to the handle. */
Status handle_document(menisk_case *self, Arena *arena, Node **root);
