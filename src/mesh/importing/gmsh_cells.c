#include "mesh/importing/gmsh_cells.h"

#include "geometry/box.h"
#include "mesh/importing/gmsh_groups.h"
#include "mesh/importing/gmsh_labels.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { ORDER_BITS = 24 };

/* An element of the file or a side of a cell, and the key to sort it by. */
typedef struct {
    uint64_t key;
    int index;
} Ranked;

typedef struct {
    Arena *scratch;
    Error *error;
    const GmshFile *file;
    const Domain *domain;
    Mesh *mesh;
    MeshLabels *labels;
    Box box;
    int *node_of;  /* for each node of the file, that of the mesh, or NONE */
    Ranked *sides; /* by their ends */
} Builder;

static int compare_keys(const void *first, const void *second) {
    const Ranked *a = first;
    const Ranked *b = second;
    return (a->key > b->key) - (a->key < b->key);
}

static int compare_ranks(const void *first, const void *second) {
    const int order = compare_keys(first, second);
    return order ? order : ((const Ranked *)first)->index - ((const Ranked *)second)->index;
}

static Vec2 element_node(const Builder *builder, const GmshElement *element, int k) {
    return builder->file->nodes[element->node[k]].x;
}

/* Count the cells, and see that they lie in one plane. */
static Status survey(Builder *builder) {
    const GmshFile *file = builder->file;
    const GmshElement *first = NULL;
    double tilt = 0;
    for (const GmshElement *cell = file->elements; cell < file->elements + file->element_count;
         cell++) {
        if (cell->corner_count == 2)
            continue;
        first = first ? first : cell;
        builder->mesh->shape = cell->corner_count == 3 ? CELL_TRIANGLE : CELL_QUAD;
        builder->mesh->cell_count++;
        for (int k = 0; k < cell->node_count; k++) {
            builder->box = box_add(builder->box, element_node(builder, cell, k));
            tilt = fmax(tilt, fabs(file->nodes[cell->node[k]].z - file->nodes[first->node[0]].z));
        }
    }
    if (!first)
        return FAIL(builder->error, STATUS_BAD_INPUT,
                    "the mesh has no triangles or quadrilaterals; mesh it with `gmsh -2`, and put "
                    "each surface in a Physical Surface(\"fluid\"), or Gmsh leaves it out");
    if (tilt > box_tolerance(builder->box, 1e-7))
        return FAIL(builder->error, STATUS_BAD_INPUT,
                    "the mesh is three-dimensional or tilted; draw it in the plane z = 0");
    if (!(box_size(builder->box) > 1e-90 && box_tolerance(builder->box, 1) < 1e90))
        return FAIL(builder->error, STATUS_BAD_INPUT,
                    "the mesh is too large or too small to compute with; check its units");
    if (builder->mesh->cell_count > MAX_MESH_CELLS)
        return FAIL(builder->error, STATUS_BAD_INPUT,
                    "the mesh has more than the limit of %d elements; make a coarser one",
                    MAX_MESH_CELLS);
    return STATUS_OK;
}

/* The place of an element's centre on a Z-shaped curve that fills the box. */
static uint64_t morton_key(const Builder *builder, const GmshElement *element) {
    Vec2 centre = {0, 0};
    for (int k = 0; k < element->corner_count; k++)
        centre = vec_add(centre, vec_sub(element_node(builder, element, k), builder->box.low));
    centre =
        vec_scale(ldexp(1.0 / element->corner_count, ORDER_BITS) / box_size(builder->box), centre);
    uint64_t key = 0;
    for (unsigned bit = 0; bit < ORDER_BITS; bit++)
        key |= ((uint64_t)centre.x & (1ULL << bit)) << bit | ((uint64_t)centre.y & (1ULL << bit))
                                                                 << (bit + 1);
    return key;
}

static int fluid_named(const Domain *domain, const char *name) {
    for (int k = 0; k < domain->fluid_count; k++)
        if (strcmp(domain->fluid_names[k], name) == 0)
            return k;
    return NONE;
}

/* No group of the element names a fluid. A case with one fluid needs no name for it. */
static Status assume_fluid(const Builder *builder, const GmshElement *element, int *fluid) {
    const Domain *domain = builder->domain;
    const GmshGroup *group = NULL;
    for (const GmshTags *tags = element->tags; tags && !(group && group->is_named);
         tags = tags->next)
        group = gmsh_group_of(builder->file, element, tags->tag);
    *fluid = 0;
    if (domain->fluid_count == 1 && !(group && group->is_named))
        return STATUS_OK;
    const char *example = domain->fluid_count > 0 ? domain->fluid_names[0] : "liquid";
    const Vec2 at = element_node(builder, element, 0);
    if (group)
        return FAIL(builder->error, STATUS_BAD_INPUT,
                    "the physical surface '%s' is not among the case's fluids, such as '%s'; "
                    "rename one of the two",
                    group->name, example);
    return FAIL(builder->error, STATUS_BAD_INPUT,
                "the surface at (%g, %g) has no name; give it that of its fluid, as in Physical "
                "Surface(\"%s\")",
                at.x, at.y, example);
}

static Status find_fluid(const Builder *builder, const GmshElement *element, int *fluid) {
    const Domain *domain = builder->domain;
    const Vec2 at = element_node(builder, element, 0);
    *fluid = NONE;
    for (const GmshTags *tags = element->tags; tags; tags = tags->next) {
        const char *name = gmsh_group_of(builder->file, element, tags->tag)->name;
        const int named = fluid_named(domain, name);
        if (named != NONE && *fluid != NONE && named != *fluid)
            return FAIL(builder->error, STATUS_BAD_INPUT,
                        "the surface at (%g, %g) is in both '%s' and '%s'; take it out of one",
                        at.x, at.y, domain->fluid_names[*fluid], name);
        *fluid = named != NONE ? named : *fluid;
    }
    return *fluid != NONE ? STATUS_OK : assume_fluid(builder, element, fluid);
}

static int add_node(Mesh *mesh, Vec2 x) {
    mesh->x[mesh->node_count] = x;
    return mesh->node_count++;
}

static bool is_clockwise(const Builder *builder, const GmshElement *element) {
    const int corners = element->corner_count;
    const Vec2 origin = element_node(builder, element, 0);
    double area = 0;
    for (int k = 0; k < corners; k++) {
        const Vec2 from = element_node(builder, element, k);
        const Vec2 to = element_node(builder, element, (k + 1) % corners);
        area += vec_cross(vec_sub(from, origin), vec_sub(to, origin));
    }
    return area < 0;
}

/* Nodes that the element lacks are left as NONE. */
static void copy_cell(const Builder *builder, const GmshElement *element, int *nodes) {
    static const int mirrored[2][MAX_CELL_NODES] = {{0, 2, 1, 5, 4, 3},
                                                    {0, 3, 2, 1, 7, 6, 5, 4, 8}};
    const bool mirror = is_clockwise(builder, element);
    for (int k = 0; k < element->node_count; k++) {
        const int given = element->node[mirror ? mirrored[element->corner_count == 4][k] : k];
        if (builder->node_of[given] == NONE)
            builder->node_of[given] = add_node(builder->mesh, builder->file->nodes[given].x);
        nodes[k] = builder->node_of[given];
    }
}

static Status copy_cells(const Builder *builder) {
    const GmshFile *file = builder->file;
    const Mesh *mesh = builder->mesh;
    Ranked *order = NEW(builder->scratch, Ranked, mesh->cell_count);
    if (!order)
        return FAIL_MEMORY(builder->error);
    for (int k = 0, cell = 0; k < file->element_count; k++)
        if (file->elements[k].corner_count > 2)
            order[cell++] = (Ranked){morton_key(builder, &file->elements[k]), k};
    qsort(order, (size_t)mesh->cell_count, sizeof *order, compare_ranks);
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        const GmshElement *element = &file->elements[order[cell].index];
        TRY(find_fluid(builder, element, &builder->labels->cell_fluid[cell]));
        copy_cell(builder, element, mesh->cell_nodes + (size_t)cell * mesh->shape);
    }
    return STATUS_OK;
}

static uint64_t side_key(int a, int b) {
    return (uint64_t)(a < b ? a : b) << 32U | (uint64_t)(a < b ? b : a);
}

static int *middle_of(const Mesh *mesh, int side) {
    const int corners = cell_corners(mesh->shape);
    return &mesh->cell_nodes[(side / corners) * (int)mesh->shape + corners + side % corners];
}

/* Sort the sides, and give a shared middle to those that have none. */
static Status complete_sides(const Builder *builder) {
    Mesh *mesh = builder->mesh;
    const int corners = cell_corners(mesh->shape);
    const int count = corners * mesh->cell_count;
    Ranked *sides = builder->sides;
    int node[3];
    for (int k = 0; k < count; k++) {
        mesh_side_nodes(mesh, k / corners, k % corners, node);
        sides[k] = (Ranked){side_key(node[0], node[2]), k};
    }
    qsort(sides, (size_t)count, sizeof *sides, compare_ranks);
    for (int k = 0; k < count; k++) {
        mesh_side_nodes(mesh, sides[k].index / corners, sides[k].index % corners, node);
        const Vec2 halfway = vec_scale(0.5, vec_add(mesh->x[node[0]], mesh->x[node[2]]));
        const bool is_shared = k > 0 && sides[k].key == sides[k - 1].key;
        const int shared = is_shared ? *middle_of(mesh, sides[k - 1].index) : NONE;
        if (node[1] == NONE)
            *middle_of(mesh, sides[k].index) = is_shared ? shared : add_node(mesh, halfway);
        else if (is_shared && node[1] != shared)
            return FAIL(builder->error, STATUS_BAD_INPUT,
                        "two elements disagree about their side at (%g, %g); mesh all surfaces "
                        "together, at one order",
                        halfway.x, halfway.y);
    }
    return STATUS_OK;
}

/* The centre of an eight-node quadrilateral: half the middles less a quarter of the corners. */
static void complete_centres(Mesh *mesh) {
    static const double weights[] = {-0.25, -0.25, -0.25, -0.25, 0.5, 0.5, 0.5, 0.5};
    for (int cell = 0; mesh->shape == CELL_QUAD && cell < mesh->cell_count; cell++) {
        int *nodes = mesh->cell_nodes + (size_t)cell * CELL_QUAD;
        if (nodes[CELL_QUAD - 1] == NONE)
            nodes[CELL_QUAD - 1] = add_node(mesh, combine(CELL_QUAD - 1, weights, nodes, mesh->x));
    }
}

static bool parts_fluids(const Builder *builder, const Ranked *side, const Ranked *other) {
    const int corners = cell_corners(builder->mesh->shape);
    const int *fluid = builder->labels->cell_fluid;
    return fluid[side->index / corners] != fluid[other->index / corners];
}

static GmshLine place_line(const Builder *builder, const GmshElement *element) {
    const Mesh *mesh = builder->mesh;
    GmshLine line = {element,
                     {builder->node_of[element->node[0]], builder->node_of[element->node[1]]},
                     .middle = NONE};
    const Ranked key = {.key = side_key(line.end[0], line.end[1])};
    const size_t count = (size_t)cell_corners(mesh->shape) * (size_t)mesh->cell_count;
    const Ranked *side = bsearch(&key, builder->sides, count, sizeof key, compare_keys);
    if (!side)
        return line;
    if (side > builder->sides && side[-1].key == key.key)
        side--;
    const bool is_shared = side + 1 < builder->sides + count && side[1].key == key.key;
    line.middle = *middle_of(mesh, side->index);
    line.needs_name = !is_shared || parts_fluids(builder, side, side + 1);
    return line;
}

static Status label_sides(const Builder *builder) {
    const GmshFile *file = builder->file;
    GmshLine *lines =
        NEW(builder->scratch, GmshLine, file->element_count - builder->mesh->cell_count);
    if (!lines)
        return FAIL_MEMORY(builder->error);
    int count = 0;
    for (int k = 0; k < file->element_count; k++)
        if (file->elements[k].corner_count == 2)
            lines[count++] = place_line(builder, &file->elements[k]);
    const GmshLines placed = {file, count, lines};
    return gmsh_label_sides(builder->scratch, &placed, builder->domain, builder->mesh,
                            builder->labels, builder->error);
}

Status gmsh_make_cells(Arena *scratch, const GmshFile *file, const Domain *domain, Mesh *mesh,
                       MeshLabels *labels, Error *error) {
    Builder builder = {scratch, error, file, domain, mesh, labels, .box = box_empty()};
    TRY(survey(&builder));
    if (file->group_count == 0)
        return FAIL(error, STATUS_BAD_INPUT,
                    "the mesh has no physical groups that name its boundaries; add lines such as "
                    "`Physical Curve(\"wall\") = {1, 3};` and `Physical Surface(\"liquid\") = "
                    "{1};` to the .geo file and mesh it again, without -save_all");
    const int most_nodes = mesh->cell_count * (int)mesh->shape;
    builder.node_of = new_indices(scratch, file->node_count);
    builder.sides = NEW(scratch, Ranked, cell_corners(mesh->shape) * mesh->cell_count);
    labels->cell_fluid = NEW(scratch, int, mesh->cell_count);
    mesh->x = NEW(scratch, Vec2, most_nodes);
    mesh->cell_nodes = new_indices(&mesh->arena, most_nodes);
    if (scratch->failed || mesh->arena.failed)
        return FAIL_MEMORY(error);
    TRY(copy_cells(&builder));
    TRY(complete_sides(&builder));
    complete_centres(mesh);
    mesh->x = COPY(&mesh->arena, Vec2, mesh->x, mesh->node_count);
    return label_sides(&builder);
}
