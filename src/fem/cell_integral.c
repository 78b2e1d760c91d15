/* Shape derivatives are written here alone. When the nodes move by dx,
 *     d(grad f) = -(grad dx)^T grad f    for every field and test function f,
 *     d(volume) = (div dx) volume. */
#include "fem/cell_integral.h"

typedef struct {
    Lanes x[MAX_CELL_NODES][2], mesh_velocity[MAX_CELL_NODES][2];
    Lanes u[MAX_CELL_NODES][2], acceleration[MAX_CELL_NODES][2];
    Lanes p[MAX_PRESSURE_NODES];
} Nodal;

typedef struct {
    Lanes slope[MAX_CELL_NODES][2];
    Lanes volume;
    Lanes inverse_radius; /* 0 in the plane */
} Mapping;

/* Gradients of the acceleration a and the mesh velocity w. In their terms
 *     St d(div u)/dt = div a - grad w : (grad u)^T + (a_x - hoop w_x)/x. */
typedef struct {
    Lanes acceleration[2][2], mesh_velocity[2][2];
} RateGradients;

typedef struct {
    const Space *space;
    const CellTerms *terms;
    double rate;
    int radial; /* the component that is the radius */
    Batch batch;
    Mapping mapping[MAX_CELL_POINTS];
    RateGradients rates[MAX_CELL_POINTS];
    Flux flux[MAX_CELL_POINTS];
} Work;

static int flow_dof_count(const Element *element) {
    return 2 * element->velocity_count + element->pressure_count;
}

static bool node_moves(const Space *space, const AffineConstraint *constraints, int node) {
    const AffineConstraint *constraint = &constraints[space->first_position + 2 * node];
    return constraint->unknown[0] != NONE || constraint->unknown[1] != NONE;
}

int cell_dofs(const Space *space, const AffineConstraint *constraints, int cell,
              int dofs[MAX_BLOCK_DOFS]) {
    const Element *element = &space->element;
    const int *node = space_cell_velocity(space, cell);
    int count = 0;
    for (int i = 0; i < 2 * element->velocity_count; i++)
        dofs[count++] = 2 * node[i / 2] + i % 2;
    for (int k = 0; k < element->pressure_count; k++)
        dofs[count++] = space->first_pressure + space_cell_pressure(space, cell)[k];
    bool moves = false;
    for (int k = 0; k < (int)element->shape; k++)
        moves |= node_moves(space, constraints, node[k]);
    for (int i = 0; moves && i < 2 * (int)element->shape; i++)
        dofs[count++] = space->first_position + 2 * node[i / 2] + i % 2;
    return count;
}

/* A vector field at one node of each cell, and its rate of change. */
IN_KERNEL void gather_pair(const Trajectory *path, int offset, const int *node, Lanes value[2],
                           Lanes rate[2]) {
    for (int i = 0; i < 2; i++) {
        Lanes now = {0}, origin = {0};
        for (int lane = 0; lane < LANES; lane++) {
            now[lane] = path->state[offset + 2 * node[lane] + i];
            origin[lane] = path->origin[offset + 2 * node[lane] + i];
        }
        value[i] = now;
        rate[i] = path->rate * (now - origin);
    }
}

IN_KERNEL void gather(const Space *space, const Trajectory *path, const int *cell, Nodal *nodal) {
    const Element *element = &space->element;
    for (int k = 0; k < element->velocity_count; k++) {
        int node[LANES];
        for (int lane = 0; lane < LANES; lane++)
            node[lane] = space_cell_velocity(space, cell[lane])[k];
        gather_pair(path, 0, node, nodal->u[k], nodal->acceleration[k]);
        if (k < (int)element->shape)
            gather_pair(path, space->first_position, node, nodal->x[k], nodal->mesh_velocity[k]);
    }
    const double *p = state_pressure(space, path->state);
    for (int k = 0; k < element->pressure_count; k++)
        for (int lane = 0; lane < LANES; lane++)
            nodal->p[k][lane] = p[space_cell_pressure(space, cell[lane])[k]];
}

IN_KERNEL void map_point(const Space *space, const Nodal *nodal, int q, Mapping *mapping,
                         FlowPoint *at) {
    const Element *element = &space->element;
    const Basis *basis = &element->basis[q];
    Lanes along[2], across[2];
    for (int i = 0; i < 2; i++) {
        Lanes x = {0}, velocity = {0}, first = {0}, second = {0};
        for (int k = 0; k < (int)element->shape; k++) {
            x += basis->velocity[k] * nodal->x[k][i];
            velocity += basis->velocity[k] * nodal->mesh_velocity[k][i];
            first += basis->slope[k].x * nodal->x[k][i];
            second += basis->slope[k].y * nodal->x[k][i];
        }
        at->x[i] = x;
        at->mesh_velocity[i] = velocity;
        along[i] = first;
        across[i] = second;
    }
    const Lanes jacobian = along[0] * across[1] - along[1] * across[0], inverse = 1 / jacobian;
    for (int k = 0; k < element->velocity_count; k++) {
        const Vec2 slope = basis->slope[k];
        mapping->slope[k][0] = (slope.x * across[1] - slope.y * along[1]) * inverse;
        mapping->slope[k][1] = (slope.y * along[0] - slope.x * across[0]) * inverse;
    }
    mapping->volume = element->weight[q] * jacobian;
    mapping->inverse_radius = (Lanes){0};
    if (space->axisymmetric) {
        const Lanes radius = at->x[axis_radial(space->axisymmetric)];
        mapping->volume *= radius;
        mapping->inverse_radius = 1 / radius;
    }
}

IN_KERNEL void interpolate(const Element *element, const Nodal *nodal, int q,
                           const Mapping *mapping, FlowPoint *at) {
    const Basis *basis = &element->basis[q];
    for (int i = 0; i < 2; i++) {
        Lanes u = {0}, acceleration = {0}, by_x = {0}, by_y = {0};
        for (int k = 0; k < element->velocity_count; k++) {
            u += basis->velocity[k] * nodal->u[k][i];
            acceleration += basis->velocity[k] * nodal->acceleration[k][i];
            by_x += mapping->slope[k][0] * nodal->u[k][i];
            by_y += mapping->slope[k][1] * nodal->u[k][i];
        }
        at->u[i] = u;
        at->acceleration[i] = acceleration;
        at->gradient[i][0] = by_x;
        at->gradient[i][1] = by_y;
    }
    at->p = at->divergence_rate = (Lanes){0};
    for (int k = 0; k < element->pressure_count; k++)
        at->p += basis->pressure[k] * nodal->p[k];
}

IN_KERNEL void nodal_gradient(const Mapping *mapping, const Lanes (*value)[2], int count,
                              Lanes gradient[2][2]) {
    for (int i = 0; i < 2; i++) {
        Lanes by_x = {0}, by_y = {0};
        for (int k = 0; k < count; k++) {
            by_x += mapping->slope[k][0] * value[k][i];
            by_y += mapping->slope[k][1] * value[k][i];
        }
        gradient[i][0] = by_x;
        gradient[i][1] = by_y;
    }
}

/* Add what the divergence's rate owes to a flow, or a change of it, on a mesh that deforms. */
IN_KERNEL void add_deformation(const Work *work, int q, FlowPoint *flow) {
    for (int i = 0; i < 2; i++)
        for (int j = 0; j < 2; j++)
            flow->divergence_rate -= work->rates[q].mesh_velocity[i][j] * flow->gradient[j][i];
    flow->divergence_rate -= flow->hoop * work->batch.at[q].mesh_velocity[work->radial] *
                             work->mapping[q].inverse_radius;
}

IN_KERNEL void find_divergence_rate(Work *work, const Nodal *nodal, int q) {
    const Element *element = &work->space->element;
    const Mapping *mapping = &work->mapping[q];
    RateGradients *rates = &work->rates[q];
    FlowPoint *at = &work->batch.at[q];
    nodal_gradient(mapping, nodal->acceleration, element->velocity_count, rates->acceleration);
    nodal_gradient(mapping, nodal->mesh_velocity, (int)element->shape, rates->mesh_velocity);
    at->divergence_rate = rates->acceleration[0][0] + rates->acceleration[1][1] +
                          at->acceleration[work->radial] * mapping->inverse_radius;
    add_deformation(work, q, at);
}

/* Fill in its change when node k moves along direction c, given the other changes. */
IN_KERNEL void move_divergence_rate(const Work *work, int q, int k, int c, FlowPoint *change) {
    const RateGradients *rates = &work->rates[q];
    const FlowPoint *at = &work->batch.at[q];
    const Lanes *slope = work->mapping[q].slope[k], inverse = work->mapping[q].inverse_radius;
    const int r = work->radial;
    const Lanes hoop_rate = (at->acceleration[r] - at->hoop * at->mesh_velocity[r]) * inverse;
    Lanes sum = -(hoop_rate * change->x[r] + at->hoop * change->mesh_velocity[r]) * inverse;
    for (int i = 0; i < 2; i++) {
        const Lanes along = slope[0] * at->gradient[0][i] + slope[1] * at->gradient[1][i];
        sum += along * (rates->mesh_velocity[i][c] - (i == c ? work->rate : 0)) -
               rates->acceleration[i][c] * slope[i];
    }
    change->divergence_rate = sum;
    add_deformation(work, q, change);
}

/* Integrate fluxes against every test function. */
IN_KERNEL void test(const Work *work, const Flux *fluxes, Lanes *restrict rows) {
    const Element *element = &work->space->element;
    for (int i = 0; i < flow_dof_count(element); i++)
        rows[i] = (Lanes){0};
    for (int q = 0; q < element->point_count; q++) {
        const Mapping *mapping = &work->mapping[q];
        const Basis *basis = &element->basis[q];
        const Flux *flux = &fluxes[q];
        for (int i = 0; i < 2; i++) {
            const Lanes hoop =
                i == work->radial ? flux->hoop * mapping->inverse_radius : (Lanes){0};
            const Lanes force = mapping->volume * (flux->force[i] + hoop);
            const Lanes by_x = mapping->volume * flux->stress[i][0];
            const Lanes by_y = mapping->volume * flux->stress[i][1];
            for (int k = 0; k < element->velocity_count; k++)
                rows[2 * k + i] = rows[2 * k + i] + basis->velocity[k] * force +
                                  mapping->slope[k][0] * by_x + mapping->slope[k][1] * by_y;
        }
        const Lanes source = mapping->volume * flux->source;
        for (int k = 0; k < element->pressure_count; k++)
            rows[2 * element->velocity_count + k] += basis->pressure[k] * source;
    }
}

IN_KERNEL void clear_point(FlowPoint *point) {
    const Lanes zero = {0};
    point->hoop = point->p = point->divergence_rate = zero;
    for (int i = 0; i < 2; i++) {
        point->x[i] = point->u[i] = point->acceleration[i] = point->mesh_velocity[i] = zero;
        point->gradient[i][0] = point->gradient[i][1] = zero;
    }
}

/* The derivatives by one of the cell's velocity or pressure dofs. */
IN_KERNEL void flow_column(const Work *work, int dof, Lanes *column) {
    const Element *element = &work->space->element;
    const int k = dof / 2, i = dof % 2, pressure = dof - 2 * element->velocity_count;
    FlowPoint changes[MAX_CELL_POINTS];
    Flux fluxes[MAX_CELL_POINTS];
    for (int q = 0; q < element->point_count; q++) {
        FlowPoint *change = &changes[q];
        clear_point(change);
        if (pressure >= 0) {
            change->p += element->basis[q].pressure[pressure];
            continue;
        }
        change->u[i] += element->basis[q].velocity[k];
        change->acceleration[i] = work->rate * change->u[i];
        change->gradient[i][0] = work->mapping[q].slope[k][0];
        change->gradient[i][1] = work->mapping[q].slope[k][1];
        change->hoop = change->u[work->radial] * work->mapping[q].inverse_radius;
        if (!work->terms->uses_divergence_rate)
            continue;
        change->divergence_rate = work->rate * (change->gradient[i][i] + change->hoop);
        add_deformation(work, q, change);
    }
    work->terms->change(&work->batch, changes, fluxes);
    test(work, fluxes, column);
}

/* Add what moving node k along direction c does to the volume and the test functions. */
IN_KERNEL void add_distortion(const Work *work, int q, int k, int c, const Lanes *hoop_strain,
                              Flux *change) {
    const Flux *flux = &work->flux[q];
    const Lanes *slope = work->mapping[q].slope[k];
    const Lanes swelling = slope[c] + *hoop_strain;
    for (int i = 0; i < 2; i++) {
        change->force[i] += swelling * flux->force[i];
        for (int j = 0; j < 2; j++)
            change->stress[i][j] += swelling * flux->stress[i][j];
        change->stress[i][c] -= flux->stress[i][0] * slope[0] + flux->stress[i][1] * slope[1];
    }
    change->hoop += slope[c] * flux->hoop;
    change->source += swelling * flux->source;
}

/* The derivatives by coordinate c of node k. */
IN_KERNEL void position_column(const Work *work, int k, int c, Lanes *column) {
    const Element *element = &work->space->element;
    FlowPoint changes[MAX_CELL_POINTS];
    Flux fluxes[MAX_CELL_POINTS];
    Lanes hoop_strain[MAX_CELL_POINTS];
    for (int q = 0; q < element->point_count; q++) {
        const FlowPoint *at = &work->batch.at[q];
        FlowPoint *change = &changes[q];
        clear_point(change);
        change->x[c] += element->basis[q].velocity[k];
        change->mesh_velocity[c] = work->rate * change->x[c];
        for (int i = 0; i < 2; i++)
            for (int j = 0; j < 2; j++)
                change->gradient[i][j] = -at->gradient[i][c] * work->mapping[q].slope[k][j];
        hoop_strain[q] = change->x[work->radial] * work->mapping[q].inverse_radius;
        change->hoop = -at->hoop * hoop_strain[q];
        if (work->terms->uses_divergence_rate)
            move_divergence_rate(work, q, k, c, change);
    }
    work->terms->change(&work->batch, changes, fluxes);
    for (int q = 0; q < element->point_count; q++)
        add_distortion(work, q, k, c, &hoop_strain[q], &fluxes[q]);
    test(work, fluxes, column);
}

KERNEL void add_jacobian(const Work *work, Pattern *jacobian) {
    const Space *space = work->space;
    const Batch *batch = &work->batch;
    const int rows = flow_dof_count(&space->element);
    Lanes local[MAX_BLOCK_DOFS][MAX_BLOCK_ROWS];
    for (int dof = 0; dof < rows; dof++)
        flow_column(work, dof, local[dof]);
    for (int k = 0; k < (int)space->element.shape; k++) {
        bool moves = false;
        for (int lane = 0; lane < batch->count; lane++)
            moves |= node_moves(space, jacobian->constraints,
                                mesh_cell(space->mesh, batch->cell[lane])[k]);
        for (int c = 0; moves && c < 2; c++)
            position_column(work, k, c, local[rows + 2 * k + c]);
    }
    for (int lane = 0; lane < batch->count; lane++)
        pattern_add(jacobian, batch->cell[lane], rows, (const double *)local + lane, LANES);
}

KERNEL void add_residual(Work *work, const Trajectory *path, double *residual) {
    const Space *space = work->space;
    const Element *element = &space->element;
    Batch *batch = &work->batch;
    Nodal nodal;
    gather(space, path, batch->cell, &nodal);
    for (int q = 0; q < element->point_count; q++) {
        map_point(space, &nodal, q, &work->mapping[q], &batch->at[q]);
        interpolate(element, &nodal, q, &work->mapping[q], &batch->at[q]);
        batch->at[q].hoop = batch->at[q].u[work->radial] * work->mapping[q].inverse_radius;
        if (work->terms->uses_divergence_rate)
            find_divergence_rate(work, &nodal, q);
    }
    work->terms->flux(work->terms->data, batch, work->flux);
    Lanes rows[MAX_BLOCK_ROWS] = {0};
    test(work, work->flux, rows);
    for (int lane = 0; lane < batch->count; lane++) {
        const int *node = space_cell_velocity(space, batch->cell[lane]);
        const int *pressure = space_cell_pressure(space, batch->cell[lane]);
        for (int k = 0; k < element->velocity_count; k++)
            for (int i = 0; i < 2; i++)
                residual[2 * node[k] + i] += rows[2 * k + i][lane];
        for (int k = 0; k < element->pressure_count; k++)
            residual[space->first_pressure + pressure[k]] +=
                rows[2 * element->velocity_count + k][lane];
    }
}

void integrate_cells(const Space *space, const CellTerms *terms, const Trajectory *path, int first,
                     int end, double *residual, Pattern *jacobian) {
    Work work;
    work.space = space;
    work.terms = terms;
    work.rate = path->rate;
    work.radial = axis_radial(space->axisymmetric);
    work.batch.point_count = space->element.point_count;
    work.batch.has_divergence_rate = terms->uses_divergence_rate;
    work.batch.linearised = jacobian != NULL;
    for (; first < end; first += LANES) {
        work.batch.count = end - first < LANES ? end - first : LANES;
        for (int lane = 0; lane < LANES; lane++)
            work.batch.cell[lane] = first + lane < end ? first + lane : end - 1;
        add_residual(&work, path, residual);
        if (jacobian)
            add_jacobian(&work, jacobian);
    }
}
