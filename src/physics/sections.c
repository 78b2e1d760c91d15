#include "physics/sections.h"

#include "fem/sample.h"
#include "physics/dirichlet.h"

/* A straight section strays from its chord by less than this share of its length. */
static const double straightness = 1e-4;

typedef struct {
    const Problem *problem;
    const Mesh *mesh;
    Trait trait;
    bool by_boundary;
    int *leaving, *arriving; /* for each node, its outer edge */
    bool *taken;             /* for each edge */
    int *next_edge;          /* storage for the sections */
} Tracer;

static const Condition *condition_on(const Problem *problem, const Mesh *mesh, int e) {
    return edge_condition(problem, mesh, &mesh->edges[e]);
}

static bool continues(const Tracer *tracer, int e, int other) {
    const Condition *condition = condition_on(tracer->problem, tracer->mesh, other);
    return condition_has(condition, tracer->trait) &&
           (!tracer->by_boundary || condition == condition_on(tracer->problem, tracer->mesh, e));
}

static bool is_straight(const Mesh *mesh, const Section *section) {
    const Vec2 chord = section_chord(mesh, section, mesh->x);
    const Vec2 start = mesh->x[section_node(mesh, section, 0)];
    bool straight = section->side[0] != NONE;
    for (int i = 1; i < 2 * section->edge_count; i++)
        straight &=
            fabs(vec_cross(chord, vec_sub(mesh->x[section_node(mesh, section, i)], start))) <=
            straightness * vec_dot(chord, chord);
    return straight;
}

static Section trace_section(Tracer *tracer, int first, bool is_loop) {
    const Edge *edges = tracer->mesh->edges;
    Section section = {.edges = tracer->next_edge};
    int e = first;
    for (; !tracer->taken[e] && continues(tracer, first, e);
         e = tracer->leaving[edges[e].node[2]]) {
        tracer->taken[e] = true;
        section.edges[section.edge_count++] = e;
    }
    tracer->next_edge += section.edge_count;
    section.side[0] = is_loop ? NONE : tracer->arriving[edges[first].node[0]];
    section.side[1] = is_loop ? NONE : e;
    section.is_straight = is_straight(tracer->mesh, &section);
    return section;
}

static void trace_all(Tracer *tracer, Sections *sections) {
    const Mesh *mesh = tracer->mesh;
    for (int e = 0; e < mesh->edge_count; e++)
        if (edge_bounds_flow(mesh, &mesh->edges[e]))
            tracer->leaving[mesh->edges[e].node[0]] = tracer->arriving[mesh->edges[e].node[2]] = e;
    for (int loops = 0; loops < 2; loops++)
        for (int e = 0; e < mesh->edge_count; e++)
            if (!tracer->taken[e] && continues(tracer, e, e) &&
                (loops || !continues(tracer, e, tracer->arriving[mesh->edges[e].node[0]])))
                sections->list[sections->count++] = trace_section(tracer, e, loops);
}

Sections sections_find(Arena *arena, const Problem *problem, const Mesh *mesh, Trait trait,
                       bool by_boundary) {
    int edge_count = 0;
    for (int e = 0; e < mesh->edge_count; e++)
        edge_count += condition_has(condition_on(problem, mesh, e), trait);
    if (edge_count == 0)
        return (Sections){0};
    Sections sections = {.list = NEW(arena, Section, edge_count)};
    Arena scratch = {0};
    Tracer tracer = {problem,
                     mesh,
                     trait,
                     by_boundary,
                     NEW(&scratch, int, mesh->node_count),
                     NEW(&scratch, int, mesh->node_count),
                     NEW(&scratch, bool, mesh->edge_count),
                     NEW(arena, int, edge_count)};
    arena->failed |= scratch.failed;
    if (!arena->failed)
        trace_all(&tracer, &sections);
    arena_release(&scratch);
    return sections;
}

Vec2 section_chord(const Mesh *mesh, const Section *self, const Vec2 *x) {
    return vec_sub(x[section_node(mesh, self, 2 * self->edge_count)],
                   x[section_node(mesh, self, 0)]);
}

Vec2 section_side_tangent(const Mesh *mesh, const Section *self, const Vec2 *x, int end) {
    const Vec2 tangent = sample_edge(mesh->edges[self->side[end]].node, x, !end).tangent;
    return vec_scale(end ? -1 : 1, vec_unit(tangent));
}

Vec2 section_course(const Problem *problem, const Mesh *mesh, const Section *self, const Vec2 *x) {
    if (!self->is_straight || !condition_on(problem, mesh, self->edges[0])->has_parallel_sides)
        return (Vec2){0, 0};
    for (int end = 0; end < 2; end++) {
        const Vec2 tangent = section_side_tangent(mesh, self, x, end);
        if (!condition_has(condition_on(problem, mesh, self->side[end]), TRAIT_SURFACE) &&
            side_runs_along(tangent, vec_right(vec_unit(section_chord(mesh, self, x)))))
            return tangent;
    }
    return (Vec2){0, 0};
}
