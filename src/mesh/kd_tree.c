#include "mesh/kd_tree.h"

enum { LEAF_ITEMS = 4 };

/* Node k has children 2k + 1 and 2k + 2, which take the halves of its items. */
typedef struct KdNode {
    Box box;
    double weight;
} KdNode;

static double position(const KdItem *item, bool along_x) {
    return along_x ? item->box.low.x + item->box.high.x : item->box.low.y + item->box.high.y;
}

/* Hoare's selection. The pivot's place is scrambled, as outlines come in very regular orders. */
static void split_at_median(KdItem *items, int count, bool along_x) {
    unsigned scramble = 1;
    for (int low = 0, high = count - 1; low < high;) {
        scramble = scramble * 1664525U + 1013904223U;
        const int pick = low + (int)((scramble >> 8U) % (unsigned)(high - low + 1));
        const double pivot = position(&items[pick], along_x);
        int up = low, down = high;
        while (up <= down) {
            while (position(&items[up], along_x) < pivot)
                up++;
            while (position(&items[down], along_x) > pivot)
                down--;
            if (up > down)
                break;
            const KdItem held = items[up];
            items[up++] = items[down];
            items[down--] = held;
        }
        if (down < count / 2)
            low = up;
        if (up > count / 2)
            high = down;
    }
}

static void build_node(KdNode *nodes, int index, KdItem *items, int count) {
    KdNode node = {box_empty(), INFINITY};
    for (int k = 0; k < count; k++) {
        node.box = box_join(node.box, items[k].box);
        if (items[k].weight < node.weight)
            node.weight = items[k].weight;
    }
    nodes[index] = node;
    if (count <= LEAF_ITEMS)
        return;
    const Vec2 sides = box_sides(node.box);
    split_at_median(items, count, sides.x >= sides.y);
    build_node(nodes, 2 * index + 1, items, count / 2);
    build_node(nodes, 2 * index + 2, items + count / 2, count - count / 2);
}

KdTree kd_tree_build(Arena *arena, KdItem *items, int count) {
    size_t leaves = 1;
    while (leaves * LEAF_ITEMS < (size_t)count)
        leaves *= 2;
    KdNode *nodes = NEW(arena, KdNode, 2 * leaves);
    if (!nodes || !items)
        return (KdTree){0};
    build_node(nodes, 0, items, count);
    return (KdTree){count, items, nodes};
}

static double excess(double value, double low, double high) {
    const double nearest = value < low ? low : value;
    return value - (nearest > high ? high : nearest);
}

static inline double least_cost(const KdSearch *search, const Box *box, double weight) {
    if (search->view) {
        const Vec2 half = vec_scale(0.5, box_sides(*box));
        const Vec2 offset = vec_sub(vec_add(box->low, half), search->at);
        if (!disc_in_view(offset, vec_length(half), *search->view))
            return INFINITY;
    }
    const Vec2 outside = {excess(search->at.x, box->low.x, box->high.x),
                          excess(search->at.y, box->low.y, box->high.y)};
    return weight + search->slope * vec_length(outside);
}

static void search_leaf(const KdItem *items, int count, KdSearch *search) {
    for (const KdItem *item = items; item < items + count; item++) {
        if (!(least_cost(search, &item->box, item->weight) < search->least))
            continue;
        const double cost = search->cost(search->context, item->id);
        if (cost < search->least) {
            search->least = cost;
            search->id = item->id;
        }
    }
}

static void search_node(const KdNode *nodes, int index, const KdItem *items, int count,
                        KdSearch *search) {
    if (count <= LEAF_ITEMS) {
        search_leaf(items, count, search);
        return;
    }
    const int child = 2 * index + 1, start[3] = {0, count / 2, count};
    const double bound[2] = {least_cost(search, &nodes[child].box, nodes[child].weight),
                             least_cost(search, &nodes[child + 1].box, nodes[child + 1].weight)};
    for (int turn = 0, k = bound[1] < bound[0]; turn < 2; turn++, k = 1 - k)
        if (bound[k] < search->least)
            search_node(nodes, child + k, items + start[k], start[k + 1] - start[k], search);
}

void kd_tree_search(const KdTree *tree, KdSearch *search) {
    search_node(tree->nodes, 0, tree->items, tree->count, search);
}
