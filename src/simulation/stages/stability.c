/* The stability stage: a steady state, its leading modes, and what is uncertain about them. */
#include "simulation/adapting/mode_mesh.h"
#include "simulation/checks/wetting.h"
#include "simulation/stages/stage.h"
#include "simulation/stages/steady_attempt.h"

static Status write_mode(Simulation *self, int index, const Eigenpair *pair) {
    Arena arena = {0};
    Frame real, imaginary;
    const bool oscillates = pair->frequency > 0;
    Status status = simulation_frame(self, pair->real, &arena, &real);
    if (status == STATUS_OK && oscillates)
        status = simulation_frame(self, pair->imaginary, &arena, &imaginary);
    if (status == STATUS_OK)
        status = results_add_mode(self->results, index, pair->growth, pair->frequency, &real,
                                  oscillates ? &imaginary : NULL, &self->error);
    arena_release(&arena);
    return status;
}

static Status refuse_no_modes(const Stage *stage, const EigenOutcome *outcome, Error *error) {
    if (outcome->doubt != DOUBT_LEADER)
        return FAIL_AT(
            error, &stage->source,
            "a flow with no density and no free surface has no modes; give it one of them");
    if (outcome->clear_from < 0)
        return FAIL(error, STATUS_FAILED,
                    "stability: every mode decays faster than %.3g, but rounding hides them all; "
                    "a transient stage shows how a disturbance dies away",
                    -outcome->clear_from);
    return FAIL(error, STATUS_FAILED,
                "stability: no mode could be computed; try a finer mesh, or a transient stage");
}

static void warn_of_uncertainty(const Modes *modes, Warnings *warnings) {
    const EigenOutcome *outcome = &modes->outcome;
    if (outcome->doubt == DOUBT_LEADER && outcome->clear_from < 0)
        warnings_add(warnings,
                     "stability: the state is stable, as every mode decays faster than %.3g, "
                     "but the mode given is only an estimate and may not lead",
                     -outcome->clear_from);
    else if (outcome->doubt == DOUBT_LEADER)
        warnings_add(warnings, "stability: the search is not sure, and a mode may grow faster than "
                               "the one given; check with a transient stage");
    else if (outcome->found < modes->wanted)
        warnings_add(warnings,
                     "stability: only the leading %d of %d modes could be computed; rounding "
                     "hides any that are more damped",
                     outcome->found, modes->wanted);
    if (outcome->doubt == DOUBT_FAST_MODES)
        warnings_add(warnings,
                     "stability: the search is not sure above a frequency of %.3g, where a mode "
                     "may grow faster than those given; check with a transient stage",
                     modes->max_frequency);
}

/* The steady state and its modes, on a mesh that resolves both. */
static Status find_modes(Simulation *self, Arena *arena, Modes *modes) {
    const Remesher remesher = simulation_remesher(self);
    bool refined = true;
    for (int mesh = 0; refined; mesh++) {
        TRY(steady_solve(self));
        const Instant steady = steady_instant(self->system, self->run.fixes_centroids);
        arena_release(arena);
        TRY(modes_find(self->system, &steady, current_stage(self)->modes, arena, modes,
                       &self->error));
        TRY(mode_mesh_refine(&remesher, modes, mesh, &self->warnings, &refined));
    }
    return STATUS_OK;
}

static Status analyse(Simulation *self, Arena *arena) {
    Modes modes;
    TRY(find_modes(self, arena, &modes));
    if (modes.outcome.found == 0)
        return refuse_no_modes(current_stage(self), &modes.outcome, &self->error);
    warn_of_uncertainty(&modes, &self->warnings);
    const Instant steady = steady_instant(self->system, self->run.fixes_centroids);
    TRY(warn_of_one_sided_modes(self->system, &steady, &self->warnings, &self->error));
    self->stage_output.growth_rate = modes.pairs[0].growth;
    self->stage_output.frequency = modes.pairs[0].frequency;
    for (int i = 0; i < modes.outcome.found && self->results; i++)
        TRY(write_mode(self, i, &modes.pairs[i]));
    return STATUS_OK;
}

static Status advance(Simulation *self) {
    Arena arena = {0};
    const Status status = analyse(self, &arena);
    arena_release(&arena);
    return status;
}

const StageRunner stability_runner = {advance, NULL};
