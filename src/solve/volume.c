/* Each body b gets an offset m[b], and a surface moves by the difference across it. The volumes
 * then change by a graph Laplacian of m, which is small enough to solve by sweeps. */
#include "solve/volume.h"

#include "physics/evaporation.h"

#include <string.h>

/* Each pass gains about as many digits as the sweeps solve for. Passes end at rounding, or when one
 * leaves most of the deficit, and the result must then be within the steady solver's tolerance. */
enum { MAX_PASSES = 30, MAX_SWEEPS = 500 };
static const double sweep_tolerance = 1e-4;
static const double tolerance = 1e-14, stagnant_rate = 0.9, max_deficit = 1e-9;

/* A wedge is thin below this sine, and is spared over this share of the domain's width. */
static const double thin_wedge = 0.1, wedge_reach = 0.05;

struct VolumeWork {
    double *deficit, *offset; /* for each body, after one for the outside */
    double *swept;            /* for each chain, the volume that a unit offset moves */
    double *move;             /* for each unknown */
    double *outflow;          /* for each body, what the multipliers take from it */
};

typedef struct {
    System *system;
    double *state;
    bool open_too;
    VolumeWork arrays;
} Restoration;

VolumeWork *volume_work_make(Arena *arena, const Model *model, int unknowns) {
    const int bodies = model->bodies.count;
    const VolumeWork work = {NEW(arena, double, bodies + 1), NEW(arena, double, bodies + 1),
                             NEW(arena, double, model->surfaces.chain_count),
                             NEW(arena, double, model->surfaces.chain_count > 0 ? unknowns : 0),
                             NEW(arena, double, bodies)};
    return COPY(arena, VolumeWork, &work, 1);
}

static const int *chain_bodies(const Model *model, const Chain *chain) {
    return model->bodies.of_piece[model->mesh->edges[chain->first_edge].piece];
}

static bool is_held_end(const Model *model, const Chain *chain, int i) {
    const Surfaces *surfaces = &model->surfaces;
    for (int k = 0; k < surfaces->end_count && (i == 0 || i == chain->node_count - 1); k++)
        if (surfaces->ends[k].node == chain->nodes[i])
            return end_holds(&surfaces->ends[k]);
    return false;
}

/* The cosine between a node's normal and the direction in which its unknown moves it. */
static double alignment(const Restoration *work, const Chain *chain, int i) {
    const Model *model = &work->system->model;
    const AffineConstraint *constraint =
        &work->system->numbering
             .constraints[space_dof(&model->space, FIELD_POSITION, chain->nodes[i])];
    const int k = constraint->unknown[0] == NONE;
    if (model->surfaces.role[chain->nodes[i]] != NODE_MOVES || is_held_end(model, chain, i))
        return 0;
    return vec_dot(chain_normal(chain, model_position(model, work->state), i),
                   (Vec2){constraint[0].weight[k], constraint[1].weight[k]});
}

/* An end in a thin wedge hardly moves across its surface, so an offset beside it would close the
 * wedge. There the offset grows with the distance from the end, as the gap does. So it does from
 * a junction, which stays where it is. */
static double offset_share(const Restoration *work, const Chain *chain, int i) {
    const double reach = wedge_reach * work->system->model.length;
    const Vec2 *x = model_position(&work->system->model, work->state);
    double share = 1;
    for (int end = 0; end < chain->node_count && !chain->closed; end += chain->node_count - 1) {
        const double sine = fabs(alignment(work, chain, end));
        if ((sine > 0 && sine < thin_wedge) ||
            work->system->model.surfaces.role[chain->nodes[end]] == NODE_JUNCTION)
            share = fmin(share, vec_distance(x[chain->nodes[i]], x[chain->nodes[end]]) / reach);
    }
    return share;
}

static double swept_volume(const Restoration *work, const Chain *chain) {
    const Model *model = &work->system->model;
    const Vec2 *x = model_position(model, work->state);
    double sum = 0;
    for (int start = 0; start < chain->node_count - 1; start += 2)
        for (int k = 0; k < 3; k++) { /* Simpson's rule */
            const double cosine = alignment(work, chain, start + k);
            sum += (k == 1 ? 4 : 1) * cosine * cosine * offset_share(work, chain, start + k) *
                   chain_spacing(chain, x, start) / 6 *
                   space_girth(&model->space, x[chain->nodes[start + k]]);
        }
    return sum;
}

static bool is_restored(const Restoration *work, int b) {
    const Body *body = &work->system->model.bodies.body[b];
    return body_keeps_volume(body) || (work->open_too && body->has_surface && !body->anchor);
}

/* Returns the largest relative deficit. */
static double measure_deficits(Restoration *work) {
    const Model *model = &work->system->model;
    const Moments *moments = model_measure(model, work->state);
    double worst = 0;
    for (int b = 0; b < model->bodies.count; b++) {
        work->arrays.deficit[b + 1] =
            body_dofs(model, work->state, b)[DOF_VOLUME] - moments[b].volume;
        if (is_restored(work, b))
            worst = fmax(worst, fabs(work->arrays.deficit[b + 1] / moments[b].volume));
    }
    return worst;
}

/* Gauss-Seidel. Returns whether the offsets have settled. */
static bool sweep_offsets(Restoration *work) {
    const Model *model = &work->system->model;
    double change = 0, size = 0;
    for (int b = 0; b < model->bodies.count; b++) {
        double sum = work->arrays.deficit[b + 1], diagonal = 0;
        for (int c = 0; c < model->surfaces.chain_count && is_restored(work, b); c++) {
            const int *sides = chain_bodies(model, &model->surfaces.chains[c]);
            if ((sides[LEFT] == b) == (sides[RIGHT] == b))
                continue;
            diagonal += work->arrays.swept[c];
            sum += work->arrays.swept[c] * work->arrays.offset[sides[sides[LEFT] == b] + 1];
        }
        const double offset = diagonal > 0 ? sum / diagonal : 0;
        change = fmax(change, fabs(offset - work->arrays.offset[b + 1]));
        size = fmax(size, fabs(offset));
        work->arrays.offset[b + 1] = offset;
    }
    return change <= sweep_tolerance * size;
}

static void move_surfaces(Restoration *work) {
    System *system = work->system;
    const Model *model = &system->model;
    memset(work->arrays.offset, 0, (size_t)(model->bodies.count + 1) * sizeof *work->arrays.offset);
    for (int c = 0; c < model->surfaces.chain_count; c++)
        work->arrays.swept[c] = swept_volume(work, &model->surfaces.chains[c]);
    for (int sweep = 0; sweep < MAX_SWEEPS && !sweep_offsets(work);)
        sweep++;
    for (int c = 0; c < model->surfaces.chain_count; c++) {
        const Chain *chain = &model->surfaces.chains[c];
        const int *sides = chain_bodies(model, chain);
        const double offset =
            work->arrays.offset[sides[LEFT] + 1] - work->arrays.offset[sides[RIGHT] + 1];
        for (int i = 0; i < chain->node_count; i++)
            if (system->numbering.surface[chain->nodes[i]] != NONE)
                work->arrays.move[system->numbering.surface[chain->nodes[i]]] =
                    offset * offset_share(work, chain, i) * alignment(work, chain, i);
    }
    const int first = model->space.field[FIELD_POSITION].first;
    constraints_distribute(system->numbering.constraints + first, 2 * model->mesh->node_count, 1,
                           work->arrays.move, work->state + first);
}

static double share_of(const System *system, double correction, double volume) {
    return fabs(correction) / fmax(volume, system->setup->fragment_volume);
}

Status volume_restore(System *system, double *state, bool open_too, Error *error) {
    if (!system_moves(system))
        return STATUS_OK;
    Restoration work = {.system = system, .open_too = open_too, .arrays = *system->volume_work};
    work.state = state;
    double worst = measure_deficits(&work), before = INFINITY;
    for (int b = 0; b < system->model.bodies.count; b++)
        system->restored[b] = is_restored(&work, b) ? share_of(system, work.arrays.deficit[b + 1],
                                                               system->model.moments[b].volume)
                                                    : 0;
    for (int pass = 0; pass < MAX_PASSES && worst > tolerance && worst < stagnant_rate * before;
         pass++) {
        move_surfaces(&work);
        before = worst;
        worst = measure_deficits(&work);
    }
    if (!(worst < max_deficit))
        return FAIL(error, STATUS_RETRY, "a body cannot be given its volume");
    return STATUS_OK;
}

void volume_count_restored(System *system) {
    for (int b = 0; b < system->model.bodies.count; b++)
        system->corrected[b] += system->restored[b];
}

/* The rate at which the volume multipliers move fluid across a piece, from its left to its right.
 */
static double multiplier_flow(const Model *model, const double *state, int piece) {
    const PieceGlobals *list = &model->piece_globals[piece];
    double speed = 0;
    for (int k = 0; k < list->count; k++)
        if (list->global[k]->kind == VOLUME_MULTIPLIER)
            speed += list->sign[k] * state[list->dof[k]];
    if (speed == 0)
        return 0;
    const Moments moments = piece_moments(model->mesh, model_position(model, state), piece,
                                          model->problem->axisymmetric);
    return speed * moments.surface / expr_value(model->problem->strouhal);
}

/* For each body, the rate at which the multipliers take from it. */
static const double *find_outflows(const System *system, const double *state) {
    const Model *model = &system->model;
    double *flow = system->volume_work->outflow;
    memset(flow, 0, (size_t)model->bodies.count * sizeof *flow);
    for (int p = 0; p < model->mesh->layout.piece_count; p++) {
        const double across = multiplier_flow(model, state, p);
        for (int side = LEFT; side <= RIGHT; side++)
            if (model->bodies.of_piece[p][side] != NONE)
                flow[model->bodies.of_piece[p][side]] += side == LEFT ? across : -across;
    }
    return flow;
}

void volume_count_step(System *system, const double *state, double step) {
    const Model *model = &system->model;
    if (!system_moves(system))
        return;
    volume_count_restored(system);
    const double *flow = find_outflows(system, state);
    for (int b = 0; b < model->bodies.count; b++)
        if (body_keeps_volume(&model->bodies.body[b]))
            system->corrected[b] +=
                share_of(system, step * flow[b], body_dofs(model, state, b)[DOF_VOLUME]);
}

/* The multiplier makes up the difference of two errors, so either may be larger. */
static const double hidden_error = 2;

double volume_step_error(const System *system, const double *state, double step) {
    const Model *model = &system->model;
    const double *flow = NULL;
    double largest = 0;
    for (int b = 0; b < model->bodies.count; b++) {
        if (!body_keeps_volume(&model->bodies.body[b]) || !body_evaporation(model, b) ||
            cusps_are_regularised(model))
            continue;
        flow = flow ? flow : find_outflows(system, state);
        largest =
            fmax(largest, share_of(system, step * flow[b], body_dofs(model, state, b)[DOF_VOLUME]));
    }
    return hidden_error * largest;
}

int volume_most_corrected(const System *system) {
    int most = 0;
    for (int b = 1; b < system->model.bodies.count; b++)
        most = system->corrected[b] > system->corrected[most] ? b : most;
    return most;
}
