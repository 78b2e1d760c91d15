/* The past positions of the new nodes are those that the new mesh would have had, following the
 * past surfaces. Its nodes' paths then have no kink at the remesh, and the time step keeps its
 * order. */
#include "adapt/transfer.h"

#include "fem/sample.h"
#include "mesh/locate.h"
#include "solve/volume.h"

#include <string.h>

typedef struct {
    Arena scratch;
    const System *old;
    System *fresh;
    const EdgePoint *origin;
    int *old_body; /* for each new one */
    int *hint;     /* for each velocity node, the old cell that it was last found in */
    bool *done;    /* for each velocity node */
    /* Of the level being moved. */
    const double *from;
    double *to;
    Locator *locator;
    int last_cell;
} Transfer;

static Vec2 centroid(const Moments *moments) {
    return vec_scale(1 / moments->volume, moments->first);
}

/* Bodies are matched by their region, then by their centroid and volume. */
static Status match_bodies(Transfer *transfer, Error *error) {
    const Model *old = &transfer->old->model, *fresh = &transfer->fresh->model;
    if (old->bodies.count != fresh->bodies.count)
        return FAIL(error, STATUS_RETRY, "a new mesh would join or part bodies of fluid");
    const Moments *before = model_measure(old, transfer->old->history.level[0]);
    const Moments *after = model_measure(fresh, transfer->fresh->history.level[0]);
    for (int b = 0; b < fresh->bodies.count; b++) {
        double best = INFINITY;
        for (int a = 0; a < old->bodies.count; a++) {
            const double distance = vec_distance(centroid(&before[a]), centroid(&after[b])) +
                                    old->length * fabs(before[a].volume / after[b].volume - 1);
            if (old->bodies.body[a].region == fresh->bodies.body[b].region && distance < best) {
                best = distance;
                transfer->old_body[b] = a;
            }
        }
    }
    return STATUS_OK;
}

static Status place_past_nodes(Transfer *transfer, Error *error) {
    System *fresh = transfer->fresh;
    const Model *old = &transfer->old->model;
    Vec2 *x = model_position(&fresh->model, transfer->to);
    for (int node = 0; node < fresh->mesh->node_count; node++) {
        const EdgePoint *origin = &transfer->origin[node];
        x[node] = origin->edge == NONE ? fresh->mesh->x[node]
                                       : sample_edge(old->mesh->edges[origin->edge].node,
                                                     model_position(old, transfer->from), origin->z)
                                             .x;
    }
    return system_moves(fresh) ? fresh->motion->relax(fresh->motion, x, error) : STATUS_OK;
}

/* The old solution at a point of a new cell. */
static CellSample look_up(Transfer *transfer, int cell, Vec2 at, int velocity_node) {
    int *hint = &transfer->hint[velocity_node];
    const Location location =
        locator_find(transfer->locator, at, transfer->fresh->mesh->cell_region[cell],
                     *hint == NONE ? transfer->last_cell : *hint);
    *hint = transfer->last_cell = location.cell;
    if (location.cell == NONE)
        return (CellSample){0};
    return sample_local(&transfer->old->model.space, transfer->from, location.cell, location.local);
}

static void move_velocities(Transfer *transfer, int cell) {
    const Space *space = &transfer->fresh->model.space;
    const int *node = space_cell_velocity(space, cell), shape = (int)space->element.shape;
    const Vec2 *x = state_position(space, transfer->to);
    Vec2 *u = state_velocity(transfer->to);
    for (int k = 0; k < shape; k++)
        if (!transfer->done[node[k]]) {
            u[node[k]] = look_up(transfer, cell, x[node[k]], node[k]).u;
            transfer->done[node[k]] = true;
        }
    if (space->element.velocity_count == shape)
        return;
    const Basis centre = element_basis(&space->element, cell_centre_local(CELL_TRIANGLE));
    u[node[shape]] =
        vec_sub(look_up(transfer, cell, combine(shape, centre.velocity, node, x), node[shape]).u,
                combine(shape, centre.velocity, node, u));
}

static void move_pressures(Transfer *transfer, int cell) {
    const Space *space = &transfer->fresh->model.space;
    for (int k = 0; k < space->element.pressure_count; k++) {
        const int i = space_cell_pressure(space, cell)[k];
        const int node = mesh_cell(space->mesh, cell)[element_pressure_node(&space->element, k)];
        if (space->pressure_cell[i] == cell)
            state_pressure(space, transfer->to)[i] =
                look_up(transfer, cell, state_position(space, transfer->to)[node], node).p;
    }
}

static Status move_fields(Transfer *transfer, Error *error) {
    const Model *old = &transfer->old->model, *fresh = &transfer->fresh->model;
    transfer->locator = locator_create(old->mesh, model_position(old, transfer->from));
    if (!transfer->locator)
        return FAIL_MEMORY(error);
    memset(transfer->done, 0, (size_t)fresh->space.velocity_count * sizeof *transfer->done);
    for (int cell = 0; cell < fresh->mesh->cell_count; cell++) {
        move_velocities(transfer, cell);
        move_pressures(transfer, cell);
    }
    locator_destroy(transfer->locator);
    return STATUS_OK;
}

static void move_globals(Transfer *transfer) {
    const Model *old = &transfer->old->model, *fresh = &transfer->fresh->model;
    const Moments *moments = model_measure(old, transfer->from);
    for (int b = 0; b < fresh->bodies.count; b++) {
        double *dofs = body_dofs(fresh, transfer->to, b);
        memcpy(dofs, body_dofs(old, transfer->from, transfer->old_body[b]),
               BODY_DOFS * sizeof *dofs);
        if (!body_keeps_volume(&fresh->bodies.body[b]))
            dofs[DOF_VOLUME] = moments[transfer->old_body[b]].volume;
    }
}

static Status move_level(Transfer *transfer, int level, Error *error) {
    System *fresh = transfer->fresh;
    const double t = transfer->old->history.t[level];
    transfer->from = transfer->old->history.level[level];
    transfer->to = fresh->history.level[level];
    fresh->history.t[level] = t;
    if (level > 0)
        TRY(place_past_nodes(transfer, error));
    TRY(move_fields(transfer, error));
    move_globals(transfer);
    TRY(system_impose(fresh, t, transfer->to, error));
    TRY(volume_restore(fresh, transfer->to, true, error));
    if (level == 0)
        volume_count_restored(fresh);
    return STATUS_OK;
}

static Status move_history(Transfer *transfer, Error *error) {
    System *fresh = transfer->fresh;
    const int node_count = fresh->model.space.velocity_count;
    transfer->old_body = NEW(&transfer->scratch, int, fresh->model.bodies.count);
    transfer->hint = NEW(&transfer->scratch, int, node_count);
    transfer->done = NEW(&transfer->scratch, bool, node_count);
    if (transfer->scratch.failed)
        return FAIL_MEMORY(error);
    for (int node = 0; node < node_count; node++)
        transfer->hint[node] = NONE;
    TRY(match_bodies(transfer, error));
    for (int b = 0; b < fresh->model.bodies.count; b++)
        fresh->corrected[b] = transfer->old->corrected[transfer->old_body[b]];
    fresh->history.count = transfer->old->history.count;
    for (int level = 0; level < fresh->history.count; level++)
        TRY(move_level(transfer, level, error));
    fresh->iterations = transfer->old->iterations;
    return system_check_cells(fresh, fresh->history.level[0], error);
}

Status transfer_to_new_mesh(const System *old, const MeshRules *rules, const double *wanted,
                            System **system, Error *error) {
    Profile *profile = &old->setup->profile;
    double start = wall_seconds();
    Remeshed remeshed;
    TRY(mesh_regenerate(old->mesh, model_position(&old->model, old->history.level[0]), rules,
                        wanted, &remeshed, error));
    profile_add(profile, PHASE_MESH, start);
    Transfer transfer = {.old = old, .origin = remeshed.origin, .last_cell = NONE};
    TRY(system_create(old->setup, remeshed.mesh, &transfer.fresh, error));
    start = wall_seconds();
    const Status status = move_history(&transfer, error);
    arena_release(&transfer.scratch);
    if (status == STATUS_OK)
        *system = transfer.fresh;
    else
        system_destroy(transfer.fresh);
    profile_add(profile, PHASE_TRANSFER, start);
    return status;
}
