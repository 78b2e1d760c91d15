#include "solve/active_set.h"

#include "physics/assembly.h"
#include "physics/contact_angle.h"

/* The first passes change every line that is wrong. That can cycle, so the later ones change only
 * the first (Murty 1974). */
enum { BLOCK_PASSES = 3, PASSES_PER_LINE = 3 };

/* In the cosine of the angle. A line on the verge may go the wrong way by the error of the solve,
 * and would be let go and held by turns. The later passes therefore allow more. */
static const double first_tolerance = 1e-7, verge_tolerance = 1e-4;

void active_set_switch(System *system, int end, LineMotion motion) {
    LineState *line = &system->model.surfaces.ends[end].line;
    system->factors.usable &= line->motion == motion;
    line->motion = motion;
}

Status active_set_judge(System *system, const Instant *instant, double *state, double tolerance,
                        LineVerdict *verdicts, Error *error) {
    const Model *model = &system->model;
    const End *ends = model->surfaces.ends;
    bool holds = false;
    for (int i = 0; i < model->surfaces.end_count; i++)
        holds |= end_holds(&ends[i]);
    TRY(system_impose(system, instant->t, state, error));
    if (holds)
        TRY(system_assemble(system, instant, state, false, error));
    Evaluation evaluation = assembly_begin(model, instant, state, 0, error);
    for (int i = 0; i < model->surfaces.end_count; i++) {
        verdicts[i] = (LineVerdict){ends[i].line.motion, -INFINITY};
        if (!end_has_hysteresis(&ends[i]))
            continue;
        TRY(contact_check_order(ends[i].angle, ends[i].receding, ends[i].at, instant->t, error));
        verdicts[i] = hysteresis_judge(&evaluation, &ends[i], system->dof_residual, tolerance);
    }
    return evaluation.status;
}

/* Returns whether any line has changed. */
static bool follow_verdicts(System *system, const LineVerdict *verdicts, bool all) {
    const Surfaces *surfaces = &system->model.surfaces;
    bool changed = false;
    for (int i = 0; i < surfaces->end_count && (all || !changed); i++) {
        changed |= verdicts[i].motion != surfaces->ends[i].line.motion;
        active_set_switch(system, i, verdicts[i].motion);
    }
    return changed;
}

static void follow_running_walls(System *system, const Instant *instant) {
    const Model *model = &system->model;
    for (int i = 0; i < model->surfaces.end_count; i++) {
        const LineMotion forced =
            hysteresis_forced_motion(model, &model->surfaces.ends[i], instant);
        if (forced != LINE_HOLDS)
            active_set_switch(system, i, forced);
    }
}

static Status iterate(System *system, const Instant *instant, NewtonPreset preset, double *state,
                      LineVerdict *verdicts, Error *error) {
    const int most = BLOCK_PASSES + PASSES_PER_LINE * system->model.surfaces.end_count;
    follow_running_walls(system, instant);
    for (int pass = 0; pass < most; pass++) {
        TRY(newton_solve(system, instant, preset, state, error));
        TRY(active_set_judge(system, instant, state, pass < 2 ? first_tolerance : verge_tolerance,
                             verdicts, error));
        if (!follow_verdicts(system, verdicts, pass < BLOCK_PASSES))
            return STATUS_OK;
    }
    return FAIL(error, STATUS_RETRY, "a contact line can neither hold nor move");
}

/* A copy of the lines' motions, or NULL without memory. */
static LineVerdict *note_motions(Arena *arena, const Surfaces *surfaces) {
    LineVerdict *motions = NEW(arena, LineVerdict, surfaces->end_count);
    for (int i = 0; motions && i < surfaces->end_count; i++)
        motions[i].motion = surfaces->ends[i].line.motion;
    return motions;
}

Status active_set_solve(System *system, const Instant *instant, NewtonPreset preset, double *state,
                        Error *error) {
    if (!hysteresis_is_present(&system->model))
        return newton_solve(system, instant, preset, state, error);
    Arena arena = {0};
    const LineVerdict *guess = note_motions(&arena, &system->model.surfaces);
    LineVerdict *verdicts = NEW(&arena, LineVerdict, system->model.surfaces.end_count);
    const Status status = arena.failed ? FAIL_MEMORY(error)
                                       : iterate(system, instant, preset, state, verdicts, error);
    if (status != STATUS_OK && guess)
        (void)follow_verdicts(system, guess, true);
    arena_release(&arena);
    return status;
}

Status active_set_solve_held(System *system, const Instant *instant, NewtonPreset preset,
                             double *state, Error *error) {
    if (!hysteresis_is_present(&system->model))
        return newton_solve(system, instant, preset, state, error);
    Arena arena = {0};
    const LineVerdict *guess = note_motions(&arena, &system->model.surfaces);
    if (!guess)
        return FAIL_MEMORY(error);
    hysteresis_anchor(&system->model, state, instant->t);
    for (int i = 0; i < system->model.surfaces.end_count; i++)
        active_set_switch(system, i, LINE_HOLDS);
    const Status status = newton_solve(system, instant, preset, state, error);
    (void)follow_verdicts(system, guess, true);
    arena_release(&arena);
    return status;
}
