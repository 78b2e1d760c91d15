/* The seams of random channels and boxes are moved to random places, again and again. */
#include "mesh/parabola.h"
#include "mesh/periodic/recut.h"
#include "mesh/periodic/reunite.h"
#include "physics/moments.h"
#include "support/cases.h"

#include <stdio.h>

#ifndef CASES
#define CASES 12
#endif
enum { MOVES = 10, DISCS = 3, POST = 2, MOST_PIECES = 64 };

static const double LENGTH = 2, HEIGHT = 1.5, WAVE = 0.08;

/* Region k + 1 is disc k: a bubble, a drop and a post. */
static const char yaml[] =
    "parameters: {a: 0, lean: 0, x0: 0, y0: 0, r0: 1, x1: 0, y1: 0, r1: 1, x2: 0, y2: 0, r2: 1}\n"
    "fluids: {liquid: {density: 0, viscosity: 1}, oil: {density: 0, viscosity: 1}}\n"
    "geometry:\n"
    "  shapes:\n"
    "    - fluid: liquid\n"
    "      outline:\n"
    "        - {name: bottom, curve: {x: s, y: a*sin(pi*s), s: [0, 2]}}\n"
    "        - {name: right, line: [[2, 0], [2 + lean, 1.5]]}\n"
    "        - {name: top, line: [[2 + lean, 1.5], [lean, 1.5]]}\n"
    "        - {name: left, line: [[lean, 1.5], [0, 0]]}\n"
    "    - {name: bubble, circle: {center: [x0, y0], radius: r0}}\n"
    "    - {name: drop, fluid: oil, circle: {center: [x1, y1], radius: r1}}\n"
    "    - {name: post, circle: {center: [x2, y2], radius: r2}}\n"
    "boundaries:\n"
    "  left: {periodic: right}\n"
    "  post: no-slip\n"
    "  bubble: {free_surface: {tension: 1, volume: constant}}\n"
    "  drop: {free_surface: {tension: 1}}\n"
    "mesh: {size: 0.4}\n"
    "run: [transient: {until: 1}]\n";

typedef struct {
    Case *spec;
    double wave;
    Vec2 centre[DISCS];
    double radius[DISCS];
} Scene;

static bool is_apart(const Scene *scene, int k) {
    for (int other = 0; other < k; other++)
        if (vec_distance(scene->centre[k], scene->centre[other]) <
            scene->radius[k] + scene->radius[other] + 0.1)
            return false;
    return true;
}

static Scene random_scene(uint64_t *seed, bool is_box) {
    Scene scene = {.wave = is_box ? 0 : WAVE};
    char settings[1000];
    int used = snprintf(settings, sizeof settings, "a=%g\nlean=%g\n%s\n", scene.wave,
                        random_between(seed, -0.2, 0.2),
                        is_box ? "boundaries.top={periodic: bottom}"
                               : "boundaries.top=no-slip\nboundaries.bottom=no-slip");
    for (int k = 0; k < DISCS; k++) {
        do {
            scene.radius[k] = random_between(seed, 0.08, 0.25);
            scene.centre[k] = (Vec2){random_between(seed, 0.5, LENGTH - 0.5),
                                     random_between(seed, 0.4, HEIGHT - 0.3)};
        } while (!is_apart(&scene, k));
        used += snprintf(settings + used, sizeof settings - (size_t)used,
                         "x%d=%.17g\ny%d=%.17g\nr%d=%.17g\n", k, scene.centre[k].x, k,
                         scene.centre[k].y, k, scene.radius[k]);
    }
    scene.spec = accepted_case(yaml, settings);
    return scene;
}

/* It must not graze a disc, or the corner at which the post's outline starts. */
static bool is_fair(const Scene *scene, const Recut *recut) {
    const Window *window = &recut->seams.window;
    for (int k = 0; k < DISCS; k++) {
        const double phase = window_phase(window, recut->k, scene->centre[k]) - recut->phase;
        const double distance = fabs(remainder(phase, 1)) / vec_length(window->gradient[recut->k]);
        if (fabs(distance / scene->radius[k] - 1) < 0.2 || (k == POST && distance < 0.01))
            return false;
    }
    return true;
}

static Mesh *move_seam(const Scene *scene, Mesh *old, const Recut *recut) {
    Error error;
    Remeshed fresh;
    const OutlineEdit edit = {.apply = recut_apply, .data = recut};
    assert_ok(mesh_regenerate_edited(old, old->x, &scene->spec->rules, NULL, &edit, &fresh, &error),
              &error);
    assert_ok(mesh_validate(fresh.mesh, &error), &error);
    const Window *window = &recut->seams.window;
    for (int node = 0; node < fresh.mesh->node_count; node++) {
        const Vec2 at = fresh.mesh->x[node];
        assert_near(window_phase(window, recut->k, at), recut->phase + 0.5, 0.5 + 1e-12);
        const EdgePoint *origin = &fresh.origin[node];
        if (origin->edge == NONE)
            continue;
        const Parabola arc = parabola_of_edge(&old->edges[origin->edge], old->x);
        assert_below(window_distance(window, at, parabola_point(&arc, origin->z)), 1e-4);
    }
    mesh_destroy(old);
    return fresh.mesh;
}

static void check_regions(const Scene *scene, const Mesh *mesh) {
    const Layout *layout = &mesh->layout;
    const Seams seams = seams_find(layout, &scene->spec->rules);
    int regions[MOST_PIECES][2];
    assert_below(layout->piece_count, MOST_PIECES);
    for (int i = 0; i < 2 * layout->piece_count; i++)
        regions[i / 2][i % 2] = layout->pieces[i / 2].region[i % 2];
    Arena arena = {0};
    const PieceShift *shifts = seams_reunite(&arena, &seams, layout, regions, DISCS + 1);
    Moments moments[DISCS + 1] = {0};
    for (int i = 0; i < 2 * layout->piece_count; i++) {
        Moments share = piece_moments(mesh, mesh->x, i / 2, false);
        share.first = vec_step(share.first, share.volume, shifts[i / 2].side[i % 2]);
        if (regions[i / 2][i % 2] != NONE)
            moments_add(&moments[regions[i / 2][i % 2]], i % 2, share);
    }
    arena_release(&arena);
    double total = moments[0].volume;
    for (int k = 0; k < DISCS; k++) {
        const Moments *disc = &moments[k + 1];
        total += disc->volume;
        assert_near(disc->volume / (M_PI * scene->radius[k] * scene->radius[k]), 1, 5e-5);
        assert_below(window_distance(&seams.window, vec_scale(1 / disc->volume, disc->first),
                                     scene->centre[k]),
                     1e-5);
    }
    assert_near(total, LENGTH * HEIGHT, 1e-5);
}

/* It goes on beyond the ends of its piece, for contact lines to slide on. */
static void check_floor(const Scene *scene, const Layout *layout) {
    for (const Piece *piece = layout->pieces; piece < layout->pieces + layout->piece_count; piece++)
        for (int i = -4; i <= 24 && !piece->curve.straight && piece->owner == 0; i++) {
            const Vec2 at =
                curve_point(&piece->curve, piece->s[0] + (piece->s[1] - piece->s[0]) * i / 20);
            assert_near(at.y, scene->wave * sin(M_PI * at.x), 1e-9);
        }
}

static void run_case(uint64_t seed, bool is_box) {
    const Scene scene = random_scene(&seed, is_box);
    const Case *spec = scene.spec;
    Error error;
    Mesh *mesh = NULL;
    assert_ok(domain_mesh(&spec->domain, &spec->rules, &mesh, &error), &error);
    Recut recut = {.drawing = &spec->layout, .seams = seams_find(&spec->layout, &spec->rules)};
    const int count = recut.seams.window.count;
    assert_int_equal(count, 1 + is_box);
    for (int move = 0; move < MOVES; move++) {
        recut.k = move % count;
        do
            recut.phase = random_between(&seed, -0.5, 0.5);
        while (!is_fair(&scene, &recut));
        mesh = move_seam(&scene, mesh, &recut);
        check_regions(&scene, mesh);
        check_floor(&scene, &mesh->layout);
    }
    recut.phase = 0;
    for (recut.k = 0; recut.k < count; recut.k++)
        mesh = move_seam(&scene, mesh, &recut);
    check_regions(&scene, mesh);
    assert_int_equal(mesh->layout.piece_count, spec->layout.piece_count);
    mesh_destroy(mesh);
    case_destroy(scene.spec);
}

static void the_periodic_domain_stays_as_it_is_drawn(void **state) {
    (void)state;
    for (uint64_t seed = 1; seed <= CASES; seed++)
        run_case(seed * 0x9E3779B97F4A7C15U, seed % 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_periodic_domain_stays_as_it_is_drawn)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
