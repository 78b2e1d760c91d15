/* Moving pieces that continue each other form a chain of old edges. It is cut into new pieces
 * wherever the boundary's name changes or an old corner is still a kink. */
#include "mesh/remeshing/retrace.h"

#include "mesh/generating/border.h"

typedef struct {
    int degree;
    int leaving; /* a piece that starts here */
    bool slides; /* a moving piece ends here */
    int after;   /* its number in the new layout, plus 1; 0 until it has one */
} OldCorner;

typedef struct {
    bool moves, follows, done;
    int next; /* the piece that follows it in a chain, or NONE */
} OldPiece;

typedef struct {
    int edge, boundary;
    bool kink; /* at its start */
} ChainEdge;

typedef struct {
    Arena *arena;
    const Mesh *mesh;
    const MeshRules *rules;
    Retraced *result;
    OldCorner *corners;
    OldPiece *pieces;
    ChainEdge *links, *spare; /* room for any chain */
    int *former;
} Tracer;

static bool has_moved(const Mesh *mesh, const Vec2 *x, int node) {
    return node != NONE && (x[node].x != mesh->x[node].x || x[node].y != mesh->x[node].y);
}

double piece_slid_end(const Mesh *mesh, const Vec2 *x, const Piece *piece, int end) {
    const int node = mesh->corner_node[piece->corner[end]];
    if (!mesh->layout.moves && !has_moved(mesh, x, node))
        return piece->s[end];
    return curve_project(&piece->curve,
                         node == NONE ? mesh->layout.corners[piece->corner[end]] : x[node],
                         piece->s[end]);
}

double piece_length_between(const Piece *piece, const double s[2]) {
    return (piece->s[1] > piece->s[0] ? 1 : -1) * curve_length(&piece->curve, s[0], s[1]);
}

/* An unnamed border within one fluid goes wherever the mesh has carried it. */
static bool piece_moves(const Tracer *tracer, int piece) {
    const Mesh *mesh = tracer->mesh;
    if (mesh->layout.pieces[piece].boundary != NONE ||
        mesh->layout.pieces[piece].region[RIGHT] == NONE)
        return piece_has_free_rule(&mesh->layout, tracer->rules, piece);
    for (int k = mesh->first_edge[piece]; k < mesh->first_edge[piece + 1]; k++)
        if (has_moved(mesh, tracer->result->x, mesh->edges[k].node[1]))
            return true;
    return false;
}

static void find_chains(Tracer *tracer) {
    const Layout *old = &tracer->mesh->layout;
    for (int k = 0; k < old->piece_count; k++) {
        tracer->pieces[k] = (OldPiece){.moves = piece_moves(tracer, k), .next = NONE};
        tracer->corners[old->pieces[k].corner[0]].leaving = k;
        for (int end = 0; end < 2; end++) {
            OldCorner *corner = &tracer->corners[old->pieces[k].corner[end]];
            corner->degree++;
            corner->slides = corner->slides || tracer->pieces[k].moves;
        }
    }
    for (int k = 0; k < old->piece_count; k++) {
        const Piece *piece = &old->pieces[k];
        const OldCorner *end = &tracer->corners[piece->corner[1]];
        const Piece *next = &old->pieces[end->leaving];
        if (end->degree == 2 && next->corner[0] == piece->corner[1] && tracer->pieces[k].moves &&
            tracer->pieces[end->leaving].moves && next->owner == piece->owner) {
            tracer->pieces[k].next = end->leaving;
            tracer->pieces[end->leaving].follows = true;
        }
    }
}

/* Move the ends of a fixed piece to where they have slid, and their nodes back onto its curve. */
static Status slide_ends(Tracer *tracer, Piece *piece, Error *error) {
    const Mesh *mesh = tracer->mesh;
    Vec2 *x = tracer->result->x;
    double s[2] = {piece->s[0], piece->s[1]};
    for (int end = 0; end < 2; end++)
        if (tracer->corners[piece->corner[end]].slides || mesh->layout.moves)
            s[end] = piece_slid_end(mesh, x, piece, end);
    const double length = piece_length_between(piece, s);
    if (!(length > 0) && piece_is_covered(&mesh->layout, tracer->rules, piece))
        return STATUS_OK;
    if (!(length > 0))
        return FAIL(error, STATUS_RETRY, "a surface has slid off the end of its boundary");
    for (int end = 0; end < 2; end++) {
        const int node = mesh->corner_node[piece->corner[end]];
        const Vec2 exact = curve_point(&piece->curve, s[end]);
        if (tracer->corners[piece->corner[end]].slides && !piece_is_dry(&mesh->layout, piece) &&
            has_moved(mesh, x, node) && vec_distance(exact, x[node]) > 1e-13 * length)
            x[node] = exact;
        piece->s[end] = s[end];
    }
    return STATUS_OK;
}

static int add_corner(Tracer *tracer, Vec2 point) {
    Layout *layout = &tracer->result->layout;
    layout->corners[layout->corner_count] = point;
    return layout->corner_count++;
}

static int keep_corner(Tracer *tracer, int old) {
    const Mesh *mesh = tracer->mesh;
    OldCorner *corner = &tracer->corners[old];
    if (!corner->after)
        corner->after =
            1 + add_corner(tracer, corner->slides ? tracer->result->x[mesh->corner_node[old]]
                                                  : mesh->layout.corners[old]);
    return corner->after - 1;
}

static Parabola link_arc(const Tracer *tracer, int link) {
    return parabola_of_edge(&tracer->mesh->edges[tracer->links[link].edge], tracer->result->x);
}

/* Returns the number of links. */
static int gather_chain(Tracer *tracer, int first) {
    const Mesh *mesh = tracer->mesh;
    int count = 0;
    for (int k = first; k != NONE && !tracer->pieces[k].done; k = tracer->pieces[k].next) {
        tracer->pieces[k].done = true;
        for (int edge = mesh->first_edge[k]; edge < mesh->first_edge[k + 1]; edge++)
            tracer->links[count++] =
                (ChainEdge){edge, mesh->layout.pieces[k].boundary, edge == mesh->first_edge[k]};
    }
    for (int k = 0; k < count; k++) {
        const Parabola before = link_arc(tracer, (k + count - 1) % count);
        const Parabola after = link_arc(tracer, k);
        tracer->links[k].kink =
            tracer->links[k].kink &&
            angle_between(parabola_tangent(&before, 1), parabola_tangent(&after, 0)) > KINK;
    }
    return count;
}

static bool name_changes(const ChainEdge *links, int count, int k) {
    return links[k].boundary != links[(k + count - 1) % count].boundary;
}

/* Make a closed chain start where its name changes, or failing that at a kink. */
static void rotate_loop(Tracer *tracer, int count) {
    ChainEdge *links = tracer->links;
    int start = 0;
    while (start < count && !name_changes(links, count, start))
        start++;
    for (int k = 0; k < count && start == count; k++)
        if (links[k].kink)
            start = k;
    tracer->links = tracer->spare;
    tracer->spare = links;
    for (int k = 0; k < count; k++)
        tracer->links[k] = links[(start + k) % count];
}

/* Hand edges from name to name until each spans an equal share of the loop. */
static void redistribute(Tracer *tracer, int count) {
    ChainEdge *named = tracer->spare; /* the first link of each name */
    int names = 0;
    double perimeter = 0, covered = 0;
    for (int k = 0; k < count; k++) {
        const Parabola arc = link_arc(tracer, k);
        perimeter += parabola_length(&arc);
        if (name_changes(tracer->links, count, k))
            named[names++] = tracer->links[k];
    }
    for (int k = 0, name = 0; k < count && names > 1; k++) {
        const Parabola arc = link_arc(tracer, k);
        const bool share_is_full =
            (covered + parabola_length(&arc) / 2) * names > (name + 1) * perimeter;
        if (k > 0 && name + 1 < names && (share_is_full || count - k < names - name))
            name++;
        tracer->links[k].boundary = named[name].boundary;
        covered += parabola_length(&arc);
    }
}

static void add_traced_piece(Tracer *tracer, const ChainEdge *links, int count,
                             const int corner[2]) {
    Retraced *result = tracer->result;
    const Edge *edges = tracer->mesh->edges;
    Vec2 *points = NEW(tracer->arena, Vec2, 2 * count + 1);
    int *sources = NEW(tracer->arena, int, count);
    if (tracer->arena->failed)
        return;
    for (int k = 0; k < count; k++) {
        sources[k] = links[k].edge;
        for (int j = 0; j < 3; j++)
            points[2 * k + j] = result->x[edges[sources[k]].node[j]];
    }
    const Piece *old = edge_piece(tracer->mesh, &edges[sources[0]]);
    const int index = result->layout.piece_count++;
    tracer->former[index] = edges[sources[0]].piece;
    result->traced[index] = true;
    result->sources[index] = sources;
    result->layout.pieces[index] =
        (Piece){.curve = curve_of_edges(tracer->arena, points, count, corner[0] == corner[1]),
                .s = {0, count},
                .corner = {corner[0], corner[1]},
                .region = {old->region[LEFT], old->region[RIGHT]},
                .boundary = links[0].boundary,
                .owner = old->owner,
                .origin = NONE};
}

static void trace_chain(Tracer *tracer, int first) {
    const Mesh *mesh = tracer->mesh;
    const int count = gather_chain(tracer, first);
    int start, finish;
    if (tracer->pieces[first].follows) {
        rotate_loop(tracer, count);
        if (tracer->rules->redistribute)
            redistribute(tracer, count);
        start = finish = add_corner(tracer, link_arc(tracer, 0).start);
    } else {
        const Piece *last = edge_piece(mesh, &mesh->edges[tracer->links[count - 1].edge]);
        start = keep_corner(tracer, mesh->layout.pieces[first].corner[0]);
        finish = keep_corner(tracer, last->corner[1]);
    }
    for (int from = 0, to = 1; to <= count; to++) {
        if (to < count && !tracer->links[to].kink && !name_changes(tracer->links, count, to))
            continue;
        const int end = to < count ? add_corner(tracer, link_arc(tracer, to).start) : finish;
        add_traced_piece(tracer, tracer->links + from, to - from, (int[]){start, end});
        from = to;
        start = end;
    }
}

static Status lay_pieces(Tracer *tracer, Piece *slid, Error *error) {
    const int count = tracer->mesh->layout.piece_count;
    Layout *layout = &tracer->result->layout;
    for (int k = 0; k < count; k++)
        if (!tracer->pieces[k].moves && !piece_is_buried(layout, &slid[k]))
            TRY(slide_ends(tracer, &slid[k], error));
    for (int k = 0; k < count; k++) {
        if (!tracer->pieces[k].moves) {
            for (int end = 0; end < 2; end++)
                slid[k].corner[end] = keep_corner(tracer, slid[k].corner[end]);
            tracer->former[layout->piece_count] = k;
            layout->pieces[layout->piece_count++] = slid[k];
        } else if (!tracer->pieces[k].follows) {
            trace_chain(tracer, k);
        }
    }
    for (int k = 0; k < count; k++) /* the closed chains are left */
        if (tracer->pieces[k].moves && !tracer->pieces[k].done)
            trace_chain(tracer, k);
    return tracer->arena->failed ? FAIL_MEMORY(error) : STATUS_OK;
}

Status mesh_retrace(Arena *arena, const Mesh *mesh, const Vec2 *x, const MeshRules *rules,
                    Retraced *result, Error *error) {
    const Layout *old = &mesh->layout;
    const int most = 2 * old->piece_count; /* redistribution may part each name from a kink */
    *result = (Retraced){*old, COPY(arena, Vec2, x, mesh->node_count), NEW(arena, bool, most),
                         NEW(arena, int *, most), NULL};
    result->layout.piece_count = result->layout.corner_count = result->layout.hidden_count = 0;
    result->layout.pieces = NEW(arena, Piece, most);
    result->layout.corners = NEW(arena, Vec2, old->corner_count + most);
    Tracer tracer = {arena,
                     mesh,
                     rules,
                     result,
                     NEW(arena, OldCorner, old->corner_count),
                     NEW(arena, OldPiece, old->piece_count),
                     NEW(arena, ChainEdge, mesh->edge_count),
                     NEW(arena, ChainEdge, mesh->edge_count),
                     NEW(arena, int, most)};
    result->former = tracer.former;
    Piece *slid = COPY(arena, Piece, old->pieces, old->piece_count);
    if (arena->failed)
        return FAIL_MEMORY(error);
    find_chains(&tracer);
    return lay_pieces(&tracer, slid, error);
}
