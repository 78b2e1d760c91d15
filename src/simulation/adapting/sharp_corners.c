/* Tension rounds a corner at once, on scales that grow from nothing. A blunt corner follows that
 * well enough on its first mesh. At a sharp one the normals of the two sides all but cancel, so the
 * kinematic condition cannot place the tip, and the steps shrink without end. Such a corner is
 * therefore given the least radius that the mesh follows, which tension would have given it a
 * moment later. */
#include "simulation/adapting/sharp_corners.h"

#include "fem/sample.h"
#include "mesh/parabola.h"
#include "mesh/remeshing/fillet.h"
#include "simulation/newest.h"

/* A corner is sharp if it turns by more than this. Right angles are left as they are drawn. */
static const double sharp_turn = 95 * M_PI / 180;

/* The radius, as a share of the size of the smaller body beside the corner, and in the cells that a
 * case asks for there. The tip of a cusp is kept at about the same: see physics/cusp.c. */
static const double radius_share = 3e-3;
static const double radius_cells = 5;

/* Of that size: a tip that moves farther is worth a warning. */
static const double notable_shift = 0.01;

typedef struct {
    Fillet fillet;
    double size; /* of its body */
    Vec2 tip;    /* where the edit has put it */
} SharpCorner;

typedef struct {
    int count;
    SharpCorner *item;
} SharpCorners;

/* The unit tangent with which an edge leaves the node at one of its ends. */
static Vec2 leaving(const System *system, int edge, int side) {
    const EdgeSample end =
        sample_edge(system->mesh->edges[edge].node, newest_positions(system), side);
    return vec_scale(side ? -1 : 1, vec_unit(end.tangent));
}

static bool has_tension(const System *system, int edge, Vec2 at) {
    return expr_eval(model_condition(&system->model, edge)->tension,
                     &(ExprPoint){.x = at.x, .y = at.y, .t = newest_time(system)}) > 0;
}

/* The root of the area. */
static double size_beside(const System *system, int edge) {
    const Model *model = &system->model;
    const int *sides = model->bodies.of_piece[model->mesh->edges[edge].piece];
    bodies_measure(&model->bodies, model->mesh, newest_positions(system), false, model->moments);
    double size = model->length;
    for (int side = LEFT; side <= RIGHT; side++)
        if (sides[side] != NONE)
            size = fmin(size, sqrt(model->moments[sides[side]].volume));
    return size;
}

/* The corner at one end of an edge, whose other side leaves it along `other`. */
static void consider(const Remesher *remesher, int edge, int side, Vec2 other, Vec2 mirror,
                     SharpCorners *corners) {
    const System *system = *remesher->system;
    const MeshRules *rules = &remesher->spec->rules;
    const Vec2 at = newest_positions(system)[system->mesh->edges[edge].node[side ? 2 : 0]];
    if (M_PI - angle_between(leaving(system, edge, side), other) < sharp_turn ||
        !has_tension(system, edge, at))
        return;
    const double size = size_beside(system, edge);
    double radius = radius_share * size;
    for (int k = 0; k < rules->point_count; k++)
        radius = fmin(radius,
                      radius_cells * rules->points[k].size + vec_distance(at, rules->points[k].at));
    corners->item[corners->count++] =
        (SharpCorner){.fillet = {at, radius / rules->resolution, mirror}, .size = size};
}

static void find_in_surfaces(const Remesher *remesher, SharpCorners *corners) {
    const System *system = *remesher->system;
    const Mesh *mesh = system->mesh;
    for (int p = 0; p < mesh->layout.piece_count; p++) {
        const Piece *piece = &mesh->layout.pieces[p];
        if (!piece_is_free(system->model.problem, &mesh->layout, piece))
            continue;
        const Neighbours met = layout_neighbours(&mesh->layout, p, 1);
        const bool is_loop = piece->corner[0] == piece->corner[1];
        const int next = is_loop ? p : met.next;
        if (met.count == !is_loop && next != NONE &&
            model_edge_is_free(&system->model, mesh->first_edge[next]))
            consider(remesher, mesh->first_edge[p + 1] - 1, 1,
                     leaving(system, mesh->first_edge[next], 0), (Vec2){0, 0}, corners);
    }
}

/* A straight wall without friction is a mirror to a surface that has no other angle there. */
static void find_on_mirrors(const Remesher *remesher, SharpCorners *corners) {
    const System *system = *remesher->system;
    const Model *model = &system->model;
    for (int i = 0; i < model->surfaces.end_count; i++) {
        const End *end = &model->surfaces.ends[i];
        const Piece *wall = edge_piece(model->mesh, &model->mesh->edges[end->wall]);
        if (end->kind != END_SLIDING || end->angle || !wall->curve.straight ||
            !condition_is_frictionless(model_condition(model, end->wall)))
            continue;
        const Vec2 normal = vec_right(leaving(system, end->wall, 0));
        const Vec2 own = leaving(system, end->edge, end->side);
        consider(remesher, end->edge, end->side, vec_step(own, -2 * vec_dot(own, normal), normal),
                 normal, corners);
    }
}

static Status apply_fillets(const void *data, Arena *arena, const Mesh *old, Retraced *outline,
                            Error *error) {
    (void)old;
    const SharpCorners *corners = data;
    for (int k = 0; k < corners->count && !arena->failed; k++)
        corners->item[k].tip = fillet_apply(arena, &corners->item[k].fillet, outline);
    return arena->failed ? FAIL_MEMORY(error) : STATUS_OK;
}

static void warn_of_farthest(const SharpCorners *corners, Warnings *warnings) {
    const SharpCorner *farthest = NULL;
    double most = notable_shift;
    for (const SharpCorner *own = corners->item; own < corners->item + corners->count; own++) {
        const double shift = vec_distance(own->fillet.at, own->tip) / own->size;
        farthest = shift > most ? own : farthest;
        most = fmax(most, shift);
    }
    if (farthest)
        warnings_add(warnings,
                     "the sharp corner at (%g, %g) was rounded before the start, which shortens it "
                     "by %.2g and keeps the volume; a higher mesh.resolution rounds it less",
                     farthest->fillet.at.x + 0, farthest->fillet.at.y + 0, most * farthest->size);
}

/* If no mesh is found, the corners take their chance as they are. */
static Status round_all(const Remesher *remesher, SharpCorners *corners, Warnings *warnings) {
    find_in_surfaces(remesher, corners);
    find_on_mirrors(remesher, corners);
    if (corners->count == 0)
        return STATUS_OK;
    Remesher editor = *remesher;
    editor.edit = &(OutlineEdit){.apply = apply_fillets, .data = corners};
    const Status status = remesh(&editor, REMESH_CORNER);
    if (status == STATUS_OK)
        warn_of_farthest(corners, warnings);
    return status == STATUS_RETRY ? STATUS_OK : status;
}

Status sharp_corners_round(const Remesher *remesher, Warnings *warnings) {
    const System *system = *remesher->system;
    if (!remesher->spec->rounds_cusps || !mesh_can_be_remade(system->mesh))
        return STATUS_OK;
    Arena arena = {0};
    SharpCorners corners = {.item = NEW(&arena, SharpCorner, 2 * system->mesh->layout.piece_count)};
    const Status status =
        corners.item ? round_all(remesher, &corners, warnings) : FAIL_MEMORY(remesher->error);
    arena_release(&arena);
    return status;
}
