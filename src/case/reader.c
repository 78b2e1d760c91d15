#include "case/reader.h"

#include <stdio.h>
#include <string.h>

/* An alias, or a second look at the same value, may repeat a complaint. */
static bool is_new(const Reader *reader, const char *message) {
    for (int k = 0; k < reader->complaint_count; k++)
        if (strcmp(reader->complaints[k].message, message) == 0)
            return false;
    return true;
}

bool reader_accepts(Reader *reader, const Source *source, Status status) {
    if (status == STATUS_NO_MEMORY)
        reader->arena->failed = true;
    if (status == STATUS_OK || reader_gave_up(reader) || !is_new(reader, reader->error.message))
        return status == STATUS_OK;
    const Complaint complaint = {source->line, arena_text(reader->arena, reader->error.message)};
    if (!complaint.message)
        return false;
    int place = reader->complaint_count++;
    for (; place > 0 && reader->complaints[place - 1].line > complaint.line; place--)
        reader->complaints[place] = reader->complaints[place - 1];
    reader->complaints[place] = complaint;
    return false;
}

void reader_keep_warning(Reader *reader) {
    Case *result = reader->result;
    char *message = reader->error.message;
    message[strcspn(message, "\n")] = '\0';
    const char *copy =
        result->warning_count < MAX_CASE_WARNINGS ? arena_text(reader->arena, message) : NULL;
    for (int k = 0; copy && k < result->warning_count; k++)
        if (strcmp(result->warnings[k], copy) == 0)
            return;
    if (copy)
        result->warnings[result->warning_count++] = copy;
}

Status reader_verdict(Reader *reader, Error *error) {
    if (reader->arena->failed)
        return FAIL_MEMORY(error);
    if (reader->complaint_count == 0)
        return STATUS_OK;
    static const char more[] = "\nand further errors";
    const size_t room = sizeof error->message - sizeof more;
    size_t used = 0;
    int shown = 0;
    for (; shown < reader->complaint_count; shown++) {
        const char *message = reader->complaints[shown].message;
        if (shown > 0 && used + 1 + strlen(message) >= room)
            break;
        (void)snprintf(error->message + used, room - used, "%s%s", shown ? "\n" : "", message);
        used = strlen(error->message);
    }
    if (shown < reader->complaint_count || shown == MAX_COMPLAINTS)
        memcpy(error->message + used, more, sizeof more);
    return STATUS_BAD_INPUT;
}

static void warn_of_idle_call(Reader *reader, const Expr *expr, unsigned allowed) {
    const char *call = expr_idle_call(expr);
    if (call && (allowed & (USES_COLUMNS | USES_FLOW)))
        WARN(reader, expr_source(expr),
             "%s of one argument is just that argument; for the extreme over %s, write a monitor "
             "{%s: EXPR, over: %s}",
             call, allowed & USES_FLOW ? "a fluid or a boundary" : "the run", call,
             allowed & USES_FLOW ? "NAME" : "time");
    else if (call)
        WARN(reader, expr_source(expr),
             "%s of one argument is just that argument; give it the values to compare, as in "
             "%s(a, b)",
             call, call);
}

Expr *reader_compile(Reader *reader, Node *node, unsigned allowed) {
    Case *result = reader->result;
    const Key *key = node->key;
    Expr *expr = NULL;
    if (reader_gave_up(reader))
        return NULL;
    Status status = node->function ? expr_wrap(result->scope, node->function, node->data, allowed,
                                               &node->source, &expr, &reader->error)
                                   : expr_compile(result->scope, node->text, allowed, &node->source,
                                                  &expr, &reader->error);
    if (status == STATUS_OK && !reader->parameters_broken)
        status = range_check(key->range, expr, &reader->error);
    if (!reader_accepts(reader, &node->source, status) ||
        !RESERVE(reader->arena, result->bounds, reader->bound_capacity, result->bound_count + 1))
        return NULL;
    result->bounds[result->bound_count++] = (Bound){expr, key};
    warn_of_idle_call(reader, expr, allowed);
    return expr;
}

int find_name(const char *name, const char *const *names, int count) {
    int similar = NONE;
    int similar_count = 0;
    for (int k = 0; k < count; k++) {
        if (strcmp(name, names[k]) == 0)
            return k;
        if (same_keyword(name, names[k])) {
            similar = k;
            similar_count++;
        }
    }
    return similar_count == 1 ? similar : NONE;
}

int reader_bind(Reader *reader, const char *name, const Source *source, const char *what,
                const char *const *names, int count) {
    const int found = find_name(name, names, count);
    if (found != NONE || reader_gave_up(reader))
        return found;
    Nearest nearest = {.word = name};
    char known[300] = "";
    for (int k = 0; k < count; k++) {
        nearest_offer(&nearest, names[k]);
        const size_t used = strlen(known);
        if (used + strlen(names[k]) + 2 < sizeof known)
            (void)snprintf(known + used, sizeof known - used, "%s%s", used ? ", " : "", names[k]);
    }
    if (nearest.best)
        COMPLAIN(reader, source, "unknown %s '%s'; did you mean '%s'?", what, name, nearest.best);
    else
        COMPLAIN(reader, source, "unknown %s '%s'; the case has %s", what, name,
                 count ? known : "none");
    return NONE;
}

void reader_refuse_empty_group(Reader *reader, const Node *name) {
    COMPLAIN(reader, &name->source,
             "the physical curve '%s' is empty, or shares edges with another that takes them; give "
             "it its own condition if it needs one, and take its curves out of the other",
             name->text);
}

int node_count(const Node *node) {
    return node && node->key ? node->count : 0;
}

Node *node_item(const Node *list, int index) {
    return index < node_count(list) && list->items[index]->key ? list->items[index] : NULL;
}

bool node_is(const Node *node, const char *key) {
    return node && node->key && strcmp(key_name(node->key), key) == 0;
}

Node *node_member(const Node *map, const char *name) {
    for (int k = 0; k < node_count(map); k++)
        if (node_is(map->items[k], name))
            return map->items[k];
    return NULL;
}

Node *node_choice(const Node *map) {
    for (int k = 0; k < node_count(map); k++)
        if (node_item(map, k) && (map->items[k]->key->flags & KEY_CHOICE))
            return map->items[k];
    return NULL;
}

Expr *node_expr(const Node *node) {
    return node ? node->expr : NULL;
}

ExprPair node_pair(const Node *node) {
    return (ExprPair){node_expr(node_item(node, 0)), node_expr(node_item(node, 1))};
}

const char *node_text(const Node *node) {
    return node && !node->broken ? node->text : NULL;
}

bool node_says(const Node *node, const char *word) {
    return node && node->word && strcmp(node->word, word) == 0;
}
