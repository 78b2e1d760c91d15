#include "simulation/adapting/corner_events.h"

#include "mesh/remeshing/line_move.h"
#include "physics/hysteresis.h"
#include "physics/walls.h"

/* A line leaves a corner by this many reaches, so that it is not at once put back. */
static const double departure = 2;

/* Radians. A line that leaves its corner with more excess than this jumps. */
static const double jump_excess = 0.05;

/* The secant method is not trusted to come closer than this to either end of a step. */
static const double least_share = 0.02;

typedef struct {
    int count;
    LineMove *move;
    Vec2 *corner; /* of each; the curves of walls that move do not outlast the old mesh */
    bool jumps;
} Moves;

double corner_event_of(const System *system, const Layout *drawing, const double *state, double t,
                       double tolerance) {
    const Surfaces *surfaces = &system->model.surfaces;
    double event = -INFINITY;
    for (const End *end = surfaces->ends; end < surfaces->ends + surfaces->end_count; end++) {
        LineAtCorner line;
        if (gibbs_find(&system->model, drawing, end, state, t, &line))
            event = fmax(event, gibbs_event(&line, tolerance));
    }
    return event;
}

double corner_event_share(double before, double after) {
    const double share = (0.5 - before) / (after - before);
    return isfinite(share) ? fmin(fmax(share, least_share), 1 - least_share * (after > 2)) : 0.5;
}

static const char *wall_name(const System *system, const Piece *wall) {
    return wall->boundary == NONE ? "" : system->mesh->layout.boundary_names[wall->boundary];
}

/* Fails if the surface has met the wall beyond a corner before its line has. */
static Status check_next_wall(System *system, const End *end, const LineAtCorner *line,
                              Error *error) {
    const bool is_shut = line->is_shut && gibbs_event(line, 1) >= 0;
    const int node =
        is_shut ? end->node : walls_find_piercing(&system->model, end, line, newest_state(system));
    if (node == NONE)
        return STATUS_OK;
    system->trouble = newest_positions(system)[node];
    system->has_trouble = true;
    return FAIL(
        error, STATUS_FAILED,
        "the surface '%s' touches '%s' at (%g, %g), before its contact line has moved onto "
        "that wall; menisk does not model the making of contact lines, so the run ends here",
        edge_name(system->mesh, end->edge),
        wall_name(system, &line->corner.wall[line->on == NONE ? !end->side : !line->on]),
        system->trouble.x + 0, system->trouble.y + 0);
}

/* Fails, with the reason, if a change that is due cannot be made. */
static Status check_move(System *system, const End *end, const LineAtCorner *line, int onto,
                         Error *error) {
    const Vec2 at = wall_corner_point(&line->corner);
    const char *surface = edge_name(system->mesh, end->edge);
    const Piece *wall = &line->corner.wall[onto != NONE ? onto : !line->on];
    system->trouble = at;
    system->has_trouble = true;
    if (!mesh_can_be_remade(system->mesh))
        return FAIL(error, STATUS_FAILED,
                    "the contact line of '%s' must move %s the corner at (%g, %g), which needs a "
                    "new mesh, and quadrilaterals cannot be remeshed; draw the domain with shapes, "
                    "or import triangles",
                    surface, line->on == NONE ? "off" : "onto", at.x + 0, at.y + 0);
    if (onto != NONE && !piece_condition(system->model.problem, wall)->type)
        return FAIL(error, STATUS_FAILED,
                    "the contact line of '%s' may leave the corner at (%g, %g), but the boundary "
                    "'%s' beyond it has no condition of a wall; give it one, such as navier_slip "
                    "with a contact_angle, or no-slip to keep the line on the corner",
                    surface, at.x + 0, at.y + 0, wall_name(system, wall));
    system->has_trouble = false;
    return STATUS_OK;
}

static Status list_moves(Arena *arena, System *system, const Layout *drawing, bool releases,
                         Moves *moves, Error *error) {
    const Surfaces *surfaces = &system->model.surfaces;
    for (End *end = surfaces->ends; end < surfaces->ends + surfaces->end_count; end++) {
        LineAtCorner line;
        if (!gibbs_find(&system->model, drawing, end, newest_state(system), newest_time(system),
                        &line))
            continue;
        TRY(check_next_wall(system, end, &line, error));
        if (gibbs_is_clear(end, &line))
            end->line.recent = LINE_HOLDS;
        if (!(gibbs_event(&line, 1) >= 0) || (line.on == NONE && !releases))
            continue;
        wrapping_carry_corner(arena, &system->model.wrapping, drawing,
                              newest_positions(system)[end->node], &line.corner);
        if (arena->failed)
            return FAIL_MEMORY(error);
        const int onto = releases ? gibbs_destination(end, &line) : NONE;
        TRY(check_move(system, end, &line, onto, error));
        moves->jumps |= onto != NONE && line.excess[onto] > jump_excess;
        moves->corner[moves->count] = wall_corner_point(&line.corner);
        moves->move[moves->count++] =
            (LineMove){.node = end->node,
                       .side = end->side,
                       .wall = {line.corner.wall[0], line.corner.wall[1]},
                       .from = line.on,
                       .onto = onto,
                       .distance = departure * line.reach,
                       .axisymmetric = system->model.problem->axisymmetric};
    }
    return STATUS_OK;
}

static Status apply_moves(const void *data, Arena *arena, const Mesh *old, Retraced *outline,
                          Error *error) {
    const Moves *moves = data;
    for (int k = 0; k < moves->count; k++)
        TRY(line_move_apply(arena, old, &moves->move[k], outline, error));
    return STATUS_OK;
}

/* On the new mesh, let a line go on as it has left its corner. */
static CornerEvent note_move(System *system, const LineMove *move, Vec2 corner) {
    Surfaces *surfaces = &system->model.surfaces;
    const int index = surfaces_nearest_end(surfaces, newest_positions(system), move->side, corner);
    End *end = &surfaces->ends[index];
    end->line.recent = gibbs_motion(end, move->onto == NONE ? move->from : move->onto);
    if (move->onto == NONE)
        return (CornerEvent){.end = index, .motion = gibbs_motion(end, !move->from)};
    end->line.motion = end->line.recent;
    hysteresis_anchor_line(&system->model, end, newest_state(system), newest_time(system));
    return (CornerEvent){.end = index, .motion = end->line.motion};
}

static Status take_moves(const Remesher *remesher, const Moves *moves, CornerEvent *event) {
    const OutlineEdit edit = {.apply = apply_moves, .data = moves};
    Remesher editor = *remesher;
    editor.edit = &edit;
    const Status status = remesh(&editor, REMESH_CORNER);
    if (status == STATUS_RETRY) {
        const Vec2 at = moves->corner[0];
        error_prefix(remesher->error, "the contact line cannot pass the corner at (%g, %g)",
                     at.x + 0, at.y + 0);
        return STATUS_FAILED;
    }
    TRY(status);
    for (int k = 0; k < moves->count; k++)
        *event = note_move(*remesher->system, &moves->move[k], moves->corner[k]);
    event->jumps = moves->jumps;
    return STATUS_OK;
}

Status corner_events_take(const Remesher *remesher, const Layout *drawing, bool releases,
                          CornerEvent *event) {
    System *system = *remesher->system;
    *event = (CornerEvent){.end = NONE};
    if (system->model.surfaces.end_count == 0)
        return STATUS_OK;
    Arena arena = {0};
    const int count = system->model.surfaces.end_count;
    Moves moves = {.move = NEW(&arena, LineMove, count), .corner = NEW(&arena, Vec2, count)};
    Status status = arena.failed
                        ? FAIL_MEMORY(remesher->error)
                        : list_moves(&arena, system, drawing, releases, &moves, remesher->error);
    if (status == STATUS_OK && moves.count > 0)
        status = take_moves(remesher, &moves, event);
    arena_release(&arena);
    return status;
}
