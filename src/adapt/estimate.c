/* Zienkiewicz and Zhu (1992): fit a quadratic to the rate of strain over the cells round each
 * vertex. The fit is more accurate than the solution, so their difference estimates the error.
 * Patches stop at free surfaces, where the rate of strain jumps. */
#include "adapt/estimate.h"

#include "adapt/singularities.h"
#include "fem/lanes.h"
#include "fem/sample.h"
#include "mesh/quality.h"
#include "physics/scales.h"

enum { TERMS = 6, PARTS = 4 };

/* xx, yy, sqrt(2) xy and hoop, so that D:D is the sum of squares. */
typedef double Strain __attribute__((vector_size(PARTS * sizeof(double)), aligned(8)));
typedef double Row __attribute__((vector_size(8 * sizeof(double)), aligned(8)));

typedef struct StrainSample {
    Vec2 x, u;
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

/* The energy norm is the dissipation plus this share of rho |u|^2 times the flow's rate of change.
 * Viscosity that takes less than that hardly matters, and its errors are not chased. */
static const double inertia_share = 2e-3;

/* Where inertia rules, the error that counts is the velocity's, about a fifth of the strain's times
 * the root of the area. This weight makes 0.5% of it count as 5% in the norm. */
static const double velocity_weight = 4;

Estimator estimator_make(Arena *arena, const Model *model) {
    const Mesh *mesh = model->mesh;
    const int corners = cell_corners(mesh->shape);
    Estimator self = {
        .error = NEW(arena, double, mesh->cell_count),
        .area = NEW(arena, double, mesh->cell_count),
        .energy_error = NEW(arena, double, mesh->cell_count),
        .weight = singularity_weights(arena, model),
        .slice = mesh_slices(arena, mesh),
        .cell_patch = NEW(arena, int, corners * mesh->cell_count),
        .samples = NEW(arena, StrainSample, model->space.element.point_count * mesh->cell_count)};
    int *first = NEW(arena, int, 2 * mesh->node_count); /* for up to two bodies: a patch plus 1 */
    int *body = NEW(arena, int, mesh->node_count);      /* the first of them, plus 1 */
    for (int i = 0; i < corners * mesh->cell_count && !arena->failed; i++) {
        const int node = mesh_cell(mesh, i / corners)[i % corners];
        const int own = model->bodies.of_cell[i / corners] + 1;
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
        self->area[cell] = 0;
        for (int q = 0; q < element->point_count; q++) {
            const double area = element->weight[q] * at[q].jacobian;
            *sample = (StrainSample){at[q].x,
                                     at[q].u,
                                     area * space_girth(space, at[q].x),
                                     {at[q].du_dx.x, at[q].du_dy.y,
                                      M_SQRT1_2 * (at[q].du_dx.y + at[q].du_dy.x), at[q].hoop}};
            self->area[cell] += area;
            square += sample++->volume * vec_dot(at[q].u, at[q].u);
        }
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

/* Leaves the squares of each cell's error in `error`, and of its norm in `energy_error`. Returns
 * that of the whole norm. */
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
        self->error[cell] = error[0] + error[1] + error[2] + error[3];
        self->energy_error[cell] = norm[0] + norm[1] + norm[2] + norm[3];
        total += self->energy_error[cell];
    }
    return total;
}

static double cell_volume(const Estimator *self, const Model *model, int cell) {
    const int count = model->space.element.point_count;
    double volume = 0;
    for (int q = 0; q < count; q++)
        volume += self->samples[(size_t)cell * count + q].volume;
    return volume;
}

/* The integral of rho |u - mean u|^2: a drop's flight is no measure of the flow within it. */
static double agitation(const Estimator *self, const Model *model) {
    const int count = model->space.element.point_count;
    double mass = 0, square = 0;
    Vec2 momentum = {0, 0};
    for (int cell = 0; cell < model->mesh->cell_count; cell++) {
        const double density = model_density(model, cell);
        for (const StrainSample *sample = self->samples + (size_t)cell * count;
             sample < self->samples + (size_t)(cell + 1) * count; sample++) {
            mass += density * sample->volume;
            momentum = vec_step(momentum, density * sample->volume, sample->u);
            square += density * sample->volume * vec_dot(sample->u, sample->u);
        }
    }
    const Axis axis = model->problem->axisymmetric;
    if (axis)
        momentum = vec_step(momentum, -axis_radius(axis, momentum), axis_outward(axis));
    return mass > 0 ? fmax(0, square - vec_dot(momentum, momentum) / mass) : 0;
}

/* Turn what compare_with_fits left into the energy norm, and return the square of the flow's.
 * `noise` is the square of a rate of strain. */
static double weigh_energies(Estimator *self, const Model *model, double noise, double rate) {
    rate *= inertia_share;
    double total = rate > 0 ? rate * agitation(self, model) : 0;
    for (int cell = 0; cell < model->mesh->cell_count; cell++) {
        const double volume = cell_volume(self, model, cell);
        const double square = self->energy_error[cell] + noise * volume;
        const Fluid *fluid = &model->problem->fluids[mesh_fluid(model->mesh, cell)];
        const double viscous = 2 * fluid_viscosity(fluid, sqrt(2 * square / volume));
        const double inertial = velocity_weight * rate * model_density(model, cell) *
                                self->area[cell] * self->slice[cell];
        self->energy_error[cell] = self->weight[cell] * (viscous + inertial) * self->error[cell];
        total += self->weight[cell] * viscous * square;
    }
    return total;
}

/* The square of the rate of strain below which it is noise, of tension or of rounding. */
static double noise_floor(const Model *model, const double *state, double t) {
    const Scales scales = scales_of(model, state, t);
    const double speed = spurious_share * scales.capillary + 1e-6 * (scales.speed + scales.drive);
    return speed * speed / (model->length * model->length);
}

Survey estimator_run(Estimator *estimator, const Model *model, const double *state, double t,
                     double rate) {
    const Space *space = &model->space;
    Survey survey = {INFINITY, 0, INFINITY, 0, sqrt(sample_strains(estimator, space, state)), 0};
    gather_patches(estimator, space, model_position(model, state));
    fit_patches(estimator);
    const double noise = noise_floor(model, state, t);
    double norm = compare_with_fits(estimator, space);
    survey.dissipation = weigh_energies(estimator, model, noise, rate);
    for (int cell = 0; cell < model->mesh->cell_count; cell++)
        norm += noise * cell_volume(estimator, model, cell);
    for (int cell = 0; cell < model->mesh->cell_count; cell++) {
        const double error = norm > 0 ? sqrt(estimator->error[cell] / norm) : 0;
        const double area = estimator->area[cell];
        estimator->error[cell] = error;
        survey.min_area = area < survey.min_area ? area : survey.min_area;
        survey.max_area = area > survey.max_area ? area : survey.max_area;
        survey.min_error = error < survey.min_error ? error : survey.min_error;
        survey.max_error = error > survey.max_error ? error : survey.max_error;
    }
    return survey;
}

/* Where the flow is smooth, a cell's error goes as its area to the power 3/2. */
double estimator_wanted_area(const Estimator *estimator, const ErrorLimits *limits, int cell) {
    const double error = estimator->error[cell], aim = sqrt(limits->max_error * limits->min_error);
    double factor = 1;
    if (error > limits->max_error || error < limits->min_error)
        factor = fmin(3, fmax(1.0 / 8, pow(aim / error, 2.0 / 3)));
    return fmin(limits->max_area, fmax(limits->min_area, factor * estimator->area[cell]));
}
