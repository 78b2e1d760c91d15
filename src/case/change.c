#include "case/change.h"

#include "case/keys.h"

#include <stdlib.h>
#include <string.h>

/* A place in the tree, and what the table of keys expects there. */
typedef struct {
    Arena *arena;
    Error *error;
    Source source;
    Node *parent, *node;
    const Key *key;
    int lists; /* levels of list between the node and the key's values */
} Cursor;

/* A name may differ from the case's in letter case only if it is no parameter's. */
static Node *find_member(const Node *map, const char *name, bool exact) {
    Node *found = NULL;
    for (int k = 0; map && map->kind == NODE_MAP && k < map->count; k++) {
        if (strcmp(map->items[k]->name, name) == 0)
            return map->items[k];
        if (!exact && same_keyword(map->items[k]->name, name))
            found = map->items[k];
    }
    return found;
}

static Node *add_item(const Cursor *at, const char *name) {
    const Node item = {.name = name, .source = at->source, .name_source = at->source};
    Node *copy = COPY(at->arena, Node, &item, 1);
    return node_append(at->arena, at->node, copy) ? copy : NULL;
}

static void replace(Node *node, const Node *value) {
    const Node old = *node;
    *node = *value;
    node->name = old.name;
    node->name_source = old.name_source;
}

/* Make the node a list or a map. `steady` becomes {steady: null}, and a list left out becomes its
 * default. The name of a file becomes {file: NAME}. */
static Status open_node(Cursor *at) {
    const NodeKind kind = at->lists > 0 ? NODE_LIST : NODE_MAP;
    if (at->node->kind == kind)
        return STATUS_OK;
    if (node_is_collection(at->node))
        return FAIL_AT(at->error, &at->source, "the case must have a %s on this path",
                       kind == NODE_LIST ? "list" : "map");
    const char *word = at->node->kind == NODE_SCALAR ? at->node->text : NULL;
    const Node old = *at->node;
    Node *value = &(Node){.kind = kind, .source = at->source};
    if (at->key->preset && kind == NODE_LIST)
        TRY(document_parse(at->arena, at->key->preset, at->source.file, false, &value, at->error));
    replace(at->node, value);
    if (word && (at->key->flags & KEY_OR_FILE)) {
        Node *file = add_item(at, "file");
        if (!file)
            return FAIL_MEMORY(at->error);
        replace(file, &old);
        return STATUS_OK;
    }
    const Key *stage = word && kind == NODE_MAP ? key_find(at->key, word) : NULL;
    if (stage && (stage->flags & KEY_CHOICE) && !add_item(at, word))
        return FAIL_MEMORY(at->error);
    return STATUS_OK;
}

static Status enter_list(Cursor *at, const char *part) {
    const Node *list = at->node;
    const long index =
        is_digit(*part) && !part[strspn(part, "0123456789")] ? strtol(part, NULL, 10) : -1;
    if (index < 0 || index > list->count)
        return FAIL_AT(at->error, &at->source,
                       "'%.60s' is no place in a list of %d; count from 0, or give %d to append",
                       part, list->count, list->count);
    at->node = index < list->count ? list->items[index] : add_item(at, NULL);
    at->lists--;
    return STATUS_OK;
}

static Status enter_map(Cursor *at, const char *part) {
    const Key *key = key_find(at->key, part);
    if (!key) {
        key_refuse(at->key, part, &at->source, at->error);
        return STATUS_BAD_INPUT;
    }
    const bool exact = (key->flags & (KEY_PARAMETER | KEY_OR_EXPR)) || strstr(key->path, ".set.");
    Node *member = find_member(at->node, part, exact);
    at->node = member ? member : add_item(at, part);
    at->key = key;
    at->lists = key->form == FORM_PAIRS ? 2 : key->form != FORM_ONE;
    return STATUS_OK;
}

static Status enter(Cursor *at, const char *part) {
    if (!*part)
        return FAIL_AT(at->error, &at->source, "the path has an empty part");
    if (at->lists == 0 && at->key->type != TYPE_MAP)
        return FAIL_AT(at->error, &at->source, "%s has no part '%.60s'", at->key->path, part);
    TRY(open_node(at));
    at->parent = at->node;
    TRY(at->lists > 0 ? enter_list(at, part) : enter_map(at, part));
    return at->node ? STATUS_OK : FAIL_MEMORY(at->error);
}

/* A word alone is a parameter that the case has, or else a key at the top. */
static Status enter_word(Cursor *at, const char *word) {
    const Node *parameters = find_member(at->node, "parameters", false);
    if (find_member(parameters, word, true)) {
        TRY(enter(at, "parameters"));
        return enter(at, word);
    }
    if (key_find(at->key, word))
        return enter(at, word);
    Nearest nearest = {.word = word};
    for (int k = 0; parameters && parameters->kind == NODE_MAP && k < parameters->count; k++)
        nearest_offer(&nearest, parameters->items[k]->name);
    for (const Key *key = key_next(at->key, NULL); key; key = key_next(at->key, key))
        nearest_offer(&nearest, key_name(key));
    if (nearest.best)
        return FAIL_AT(at->error, &at->source, "unknown parameter '%.60s'; did you mean '%s'?",
                       word, nearest.best);
    return FAIL_AT(at->error, &at->source,
                   "unknown parameter '%.60s'; give a key by its dotted path, or add the "
                   "parameter as parameters.%.60s",
                   word, word);
}

static Status follow(Cursor *at, const char *path) {
    char *part = arena_text(at->arena, path);
    if (!part)
        return FAIL_MEMORY(at->error);
    if (!strchr(part, '.'))
        return enter_word(at, part);
    for (char *dot = strchr(part, '.'); dot; dot = strchr(part, '.')) {
        *dot = '\0';
        TRY(enter(at, part));
        part = dot + 1;
    }
    return enter(at, part);
}

static void remove_item(Node *parent, const Node *item) {
    int kept = 0;
    for (int k = 0; k < parent->count; k++)
        if (parent->items[k] != item)
            parent->items[kept++] = parent->items[k];
    parent->count = kept;
}

Status change_apply(Arena *arena, const Change *change, Node *root, Error *error) {
    Cursor at = {.arena = arena, .error = error, .node = root, .key = key_root()};
    at.source.file = arena_format(arena, "setting %.200s", change->key);
    if (!at.source.file)
        return FAIL_MEMORY(error);
    TRY(follow(&at, change->key));
    Node *value = &(Node){.kind = NODE_FUNCTION,
                          .source = at.source,
                          .function = change->function,
                          .data = change->data};
    if (change->yaml)
        TRY(document_parse(arena, change->yaml, at.source.file, false, &value, error));
    else if (at.lists > 0 || (at.key->type != TYPE_EXPR && !(at.key->flags & KEY_OR_EXPR)))
        return FAIL_AT(error, &at.source, "a function can only stand for one expression%s",
                       at.lists > 0 ? "; add its place in the list, as in '.0'" : "");
    if (value->kind == NODE_NULL && value->text && *value->text)
        remove_item(at.parent, at.node);
    else
        replace(at.node, value);
    return STATUS_OK;
}
