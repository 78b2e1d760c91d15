#include "simulation/drawing.h"

#include "simulation/newest.h"

#include <string.h>

Status drawing_begin(Drawing *self, const Case *spec, Error *error) {
    arena_release(&self->arena);
    self->layout = spec->layout;
    if (spec->domain.kind == DOMAIN_GMSH)
        return STATUS_OK;
    return domain_layout(&self->arena, &spec->domain, &self->layout, error);
}

static bool is_same_part(const Piece *a, const Piece *b) {
    return a->boundary == b->boundary && a->region[LEFT] == b->region[LEFT] &&
           a->region[RIGHT] == b->region[RIGHT];
}

static bool have_same_parts(const Layout *a, const Layout *b) {
    bool same = a->piece_count == b->piece_count;
    for (int p = 0; same && p < a->piece_count; p++)
        same = is_same_part(&a->pieces[p], &b->pieces[p]);
    return same;
}

/* Whether the hidden walls that contact lines have moved onto keep their places in a new drawing.
 */
static bool keeps_hidden_walls(const Layout *old, const Layout *drawing, const Layout *in_use) {
    if (old->hidden_count == drawing->hidden_count)
        return true;
    for (const Piece *piece = in_use->pieces; piece < in_use->pieces + in_use->piece_count; piece++)
        if (piece->origin >= old->piece_count)
            return false;
    return true;
}

static bool is_same_curve(const Piece *a, const Piece *b) {
    return a->s[0] == b->s[0] && a->s[1] == b->s[1] && a->curve.span_count == b->curve.span_count &&
           memcmp((const char *)a->curve.spans, (const char *)b->curve.spans,
                  (size_t)a->curve.span_count * sizeof(CurveSpan)) == 0;
}

static bool has_changed(const Layout *old, const Layout *drawing, const Problem *problem,
                        Warnings *warnings) {
    bool changed = false;
    for (int p = 0; p < drawing->piece_count; p++) {
        const Piece *piece = &drawing->pieces[p];
        if (is_same_curve(piece, &old->pieces[p]))
            continue;
        changed = true;
        if (warnings && piece_is_free(problem, drawing, piece))
            warnings_add(
                warnings,
                "a parameter that draws the free surface '%s' has changed; the volume that it "
                "closes follows, but the surface is not drawn again",
                drawing->boundary_names[piece->boundary]);
    }
    return changed;
}

/* Where an end of a wall goes: as far along the curve as that of the drawn piece has. But if a
 * contact line has taken the wall on to the end of its curve, it stays at that corner. */
static double move_end(double s, int k, const Piece *before, const Piece *after) {
    if (s != before->s[k] && !before->curve.closed && s == curve_start(&before->curve))
        return curve_start(&after->curve);
    if (s != before->s[k] && !before->curve.closed && s == curve_end(&before->curve))
        return curve_end(&after->curve);
    return after->s[k] + (s - before->s[k]);
}

static void move_wall(Mesh *mesh, int p, const Piece *before, const Piece *after) {
    Piece *piece = &mesh->layout.pieces[p];
    const double old[2] = {piece->s[0], piece->s[1]};
    piece->curve = after->curve;
    const bool is_turned = (old[1] > old[0]) != (before->s[1] > before->s[0]);
    for (int k = 0; k < 2; k++) {
        piece->s[k] = move_end(old[k], k != is_turned, before, after);
        mesh->layout.corners[piece->corner[k]] = curve_point(&piece->curve, piece->s[k]);
    }
    if (piece->s[0] == old[0] && piece->s[1] == old[1])
        return;
    for (int e = mesh->first_edge[p]; e < mesh->first_edge[p + 1]; e++)
        for (int k = 0; k < 3; k++) {
            const double share = (mesh->edges[e].s[k] - old[0]) / (old[1] - old[0]);
            mesh->edges[e].s[k] = (1 - share) * piece->s[0] + share * piece->s[1];
        }
}

static Status move_spines(const Case *spec, System *system, Error *error) {
    Mesh *mesh = system->mesh, *drawn = NULL;
    TRY(domain_mesh(&spec->domain, &spec->rules, &drawn, error));
    const size_t spine_bytes = (size_t)mesh->spines->spine_count * sizeof(Vec2);
    const bool same = drawn->node_count == mesh->node_count &&
                      drawn->spines->spine_count == mesh->spines->spine_count;
    if (same) {
        memcpy(mesh->x, drawn->x, (size_t)mesh->node_count * sizeof(Vec2));
        memcpy(mesh->spines->base, drawn->spines->base, spine_bytes);
        memcpy(mesh->spines->direction, drawn->spines->direction, spine_bytes);
        model_measure_mesh(&system->model);
    }
    mesh_destroy(drawn);
    return same ? STATUS_OK
                : FAIL_AT(error, &spec->domain.source,
                          "the numbers of columns and rows cannot change during a run");
}

/* The pieces of a mesh whose seams have moved are no longer those of the drawing. */
static Status check_walls_stay(const Layout *old, const Layout *drawing, const Case *spec,
                               Error *error) {
    for (int p = 0; p < drawing->piece_count; p++)
        if (!piece_is_free(&spec->problem, drawing, &drawing->pieces[p]) &&
            !is_same_curve(&drawing->pieces[p], &old->pieces[p]))
            return FAIL_AT(
                error, &spec->domain.source,
                "a parameter cannot redraw the walls once a surface has crossed a periodic "
                "boundary; set it before that, or start another run");
    return STATUS_OK;
}

static Status move_walls(const Layout *old, const Layout *drawing, const Case *spec, System *system,
                         Error *error) {
    Mesh *mesh = system->mesh;
    if (layout_is_recut(&mesh->layout))
        return check_walls_stay(old, drawing, spec, error);
    if (system->setup->on_spines)
        TRY(move_spines(spec, system, error));
    for (int p = 0; p < mesh->layout.piece_count; p++) {
        const int origin = mesh->layout.pieces[p].origin;
        if (origin != NONE && origin < drawing->piece_count + drawing->hidden_count &&
            !piece_is_free(&spec->problem, &mesh->layout, &mesh->layout.pieces[p]))
            move_wall(mesh, p, &old->pieces[origin], &drawing->pieces[origin]);
    }
    return STATUS_OK;
}

/* A parameter may change where walls are now, though not where they were drawn. */
static Status follow_tracks(System *system, bool *moved, Error *error) {
    MovingWalls *walls = system->model.walls;
    walls->t = NAN;
    TRY(system_set_time(system, newest_time(system), error));
    *moved |= moving_walls_have_left(walls, newest_positions(system), system->model.length);
    return STATUS_OK;
}

Status drawing_follow(Drawing *self, const Case *spec, System *system, Warnings *warnings,
                      bool *moved, Error *error) {
    *moved = false;
    if (spec->domain.kind == DOMAIN_GMSH)
        return STATUS_OK;
    Arena arena = {0};
    Layout drawing;
    Status status = domain_layout(&arena, &spec->domain, &drawing, error);
    if (status == STATUS_OK &&
        !(have_same_parts(&drawing, &self->layout) &&
          keeps_hidden_walls(&self->layout, &drawing, &system->mesh->layout)))
        status =
            FAIL(error, STATUS_RETRY,
                 "the shapes as drawn would meet in other places than before; draw them so that "
                 "they cross alike throughout, as with a drop that grows only in height");
    *moved = status == STATUS_OK && has_changed(&self->layout, &drawing, &spec->problem, warnings);
    MovingWalls *walls = system->model.walls;
    if (*moved && !walls)
        status = move_walls(&self->layout, &drawing, spec, system, error);
    if (status != STATUS_OK || !(*moved || walls)) {
        arena_release(&arena);
        return status;
    }
    arena_release(&self->arena);
    self->arena = arena;
    self->layout = drawing;
    return walls ? follow_tracks(system, moved, error) : STATUS_OK;
}

static bool body_has_region(const Model *model, int body, int region) {
    const Layout *layout = &model->mesh->layout;
    for (int p = 0; p < layout->piece_count; p++)
        for (int side = LEFT; side <= RIGHT; side++)
            if (model->bodies.of_piece[p][side] == body && layout->pieces[p].region[side] == region)
                return true;
    return false;
}

double drawing_volume(const Drawing *self, const Model *model, int body) {
    Moments sum = {0};
    for (int p = 0; p < self->layout.piece_count; p++) {
        const Piece *piece = &self->layout.pieces[p];
        for (int side = LEFT; side <= RIGHT; side++)
            if (body_has_region(model, body, piece->region[side]))
                moments_add(&sum, side,
                            curve_moments(&self->layout, &piece->curve, piece->s[0], piece->s[1],
                                          model->problem->axisymmetric));
    }
    return sum.volume;
}
