/* Three tensions balance if they are the sides of a triangle (Neumann). If one is at least the sum
 * of the others, the phase opposite its surface spreads along that. The excess is a point force,
 * whose flow has no bound, so it draws out a film thinner than any mesh. */
#include "simulation/checks/neumann.h"

#include "mesh/parabola.h"
#include "physics/edge_variables.h"
#include "physics/junctions.h"

/* In radians. A thinner wedge would soon be taken for two surfaces that touch. */
static const double closed_wedge = 0.05;

static const double beside = 0.05; /* of the domain's width: trouble this near is a junction's */
static const double rounding = 1e-14;

typedef struct {
    const TripleJunction *junction;
    Vec2 at;
    int strongest;    /* among its surfaces */
    double most, sum; /* the tension of that, and of the other two together */
    bool balances, varies_in_space;
} Triangle;

/* A surface without tension may meet two equal ones at any angle. */
static Triangle triangle_at(const System *system, int index) {
    const TripleJunction *junction = &system->model.surfaces.junctions[index];
    Triangle self = {.junction = junction, .at = newest_positions(system)[junction->node]};
    double tension[3];
    for (int k = 0; k < 3; k++) {
        const Expr *expr = model_condition(&system->model, junction->edge[k])->tension;
        const Edge *edge = &system->mesh->edges[junction->edge[k]];
        tension[k] =
            edge_eval(&system->model, newest_state(system), edge, edge->node[2] == junction->node,
                      expr, (ExprPoint){.x = self.at.x, .y = self.at.y, .t = newest_time(system)});
        self.strongest = tension[k] > tension[self.strongest] ? k : self.strongest;
        self.varies_in_space |= (expr_uses(expr) & (USES_POSITION | USES_ANY_FIELD)) != 0;
    }
    const double second = tension[(self.strongest + 1) % 3];
    const double third = tension[(self.strongest + 2) % 3];
    self.most = tension[self.strongest];
    self.sum = second + third;
    self.balances = second * third > 0 ? self.most < (1 - rounding) * self.sum
                                       : self.most <= (1 + rounding) * self.sum;
    return self;
}

static const char *surface_name(const System *system, const Triangle *triangle, int k) {
    return edge_name(system->mesh, triangle->junction->edge[(triangle->strongest + k) % 3]);
}

static void explain(System *system, const Triangle *triangle, Error *error) {
    const Model *model = &system->model;
    const int body = junction_body_opposite(model, triangle->junction, triangle->strongest);
    const char *quote = body == NONE ? "" : "'";
    system->has_trouble = true;
    system->trouble = triangle->at;
    error_set_at(
        error,
        expr_source(model_condition(model, triangle->junction->edge[triangle->strongest])->tension),
        "no angles balance the three surfaces at (%g, %g), since this tension, %g, is not below "
        "the "
        "sum of those of '%s' and '%s', %g. So %s%s%s spreads along '%s' as a film thinner than "
        "any "
        "mesh; to model that surface as covered, give it a tension just below the sum",
        triangle->at.x, triangle->at.y, triangle->most, surface_name(system, triangle, 1),
        surface_name(system, triangle, 2), triangle->sum, quote,
        body == NONE ? "the outside" : body_name(model, body), quote,
        surface_name(system, triangle, 0));
}

Status check_triangles(System *system, bool anywhere, Error *error) {
    for (int i = 0; i < system->model.surfaces.junction_count; i++) {
        const Triangle triangle = triangle_at(system, i);
        if (triangle.balances || (anywhere && triangle.varies_in_space))
            continue;
        explain(system, &triangle, error);
        error_prefix(error, "there is no steady state");
        return STATUS_FAILED;
    }
    return STATUS_OK;
}

static Status end_run(System *system, const Triangle *triangle, Error *error) {
    explain(system, triangle, error);
    error_prefix(error, "the run ends at t = %g", newest_time(system));
    return STATUS_FAILED;
}

/* Between the chords of the two weaker surfaces. */
static double wedge_angle(const System *system, const Triangle *triangle) {
    Vec2 chord[2];
    for (int i = 0; i < 2; i++) {
        const int k = (triangle->strongest + 1 + i) % 3;
        const int *node = system->mesh->edges[triangle->junction->edge[k]].node;
        chord[i] = vec_sub(newest_positions(system)[node[triangle->junction->side[k] ? 0 : 2]],
                           triangle->at);
    }
    return angle_between(chord[0], chord[1]);
}

Status check_spreading_films(System *system, Warnings *warnings, Error *error) {
    for (int i = 0; i < system->model.surfaces.junction_count; i++) {
        const Triangle triangle = triangle_at(system, i);
        if (triangle.balances)
            continue;
        warnings_add(warnings,
                     "the tension of '%s' is not below the sum of the two that meet it, so a film "
                     "spreads along it, at a speed that depends on the mesh",
                     surface_name(system, &triangle, 0));
        if (wedge_angle(system, &triangle) < closed_wedge)
            return end_run(system, &triangle, error);
    }
    return STATUS_OK;
}

Status check_spreading_failure(System *system, Error *error) {
    for (int i = 0; i < system->model.surfaces.junction_count; i++) {
        const Triangle triangle = triangle_at(system, i);
        if (!triangle.balances &&
            (!system->has_trouble ||
             vec_distance(system->trouble, triangle.at) < beside * system->model.length))
            return end_run(system, &triangle, error);
    }
    return STATUS_OK;
}
