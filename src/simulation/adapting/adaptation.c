/* A case may limit each cell's error, as oomph-lib does. Otherwise the error of the whole mesh is
 * brought to an aim with the fewest cells. Either way they stay within a budget. */
#include "simulation/adapting/adaptation.h"

#include "adapt/equidistribute.h"

/* Relative errors in the energy norm, and numbers of cells. One steady solve can afford more
 * than many steps, or searches for modes. */
static const double steady_aim = 0.015, transient_aim = 0.05;
static const double steady_budget = 40000, transient_budget = 8000;
static const double limited_budget = 200000; /* for a case that sets the errors itself */

/* A rupture sends ripples over a thin liquid, whose boundary layers would take thousands of cells
 * and hardly change what follows. So after one, the aim rises in proportion to the cells beyond
 * this many or the first mesh's, by up to this factor. A run still warns if its error is large. */
static const double relieved_cells = 600, most_relief = 5;

/* A new mesh must be worth its cost: the error is this many times the aim, and falls as much. */
static const double worthwhile = 1.4;

/* Coarsening is for a mesh that could lose half its cells, and has twice those of its drawing. */
static const double wasteful = 2;
enum { ROWS_BEFORE_COARSENING = 20 };

/* In one adaptation an edge shrinks at most fourfold. It grows slowly, as errors come and go. In
 * time it may grow enough for two edges of a surface to be joined, or a tip that has long gone
 * would leave its small cells for ever. */
static const double most_split = 16, least_split = 0.4, least_moving_split = 0.1;

/* No mesh resolves the flow at a sharp corner. Cells stop at this share of the smallest boundary,
 * where what is left changes a result by about as much. */
static const double least_edge = 1e-3;

/* The mean area of the triangles that the mesher makes, over the square of the longest edge
 * allowed. */
static const double area_per_size = 0.28;

/* Where a case gives only some of the limits: the largest error, its ratio to the least, and the
 * areas as shares of the square of the domain's width. */
static const double default_max_error = 1e-3, error_band = 5;
static const double default_max_area = 0.02, default_min_area = 1e-7;

/* Those limits are worth a new mesh if a cell is this many times too large, or if this share of the
 * cells would do. */
static const double oversize = 1.6, enough_share = 0.6;

Adaptation adaptation_of(const Case *spec, const RunState *run, const System *system,
                         const ErrorControl *control) {
    const bool in_time = spec->stages[run->stage].kind == STAGE_TRANSIENT;
    return (Adaptation){.spec = spec,
                        .system = system,
                        .control = control,
                        .purpose = in_time ? MESH_FOR_TIME_STEPS : MESH_FOR_STEADY_STATE,
                        .time_scale = control->record.memory,
                        .has_ruptured = run->ruptures > 0,
                        .age = run->since_adapt};
}

static bool is_transient(const Adaptation *self) {
    return self->purpose == MESH_FOR_TIME_STEPS;
}

static double resolution_squared(const Adaptation *self) {
    return self->spec->rules.resolution * self->spec->rules.resolution;
}

double adaptation_budget(const Adaptation *self) {
    const AdaptKeys *keys = &self->spec->adapt;
    if (keys->max_elements > 0)
        return keys->max_elements * resolution_squared(self);
    const double usual = self->purpose == MESH_FOR_STEADY_STATE ? steady_budget : transient_budget;
    const double budget = adapt_limits_errors(keys) ? limited_budget : usual;
    const double least = wasteful * self->control->drawn_cells;
    return fmax(budget * resolution_squared(self),
                fmax(least, self->purpose == MESH_FOR_MODES ? self->system->mesh->cell_count : 0));
}

bool adaptation_is_at_budget(const Adaptation *self) {
    return worthwhile * self->system->mesh->cell_count > adaptation_budget(self);
}

static ErrorLimits error_limits(const Adaptation *self) {
    const AdaptKeys *keys = &self->spec->adapt;
    const double length = self->system->model.length, square = resolution_squared(self);
    ErrorLimits limits = {keys->max_error, keys->min_error, keys->min_area, keys->max_area};
    if (limits.max_error == 0)
        limits.max_error = fmax(default_max_error, error_band * limits.min_error);
    if (limits.min_error == 0)
        limits.min_error = limits.max_error / error_band;
    if (limits.max_area == 0)
        limits.max_area = fmax(default_max_area * length * length, limits.min_area);
    if (limits.min_area == 0)
        limits.min_area = fmin(default_min_area * length * length, limits.max_area);
    return (ErrorLimits){limits.max_error / square, limits.min_error / square,
                         limits.min_area / square, limits.max_area / square};
}

static bool may_coarsen(const Adaptation *self) {
    return self->age >= ROWS_BEFORE_COARSENING;
}

static bool limits_are_broken(const Adaptation *self) {
    const Estimator *estimator = &self->control->estimator;
    const ErrorLimits limits = error_limits(self);
    const int count = self->system->mesh->cell_count;
    double cells = 0;
    bool coarse = false;
    for (int cell = 0; cell < count; cell++) {
        const double split =
            estimator->area[cell] / estimator_wanted_area(estimator, &limits, cell);
        coarse |= split > oversize;
        cells += split;
    }
    return (coarse && !adaptation_is_at_budget(self)) ||
           (cells < enough_share * count && may_coarsen(self));
}

/* The ripples of a sudden start would draw small cells, which would keep them alive and the steps
 * short. So for a while the mesh is no finer than the pilot step asked for. */
static bool is_starting(const Adaptation *self) {
    return newest_time(self->system) < self->control->record.foreseen;
}

static CellErrors cell_errors(const Adaptation *self, const Accuracy *accuracy) {
    const double edge = least_edge * self->system->model.feature;
    const double least_area =
        self->spec->adapt.min_area > 0 ? self->spec->adapt.min_area : area_per_size * edge * edge;
    return (CellErrors){.count = self->system->mesh->cell_count,
                        .error = accuracy->error,
                        .area = self->control->estimator.area,
                        .slice = self->control->estimator.energy.slice,
                        .least_area = least_area / resolution_squared(self),
                        .least_split = is_transient(self) ? least_moving_split : least_split,
                        .most_split = is_starting(self) ? 1 : most_split};
}

static double relief(const Adaptation *self) {
    const double cells =
        fmax(relieved_cells * resolution_squared(self), self->control->drawn_cells);
    const bool applies = self->has_ruptured && self->spec->adapt.max_elements == 0;
    return applies ? fmin(fmax(self->system->mesh->cell_count / cells, 1), most_relief) : 1;
}

/* Results err by its square, which so falls at second order with the resolution. */
static double squared_aim(const Adaptation *self, const Accuracy *accuracy) {
    const double aim = (is_transient(self) ? transient_aim * relief(self) : steady_aim) /
                       self->spec->rules.resolution;
    return aim * aim * accuracy->norm;
}

bool adaptation_is_needed(const Adaptation *self, const Accuracy *accuracy) {
    if (!adaptation_is_automatic(self))
        return limits_are_broken(self);
    if (is_starting(self))
        return false;
    const CellErrors errors = cell_errors(self, accuracy);
    const double aim = squared_aim(self, accuracy), error = reducible_error(&errors);
    const double gain = worthwhile * worthwhile;
    const bool is_large = may_coarsen(self) &&
                          errors.count > wasteful * self->control->drawn_cells &&
                          wasteful * wasteful * error < aim;
    if (!(aim > 0) || (error < gain * aim && !is_large))
        return false;
    const Distribution next = equidistribute(&errors, aim, adaptation_budget(self));
    return error > gain * fmax(aim, next.error) ||
           (is_large && wasteful * next.cells < errors.count);
}

static void limit_areas(const Adaptation *self, double *area) {
    const ErrorLimits limits = error_limits(self);
    const int count = self->system->mesh->cell_count;
    double cells = 0;
    for (int cell = 0; cell < count; cell++) {
        area[cell] = estimator_wanted_area(&self->control->estimator, &limits, cell);
        cells += self->control->estimator.area[cell] / area[cell];
    }
    for (int cell = 0; cell < count; cell++)
        area[cell] *= fmax(1, cells / adaptation_budget(self));
}

static void equidistribute_areas(const Adaptation *self, const Accuracy *accuracy, double *area) {
    const CellErrors errors = cell_errors(self, accuracy);
    const double aim = squared_aim(self, accuracy), most = self->spec->adapt.max_area;
    const double level =
        aim > 0 ? equidistribute(&errors, aim, adaptation_budget(self)).level : INFINITY;
    for (int cell = 0; cell < errors.count; cell++)
        area[cell] = fmin(errors.area[cell] / errors.slice[cell] /
                              equidistribution_split(&errors, level, cell),
                          most > 0 ? most / resolution_squared(self) : INFINITY);
}

double *adaptation_sizes(Arena *arena, const Adaptation *self, const Accuracy *accuracy) {
    const int count = self->system->mesh->cell_count;
    double *size = NEW(arena, double, count);
    if (!size)
        return NULL;
    if (adaptation_is_automatic(self))
        equidistribute_areas(self, accuracy, size);
    else
        limit_areas(self, size);
    for (int cell = 0; cell < count; cell++)
        size[cell] = sqrt(size[cell] / area_per_size);
    return size;
}
