#include "physics/condition.h"

static const double tangential = 1e-6; /* the share of a velocity along a wall that may cross it */

bool pair_vanishes(Expr *const pair[2]) {
    for (int c = 0; c < 2; c++)
        if (expr_uses(pair[c]) || expr_value(pair[c]) != 0)
            return false;
    return true;
}

bool condition_drives(const Condition *self) {
    return !condition_is_at_rest(self) || condition_has(self, TRAIT_PERIODIC) ||
           (self->type && self->type->drives && self->type->drives(self));
}

bool condition_lets_nodes_slide(const Condition *self) {
    bool uniform = !condition_has(self, TRAIT_PERIODIC);
    for (int i = 0; i < self->input_count; i++)
        uniform &= !(expr_uses(self->inputs[i]) & USES_POSITION);
    return uniform || condition_has(self, TRAIT_LETS_NODES_SLIDE);
}

static bool is_open_along(const Condition *self, Vec2 normal) {
    return condition_has(self, TRAIT_OPEN) &&
           (self->fixes != FIXES_COMPONENT ||
            fabs(self->free[0] ? normal.x : normal.y) > tangential);
}

/* A velocity that varies may come to cross a straight piece. On a curve it is taken to follow the
 * curve, as that of a turning roller does. */
static Crossing crossing_at(const Condition *self, const Curve *curve, double s) {
    const Vec2 normal = vec_right(vec_unit(curve_derivative(curve, s)));
    if (is_open_along(self, normal))
        return CROSSING_FREE;
    double flow = 0, speed = 0;
    for (int c = 0; c < 2; c++) {
        const double across = c ? normal.y : normal.x;
        if (expr_uses(self->velocity[c]) && curve->straight && fabs(across) > tangential)
            return CROSSING_GIVEN;
        const double given = expr_uses(self->velocity[c]) ? 0 : expr_value(self->velocity[c]);
        flow += given * across;
        speed += fabs(given);
    }
    return fabs(flow) > tangential * speed ? CROSSING_GIVEN : CROSSING_NONE;
}

/* Two places on each span of the curve are enough to see it turn. */
static Crossing crossing_along(const Condition *self, const Piece *piece) {
    const Curve *curve = &piece->curve;
    const double low = fmin(piece->s[0], piece->s[1]), high = fmax(piece->s[0], piece->s[1]);
    Crossing most = crossing_at(self, curve, (low + high) / 2);
    for (int i = 0; i < 2 * curve->span_count && !curve->straight && most != CROSSING_FREE; i++) {
        const double *ends = curve->spans[i / 2].s;
        const double from = fmax(ends[0], low), to = fmin(ends[1], high);
        const Crossing here =
            from < to ? crossing_at(self, curve, from + (1 + i % 2) * (to - from) / 3) : most;
        most = here > most ? here : most;
    }
    return most;
}

Crossing condition_crossing(const Condition *self, const Piece *piece) {
    if (condition_has(self, TRAIT_DEVELOPED_INFLOW))
        return CROSSING_GIVEN;
    if (condition_has(self, TRAIT_GIVES_VELOCITY) && !condition_has(self, TRAIT_SOLID))
        return crossing_along(self, piece);
    if (condition_has(self, TRAIT_OPEN))
        return CROSSING_FREE;
    return condition_has(self, TRAIT_PERIODIC) ? CROSSING_GIVEN : CROSSING_NONE;
}
