#include "simulation/checks/wetting.h"

#include "physics/contact_angle.h"
#include "physics/wedge.h"
#include "solve/active_set.h"

/* In the cosine of the angle. A new mesh may leave a line this far inside the limit that it was at.
 */
static const double near_limit = 1e-3;

Status check_hysteresis(const System *system, Error *error) {
    const Model *model = &system->model;
    for (int i = 0; i < model->global_count; i++) {
        const GlobalUnknown *global = &model->globals[i];
        if (global->kind == CENTROID_MULTIPLIER && hysteresis_lets_slide(model, global->body))
            return FAIL(error, STATUS_FAILED,
                        "hysteresis cannot hold '%s', which slides with its front at the advancing "
                        "angle and its back at the receding one; a transient stage gives its speed",
                        body_name(model, global->body));
    }
    return STATUS_OK;
}

/* Angles are kept from 0 and 180 degrees by a margin anyway, so a law may overstep by as much. */
void warn_of_angle_range(const System *system, Warnings *warnings) {
    const Model *model = &system->model;
    const double *state = newest_state(system), t = newest_time(system);
    for (const End *end = model->surfaces.ends;
         end < model->surfaces.ends + model->surfaces.end_count; end++) {
        if (!end->angle || end->kind != END_SLIDING)
            continue;
        const double angle = contact_given_angle(model, end, state, t);
        if (fabs(angle - 90) > 90 + THINNEST_WEDGE * 180 / M_PI &&
            warnings_raise(warnings, WARNING_ANGLE_RANGE))
            warnings_add(
                warnings,
                "%s is %.4g degrees at (%.3g, %.3g) at t = %.3g, where line_speed is %.3g, "
                "and %d is used instead; if that is meant, bound the law with min or max",
                expr_source(end_law(end, end->line.motion))->key, angle, end->at.x + 0,
                end->at.y + 0, t, contact_speed(model, end, state, t) + 0, angle < 0 ? 0 : 180);
    }
}

static bool is_at_limit(const Model *model, const End *end, const LineVerdict *verdict,
                        const Instant *instant) {
    if (!end_has_hysteresis(end) || hysteresis_forced_motion(model, end, instant) != LINE_HOLDS)
        return false;
    return !end_holds(end) || verdict->excess > -near_limit;
}

Status warn_of_one_sided_modes(System *system, const Instant *steady, Warnings *warnings,
                               Error *error) {
    const Model *model = &system->model;
    if (!hysteresis_is_present(model))
        return STATUS_OK;
    Arena arena = {0};
    LineVerdict *verdicts = NEW(&arena, LineVerdict, model->surfaces.end_count);
    const Status status =
        verdicts ? active_set_judge(system, steady, newest_state(system), 0, verdicts, error)
                 : FAIL_MEMORY(error);
    for (int i = 0; status == STATUS_OK && i < model->surfaces.end_count; i++) {
        const End *end = &model->surfaces.ends[i];
        if (is_at_limit(model, end, &verdicts[i], steady))
            warnings_add(warnings,
                         "stability: the contact line at (%.3g, %.3g) is at a limit of its "
                         "hysteresis, so it can move one way only. The modes %s; check with a "
                         "transient stage",
                         end->at.x + 0, end->at.y + 0,
                         end_holds(end) ? "hold it, and may understate the growth"
                                        : "let it move both ways, and may overstate the growth");
    }
    arena_release(&arena);
    return status;
}
