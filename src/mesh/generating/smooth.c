/* Laplacian smoothing that moves a vertex only where its worst triangle gains. */
#include "mesh/generating/fill.h"

enum { SWEEPS = 4 };

/* The far side of a face, as seen from one of its vertices. */
typedef struct {
    int from, to;
} Rim;

typedef struct {
    const Rim *rims;
    int count;
} Star;

/* The least area over the sum of squared sides; -1 if a side would be longer than `longest`. */
static double star_quality(Star star, const Vec2 *x, Vec2 centre, double longest) {
    double worst = INFINITY;
    for (int k = 0; k < star.count; k++) {
        const Vec2 a = vec_sub(x[star.rims[k].from], centre);
        const Vec2 b = vec_sub(x[star.rims[k].to], centre);
        if (vec_dot(a, a) > longest * longest)
            return -1;
        const double quality = vec_cross(a, b) / (vec_dot(a, a) + vec_dot(b, b) - vec_dot(a, b));
        worst = quality < worst ? quality : worst;
    }
    return worst;
}

static Vec2 better_place(Star star, const Vec2 *x, Vec2 centre, double longest) {
    Vec2 step = {0, 0};
    for (int k = 0; k < star.count; k++)
        step = vec_step(step, 1.0 / star.count, vec_sub(x[star.rims[k].from], centre));
    const double quality = star_quality(star, x, centre, INFINITY);
    for (int attempt = 0; attempt < 3; attempt++, step = vec_scale(0.5, step))
        if (star_quality(star, x, vec_add(centre, step), longest) > quality)
            return vec_add(centre, step);
    return centre;
}

bool triangles_smooth(Arena *arena, Triangles *triangles, double longest) {
    int *first = NEW(arena, int, triangles->vertex_count + 1);
    Rim *rims = NEW(arena, Rim, 3 * triangles->face_count);
    if (arena->failed)
        return false;
    const Face *end = triangles->faces + triangles->face_count;
    for (const Face *face = triangles->faces; face < end; face++)
        for (int k = 0; k < 3; k++)
            first[face->vertex[k]]++;
    for (int vertex = 0; vertex < triangles->vertex_count; vertex++)
        first[vertex + 1] += first[vertex];
    for (const Face *face = triangles->faces; face < end; face++)
        for (int k = 0; k < 3; k++)
            rims[--first[face->vertex[k]]] =
                (Rim){face->vertex[(k + 1) % 3], face->vertex[(k + 2) % 3]};

    for (int sweep = 0; sweep < SWEEPS; sweep++)
        for (int vertex = triangles->outline_count; vertex < triangles->vertex_count; vertex++) {
            const Star star = {rims + first[vertex], first[vertex + 1] - first[vertex]};
            triangles->x[vertex] = better_place(star, triangles->x, triangles->x[vertex], longest);
        }
    return true;
}
