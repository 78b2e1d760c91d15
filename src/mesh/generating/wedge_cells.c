/* Two cells share a sharp wedge. If the side between them is straight, a curve that bulges into the
 * wedge crosses it once its tangent has half the angle of its chord. A spreading front, whose
 * height goes as the power 3/2, is past that on any mesh. So that side takes the mean of the two
 * curves' curvatures, and parts their tangents as it does their chords. */
#include "mesh/generating/wedge_cells.h"

#include "mesh/parabola.h"

static const double SHARP = 15 * M_PI / 180; /* the angle of one of the two cells */

static bool is_on_piece(const Mesh *mesh, int middle, int corner) {
    for (int p = 0; p < mesh->layout.piece_count; p++)
        for (int end = 0; end < 2 && mesh->first_edge[p] < mesh->first_edge[p + 1]; end++)
            if (mesh->layout.pieces[p].corner[end] == corner &&
                mesh->edges[mesh->first_edge[p + end] - end].node[1] == middle)
                return true;
    return false;
}

/* Add half of an edge's curvature to the other side of its cell at one of its ends. */
static void share_bend(Mesh *mesh, const Edge *edge, int end, int hand) {
    const int cell = edge->cell[hand], tip = edge->node[end ? 2 : 0];
    int node[3];
    mesh_side_nodes(mesh, cell, (edge->side[hand] + 1) % 3, node);
    if (node[0] != tip)
        mesh_side_nodes(mesh, cell, (edge->side[hand] + 2) % 3, node);
    Vec2 *x = mesh->x;
    const Vec2 chord = vec_sub(x[edge->node[end ? 0 : 2]], x[tip]);
    const Vec2 inner = vec_sub(x[node[0] == tip ? node[2] : node[0]], x[tip]);
    if (angle_between(chord, inner) > SHARP ||
        is_on_piece(mesh, node[1], edge_piece(mesh, edge)->corner[end]))
        return;
    const Parabola arc = parabola_of_edge(edge, x);
    const double share = 0.5 * vec_dot(inner, inner) / vec_dot(chord, chord);
    x[node[1]] = vec_step(x[node[1]], share, parabola_bulge(&arc));
}

void mesh_bend_wedges(Mesh *mesh) {
    for (int p = 0; p < mesh->layout.piece_count; p++)
        for (int end = 0; end < 2 && mesh->first_edge[p] < mesh->first_edge[p + 1]; end++) {
            const Edge *edge = &mesh->edges[mesh->first_edge[p + end] - end];
            for (int hand = LEFT; hand <= RIGHT; hand++)
                if (edge->cell[hand] != NONE)
                    share_bend(mesh, edge, end, hand);
        }
}
