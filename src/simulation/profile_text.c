#include "simulation/profile_text.h"

#include "output/buffer.h"

#include <math.h>

static void describe_phases(Buffer *text, const Profile *profile, double total) {
    static const char *const names[PHASE_COUNT] = {"meshing", "set-up", "residual", "jacobian",
                                                   "factor",  "solve",  "motion",   "transfer",
                                                   "measure", "output"};
    const double *seconds = profile->seconds, tick = 1e-9;
    double rest = total;
    buffer_format(text, "phase       seconds  share    calls\n");
    for (int phase = 0; phase < PHASE_COUNT; phase++) {
        rest -= seconds[phase];
        buffer_format(text, "%-10s %8.3f %5.0f%% %8d\n", names[phase], seconds[phase],
                      100 * seconds[phase] / total, profile->calls[phase]);
    }
    buffer_format(text, "%-10s %8.3f %5.0f%%\n", "other", rest, 100 * rest / total);
    buffer_format(text, "assembly rate: %.3g elements/s\nfactorisation rate: %.3g GFlop/s\n",
                  profile->jacobian_cells / fmax(seconds[PHASE_JACOBIAN], tick),
                  1e-9 * profile->factor_operations / fmax(seconds[PHASE_FACTOR], tick));
}

/* The total, then each cause that has occurred. */
static void describe_causes(Buffer *text, const char *title, const char *const *names,
                            const int *counts, int causes) {
    int total = 0;
    for (int k = 0; k < causes; k++)
        total += counts[k];
    buffer_format(text, "%s: %d\n", title, total);
    for (int k = 0; k < causes; k++)
        if (counts[k] > 0)
            buffer_format(text, "  %s: %d\n", names[k], counts[k]);
}

static void describe_counts(Buffer *text, const Profile *profile) {
    static const char *const rejections[REJECTION_COUNT] = {[REJECTED_ERROR_TEST] = "error test",
                                                            [REJECTED_NEWTON] = "Newton failure",
                                                            [REJECTED_INVERTED_CELL] =
                                                                "inverted element",
                                                            [REJECTED_CONTACT] = "contact",
                                                            [REJECTED_NEW_FLOW] = "new flow",
                                                            [REJECTED_SHARP_TURN] = "sharp turn",
                                                            [REJECTED_DRIFT] = "drift",
                                                            [REJECTED_CORNER] = "contact line",
                                                            [REJECTED_PSEUDO_TIME] = "pseudo-time"};
    static const char *const remeshes[REMESH_CAUSE_COUNT] = {
        [REMESH_DISTORTION] = "distortion", [REMESH_ERROR] = "error estimate",
        [REMESH_SCHEDULE] = "schedule",     [REMESH_PILOT] = "pilot step",
        [REMESH_CORNER] = "corner",         [REMESH_TOPOLOGY] = "topology",
        [REMESH_MODES] = "modes",           [REMESH_PARAMETER] = "parameter change",
        [REMESH_SEAM] = "period",           [REMESH_REQUEST] = "request"};
    static const char *const fallbacks[] = {"to double precision", "to MUMPS"};
    describe_causes(text, "rejected steps", rejections, profile->rejections, REJECTION_COUNT);
    describe_causes(text, "remeshes", remeshes, profile->remeshes, REMESH_CAUSE_COUNT);
    describe_causes(text, "LU fallbacks", fallbacks,
                    (int[]){profile->double_fallbacks, profile->mumps_fallbacks}, 2);
}

static void describe_strategies(Buffer *text, const StrategyCount *strategies) {
    int found = 0;
    for (int k = 0; k < MAX_STRATEGIES; k++)
        found += strategies[k].worked;
    buffer_format(text, "steady states: %d\n", found);
    for (const StrategyCount *count = strategies; count < strategies + MAX_STRATEGIES; count++)
        if (count->tried > 0)
            buffer_format(text, "  %s: %d of %d tries\n", count->name, count->worked, count->tried);
}

const char *profile_describe(Arena *arena, const Profile *profile, double seconds) {
    Buffer text = {0};
    describe_phases(&text, profile, seconds);
    describe_counts(&text, profile);
    describe_strategies(&text, profile->strategies);
    const char *copy = text.failed ? NULL : arena_format(arena, "%.*s", (int)text.size, text.bytes);
    buffer_release(&text);
    return copy;
}
