/* Check a tree against the table of keys: bind each node to its key, compile its expression, and
 * add the defaults. A node of the wrong form is left without a key. */
#include "case/reader.h"

#include <stdio.h>
#include <string.h>

enum { MAX_NAME_BYTES = 100 };

/* Complain, and be false. */
#define REJECT(reader, source, ...) (COMPLAIN(reader, source, __VA_ARGS__), false)

typedef struct {
    char text[200];
} Listing;

static void list_word(Listing *listing, const char *word) {
    const size_t used = strlen(listing->text);
    (void)snprintf(listing->text + used, sizeof listing->text - used, "%s%s", used ? ", " : "",
                   word);
}

/* The keys of a map that have all the flags. */
static Listing list_keys(const Key *map, unsigned flags) {
    Listing listing = {""};
    for (const Key *key = key_next(map, NULL); key; key = key_next(map, key))
        if ((key->flags & flags) == flags)
            list_word(&listing, key_name(key));
    return listing;
}

static bool check_name(Reader *reader, const char *name, const Source *source) {
    if (!*name || strlen(name) > MAX_NAME_BYTES)
        return REJECT(reader, source, "a name must have from 1 to %d bytes", MAX_NAME_BYTES);
    for (const char *c = name; *c; c++)
        if ((unsigned char)*c < ' ')
            return REJECT(reader, source, "a name cannot hold a tab or a line break");
    return true;
}

static bool spells(const char *text, const char *word) {
    if (strcmp(word, "true") == 0)
        return same_keyword(text, "true") || same_keyword(text, "yes") || same_keyword(text, "on");
    if (strcmp(word, "false") == 0 || strcmp(word, "off") == 0)
        return same_keyword(text, "false") || same_keyword(text, "no") || same_keyword(text, "off");
    return same_keyword(text, word);
}

static const char *find_word(const Key *key, const Node *node) {
    for (int k = 0; node->kind == NODE_SCALAR && key_word(key, k); k++)
        if (spells(node->text, key_word(key, k)))
            return key_word(key, k);
    return NULL;
}

/* A scalar stands where a keyword or a map is needed. */
static bool reject_word(Reader *reader, const Node *node, const Key *key) {
    const char *text = node->text;
    Nearest nearest = {.word = text};
    Listing words = {""};
    for (int k = 0; key_word(key, k); k++) {
        nearest_offer(&nearest, key_word(key, k));
        list_word(&words, key_word(key, k));
    }
    const Key *member = key_find(key, text);
    if (member && !key_is_any_name(member))
        return REJECT(reader, &node->source, "'%s' needs a value; write {%s: ...}", text,
                      key_name(member));
    if (nearest.best)
        return REJECT(reader, &node->source, "unknown keyword '%.60s'; did you mean '%s'?", text,
                      nearest.best);
    if (key->type == TYPE_WORD)
        return REJECT(reader, &node->source, "unknown keyword '%.60s'; valid here: %s", text,
                      words.text);
    return REJECT(reader, &node->source, "expected %s%sa map of 'key: value' with %s", words.text,
                  *words.text ? ", or " : "", list_keys(key, 0).text);
}

static const char *member_text(const Node *item) {
    return item->name ? item->name : item->text;
}

/* Whether `0,5` may have been meant where YAML saw `0` and then `5`. */
static bool may_be_decimal(const Node *before, const Node *after) {
    if (!before->bare || !after->tight || (after->name && after->kind != NODE_NULL))
        return false;
    const char *end = before->text + strlen(before->text);
    const char *start = end;
    while (start > before->text && is_digit(start[-1]))
        start--;
    const char *next = member_text(after);
    return start < end && (start == before->text || start[-1] != '.') && is_digit(*next) &&
           next[strspn(next, "0123456789")] != '.';
}

static bool leaves_parenthesis_open(const Node *item) {
    int depth = 0;
    for (const char *c = item->bare ? item->text : ""; *c; c++)
        depth += (*c == '(') - (*c == ')');
    return depth > 0;
}

/* Inside [ ] and { } every comma parts two items, whatever the writer meant by it. A list without
 * any space after its commas, such as [0,5], is taken as YAML has it if its length may be right. */
static bool check_commas(Reader *reader, const Node *node, bool length_is_wrong) {
    bool doubtful = length_is_wrong || node->kind == NODE_MAP;
    for (int k = 1; k < node->count; k++)
        doubtful = doubtful || !node->items[k]->tight;
    for (int k = 1; k < node->count; k++) {
        const Node *before = node->items[k - 1];
        Source source = before->source;
        source.key = node->source.key;
        if (leaves_parenthesis_open(before))
            return REJECT(reader, &source,
                          "a ')' is missing; inside [ ] or { }, an expression that holds a comma "
                          "needs quotes");
        if (doubtful && may_be_decimal(before, node->items[k]))
            return REJECT(reader, &source,
                          "'%.30s,%.30s' is ambiguous; write a decimal with a point, or put a "
                          "space after the comma between two values",
                          before->text, member_text(node->items[k]));
    }
    return true;
}

static bool check_node(Reader *reader, Node *node, const Key *key, KeyForm form);

static bool name_member(Reader *reader, const Node *parent, Node *item, const char *name) {
    const char *path = parent->source.key;
    item->source.key = arena_format(reader->arena, "%s%s%s", path, *path ? "." : "", name);
    item->name_source.key = item->source.key;
    return item->source.key;
}

static bool check_list(Reader *reader, Node *node, const Key *key, KeyForm form) {
    if (node->kind != NODE_LIST)
        return REJECT(reader, &node->source, "expected %s",
                      form == FORM_PAIR ? "two values in brackets, as [a, b]"
                                        : "a list, in [ ] or with '- ' before each item");
    const bool wrong_pair = form == FORM_PAIR && node->count != 2;
    if (!check_commas(reader, node, wrong_pair))
        return false;
    if (wrong_pair)
        return REJECT(reader, &node->source, "expected two values, not %d", node->count);
    if (node->count == 0 && (key->flags & (KEY_REQUIRED | KEY_CHOICE)))
        return REJECT(reader, &node->source, "the list is empty");
    node->key = key;
    bool sound = true;
    for (int k = 0; k < node->count; k++) {
        char place[16];
        (void)snprintf(place, sizeof place, "%d", k);
        sound =
            name_member(reader, node, node->items[k], place) &&
            check_node(reader, node->items[k], key, form == FORM_PAIRS ? FORM_PAIR : FORM_ONE) &&
            sound;
    }
    return sound;
}

static bool is_given(const Node *map, int before, const char *name, bool exact) {
    for (int k = 0; k < before; k++)
        if (exact ? strcmp(map->items[k]->name, name) == 0
                  : same_keyword(map->items[k]->name, name))
            return true;
    return false;
}

/* A broken parameter is defined all the same, so that its uses raise no more errors. */
static bool define_parameter(Reader *reader, const Node *node) {
    const Status status =
        scope_add_parameter(reader->result->scope, node->name, node->expr, &reader->error);
    reader->parameters_broken = reader->parameters_broken || node->broken;
    if (status != STATUS_BAD_INPUT)
        return reader_accepts(reader, &node->source, status);
    const Error cause = reader->error;
    return REJECT(reader, &node->name_source, "%s", cause.message);
}

static bool check_member(Reader *reader, Node *map, int index, const Key *key) {
    Node *member = map->items[index];
    const bool named = key_is_any_name(key);
    member->name_source.key = map->source.key;
    if (named && !check_name(reader, member->name, &member->name_source))
        return false;
    if (is_given(map, index, member->name, named))
        return REJECT(reader, &member->name_source, "'%s' is given twice; remove one",
                      member->name);
    if (!name_member(reader, map, member, named ? member->name : key_name(key)))
        return false;
    const bool sound = check_node(reader, member, key, key->form);
    if (key->flags & KEY_TABLE)
        return reader_define_table(reader, member);
    return (!(key->flags & KEY_PARAMETER) || define_parameter(reader, member)) && sound;
}

static bool add_default(Reader *reader, Node *map, const Key *key) {
    Node *member = NULL;
    const Status status = document_parse(reader->arena, key->preset, map->source.file, false,
                                         &member, &reader->error);
    if (!reader_accepts(reader, &map->source, status) || !node_append(reader->arena, map, member))
        return false;
    member->name = key_name(key);
    member->implied = true;
    return check_member(reader, map, map->count - 1, key);
}

/* Where to point when something is missing from a map: at its own key. */
static const Source *heading(const Node *map) {
    return map->name_source.file ? &map->name_source : &map->source;
}

/* A required key is not missed if an unknown one was already taken to mean it. */
static bool is_misspelt(const Node *map, const Key *key) {
    for (int k = 0; k < map->count; k++) {
        Nearest nearest = {.word = map->items[k]->name};
        nearest_offer(&nearest, key_name(key));
        if (nearest.best && !key_find(map->key, nearest.word))
            return true;
    }
    return false;
}

/* Check the members that spell one key, and count them. */
static bool check_key(Reader *reader, Node *map, const Key *key, int *given) {
    bool sound = true;
    *given = 0;
    for (int k = 0; k < map->count && !reader_gave_up(reader); k++) {
        if (key_is_any_name(key) || same_keyword(key_name(key), map->items[k]->name)) {
            sound = check_member(reader, map, k, key) && sound;
            ++*given;
        }
    }
    if (*given > 0 || reader_gave_up(reader))
        return sound;
    if ((key->flags & KEY_REQUIRED) && !is_misspelt(map, key))
        return REJECT(reader, heading(map), "the key '%s' is missing. %s", key_name(key),
                      key->help);
    return !key->preset || add_default(reader, map, key);
}

static bool check_unknown_keys(Reader *reader, const Node *map) {
    bool sound = true;
    for (int k = 0; k < map->count && !reader_gave_up(reader); k++) {
        Node *member = map->items[k];
        if (key_find(map->key, member->name))
            continue;
        member->name_source.key = map->source.key;
        key_refuse(map->key, member->name, &member->name_source, &reader->error);
        sound = reader_accepts(reader, &member->name_source, STATUS_BAD_INPUT);
    }
    return sound;
}

static bool check_map(Reader *reader, Node *map, const Key *map_key) {
    if (map->kind == NODE_NULL)
        map->kind = NODE_MAP;
    if (map->kind != NODE_MAP)
        return REJECT(reader, &map->source, "expected a map of 'key: value' with %s",
                      list_keys(map_key, 0).text);
    if (!check_commas(reader, map, false))
        return false;
    map->key = map_key;
    const bool all_known = check_unknown_keys(reader, map);
    bool sound = all_known;
    int chosen = 0;
    for (const Key *key = key_next(map_key, NULL); key; key = key_next(map_key, key)) {
        int given = 0;
        sound = check_key(reader, map, key, &given) && sound;
        chosen += given > 0 && (key->flags & KEY_CHOICE);
    }
    const Listing choices = list_keys(map_key, KEY_CHOICE);
    if (*choices.text && (chosen > 1 || (chosen == 0 && all_known)))
        return REJECT(reader, heading(map), "give %s of: %s", chosen ? "only one" : "one",
                      choices.text);
    if (map->count == 0 && (map_key->flags & KEY_REQUIRED) && all_known)
        return REJECT(reader, heading(map), "is empty. %s", map_key->help);
    return sound;
}

/* A keyword that is also a key of the map, like `steady`, stands for that key left empty. */
static bool accept_word(Reader *reader, Node *node, const Key *key) {
    if (key->type == TYPE_EXPR && scope_find_parameter(reader->result->scope, node->text) >= 0)
        return REJECT(reader, &node->source, "'%s' is a keyword here; rename the parameter",
                      node->text);
    if (!key_find(key, node->word)) {
        node->key = key;
        return true;
    }
    const Node member = {.name = node->word, .source = node->source, .name_source = node->source};
    node->kind = NODE_MAP;
    return node_append(reader->arena, node, COPY(reader->arena, Node, &member, 1)) &&
           check_map(reader, node, key);
}

static bool check_value(Reader *reader, Node *node, const Key *key, KeyType type) {
    node->word = find_word(key, node);
    if (node->word)
        return accept_word(reader, node, key);
    if (node->kind == NODE_SCALAR && (type == TYPE_MAP || type == TYPE_WORD))
        return reject_word(reader, node, key);
    if (type == TYPE_MAP)
        return check_map(reader, node, key);
    if (node->kind == NODE_NULL)
        return REJECT(reader, heading(node), "has no value. %s", key->help);
    if (node_is_collection(node))
        return REJECT(reader, &node->source, "expected a single value, not a %s. %s",
                      node->kind == NODE_MAP ? "map" : "list", key->help);
    node->key = key;
    if (type == TYPE_NAME)
        return check_name(reader, node->text, &node->source);
    if (type == TYPE_TEXT || (key->uses & USES_COLUMNS))
        return true; /* an expression of columns is compiled once they are known */
    node->expr = reader_compile(reader, node, key->uses);
    return node->expr;
}

static bool check_node(Reader *reader, Node *node, const Key *key, KeyForm form) {
    const bool single = node->kind == NODE_SCALAR || node->kind == NODE_FUNCTION;
    const bool is_member = node->name;
    if (reader_gave_up(reader))
        node->broken = true;
    else if (single && is_member && (key->flags & KEY_OR_NAME))
        node->broken = !check_value(reader, node, key, TYPE_NAME);
    else if (single && (key->flags & KEY_OR_EXPR))
        node->broken = !check_value(reader, node, key, TYPE_EXPR);
    else if (node->kind == NODE_SCALAR && (key->flags & KEY_OR_FILE))
        node->broken = !check_value(reader, node, key, TYPE_TEXT);
    else if (node->kind == NODE_MAP && is_member && (key->flags & KEY_OR_MAP))
        node->broken = !check_map(reader, node, key);
    else if (form == FORM_ONE)
        node->broken = !check_value(reader, node, key, key->type);
    else
        node->broken = !check_list(reader, node, key, form);
    return !node->broken;
}

void check_keys(Reader *reader) {
    Node *root = reader->root;
    root->source.key = "";
    if (root->kind == NODE_MAP)
        root->source = (Source){.file = root->source.file, .key = ""};
    (void)check_node(reader, root, key_root(), FORM_ONE);
}
