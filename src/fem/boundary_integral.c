#include "fem/boundary_integral.h"

#include <string.h>

/* Where the flow's dofs lie among those of an element, and how many components they have. */
enum { U = 0, V = 3, X = 6, Y = 9, FLOW_ON_EDGES = 4 };

typedef struct {
    const Space *space;
    const BoundaryTerms *terms;
    const BoundaryElement *element;
    Vec2 direction[3]; /* d of each node */
} Work;

/* The shape functions of an edge at a point, or their products with a weight. */
typedef struct {
    double value[3], slope[3];
} EdgeBasis;

int boundary_element_dofs(const Space *space, const BoundaryElement *element, int *dofs) {
    const int *node = space->mesh->edges[element->edge].node;
    int count = 0;
    for (int i = 0; i < space->on_edges.count; i++)
        for (int k = 0; k < 3; k++)
            dofs[count++] = component_dof(&space->on_edges.item[i], node[k]);
    for (int k = 0; k < element->global_count; k++)
        dofs[count++] = element->global_dofs[k];
    return count;
}

static Dual blend(const double weight[3], const Dual nodal[3]) {
    return weight[0] * nodal[0] + weight[1] * nodal[1] + weight[2] * nodal[2];
}

static void interpolate(const Work *work, const Dual *value, const Dual *rate,
                        const EdgeBasis *basis, EdgeValues *fields, BoundaryPoint *at) {
    static const double bend[3] = {4, -8, 4};
    const Space *space = work->space;
    at->element = work->element;
    at->u = (Dual2){blend(basis->value, value + U), blend(basis->value, value + V)};
    at->u_slope = (Dual2){blend(basis->slope, value + U), blend(basis->slope, value + V)};
    at->x = (Dual2){blend(basis->value, value + X), blend(basis->value, value + Y)};
    at->tangent = (Dual2){blend(basis->slope, value + X), blend(basis->slope, value + Y)};
    at->mesh_velocity = (Dual2){blend(basis->value, rate + X), blend(basis->value, rate + Y)};
    at->radius = dual_radius(space->axisymmetric, at->x);
    at->length = dual_sqrt(dual2_dot(at->tangent, at->tangent));
    at->normal = dual2_scale(at->radius, (Dual2){at->tangent.y, -at->tangent.x});
    at->field = fields;
    at->global = value + 3 * space->on_edges.count;
    if (space->on_edges.count == FLOW_ON_EDGES)
        return;
    at->mesh_velocity_slope = (Dual2){blend(basis->slope, rate + X), blend(basis->slope, rate + Y)};
    for (int i = FLOW_ON_EDGES; i < space->on_edges.count; i++)
        fields[space->on_edges.item[i].offset] =
            (EdgeValues){blend(basis->value, value + 3 * i), blend(basis->slope, value + 3 * i),
                         blend(bend, value + 3 * i), blend(basis->value, rate + 3 * i)};
}

static void test(const Work *work, const EdgeBasis *basis, double weight, const BoundaryFlux *flux,
                 Dual *rows) {
    const Components *components = &work->space->on_edges;
    for (int k = 0; k < 3; k++) {
        const double value = weight * basis->value[k], slope = weight * basis->slope[k];
        rows[U + k] += value * flux->force.x + slope * flux->stress.x;
        rows[V + k] += value * flux->force.y + slope * flux->stress.y;
        rows[X + k] +=
            value * flux->kinematic + slope * (work->direction[k].x * flux->regularisation.x +
                                               work->direction[k].y * flux->regularisation.y);
        for (int i = FLOW_ON_EDGES; i < components->count; i++) {
            const EdgeFlux *own = &flux->field[components->item[i].offset];
            rows[3 * i + k] += value * own->value + slope * own->slope;
        }
    }
    for (int k = 0; k < work->element->global_count; k++)
        rows[3 * components->count + k] += weight * flux->global[k];
}

static void add_points(const Work *work, const Dual *value, const Dual *rate, Dual *rows) {
    const int width = work->space->components.count, global_count = work->element->global_count;
    EdgeValues fields[width];
    EdgeFlux field_flux[width];
    Dual global_flux[global_count + 1];
    for (int q = 0; q < EDGE_POINTS; q++) {
        EdgeBasis basis;
        BoundaryPoint at;
        at.z = edge_abscissa[q];
        at.regularisation = work->element->regularisation[1];
        edge_basis(at.z, basis.value, basis.slope);
        interpolate(work, value, rate, &basis, fields, &at);
        for (int offset = FLOW_COMPONENTS; offset < width; offset++)
            field_flux[offset] = (EdgeFlux){0, 0};
        for (int k = 0; k < global_count; k++)
            global_flux[k] = 0;
        BoundaryFlux flux = {.field = field_flux, .global = global_flux};
        work->terms->flux(work->terms->data, work->element, &at, &flux);
        test(work, &basis, edge_weight[q], &flux, rows);
    }
}

static void add_end(const Work *work, int side, const Dual *value, const Dual *rate, Dual *rows) {
    EdgeValues fields[work->space->components.count];
    EdgeBasis basis;
    BoundaryPoint at;
    at.z = side;
    edge_basis(at.z, basis.value, basis.slope);
    interpolate(work, value, rate, &basis, fields, &at);
    const EndFlux flux = work->terms->end_flux(work->terms->data, work->element->end[side], &at);
    rows[U + 2 * side] += flux.force.x;
    rows[V + 2 * side] += flux.force.y;
    rows[Y + 2 * side] += flux.hold;
    for (int k = 0; k < 3; k++)
        rows[X + k] += basis.slope[k] * flux.flow;
}

static void add_node(const Work *work, int k, const Dual *value, const Dual *rate, Dual *rows) {
    const Components *components = &work->space->on_edges;
    EdgeValues fields[work->space->components.count];
    Dual residual[work->space->components.count];
    memset(residual, 0, sizeof residual);
    EdgeBasis basis;
    BoundaryPoint at;
    at.z = k / 2.0;
    edge_basis(at.z, basis.value, basis.slope);
    interpolate(work, value, rate, &basis, fields, &at);
    work->terms->node_flux(work->terms->data, &at, residual);
    for (int i = FLOW_ON_EDGES; i < components->count; i++)
        rows[3 * i + k] += residual[components->item[i].offset];
}

/* The drift is weighted as Simpson's rule would, which gives its rows the scale of the others. */
static void follow_fluid(const Work *work, int side, const Dual *value, const Dual *rate,
                         Dual *rows) {
    const int width = work->space->components.count, global_count = work->element->global_count;
    EdgeValues fields[width];
    EdgeFlux field_flux[width];
    Dual global_flux[global_count + 1];
    memset(field_flux, 0, sizeof field_flux);
    memset(global_flux, 0, sizeof global_flux);
    EdgeBasis basis;
    BoundaryPoint at;
    at.z = side;
    edge_basis(at.z, basis.value, basis.slope);
    interpolate(work, value, rate, &basis, fields, &at);
    BoundaryFlux flux = {.field = field_flux, .global = global_flux};
    work->terms->flux(work->terms->data, work->element, &at, &flux);
    const Dual weight = at.radius * at.length / 6;
    rows[X + 1] += rows[X + 2 * side];
    rows[X + 2 * side] = weight * flux.drift.x;
    rows[Y + 2 * side] = weight * flux.drift.y;
}

static bool find_rows(const void *data, const Dual *value, const Dual *rate, Dual *rows) {
    const Work *work = data;
    for (int i = 0; i < boundary_element_dof_count(work->space, work->element); i++)
        rows[i] = 0;
    add_points(work, value, rate, rows);
    for (int k = 0; k < 3 && work->element->has_node_terms; k++)
        add_node(work, k, value, rate, rows);
    for (int side = 0; side < 2; side++)
        if (work->element->end[side] != NONE)
            add_end(work, side, value, rate, rows);
    for (int side = 0; side < 2; side++)
        if (work->element->is_material[side])
            follow_fluid(work, side, value, rate, rows);
    return true;
}

void boundary_visit(const Space *space, const double *state, const BoundaryElement *element,
                    double z, void (*visit)(void *data, const BoundaryPoint *at), void *data) {
    const int count = boundary_element_dof_count(space, element);
    int dofs[count];
    Dual value[count], rate[count];
    boundary_element_dofs(space, element, dofs);
    for (int i = 0; i < count; i++) {
        value[i] = state[dofs[i]];
        rate[i] = 0;
    }
    EdgeValues fields[space->components.count];
    EdgeBasis basis;
    BoundaryPoint at = {.z = z};
    edge_basis(z, basis.value, basis.slope);
    interpolate(&(Work){.space = space, .element = element}, value, rate, &basis, fields, &at);
    visit(data, &at);
}

void integrate_boundary_element(const Space *space, const BoundaryTerms *terms,
                                const Trajectory *path, const BoundaryElement *element,
                                const AffineConstraint *constraints, double *residual,
                                Pattern *jacobian, int block) {
    int dofs[boundary_element_dof_count(space, element)];
    const int count = boundary_element_dofs(space, element, dofs);
    Work work = {.space = space, .terms = terms, .element = element};
    for (int k = 0; k < 3; k++) {
        const int dof = space_dof(space, FIELD_POSITION, space->mesh->edges[element->edge].node[k]);
        const Vec2 way = {constraints[dof].weight[0], constraints[dof + 1].weight[0]};
        work.direction[k] = vec_scale(element->regularisation[k], way);
    }
    complex_step_add(&(DualBlock){block, count, dofs, find_rows, &work}, path, residual, jacobian);
}
