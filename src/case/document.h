/* A YAML document as a tree that remembers where each part was written. */
#pragma once

#include "base/arena.h"
#include "base/expr.h"

enum { MAX_CASE_MEGABYTES = 1, MAX_NESTING = 32, MAX_NODES = 100000, MAX_MAP_SIZE = 1000 };

typedef enum { NODE_NULL, NODE_SCALAR, NODE_FUNCTION, NODE_LIST, NODE_MAP } NodeKind;

typedef struct Node {
    NodeKind kind;
    const char *name; /* in a map, its key */
    Source source, name_source;
    const char *text; /* of a scalar */
    menisk_function function;
    void *data;
    int count, capacity;
    struct Node **items;
    bool bare;  /* a scalar without quotes inside [ ] or { }, which any comma ends */
    bool tight; /* its key, or else its text, follows a comma with no space between */

    /* Filled in by checking. */
    const struct Key *key;
    Expr *expr;
    const char *word; /* the keyword or the fluid that it spells */
    bool implied;     /* a default */
    bool broken;      /* it or a part of it has an error */
} Node;

/* `file` names the text in messages, and must last as long as the tree. Lines are numbered only
 * if `numbered`. Aliases are expanded. */
Status document_parse(Arena *arena, const char *text, const char *file, bool numbered, Node **root,
                      Error *error);

/* YAML for a tree, without its defaults: a block, or one line. NULL without memory. */
const char *document_write(Arena *arena, const Node *root, bool one_line);

/* False without memory. */
static inline bool node_append(Arena *arena, Node *parent, Node *item) {
    if (!item || !RESERVE(arena, parent->items, parent->capacity, parent->count + 1))
        return false;
    parent->items[parent->count++] = item;
    return true;
}

static inline bool node_is_collection(const Node *node) {
    return node->kind == NODE_LIST || node->kind == NODE_MAP;
}
