#include "solve/system.h"

#include "mesh/quality.h"
#include "physics/assembly.h"
#include "physics/balance.h"
#include "physics/evaporation.h"
#include "physics/hysteresis.h"
#include "physics/inlets.h"
#include "physics/pressure_level.h"
#include "physics/still.h"
#include "solve/volume.h"

#include <stdlib.h>
#include <string.h>

static void allocate_vectors(System *system) {
    double **states[] = {&system->history.level[0], &system->history.level[1],
                         &system->history.level[2], &system->trial,
                         &system->origin,           &system->predicted,
                         &system->previous,         &system->dof_residual};
    for (size_t i = 0; i < sizeof states / sizeof *states; i++)
        *states[i] = NEW(&system->arena, double, system->model.dof_count);
    system->mean_error = NEW(&system->arena, double, system->mesh->cell_count);
    system->restored = NEW(&system->arena, double, system->model.bodies.count);
    system->corrected = NEW(&system->arena, double, system->model.bodies.count);
    system->body_id = NEW(&system->arena, int, system->model.bodies.count);
    system->volume_work = volume_work_make(&system->arena, &system->model, system_size(system));
    system->residual = NEW(&system->arena, double, system_size(system));
    system->step = NEW(&system->arena, double, system_size(system));
    system->weight = NEW(&system->arena, double, system_size(system));
    system->anderson = anderson_make(&system->arena, system_size(system), system->weight);
}

/* In the order in which the case draws them. */
static void number_bodies(System *system) {
    const Bodies *bodies = &system->model.bodies;
    for (int region = 0; region < system->mesh->layout.region_count; region++)
        for (int b = 0; b < bodies->count; b++)
            if (bodies->body[b].region == region)
                system->body_id[b] = ++system->last_id;
}

static Status build(System *system, Error *error) {
    const Setup *setup = system->setup;
    Arena *arena = &system->arena;
    Model *model = &system->model;
    MovingWalls *walls = moving_walls_make(arena, setup->problem, &setup->drawing, system->mesh);
    TRY(model_make(arena, setup->problem, system->mesh, walls, setup->family, model, error));
    if (setup->on_spines)
        TRY(spine_motion_check(model, error));
    else if (system->mesh->shape == CELL_TRIANGLE)
        cusps_follow(model, system->mesh->x, setup->cusp_onset, 1);
    system->motion = setup->on_spines ? spine_motion_make(arena, model)
                                      : solid_motion_make(arena, model, setup->poisson_ratio);
    system->numbering = numbering_make(arena, model);
    system->schedule = schedule_make(arena, system->mesh);
    allocate_vectors(system);
    if (arena->failed)
        return FAIL_MEMORY(error);
    number_bodies(system);
    system->history.count = 1;
    model_rest_state(model, system->history.level[0]);
    system->instant.origin = system->origin;
    surfaces_follow_walls(&model->surfaces, system->mesh, system->mesh->x);
    hysteresis_anchor(model, system->history.level[0], 0);
    numbering_constrain(&system->numbering, model, system->motion, system->mesh->x);
    const Coupling coupling = {model, system->numbering.constraints};
    const Blocks blocks = assembly_blocks(&coupling);
    return pattern_make(arena, coupling.constraints, system_size(system), &blocks, &system->pattern,
                        error);
}

Status system_create(Setup *setup, Mesh *mesh, System **system, Error *error) {
    const double start = wall_seconds();
    System *self = malloc(sizeof *self);
    if (!self) {
        mesh_destroy(mesh);
        return FAIL_MEMORY(error);
    }
    *self = (System){.setup = setup, .mesh = mesh};
    const Status status = build(self, error);
    if (status == STATUS_OK)
        *system = self;
    else
        system_destroy(self);
    profile_add(&setup->profile, PHASE_SETUP, start);
    return status;
}

void system_destroy(System *system) {
    if (!system)
        return;
    if (system->motion && system->motion->release)
        system->motion->release(system->motion);
    if (system->direct)
        direct_destroy(system->direct);
    moving_walls_release(system->model.walls);
    mesh_destroy(system->mesh);
    arena_release(&system->arena);
    free(system);
}

void system_copy(const System *system, double *to, const double *from) {
    memcpy(to, from, (size_t)system->model.dof_count * sizeof *to);
}

void system_advance(const System *system, double factor, const double *change, double *state) {
    constraints_distribute(system->numbering.constraints, system->model.dof_count, factor, change,
                           state);
}

Status system_set_time(System *system, double t, Error *error) {
    Model *model = &system->model;
    model->t = t;
    model->walls_rest = !system->setup->in_time;
    for (int c = 0; c < 2; c++)
        TRY(expr_eval_finite(model->problem->gravity[c], &(ExprPoint){.t = t}, &(double){0},
                             error));
    return model->walls
               ? moving_walls_place(model->walls, model->problem, &model->surfaces, t, error)
               : STATUS_OK;
}

Status system_impose(System *system, double t, double *state, Error *error) {
    Model *model = &system->model;
    const Vec2 *x = model_position(model, state);
    TRY(system_set_time(system, t, error));
    if (model->walls)
        moving_walls_find_velocities(model->walls, x,
                                     model->walls_rest ? 0 : expr_value(model->problem->strouhal));
    surfaces_follow_walls(&model->surfaces, system->mesh, x);
    still_impose(model, state);
    TRY(inlets_develop(model, x, t, error));
    TRY(dirichlet_impose(&model->dirichlet, model->problem, system->mesh, x, t,
                         model->walls ? model->walls->velocity : NULL, state_velocity(state),
                         error));
    evaporation_impose(model, state);
    numbering_constrain(&system->numbering, model, system->motion, x);
    return STATUS_OK;
}

Status system_prepare(System *system, const Instant *instant, double *state, Error *error) {
    TRY(system_impose(system, instant->t, state, error));
    level_impose(&system->model, state);
    return balance_volumes(&system->model, instant, state, error);
}

Status system_check_cells(System *system, const double *state, Error *error) {
    const Vec2 *x = model_position(&system->model, state);
    const int cell = mesh_find_folded(system->mesh, x);
    if (cell == NONE)
        return STATUS_OK;
    system->setup->profile.inversions++;
    system->trouble = mesh_point(system->mesh, x, cell, cell_centre_local(system->mesh->shape));
    system->has_trouble = isfinite(vec_length(system->trouble));
    return FAIL(error, STATUS_RETRY, "the element at (%g, %g) would turn inside out",
                system->trouble.x, system->trouble.y);
}

Status system_relax(System *system, double *state, Error *error) {
    const double start = wall_seconds();
    Status status =
        system->motion->relax(system->motion, model_position(&system->model, state), error);
    if (status == STATUS_OK)
        status = system_check_cells(system, state, error);
    profile_add(&system->setup->profile, PHASE_MOTION, start);
    return status;
}

static Assembly begin_assembly(System *system, Evaluation *evaluation, Pattern *jacobian) {
    memset(system->dof_residual, 0, (size_t)system->model.dof_count * sizeof(double));
    return (Assembly){evaluation, system->numbering.constraints, system->dof_residual, jacobian};
}

/* Each process adds its share of them, and then all have the sums. */
static Status add_cells(System *system, Assembly *assembly) {
    Setup *setup = system->setup;
    Team *team = &setup->share.team;
    Pattern *jacobian = assembly->jacobian;
    Error *error = assembly->evaluation->error;
    const CellJob job = {assembly_add_cells, assembly,
                         assembly_is_thread_safe(assembly->evaluation), jacobian != NULL};
    schedule_run(&system->schedule, setup->share, system->mesh, &job);
    TRY(team_check(team, watch_check(&setup->watch, error), error));
    TRY(team_agree(team, assembly->evaluation->status, error));
    team_sum(team, system->dof_residual, system->model.dof_count);
    if (jacobian)
        team_sum(team, jacobian->matrix.value, sparse_entries(&jacobian->matrix));
    return STATUS_OK;
}

Status system_assemble(System *system, const Instant *instant, const double *state, bool jacobian,
                       Error *error) {
    const double start = wall_seconds();
    Profile *profile = &system->setup->profile;
    Pattern *pattern = jacobian ? &system->pattern : NULL;
    Evaluation evaluation =
        assembly_begin(&system->model, instant, state, system->setup->pace, error);
    Assembly assembly = begin_assembly(system, &evaluation, pattern);
    if (jacobian) {
        system->factors.usable = false;
        pattern_clear(pattern);
        profile->jacobian_cells += system->mesh->cell_count;
    }
    TRY(add_cells(system, &assembly));
    assembly_add_boundaries(&assembly);
    if (!system->setup->singularity.expr && evaluation.status == STATUS_OK)
        system->setup->singularity = evaluation.singularity;
    constraints_condense(system->numbering.constraints, system->model.dof_count,
                         system->dof_residual, system_size(system), system->residual);
    profile_add(profile, jacobian ? PHASE_JACOBIAN : PHASE_RESIDUAL, start);
    return evaluation.status;
}

static bool cells_touch(const Mesh *mesh, int first, int end, const bool *nodes) {
    const int *node = mesh_cell(mesh, first);
    bool touches = false;
    for (int k = 0; k < (end - first) * (int)mesh->shape; k++)
        touches |= nodes[node[k]];
    return touches;
}

/* Few cells touch a boundary, so each process does them all. */
Status system_reactions(System *system, const double *state, const bool *nodes, Error *error) {
    const Model *model = &system->model;
    Evaluation evaluation =
        assembly_begin(model, &system->instant, state, system->setup->pace, error);
    Assembly assembly = begin_assembly(system, &evaluation, NULL);
    const int count = model->mesh->cell_count;
    for (int first = 0; first < count; first += LANES) {
        const int end = first + LANES < count ? first + LANES : count;
        if (!nodes || cells_touch(model->mesh, first, end, nodes))
            assembly_add_cells(&assembly, first, end);
    }
    return evaluation.status;
}

Status system_make_solver(System *system, Error *error) {
    Setup *setup = system->setup;
    const double start = wall_seconds();
    if (!system->direct) {
        TRY(direct_create(&system->pattern.matrix, setup->share.threads, &system->direct, error));
        direct_allow_rounding(system->direct);
        direct_set_watch(system->direct, &setup->watch);
        direct_share(system->direct, &setup->share.team);
        profile_add(&setup->profile, PHASE_SETUP, start);
    }
    return STATUS_OK;
}

Status system_factor(System *system, bool afresh, Error *error) {
    Setup *setup = system->setup;
    if (system_size(system) == 0) /* still regions may leave nothing to solve for */
        return STATUS_OK;
    TRY(system_make_solver(system, error));
    if (afresh)
        direct_forget(system->direct);

    const double start = wall_seconds();
    const Status status = direct_factor(system->direct, error);
    if (status == STATUS_OK)
        setup->profile.factor_operations += direct_cost(system->direct).operations;
    setup->profile.double_fallbacks += direct_fallbacks(system->direct).to_double;
    setup->profile.mumps_fallbacks += direct_fallbacks(system->direct).to_mumps;
    profile_add(&setup->profile, PHASE_FACTOR, start);
    return status;
}

Status system_solve(System *system, double *r, Error *error) {
    if (system_size(system) == 0)
        return STATUS_OK;
    const double start = wall_seconds();
    for (int i = 0; i < system_size(system); i++)
        r[i] = -r[i];
    const Status status = direct_solve(system->direct, r, error);
    profile_add(&system->setup->profile, PHASE_SOLVE, start);
    return status;
}

Status system_check_input(System *system, const Instant *instant, double *state, Error *error) {
    const Model *model = &system->model;
    bool volumes_given = false; /* their rates of change are not known yet */
    for (int b = 0; b < model->bodies.count; b++)
        volumes_given |= body_volume_is_given(&model->bodies.body[b]);
    TRY(volumes_given ? system_impose(system, instant->t, state, error)
                      : system_prepare(system, instant, state, error));
    TRY(balance_given_volumes(model, instant->t, state, error));
    return system_assemble(system, instant, state, false, error);
}
