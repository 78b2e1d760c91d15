/* Bubbles and drops are swirled and pressed against the walls and each other until they touch. */
#include "geometry/fit.h"
#include "mesh/contact.h"
#include "mesh/remeshing/remesh.h"
#include "support/check.h"
#include "support/draft.h"

#ifndef CASES
#define CASES 12
#endif
enum { STEPS = 60 };

static double random_scale(uint64_t *seed, double low, double high) {
    return exp(random_between(seed, log(low), log(high)));
}

/* In a row, each close to a wall and to the one before. */
static Draft *random_channel(uint64_t *seed) {
    Draft *draft = draft_box(3, 1);
    double reached = 0;
    for (int count = (int)random_between(seed, 1, 4); count > 0; count--) {
        const double radius = random_between(seed, 0.05, 0.42);
        const Vec2 centre = {reached + radius + random_scale(seed, 2e-3, 0.1),
                             radius + random_scale(seed, 2e-3, 0.1)};
        reached = centre.x + radius;
        const int boundary = draft_bubble(draft, centre, (Vec2){radius, radius}, reached);
        if (random_between(seed, 0, 1) < 0.3)
            draft->layout.regions[draft->layout.region_count - 1].fluid = 1;
        if (random_between(seed, 0, 1) < 0.3)
            draft->boundaries[boundary].size = random_between(seed, 0.02, 0.1);
    }
    draft->rules.size = random_between(seed, 0, 1) < 0.3 ? 0 : random_between(seed, 0.12, 1);
    draft->rules.coarsen = random_between(seed, 0, 1) < 0.1 ? 0 : 0.04;
    return draft;
}

typedef struct {
    double swirl, press, waves;
} Flow;

/* A smooth map of the channel onto itself. */
static Vec2 carry(const Flow *flow, Vec2 at) {
    const double k = flow->waves * M_PI / 3;
    at.x += flow->swirl * sin(k * at.x) * cos(M_PI * at.y);
    at.y -= flow->swirl * k / M_PI * cos(k * at.x) * sin(M_PI * at.y);
    at.y += flow->press * sin(M_PI * at.y);
    return at;
}

static bool touches(const Draft *draft, const Mesh *mesh, const Vec2 *x) {
    Error error;
    Contact contact;
    assert_ok(mesh_closest_contact(mesh, x, &draft->rules, &(Beyond){0}, &contact, &error), &error);
    return contact.gap < contact.touch_gap;
}

/* Remeshing a mesh at rest soon finds nothing left to change. */
static void check_settles(const Draft *draft, Mesh *mesh) {
    for (int k = 0; k < 3; k++)
        mesh = draft_remesh(draft, mesh, mesh->x, NULL);
    const int edges = mesh->edge_count;
    const double area = fluid_area(mesh, mesh->x);
    mesh = draft_remesh(draft, mesh, mesh->x, NULL);
    assert_near(mesh->edge_count, edges, 0.02 * edges);
    assert_near(fluid_area(mesh, mesh->x), area, 1e-5);
    mesh_destroy(mesh);
}

/* Returns the number of remeshes. */
static int run_case(uint64_t seed) {
    Draft *draft = random_channel(&seed);
    const Flow flow = {random_between(&seed, -0.015, 0.015), random_between(&seed, -0.01, 0.01),
                       floor(random_between(&seed, 1, 6))};
    Mesh *mesh = draft_mesh(draft);
    Vec2 *x = movable_nodes(mesh);
    int remeshes = 0;
    for (int step = 0; step < STEPS; step++) {
        for (int node = 0; node < mesh->node_count; node++)
            x[node] = carry(&flow, x[node]);
        if (touches(draft, mesh, x))
            break;
        if (!mesh_is_distorted(&draft->arena, mesh, x, &draft->rules))
            continue;
        const double area = fluid_area(mesh, x);
        mesh = draft_remesh(draft, mesh, x, NULL);
        x = movable_nodes(mesh);
        assert_near(fluid_area(mesh, x), area, 1e-4);
        assert_above(worst_quality(mesh), 0.02);
        assert_below(mesh->cell_count, 12000);
        remeshes++;
    }
    check_settles(draft, mesh);
    draft_destroy(draft);
    return remeshes;
}

static void remeshing_lasts_until_contact(void **state) {
    (void)state;
    int remeshes = 0;
    for (uint64_t seed = 1; seed <= CASES; seed++)
        remeshes += run_case(seed * 0x9E3779B97F4A7C15U);
    assert_above(remeshes, CASES);
    assert_below(remeshes, CASES * STEPS / 8.0);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(remeshing_lasts_until_contact)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
