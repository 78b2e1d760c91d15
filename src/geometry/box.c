#include "geometry/box.h"

BoxIndex box_index(Arena *arena, const Box *boxes, int count) {
    BoxIndex tree = {.leaves = 1};
    while (tree.leaves < count)
        tree.leaves *= 2;
    tree.nodes = NEW(arena, Box, 2 * tree.leaves);
    if (!tree.nodes)
        return tree;
    for (int k = 0; k < tree.leaves; k++)
        tree.nodes[tree.leaves + k] = k < count ? boxes[k] : box_empty();
    for (size_t k = (size_t)tree.leaves - 1; k > 0; k--)
        tree.nodes[k] = box_join(tree.nodes[2 * k], tree.nodes[2 * k + 1]);
    return tree;
}

static bool boxes_meet(Box a, Box b) {
    return a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.y <= b.high.y && b.low.y <= a.high.y;
}

int box_index_next(const BoxIndex *tree, Box query, int start) {
    if (start >= tree->leaves)
        return -1;
    int node = tree->leaves + start;
    do {
        if (!boxes_meet(tree->nodes[node], query)) {
            for (node++; node % 2 == 0;) /* on to the largest subtree that starts after it */
                node /= 2;
        } else if (node < tree->leaves) {
            node *= 2;
        } else {
            return node - tree->leaves;
        }
    } while (node > 1);
    return -1;
}
