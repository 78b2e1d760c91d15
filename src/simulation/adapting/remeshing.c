#include "simulation/adapting/remeshing.h"

#include "adapt/transfer.h"
#include "mesh/generating/generate.h"
#include "mesh/remeshing/remesh.h"
#include "simulation/adapting/wall_rules.h"
#include "simulation/first_state.h"
#include "solve/stepper.h"

/* Rows between two looks at the errors. A new mesh is first given time to show its own: a share of
 * the time that they are averaged over, or many rows if the flow has become faster than that. */
enum { ADAPT_INTERVAL = 5, TRIAL_ROWS = 40 };
static const double trial_share = 0.1;

/* Sizes grow gently away from small cells, which takes more cells than the estimate counted. They
 * line curves as well as fill areas, so their number goes as a power of the size between -1 and -2.
 */
enum { MAX_TRIMS = 3 };
static const double overdraft = 1.15, trim_power = 0.75;

static StageKind stage_kind(const Remesher *self) {
    return self->spec->stages[self->run->stage].kind;
}

System *remesher_exchange(const Remesher *self, System *system) {
    System *old = *self->system;
    *self->system = system;
    self->control->estimator = (Estimator){0};
    self->control->estimated = false;
    return old;
}

Status remesh_is_needed_for_shape(const Remesher *self, bool *needed) {
    const System *system = *self->system;
    const Vec2 *x = newest_positions(system);
    Arena arena = {0};
    *needed = mesh_can_be_remade(system->mesh) &&
              (mesh_is_distorted(&arena, system->mesh, x, &self->spec->rules) ||
               system->motion->is_distorted(system->motion, x));
    const Status status = arena.failed ? FAIL_MEMORY(self->error) : STATUS_OK;
    arena_release(&arena);
    return status;
}

static Status find_accuracy(const Remesher *self, Accuracy *accuracy) {
    TRY(accuracy_estimate(self->control, *self->system, self->error));
    *accuracy = accuracy_of(self->control, *self->system, stage_kind(self) == STAGE_TRANSIENT);
    return STATUS_OK;
}

Status remesh_is_needed_for_errors(const Remesher *self, bool *needed) {
    const Adaptation adaptation = remesher_adaptation(self);
    *needed = false;
    if (!self->spec->adapt.enabled || !mesh_can_be_remade(adaptation.system->mesh))
        return STATUS_OK;
    Accuracy accuracy;
    TRY(find_accuracy(self, &accuracy));
    *needed = adaptation_is_needed(&adaptation, &accuracy);
    return *needed ? STATUS_OK : wall_rules_are_unmet(&adaptation, needed, self->error);
}

/* Fit a history in time to the new mesh, or else ask for a restart. */
static Status settle(System *system, RunState *run, Error *error) {
    Status status = STATUS_RETRY;
    if (system->history.count == MAX_LEVELS && !run->restart)
        status = stepper_settle(system, error);
    run->restart |= status != STATUS_OK;
    return status == STATUS_RETRY ? STATUS_OK : status;
}

static Status make_system(System *old, const MeshRules *rules, const double *wanted,
                          const OutlineEdit *edit, bool as_drawn, System **fresh, Error *error) {
    if (!as_drawn)
        return transfer_to_edited_mesh(old, rules, wanted, edit, fresh, error);
    const double start = wall_seconds();
    Mesh *mesh = NULL;
    TRY(mesh_generate(&old->mesh->layout, rules,
                      &(Precedent){old->mesh, old->mesh->x, wanted, NULL}, &mesh, error));
    profile_add(&old->setup->profile, PHASE_MESH, start);
    return system_create(old->setup, mesh, fresh, error);
}

static Status make_within_budget(System *old, const Adaptation *adaptation, const MeshRules *rules,
                                 double *wanted, const OutlineEdit *edit, bool as_drawn,
                                 System **fresh, Error *error) {
    for (int trim = 0;; trim++) {
        TRY(make_system(old, rules, wanted, edit, as_drawn, fresh, error));
        const double excess = (*fresh)->mesh->cell_count / adaptation_budget(adaptation);
        if (!wanted || excess < overdraft || trim == MAX_TRIMS)
            return STATUS_OK;
        system_destroy(*fresh);
        for (int cell = 0; cell < old->mesh->cell_count; cell++)
            wanted[cell] *= pow(excess, trim_power);
    }
}

Status remesh_for(const Remesher *self, const Adaptation *adaptation, const Accuracy *accuracy,
                  bool as_drawn, RemeshCause cause) {
    Arena arena = {0};
    double *wanted = accuracy ? adaptation_sizes(&arena, adaptation, accuracy) : NULL;
    MeshRules rules;
    wall_rules_add(&arena, adaptation, &rules);
    System *fresh = NULL;
    const Status status = arena.failed
                              ? FAIL_MEMORY(self->error)
                              : make_within_budget(*self->system, adaptation, &rules, wanted,
                                                   self->edit, as_drawn, &fresh, self->error);
    arena_release(&arena);
    TRY(status);
    system_destroy(remesher_exchange(self, fresh));
    fresh->setup->profile.remeshes[cause]++;
    self->run->remeshes++;
    self->run->since_adapt = 0;
    self->control->record.mesh_weight = 0;
    if (as_drawn)
        return first_state_set_fields(self->spec, fresh, self->error);
    const bool is_stepping = stage_kind(self) == STAGE_TRANSIENT && self->run->step > 0;
    return is_stepping ? settle(fresh, self->run, self->error) : STATUS_OK;
}

Status remesh(const Remesher *self, RemeshCause cause) {
    const Adaptation adaptation = remesher_adaptation(self);
    const bool has_solution = self->run->rows > 0 || adaptation.system->direct;
    if (!self->spec->adapt.enabled || !has_solution)
        return remesh_for(self, &adaptation, NULL, false, cause);
    Accuracy accuracy;
    TRY(find_accuracy(self, &accuracy));
    return remesh_for(self, &adaptation, &accuracy, false, cause);
}

Status remesh_if_possible(const Remesher *self, RemeshCause cause) {
    const Status status =
        mesh_can_be_remade((*self->system)->mesh) ? remesh(self, cause) : STATUS_OK;
    return status == STATUS_RETRY ? STATUS_OK : status;
}

Status remesh_if_distorted(const Remesher *self) {
    bool distorted = false;
    if (system_moves(*self->system) || stage_kind(self) == STAGE_CONTINUATION)
        TRY(remesh_is_needed_for_shape(self, &distorted));
    return distorted ? remesh_if_possible(self, REMESH_DISTORTION) : STATUS_OK;
}

static bool is_time_to_judge(const Adaptation *adaptation) {
    const ErrorRecord *record = &adaptation->control->record;
    if (adaptation->age == 0 || adaptation->age % ADAPT_INTERVAL != 0)
        return false;
    return !adaptation_is_automatic(adaptation) || adaptation->purpose != MESH_FOR_TIME_STEPS ||
           adaptation->age >= TRIAL_ROWS || record->mesh_weight > trial_share * record->memory;
}

Status remesh_if_due(const Remesher *self) {
    const AdaptKeys *adapt = &self->spec->adapt;
    const Adaptation adaptation = remesher_adaptation(self);
    if (adapt->enabled && adapt->every > 0 && adaptation.age >= adapt->every)
        return remesh_if_possible(self, REMESH_SCHEDULE);
    bool inaccurate = false;
    if (adapt->every == 0 && is_time_to_judge(&adaptation))
        TRY(remesh_is_needed_for_errors(self, &inaccurate));
    return inaccurate ? remesh_if_possible(self, REMESH_ERROR) : remesh_if_distorted(self);
}
