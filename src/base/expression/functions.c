#include "base/expression/functions.h"

#include "base/expression/bessel.h"

#include <math.h>
#include <string.h>

/* These three pass a NaN on, so that it is reported and not hidden. */
static double sign(double a) {
    return a == 0 || isnan(a) ? a : copysign(1, a);
}

static double minimum(double a, double b) {
    return b < a || isnan(b) ? b : a;
}

static double maximum(double a, double b) {
    return b > a || isnan(b) ? b : a;
}

/* With the sign of the divisor, so that mod(t, period) is periodic through 0. */
static double modulo(double a, double period) {
    const double rest = fmod(a, period);
    return rest != 0 && (rest < 0) != (period < 0) ? rest + period : rest;
}

/* b a^(b - 1), without a second pow unless a^b has left the range of doubles. */
static double power_rule(double a, double b, double value) {
    if (b == 0)
        return 0;
    return b * (isnormal(value) ? value / a : pow(a, b - 1));
}

#define RELATION(name, formula)                                                                    \
    static double name(double a, double b) {                                                       \
        return formula;                                                                            \
    }

RELATION(less, a < b)
RELATION(at_most, a <= b)
RELATION(greater, a > b)
RELATION(at_least, a >= b)
RELATION(equal, a == b)
RELATION(unequal, a != b)
RELATION(both, a != 0 && b != 0)
RELATION(either, a != 0 || b != 0)

#define SLOPE(name, formula)                                                                       \
    static double name(double a, double b, double value) {                                         \
        (void)a, (void)b, (void)value;                                                             \
        return formula;                                                                            \
    }

/* At the kink of abs or hypot the slope is 0, which lies between those on either side. */
SLOPE(d_sin, cos(a))
SLOPE(d_cos, -sin(a))
SLOPE(d_tan, 1 + value * value)
SLOPE(d_asin, 1 / sqrt((1 - a) * (1 + a)))
SLOPE(d_acos, -1 / sqrt((1 - a) * (1 + a)))
SLOPE(d_atan, 1 / (1 + a * a))
SLOPE(d_sinh, cosh(a))
SLOPE(d_cosh, sinh(a))
SLOPE(d_tanh, pow(cosh(a), -2))
SLOPE(d_asinh, 1 / hypot(a, 1))
SLOPE(d_acosh, 1 / (sqrt(a - 1) * sqrt(a + 1)))
SLOPE(d_atanh, 1 / ((1 - a) * (1 + a)))
SLOPE(d_exp, value)
SLOPE(d_log, 1 / a)
SLOPE(d_log2, M_LOG2E / a)
SLOPE(d_log10, M_LOG10E / a)
SLOPE(d_sqrt, 0.5 / value)
SLOPE(d_cbrt, 1 / (3 * value * value))
SLOPE(d_abs, sign(a))
SLOPE(d_erf, exp(-(a *a)) * M_2_SQRTPI)
SLOPE(d_erfc, -exp(-(a *a)) * M_2_SQRTPI)
SLOPE(da_atan2, b / hypot(a, b) / hypot(a, b))
SLOPE(db_atan2, -a / hypot(a, b) / hypot(a, b))
SLOPE(da_hypot, value == 0 ? 0 : a / value)
SLOPE(db_hypot, value == 0 ? 0 : b / value)
SLOPE(db_pow, value == 0 ? 0 : log(a) * value)
SLOPE(da_mod, 1)
SLOPE(db_mod, round((value - a) / b))
SLOPE(da_select, value == a)
SLOPE(db_select, value != a)

/* Each kind has 2 f'(n) = below f(n - 1) + above f(n + 1). The order is whole, and so has no slope.
 */
#define BESSEL(f, below, above)                                                                    \
    static double f##0(double a) {                                                                 \
        return f(0, a);                                                                            \
    }                                                                                              \
    static double f##1(double a) {                                                                 \
        return f(1, a);                                                                            \
    }                                                                                              \
    SLOPE(d_##f, ((below)*f(a - 1, b) + (above)*f(a + 1, b)) / 2)                                  \
    SLOPE(d_##f##0, (above)*f(1, a))                                                               \
    SLOPE(d_##f##1, d_##f(1, a, value))

BESSEL(bessel_j, 1, -1)
BESSEL(bessel_y, 1, -1)
BESSEL(bessel_i, 1, 1)
BESSEL(bessel_k, -1, -1)

#define UNARY(label, function, derivative)                                                         \
    { .name = (label), .unary = (function), .slope = {derivative}, .arguments = 1 }
#define BINARY(label, function, by_a, by_b)                                                        \
    { .name = (label), .binary = (function), .slope = {by_a, by_b}, .arguments = 2 }

/* As MATLAB, as C and SciPy, and as books name them. */
#define BESSELS(small, capital, f)                                                                 \
    BINARY("bessel" small, f, NULL, d_##f), UNARY(small "0", f##0, d_##f##0),                      \
        UNARY(small "1", f##1, d_##f##1), UNARY(capital "0", f##0, d_##f##0),                      \
        UNARY(capital "1", f##1, d_##f##1)

static const Function functions[] = {
    UNARY("sin", sin, d_sin),
    UNARY("cos", cos, d_cos),
    UNARY("tan", tan, d_tan),
    UNARY("asin", asin, d_asin),
    UNARY("acos", acos, d_acos),
    UNARY("atan", atan, d_atan),
    UNARY("sinh", sinh, d_sinh),
    UNARY("cosh", cosh, d_cosh),
    UNARY("tanh", tanh, d_tanh),
    UNARY("asinh", asinh, d_asinh),
    UNARY("acosh", acosh, d_acosh),
    UNARY("atanh", atanh, d_atanh),
    UNARY("exp", exp, d_exp),
    UNARY("log", log, d_log),
    UNARY("ln", log, d_log),
    UNARY("log2", log2, d_log2),
    UNARY("log10", log10, d_log10),
    UNARY("sqrt", sqrt, d_sqrt),
    UNARY("cbrt", cbrt, d_cbrt),
    UNARY("abs", fabs, d_abs),
    UNARY("sign", sign, NULL),
    UNARY("floor", floor, NULL),
    UNARY("ceil", ceil, NULL),
    UNARY("round", round, NULL),
    UNARY("rint", rint, NULL),
    UNARY("erf", erf, d_erf),
    UNARY("erfc", erfc, d_erfc),
    BINARY("atan2", atan2, da_atan2, db_atan2),
    BINARY("hypot", hypot, da_hypot, db_hypot),
    BINARY("pow", pow, power_rule, db_pow),
    BINARY("mod", modulo, da_mod, db_mod),
    {.name = "if", .arguments = 3, .selects = true}, /* OP_IF */
    {.name = "min", .binary = minimum, .slope = {da_select, db_select}, .selects = true},
    {.name = "max", .binary = maximum, .slope = {da_select, db_select}, .selects = true},
    BESSELS("j", "J", bessel_j),
    BESSELS("y", "Y", bessel_y),
    BESSELS("i", "I", bessel_i),
    BESSELS("k", "K", bessel_k),
    BINARY("<", less, NULL, NULL),
    BINARY("<=", at_most, NULL, NULL),
    BINARY(">", greater, NULL, NULL),
    BINARY(">=", at_least, NULL, NULL),
    BINARY("==", equal, NULL, NULL),
    BINARY("!=", unequal, NULL, NULL),
    BINARY("&&", both, NULL, NULL),
    BINARY("||", either, NULL, NULL),
};

const Function *function_at(int index) {
    return (size_t)index < sizeof functions / sizeof *functions ? &functions[index] : NULL;
}

const Function *function_find(const char *name) {
    for (int k = 0; function_at(k); k++)
        if (strcmp(functions[k].name, name) == 0)
            return &functions[k];
    return NULL;
}
