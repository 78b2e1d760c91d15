#include "simulation/adapting/remeshing.h"

#include "adapt/transfer.h"
#include "mesh/generating/generate.h"
#include "mesh/remeshing/remesh.h"
#include "simulation/adapting/adaptation.h"
#include "simulation/adapting/wall_rules.h"
#include "simulation/first_state.h"
#include "solve/stepper.h"

/* Rows between two looks at the errors. A new mesh is first given time to show its own: a share of
 * the time that they are averaged over, or many rows if the flow has become faster than that. */
enum { ADAPT_INTERVAL = 5, TRIAL_ROWS = 40 };
static const double trial_share = 0.1;

/* Sizes grow gently away from small cells, which takes more cells than the estimate counted. */
enum { MAX_TRIMS = 3 };
static const double overdraft = 1.15;

/* A lack of memory is reported through the simulation's arena, and ends the step. */
bool mesh_needs_renewal(Simulation *self) {
    Arena scratch = {0};
    const Motion *motion = self->system->motion;
    const Vec2 *x = model_position(current_model(self), current_state(self));
    const bool distorted =
        mesh_can_be_remade(self) &&
        (mesh_is_distorted(&scratch, self->system->mesh, x, &self->spec->rules) ||
         motion->is_distorted(motion, x));
    self->arena.failed |= scratch.failed;
    arena_release(&scratch);
    return distorted;
}

Status mesh_needs_adapting(Simulation *self, bool *needed) {
    *needed = false;
    if (!self->spec->adapt.enabled || !mesh_can_be_remade(self))
        return STATUS_OK;
    Accuracy accuracy;
    TRY(accuracy_of(self, &accuracy));
    *needed = adaptation_is_needed(self, &accuracy) || wall_rules_are_unmet(self);
    return STATUS_OK;
}

static Status settle(Simulation *self) {
    if (current_stage(self)->kind != STAGE_TRANSIENT || self->run.step == 0)
        return STATUS_OK;
    Status status = STATUS_RETRY;
    if (self->system->history.count == MAX_LEVELS && !self->run.restart)
        status = stepper_settle(self->system, &self->error);
    self->run.restart |= status != STATUS_OK;
    return status == STATUS_RETRY ? STATUS_OK : status;
}

static Status make_system(Simulation *self, const MeshRules *rules, const double *wanted,
                          bool as_drawn, System **fresh) {
    const System *old = self->system;
    if (!as_drawn)
        return transfer_to_new_mesh(old, rules, wanted, fresh, &self->error);
    const double start = wall_seconds();
    Mesh *mesh = NULL;
    TRY(mesh_generate(&old->mesh->layout, rules,
                      &(Precedent){old->mesh, old->mesh->x, wanted, NULL}, &mesh, &self->error));
    profile_add(&self->setup.profile, PHASE_MESH, start);
    return system_create(&self->setup, mesh, fresh, &self->error);
}

static Status make_within_budget(Simulation *self, const MeshRules *rules, double *wanted,
                                 bool as_drawn, System **fresh) {
    for (int trim = 0;; trim++) {
        TRY(make_system(self, rules, wanted, as_drawn, fresh));
        const double excess = (*fresh)->mesh->cell_count / adaptation_budget(self);
        if (!wanted || excess < overdraft || trim == MAX_TRIMS)
            return STATUS_OK;
        system_destroy(*fresh);
        for (int cell = 0; cell < self->system->mesh->cell_count; cell++)
            wanted[cell] *= pow(excess, 0.75); /* cells line curves as well as fill areas */
    }
}

Status remesh_for(Simulation *self, const Accuracy *accuracy, bool as_drawn) {
    Arena arena = {0};
    double *wanted = accuracy ? adaptation_sizes(&arena, self, accuracy) : NULL;
    MeshRules rules;
    wall_rules_add(&arena, self, &rules);
    System *fresh = NULL;
    const Status status = arena.failed ? FAIL_MEMORY(&self->error)
                                       : make_within_budget(self, &rules, wanted, as_drawn, &fresh);
    arena_release(&arena);
    TRY(status);
    simulation_adopt(self, fresh);
    self->run.remeshes++;
    self->run.since_adapt = 0;
    self->run.errors.mesh_weight = 0;
    return as_drawn ? first_state_set_velocity(self) : settle(self);
}

Status remesh(Simulation *self) {
    const bool has_solution = self->run.rows > 0 || self->system->direct;
    if (!self->spec->adapt.enabled || !has_solution)
        return remesh_for(self, NULL, false);
    Accuracy accuracy;
    TRY(accuracy_of(self, &accuracy));
    return remesh_for(self, &accuracy, false);
}

static bool is_time_to_judge(const Simulation *self) {
    const int since = self->run.since_adapt;
    if (since == 0 || since % ADAPT_INTERVAL != 0)
        return false;
    return !adaptation_is_automatic(self) || current_stage(self)->kind != STAGE_TRANSIENT ||
           since >= TRIAL_ROWS ||
           self->run.errors.mesh_weight > trial_share * self->run.errors.memory;
}

Status remesh_if_due(Simulation *self) {
    const AdaptKeys *adapt = &self->spec->adapt;
    bool due = mesh_can_be_remade(self) && adapt->enabled && adapt->every > 0 &&
               self->run.since_adapt >= adapt->every;
    if (adapt->every == 0 && is_time_to_judge(self))
        TRY(mesh_needs_adapting(self, &due));
    const bool may_distort =
        system_moves(self->system) || current_stage(self)->kind == STAGE_CONTINUATION;
    const Status status =
        due || (may_distort && mesh_needs_renewal(self)) ? remesh(self) : STATUS_OK;
    return status == STATUS_RETRY ? STATUS_OK : status;
}
