/* From a tree to YAML, by libyaml's emitter. */
#include "case/document.h"

#include <string.h>
#include <yaml.h>

typedef struct {
    Arena *arena;
    yaml_emitter_t yaml;
    yaml_event_t event;
    char *text;
    int length, capacity;
} Writer;

static int collect(void *data, unsigned char *bytes, size_t size) {
    Writer *self = data;
    if (!RESERVE(self->arena, self->text, self->capacity, self->length + (int)size + 1))
        return 0;
    memcpy(self->text + self->length, bytes, size);
    self->length += (int)size;
    return 1;
}

static bool emit(Writer *self, int initialized) {
    return initialized && yaml_emitter_emit(&self->yaml, &self->event);
}

static bool write_scalar(Writer *self, const char *text) {
    return emit(self, yaml_scalar_event_initialize(&self->event, NULL, NULL, (yaml_char_t *)text,
                                                   -1, 1, 1, YAML_ANY_SCALAR_STYLE));
}

static bool holds_map(const Node *node) {
    for (int k = 0; k < node->count; k++)
        if (node->items[k]->kind == NODE_MAP || holds_map(node->items[k]))
            return true;
    return false;
}

static bool write_node(Writer *self, const Node *node, bool flow) {
    if (!node_is_collection(node))
        return write_scalar(self, node->function ? "C function" : node->text ? node->text : "null");
    const bool map = node->kind == NODE_MAP;
    yaml_event_t *event = &self->event;
    bool written =
        emit(self, map ? yaml_mapping_start_event_initialize(event, NULL, NULL, 1,
                                                             flow ? YAML_FLOW_MAPPING_STYLE
                                                                  : YAML_BLOCK_MAPPING_STYLE)
                       : yaml_sequence_start_event_initialize(event, NULL, NULL, 1,
                                                              flow ? YAML_FLOW_SEQUENCE_STYLE
                                                                   : YAML_BLOCK_SEQUENCE_STYLE));
    for (int k = 0; written && k < node->count; k++) {
        const Node *item = node->items[k];
        if (!item->implied)
            written = (!map || write_scalar(self, item->name)) &&
                      write_node(self, item, flow || !holds_map(item));
    }
    return written && emit(self, map ? yaml_mapping_end_event_initialize(event)
                                     : yaml_sequence_end_event_initialize(event));
}

const char *document_write(Arena *arena, const Node *root, bool one_line) {
    Writer self = {.arena = arena};
    if (!yaml_emitter_initialize(&self.yaml))
        return NULL;
    yaml_emitter_set_output(&self.yaml, collect, &self);
    yaml_emitter_set_unicode(&self.yaml, 1);
    yaml_emitter_set_width(&self.yaml, -1);
    const bool written =
        emit(&self, yaml_stream_start_event_initialize(&self.event, YAML_UTF8_ENCODING)) &&
        emit(&self, yaml_document_start_event_initialize(&self.event, NULL, NULL, NULL, 1)) &&
        write_node(&self, root, one_line) &&
        emit(&self, yaml_document_end_event_initialize(&self.event, 1)) &&
        emit(&self, yaml_stream_end_event_initialize(&self.event));
    yaml_emitter_delete(&self.yaml);
    if (!written)
        return NULL;
    if (one_line)
        self.text[strcspn(self.text, "\n")] = '\0';
    return self.text;
}
