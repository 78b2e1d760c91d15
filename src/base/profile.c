#include "base/profile.h"

#include <time.h>

double wall_seconds(void) {
    struct timespec now;
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void profile_add(Profile *profile, Phase phase, double start) {
    profile->seconds[phase] += wall_seconds() - start;
    profile->calls[phase]++;
}
