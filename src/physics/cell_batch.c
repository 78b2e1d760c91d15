#include "physics/cell_batch.h"

int cell_batch_cache_size(const Problem *problem) {
    return CACHED_COEFFICIENTS * MAX_CELL_POINTS * (1 + problem->variable_count);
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
    self->density[lane] = expr_value(fluid->density);
    self->inertia[lane] =
        inertia_factor(&self->evaluation->instant->homotopy) * self->density[lane];
    self->viscosity[lane] = fluid_viscosity(fluid, 0);
    self->pace_over_viscosity[lane] = pace > 0 ? pace / fluid_viscosity(fluid, pace) : 0;
}

static void list_laws(CellBatch *self) {
    self->law_count = 0;
    for (int lane = 0; lane < LANES; lane++) {
        const Fluid *fluid = &self->evaluation->model->problem->fluids[self->fluid[lane]];
        if (!expr_uses(fluid->viscosity))
            continue;
        int k = 0;
        while (k < self->law_count && self->laws[k].fluid != fluid)
            k++;
        if (k == self->law_count)
            self->laws[self->law_count++] = (ViscosityLaw){fluid, 0};
        self->laws[k].mask |= 1U << lane;
    }
}

void cell_batch_begin(CellBatch *self, const Batch *batch) {
    const Model *model = self->evaluation->model;
    bool changed = false;
    self->batch = batch;
    self->cached_count = 0;
    for (int lane = 0; lane < LANES; lane++) {
        const int fluid = mesh_fluid(model->mesh, batch->cell[lane]);
        self->size[lane] = model->cell_size[batch->cell[lane]];
        if (fluid != self->fluid[lane]) {
            enter_fluid(self, lane, fluid);
            changed = true;
        }
    }
    if (changed)
        list_laws(self);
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

static void evaluate_lanes(CellBatch *self, const CellPoint *point, const Expr *expr, unsigned mask,
                           const Lanes *shear_rate, Lanes *result) {
    const Model *model = self->evaluation->model;
    const Problem *problem = model->problem;
    const Lanes t = self->evaluation->instant->t + (Lanes){0};
    const Lanes *input[problem->variable_count];
    for (int k = 0; k < problem->variable_count; k++)
        input[k] = problem->variable_offset[k] == NONE
                       ? NULL
                       : &point->at[problem->variable_offset[k]].value;
    input[VARIABLE_T] = &t;
    input[VARIABLE_SHEAR_RATE] = shear_rate;
    expr_eval_lanes(expr, input, mask, model->length, result,
                    self->batch->linearised ? result + 1 : NULL);
    clean(self, point, expr, mask, result);
}

/* When the cache is full, its last entry takes turns. */
static int find_entry(CellBatch *self, const Expr *expr) {
    for (int k = 0; k < self->cached_count; k++)
        if (self->cached[k].expr == expr)
            return k;
    self->cached_count += self->cached_count < CACHED_COEFFICIENTS;
    self->cached[self->cached_count - 1].expr = expr;
    self->cached[self->cached_count - 1].points = 0;
    return self->cached_count - 1;
}

const Lanes *cell_batch_evaluate(CellBatch *self, const CellPoint *point, const Expr *expr,
                                 unsigned mask, const Lanes *shear_rate) {
    const int entry = find_entry(self, expr);
    const int width = 1 + self->evaluation->model->problem->variable_count;
    Lanes *result = &self->cache[(entry * MAX_CELL_POINTS + point->index) * width];
    if (!(self->cached[entry].points >> point->index & 1U))
        evaluate_lanes(self, point, expr, mask, shear_rate, result);
    self->cached[entry].points |= 1U << point->index;
    return result;
}

void cell_batch_check_finite(CellBatch *self, const CellPoint *point, const Expr *expr,
                             const Lanes *value) {
    for (int lane = 0; lane < self->batch->count; lane++)
        if (!isfinite((*value)[lane])) {
            const Vec2 x = place_of(point, lane);
            evaluation_refuse_value(
                self->evaluation, self->batch->cell[lane], expr,
                &(ExprPoint){.x = x.x, .y = x.y, .t = self->evaluation->instant->t});
        }
}

void cell_batch_check_viscosity(CellBatch *self, const ViscosityLaw *law, const Lanes *viscosity,
                                const Lanes *shear_rate) {
    for (int lane = 0; lane < self->batch->count; lane++)
        if ((law->mask >> lane & 1U) && !((*viscosity)[lane] > 0 && isfinite((*viscosity)[lane])))
            evaluation_refuse_viscosity(self->evaluation, self->batch->cell[lane], law->fluid,
                                        (*viscosity)[lane], (*shear_rate)[lane]);
}
