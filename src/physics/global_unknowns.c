#include "physics/global_unknowns.h"

#include "base/partition.h"
#include "mesh/remeshing/retrace.h"
#include "physics/gas.h"
#include "physics/hysteresis.h"
#include "physics/junctions.h"

#include <stdlib.h>

/* The sum of a a^T over directions a that resist the rigid motions along x, along y and round a
 * point. A motion is free if it lies in the null space. */
typedef struct {
    double sum[3][3];
    Vec2 point;
    double length;
} Resistance;

static void resist(Resistance *resistance, Vec2 at, Vec2 direction) {
    const double arm = vec_cross(vec_sub(at, resistance->point), direction) / resistance->length;
    const double a[3] = {direction.x, direction.y, arm};
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            resistance->sum[i][j] += a[i] * a[j];
}

static void resist_all(Resistance *resistance, Vec2 at) {
    resist(resistance, at, (Vec2){1, 0});
    resist(resistance, at, (Vec2){0, 1});
}

/* Returns the number of free directions. */
static int free_translations(const Resistance *resistance, Vec2 axes[2]) {
    const double xx = resistance->sum[0][0], xy = resistance->sum[0][1], yy = resistance->sum[1][1];
    if (xx + yy == 0) {
        axes[0] = (Vec2){1, 0};
        axes[1] = (Vec2){0, 1};
        return 2;
    }
    axes[0] = vec_unit(xx > yy ? (Vec2){-xy, xx} : (Vec2){yy, -xy});
    return xx * yy - xy * xy < 1e-13 * (xx + yy) * (xx + yy);
}

/* Whether no resistance is left to turning once translations have relieved it. */
static bool may_turn(Resistance resistance) {
    double(*sum)[3] = resistance.sum;
    const double small = 1e-9 * (sum[0][0] + sum[1][1] + sum[2][2]);
    for (int k = 0; k < 2; k++)
        for (int i = k + 1; i < 3 && sum[k][k] > small; i++)
            for (int j = k + 1; j < 3; j++)
                sum[i][j] -= sum[i][k] * sum[k][j] / sum[k][k];
    return sum[2][2] <= small;
}

static Resistance no_resistance(const Model *model, int body) {
    const int cell = model->bodies.body[body].cell;
    Resistance resistance = {.length = model->length};
    if (cell != NONE)
        resistance.point = model->mesh->x[mesh_cell(model->mesh, cell)[0]];
    if (model->problem->axisymmetric)
        resist(&resistance, resistance.point, axis_outward(model->problem->axisymmetric));
    return resistance;
}

static void resist_by_condition(Resistance *resistance, const Condition *condition, Vec2 at,
                                Vec2 tangent) {
    const Fixes fixes = condition->fixes;
    if (fixes == FIXES_ALL)
        resist_all(resistance, at);
    if (fixes == FIXES_COMPONENT)
        resist(resistance, at, (Vec2){condition->free[1], condition->free[0]});
    if (fixes == FIXES_NORMAL || condition_has(condition, TRAIT_RESISTS_CROSSING))
        resist(resistance, at, vec_right(tangent));
    if (fixes == FIXES_TANGENT || (fixes == FIXES_NORMAL && condition_has(condition, TRAIT_GRIPS)))
        resist(resistance, at, tangent);
}

/* How the walls resist rigid motions of the fluid in a cluster. */
static Resistance flow_resistance(const Model *model, int cluster) {
    const Mesh *mesh = model->mesh;
    Resistance resistance = no_resistance(model, cluster);
    for (int e = 0; e < mesh->edge_count; e++) {
        const Edge *edge = &mesh->edges[e];
        if (!edge_has_flow(mesh, edge) ||
            model->cluster[model->bodies.of_piece[edge->piece][LEFT]] != cluster)
            continue;
        const Vec2 tangent = vec_unit(curve_derivative(&edge_piece(mesh, edge)->curve, edge->s[1]));
        resist_by_condition(&resistance, model_condition(model, e), mesh->x[edge->node[1]],
                            tangent);
    }
    return resistance;
}

/* What might move: a body, or the whole raft that it is the lowest of. */
typedef struct {
    int body;
    bool is_raft;
} Mover;

static bool is_part(const Model *model, Mover mover, int body) {
    return body != NONE && (mover.is_raft ? model->raft[body] : body) == mover.body;
}

/* How the walls and pinned ends of a body resist moving its shape. */
static Resistance shape_resistance(const Model *model, Mover mover) {
    const Layout *layout = &model->mesh->layout;
    Resistance resistance = no_resistance(model, mover.body);
    for (int p = 0; p < layout->piece_count; p++) {
        const Piece *piece = &layout->pieces[p];
        const int *sides = model->bodies.of_piece[p];
        if (is_part(model, mover, sides[LEFT]) == is_part(model, mover, sides[RIGHT]))
            continue;
        const bool free = piece_is_free(model->problem, layout, piece);
        for (int k = 0; k < 2 && free; k++)
            if (model->surfaces.role[model->mesh->corner_node[piece->corner[k]]] == NODE_PINNED)
                resist_all(&resistance, resistance.point);
        for (int q = 0; q < EDGE_POINTS && !free; q++) {
            const double s = piece->s[0] + edge_abscissa[q] * (piece->s[1] - piece->s[0]);
            resist(&resistance, resistance.point,
                   vec_right(vec_unit(curve_derivative(&piece->curve, s))));
        }
    }
    return resistance;
}

/* Whether a flow along the axis would lift a surface of an open body, as in a capillary tube. In a
 * steady state the weight of the fluid then resists it. */
static bool lifts_surface(const Model *model, int cluster, Vec2 axis) {
    const Mesh *mesh = model->mesh;
    const Vec2 gravity = model_static_gravity(model);
    if (fabs(vec_dot(gravity, axis)) <= 1e-8 * vec_length(gravity))
        return false;
    for (int e = 0; e < mesh->edge_count; e++) {
        const Edge *edge = &mesh->edges[e];
        const int *sides = model->bodies.of_piece[edge->piece];
        const Vec2 chord = vec_sub(mesh->x[edge->node[2]], mesh->x[edge->node[0]]);
        if (model_edge_is_free(model, e) && model->cluster[sides[LEFT]] == cluster &&
            model->bodies.body[sides[LEFT]].open && fabs(vec_cross(vec_unit(chord), axis)) > 0.5 &&
            model_density_jump(model, edge) != 0)
            return true;
    }
    return false;
}

/* A body cannot move in a way that would change the volume of a closed neighbour. */
static void resist_by_neighbour(Resistance *resistance, const Model *model, Mover mover,
                                int neighbour) {
    const Layout *layout = &model->mesh->layout;
    Vec2 span = {0, 0};
    double length = 0;
    for (int p = 0; p < layout->piece_count; p++) {
        const int *sides = model->bodies.of_piece[p], *corner = layout->pieces[p].corner;
        const int sign = (is_part(model, mover, sides[LEFT]) && sides[RIGHT] == neighbour) -
                         (sides[LEFT] == neighbour && is_part(model, mover, sides[RIGHT]));
        const Vec2 chord = vec_sub(layout->corners[corner[1]], layout->corners[corner[0]]);
        span = vec_step(span, sign, chord);
        length += abs(sign) * vec_length(chord);
    }
    if (vec_length(span) > 1e-6 * length)
        resist(resistance, resistance->point, vec_right(vec_unit(span)));
}

static void add_global(Model *model, GlobalKind kind, int body, int dof, Vec2 axis) {
    model->globals[model->global_count++] =
        (GlobalUnknown){.kind = kind,
                        .body = body,
                        .dof = space_dof(&model->space, FIELD_BODIES, body) + dof,
                        .axis = axis,
                        .reference = no_resistance(model, body).point,
                        .lifts = kind == RIGID_BODY_MULTIPLIER && lifts_surface(model, body, axis)};
}

/* A body at a junction cannot leave the surface that it lies in, whatever is beyond that. Returns
 * the number of directions. */
static int free_directions(const Model *model, Mover mover, Vec2 axes[2]) {
    const bool is_tied = !mover.is_raft && junctions_touch_body(model, mover.body);
    Resistance resistance = shape_resistance(model, mover);
    for (int other = 0; other < model->bodies.count; other++)
        if (!is_part(model, mover, other) &&
            (is_tied || !model->bodies.body[other].open || model->bodies.body[other].gas))
            resist_by_neighbour(&resistance, model, mover, other);
    return free_translations(&resistance, axes);
}

/* The lowest body of a free raft keeps the raft's place, and the others keep it from turning. */
static void add_centroid_multipliers(Model *model, int b) {
    Vec2 axes[2] = {0};
    bool leads = false;
    for (int other = b + 1; other < model->bodies.count; other++)
        leads |= model->raft[other] == b;
    const int of_raft = leads ? free_directions(model, (Mover){b, true}, axes) : 0;
    const int count = of_raft > 0 ? of_raft : free_directions(model, (Mover){b, false}, axes);
    for (int k = 0; k < count; k++) {
        add_global(model, CENTROID_MULTIPLIER, b, DOF_CENTROID_MULTIPLIER + k, axes[k]);
        model->globals[model->global_count - 1].moves_raft = of_raft > 0;
    }
}

static void add_globals(Model *model, int b) {
    const Body *body = &model->bodies.body[b];
    const Vec2 none = {0, 0};
    Vec2 axes[2] = {0};
    if (body->volume_condition)
        add_global(model, GAS_PRESSURE, b, DOF_GAS_PRESSURE, none);
    if (body->gas)
        add_global(model, GAS_LAW, b, DOF_GAS_PRESSURE, none);
    if (body_keeps_volume(body))
        add_global(model, VOLUME_MULTIPLIER, b, DOF_VOLUME_MULTIPLIER, none);
    if (body_keeps_volume(body) || body->gas)
        add_centroid_multipliers(model, b);
    if (body->cell == NONE || model->cluster[b] != b)
        return;
    const Resistance resistance = flow_resistance(model, b);
    for (int k = 0, count = free_translations(&resistance, axes); k < count; k++)
        add_global(model, RIGID_BODY_MULTIPLIER, b, DOF_RIGID_BODY_MULTIPLIER + k, axes[k]);
    if (!model->problem->axisymmetric && vec_length(model->periodic[0]) == 0 &&
        may_turn(resistance))
        add_global(model, RIGID_BODY_MULTIPLIER, b, DOF_RIGID_BODY_MULTIPLIER + 2, none);
}

/* 1 or -1 if the unknown acts on the piece from its left or right, else 0. */
static double side_of(const Model *model, const GlobalUnknown *global, int p) {
    const Mesh *mesh = model->mesh;
    const int *sides = model->bodies.of_piece[p];
    if (!piece_has_flow(&mesh->layout, &mesh->layout.pieces[p]))
        return 0;
    if (global->kind == RIGID_BODY_MULTIPLIER)
        return model->cluster[sides[LEFT]] == global->body &&
               edge_bounds_flow(mesh, &mesh->edges[mesh->first_edge[p]]);
    if (!piece_is_free(model->problem, &mesh->layout, &mesh->layout.pieces[p]))
        return 0;
    return (sides[LEFT] == global->body) - (sides[RIGHT] == global->body);
}

static bool moves_with_raft(const Model *model, const GlobalUnknown *global, int p) {
    const Layout *layout = &model->mesh->layout;
    const int *sides = model->bodies.of_piece[p];
    const Mover raft = {global->body, true};
    return global->moves_raft && piece_is_free(model->problem, layout, &layout->pieces[p]) &&
           (is_part(model, raft, sides[LEFT]) || is_part(model, raft, sides[RIGHT]));
}

Status globals_find(Arena *arena, Model *model, Error *error) {
    const Bodies *bodies = &model->bodies;
    const int piece_count = model->mesh->layout.piece_count;
    model->cluster = partition_make(arena, bodies->count);
    model->raft = junctions_find_rafts(arena, model);
    model->globals = NEW(arena, GlobalUnknown, BODY_DOFS * bodies->count);
    model->piece_globals = NEW(arena, PieceGlobals, piece_count);
    if (arena->failed)
        return FAIL_MEMORY(error);
    for (int p = 0; p < piece_count; p++) {
        const int *sides = bodies->of_piece[p];
        if (sides[RIGHT] != NONE && bodies->body[sides[RIGHT]].cell != NONE)
            partition_join(model->cluster, sides[LEFT], sides[RIGHT]);
    }
    for (int b = 0; b < bodies->count; b++)
        model->cluster[b] = partition_find(model->cluster, b);
    for (int b = 0; b < bodies->count; b++)
        add_globals(model, b);
    for (int p = 0; p < piece_count; p++)
        for (const GlobalUnknown *global = model->globals;
             global < model->globals + model->global_count; global++) {
            PieceGlobals *list = &model->piece_globals[p];
            list->sign[list->count] = side_of(model, global, p);
            list->global[list->count] = global;
            list->dof[list->count] = global->dof;
            list->count += list->sign[list->count] != 0 || moves_with_raft(model, global, p);
        }
    return STATUS_OK;
}

static bool cluster_has_inertia(const Model *model, int cluster) {
    for (int b = 0; b < model->bodies.count; b++)
        if (model->cluster[b] == cluster && model_density(model, model->bodies.body[b].cell) > 0)
            return true;
    return false;
}

bool global_is_active(const Model *model, const GlobalUnknown *global, const Instant *instant) {
    if (global->kind == RIGID_BODY_MULTIPLIER)
        return (instant->steady ? !global->lifts : !cluster_has_inertia(model, global->body)) &&
               !hysteresis_holds_cluster(model, global->body);
    if (global->kind == VOLUME_MULTIPLIER)
        return !(instant->steady && model->bodies.body[global->body].volume_is_free);
    return global->kind != CENTROID_MULTIPLIER ||
           (instant->fixes_centroids && !hysteresis_holds_body(model, global->body));
}

/* The rate at which the dry walls round a bubble make room for it, times the Strouhal number. */
static double room_made(const Model *model, const double *state, int body) {
    enum { INTERVALS = 16 };
    const Layout *layout = &model->mesh->layout;
    double rate = 0;
    for (int p = 0; p < layout->piece_count && model->walls; p++) {
        const Piece *piece = &layout->pieces[p];
        const int sign =
            (model->bodies.of_piece[p][LEFT] == body) - (model->bodies.of_piece[p][RIGHT] == body);
        if (sign == 0 || !piece->track)
            continue;
        const double from = piece_slid_end(model->mesh, model_position(model, state), piece, 0);
        const double width =
            (piece_slid_end(model->mesh, model_position(model, state), piece, 1) - from) /
            INTERVALS;
        for (int i = 0; i < INTERVALS * EDGE_POINTS; i++) {
            const int interval = i / EDGE_POINTS, q = i % EDGE_POINTS;
            const double s = from + (interval + edge_abscissa[q]) * width;
            rate += sign * edge_weight[q] * width *
                    space_girth(&model->space, curve_point(&piece->curve, s)) *
                    vec_cross(model_piece_velocity(model, piece, s),
                              curve_derivative(&piece->curve, s));
        }
    }
    return rate;
}

double body_growth(const Model *model, const Instant *instant, const double *state, int body) {
    if (instant->steady)
        return 0;
    return expr_value(model->problem->strouhal) * instant->rate *
               (body_dofs(model, state, body)[DOF_VOLUME] -
                body_dofs(model, instant->origin, body)[DOF_VOLUME]) -
           room_made(model, state, body);
}

void globals_add_residuals(const Model *model, const Instant *instant, const double *state,
                           double *residual) {
    if (!model->global_count)
        return;
    const Moments *moments = model_measure(model, state);
    const double turn = model_full_turn(model);
    for (const GlobalUnknown *global = model->globals;
         global < model->globals + model->global_count; global++) {
        const double *dofs = body_dofs(model, state, global->body);
        const Moments *body = &moments[global->body];
        const Vec2 centre = {dofs[DOF_CENTROID], dofs[DOF_CENTROID + 1]};
        if (!global_is_active(model, global, instant))
            residual[global->dof] = state[global->dof];
        else if (global->kind == GAS_PRESSURE)
            residual[global->dof] += body_growth(model, instant, state, global->body) / turn;
        else if (global->kind == GAS_LAW)
            residual[global->dof] +=
                state[global->dof] - gas_law_pressure(model, state, global->body, body->volume);
        else if (global->kind == VOLUME_MULTIPLIER)
            residual[global->dof] += (body->volume - dofs[DOF_VOLUME]) / turn;
        else if (global->kind == CENTROID_MULTIPLIER)
            residual[global->dof] +=
                vec_dot(global->axis, vec_step(body->first, -body->volume, centre)) / turn;
    }
}
