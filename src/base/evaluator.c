/* Formulas evaluated by muParser, with the C library's functions. */
#include "base/formula.h"

#include <math.h>
#include <muParserDLL.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* These four pass a NaN on, so that it is reported and not hidden. */
static double sign(double x) {
    return x == 0 || isnan(x) ? x : copysign(1, x);
}

static double choose(const double *arguments, int count) {
    (void)count;
    return isnan(arguments[0]) ? NAN : arguments[arguments[0] != 0 ? 1 : 2];
}

static double minimum(const double *arguments, int count) {
    double result = arguments[0];
    for (int k = 1; k < count; k++)
        if (arguments[k] < result || isnan(arguments[k]))
            result = arguments[k];
    return result;
}

static double maximum(const double *arguments, int count) {
    double result = arguments[0];
    for (int k = 1; k < count; k++)
        if (arguments[k] > result || isnan(arguments[k]))
            result = arguments[k];
    return result;
}

/* With the sign of the divisor, so that mod(t, period) is periodic through 0. */
static double modulo(double x, double period) {
    const double rest = fmod(x, period);
    return rest != 0 && (rest < 0) != (period < 0) ? rest + period : rest;
}

#define UNARY(label, function)                                                                     \
    { .name = (label), .unary = (function), .arguments = 1 }
#define BINARY(label, function)                                                                    \
    { .name = (label), .binary = (function), .arguments = 2 }

static const Function functions[] = {
    UNARY("sin", sin),
    UNARY("cos", cos),
    UNARY("tan", tan),
    UNARY("asin", asin),
    UNARY("acos", acos),
    UNARY("atan", atan),
    UNARY("sinh", sinh),
    UNARY("cosh", cosh),
    UNARY("tanh", tanh),
    UNARY("asinh", asinh),
    UNARY("acosh", acosh),
    UNARY("atanh", atanh),
    UNARY("exp", exp),
    UNARY("log", log),
    UNARY("ln", log),
    UNARY("log2", log2),
    UNARY("log10", log10),
    UNARY("sqrt", sqrt),
    UNARY("cbrt", cbrt),
    UNARY("abs", fabs),
    UNARY("sign", sign),
    UNARY("floor", floor),
    UNARY("ceil", ceil),
    UNARY("round", round),
    UNARY("rint", rint),
    UNARY("erf", erf),
    UNARY("erfc", erfc),
    BINARY("atan2", atan2),
    BINARY("hypot", hypot),
    BINARY("pow", pow),
    BINARY("mod", modulo),
    {.name = "if", .general = choose, .arguments = 3},
    {.name = "min", .general = minimum},
    {.name = "max", .general = maximum},
};

const Function *formula_function(int index) {
    return (size_t)index < sizeof functions / sizeof *functions ? &functions[index] : NULL;
}

void *evaluator_create(void) {
    return mupCreate(muBASETYPE_FLOAT);
}

void evaluator_destroy(void *evaluator) {
    if (evaluator)
        mupRelease(evaluator);
}

static void define_function(void *evaluator, long index) {
    const Function *function = &functions[index];
    char name[24];
    (void)snprintf(name, sizeof name, "f%ld", index);
    if (function->unary)
        mupDefineFun1(evaluator, name, function->unary, false);
    else if (function->binary)
        mupDefineFun2(evaluator, name, function->binary, false);
    else
        mupDefineMultFun(evaluator, name, function->general, false);
}

bool evaluator_load(void *evaluator, const Formula *formula, double *const *values) {
    mupClearVar(evaluator);
    for (int k = 0; k < formula->operand_count; k++) {
        char name[16];
        (void)snprintf(name, sizeof name, "v%d", k);
        mupDefineVar(evaluator, name, values[k]);
    }
    for (const char *call = strchr(formula->code, 'f'); call; call = strchr(call + 1, 'f'))
        define_function(evaluator, strtol(call + 1, NULL, 10));
    mupSetExpr(evaluator, formula->code);
    (void)mupEval(evaluator); /* compiles it */
    return !mupError(evaluator);
}

double evaluator_run(void *evaluator) {
    return mupEval(evaluator);
}
