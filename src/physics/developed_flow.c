/* Parallel flow u(s) with the girth w, under an unknown gradient G of the pressure:
 *
 *     -(w mu u')' = w (G + rho g),    the integral of w u is Q.
 *
 * It is solved with the quadratic elements of the boundary, so the flow rate that the nodes carry
 * is Q itself. G is its Lagrange multiplier. A viscosity that depends on the shear rate is found by
 * fixed-point iteration (Kachanov's method), always from the same start, so that the result does
 * not depend on what was solved before. */
#include "physics/developed_flow.h"

#include "fem/element.h"

#include <string.h>

/* For a power law of index n below 1, each pass leaves 1 - n of the error. */
enum { MAX_PASSES = 1000 };
static const double tolerance = 1e-12;

/* A power law has no viscosity at rest, so lower rates than this share of the mean are raised. */
static const double least_shear = 1e-6;

/* No slip is a slip length of this share of the width, which rounding cannot tell from 0. */
static const double no_slip = 1e-30;

enum { BAND = 3 };
enum { DRIVEN, LOADED, LOADS }; /* the flows under a unit G, and under weight and moving banks */

typedef struct ProfileRow {
    double entry[BAND]; /* of the symmetric matrix, from the diagonal on */
    double load[LOADS];
    double area;
} Row;

typedef struct {
    double value[3], slope[3]; /* by s */
    double area;
} Point;

DevelopedFlow developed_flow_make(Arena *arena, int strip_count) {
    return (DevelopedFlow){.strip_count = strip_count,
                           .strips = NEW(arena, Strip, strip_count),
                           .speed = NEW(arena, double, 2 * strip_count + 1),
                           .rows = NEW(arena, Row, 2 * strip_count + BAND),
                           .viscosity = NEW(arena, double, EDGE_POINTS *strip_count + 2)};
}

static int node_count(const DevelopedFlow *self) {
    return 2 * self->strip_count + 1;
}

static double dot(const double a[3], const double b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static Point point_of(const Strip *strip, int q) {
    Point at;
    edge_basis(edge_abscissa[q], at.value, at.slope);
    const double stretch = dot(at.slope, strip->place);
    for (int k = 0; k < 3; k++)
        at.slope[k] /= stretch;
    at.area = edge_weight[q] * stretch * dot(at.value, strip->girth);
    return at;
}

static double width_of(const DevelopedFlow *self) {
    return self->strips[self->strip_count - 1].place[2] - self->strips[0].place[0];
}

static const Strip *strip_at_bank(const DevelopedFlow *self, int end) {
    return &self->strips[end ? self->strip_count - 1 : 0];
}

static double *viscosity_at_bank(const DevelopedFlow *self, int end) {
    return &self->viscosity[EDGE_POINTS * self->strip_count + end];
}

static void add_strips(DevelopedFlow *self) {
    memset(self->rows, 0, (size_t)(node_count(self) + BAND - 1) * sizeof *self->rows);
    for (int i = 0; i < EDGE_POINTS * self->strip_count; i++) {
        const int s = i / EDGE_POINTS;
        const Point at = point_of(&self->strips[s], i % EDGE_POINTS);
        for (int k = 0; k < 3; k++) {
            Row *row = &self->rows[2 * s + k];
            for (int j = k; j < 3; j++)
                row->entry[j - k] += at.area * self->viscosity[i] * at.slope[k] * at.slope[j];
            row->load[DRIVEN] = row->area += at.area * at.value[k];
            row->load[LOADED] +=
                at.area * at.value[k] * (self->strips[s].weight - self->strips[0].weight);
        }
    }
}

/* Navier's law: the stress is mu (u - U)/length. */
static void add_bank(DevelopedFlow *self, int end) {
    const Bank *bank = &self->bank[end];
    Row *row = &self->rows[end ? node_count(self) - 1 : 0];
    const double friction = strip_at_bank(self, end)->girth[end ? 2 : 0] *
                            *viscosity_at_bank(self, end) /
                            fmax(bank->slip_length, no_slip * width_of(self));
    row->entry[0] += friction;
    row->load[LOADED] += friction * bank->speed;
}

/* With no bank to drag it, G bears the weight and any uniform speed may be added. */
static void balance_weight(DevelopedFlow *self) {
    double weight = 0, area = 0;
    for (const Row *row = self->rows; row < self->rows + node_count(self); row++) {
        weight += row->load[LOADED];
        area += row->area;
    }
    for (Row *row = self->rows; row < self->rows + node_count(self); row++)
        row->load[LOADED] -= weight / area * row->area;
    self->rows[0].entry[0] *= 2; /* which makes the matrix regular, and the first speed 0 */
}

/* Gaussian elimination in the band. The loads become the solutions. */
static void solve_band(Row *rows, int count) {
    for (Row *row = rows; row < rows + count; row++)
        for (int k = 1; k < BAND; k++) {
            const double factor = row->entry[k] / row->entry[0];
            for (int j = k; j < BAND; j++)
                row[k].entry[j - k] -= factor * row->entry[j];
            for (int c = 0; c < LOADS; c++)
                row[k].load[c] -= factor * row->load[c];
        }
    for (int i = count - 1; i >= 0; i--)
        for (int c = 0; c < LOADS; c++) {
            for (int k = 1; k < BAND; k++)
                rows[i].load[c] -= rows[i].entry[k] * rows[i + k].load[c];
            rows[i].load[c] /= rows[i].entry[0];
        }
}

/* With the viscosities as they are. Returns whether the speeds have settled. */
static bool solve_linear(DevelopedFlow *self, double flow_rate) {
    const int count = node_count(self);
    const bool is_held = self->bank[0].drags || self->bank[1].drags;
    add_strips(self);
    for (int end = 0; end < 2; end++)
        if (self->bank[end].drags)
            add_bank(self, end);
    if (!is_held)
        balance_weight(self);
    solve_band(self->rows, count);
    double flow[LOADS] = {0, 0}, change = 0, size = 0;
    for (Row *row = self->rows; row < self->rows + count; row++) {
        row->load[DRIVEN] = is_held ? row->load[DRIVEN] : 1;
        for (int c = 0; c < LOADS; c++)
            flow[c] += row->area * row->load[c];
    }
    for (int i = 0; i < count; i++) {
        const double *part = self->rows[i].load;
        const double speed =
            part[LOADED] + (flow_rate - flow[LOADED]) * part[DRIVEN] / flow[DRIVEN];
        change = fmax(change, fabs(speed - self->speed[i]));
        size = fmax(size, fabs(speed));
        self->speed[i] = speed;
    }
    return change <= tolerance * size;
}

/* The iteration overshoots where a fluid thickens, by the local index n of its power law, so there
 * it goes only 1/n of the way. A viscosity of 0 has not been set yet. */
static Status update_viscosity(const Fluid *fluid, double rate, double *viscosity, Error *error) {
    const double wanted = fluid_viscosity(fluid, rate);
    if (!(wanted > 0 && isfinite(wanted)))
        return FAIL_AT(error, expr_source(fluid->viscosity),
                       "the viscosity is %g at shear_rate = %g; it must be positive and finite at "
                       "every rate",
                       wanted, rate);
    const double index = 1 + expr_derivative(fluid->viscosity, &(ExprPoint){.shear_rate = rate},
                                             &(ExprPoint){.shear_rate = rate}, 1) /
                                 wanted;
    *viscosity =
        index > 1 && *viscosity > 0 ? *viscosity * pow(wanted / *viscosity, 1 / index) : wanted;
    return STATUS_OK;
}

static Status update_viscosities(DevelopedFlow *self, double least_rate, Error *error) {
    for (int i = 0; i < EDGE_POINTS * self->strip_count; i++) {
        const ptrdiff_t s = i / EDGE_POINTS;
        const Point at = point_of(&self->strips[s], i % EDGE_POINTS);
        const double rate = hypot(dot(at.slope, &self->speed[2 * s]), least_rate);
        TRY(update_viscosity(self->strips[s].fluid, rate, &self->viscosity[i], error));
    }
    for (int end = 0; end < 2; end++) {
        const Bank *bank = &self->bank[end];
        const double slip = self->speed[end ? node_count(self) - 1 : 0] - bank->speed;
        const double rate = hypot(bank->slip_length > 0 ? slip / bank->slip_length : 0, least_rate);
        TRY(update_viscosity(strip_at_bank(self, end)->fluid, rate, viscosity_at_bank(self, end),
                             error));
    }
    return STATUS_OK;
}

static double typical_shear_rate(const DevelopedFlow *self, double flow_rate) {
    const double width = width_of(self);
    const double girth = (strip_at_bank(self, 0)->girth[0] + strip_at_bank(self, 1)->girth[2]) / 2;
    return (fabs(flow_rate) / (width * girth) + fabs(self->bank[0].speed) +
            fabs(self->bank[1].speed)) /
           width;
}

Status developed_flow_solve(DevelopedFlow *self, double flow_rate, Error *error) {
    const double rate = typical_shear_rate(self, flow_rate);
    bool is_newtonian = true;
    for (int s = 0; s < self->strip_count; s++)
        is_newtonian &= !expr_uses(self->strips[s].fluid->viscosity);
    memset(self->speed, 0, (size_t)node_count(self) * sizeof *self->speed);
    memset(self->viscosity, 0, (size_t)(EDGE_POINTS * self->strip_count + 2) * sizeof(double));
    for (int pass = 0; pass < MAX_PASSES; pass++) {
        TRY(update_viscosities(self, pass ? least_shear * rate : rate, error));
        if (solve_linear(self, flow_rate) || is_newtonian)
            break;
    }
    for (int end = 0; end < 2; end++)
        if (self->bank[end].drags && self->bank[end].slip_length == 0)
            self->speed[end ? node_count(self) - 1 : 0] = self->bank[end].speed;
    return STATUS_OK;
}
