#include "mesh/importing/gmsh_groups.h"

#include <stdlib.h>
#include <string.h>

/* A reversed group lists the corners in another order, so they are compared sorted. */
typedef struct {
    int corner[4];
    int element;
} CellKey;

static int compare_ints(const void *first, const void *second) {
    const int a = *(const int *)first;
    const int b = *(const int *)second;
    return (a > b) - (a < b);
}

static int compare_cells(const void *first, const void *second) {
    const CellKey *a = first;
    const CellKey *b = second;
    const int order = memcmp(a->corner, b->corner, sizeof a->corner);
    return order ? order : compare_ints(&a->element, &b->element);
}

static CellKey key_of(const GmshFile *file, int index) {
    const GmshElement *cell = &file->elements[index];
    CellKey key = {{-1, -1, -1, -1}, index};
    memcpy(key.corner, cell->node, (size_t)cell->corner_count * sizeof(int));
    qsort(key.corner, (size_t)cell->corner_count, sizeof(int), compare_ints);
    return key;
}

/* Copies are left without corners. */
static void absorb_copies(GmshFile *file, const CellKey *keys, int count) {
    for (int k = 1, kept = 0; k < count; k++) {
        if (memcmp(keys[k].corner, keys[kept].corner, sizeof keys->corner) != 0) {
            kept = k;
            continue;
        }
        GmshElement *cell = &file->elements[keys[kept].element];
        GmshElement *copy = &file->elements[keys[k].element];
        copy->corner_count = 0;
        if (copy->tags) {
            copy->tags->next = cell->tags;
            cell->tags = copy->tags;
        }
    }
}

Status gmsh_merge_copies(Arena *arena, GmshFile *file, Error *error) {
    CellKey *keys = NEW(arena, CellKey, file->element_count);
    if (!keys)
        return FAIL_MEMORY(error);
    int count = 0;
    for (int k = 0; k < file->element_count; k++)
        if (file->elements[k].corner_count > 2)
            keys[count++] = key_of(file, k);
    qsort(keys, (size_t)count, sizeof *keys, compare_cells);
    absorb_copies(file, keys, count);
    int kept = 0;
    for (int k = 0; k < file->element_count; k++)
        if (file->elements[k].corner_count > 0)
            file->elements[kept++] = file->elements[k];
    file->element_count = kept;
    return STATUS_OK;
}

int gmsh_compare_groups(const void *first, const void *second) {
    const GmshGroup *a = first;
    const GmshGroup *b = second;
    const int order = compare_ints(&a->dimension, &b->dimension);
    return order ? order : compare_ints(&a->tag, &b->tag);
}

static GmshGroup group_key(const GmshElement *element, int tag) {
    return (GmshGroup){.dimension = element->corner_count > 2 ? SURFACE_DIMENSION : CURVE_DIMENSION,
                       .tag = abs(tag)};
}

const GmshGroup *gmsh_group_of(const GmshFile *file, const GmshElement *element, int tag) {
    const GmshGroup key = group_key(element, tag);
    return bsearch(&key, file->groups, (size_t)file->group_count, sizeof key, gmsh_compare_groups);
}

/* With repeats. The elements of one entity share their list. */
static void add_used_groups(Arena *arena, GmshFile *file) {
    int capacity = file->group_count;
    for (const GmshElement *element = file->elements;
         element < file->elements + file->element_count; element++) {
        if (element > file->elements && element->tags == element[-1].tags &&
            element->corner_count == element[-1].corner_count)
            continue;
        for (const GmshTags *tags = element->tags; tags; tags = tags->next) {
            const GmshGroup key = group_key(element, tags->tag);
            const int count = file->group_count;
            if (count > 0 && gmsh_compare_groups(&key, &file->groups[count - 1]) == 0)
                continue;
            if (!RESERVE(arena, file->groups, capacity, count + 1))
                return;
            file->groups[file->group_count++] = key;
        }
    }
}

static Status drop_repeats(GmshFile *file, Error *error) {
    int count = 1;
    for (const GmshGroup *group = file->groups + 1; group < file->groups + file->group_count;
         group++) {
        GmshGroup *last = &file->groups[count - 1];
        if (gmsh_compare_groups(group, last) != 0)
            file->groups[count++] = *group;
        else if (group->is_named && last->is_named && strcmp(group->name, last->name) != 0)
            return FAIL(error, STATUS_BAD_INPUT,
                        "the physical groups '%s' and '%s' both have the number %d, whose sign "
                        "gives only a direction; number one of them anew",
                        last->name, group->name, group->tag);
        else if (group->is_named)
            *last = *group;
    }
    file->group_count = count;
    return STATUS_OK;
}

Status gmsh_list_groups(Arena *arena, GmshFile *file, Error *error) {
    add_used_groups(arena, file);
    if (arena->failed)
        return FAIL_MEMORY(error);
    if (file->group_count == 0)
        return STATUS_OK;
    qsort(file->groups, (size_t)file->group_count, sizeof *file->groups, gmsh_compare_groups);
    TRY(drop_repeats(file, error));
    for (GmshGroup *group = file->groups; group < file->groups + file->group_count; group++)
        if (!group->is_named)
            group->name = arena_format(arena, "%d", group->tag);
    return arena->failed ? FAIL_MEMORY(error) : STATUS_OK;
}
