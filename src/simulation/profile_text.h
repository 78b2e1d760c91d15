/* The text of `--profile`, which docs/performance.md describes. */
#pragma once

#include "base/arena.h"
#include "base/profile.h"

/* For a run of so many seconds. NULL without memory. */
const char *profile_describe(Arena *arena, const Profile *profile, double seconds);
