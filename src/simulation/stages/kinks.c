#include "simulation/stages/kinks.h"

#include "solve/active_set.h"

/* A kink is located to this much in the line's angle, or in its cosine. */
static const double tolerance = 1e-4;

/* Of that. A line that has just stopped is at its limit, and must not be let go for rounding. */
static const double least_excess = 0.3;

static const double probe = 1e-6; /* a distance along the branch, over which all is linear */

/* NULL on failure, which `status` then tells. */
static const LineVerdict *judge(Arena *arena, System *system, const Instant *instant, double *state,
                                Status *status, Error *error) {
    LineVerdict *verdicts = NEW(arena, LineVerdict, system->model.surfaces.end_count);
    *status = verdicts ? active_set_judge(system, instant, state, least_excess * tolerance,
                                          verdicts, error)
                       : FAIL_MEMORY(error);
    return *status == STATUS_OK ? verdicts : NULL;
}

Status kink_measure(System *system, const Layout *drawing, const Instant *instant, double *state,
                    KinkSigns *signs, Error *error) {
    const Surfaces *surfaces = &system->model.surfaces;
    *signs = (KinkSigns){corner_event_of(system, drawing, state, instant->t, tolerance), NONE};
    if (!hysteresis_is_present(&system->model))
        return STATUS_OK;
    Arena arena = {0};
    Status status;
    const LineVerdict *verdicts = judge(&arena, system, instant, state, &status, error);
    for (int i = 0; verdicts && i < surfaces->end_count; i++) {
        signs->event = fmax(signs->event, verdicts[i].excess / tolerance - least_excess);
        if (!end_holds(&surfaces->ends[i]) && verdicts[i].motion != surfaces->ends[i].line.motion)
            signs->reversed = i;
    }
    arena_release(&arena);
    return status;
}

bool kink_wall_has_turned(const Model *model, const Instant *instant) {
    for (const End *end = model->surfaces.ends;
         end < model->surfaces.ends + model->surfaces.end_count; end++) {
        const LineMotion forced =
            end_has_hysteresis(end) ? hysteresis_forced_motion(model, end, instant) : LINE_HOLDS;
        if (forced != LINE_HOLDS && forced != end->line.motion)
            return true;
    }
    return false;
}

static Status let_go(System *system, const Instant *instant, CornerEvent *event, Error *error) {
    const Surfaces *surfaces = &system->model.surfaces;
    Arena arena = {0};
    Status status;
    hysteresis_anchor(&system->model, newest_state(system), instant->t);
    const LineVerdict *verdicts =
        judge(&arena, system, instant, newest_state(system), &status, error);
    for (int i = 0; verdicts && i < surfaces->end_count; i++)
        if (end_holds(&surfaces->ends[i]) && verdicts[i].motion != LINE_HOLDS) {
            active_set_switch(system, i, verdicts[i].motion);
            *event = (CornerEvent){.end = i, .motion = verdicts[i].motion};
        }
    arena_release(&arena);
    return status;
}

Status kink_take(const Remesher *remesher, const Layout *drawing, const Instant *instant,
                 CornerEvent *event) {
    TRY(corner_events_take(remesher, drawing, true, event));
    if (event->end != NONE || !hysteresis_is_present(&(*remesher->system)->model))
        return STATUS_OK;
    return let_go(*remesher->system, instant, event, remesher->error);
}

/* A line that advances moves away from its fluid or, on a corner, opens its angle. */
bool kink_is_undone_by(System *system, const Layout *drawing, const CornerEvent *event,
                       const double *direction) {
    const Model *model = &system->model;
    const End *end = &model->surfaces.ends[event->end];
    const double *now = newest_state(system);
    double *ahead = system->trial;
    system_copy(system, ahead, now);
    system_advance(system, probe, direction, ahead);
    double advance = vec_dot(end_away(end), vec_sub(model_position(model, ahead)[end->node],
                                                    model_position(model, now)[end->node]));
    LineAtCorner line;
    if (end->kind == END_PINNED && gibbs_find(model, drawing, end, now, newest_time(system), &line))
        advance = gibbs_angle(model, end, &line.corner, ahead) -
                  gibbs_angle(model, end, &line.corner, now);
    return event->motion * advance < 0;
}
