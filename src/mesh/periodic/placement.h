/* When a seam must move, and where to. */
#pragma once

#include "mesh/periodic/recut.h"

typedef struct {
    const Mesh *mesh;
    const Vec2 *x;
    const MeshRules *rules;
    double margin;
    const Vec2 *contact; /* a point at which the topology is about to change, or NULL */
} SeamSurvey;

/* Whether seam k is within the margin of the contact, or of a place at which a surface that comes
 * toward it would meet it at a shallow angle or with a corner. If so, and if there is a clearly
 * better place, this sets the re-cut to that. A lack of memory is reported through the arena. */
bool seam_place(Arena *arena, const SeamSurvey *survey, Recut *recut);
