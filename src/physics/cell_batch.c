#include "physics/cell_batch.h"

/* Room for the flow's expressions, and for a few of each scalar's. */
int cell_batch_cache_size(const Problem *problem) {
    return MAX_CELL_POINTS *
           (4 * (1 + POINT_VARIABLES) + 4 * FIELD_VARIABLES * problem->scalar_count);
}

void cell_batch_init(CellBatch *self, Evaluation *evaluation, Lanes *cache) {
    self->evaluation = evaluation;
    self->cache = cache;
    for (int lane = 0; lane < LANES; lane++)
        self->fluid[lane] = NONE;
}

static void enter_fluid(CellBatch *self, int lane, int index) {
    const Fluid *fluid = &self->evaluation->model->problem->fluids[index];
    const double pace = self->evaluation->pace;
    self->fluid[lane] = index;
    self->still[lane] = fluid->still;
    self->density[lane] = expr_value(fluid->density);
    self->inertia[lane] =
        inertia_factor(&self->evaluation->instant->homotopy) * self->density[lane];
    self->viscosity[lane] = fluid_viscosity(fluid, 0);
    self->pace_over_viscosity[lane] =
        pace > 0 && !fluid->still ? pace / fluid_viscosity(fluid, pace) : 0;
}

static void list_groups(CellBatch *self) {
    self->group_count = 0;
    self->viscosity_varies = false;
    for (int lane = 0; lane < LANES; lane++) {
        int k = 0;
        while (k < self->group_count && self->groups[k].fluid != self->fluid[lane])
            k++;
        if (k == self->group_count)
            self->groups[self->group_count++] = (LaneGroup){self->fluid[lane], 0};
        self->groups[k].mask |= 1U << lane;
        self->viscosity_varies |=
            expr_uses(self->evaluation->model->problem->fluids[self->fluid[lane]].viscosity) != 0;
    }
}

void cell_batch_begin(CellBatch *self, const Batch *batch) {
    const Model *model = self->evaluation->model;
    bool changed = false;
    self->batch = batch;
    self->cached_count = self->cache_used = 0;
    for (int lane = 0; lane < LANES; lane++) {
        const int fluid = mesh_fluid(model->mesh, batch->cell[lane]);
        self->size[lane] = model->cell_size[batch->cell[lane]];
        if (fluid != self->fluid[lane]) {
            enter_fluid(self, lane, fluid);
            changed = true;
        }
    }
    if (changed)
        list_groups(self);
}

static Vec2 place_of(const CellPoint *point, int lane) {
    return (Vec2){point->at[OFFSET_X].value[lane], point->at[OFFSET_X + 1].value[lane]};
}

/* Time has no direction, and neither has the position where there is no surface. */
static bool may_vary(const Model *model, int variable) {
    if (variable == VARIABLE_X || variable == VARIABLE_Y)
        return model->surfaces.chain_count > 0;
    return variable != VARIABLE_T;
}

/* Clear the lanes outside the mask, and the derivatives that are not finite. */
static void clean(CellBatch *self, const CellPoint *point, const Expr *expr, unsigned mask,
                  Lanes *result) {
    const int *variable = NULL;
    const int count = self->batch->linearised ? expr_variables(expr, &variable) : 0;
    for (int lane = 0; lane < LANES; lane++) {
        const bool counts = mask >> lane & 1U;
        result[0][lane] = counts ? result[0][lane] : 0;
        for (int k = 0; k < count; k++) {
            if (counts && isfinite(result[1 + k][lane]))
                continue;
            result[1 + k][lane] = 0;
            if (counts && may_vary(self->evaluation->model, variable[k]))
                evaluation_note_singularity(self->evaluation, self->batch->cell[lane],
                                            (Singularity){expr, place_of(point, lane)});
        }
    }
}

/* NULL for a variable that is no field's. */
static const Lanes *field_lanes(const Problem *problem, const CellPoint *point, int variable) {
    if (problem->variable_offset[variable] == NONE)
        return NULL;
    const PointValues *at = &point->at[problem->variable_offset[variable]];
    return variable_direction(variable) == NONE ? &at->value
                                                : &at->gradient[variable_direction(variable)];
}

static void evaluate_lanes(CellBatch *self, const CellPoint *point, const Expr *expr, unsigned mask,
                           const Lanes *shear_rate, Lanes *result) {
    const Model *model = self->evaluation->model;
    const Problem *problem = model->problem;
    const Lanes t = self->evaluation->instant->t + (Lanes){0};
    const Lanes *input[problem->variable_count];
    for (int k = 0; k < problem->variable_count; k++)
        input[k] = field_lanes(problem, point, k);
    input[VARIABLE_T] = &t;
    input[VARIABLE_SHEAR_RATE] = shear_rate;
    expr_eval_lanes(expr, input, mask, model->length, result,
                    self->batch->linearised ? result + 1 : NULL);
    clean(self, point, expr, mask, result);
}

/* A cache that is full begins again. */
static int find_entry(CellBatch *self, const Expr *expr) {
    for (int k = 0; k < self->cached_count; k++)
        if (self->cached[k].expr == expr)
            return k;
    const int width = 1 + expr_variables(expr, &(const int *){NULL});
    if (self->cached_count == CACHED_COEFFICIENTS ||
        self->cache_used + MAX_CELL_POINTS * width >
            cell_batch_cache_size(self->evaluation->model->problem))
        self->cached_count = self->cache_used = 0;
    const int entry = self->cached_count++;
    self->cached[entry].expr = expr;
    self->cached[entry].first = self->cache_used;
    self->cached[entry].width = width;
    self->cached[entry].points = 0;
    self->cache_used += MAX_CELL_POINTS * width;
    return entry;
}

const Lanes *cell_batch_evaluate(CellBatch *self, const CellPoint *point, const Expr *expr,
                                 unsigned mask, const Lanes *shear_rate) {
    const int entry = find_entry(self, expr);
    Lanes *result =
        &self->cache[self->cached[entry].first + point->index * self->cached[entry].width];
    if (!(self->cached[entry].points >> point->index & 1U))
        evaluate_lanes(self, point, expr, mask, shear_rate, result);
    self->cached[entry].points |= 1U << point->index;
    return result;
}

static void refuse(CellBatch *self, const CellPoint *point, const LaneValues *values, int lane,
                   bool is_positive) {
    const Problem *problem = self->evaluation->model->problem;
    double added[MAX_ADDED];
    ExprPoint at = {.added = added};
    for (int k = 0; k < problem->variable_count; k++) {
        const Lanes *known = field_lanes(problem, point, k);
        *(k < POINT_VARIABLES ? expr_point_variable(&at, k) : &added[k - POINT_VARIABLES]) =
            known ? (*known)[lane] : 0;
    }
    at.t = self->evaluation->instant->t;
    at.shear_rate = values->shear_rate ? (*values->shear_rate)[lane] : 0;
    evaluation_refuse(
        self->evaluation, self->batch->cell[lane],
        &(Refusal){values->expr, values->what, is_positive, (*values->value)[lane], &at});
}

void cell_batch_check(CellBatch *self, const CellPoint *point, const LaneValues *values,
                      bool is_positive) {
    for (int lane = 0; lane < self->batch->count; lane++)
        if ((values->mask >> lane & 1U) &&
            !value_is_usable((*values->value)[lane], values->what, is_positive))
            refuse(self, point, values, lane, is_positive);
}
