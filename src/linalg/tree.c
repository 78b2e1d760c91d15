/* The elimination tree of the nodes (Liu's algorithm), with neighbours in the tree merged into one
 * front wherever that stores few zeros. */
#include "linalg/tree.h"

#include "linalg/ordering.h"

/* A merger saves a front's overheads and the adding up of its border, and may store zeros worth as
 * much: this many, plus this share of the border's square. */
static const double FREE_ZEROS = 60;
static const double ZEROS_PER_BORDER_ENTRY = 0.005;

typedef struct {
    int parent, child, sibling; /* in the elimination tree */
    int pivots, border;         /* numbers of unknowns, with those of the nodes merged into it */
    bool merged;                /* into its parent */
    int span;                   /* the number of fronts in its subtree */
    int front;
    int unused; /* the first front of its subtree that is not yet given to a child */
    int mark;
} Node;

/* Nodes are known by their step: their place in the ordering. */
typedef struct {
    Ordering ordering;
    int count;
    int *step_of;
    Node *nodes;
} Analysis;

static int width_of(const Analysis *analysis, int step) {
    const int *first = analysis->ordering.first + analysis->ordering.order[step];
    return first[1] - first[0];
}

/* Row `step` of L has an entry for each node on the paths from its earlier neighbours up to it.
 * Walking them finds the tree and the sizes of the borders. */
static void walk_row(Analysis *analysis, int step) {
    const Ordering *ordering = &analysis->ordering;
    const int *start = ordering->neighbour_start + ordering->order[step];
    const int width = width_of(analysis, step);
    Node *nodes = analysis->nodes;
    nodes[step] = (Node){.parent = -1, .child = -1, .sibling = -1, .pivots = width, .mark = step};
    for (int k = start[0]; k < start[1]; k++) {
        int j = analysis->step_of[ordering->neighbour[k]];
        for (; j < step && nodes[j].mark != step; j = nodes[j].parent) {
            nodes[j].mark = step;
            nodes[j].border += width;
            if (nodes[j].parent >= 0)
                continue;
            nodes[j].parent = step;
            nodes[j].sibling = nodes[step].child;
            nodes[step].child = j;
        }
    }
}

static void merge_if_cheap(Node *parent, Node *child) {
    const double border = child->border;
    const double zeros = child->pivots * (parent->pivots + parent->border - border);
    child->merged = zeros <= FREE_ZEROS + ZEROS_PER_BORDER_ENTRY * border * border;
    parent->pivots += child->merged ? child->pivots : 0;
    parent->span += child->span - child->merged;
}

/* The child with the widest border goes first, since it often costs no zeros at all. */
static void merge_children(Node *nodes, Node *parent) {
    int heir = parent->child;
    for (int j = parent->child; j >= 0; j = nodes[j].sibling)
        if (nodes[j].border > nodes[heir].border)
            heir = j;
    parent->span = 1;
    if (heir >= 0)
        merge_if_cheap(parent, &nodes[heir]);
    for (int j = parent->child; j >= 0; j = nodes[j].sibling)
        if (j != heir)
            merge_if_cheap(parent, &nodes[j]);
}

/* From the roots down, each subtree takes a run of numbers, so that they are in postorder. AMD puts
 * the largest child last; here it comes first, so that few fronts wait while it is factored. */
static void number_fronts(const Analysis *analysis, Tree *tree) {
    int unused_by_roots = 0;
    for (int step = analysis->count - 1; step >= 0; step--) {
        Node *node = &analysis->nodes[step];
        Node *parent = node->parent >= 0 ? &analysis->nodes[node->parent] : NULL;
        int *unused = parent ? &parent->unused : &unused_by_roots;
        node->unused = *unused;
        *unused += node->span - node->merged;
        node->front = parent && node->merged ? parent->front : *unused - 1;
        if (node->merged)
            continue;
        tree->fronts[node->front] = (Front){.parent = parent ? parent->front : -1,
                                            .child = -1,
                                            .sibling = -1,
                                            .first = node->unused,
                                            .pivots = node->pivots,
                                            .size = node->pivots + node->border};
    }
}

static void link_fronts(Tree *tree) {
    for (int f = 0; f < tree->count; f++) {
        Front *front = &tree->fronts[f];
        front->operations += 2.0 * front->pivots * front->size * front->size;
        if (front->parent < 0)
            continue;
        Front *parent = &tree->fronts[front->parent];
        parent->operations += front->operations;
        front->sibling = parent->child;
        parent->child = f;
    }
}

/* Give each front room for its lists, and leave it empty. */
static bool allocate_lists(Tree *tree, Arena *arena) {
    size_t total = 0;
    for (int f = 0; f < tree->count; f++)
        total += (size_t)tree->fronts[f].size;
    int *unknown = NEW(arena, int, total);
    if (arena->failed)
        return false;
    for (Front *front = tree->fronts; front < tree->fronts + tree->count; front++) {
        front->unknown = unknown;
        unknown += front->size;
        front->size = 0;
    }
    return true;
}

static void append_node(const Ordering *ordering, int node, Front *front) {
    for (int i = ordering->first[node]; i < ordering->first[node + 1]; i++)
        front->unknown[front->size++] = i;
}

/* The walk of `walk_row`, from front to front. A front's pivots all come before its border. */
static void list_unknowns(const Analysis *analysis, Tree *tree) {
    const Ordering *ordering = &analysis->ordering;
    for (int step = 0; step < analysis->count; step++) {
        const int node = ordering->order[step];
        const int last = ordering->first[node + 1] - 1;
        append_node(ordering, node, &tree->fronts[analysis->nodes[step].front]);
        for (int k = ordering->neighbour_start[node]; k < ordering->neighbour_start[node + 1];
             k++) {
            const int other = analysis->step_of[ordering->neighbour[k]];
            if (other > step)
                continue;
            Front *front = &tree->fronts[analysis->nodes[other].front];
            for (; front->unknown[front->size - 1] != last; front = &tree->fronts[front->parent])
                append_node(ordering, node, front);
        }
    }
}

/* Nodes are visited in ascending order, so the entries of a column are met in the order in which
 * its own row lists them. */
static void pair_entries(const Sparse *matrix, const Analysis *analysis, int *next_in_row,
                         Tree *tree) {
    const Ordering *ordering = &analysis->ordering;
    int count = 0;
    for (int node = 0; node < ordering->nodes; node++) {
        const int row = ordering->first[node];
        const int width = ordering->first[node + 1] - row;
        const int begin = count;
        for (int k = matrix->row_start[row]; k < matrix->row_start[row + 1]; k++) {
            const int j = matrix->column[k];
            tree->pairs[count] = (EntryPair){.in_row = k, .in_column = next_in_row[j]};
            count += analysis->step_of[ordering->node_of[j]] >= analysis->step_of[node];
            next_in_row[j] += width;
        }
        for (int i = 0; i < width; i++)
            tree->pairs_of[row + i] = (PairRange){.begin = begin, .end = count, .offset = i};
    }
}

static bool list_entries(const Sparse *matrix, const Analysis *analysis, Arena *scratch,
                         Arena *arena, Tree *tree) {
    int *next_in_row = COPY(scratch, int, matrix->row_start, matrix->size);
    size_t count = 1; /* a pair is written before it is known to be wanted */
    const Ordering *ordering = &analysis->ordering;
    for (int node = 0; node < ordering->nodes; node++) {
        const int step = analysis->step_of[node];
        count += (size_t)width_of(analysis, step);
        for (int k = ordering->neighbour_start[node]; k < ordering->neighbour_start[node + 1];
             k++) {
            const int other = ordering->neighbour[k];
            const int width = ordering->first[other + 1] - ordering->first[other];
            count += (size_t)(analysis->step_of[other] > step ? width : 0);
        }
    }
    tree->pairs = NEW(arena, EntryPair, count);
    tree->pairs_of = NEW(arena, PairRange, matrix->size);
    if (scratch->failed || arena->failed)
        return false;
    pair_entries(matrix, analysis, next_in_row, tree);
    return true;
}

static bool analyse(const Sparse *matrix, Arena *scratch, Analysis *analysis) {
    if (!ordering_find(matrix, scratch, &analysis->ordering))
        return false;
    analysis->count = analysis->ordering.nodes;
    analysis->step_of = NEW(scratch, int, analysis->count);
    analysis->nodes = NEW(scratch, Node, analysis->count);
    if (scratch->failed)
        return false;
    for (int step = 0; step < analysis->count; step++)
        analysis->step_of[analysis->ordering.order[step]] = step;
    for (int step = 0; step < analysis->count; step++)
        walk_row(analysis, step);
    for (int step = 0; step < analysis->count; step++)
        merge_children(analysis->nodes, &analysis->nodes[step]);
    return true;
}

static bool make_fronts(const Analysis *analysis, Arena *arena, Tree *tree) {
    tree->count = 0;
    for (int step = 0; step < analysis->count; step++)
        tree->count += !analysis->nodes[step].merged;
    tree->fronts = NEW(arena, Front, tree->count);
    if (!tree->fronts)
        return false;
    number_fronts(analysis, tree);
    link_fronts(tree);
    if (!allocate_lists(tree, arena))
        return false;
    list_unknowns(analysis, tree);
    return true;
}

bool tree_build(const Sparse *matrix, Arena *arena, Tree *tree) {
    Arena scratch = {0};
    Analysis analysis;
    const bool built = analyse(matrix, &scratch, &analysis) &&
                       make_fronts(&analysis, arena, tree) &&
                       list_entries(matrix, &analysis, &scratch, arena, tree);
    arena_release(&scratch);
    return built;
}
