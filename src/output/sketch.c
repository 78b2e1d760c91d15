/* A large mesh is coarsened by vertex clustering: the vertices of one fluid in one square of a
 * grid merge, and the triangles that collapse are dropped. Cells larger than a square remain. */
#include "output/sketch.h"

#include <string.h>

enum { MAX_TRIANGLES = 2 * SKETCH_MAX_CELLS, MAX_OUTLINE_EDGES = 10000, SEARCHES = 8 };

typedef struct {
    uint64_t key; /* of the square and the fluid; 0 in an empty slot */
    int place;    /* of the vertex that stands for the cluster */
    int node;     /* in the sketch, or NONE */
} Cluster;

typedef struct {
    const Frame *frame;
    Vec2 low;
    double extent, square;
    unsigned char *rank; /* for each node: corners, then outlines, are the ones to keep */
    size_t slot_count;   /* a power of two */
    Cluster *slots;
} Clustering;

static int *counting(Arena *arena, int count) {
    int *numbers = NEW(arena, int, count);
    for (int k = 0; numbers && k < count; k++)
        numbers[k] = k;
    return numbers;
}

static void measure(Clustering *clustering) {
    const Mesh *mesh = clustering->frame->mesh;
    Vec2 low = {INFINITY, INFINITY}, high = {-INFINITY, -INFINITY};
    for (int k = 0; k < mesh->edge_count; k++) {
        const int node = mesh->edges[k].node[0];
        const Vec2 x = clustering->frame->x[node];
        low = (Vec2){fmin(low.x, x.x), fmin(low.y, x.y)};
        high = (Vec2){fmax(high.x, x.x), fmax(high.y, x.y)};
        clustering->rank[node] = 1;
    }
    for (int k = 0; k < mesh->layout.corner_count; k++)
        if (mesh->corner_node[k] != NONE)
            clustering->rank[mesh->corner_node[k]] = 2;
    clustering->low = low;
    clustering->extent = fmax(high.x - low.x, high.y - low.y);
}

static uint64_t square_index(double offset, double square) {
    const double index = offset / square;
    return index > 0 && index < 0x1p20 ? (uint64_t)index : 0;
}

static Cluster *cluster_at(const Clustering *clustering, int place) {
    const Mesh *mesh = clustering->frame->mesh;
    const Vec2 offset = vec_sub(clustering->frame->x[mesh->cell_nodes[place]], clustering->low);
    const uint64_t key = (uint64_t)(mesh_fluid(mesh, place / (int)mesh->shape) + 1) << 40U |
                         square_index(offset.x, clustering->square) << 20U |
                         square_index(offset.y, clustering->square);
    size_t slot = (size_t)(key * 0x9E3779B97F4A7C15U >> 32U);
    Cluster *cluster = NULL;
    do
        cluster = &clustering->slots[slot++ & (clustering->slot_count - 1)];
    while (cluster->key != 0 && cluster->key != key);
    if (cluster->key == 0)
        *cluster = (Cluster){key, place, NONE};
    return cluster;
}

/* Ties go to the lower node, so that the fluids on both sides of a surface choose alike. */
static void offer(const Clustering *clustering, Cluster *cluster, int place) {
    const int *nodes = clustering->frame->mesh->cell_nodes;
    const int node = nodes[place], holder = nodes[cluster->place];
    const int lead = clustering->rank[node] - clustering->rank[holder];
    if (lead > 0 || (lead == 0 && node < holder))
        cluster->place = place;
}

/* Cluster the vertices, and list the triangles that remain. False if there are too many. */
static bool collapse(const Clustering *clustering, Cluster **triangles, int *count) {
    const Mesh *mesh = clustering->frame->mesh;
    memset(clustering->slots, 0, clustering->slot_count * sizeof(Cluster));
    *count = 0;
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        Cluster *corner[4];
        for (int k = 0; k < cell_corners(mesh->shape); k++) {
            const int place = cell * (int)mesh->shape + k;
            corner[k] = cluster_at(clustering, place);
            offer(clustering, corner[k], place);
            if (k < 2 || corner[0] == corner[k - 1] || corner[0] == corner[k] ||
                corner[k - 1] == corner[k])
                continue;
            if (*count == MAX_TRIANGLES)
                return false;
            Cluster **triangle = triangles + 3 * (*count)++;
            triangle[0] = corner[0];
            triangle[1] = corner[k - 1];
            triangle[2] = corner[k];
        }
    }
    return true;
}

/* Bisect, in the logarithm, for the smallest square that leaves few enough triangles. */
static int collapse_least(Clustering *clustering, Cluster **triangles) {
    double too_small = 0x1p-19 * clustering->extent, enough = clustering->extent;
    int count = 0;
    for (int search = 0; search < SEARCHES; search++) {
        clustering->square = sqrt(too_small) * sqrt(enough);
        *(collapse(clustering, triangles, &count) ? &enough : &too_small) = clustering->square;
    }
    clustering->square = enough;
    collapse(clustering, triangles, &count);
    return count;
}

/* Give the outline nodes of its own, and leave edges out if it has too many. */
static void thin_outline(Sketch *sketch, int edge_count) {
    const int stride = 1 + (edge_count - 1) / MAX_OUTLINE_EDGES;
    if (sketch->outline.stretch_count > MAX_OUTLINE_EDGES)
        sketch->outline.stretch_count = MAX_OUTLINE_EDGES;
    for (int k = 0; k < sketch->outline.stretch_count; k++) {
        NodeRun *stretch = &sketch->outline.stretches[k];
        const int64_t last = stretch->node_count - 1;
        const int kept = 2 * (1 + (int)(last / 2 - 1) / stride);
        for (int j = 0; j <= kept; j++) {
            sketch->node[sketch->node_count] = stretch->nodes[j * last / kept];
            stretch->nodes[j] = sketch->node_count++;
        }
        stretch->node_count = kept + 1;
    }
}

static void coarsen(Arena *arena, const Frame *frame, Sketch *sketch) {
    const Mesh *mesh = frame->mesh;
    Clustering clustering = {.frame = frame, .slot_count = 1};
    /* There are fewer vertices than half the nodes, and only those on edges have two fluids. */
    while (clustering.slot_count < (size_t)mesh->node_count + 2 * (size_t)mesh->edge_count)
        clustering.slot_count *= 2;
    clustering.slots = NEW(arena, Cluster, clustering.slot_count);
    clustering.rank = NEW(arena, unsigned char, mesh->node_count);
    Cluster **triangles = NEW(arena, Cluster *, 3 * MAX_TRIANGLES);
    sketch->node = NEW(arena, int, 3 * MAX_TRIANGLES + 5 * MAX_OUTLINE_EDGES);
    sketch->cell_nodes = NEW(arena, int, 3 * MAX_TRIANGLES);
    sketch->place = NEW(arena, int, 3 * MAX_TRIANGLES);
    if (arena->failed)
        return;
    measure(&clustering);
    sketch->cell_size = 3;
    sketch->cell_count = collapse_least(&clustering, triangles);
    for (int k = 0; k < 3 * sketch->cell_count; k++) {
        Cluster *cluster = triangles[k];
        if (cluster->node == NONE) {
            cluster->node = sketch->node_count++;
            sketch->node[cluster->node] = mesh->cell_nodes[cluster->place];
        }
        sketch->cell_nodes[k] = cluster->node;
        sketch->place[k] = cluster->place;
    }
    thin_outline(sketch, mesh->edge_count);
}

Sketch sketch_of(Arena *arena, const Frame *frame) {
    const Mesh *mesh = frame->mesh;
    Sketch sketch = {.outline = outline_trace(arena, mesh)};
    if (mesh->cell_count > SKETCH_MAX_CELLS) {
        coarsen(arena, frame, &sketch);
        return sketch;
    }
    sketch.cell_size = (int)mesh->shape;
    sketch.node_count = mesh->node_count;
    sketch.cell_count = mesh->cell_count;
    sketch.node = counting(arena, mesh->node_count);
    sketch.cell_nodes = mesh->cell_nodes;
    sketch.place = counting(arena, mesh->cell_count * sketch.cell_size);
    return sketch;
}
