/* The formats are those of the section "MSH file format" of Gmsh's reference manual. */
#include "mesh/importing/gmsh_file.h"

#include "mesh/importing/gmsh_groups.h"
#include "mesh/importing/gmsh_scan.h"

#include <locale.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_GROUPS = 10000 };

/* The fewest bytes that an item can take in a file. */
enum { NUMBER_BYTES = 2, ELEMENT_BYTES = 4, RECORD_BYTES = 8 };

/* A point, curve, surface or volume of the model. It starts as a GmshGroup does. */
typedef struct {
    GmshGroup key;
    GmshTags *tags;
} Entity;

typedef struct {
    Arena *arena;
    Error *error;
    Scanner scanner;
    bool is_legacy; /* format 2 */
    int entity_count;
    Entity *entities;
    GmshTags *legacy_tags; /* one for each element of format 2 */
    GmshFile *file;
} Parser;

static int compare_nodes(const void *first, const void *second) {
    const GmshNode *a = first;
    const GmshNode *b = second;
    return (a->tag > b->tag) - (a->tag < b->tag);
}

static Status parse_format(Parser *parser) {
    Scanner *scanner = &parser->scanner;
    const Word version = scan_word(scanner);
    const bool binary = scan_decimal(scanner) != 0;
    const long long size_bytes = scan_decimal(scanner);
    parser->is_legacy = word_is(version, "2.2") || word_is(version, "2.1") || word_is(version, "2");
    if (!scanner->failed && !parser->is_legacy && !word_is(version, "4.1"))
        return FAIL(parser->error, STATUS_BAD_INPUT,
                    "only Gmsh's formats 2.2 and 4.1 can be read; save the mesh again with "
                    "`gmsh -2 -format msh41`");
    scanner->size_bytes = size_bytes == 4 ? 4 : 8;
    scanner->binary = binary;
    if (binary) {
        scan_line_end(scanner);
        const int one = scan_int(scanner);
        scanner->swapped = one == 0x01000000;
        scanner->failed |= one != 1 && !scanner->swapped;
    }
    return STATUS_OK;
}

static Status parse_names(Parser *parser) {
    Scanner text = parser->scanner;
    text.binary = false;
    GmshFile *file = parser->file;
    file->group_count = scan_check_count(&text, scan_decimal(&text), 3 * NUMBER_BYTES);
    if (file->group_count > MAX_GROUPS)
        return FAIL(parser->error, STATUS_BAD_INPUT,
                    "there are more physical groups than the limit of %d; join some", MAX_GROUPS);
    file->groups = NEW(parser->arena, GmshGroup, file->group_count);
    for (int k = 0; file->groups && k < file->group_count; k++) {
        GmshGroup *group = &file->groups[k];
        group->dimension = scan_int(&text);
        group->tag = abs(scan_int(&text));
        const Word name = scan_quoted(&text);
        group->is_named = name.length > 0;
        if (group->is_named)
            group->name = arena_format(parser->arena, "%.*s", name.length, name.start);
    }
    if (parser->arena->failed)
        return FAIL_MEMORY(parser->error);
    parser->scanner.at = text.at;
    parser->scanner.failed = text.failed;
    return STATUS_OK;
}

static void skip_reals(Scanner *scanner, int count) {
    for (int k = 0; k < count && !scanner->failed; k++)
        (void)scan_real(scanner);
}

/* Read a list of numbers and give the first, or 0. */
static int scan_first(Scanner *scanner, long long count) {
    const int checked = scan_check_count(scanner, count, NUMBER_BYTES);
    const int first = checked > 0 ? scan_int(scanner) : 0;
    for (int k = 1; k < checked && !scanner->failed; k++)
        (void)scan_int(scanner);
    return first;
}

/* A lack of memory is reported through the arena. */
static GmshTags *scan_tags(Parser *parser) {
    Scanner *scanner = &parser->scanner;
    const int count = scan_check_count(scanner, scan_size(scanner), NUMBER_BYTES);
    if (count == 0)
        return NULL;
    GmshTags *tags = NEW(parser->arena, GmshTags, count);
    for (int k = 0; tags && k < count; k++)
        tags[k] = (GmshTags){scan_int(scanner), k + 1 < count ? &tags[k + 1] : NULL};
    return tags;
}

static Status parse_entities(Parser *parser) {
    Scanner *scanner = &parser->scanner;
    int counts[4];
    long long sum = 0;
    for (int dimension = 0; dimension < 4; dimension++)
        sum += counts[dimension] = scan_check_count(scanner, scan_size(scanner), RECORD_BYTES);
    parser->entity_count = scan_check_count(scanner, sum, RECORD_BYTES);
    Entity *entity = parser->entities = NEW(parser->arena, Entity, parser->entity_count);
    if (!entity)
        return FAIL_MEMORY(parser->error);
    for (int dimension = 0; dimension < 4; dimension++)
        for (int k = 0; k < counts[dimension] && !scanner->failed; k++, entity++) {
            entity->key = (GmshGroup){.dimension = dimension, .tag = scan_int(scanner)};
            skip_reals(scanner, dimension == 0 ? 3 : 6);
            entity->tags = scan_tags(parser);
            if (parser->arena->failed)
                return FAIL_MEMORY(parser->error);
            if (dimension > 0) /* its bounds */
                (void)scan_first(scanner, scan_size(scanner));
        }
    qsort(parser->entities, (size_t)parser->entity_count, sizeof *entity, gmsh_compare_groups);
    return STATUS_OK;
}

/* The head of $Nodes or $Elements: the number of items, and in format 4 that of blocks. */
static int scan_head(Parser *parser, int item_bytes, int *blocks) {
    Scanner *scanner = &parser->scanner;
    if (parser->is_legacy) {
        const long long count = scan_decimal(scanner);
        if (scanner->binary)
            scan_line_end(scanner);
        return scan_check_count(scanner, count, item_bytes);
    }
    *blocks = scan_check_count(scanner, scan_size(scanner), RECORD_BYTES);
    const long long count = scan_size(scanner);
    (void)scan_size(scanner); /* the least and the greatest tag */
    (void)scan_size(scanner);
    return scan_check_count(scanner, count, item_bytes);
}

/* A block's count, which must not exceed what is left of its section's. */
static int take_from(Scanner *scanner, long long count, int *left) {
    scanner->failed |= count < 0 || count > *left;
    if (scanner->failed)
        return 0;
    *left -= (int)count;
    return (int)count;
}

static void scan_position(Scanner *scanner, GmshNode *node) {
    node->x.x = scan_real(scanner);
    node->x.y = scan_real(scanner);
    node->z = scan_real(scanner);
}

static void scan_node_block(Scanner *scanner, GmshFile *file, int *left) {
    GmshNode *nodes = file->nodes + file->node_count - *left;
    const int dimension = scan_int(scanner);
    (void)scan_int(scanner); /* the entity */
    const bool is_parametric = scan_int(scanner) != 0;
    const int count = take_from(scanner, scan_size(scanner), left);
    for (int k = 0; k < count; k++)
        nodes[k].tag = scan_size(scanner);
    for (int k = 0; k < count; k++) {
        scan_position(scanner, &nodes[k]);
        skip_reals(scanner, is_parametric ? dimension : 0);
    }
}

static Status parse_nodes(Parser *parser) {
    Scanner *scanner = &parser->scanner;
    GmshFile *file = parser->file;
    int blocks = 0;
    int left = file->node_count = scan_head(parser, RECORD_BYTES, &blocks);
    GmshNode *nodes = file->nodes = NEW(parser->arena, GmshNode, file->node_count);
    if (!nodes)
        return FAIL_MEMORY(parser->error);
    for (int k = 0; k < blocks && !scanner->failed; k++)
        scan_node_block(scanner, file, &left);
    for (int k = 0; parser->is_legacy && left > 0 && !scanner->failed; k++, left--) {
        nodes[k].tag = scan_int(scanner);
        scan_position(scanner, &nodes[k]);
    }
    scanner->failed |= left > 0;
    if (scanner->failed)
        return STATUS_OK;
    qsort(nodes, (size_t)file->node_count, sizeof *nodes, compare_nodes);
    for (int k = 1; k < file->node_count; k++)
        if (nodes[k].tag == nodes[k - 1].tag)
            return FAIL(parser->error, STATUS_BAD_INPUT,
                        "node %lld is given twice; save the mesh again from Gmsh", nodes[k].tag);
    return STATUS_OK;
}

static bool is_solid_type(int type) {
    return (type >= 4 && type <= 7) || (type >= 11 && type <= 14) || (type >= 17 && type <= 19) ||
           (type >= 29 && type <= 33);
}

static Status set_type(Parser *parser, int type, GmshElement *element) {
    static const struct {
        int type, corners, nodes;
    } types[] = {{15, 1, 1}, {1, 2, 2}, {8, 2, 3},  {2, 3, 3},
                 {9, 3, 6},  {3, 4, 4}, {16, 4, 8}, {10, 4, 9}};
    for (size_t k = 0; k < sizeof types / sizeof *types; k++)
        if (types[k].type == type || parser->scanner.failed) {
            element->corner_count = types[k].corners;
            element->node_count = types[k].nodes;
            return STATUS_OK;
        }
    if (is_solid_type(type))
        return FAIL(parser->error, STATUS_BAD_INPUT,
                    "the mesh is three-dimensional, and only plane meshes can be used; draw a "
                    "cross-section in the plane z = 0 and mesh it with `gmsh -2`");
    return FAIL(parser->error, STATUS_BAD_INPUT,
                "elements of Gmsh's type %d cannot be used; make triangles or quadrilaterals of "
                "first or second order, as with `gmsh -2 -order 2`",
                type);
}

static Status parse_element_nodes(Parser *parser, GmshElement *element) {
    Scanner *scanner = &parser->scanner;
    GmshFile *file = parser->file;
    for (int k = 0; k < MAX_CELL_NODES; k++)
        element->node[k] = -1;
    for (int k = 0; k < element->node_count; k++) {
        const GmshNode key = {.tag = parser->is_legacy ? scan_int(scanner) : scan_size(scanner)};
        if (scanner->failed)
            return STATUS_OK;
        const GmshNode *node =
            bsearch(&key, file->nodes, (size_t)file->node_count, sizeof key, compare_nodes);
        if (!node)
            return FAIL(parser->error, STATUS_BAD_INPUT,
                        "an element uses node %lld, which the file lacks; save the mesh again "
                        "from Gmsh",
                        key.tag);
        element->node[k] = (int)(node - file->nodes);
    }
    if (element->corner_count > 1)
        file->elements[file->element_count++] = *element;
    return STATUS_OK;
}

/* As text, each element is a block of its own, with its number first. */
static Status parse_legacy_block(Parser *parser, int *left) {
    Scanner *scanner = &parser->scanner;
    if (!scanner->binary)
        (void)scan_int(scanner);
    GmshElement element = {0};
    TRY(set_type(parser, scan_int(scanner), &element));
    const int count = take_from(scanner, scanner->binary ? scan_int(scanner) : 1, left);
    const int tag_count = scan_int(scanner);
    for (int k = 0; k < count && !scanner->failed; k++) {
        if (scanner->binary)
            (void)scan_int(scanner);
        GmshTags *tags = &parser->legacy_tags[parser->file->element_count];
        tags->tag = scan_first(scanner, tag_count);
        element.tags = tags->tag != 0 ? tags : NULL;
        TRY(parse_element_nodes(parser, &element));
    }
    return STATUS_OK;
}

static Status parse_block(Parser *parser, int *left) {
    Scanner *scanner = &parser->scanner;
    GmshGroup key = {.dimension = scan_int(scanner)};
    key.tag = scan_int(scanner);
    const Entity *entity = parser->entities
                               ? bsearch(&key, parser->entities, (size_t)parser->entity_count,
                                         sizeof *entity, gmsh_compare_groups)
                               : NULL;
    GmshElement element = {.tags = entity ? entity->tags : NULL};
    TRY(set_type(parser, scan_int(scanner), &element));
    const int count = take_from(scanner, scan_size(scanner), left);
    for (int k = 0; k < count && !scanner->failed; k++) {
        (void)scan_size(scanner); /* the element's number */
        TRY(parse_element_nodes(parser, &element));
    }
    return STATUS_OK;
}

static Status parse_elements(Parser *parser) {
    Scanner *scanner = &parser->scanner;
    int blocks = 0;
    int left = scan_head(parser, ELEMENT_BYTES, &blocks);
    parser->file->elements = NEW(parser->arena, GmshElement, left);
    parser->legacy_tags = NEW(parser->arena, GmshTags, parser->is_legacy ? left : 0);
    if (parser->arena->failed)
        return FAIL_MEMORY(parser->error);
    while ((left > 0 || blocks > 0) && !scanner->failed) {
        TRY(parser->is_legacy ? parse_legacy_block(parser, &left) : parse_block(parser, &left));
        blocks--;
    }
    return STATUS_OK;
}

static Status parse_body(Parser *parser, Word section) {
    const GmshFile *file = parser->file;
    if (word_is(section, "$PhysicalNames") && !file->groups)
        return parse_names(parser);
    /* Mesh.SaveTopology gives format 2 a section of this name too, with another layout. */
    if (word_is(section, "$Entities") && !parser->entities && !parser->is_legacy)
        return parse_entities(parser);
    if (word_is(section, "$Nodes") && !file->nodes)
        return parse_nodes(parser);
    if (word_is(section, "$Elements") && file->nodes && !file->elements)
        return parse_elements(parser);
    if (word_is(section, "$PartitionedEntities") || word_is(section, "$ParametricNodes"))
        return FAIL(parser->error, STATUS_BAD_INPUT,
                    "%.*s cannot be read; save the mesh unpartitioned, in format 4.1",
                    section.length, section.start);
    parser->scanner.failed |= word_is(section, "$Nodes") || word_is(section, "$Elements");
    return STATUS_OK;
}

static Status parse_section(Parser *parser, Word section) {
    Scanner *scanner = &parser->scanner;
    scanner->failed |= section.start[0] != '$';
    scan_line_end(scanner);
    const char *body = scanner->at;
    if (!scanner->failed)
        TRY(word_is(section, "$MeshFormat") ? parse_format(parser) : parse_body(parser, section));
    if (scanner->at > body) /* what was read must reach the section's end */
        scanner->failed |= scanner->at[strspn(scanner->at, " \t\r\n")] != '$';
    if (!scanner->failed)
        scan_past_section(scanner, section);
    if (!scanner->failed)
        return STATUS_OK;
    return FAIL(parser->error, STATUS_BAD_INPUT,
                "the file is damaged or cut short at %s %lld; save the mesh again from Gmsh",
                scanner->binary ? "byte" : "line",
                scanner->binary ? (long long)(scanner->at - scanner->start)
                                : scan_line_number(scanner));
}

static Status parse_sections(Parser *parser) {
    Scanner *scanner = &parser->scanner;
    if (strncmp(scanner->at, "\xEF\xBB\xBF", 3) == 0)
        scanner->at += 3;
    Word section = scan_word(scanner);
    if (!word_is(section, "$MeshFormat") && !word_is(section, "$Comments"))
        return FAIL(parser->error, STATUS_BAD_INPUT,
                    "this is not a Gmsh mesh, which starts with $MeshFormat; make one from a .geo "
                    "file with `gmsh -2 -order 2`");
    for (; section.length > 0; section = scan_word(scanner))
        TRY(parse_section(parser, section));
    if (!parser->file->elements)
        return FAIL(parser->error, STATUS_BAD_INPUT,
                    "the file has no elements; mesh the geometry with `gmsh -2` before saving it");
    if (parser->is_legacy)
        TRY(gmsh_merge_copies(parser->arena, parser->file, parser->error));
    return gmsh_list_groups(parser->arena, parser->file, parser->error);
}

Status gmsh_parse(Arena *arena, const char *bytes, size_t size, GmshFile *file, Error *error) {
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain)
        return FAIL_MEMORY(error);
    const locale_t before = uselocale(plain);
    *file = (GmshFile){0};
    Parser parser = {
        arena, error, {.start = bytes, .at = bytes, .end = bytes + size}, .file = file};
    const Status status = parse_sections(&parser);
    (void)uselocale(before);
    freelocale(plain);
    return status;
}
