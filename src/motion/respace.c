#include "motion/respace.h"

#include "fem/sample.h"

/* Those that tension will open. Any other may only get sharper, which sliding nodes hold back. */
static void mark_corners(const Model *model, const Chain *chain, bool *is_corner) {
    const Mesh *mesh = model->mesh;
    for (int p = 0; p < mesh->layout.piece_count; p++) {
        const Piece *piece = &mesh->layout.pieces[p];
        if (!piece_is_free(model->problem, &mesh->layout, piece))
            continue;
        const int node = mesh->corner_node[piece->corner[0]];
        const ExprPoint at = {.x = mesh->x[node].x, .y = mesh->x[node].y, .t = model->t};
        for (int i = 0; i < chain->node_count; i += 2)
            if (chain->nodes[i] == node)
                is_corner[i] = expr_eval(piece_condition(model->problem, piece)->tension, &at) > 0;
    }
}

Spacing spacing_make(Arena *arena, const Chain *chain, const Model *model) {
    const Vec2 *x = model->mesh->x;
    const int count = chain->node_count;
    double *along = NEW(arena, double, count);
    bool *claimed = NEW(arena, bool, count), *is_corner = NEW(arena, bool, count);
    Spacing self = {.give = NEW(arena, double, count),
                    .tips = NEW(arena, Tip, count),
                    .along = NEW(arena, double, count),
                    .goal = NEW(arena, double, count),
                    .placed = NEW(arena, Vec2, count)};
    if (arena->failed)
        return self;
    self.made = polyline_make(chain, x, along);
    mark_corners(model, chain, is_corner);
    self.tip_count = tips_find(&self.made, is_corner, claimed, self.tips);
    const double long_edge = 2 * along[count - 1] / (count - 1);
    for (int i = 0; i < count - 1; i++)
        self.give[i] = (along[i + 1] - along[i]) * fmin(1, chain_spacing(chain, x, i) / long_edge);
    return self;
}

/* Set the goals of the nodes from `first` up to `last`, given those two's. */
static void share_out(Spacing *self, int first, double start, int last, double end) {
    const int period = self->made.chain->node_count - 1;
    const double *made = self->made.along;
    double give = 0;
    for (int i = first; i < last; i++)
        give += self->give[i % period];
    const double length = polyline_distance(&self->made, last) - made[first];
    /* No edge shrinks to less than a quarter by giving; beyond that all shrink alike. */
    const double strain = fmax((end - start - length) / give, -0.75);
    const double scale = (end - start) / (length + strain * give);
    for (int i = first; i < last; i++) {
        const int k = i % period;
        self->goal[k] = start;
        start += scale * (made[k + 1] - made[k] + strain * self->give[k]);
    }
}

/* Turn the goals round a loop, so that on average its nodes have not moved along it. That average
 * changes with the turn by the made chords, projected on the present ones. */
static void centre_loop(Spacing *self, const Polyline *now) {
    const int last = now->chain->node_count - 1, *node = now->chain->nodes;
    const Vec2 *x = now->x, *made = self->made.x;
    double sum = 0, slope = 0;
    for (int i = 0; i < last; i++) {
        const int a = node[i], b = node[i + 1];
        const Vec2 chord = vec_sub(x[b], x[a]);
        const Vec2 moved = vec_add(vec_sub(x[a], made[a]), vec_sub(x[b], made[b]));
        const double projection = vec_dot(vec_sub(made[b], made[a]), vec_unit(chord));
        sum += vec_dot(moved, chord) / 2 + (self->goal[i] - now->along[i]) * projection;
        slope += projection;
    }
    for (int i = 0; i < last; i++)
        self->goal[i] -= sum / fmax(slope, self->made.along[last] / 4);
}

static void set_goals(Spacing *self, const Polyline *now) {
    const int last = now->chain->node_count - 1;
    const bool starts_at_tip = now->chain->closed && self->tip_count > 0;
    const int first = starts_at_tip ? self->tips[0].node : 0;
    const double start = starts_at_tip ? tip_locate(&self->tips[0], now) : 0;
    int from = first;
    double reached = start;
    for (int k = starts_at_tip; k < self->tip_count; k++) {
        const double place = tip_locate(&self->tips[k], now);
        share_out(self, from, reached, self->tips[k].node, place);
        from = self->tips[k].node;
        reached = place;
    }
    share_out(self, from, reached, first + last, start + now->along[last]);
    if (now->chain->closed && !starts_at_tip)
        centre_loop(self, now);
}

static void slide_to_goals(Spacing *self, Vec2 *x) {
    const Chain *chain = self->made.chain;
    const Polyline now = polyline_make(chain, x, self->along);
    const int last = chain->node_count - 1;
    const double *along = now.along;
    set_goals(self, &now);
    for (int i = !chain->closed, j = 0; i < last; i++) {
        const double goal = self->goal[i] - along[last] * floor(self->goal[i] / along[last]);
        if (goal < along[j])
            j = 0;
        while (j < last - 1 && along[j + 1] < goal)
            j++;
        const double share = (goal - along[j]) / (along[j + 1] - along[j]);
        self->placed[i] = sample_edge(&chain->nodes[j - j % 2], x, (j % 2 + share) / 2).x;
    }
    for (int i = !chain->closed; i < last; i++)
        x[chain->nodes[i]] = self->placed[i];
}

/* Where a tip is found depends a little on where its nodes are, and time steps magnify what is
 * left. */
void respace_chain(Spacing *self, Vec2 *x) {
    for (int pass = 0; pass < (self->tip_count > 0 ? 2 : 1); pass++)
        slide_to_goals(self, x);
}

bool spacing_is_distorted(const Spacing *self, const Vec2 *x) {
    const Polyline now = polyline_make(self->made.chain, x, self->along);
    for (int k = 0; k < self->tip_count; k++)
        if (tip_has_faded(&self->tips[k], &now))
            return true;
    return false;
}

void respace_wall(const Mesh *mesh, const Surfaces *surfaces, int piece, Vec2 *x) {
    const Curve *curve = &mesh->layout.pieces[piece].curve;
    const Edge *first = &mesh->edges[mesh->first_edge[piece]];
    const Edge *last = &mesh->edges[mesh->first_edge[piece + 1] - 1];
    const int ends[2] = {first->node[0], last->node[2]};
    const double made[2] = {first->s[0], last->s[2]};
    const bool is_inner = piece_is_inner(&mesh->layout, &mesh->layout.pieces[piece]);
    double slid[2];
    for (int k = 0; k < 2; k++)
        slid[k] = surfaces->role[ends[k]] == NODE_MOVES || mesh->layout.moves
                      ? curve_project(curve, x[ends[k]], made[k]) - made[k]
                      : 0;
    for (const Edge *edge = first; edge <= last; edge++)
        for (int k = edge != first; k < 3; k++) {
            const double share = (edge->s[k] - made[0]) / (made[1] - made[0]);
            if (!is_inner || surfaces->role[edge->node[k]] != NODE_MOVES)
                x[edge->node[k]] =
                    curve_point(curve, edge->s[k] + slid[0] + share * (slid[1] - slid[0]));
        }
}
