#include "physics/surface.h"

typedef struct {
    const Problem *problem;
    const Mesh *mesh;
    Dirichlet *dirichlet;
    Surfaces *surfaces;
    int *leaving, *arriving; /* for each node, its free edge plus 1 */
    int *next_node;          /* storage for chains */
} Tracer;

static bool edge_is_free(const Tracer *tracer, int e) {
    const Mesh *mesh = tracer->mesh;
    return piece_is_free(tracer->problem, &mesh->layout, edge_piece(mesh, &mesh->edges[e]));
}

static bool is_junction(const Tracer *tracer, int node) {
    return tracer->surfaces->role[node] == NODE_JUNCTION;
}

static Status fail_meeting(const Tracer *tracer, int e, int node, Error *error) {
    const Mesh *mesh = tracer->mesh;
    const Piece *piece = edge_piece(mesh, &mesh->edges[e]);
    return FAIL_AT(error, &piece_condition(tracer->problem, piece)->source,
                   "the free surfaces that meet at (%g, %g) cannot be modelled: three may meet in "
                   "a point of the fluid, and one may end at a point of another boundary; move "
                   "the shapes so that they do",
                   mesh->x[node].x, mesh->x[node].y);
}

/* The outer edge of the given fluid that ends (side 0) or starts (side 1) at a corner node. */
static int find_wall(const Tracer *tracer, int node, int side, int fluid) {
    const Mesh *mesh = tracer->mesh;
    for (int p = 0; p < mesh->layout.piece_count; p++) {
        const int e = side ? mesh->first_edge[p] : mesh->first_edge[p + 1] - 1;
        if (mesh->first_edge[p] == mesh->first_edge[p + 1] || edge_is_free(tracer, e))
            continue;
        const Edge *edge = &mesh->edges[e];
        if (edge->node[side ? 0 : 2] == node && edge_bounds_flow(mesh, edge) &&
            mesh_fluid(mesh, edge->cell[LEFT]) == fluid)
            return e;
    }
    return NONE;
}

static void take_angles(const Tracer *tracer, const Condition *surface, int wall, End *end) {
    if (wall == NONE || !surface->contact_angle)
        return;
    const int boundary = edge_piece(tracer->mesh, &tracer->mesh->edges[wall])->boundary;
    if (boundary != NONE) {
        end->angle = surface->contact_angle[boundary];
        end->receding = surface->receding_angle[boundary];
    }
}

static Status add_end(Tracer *tracer, int e, int side, Error *error) {
    const Mesh *mesh = tracer->mesh;
    const Edge *edge = &mesh->edges[e];
    const Condition *surface = piece_condition(tracer->problem, edge_piece(mesh, edge));
    End end = {.node = edge->node[side ? 2 : 0], .edge = e, .side = side};
    if (is_junction(tracer, end.node))
        return STATUS_OK;
    end.wall = find_wall(tracer, end.node, side, mesh_fluid(mesh, edge->cell[LEFT]));
    if (end.wall == NONE)
        return fail_meeting(tracer, e, end.node, error);
    take_angles(tracer, surface, end.wall, &end);
    if (!end.angle && edge_has_flow_beyond(mesh, edge))
        take_angles(tracer, surface,
                    find_wall(tracer, end.node, !side, mesh_fluid(mesh, edge->cell[RIGHT])), &end);
    const Condition *wall =
        piece_condition(tracer->problem, edge_piece(mesh, &mesh->edges[end.wall]));
    if (condition_has(wall, TRAIT_SOLID))
        dirichlet_bear_surface(tracer->dirichlet, tracer->problem, mesh, end.node);
    const Piece *beneath = edge_piece(mesh, &mesh->edges[end.wall]);
    const bool dries = surface->evaporation && tracer->problem->drying_angle &&
                       mesh->shape == CELL_TRIANGLE && condition_is_solid(wall, beneath);
    if (!end.angle && (dries || beneath->rolls[!side]) && !beneath->holds_line[!side] &&
        node_freedom(tracer->dirichlet, end.node) == 0) {
        end.angle = tracer->problem->rolling_angles[0];
        end.receding = dries ? tracer->problem->drying_angle : tracer->problem->rolling_angles[1];
    }
    if (beneath->holds_line[!side])
        dirichlet_pin(tracer->dirichlet, end.node);
    else if (end.angle)
        dirichlet_let_slip(tracer->dirichlet, tracer->problem, mesh, end.node);
    if (condition_has(wall, TRAIT_PERIODIC))
        end.kind = END_PERIODIC;
    else
        end.kind = node_freedom(tracer->dirichlet, end.node) > 0 ? END_SLIDING : END_PINNED;
    if (end.kind == END_PINNED)
        tracer->surfaces->role[end.node] = NODE_PINNED;
    tracer->surfaces->ends[tracer->surfaces->end_count++] = end;
    return STATUS_OK;
}

static Status trace_chain(Tracer *tracer, int first, Error *error) {
    const Edge *edges = tracer->mesh->edges;
    Surfaces *surfaces = tracer->surfaces;
    Chain chain = {.node_count = 1, .nodes = tracer->next_node, .first_edge = first};
    chain.nodes[0] = edges[first].node[0];
    int last = first;
    for (int e = first; e != NONE && !chain.closed; e = tracer->leaving[edges[e].node[2]] - 1) {
        chain.nodes[chain.node_count++] = edges[e].node[1];
        chain.nodes[chain.node_count++] = edges[e].node[2];
        chain.closed = edges[e].node[2] == chain.nodes[0] && !is_junction(tracer, chain.nodes[0]);
        last = e;
    }
    for (int i = 0; i < chain.node_count; i++)
        if (!is_junction(tracer, chain.nodes[i]))
            surfaces->role[chain.nodes[i]] = NODE_MOVES;
    tracer->next_node += chain.node_count;
    surfaces->chains[surfaces->chain_count++] = chain;
    if (chain.closed)
        return STATUS_OK;
    TRY(add_end(tracer, first, 0, error));
    return add_end(tracer, last, 1, error);
}

/* Any more surfaces, or a wall, would each add a condition on the two components of one point. */
static Status find_junction(Tracer *tracer, int corner, Error *error) {
    const Mesh *mesh = tracer->mesh;
    TripleJunction junction = {.node = mesh->corner_node[corner]};
    int count = 0;
    bool has_wall = false;
    for (int i = 0; i < 2 * mesh->layout.piece_count; i++) {
        const int p = i / 2, side = i % 2, e = mesh->first_edge[p + side] - side;
        if (mesh->layout.pieces[p].corner[side] != corner ||
            mesh->first_edge[p] == mesh->first_edge[p + 1])
            continue;
        if (edge_is_free(tracer, e)) {
            junction.edge[count % 3] = e;
            junction.side[count++ % 3] = side;
        } else {
            has_wall |= !piece_is_inner(&mesh->layout, &mesh->layout.pieces[p]);
        }
    }
    if (count < 3)
        return STATUS_OK;
    if (count > 3 || has_wall)
        return fail_meeting(tracer, junction.edge[0], junction.node, error);
    tracer->surfaces->role[junction.node] = NODE_JUNCTION;
    tracer->surfaces->junctions[tracer->surfaces->junction_count++] = junction;
    return STATUS_OK;
}

static Status trace_all(Tracer *tracer, Error *error) {
    const Mesh *mesh = tracer->mesh;
    for (int corner = 0; corner < mesh->layout.corner_count; corner++)
        TRY(find_junction(tracer, corner, error));
    for (int e = 0; e < mesh->edge_count; e++) {
        const int *node = mesh->edges[e].node;
        if (!edge_is_free(tracer, e))
            continue;
        if (tracer->leaving[node[0]] || tracer->arriving[node[2]])
            return fail_meeting(tracer, e, node[tracer->leaving[node[0]] ? 0 : 2], error);
        tracer->leaving[node[0]] = is_junction(tracer, node[0]) ? 0 : e + 1;
        tracer->arriving[node[2]] = is_junction(tracer, node[2]) ? 0 : e + 1;
    }
    for (int loops = 0; loops < 2; loops++)
        for (int e = 0; e < mesh->edge_count; e++) {
            const int *node = mesh->edges[e].node;
            if (edge_is_free(tracer, e) && tracer->surfaces->role[node[1]] == NODE_OFF_SURFACE &&
                (loops || !tracer->arriving[node[0]]))
                TRY(trace_chain(tracer, e, error));
        }
    return STATUS_OK;
}

Status surfaces_find(Arena *arena, const Problem *problem, const Mesh *mesh, Dirichlet *dirichlet,
                     Surfaces *surfaces, Error *error) {
    *surfaces = (Surfaces){.chains = NEW(arena, Chain, mesh->layout.piece_count),
                           .ends = NEW(arena, End, 2 * mesh->layout.piece_count),
                           .junctions = NEW(arena, TripleJunction, mesh->layout.corner_count),
                           .role = NEW(arena, unsigned char, mesh->node_count)};
    Arena scratch = {0};
    Tracer tracer = {problem,
                     mesh,
                     dirichlet,
                     surfaces,
                     NEW(&scratch, int, mesh->node_count),
                     NEW(&scratch, int, mesh->node_count),
                     NEW(arena, int, 3 * mesh->edge_count)};
    const Status status =
        arena->failed || scratch.failed ? FAIL_MEMORY(error) : trace_all(&tracer, error);
    arena_release(&scratch);
    return status;
}

double end_parameter(const Mesh *mesh, const End *end, Vec2 point) {
    const Edge *wall = &mesh->edges[end->wall];
    return curve_project(&edge_piece(mesh, wall)->curve, point, wall->s[end->side ? 0 : 2]);
}

void surfaces_follow_walls(Surfaces *surfaces, const Mesh *mesh, const Vec2 *x) {
    for (End *end = surfaces->ends; end < surfaces->ends + surfaces->end_count; end++) {
        const Edge *wall = &mesh->edges[end->wall];
        const Curve *curve = &edge_piece(mesh, wall)->curve;
        const double s = end_parameter(mesh, end, x[end->node]);
        const double sense = wall->s[2] > wall->s[0] ? 1 : -1;
        end->at = x[end->node];
        end->tangent = vec_scale(sense, vec_unit(curve_derivative(curve, s)));
        end->curvature = sense * curve_curvature(curve, s);
    }
}

int surfaces_nearest_end(const Surfaces *surfaces, const Vec2 *x, int side, Vec2 point) {
    int nearest = NONE;
    double least = INFINITY;
    for (int i = 0; i < surfaces->end_count; i++) {
        const double distance = vec_distance(x[surfaces->ends[i].node], point);
        if (surfaces->ends[i].side == side && distance < least) {
            nearest = i;
            least = distance;
        }
    }
    return nearest;
}

void surfaces_inherit(Surfaces *surfaces, const Surfaces *old, const Vec2 *old_x) {
    for (End *end = surfaces->ends; end < surfaces->ends + surfaces->end_count; end++) {
        const int nearest = surfaces_nearest_end(old, old_x, end->side, end->at);
        if (nearest != NONE)
            end->line = old->ends[nearest].line;
    }
}

const Chain *end_chain(const Surfaces *surfaces, const End *end) {
    const Chain *chain = surfaces->chains;
    while (chain->closed || chain->nodes[end->side ? chain->node_count - 1 : 0] != end->node)
        chain++;
    return chain;
}

Vec2 chain_normal(const Chain *chain, const Vec2 *x, int i) {
    const int last = chain->node_count - 1;
    const int before = i > 0 ? i - 1 : (chain->closed ? last - 1 : 0);
    const int after = i < last ? i + 1 : (chain->closed ? 1 : last);
    return vec_right(vec_unit(vec_sub(x[chain->nodes[after]], x[chain->nodes[before]])));
}

double chain_spacing(const Chain *chain, const Vec2 *x, int i) {
    const int start = i == chain->node_count - 1 ? i - 2 : i - i % 2;
    return vec_distance(x[chain->nodes[start]], x[chain->nodes[start + 2]]);
}
