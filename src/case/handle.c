#include "case/handle.h"

#include "base/text.h"
#include "case/case.h"

#include <stdlib.h>
#include <string.h>

menisk_case *menisk_case_create(void) {
    return calloc(1, sizeof(menisk_case));
}

static void drop_draft(menisk_case *self) {
    arena_release(&self->draft_arena);
    self->draft = NULL;
}

void menisk_case_destroy(menisk_case *self) {
    if (!self)
        return;
    drop_draft(self);
    arena_release(&self->arena);
    free(self);
}

const char *menisk_case_message(const menisk_case *self) {
    return self ? self->error.message : "out of memory";
}

Error *case_error(menisk_case *self) {
    return &self->error;
}

Status handle_document(menisk_case *self, Arena *arena, Node **root) {
    const char *file = arena_text(arena, self->file ? self->file : "case");
    if (!file)
        return FAIL_MEMORY(&self->error);
    TRY(document_parse(arena, self->text ? self->text : "", file, true, root, &self->error));
    for (int k = 0; k < self->change_count; k++)
        TRY(change_apply(arena, &self->changes[k], *root, &self->error));
    return STATUS_OK;
}

static Status decode(Arena *arena, const char *name, const char *yaml, char **text, Error *error) {
    const size_t limit = (size_t)MAX_CASE_MEGABYTES * MEGABYTE;
    const size_t size = strnlen(yaml, limit + 1);
    if (size > limit)
        return FAIL(error, STATUS_BAD_INPUT, "%.200s: the text is larger than the limit of %d MB",
                    name, MAX_CASE_MEGABYTES);
    return text_decode(arena, name, yaml, size, text, error);
}

/* Fill an empty handle from a file if there is a path, else from the YAML. */
static Status fill(menisk_case *self, const char *path, const char *yaml) {
    char *text = NULL;
    if (path) {
        const char *slash = strrchr(path, '/');
        self->file = arena_text(&self->arena, path);
        self->directory =
            arena_format(&self->arena, "%.*s", slash ? (int)(slash - path) + 1 : 0, path);
        if (self->arena.failed)
            return FAIL_MEMORY(&self->error);
        TRY(text_load(&self->arena, path, MAX_CASE_MEGABYTES, &text, &self->error));
    } else if (yaml) {
        TRY(decode(&self->arena, "case", yaml, &text, &self->error));
    } else {
        return FAIL(&self->error, STATUS_BAD_INPUT, "the case's path or text is NULL");
    }
    self->text = text;
    return handle_document(self, &self->draft_arena, &self->draft);
}

/* A failure leaves the case as it was. */
static menisk_status replace(menisk_case *self, const char *path, const char *yaml) {
    menisk_case next = {0};
    const Status status = fill(&next, path, yaml);
    menisk_case *spare = status == STATUS_OK ? self : &next;
    drop_draft(spare);
    arena_release(&spare->arena);
    if (status == STATUS_OK)
        *self = next;
    else
        self->error = next.error;
    return (menisk_status)status;
}

menisk_status menisk_case_load(menisk_case *self, const char *path) {
    return replace(self, path, NULL);
}

menisk_status menisk_case_parse(menisk_case *self, const char *yaml) {
    return replace(self, NULL, yaml);
}

static Status record(menisk_case *self, Change change) {
    if (!change.key || (!change.yaml && !change.function))
        return FAIL(&self->error, STATUS_BAD_INPUT, "a setting's key or value is NULL");
    char *key = NULL;
    char *yaml = NULL;
    TRY(decode(&self->arena, "a setting's key", change.key, &key, &self->error));
    if (change.yaml)
        TRY(decode(&self->arena, key, change.yaml, &yaml, &self->error));
    change.key = key;
    change.yaml = yaml;
    if (!RESERVE(&self->arena, self->changes, self->change_capacity, self->change_count + 1))
        return FAIL_MEMORY(&self->error);
    if (!self->draft)
        TRY(handle_document(self, &self->draft_arena, &self->draft));
    TRY(change_apply(&self->draft_arena, &change, self->draft, &self->error));
    self->changes[self->change_count++] = change;
    return STATUS_OK;
}

/* A failure leaves the case as it was. */
static menisk_status change(menisk_case *self, Change wanted) {
    const Status status = record(self, wanted);
    self->arena.failed = false;
    if (status != STATUS_OK)
        drop_draft(self);
    return (menisk_status)status;
}

menisk_status menisk_case_set(menisk_case *self, const char *key, const char *yaml) {
    return change(self, (Change){.key = key, .yaml = yaml});
}

menisk_status menisk_case_set_function(menisk_case *self, const char *key, menisk_function function,
                                       void *data) {
    return change(self, (Change){.key = key, .function = function, .data = data});
}
