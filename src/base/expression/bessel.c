/* The C library has J and Y. I and K are sums of positive terms, which lose no digits. */
#include "base/expression/bessel.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>

/* One more than a case may use, for the derivative. */
enum { MAX_ORDER = 101 };

/* Beyond this I overflows and K underflows, at every order. */
static const double largest_argument = 800;

static bool is_order(double order) {
    return fabs(order) <= MAX_ORDER && order == rint(order);
}

double bessel_j(double order, double x) {
    return is_order(order) ? jn((int)order, x) : NAN;
}

double bessel_y(double order, double x) {
    return is_order(order) ? yn((int)order, x) : NAN;
}

/* The sum over k of (x/2)^(2k + n) / (k! (k + n)!). */
double bessel_i(double order, double x) {
    if (!is_order(order) || isnan(x))
        return NAN;
    const int n = (int)fabs(order);
    if (fabs(x) > largest_argument)
        return n % 2 ? copysign(INFINITY, x) : INFINITY;
    double term = 1;
    for (int k = 1; k <= n; k++)
        term *= x / (2 * k);
    double sum = term;
    for (int k = 1; fabs(term) > DBL_EPSILON / 4 * fabs(sum); k++) {
        term *= x * x / (4.0 * k * (k + n));
        sum += term;
    }
    return sum;
}

/* exp(x) K(x) is the integral of exp(-2 x sinh^2(t/2)) cosh(n t) from 0 to infinity. The
 * trapezoidal rule converges geometrically for it, and is exact to rounding once a step is half the
 * width 1/sqrt(x) of the peak. */
static double scaled_k(int n, double x) {
    const double step = 0.5 / sqrt(x + 6);
    double sum = 0.5, term = 1;
    for (int k = 1; term > DBL_EPSILON / 4 * sum; k++) {
        const double half = sinh(k * step / 2);
        term = exp(-2 * x * half * half) * cosh(n * k * step);
        sum += term;
    }
    return step * sum;
}

/* K(n + 1) = K(n - 1) + 2 n K(n)/x is stable upward. */
double bessel_k(double order, double x) {
    if (!is_order(order) || !(x >= 0))
        return NAN;
    if (x < DBL_MIN || x > largest_argument)
        return x < 1 ? INFINITY : 0;
    const int n = (int)fabs(order);
    double below = n > 1 ? scaled_k(0, x) : 0, value = scaled_k(n > 0, x);
    for (int k = 1; k < n; k++) {
        const double above = below + 2 * k * value / x;
        below = value;
        value = above;
    }
    return exp(-x) * value;
}
