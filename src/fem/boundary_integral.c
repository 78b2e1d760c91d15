#include "fem/boundary_integral.h"

enum { FIRST_POSITION = 6, FIRST_GLOBAL = 12 };

/* The values of an edge's dofs. */
typedef struct {
    Dual value[MAX_BLOCK_ROWS];
    Dual mesh_velocity[6];
    Vec2 direction[3];
} Nodal;

int boundary_element_dofs(const Space *space, const BoundaryElement *element,
                          int dofs[MAX_BLOCK_DOFS]) {
    const int *node = space->mesh->edges[element->edge].node;
    for (int i = 0; i < 6; i++) {
        dofs[i] = 2 * node[i / 2] + i % 2;
        dofs[FIRST_POSITION + i] = space->first_position + dofs[i];
    }
    for (int k = 0; k < element->global_count; k++)
        dofs[FIRST_GLOBAL + k] = element->global_dofs[k];
    return FIRST_GLOBAL + element->global_count;
}

static Dual2 blend(const double weight[3], const Dual pairs[6]) {
    return (Dual2){weight[0] * pairs[0] + weight[1] * pairs[2] + weight[2] * pairs[4],
                   weight[0] * pairs[1] + weight[1] * pairs[3] + weight[2] * pairs[5]};
}

static void interpolate(const Space *space, const Nodal *nodal, const double value[3],
                        const double slope[3], BoundaryPoint *at) {
    at->u = blend(value, nodal->value);
    at->x = blend(value, nodal->value + FIRST_POSITION);
    at->tangent = blend(slope, nodal->value + FIRST_POSITION);
    at->mesh_velocity = blend(value, nodal->mesh_velocity);
    at->radius = dual_radius(space->axisymmetric, at->x);
    at->length = dual_sqrt(dual2_dot(at->tangent, at->tangent));
    at->normal = dual2_scale(at->radius, (Dual2){at->tangent.y, -at->tangent.x});
}

static void integrate(const Space *space, const BoundaryTerms *terms,
                      const BoundaryElement *element, const Nodal *nodal,
                      Dual rows[MAX_BLOCK_ROWS]) {
    BoundaryPoint at;
    double value[3], slope[3];
    for (int i = 0; i < FIRST_GLOBAL + element->global_count; i++)
        rows[i] = 0;
    for (int k = 0; k < element->global_count; k++)
        at.global[k] = nodal->value[FIRST_GLOBAL + k];
    for (int q = 0; q < EDGE_POINTS; q++) {
        edge_basis(edge_abscissa[q], value, slope);
        interpolate(space, nodal, value, slope, &at);
        BoundaryFlux flux = {0};
        terms->flux(terms->data, element, &at, &flux);
        for (size_t k = 0; k < 3; k++) {
            const double by_value = edge_weight[q] * value[k], by_slope = edge_weight[q] * slope[k];
            rows[2 * k] += by_value * flux.force.x + by_slope * flux.stress.x;
            rows[2 * k + 1] += by_value * flux.force.y + by_slope * flux.stress.y;
            rows[FIRST_POSITION + 2 * k] +=
                by_value * flux.kinematic +
                by_slope * (nodal->direction[k].x * flux.regularisation.x +
                            nodal->direction[k].y * flux.regularisation.y);
        }
        for (int k = 0; k < element->global_count; k++)
            rows[FIRST_GLOBAL + k] += edge_weight[q] * flux.global[k];
    }
    for (size_t side = 0; side < 2; side++)
        if (element->end[side] != NONE) {
            edge_basis((double)side, value, slope);
            interpolate(space, nodal, value, slope, &at);
            const EndFlux flux = terms->end_flux(terms->data, element->end[side], &at);
            rows[4 * side] += flux.force.x;
            rows[4 * side + 1] += flux.force.y;
            for (size_t k = 0; k < 3; k++)
                rows[FIRST_POSITION + 2 * k] += slope[k] * flux.flow;
        }
}

void integrate_boundary_element(const Space *space, const BoundaryTerms *terms,
                                const Trajectory *path, const BoundaryElement *element,
                                const AffineConstraint *constraints, double *residual,
                                Pattern *jacobian, int block) {
    int dofs[MAX_BLOCK_DOFS];
    const int count = boundary_element_dofs(space, element, dofs);
    Nodal nodal;
    for (int i = 0; i < count; i++)
        nodal.value[i] = path->state[dofs[i]];
    for (int i = 0; i < 6; i++) {
        const int dof = dofs[FIRST_POSITION + i];
        nodal.mesh_velocity[i] = path->rate * (path->state[dof] - path->origin[dof]);
    }
    for (int k = 0; k < 3; k++) {
        const AffineConstraint *constraint = &constraints[dofs[FIRST_POSITION + 2 * k]];
        nodal.direction[k] = vec_scale(element->regularisation[k],
                                       (Vec2){constraint[0].weight[0], constraint[1].weight[0]});
    }
    Dual rows[MAX_BLOCK_ROWS];
    integrate(space, terms, element, &nodal, rows);
    for (int i = 0; i < count; i++)
        residual[dofs[i]] += creal(rows[i]);
    if (!jacobian)
        return;
    double local[MAX_BLOCK_ROWS][MAX_BLOCK_ROWS];
    for (int j = 0; j < count; j++) {
        const AffineConstraint *constraint = &constraints[dofs[j]];
        if (constraint->unknown[0] == NONE && constraint->unknown[1] == NONE)
            continue;
        Nodal changed = nodal;
        changed.value[j] += dual(0, dual_step);
        if (j >= FIRST_POSITION && j < FIRST_GLOBAL)
            changed.mesh_velocity[j - FIRST_POSITION] += dual(0, path->rate * dual_step);
        integrate(space, terms, element, &changed, rows);
        for (int i = 0; i < count; i++)
            local[j][i] = cimag(rows[i]) / dual_step;
    }
    pattern_add(jacobian, block, count, &local[0][0], 1);
}
