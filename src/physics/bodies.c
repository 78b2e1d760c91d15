#include "physics/bodies.h"

#include "base/partition.h"

#include <string.h>

typedef struct {
    Arena scratch;
    const Problem *problem;
    const Mesh *mesh;
    Bodies bodies;
    int *whole; /* a partition of the regions, which joins those of a still fluid that touch */
} Finder;

static bool is_free(const Finder *finder, int piece) {
    const Layout *layout = &finder->mesh->layout;
    return piece_is_free(finder->problem, layout, &layout->pieces[piece]);
}

/* Join cells across all sides but free surfaces and the walls of still regions, and across periodic
 * boundaries. */
static void join_cells(const Finder *finder, int *parent, bool *parted, int *cell_at) {
    const Mesh *mesh = finder->mesh;
    const int corners = cell_corners(mesh->shape);
    for (const Edge *edge = mesh->edges; edge < mesh->edges + mesh->edge_count; edge++) {
        int *image = &cell_at[mesh->twin[edge->node[1]]]; /* a cell plus 1 */
        if (*image)
            partition_join(parent, *image - 1, edge->cell[LEFT]);
        *image = edge->cell[LEFT] + 1;
        for (int side = LEFT; side <= RIGHT; side++)
            if (edge->cell[side] != NONE)
                parted[corners * edge->cell[side] + edge->side[side]] =
                    is_free(finder, edge->piece) || edge_bounds_flow(mesh, edge);
    }
    for (int i = 0; i < corners * mesh->cell_count; i++)
        if (mesh->neighbour[i] != NONE && !parted[i])
            partition_join(parent, i / corners, mesh->neighbour[i]);
}

static void number_fluid_bodies(Finder *finder, int *parent) {
    Bodies *bodies = &finder->bodies;
    for (int cell = 0; cell < finder->mesh->cell_count; cell++) {
        const int root = partition_find(parent, cell), region = finder->mesh->cell_region[cell];
        if (!mesh_cell_flows(finder->mesh, cell))
            continue;
        if (root == cell)
            bodies->body[bodies->count++] = (Body){.region = region, .cell = cell};
        bodies->of_cell[cell] = root == cell ? bodies->count - 1 : bodies->of_cell[root];
        Body *body = &bodies->body[bodies->of_cell[cell]];
        body->region = region < body->region ? region : body->region;
    }
}

static void join_still_regions(const Finder *finder) {
    const Layout *layout = &finder->mesh->layout;
    for (const Piece *piece = layout->pieces; piece < layout->pieces + layout->piece_count; piece++)
        if (piece_is_still(layout, piece) && piece_is_inner(layout, piece))
            partition_join(finder->whole, piece->region[LEFT], piece->region[RIGHT]);
}

static void mark_still_cells(Finder *finder) {
    Bodies *bodies = &finder->bodies;
    bodies->body[bodies->count] = (Body){.region = NONE, .cell = NONE, .group = NONE};
    for (int cell = 0; cell < finder->mesh->cell_count; cell++)
        if (!mesh_cell_flows(finder->mesh, cell))
            bodies->of_cell[cell] = bodies->count;
}

static int gas_body(const Finder *finder, int region) {
    const Bodies *bodies = &finder->bodies;
    region = region == NONE ? NONE : partition_find(finder->whole, region);
    for (int b = bodies->count - 1; b >= 0 && bodies->body[b].cell == NONE; b--)
        if (bodies->body[b].region == region)
            return b;
    return NONE;
}

static void number_gas_bodies(Finder *finder) {
    static const Condition trapped = {.constrains_volume = true};
    const Layout *layout = &finder->mesh->layout;
    Bodies *bodies = &finder->bodies;
    for (int p = 0; p < layout->piece_count; p++) {
        const int beyond = layout->pieces[p].region[RIGHT];
        if (!is_free(finder, p) || beyond == NONE || region_flows(layout, beyond))
            continue;
        const int hole = partition_find(finder->whole, beyond);
        if (gas_body(finder, hole) == NONE)
            bodies->body[bodies->count++] = (Body){.region = hole, .cell = NONE, .open = true};
        const Condition *condition = piece_condition(finder->problem, &layout->pieces[p]);
        Body *body = &bodies->body[gas_body(finder, hole)];
        if (layout->regions[hole].gas == GAS_TRAPPED)
            *body = (Body){.region = hole, .cell = NONE, .volume_condition = &trapped};
        if (layout->regions[hole].gas != GAS_AS_GIVEN)
            continue;
        if (condition->constrains_volume &&
            (!body->volume_condition || !body->volume_condition->volume))
            *body = (Body){.region = hole, .cell = NONE, .volume_condition = condition};
        if (condition->gas_pressure)
            body->gas = condition;
    }
}

static void attach_piece(Finder *finder, int p) {
    const Mesh *mesh = finder->mesh;
    Bodies *bodies = &finder->bodies;
    const bool wet = mesh->first_edge[p] < mesh->first_edge[p + 1];
    for (int side = LEFT; side <= RIGHT; side++) {
        const int cell = wet ? mesh->edges[mesh->first_edge[p]].cell[side] : NONE;
        const bool flows = mesh_cell_flows(mesh, cell);
        const int b =
            flows ? bodies->of_cell[cell] : gas_body(finder, mesh->layout.pieces[p].region[side]);
        bodies->of_piece[p][side] = b;
        if (b != NONE)
            bodies->body[b].has_surface |= is_free(finder, p);
        if (flows)
            bodies->body[b].open |= piece_is_open(finder->problem, &mesh->layout.pieces[p]);
    }
}

static void find_groups(Finder *finder, int *parent) {
    Bodies *bodies = &finder->bodies;
    const int outside = bodies->count, piece_count = finder->mesh->layout.piece_count;
    for (int p = 0; p < piece_count; p++)
        if (is_free(finder, p)) {
            const int right = bodies->of_piece[p][RIGHT];
            partition_join(parent, bodies->of_piece[p][LEFT], right == NONE ? outside : right);
        }
    for (int b = 0; b < bodies->count; b++) {
        bodies->body[b].group = partition_find(parent, b);
        bodies->body[b].sealed = bodies->body[b].enclosed =
            bodies->body[b].group != partition_find(parent, outside);
    }
    for (const Body *body = bodies->body; body < bodies->body + bodies->count; body++) {
        bodies->body[body->group].sealed &= !body->open;
        bodies->body[body->group].enclosed &= !body->open || body->gas;
    }
    for (Body *body = bodies->body; body < bodies->body + bodies->count; body++) {
        body->sealed = bodies->body[body->group].sealed;
        body->enclosed = bodies->body[body->group].enclosed;
    }
}

/* An open body first, and rather one without a gas law, whose pressure would feel any error of its
 * volume. Then a fluid, then the one that was painted first: it holds the others. */
static bool is_better_anchor(const Body *body, const Body *other) {
    if (body->open != other->open)
        return body->open;
    if (!body->gas != !other->gas)
        return !body->gas;
    if ((body->cell == NONE) != (other->cell == NONE))
        return body->cell != NONE;
    return body->region < other->region;
}

static void choose_anchors(Bodies *bodies, int outside_group) {
    for (int group = 0; group < bodies->count; group++) {
        if (bodies->body[group].group != group || group == outside_group)
            continue;
        Body *anchor = &bodies->body[group];
        for (Body *body = anchor + 1; body < bodies->body + bodies->count; body++)
            if (body->group == group && is_better_anchor(body, anchor))
                anchor = body;
        anchor->anchor = true;
    }
}

Bodies bodies_find(Arena *arena, const Problem *problem, const Mesh *mesh) {
    const int most = mesh->layout.piece_count + mesh->layout.region_count;
    Finder finder = {.problem = problem, .mesh = mesh};
    finder.bodies.body = NEW(arena, Body, 2 * most + 1);
    finder.bodies.of_cell = NEW(arena, int, mesh->cell_count);
    finder.bodies.of_piece = arena_alloc(arena, (size_t)mesh->layout.piece_count, sizeof(int[2]));
    int *cells = partition_make(&finder.scratch, mesh->cell_count);
    int *groups = partition_make(&finder.scratch, 2 * most + 1);
    bool *parted = NEW(&finder.scratch, bool, 4 * mesh->cell_count);
    int *cell_at = NEW(&finder.scratch, int, mesh->node_count);
    finder.whole = partition_make(&finder.scratch, mesh->layout.region_count);
    arena->failed |= finder.scratch.failed;
    if (!arena->failed) {
        join_cells(&finder, cells, parted, cell_at);
        number_fluid_bodies(&finder, cells);
        join_still_regions(&finder);
        number_gas_bodies(&finder);
        mark_still_cells(&finder);
        for (int p = 0; p < mesh->layout.piece_count; p++)
            attach_piece(&finder, p);
        find_groups(&finder, groups);
        choose_anchors(&finder.bodies, partition_find(groups, finder.bodies.count));
    }
    arena_release(&finder.scratch);
    return finder.bodies;
}

void bodies_measure(const Bodies *bodies, const Mesh *mesh, const Vec2 *x, Axis axisymmetric,
                    Moments *moments) {
    memset(moments, 0, (size_t)bodies->count * sizeof *moments);
    for (int p = 0; p < mesh->layout.piece_count; p++) {
        const Moments share = piece_moments(mesh, x, p, axisymmetric);
        for (int side = LEFT; side <= RIGHT; side++)
            if (bodies->of_piece[p][side] != NONE)
                moments_add(&moments[bodies->of_piece[p][side]], side, share);
    }
}

bool bodies_overlap(const Bodies *bodies, const Problem *problem, const int sides[2],
                    const Piece *piece) {
    if (sides[LEFT] == NONE || sides[RIGHT] == NONE || sides[LEFT] == sides[RIGHT] ||
        condition_is_solid(piece_condition(problem, piece), piece))
        return false;
    const Body *left = &bodies->body[sides[LEFT]], *right = &bodies->body[sides[RIGHT]];
    return left->cell == NONE && right->cell == NONE &&
           (!left->open || !right->open || left->gas || right->gas);
}

const Piece *bodies_find_overlap(const Bodies *bodies, const Problem *problem,
                                 const Layout *layout) {
    for (int p = 0; p < layout->piece_count; p++)
        if (bodies_overlap(bodies, problem, bodies->of_piece[p], &layout->pieces[p]))
            return &layout->pieces[p];
    return NULL;
}
