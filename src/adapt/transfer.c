/* The past positions of the new nodes are those that the new mesh would have had, following the
 * past surfaces. Its nodes' paths then have no kink at the remesh, and the time step keeps its
 * order. */
#include "adapt/transfer.h"

#include "adapt/edge_transfer.h"
#include "base/partition.h"
#include "fem/sample.h"
#include "mesh/locate.h"
#include "mesh/quality.h"
#include "physics/field.h"
#include "physics/scalars.h"
#include "physics/totals.h"
#include "solve/volume.h"

#include <string.h>

typedef struct {
    Arena scratch;
    System *old, *fresh;
    const EdgePoint *origin;
    const Bequest *bequest; /* or NULL */
    int *old_body;          /* for each new one */
    int *hint;              /* for each velocity node, the old cell that it was last found in */
    bool *done;             /* for each function of the field being moved */
    int *kin;               /* see totals_carry */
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
            const double distance = window_distance(system_window(transfer->old),
                                                    centroid(&before[a]), centroid(&after[b])) +
                                    old->length * fabs(before[a].volume / after[b].volume - 1);
            if (old->bodies.body[a].region == fresh->bodies.body[b].region && distance < best) {
                best = distance;
                transfer->old_body[b] = a;
            }
        }
        transfer->fresh->corrected[b] = transfer->old->corrected[transfer->old_body[b]];
        transfer->fresh->body_id[b] = transfer->old->body_id[transfer->old_body[b]];
    }
    transfer->fresh->last_id = transfer->old->last_id;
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
        x[node] = vec_add(
            x[node], window_round(system_window(fresh), vec_sub(fresh->mesh->x[node], x[node])));
    }
    return system_moves(fresh) || fresh->model.walls ? fresh->motion->relax(fresh->motion, x, error)
                                                     : STATUS_OK;
}

/* A change of topology renumbers regions, so then any of the same fluid will do. */
static Location find_in_fluid(const Transfer *transfer, int fluid, Vec2 at, int hint) {
    const Layout *old = &transfer->old->mesh->layout;
    Location best = {.cell = NONE, .outside = INFINITY};
    for (int region = 0; region < old->region_count && best.outside > 0; region++) {
        if (old->regions[region].fluid != fluid)
            continue;
        const Location location = locator_find(transfer->locator, at, region, hint);
        best = location.outside < best.outside ? location : best;
    }
    return best;
}

/* Where a point of a new cell lies in the old mesh. */
static Location locate(Transfer *transfer, int cell, Vec2 at, int velocity_node) {
    at = window_wrap(system_window(transfer->old), at);
    int *hint = &transfer->hint[velocity_node];
    const Mesh *mesh = transfer->fresh->mesh;
    const int likely = *hint == NONE ? transfer->last_cell : *hint;
    const Location location =
        transfer->bequest ? find_in_fluid(transfer, mesh_fluid(mesh, cell), at, likely)
                          : locator_find(transfer->locator, at, mesh->cell_region[cell], likely);
    *hint = transfer->last_cell = location.cell;
    return location;
}

/* Give one function of a field the old values at a place. */
static void copy_values(const Transfer *transfer, int f, int function, Location place) {
    const Space *old = &transfer->old->model.space;
    const Component *components = &old->components.item[old->field[f].offset];
    const Basis basis = element_basis(&old->element, place.local);
    double *values = transfer->to + space_dof(&transfer->fresh->model.space, f, function);
    for (int c = 0; c < old->field[f].shape.components; c++)
        values[c] = place.cell == NONE
                        ? 0
                        : sample_component(&components[c], transfer->from, place.cell, &basis);
}

static void note_kin(const Transfer *transfer, const Scalar *scalar, int node, int old_cell) {
    const Model *old = &transfer->old->model, *fresh = &transfer->fresh->model;
    if (scalar && old_cell != NONE)
        partition_join(transfer->kin, scalar_part(fresh, scalar, node),
                       fresh->parts.count +
                           scalar_part(old, scalar, mesh_cell(old->mesh, old_cell)[0]));
}

/* A bubble function takes what the nodes leave of the value at the centre. */
static void fit_bubble(Transfer *transfer, int f, int cell, int bubble) {
    const Space *space = &transfer->fresh->model.space;
    const int *node = mesh_cell(space->mesh, cell);
    const Basis centre = element_basis(&space->element, cell_centre_local(CELL_TRIANGLE));
    const Vec2 at =
        combine(CELL_TRIANGLE, centre.velocity, node, state_position(space, transfer->to));
    copy_values(transfer, f, bubble, locate(transfer, cell, at, bubble));
    for (int c = 0; c < space->field[f].shape.components; c++)
        for (int k = 0; k < CELL_TRIANGLE; k++)
            transfer->to[space_dof(space, f, bubble) + c] -=
                centre.velocity[k] * transfer->to[space_dof(space, f, node[k]) + c];
}

static void interpolate_in_cells(Transfer *transfer, int f) {
    const Space *space = &transfer->fresh->model.space;
    const Mesh *mesh = space->mesh;
    const FieldDofs *field = &space->field[f];
    const Scalar *scalar = transfer->fresh->model.problem->fields[f]->scalar;
    const Vec2 *x = state_position(space, transfer->to);
    memset(transfer->done, 0, (size_t)field->function_count * sizeof *transfer->done);
    for (int i = 0; i < mesh->cell_count * field->per_cell; i++) {
        const int cell = i / field->per_cell, function = field->cell_functions[i];
        if (transfer->done[function] ||
            !(scalar ? scalar_in_cell(scalar, mesh, cell) != NULL : mesh_cell_flows(mesh, cell)))
            continue;
        transfer->done[function] = true;
        const int k = shape_is_nodal(&field->shape)
                          ? i % field->per_cell
                          : element_pressure_node(&space->element, i % field->per_cell);
        if (k >= (int)mesh->shape) {
            fit_bubble(transfer, f, cell, function);
            continue;
        }
        const int node = mesh_cell(mesh, cell)[k];
        const Location place = locate(transfer, cell, x[node], node);
        copy_values(transfer, f, function, place);
        note_kin(transfer, scalar, node, place.cell);
    }
}

static void copy_by_body(const Transfer *transfer, int f) {
    const Space *old = &transfer->old->model.space, *fresh = &transfer->fresh->model.space;
    for (int b = 0; b < fresh->field[f].function_count; b++)
        memcpy(transfer->to + space_dof(fresh, f, b),
               transfer->from + space_dof(old, f, transfer->old_body[b]),
               (size_t)fresh->field[f].shape.components * sizeof(double));
}

static Status move_fields(Transfer *transfer, Error *error) {
    const Model *old = &transfer->old->model;
    transfer->locator = locator_create(old->mesh, model_position(old, transfer->from));
    if (!transfer->locator)
        return FAIL_MEMORY(error);
    for (int f = 0; f < old->problem->field_count; f++) {
        const Field *field = old->problem->fields[f];
        if (field->transfer == TRANSFER_BY_BODY && !transfer->bequest)
            copy_by_body(transfer, f);
        else if (field->transfer == TRANSFER_INTERPOLATED && field->shape.support == SUPPORT_EDGES)
            edge_transfer(&(EdgeTransfer){old, &transfer->fresh->model, transfer->from,
                                          transfer->to, transfer->origin,
                                          system_window(transfer->old), transfer->kin},
                          f);
        else if (field->transfer == TRANSFER_INTERPOLATED)
            interpolate_in_cells(transfer, f);
    }
    locator_destroy(transfer->locator);
    return STATUS_OK;
}

/* A body that keeps no volume is to have the one that it had on the old mesh. */
static void keep_volumes(const Transfer *transfer) {
    const Model *fresh = &transfer->fresh->model;
    const Moments *moments = model_measure(&transfer->old->model, transfer->from);
    for (int b = 0; b < fresh->bodies.count; b++)
        if (!body_keeps_volume(&fresh->bodies.body[b]))
            body_dofs(fresh, transfer->to, b)[DOF_VOLUME] = moments[transfer->old_body[b]].volume;
}

static Status move_level(Transfer *transfer, int level, Error *error) {
    System *fresh = transfer->fresh;
    const double t = transfer->old->history.t[level];
    transfer->from = transfer->old->history.level[level];
    transfer->to = fresh->history.level[level];
    fresh->history.t[level] = t;
    TRY(system_set_time(transfer->old, t, error));
    TRY(system_set_time(fresh, t, error));
    if (level > 0)
        TRY(place_past_nodes(transfer, error));
    TRY(move_fields(transfer, error));
    if (transfer->bequest)
        TRY(transfer->bequest->hand_on(transfer->bequest->data, fresh, error));
    else
        keep_volumes(transfer);
    TRY(system_impose(fresh, t, transfer->to, error));
    TRY(volume_restore(fresh, transfer->to, true, error));
    if (level == 0 && !transfer->bequest)
        volume_count_restored(fresh);
    if (transfer->bequest && transfer->bequest->takes_contents)
        totals_note(&fresh->model, transfer->to);
    else
        totals_carry(&transfer->old->model, transfer->from, &fresh->model, transfer->to,
                     transfer->kin, level == 0 ? fresh->scalar_corrected : NULL);

    return STATUS_OK;
}

/* What an edit takes away is given back by an offset that may be as large as the cells at its edge.
 */
static Status follow_offset(System *system, Error *error) {
    double *state = system->history.level[0];
    if (mesh_find_folded(system->mesh, model_position(&system->model, state)) == NONE)
        return STATUS_OK;
    TRY(system_relax(system, state, error));
    TRY(system_impose(system, system->history.t[0], state, error));
    TRY(volume_restore(system, state, true, error));
    totals_restore(&system->model, state, NULL);
    return STATUS_OK;
}

static Status move_history(Transfer *transfer, int levels, Error *error) {
    System *fresh = transfer->fresh;
    const int node_count = fresh->model.space.velocity_count;
    transfer->old_body = NEW(&transfer->scratch, int, fresh->model.bodies.count);
    transfer->hint = NEW(&transfer->scratch, int, node_count);
    transfer->done = NEW(&transfer->scratch, bool, fresh->model.dof_count);
    transfer->kin = partition_make(&transfer->scratch,
                                   fresh->model.parts.count + transfer->old->model.parts.count);
    if (transfer->scratch.failed)
        return FAIL_MEMORY(error);
    memcpy(fresh->scalar_corrected, transfer->old->scalar_corrected,
           sizeof fresh->scalar_corrected);

    for (int node = 0; node < node_count; node++)
        transfer->hint[node] = NONE;
    if (!transfer->bequest)
        TRY(match_bodies(transfer, error));
    surfaces_inherit(&fresh->model.surfaces, &transfer->old->model.surfaces,
                     model_position(&transfer->old->model, transfer->old->history.level[0]));

    fresh->history.count = levels;
    for (int level = 0; level < fresh->history.count; level++)
        TRY(move_level(transfer, level, error));
    fresh->iterations = transfer->old->iterations;
    if (levels == 1)
        TRY(follow_offset(fresh, error));
    return system_check_cells(fresh, fresh->history.level[0], error);
}

Status transfer_to_new_mesh(System *old, const MeshRules *rules, const double *wanted,
                            System **system, Error *error) {
    return transfer_to_edited_mesh(old, rules, wanted, NULL, system, error);
}

Status transfer_to_edited_mesh(System *old, const MeshRules *rules, const double *wanted,
                               const OutlineEdit *edit, System **system, Error *error) {
    Profile *profile = &old->setup->profile;
    double start = wall_seconds();
    Remeshed remeshed;
    TRY(mesh_regenerate_edited(old->mesh, model_position(&old->model, old->history.level[0]), rules,
                               wanted, edit, &remeshed, error));
    profile_add(profile, PHASE_MESH, start);
    Transfer transfer = {.old = old,
                         .origin = remeshed.origin,
                         .bequest = edit ? edit->bequest : NULL,
                         .last_cell = NONE};
    TRY(system_create(old->setup, remeshed.mesh, &transfer.fresh, error));
    start = wall_seconds();
    Status status =
        move_history(&transfer, edit && !edit->keeps_past ? 1 : old->history.count, error);
    if (status == STATUS_OK)
        status = system_set_time(transfer.fresh, old->history.t[0], error);
    const Status restored = system_set_time(old, old->history.t[0], error);
    status = restored == STATUS_OK ? status : restored;
    arena_release(&transfer.scratch);
    if (status == STATUS_OK)
        *system = transfer.fresh;
    else
        system_destroy(transfer.fresh);
    profile_add(profile, PHASE_TRANSFER, start);
    return status;
}
