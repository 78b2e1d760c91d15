/* From libyaml's events to a tree, within limits that hold however aliases multiply it. */
#include "case/document.h"

#include "base/spelling.h"
#include "base/text.h"

#include <string.h>
#include <yaml.h>

enum { MAX_ANCHORS = 1000, MAX_EXPANDED_BYTES = 4 * MEGABYTE };

typedef struct {
    const char *name;
    const Node *node;
} Anchor;

typedef struct {
    Arena *arena;
    Error *error;
    const char *file;
    bool numbered;
    yaml_parser_t yaml;
    yaml_event_t event;
    size_t previous_end; /* of the event before */
    int line_count, anchor_count, anchor_capacity, node_count;
    size_t expanded_bytes;
    char **lines;
    Anchor *anchors;
} Parser;

static Source source_at(const Parser *self, yaml_mark_t mark) {
    const bool known = mark.line < (size_t)self->line_count;
    return (Source){.file = self->file,
                    .text = known && *self->lines[mark.line] ? self->lines[mark.line] : NULL,
                    .line = self->numbered ? (int)mark.line + 1 : 0,
                    .column = (int)mark.column + 1};
}

/* libyaml gives only the byte at which it met a character that it refuses. */
static yaml_mark_t mark_of_offset(const Parser *self, size_t offset) {
    const char *at = self->lines[0] + offset;
    yaml_mark_t mark = {0};
    while (mark.line + 1 < (size_t)self->line_count && self->lines[mark.line + 1] <= at)
        mark.line++;
    for (const char *c = self->lines[mark.line]; c < at; c++)
        mark.column += (*c & 0xC0) != 0x80;
    return mark;
}

static const char *syntax_remedy(const yaml_parser_t *yaml) {
    static const char *const remedies[][2] = {
        {"mapping values", "check the indentation, and quote a text that holds ': '"},
        {"expected ':'", "write 'key: value', with a space after the colon"},
        {"expected ','", "close the bracket, part items with commas, and quote a text that holds "
                         "brackets"},
        {"end of stream", "close the quotation"},
        {"escape", "write a backslash between single quotes"},
        {"control characters", "remove the character"},
        {"cannot start", "put the value in quotes"}};
    for (size_t k = 0; k < sizeof remedies / sizeof *remedies; k++)
        if (strstr(yaml->problem, remedies[k][0]))
            return remedies[k][1];
    return "check the indentation, brackets and quotes";
}

static Status refuse_syntax(const Parser *self) {
    const yaml_parser_t *yaml = &self->yaml;
    if (yaml->error == YAML_MEMORY_ERROR || !yaml->problem)
        return FAIL_MEMORY(self->error);
    Source source = source_at(self, yaml->error == YAML_READER_ERROR
                                        ? mark_of_offset(self, yaml->problem_offset)
                                        : yaml->problem_mark);
    if (source.text && source.text[strspn(source.text, " -")] == '\t')
        return FAIL_AT(self->error, &source, "a tab cannot indent YAML; use spaces");
    /* An open bracket or quote, or a missing colon, is noticed only on a later line. */
    if (yaml->context &&
        (strstr(yaml->context, "flow") || strstr(yaml->context, "simple key") ||
         strstr(yaml->problem, "end of stream")) &&
        yaml->context_mark.line != yaml->problem_mark.line)
        source = source_at(self, yaml->context_mark);
    return FAIL_AT(self->error, &source, "broken YAML: %s; %s", yaml->problem, syntax_remedy(yaml));
}

static Status advance(Parser *self) {
    self->previous_end = self->event.end_mark.index;
    yaml_event_delete(&self->event);
    return yaml_parser_parse(&self->yaml, &self->event) ? STATUS_OK : refuse_syntax(self);
}

static Status count_bytes(Parser *self, size_t bytes, const Source *source) {
    self->expanded_bytes += bytes;
    if (self->node_count > MAX_NODES || self->expanded_bytes > MAX_EXPANDED_BYTES)
        return FAIL_AT(self->error, source,
                       "a case may hold %d values and %d MB at most, with its aliases expanded",
                       MAX_NODES, MAX_EXPANDED_BYTES / MEGABYTE);
    return STATUS_OK;
}

static size_t length_of(const char *text) {
    return text ? strlen(text) : 0;
}

static Status new_node(Parser *self, const Node *model, int depth, Node **node) {
    const Source source = source_at(self, self->event.start_mark);
    if (depth > MAX_NESTING)
        return FAIL_AT(self->error, &source, "lists and maps may nest %d deep at most",
                       MAX_NESTING);
    self->node_count++;
    TRY(count_bytes(self, length_of(model->text) + length_of(model->name), &source));
    *node = COPY(self->arena, Node, model, 1);
    return *node ? STATUS_OK : FAIL_MEMORY(self->error);
}

static Status append(Parser *self, Node *parent, Node *item) {
    if (parent->kind == NODE_MAP && parent->count == MAX_MAP_SIZE)
        return FAIL_AT(self->error, &item->name_source, "a map may hold %d keys at most",
                       MAX_MAP_SIZE);
    return node_append(self->arena, parent, item) ? STATUS_OK : FAIL_MEMORY(self->error);
}

static Status copy_tree(Parser *self, const Node *model, int depth, Node **copy) {
    TRY(new_node(self, model, depth, copy));
    (*copy)->count = (*copy)->capacity = 0;
    for (int k = 0; k < model->count; k++) {
        Node *item = NULL;
        TRY(copy_tree(self, model->items[k], depth + 1, &item));
        TRY(append(self, *copy, item));
    }
    return STATUS_OK;
}

static Status expand_alias(Parser *self, int depth, Node **node) {
    const char *name = (const char *)self->event.data.alias.anchor;
    for (int k = self->anchor_count - 1; k >= 0; k--) {
        if (strcmp(self->anchors[k].name, name) == 0) {
            TRY(copy_tree(self, self->anchors[k].node, depth, node));
            (*node)->name = NULL;
            (*node)->tight = false;
            return STATUS_OK;
        }
    }
    const Source source = source_at(self, self->event.start_mark);
    return FAIL_AT(self->error, &source, "no anchor '&%.60s' is complete before this alias", name);
}

static Status add_anchor(Parser *self, const char *name, const Node *node) {
    if (self->anchor_count == MAX_ANCHORS)
        return FAIL_AT(self->error, &node->source, "a case may hold %d anchors at most",
                       MAX_ANCHORS);
    if (!RESERVE(self->arena, self->anchors, self->anchor_capacity, self->anchor_count + 1))
        return FAIL_MEMORY(self->error);
    self->anchors[self->anchor_count++] = (Anchor){name, node};
    return STATUS_OK;
}

static bool has_member(const Node *map, const char *name) {
    for (int k = 0; k < map->count; k++)
        if (same_keyword(map->items[k]->name, name))
            return true;
    return false;
}

/* `<<: *other` adds the keys that the map does not have itself. */
static Status merge(Parser *self, Node *map, Node *other) {
    if (other->kind == NODE_LIST) {
        for (int k = 0; k < other->count; k++)
            TRY(merge(self, map, other->items[k]));
        return STATUS_OK;
    }
    if (other->kind != NODE_MAP)
        return FAIL_AT(self->error, &other->source, "'<<' takes a map, or a list of maps");
    const Node before = *map;
    for (int k = 0; k < other->count; k++) {
        const char *name = other->items[k]->name;
        /* The search counts too, which bounds its time. */
        TRY(count_bytes(self, (strlen(name) + 1) * (size_t)before.count, &map->source));
        if (!has_member(&before, name))
            TRY(append(self, map, other->items[k]));
    }
    return STATUS_OK;
}

static Status read_node(Parser *self, int depth, bool in_flow, Node **node);

static Status read_list(Parser *self, int depth, Node *list) {
    const bool flow = self->event.data.sequence_start.style == YAML_FLOW_SEQUENCE_STYLE;
    for (;;) {
        TRY(advance(self));
        if (self->event.type == YAML_SEQUENCE_END_EVENT)
            return STATUS_OK;
        Node *item = NULL;
        TRY(read_node(self, depth + 1, flow, &item));
        TRY(append(self, list, item));
    }
}

static Status read_member(Parser *self, int depth, bool flow, Node **member) {
    Node *name = NULL;
    TRY(read_node(self, depth, flow, &name));
    if (!name->text)
        return FAIL_AT(self->error, &name->source, "a key must be a word");
    TRY(advance(self));
    TRY(read_node(self, depth, flow, member));
    (*member)->name = name->text;
    (*member)->name_source = name->source;
    (*member)->tight = name->tight;
    return STATUS_OK;
}

static Status read_map(Parser *self, int depth, Node *map) {
    const bool flow = self->event.data.mapping_start.style == YAML_FLOW_MAPPING_STYLE;
    Node *merged = NULL;
    for (;;) {
        TRY(advance(self));
        if (self->event.type == YAML_MAPPING_END_EVENT)
            return merged ? merge(self, map, merged) : STATUS_OK;
        Node *member = NULL;
        TRY(read_member(self, depth + 1, flow, &member));
        if (!merged && strcmp(member->name, "<<") == 0)
            merged = member;
        else
            TRY(append(self, map, member));
    }
}

static Status read_scalar(Parser *self, bool in_flow, Node *node) {
    const char *text = (const char *)self->event.data.scalar.value;
    if (strlen(text) != self->event.data.scalar.length)
        return FAIL_AT(self->error, &node->source, "a text cannot hold a zero character");
    const bool plain = self->event.data.scalar.style == YAML_PLAIN_SCALAR_STYLE;
    const bool null = plain && (!*text || strcmp(text, "~") == 0 || same_keyword(text, "null"));
    node->kind = null ? NODE_NULL : NODE_SCALAR;
    node->bare = plain && in_flow;
    node->tight = node->bare && self->event.start_mark.index == self->previous_end + 1;
    node->text = arena_text(self->arena, text);
    return node->text ? STATUS_OK : FAIL_MEMORY(self->error);
}

static Status read_node(Parser *self, int depth, bool in_flow, Node **node) {
    const yaml_event_t *event = &self->event;
    if (event->type == YAML_ALIAS_EVENT)
        return expand_alias(self, depth, node);
    const NodeKind kind = event->type == YAML_SCALAR_EVENT           ? NODE_SCALAR
                          : event->type == YAML_SEQUENCE_START_EVENT ? NODE_LIST
                                                                     : NODE_MAP;
    TRY(new_node(self, &(Node){.kind = kind, .source = source_at(self, event->start_mark)}, depth,
                 node));
    /* The three kinds of event begin alike, with an anchor and a tag. */
    const char *tag = (const char *)event->data.scalar.tag;
    if (tag && strstr(tag, "tag:yaml.org,2002:") != tag)
        return FAIL_AT(self->error, &(*node)->source,
                       "'!' starts a YAML tag, and a case has none; put a text in quotes");
    const char *anchor = (const char *)event->data.scalar.anchor;
    anchor = anchor ? arena_text(self->arena, anchor) : NULL;
    if (self->arena->failed)
        return FAIL_MEMORY(self->error);
    TRY(kind == NODE_SCALAR ? read_scalar(self, in_flow, *node)
        : kind == NODE_LIST ? read_list(self, depth, *node)
                            : read_map(self, depth, *node));
    return anchor ? add_anchor(self, anchor, *node) : STATUS_OK;
}

/* Empty documents, as after a last `---`, do not count. */
static Status read_stream(Parser *self, Node **root) {
    TRY(new_node(self, &(Node){.source.file = self->file}, 0, root));
    for (;;) {
        TRY(advance(self));
        if (self->event.type == YAML_STREAM_END_EVENT)
            return STATUS_OK;
        if (self->event.type != YAML_DOCUMENT_START_EVENT)
            continue;
        Node *node = NULL;
        TRY(advance(self));
        TRY(read_node(self, 0, false, &node));
        if (node->kind != NODE_NULL && (*root)->kind != NODE_NULL)
            return FAIL_AT(self->error, &node->source,
                           "a second YAML document starts here; remove the '---' before it");
        if (node->kind != NODE_NULL || (!(*root)->text && (*root)->kind == NODE_NULL))
            *root = node;
    }
}

/* Undo what copying from a page leaves, and libyaml refuses or takes for letters: tabs on a line
 * without content, a fence of Markdown, and no-break spaces where YAML needs a space. */
static void tidy_lines(char *text) {
    char *out = text;
    for (const char *in = text; *in;) {
        const int previous = out > text ? out[-1] : '\n';
        const size_t indent = previous == '\n' ? strspn(in, " \t") : 0;
        if (indent > 0 && strchr("#\n", in[indent])) {
            memset(out, ' ', indent);
            out += indent;
            in += indent;
        } else if (previous == '\n' && strncmp(in, "```", 3) == 0) {
            in += strcspn(in, "\n");
        } else if (blank_length(in) > 1 && strchr("\n :,-[{", previous)) {
            in += blank_length(in);
            *out++ = ' ';
        } else {
            *out++ = *in++;
        }
    }
    *out = '\0';
}

static bool split_lines(Parser *self, const char *text) {
    self->line_count = 1;
    for (const char *c = text; *c; c++)
        self->line_count += *c == '\n';
    char *rest = arena_text(self->arena, text);
    self->lines = NEW(self->arena, char *, self->line_count);
    if (!rest || !self->lines)
        return false;
    for (int k = 0; k < self->line_count; k++)
        self->lines[k] = text_next_line(&rest);
    return true;
}

Status document_parse(Arena *arena, const char *text, const char *file, bool numbered, Node **root,
                      Error *error) {
    Parser self = {.arena = arena, .error = error, .file = file, .numbered = numbered};
    char *input = arena_text(arena, text);
    if (!input)
        return FAIL_MEMORY(error);
    tidy_lines(input);
    if (!split_lines(&self, input) || !yaml_parser_initialize(&self.yaml))
        return FAIL_MEMORY(error);
    yaml_parser_set_encoding(&self.yaml, YAML_UTF8_ENCODING);
    yaml_parser_set_input_string(&self.yaml, (const unsigned char *)input, strlen(input));
    const Status status = read_stream(&self, root);
    yaml_event_delete(&self.event);
    yaml_parser_delete(&self.yaml);
    return status;
}
