/* Zienkiewicz and Zhu (1992): fit a quadratic to the rate of strain over the cells round each
 * vertex. The fit is more accurate than the solution, so their difference estimates the error.
 * Patches stop at free surfaces, where the rate of strain jumps. A scalar in the fluids has
 * its gradient fitted likewise. */
#include "adapt/estimate.h"

#include "base/lanes.h"
#include "fem/sample.h"

#include "adapt/singularities.h"
#include "adapt/surface_estimate.h"

#include "adapt/emphasis.h"
#include "physics/scalars.h"

enum { TERMS = 6, PARTS = 4 };

/* xx, yy, sqrt(2) xy and hoop, so that D:D is the sum of squares. */
typedef double Strain __attribute__((vector_size(PARTS * sizeof(double)), aligned(8)));
typedef double Row __attribute__((vector_size(8 * sizeof(double)), aligned(8)));

typedef struct StrainSample {
    Vec2 x;
    double volume;
    Strain strain;
} StrainSample;

typedef struct Patch {
    int node, cell_count;
    Vec2 centre;
    double scale;
    Row normal[TERMS]; /* the matrix of the least-squares problem */
    Strain fit[TERMS]; /* its right-hand sides, then its solutions */
} Patch;

/* Strain below this share of the capillary speed may be spurious, and is not worth resolving. */
static const double spurious_share = 1e-4;

Estimator estimator_make(Arena *arena, const Model *model) {
    const Mesh *mesh = model->mesh;
    const int corners = cell_corners(mesh->shape);
    const bool has_scalars = model->problem->scalar_count > 0;
    Estimator self = {
        .error = NEW(arena, double, mesh->cell_count),
        .area = NEW(arena, double, mesh->cell_count),
        .scalar_error = NEW(arena, double, has_scalars ? mesh->cell_count : 0),
        .own_error = NEW(arena, double, has_scalars ? mesh->cell_count : 0),
        .scalar_weight = has_scalars ? scalar_singularity_weights(arena, model) : NULL,
        .energy = energy_norm_make(arena, model),
        .integrals = NEW(arena, CellIntegrals, mesh->cell_count),
        .cell_patch = NEW(arena, int, corners * mesh->cell_count),
        .samples = NEW(arena, StrainSample, model->space.element.point_count * mesh->cell_count)};
    int *first = NEW(arena, int, 2 * mesh->node_count); /* for up to two bodies: a patch plus 1 */
    int *body = NEW(arena, int, mesh->node_count);      /* the first of them, plus 1 */
    for (int i = 0; i < corners * mesh->cell_count && !arena->failed; i++) {
        const int node = mesh_cell(mesh, i / corners)[i % corners];
        const int cell = i / corners;
        const int own = 1 + model->bodies.of_cell[cell] +
                        (cell_is_still(model, cell) ? mesh_fluid(mesh, cell) : 0);
        body[node] = body[node] ? body[node] : own;
        int *patch = &first[2 * node + (body[node] != own)];
        *patch = *patch ? *patch : ++self.patch_count;
        self.cell_patch[i] = *patch - 1;
    }
    self.patches = NEW(arena, Patch, self.patch_count);
    for (int i = 0; i < corners * mesh->cell_count && !arena->failed; i++) {
        self.patches[self.cell_patch[i]].node = mesh_cell(mesh, i / corners)[i % corners];
        self.patches[self.cell_patch[i]].cell_count++;
    }
    return self;
}

IN_KERNEL void monomials(const Patch *patch, Vec2 at, Row *terms) {
    const double x = (at.x - patch->centre.x) * patch->scale;
    const double y = (at.y - patch->centre.y) * patch->scale;
    *terms = (Row){1, x, y, x * x, x * y, y * y, 0, 0};
}

/* Returns the integral of the velocity's square. */
static double sample_strains(Estimator *self, const Space *space, const double *state) {
    const Element *element = &space->element;
    StrainSample *sample = self->samples;
    double square = 0;
    for (int cell = 0; cell < space->mesh->cell_count; cell++) {
        CellSample at[MAX_CELL_POINTS];
        sample_points(space, state, cell, at);
        CellIntegrals sum = {0};
        for (int q = 0; q < element->point_count; q++) {
            const double area = element->weight[q] * at[q].jacobian;
            *sample = (StrainSample){at[q].x,
                                     area * space_girth(space, at[q].x),
                                     {at[q].du_dx.x, at[q].du_dy.y,
                                      M_SQRT1_2 * (at[q].du_dx.y + at[q].du_dy.x), at[q].hoop}};
            sum.area += area;
            sum.volume += sample->volume;
            sum.flow = vec_step(sum.flow, sample->volume, at[q].u);
            sum.speed += sample++->volume * vec_dot(at[q].u, at[q].u);
        }
        self->integrals[cell] = sum;
        self->area[cell] = sum.area;
        square += sum.speed;
    }
    return square;
}

KERNEL void gather_patches(Estimator *self, const Space *space, const Vec2 *x) {
    const Element *element = &space->element;
    const int corners = cell_corners(element->shape);
    for (Patch *patch = self->patches; patch < self->patches + self->patch_count; patch++)
        *patch =
            (Patch){.node = patch->node, .cell_count = patch->cell_count, .centre = x[patch->node]};
    for (int i = 0; i < corners * space->mesh->cell_count; i++) {
        Patch *patch = &self->patches[self->cell_patch[i]];
        const StrainSample *samples = self->samples + (size_t)(i / corners) * element->point_count;
        if (patch->scale == 0)
            patch->scale = 1 / sqrt(self->area[i / corners]);
        for (int q = 0; q < element->point_count; q++) {
            Row terms;
            monomials(patch, samples[q].x, &terms);
            for (int k = 0; k < TERMS; k++) {
                const double weighted = element->weight[q] * terms[k];
                patch->normal[k] += weighted * terms;
                patch->fit[k] += weighted * samples[q].strain;
            }
        }
    }
}

/* Gauss-Jordan elimination; the matrix is positive definite. */
KERNEL void fit_patches(Estimator *self) {
    for (Patch *patch = self->patches; patch < self->patches + self->patch_count; patch++)
        for (int k = 0; k < TERMS; k++) {
            const double inverse = patch->normal[k][k] > 0 ? 1 / patch->normal[k][k] : 0;
            const Row row = inverse * patch->normal[k];
            const Strain side = inverse * patch->fit[k];
            for (int i = 0; i < TERMS; i++) {
                const double factor = patch->normal[i][k];
                patch->normal[i] = i == k ? row : patch->normal[i] - factor * row;
                patch->fit[i] = i == k ? side : patch->fit[i] - factor * side;
            }
        }
}

/* A patch of one or two cells follows their error, and so counts only for lack of another. */
IN_KERNEL void recover(const Estimator *self, const int *patches, int count, Vec2 at,
                       Strain *mean) {
    Strain sum = {0};
    double total = 0;
    for (int i = 0; i < count; i++) {
        const Patch *patch = &self->patches[patches[i]];
        const double trust = patch->cell_count > 2 ? 1 : 1e-3;
        Row terms;
        monomials(patch, at, &terms);
        for (int k = 0; k < TERMS; k++)
            sum += trust * terms[k] * patch->fit[k];
        total += trust;
    }
    *mean = sum * (1 / total);
}

/* Completes the cells' integrals, and returns that of the strain over all of them. */
KERNEL double compare_with_fits(Estimator *self, const Space *space) {
    const int corners = cell_corners(space->element.shape);
    const StrainSample *sample = self->samples;
    double total = 0;
    for (int cell = 0; cell < space->mesh->cell_count; cell++) {
        Strain error = {0}, norm = {0}, fitted;
        for (int q = 0; q < space->element.point_count; q++, sample++) {
            recover(self, self->cell_patch + (size_t)corners * cell, corners, sample->x, &fitted);
            error += sample->volume * (fitted - sample->strain) * (fitted - sample->strain);
            norm += sample->volume * fitted * fitted;
        }
        self->integrals[cell].error = error[0] + error[1] + error[2] + error[3];
        self->integrals[cell].strain = norm[0] + norm[1] + norm[2] + norm[3];
        total += self->integrals[cell].strain;
    }
    return total;
}

/* The square of the rate of strain below which it is noise, of tension or of rounding, or is small
 * beside evaporation. */
static double noise_floor(const Model *model, const Scales *scales) {
    const double speed = spurious_share * scales->capillary + scales->evaporation +
                         1e-6 * (scales->speed + scales->drive);
    return speed * speed / (model->length * model->length);
}

/* The places and volumes of the samples stay as the strains left them. */
static void sample_gradients(Estimator *self, const Space *space, const Component *component,
                             const double *state) {
    StrainSample *sample = self->samples;
    for (int cell = 0; cell < space->mesh->cell_count; cell++)
        for (int q = 0; q < space->element.point_count; q++) {
            const Vec2 gradient =
                sample_gradient(space, component, state, cell, &space->element.basis[q]);
            sample++->strain = (Strain){gradient.x, gradient.y};
        }
}

/* `least` is a gradient that the field counts as having everywhere. */
static void add_gradient_errors(Estimator *self, const Model *model, const Scalar *scalar,
                                const double *state, double least) {
    const Space *space = &model->space;
    sample_gradients(self, space, &space->components.item[scalar->offset], state);
    gather_patches(self, space, model_position(model, state));
    fit_patches(self);
    compare_with_fits(self, space);
    double norm = 0;
    for (int cell = 0; cell < model->mesh->cell_count; cell++)
        if (scalar_in_cell(scalar, model->mesh, cell))
            norm += self->scalar_weight[cell] *
                    (self->integrals[cell].strain + least * least * self->integrals[cell].volume);
    for (int cell = 0; cell < model->mesh->cell_count && norm > 0; cell++)
        if (scalar_in_cell(scalar, model->mesh, cell))
            self->own_error[cell] = self->scalar_weight[cell] * self->integrals[cell].error / norm;
}

static void add_scalar(Estimator *self, const Model *model, const Scalar *scalar,
                       const double *state, const Scales *scales) {
    const int count = model->mesh->cell_count;
    const double least = scalar_least_gradient(model, scalar, state);
    for (int cell = 0; cell < count; cell++)
        self->own_error[cell] = 0;
    if (scalar->on_surfaces)
        surface_estimate_add(model, scalar, state, least, self->own_error);
    else
        add_gradient_errors(self, model, scalar, state, least);
    double sum = 0;
    for (int cell = 0; cell < count; cell++)
        sum += self->own_error[cell];
    const double emphasis = scalar_emphasis(scalar, sum) *
                            scalar_maturity(model, scalar, state, scales, self->first_span);
    for (int cell = 0; cell < count; cell++) {
        self->error[cell] = sqrt(self->error[cell] * self->error[cell] + self->own_error[cell]);
        self->scalar_error[cell] += emphasis * self->own_error[cell];
    }
}

static void add_scalars(Estimator *self, const Model *model, const double *state,
                        const Scales *scales) {
    for (int cell = 0; cell < model->mesh->cell_count; cell++)
        self->scalar_error[cell] = 0;
    for (int s = 0; s < model->problem->scalar_count; s++)
        add_scalar(self, model, &model->problem->scalars[s], state, scales);
}

ErrorEstimate estimator_run(Estimator *estimator, const Model *model, const double *state, double t,
                            double pace) {
    const Space *space = &model->space;
    ErrorEstimate estimate = {
        INFINITY, 0, INFINITY, 0, sqrt(sample_strains(estimator, space, state)), 0};
    gather_patches(estimator, space, model_position(model, state));
    fit_patches(estimator);
    const Scales scales = scales_of(model, state, t);
    const double noise = noise_floor(model, &scales);
    double norm = compare_with_fits(estimator, space);
    estimate.dissipation =
        energy_norm_measure(&estimator->energy, model, &scales, estimator->integrals, noise, pace);
    for (int cell = 0; cell < model->mesh->cell_count; cell++)
        norm += cell_is_still(model, cell) ? 0 : noise * estimator->integrals[cell].volume;
    for (int cell = 0; cell < model->mesh->cell_count; cell++)
        estimator->error[cell] = norm > 0 ? sqrt(estimator->integrals[cell].error / norm) : 0;
    if (model->problem->scalar_count > 0)
        add_scalars(estimator, model, state, &scales);
    for (int cell = 0; cell < model->mesh->cell_count; cell++) {
        const double error = estimator->error[cell], area = estimator->area[cell];
        estimate.min_area = area < estimate.min_area ? area : estimate.min_area;
        estimate.max_area = area > estimate.max_area ? area : estimate.max_area;
        estimate.min_error = error < estimate.min_error ? error : estimate.min_error;
        estimate.max_error = error > estimate.max_error ? error : estimate.max_error;
    }
    return estimate;
}

/* Where the flow is smooth, a cell's error goes as its area to the power 3/2. */
double estimator_wanted_area(const Estimator *estimator, const ErrorLimits *limits, int cell) {
    const double error = estimator->error[cell], aim = sqrt(limits->max_error * limits->min_error);
    double factor = 1;
    if (error > limits->max_error || error < limits->min_error)
        factor = fmin(3, fmax(1.0 / 8, pow(aim / error, 2.0 / 3)));
    return fmin(limits->max_area, fmax(limits->min_area, factor * estimator->area[cell]));
}
