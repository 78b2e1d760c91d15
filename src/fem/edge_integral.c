#include "fem/edge_integral.h"

enum { FIRST_POSITION = 6, FIRST_SCALAR = 12 };

/* The values of an edge's slots. */
typedef struct {
    Dual value[MAX_BLOCK_ROWS];
    Dual mesh_velocity[6];
    Vec2 direction[3];
} Nodal;

int rim_slots(const Space *space, const Rim *rim, int slots[MAX_BLOCK_SLOTS]) {
    const int *node = space->mesh->edges[rim->edge].node;
    for (int i = 0; i < 6; i++) {
        slots[i] = 2 * node[i / 2] + i % 2;
        slots[FIRST_POSITION + i] = space->first_position + slots[i];
    }
    for (int k = 0; k < rim->scalar_count; k++)
        slots[FIRST_SCALAR + k] = rim->scalar_slots[k];
    return FIRST_SCALAR + rim->scalar_count;
}

static Dual2 blend(const double weight[3], const Dual pairs[6]) {
    return (Dual2){weight[0] * pairs[0] + weight[1] * pairs[2] + weight[2] * pairs[4],
                   weight[0] * pairs[1] + weight[1] * pairs[3] + weight[2] * pairs[5]};
}

static void interpolate(const Space *space, const Nodal *nodal, const double value[3],
                        const double slope[3], RimPoint *at) {
    at->u = blend(value, nodal->value);
    at->x = blend(value, nodal->value + FIRST_POSITION);
    at->tangent = blend(slope, nodal->value + FIRST_POSITION);
    at->mesh_velocity = blend(value, nodal->mesh_velocity);
    at->radius = dual_radius(space->axisymmetric, at->x);
    at->length = dual_sqrt(dual2_dot(at->tangent, at->tangent));
    at->normal = dual2_scale(at->radius, (Dual2){at->tangent.y, -at->tangent.x});
}

static void integrate(const Space *space, const RimTerms *terms, const Rim *rim, const Nodal *nodal,
                      Dual rows[MAX_BLOCK_ROWS]) {
    RimPoint at;
    double value[3], slope[3];
    for (int i = 0; i < FIRST_SCALAR + rim->scalar_count; i++)
        rows[i] = 0;
    for (int k = 0; k < rim->scalar_count; k++)
        at.scalar[k] = nodal->value[FIRST_SCALAR + k];
    for (int q = 0; q < EDGE_POINTS; q++) {
        edge_basis(edge_abscissa[q], value, slope);
        interpolate(space, nodal, value, slope, &at);
        RimFlux flux = {0};
        terms->flux(terms->data, rim, &at, &flux);
        for (size_t k = 0; k < 3; k++) {
            const double by_value = edge_weight[q] * value[k], by_slope = edge_weight[q] * slope[k];
            rows[2 * k] += by_value * flux.force.x + by_slope * flux.pull.x;
            rows[2 * k + 1] += by_value * flux.force.y + by_slope * flux.pull.y;
            rows[FIRST_POSITION + 2 * k] +=
                by_value * flux.kinematic + by_slope * (nodal->direction[k].x * flux.erosion.x +
                                                        nodal->direction[k].y * flux.erosion.y);
        }
        for (int k = 0; k < rim->scalar_count; k++)
            rows[FIRST_SCALAR + k] += edge_weight[q] * flux.scalar[k];
    }
    for (size_t side = 0; side < 2; side++)
        if (rim->end[side] != NONE) {
            edge_basis((double)side, value, slope);
            interpolate(space, nodal, value, slope, &at);
            const EndFlux flux = terms->end_flux(terms->data, rim->end[side], &at);
            rows[4 * side] += flux.force.x;
            rows[4 * side + 1] += flux.force.y;
            for (size_t k = 0; k < 3; k++)
                rows[FIRST_POSITION + 2 * k] += slope[k] * flux.flow;
        }
}

void integrate_rim(const Space *space, const RimTerms *terms, const Trajectory *path,
                   const Rim *rim, const Link *links, double *residual, Pattern *jacobian,
                   int block) {
    int slots[MAX_BLOCK_SLOTS];
    const int count = rim_slots(space, rim, slots);
    Nodal nodal;
    for (int i = 0; i < count; i++)
        nodal.value[i] = path->state[slots[i]];
    for (int i = 0; i < 6; i++) {
        const int slot = slots[FIRST_POSITION + i];
        nodal.mesh_velocity[i] = path->rate * (path->state[slot] - path->origin[slot]);
    }
    for (int k = 0; k < 3; k++) {
        const Link *link = &links[slots[FIRST_POSITION + 2 * k]];
        nodal.direction[k] = vec_scale(rim->wear[k], (Vec2){link[0].weight[0], link[1].weight[0]});
    }
    Dual rows[MAX_BLOCK_ROWS];
    integrate(space, terms, rim, &nodal, rows);
    for (int i = 0; i < count; i++)
        residual[slots[i]] += creal(rows[i]);
    if (!jacobian)
        return;
    double local[MAX_BLOCK_ROWS][MAX_BLOCK_ROWS];
    for (int j = 0; j < count; j++) {
        const Link *link = &links[slots[j]];
        if (link->unknown[0] == NONE && link->unknown[1] == NONE)
            continue;
        Nodal changed = nodal;
        changed.value[j] += dual(0, dual_step);
        if (j >= FIRST_POSITION && j < FIRST_SCALAR)
            changed.mesh_velocity[j - FIRST_POSITION] += dual(0, path->rate * dual_step);
        integrate(space, terms, rim, &changed, rows);
        for (int i = 0; i < count; i++)
            local[j][i] = cimag(rows[i]) / dual_step;
    }
    pattern_add(jacobian, block, count, &local[0][0], 1);
}
