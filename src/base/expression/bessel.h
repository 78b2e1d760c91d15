/* Bessel functions of a whole order. Any other order, or a very high one, gives NaN. */
#pragma once

double bessel_j(double order, double x);
double bessel_y(double order, double x);
double bessel_i(double order, double x);
double bessel_k(double order, double x);
