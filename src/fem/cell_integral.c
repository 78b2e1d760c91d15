/* A dof with the shape function N changes its component by N and that gradient by grad N. So at a
 * point, the derivatives of the fluxes in three directions give those by every dof of a component.
 *
 * Shape derivatives are written here alone. When the nodes move by dx,
 *     d(grad f) = -(grad dx)^T grad f    for every field and test function f,
 *     d(lap f) = -2 grad dx : grad grad f   where the cell is affine,
 *     d(volume) = (div dx) volume. */
#include "fem/cell_integral.h"

#include <string.h>

/* N, dN/dx and dN/dy; and the Laplacian of N, for a component that has one. */
enum { LAPLACIAN = 3, DIRECTIONS };

/* Call a function with the number of a component's functions in a cell as its last argument. As a
 * constant, that unrolls the loops and keeps their sums in registers. */
#define UNROLLED(component, function, ...)                                                         \
    do {                                                                                           \
        const int functions = (component)->field->per_cell;                                        \
        if (functions == 3)                                                                        \
            function(__VA_ARGS__, 3);                                                              \
        else if (functions == 4)                                                                   \
            function(__VA_ARGS__, 4);                                                              \
        else if (functions == 6)                                                                   \
            function(__VA_ARGS__, 6);                                                              \
        else if (functions == 7)                                                                   \
            function(__VA_ARGS__, 7);                                                              \
        else                                                                                       \
            function(__VA_ARGS__, MAX_CELL_NODES);                                                 \
    } while (0)

/* One component at the cells' functions. */
typedef struct {
    Lanes value[MAX_CELL_NODES], rate[MAX_CELL_NODES];
} Nodal;

typedef struct {
    Lanes slope[MAX_CELL_NODES][2];
    Lanes volume;
    Lanes inverse_radius; /* 0 in the plane */
    Lanes local[2][2];    /* the gradients of the local coordinates */
} Mapping;

typedef struct {
    Lanes second[2][2];
} Hessian;

typedef struct {
    const Space *space;
    const CellTerms *terms;
    const Trajectory *path;
    int width;            /* the number of offsets */
    Components equations; /* those of `in_cells` that have one */
    int row_count;
    Batch batch;
    Mapping mapping[MAX_CELL_POINTS];
    PointValues *at;  /* `width` for each point */
    PointFlux *flux;  /* likewise */
    Hessian *hessian; /* likewise, for components that have a Laplacian */
} Work;

/* All but the linear functions of the pressure's space have gradients and rates. */
IN_KERNEL bool is_quadratic(int function_count) {
    return function_count > MAX_PRESSURE_NODES;
}

IN_KERNEL bool has_gradient(const Component *component) {
    return is_quadratic(component->field->per_cell);
}

IN_KERNEL bool has_laplacian(const Component *component) {
    return component->field->shape.has_laplacian;
}

IN_KERNEL int direction_count_of(const Component *component) {
    return has_laplacian(component) ? DIRECTIONS : has_gradient(component) ? LAPLACIAN : 1;
}

IN_KERNEL const double *basis_values(const Basis *basis, int function_count) {
    return is_quadratic(function_count) ? basis->velocity : basis->pressure;
}

static bool cell_moves(const Space *space, const AffineConstraint *constraints, int cell) {
    bool moves = false;
    for (int k = 0; k < (int)space->element.shape; k++) {
        const int *unknown =
            constraints[space_dof(space, FIELD_POSITION, mesh_cell(space->mesh, cell)[k])].unknown;
        moves |= unknown[0] != NONE || unknown[1] != NONE;
    }
    return moves;
}

int cell_dofs(const Space *space, const AffineConstraint *constraints, int cell, int *dofs) {
    const int listed = space->in_cells.count - (cell_moves(space, constraints, cell) ? 0 : 2);
    int count = 0;
    for (const Component *own = space->in_cells.item; own < space->in_cells.item + listed; own++)
        for (int k = 0; k < own->field->per_cell; k++)
            dofs[count++] = component_dof(own, field_cell_functions(own->field, cell)[k]);
    return count;
}

int cell_most_dofs(const Space *space) {
    int count = 0;
    for (int i = 0; i < space->in_cells.count; i++)
        count += space->in_cells.item[i].field->per_cell;
    return count;
}

/* Lanes are filled well before they are read as vectors, which would otherwise wait for them. */
IN_KERNEL void gather(const Work *work, const Component *component, Nodal *restrict nodal,
                      int count) {
    const size_t stride = (size_t)component->field->shape.components;
    const double *state = work->path->state + component->first;
    const double *origin = work->path->origin + component->first;
    double *restrict value = (double *)nodal->value, *restrict before = (double *)nodal->rate;
    for (int lane = 0; lane < LANES; lane++) {
        const int *function = component->field->cell_functions + count * work->batch.cell[lane];
        for (int k = 0; k < count; k++) {
            const size_t dof = stride * (size_t)function[k];
            value[LANES * k + lane] = state[dof];
            before[LANES * k + lane] = is_quadratic(count) ? origin[dof] : 0;
        }
    }
    for (int k = 0; k < count; k++)
        nodal->rate[k] = work->path->rate * (nodal->value[k] - nodal->rate[k]);
}

IN_KERNEL void map_point(const Space *space, const Nodal x[2], int q, Mapping *mapping, int count) {
    const Element *element = &space->element;
    const Basis *basis = &element->basis[q];
    Lanes along[2], across[2];
    for (int i = 0; i < 2; i++) {
        Lanes first = {0}, second = {0};
        for (int k = 0; k < count; k++) {
            first += basis->slope[k].x * x[i].value[k];
            second += basis->slope[k].y * x[i].value[k];
        }
        along[i] = first;
        across[i] = second;
    }
    const Lanes jacobian = along[0] * across[1] - along[1] * across[0], inverse = 1 / jacobian;
    for (int k = 0; k < element->velocity_count; k++) {
        const Vec2 slope = basis->slope[k];
        mapping->slope[k][0] = (slope.x * across[1] - slope.y * along[1]) * inverse;
        mapping->slope[k][1] = (slope.y * along[0] - slope.x * across[0]) * inverse;
    }
    mapping->local[0][0] = across[1] * inverse;
    mapping->local[0][1] = -across[0] * inverse;
    mapping->local[1][0] = -along[1] * inverse;
    mapping->local[1][1] = along[0] * inverse;
    mapping->volume = element->weight[q] * jacobian;
    mapping->inverse_radius = (Lanes){0};
}

IN_KERNEL void weigh_by_radius(Work *work, int q) {
    const Lanes radius =
        work->at[q * work->width + OFFSET_X + axis_radial(work->space->axisymmetric)].value;
    work->mapping[q].volume *= radius;
    work->mapping[q].inverse_radius = 1 / radius;
}

IN_KERNEL void find_gradient(const Mapping *mapping, const Lanes *nodal, int count,
                             Lanes gradient[2]) {
    Lanes by_x = {0}, by_y = {0};
    for (int k = 0; k < count; k++) {
        by_x += mapping->slope[k][0] * nodal[k];
        by_y += mapping->slope[k][1] * nodal[k];
    }
    gradient[0] = by_x;
    gradient[1] = by_y;
}

IN_KERNEL void interpolate(Work *work, const Component *component, const Nodal *nodal, int count) {
    const Element *element = &work->space->element;
    const bool wants_rate_gradient = is_quadratic(count) && work->terms->reads_rate_gradients;
    const bool is_position = component->field == &work->space->field[FIELD_POSITION];
    for (int q = 0; q < element->point_count; q++) {
        const double *weight = basis_values(&element->basis[q], count);
        PointValues *at = &work->at[q * work->width + component->offset];
        Lanes value = {0}, rate = {0};
        for (int k = 0; k < count; k++) {
            value += weight[k] * nodal->value[k];
            rate += weight[k] * nodal->rate[k];
        }
        at->value = value;
        if (is_quadratic(count))
            at->rate = rate;
        if (is_quadratic(count) && !is_position)
            find_gradient(&work->mapping[q], nodal->value, count, at->gradient);
        if (wants_rate_gradient)
            find_gradient(&work->mapping[q], nodal->rate, count, at->rate_gradient);
    }
}

/* d2/dxi dxj, from the second derivatives by the local coordinates. */
IN_KERNEL Lanes second_derivative(const Mapping *mapping, const Lanes local[3], int i, int j) {
    const Lanes *a = mapping->local[0], *b = mapping->local[1];
    return a[i] * a[j] * local[0] + (a[i] * b[j] + b[i] * a[j]) * local[1] + b[i] * b[j] * local[2];
}

IN_KERNEL Lanes function_laplacian(const Work *work, int q, int k) {
    const double *second = work->space->element.second[q][k];
    const Lanes local[3] = {second[0] + (Lanes){0}, second[1] + (Lanes){0}, second[2] + (Lanes){0}};
    return second_derivative(&work->mapping[q], local, 0, 0) +
           second_derivative(&work->mapping[q], local, 1, 1);
}

IN_KERNEL void find_hessians(Work *work, const Component *component, const Nodal *nodal,
                             int count) {
    const Element *element = &work->space->element;
    for (int q = 0; q < element->point_count; q++) {
        Lanes local[3] = {0};
        for (int k = 0; k < count; k++)
            for (int i = 0; i < 3; i++)
                local[i] += element->second[q][k][i] * nodal->value[k];
        Hessian *hessian = &work->hessian[q * work->width + component->offset];
        for (int i = 0; i < 4; i++)
            hessian->second[i / 2][i % 2] =
                second_derivative(&work->mapping[q], local, i / 2, i % 2);
        work->at[q * work->width + component->offset].laplacian =
            hessian->second[0][0] + hessian->second[1][1];
    }
}

IN_KERNEL void interpolate_position(Work *work, int count) {
    const Space *space = work->space;
    Nodal nodal[2];
    for (int i = 0; i < 2; i++)
        gather(work, &space->components.item[OFFSET_X + i], &nodal[i], count);
    for (int q = 0; q < space->element.point_count; q++)
        map_point(space, nodal, q, &work->mapping[q], count);
    for (int i = 0; i < 2; i++)
        interpolate(work, &space->components.item[OFFSET_X + i], &nodal[i], count);
    for (int q = 0; q < space->element.point_count && space->axisymmetric; q++)
        weigh_by_radius(work, q);
}

IN_KERNEL void interpolate_component(Work *work, const Component *component, int count) {
    Nodal nodal;
    gather(work, component, &nodal, count);
    interpolate(work, component, &nodal, count);
    if (is_quadratic(count) && has_laplacian(component))
        find_hessians(work, component, &nodal, count);
}

KERNEL void interpolate_all(Work *work) {
    if (work->space->element.shape == CELL_TRIANGLE)
        interpolate_position(work, CELL_TRIANGLE);
    else
        interpolate_position(work, CELL_QUAD);
    for (int i = 0; i < work->equations.count; i++)
        UNROLLED(&work->equations.item[i], interpolate_component, work, &work->equations.item[i]);
}

/* Let the terms fill in the fluxes at a point, or their derivatives in some directions. */
IN_KERNEL void add_terms(const Work *work, int q, int direction_count, const PointValues *change,
                         PointFlux *flux) {
    const Lanes zero = {0};
    for (int direction = 0; direction == 0 || direction < direction_count; direction++)
        for (int i = 0; i < work->equations.count; i++) {
            PointFlux *own = &flux[direction * work->width + work->equations.item[i].offset];
            own->value = own->gradient[0] = own->gradient[1] = zero;
        }
    const CellPoint point = {q,
                             work->width,
                             direction_count,
                             work->space->axisymmetric,
                             &work->mapping[q].inverse_radius,
                             &work->at[q * work->width],
                             change,
                             flux};
    work->terms->add(work->terms->data, &point);
}

/* Add a flux at a point, against each test function of its component. */
IN_KERNEL void test(const Work *work, int q, PointFlux flux, Lanes *restrict rows, int count) {
    const Mapping *mapping = &work->mapping[q];
    const double *weight = basis_values(&work->space->element.basis[q], count);
    const Lanes value = mapping->volume * flux.value;
    const Lanes by_x = mapping->volume * flux.gradient[0],
                by_y = mapping->volume * flux.gradient[1];
    for (int k = 0; k < count; k++) {
        rows[k] += weight[k] * value;
        if (is_quadratic(count))
            rows[k] = rows[k] + mapping->slope[k][0] * by_x + mapping->slope[k][1] * by_y;
    }
}

IN_KERNEL void add_rows(const Work *work, const Component *component, double *residual, int count) {
    Lanes rows[MAX_CELL_NODES] = {0};
    for (int q = 0; q < work->space->element.point_count; q++)
        test(work, q, work->flux[q * work->width + component->offset], rows, count);
    const int stride = component->field->shape.components;
    const int *function = field_cell_functions(component->field, work->batch.cell[0]);
    for (int lane = 0; lane < work->batch.count; lane++)
        for (int k = 0; k < count; k++)
            residual[component->first + stride * function[count * lane + k]] += rows[k][lane];
}

KERNEL void add_residual(Work *work, double *residual) {
    for (int q = 0; q < work->space->element.point_count; q++)
        add_terms(work, q, 0, NULL, &work->flux[q * work->width]);
    for (int i = 0; i < work->equations.count; i++)
        UNROLLED(&work->equations.item[i], add_rows, work, &work->equations.item[i], residual);
}

/* Set the directions of a component to `size`, 1 or 0, in arrays that are otherwise 0. */
IN_KERNEL void seed(const Work *work, int offset, double size, PointValues *change) {
    const Lanes unit = size + (Lanes){0};
    change[offset].value = unit;
    change[offset].rate = work->path->rate * unit;
    change[LAPLACIAN * work->width + offset].laplacian = unit;
    for (int j = 0; j < 2; j++) {
        change[(1 + j) * work->width + offset].gradient[j] = unit;
        change[(1 + j) * work->width + offset].rate_gradient[j] = work->path->rate * unit;
    }
}

/* Add what moving a node along direction c does to the gradients at a point. */
IN_KERNEL void seed_motion(const Work *work, int q, int c, PointValues *change) {
    const PointValues *at = &work->at[q * work->width];
    for (int j = 0; j < 2; j++) {
        PointValues *along = &change[(1 + j) * work->width];
        for (int i = 0; i < work->space->in_cells.count; i++) {
            const Component *component = &work->space->in_cells.item[i];
            const int f = component->offset;
            if (has_gradient(component) && i < work->equations.count)
                along[f].gradient[j] = -at[f].gradient[c];
            if (has_laplacian(component))
                along[f].laplacian = -2 * work->hessian[q * work->width + f].second[c][j];
            if (has_gradient(component) && work->terms->reads_rate_gradients)
                along[f].rate_gradient[j] =
                    (f == OFFSET_X + c ? work->path->rate : 0) - at[f].rate_gradient[c];
        }
    }
}

IN_KERNEL void add_multiple(PointFlux *sum, Lanes factor, const PointFlux *flux) {
    sum->value += factor * flux->value;
    for (int j = 0; j < 2; j++)
        sum->gradient[j] += factor * flux->gradient[j];
}

/* And what it does to the volume and the test functions. */
IN_KERNEL void add_distortion(const Work *work, int q, int c, PointFlux *slopes) {
    const Axis axis = work->space->axisymmetric;
    for (int i = 0; i < work->equations.count; i++) {
        const int f = work->equations.item[i].offset;
        const PointFlux *flux = &work->flux[q * work->width + f];
        if (axis && c == axis_radial(axis))
            add_multiple(&slopes[f], work->mapping[q].inverse_radius, flux);
        add_multiple(&slopes[(1 + c) * work->width + f], 1 + (Lanes){0}, flux);
        for (int j = 0; j < 2; j++)
            slopes[(1 + j) * work->width + f].gradient[c] -= flux->gradient[j];
    }
}

/* The derivatives of the fluxes in each direction of a component, at each point. */
IN_KERNEL void differentiate(const Work *work, const Component *by, PointValues *change,
                             PointFlux *slopes) {
    const int c = by->offset - OFFSET_X;
    const bool moves = by->field == &work->space->field[FIELD_POSITION];
    seed(work, by->offset, 1, change);
    for (int q = 0; q < work->space->element.point_count; q++, slopes += DIRECTIONS * work->width) {
        if (moves)
            seed_motion(work, q, c, change);
        add_terms(work, q, direction_count_of(by), change, slopes);
        if (moves)
            add_distortion(work, q, c, slopes);
    }
    seed(work, by->offset, 0, change);
}

/* The derivatives of one component's residuals by the dof of function k of another. */
IN_KERNEL void find_entries(const Work *work, const Component *by, int k, const PointFlux *slope,
                            Lanes *entries, int count) {
    const Element *element = &work->space->element;
    const int width = work->width, directions = direction_count_of(by);
    Lanes rows[MAX_CELL_NODES] = {0};
    for (int q = 0; q < element->point_count; q++, slope += DIRECTIONS * width) {
        PointFlux change = {0};
        add_multiple(&change, field_basis(by->field, &element->basis[q])[k] + (Lanes){0}, slope);
        for (int j = 0; j < 2 && directions > 1; j++)
            add_multiple(&change, work->mapping[q].slope[k][j], &slope[(1 + j) * width]);
        if (directions == DIRECTIONS)
            add_multiple(&change, function_laplacian(work, q, k), &slope[LAPLACIAN * width]);
        test(work, q, change, rows, count);
    }
    for (int i = 0; i < count; i++)
        entries[i] = rows[i];
}

KERNEL void find_column(const Work *work, const Component *by, int k, const PointFlux *slopes,
                        Lanes *column) {
    for (int i = 0; i < work->equations.count; i++) {
        const Component *row = &work->equations.item[i];
        UNROLLED(row, find_entries, work, by, k, &slopes[row->offset], column);
        column += row->field->per_cell;
    }
}

/* A bit for each function whose dof varies in some cell. Most positions do not. */
IN_KERNEL unsigned varying_functions(const Work *work, const Component *by,
                                     const Pattern *jacobian) {
    if (by->field != &work->space->field[FIELD_POSITION])
        return ~0U;
    unsigned varying = 0;
    for (int lane = 0; lane < work->batch.count; lane++) {
        const int *function = field_cell_functions(by->field, work->batch.cell[lane]);
        for (int k = 0; k < by->field->per_cell; k++)
            varying |=
                (unsigned)constraint_varies(&jacobian->constraints[component_dof(by, function[k])])
                << k;
    }
    return varying;
}

KERNEL void add_jacobian(const Work *work, Pattern *jacobian) {
    const Components *columns = &work->space->in_cells;
    PointValues change[DIRECTIONS * work->width];
    PointFlux slopes[MAX_CELL_POINTS * DIRECTIONS * work->width];
    Lanes local[MAX_CELL_NODES * work->row_count];
    memset(change, 0, sizeof change);
    int first = 0;
    for (const Component *by = columns->item; by < columns->item + columns->count; by++) {
        const int count = by->field->per_cell;
        const unsigned varying = varying_functions(work, by, jacobian);
        if (varying)
            differentiate(work, by, change, slopes);
        for (int k = 0; k < count; k++)
            if (varying >> k & 1U)
                find_column(work, by, k, slopes, &local[k * work->row_count]);
        for (int lane = 0; lane < work->batch.count && varying; lane++)
            pattern_add(
                jacobian, work->batch.cell[lane],
                &(LocalMatrix){work->row_count, first, count, (const double *)local + lane, LANES});
        first += count;
    }
}

void integrate_cells(const Space *space, const CellTerms *terms, const Trajectory *path, int first,
                     int end, double *residual, Pattern *jacobian) {
    PointValues at[MAX_CELL_POINTS * space->components.count];
    PointFlux flux[MAX_CELL_POINTS * space->components.count];
    Hessian hessian[MAX_CELL_POINTS * space->components.count];
    Work work; /* not cleared, as that would take as long as a batch */
    work.space = space;
    work.terms = terms;
    work.path = path;
    work.width = space->components.count;
    work.equations = (Components){space->in_cells.count - 2, space->in_cells.item};
    work.row_count = cell_most_dofs(space) - 2 * (int)space->element.shape;
    work.at = at;
    work.flux = flux;
    work.hessian = hessian;
    work.batch.linearised = jacobian != NULL;
    for (; first < end; first += LANES) {
        work.batch.count = end - first < LANES ? end - first : LANES;
        for (int lane = 0; lane < LANES; lane++)
            work.batch.cell[lane] = first + lane < end ? first + lane : end - 1;
        terms->begin(terms->data, &work.batch);
        interpolate_all(&work);
        add_residual(&work, residual);
        if (jacobian)
            add_jacobian(&work, jacobian);
    }
}
