/* Cycles to failure at a constant mean and amplitude. Lives are natural logarithms, which never overflow.
 * See "Cycles to failure" in docs/theory.md.
 *
 *   Sm, Sa   the cycle's `mean` and `amplitude`
 *   Rt, Rc   the static strengths in `tension` and `compression`, both positive */
#include <math.h>

#include "laws.h"

static const double LN10 = 2.302585092994046;
static const double ENDLESS = 600; /* exp(600) cycles: still a finite double */

/* Shifted Goodman, with the slope m:  N = ((Rt + Rc - |2 Sm - Rt + Rc|) / (2 Sa))^m */
static double goodman(double slope, double tension, double compression, double mean, double amplitude) {
    double room = tension + compression - fabs(2 * mean - tension + compression);
    return room > 0 ? slope * log(room / (2 * amplitude)) : 0;
}

/* Adam et al. (1994) and Harris (2003):  u = ln(a / f) / ln((1 - q)(c + q)).
 * a, q and c are the amplitude, the mean and the smaller strength over the larger strength, whose sense counts as
 * positive. f is a constant of the material. This u is Harris's exponent, and no utilisation. */
static double harris_u(const Life *life, double tension, double compression, double mean, double amplitude) {
    double larger = fmax(tension, compression);
    double c = fmin(tension, compression) / larger;
    double q = (tension >= compression ? mean : -mean) / larger;
    double envelope = (1 - q) * (c + q);
    if (envelope <= 0) return 0;
    double a = amplitude / larger;
    return envelope < 1 ? log(a / life->f) / log(envelope) : INFINITY;
}

/* log10 u = A + B log10 N */
static double harris_one_sided_shear(const Life *life, double strength, double mean, double amplitude) {
    double u = harris_u(life, strength, strength, mean, amplitude);
    return u > 0 ? fmin(ENDLESS, (log(u) - LN10 * life->a) / life->b) : 0;
}

/* With c = 1 the formula gives reversed shear an endless life. The sign of shear means nothing to a ply,
 * so a reversing cycle counts as two cycles from zero, one to each peak. */
static double harris_shear(const Life *life, double strength, double mean, double amplitude) {
    mean = fabs(mean);
    if (amplitude <= mean) return harris_one_sided_shear(life, strength, mean, amplitude);
    double large = (amplitude + mean) / 2;
    double small = (amplitude - mean) / 2;
    double first = harris_one_sided_shear(life, strength, large, large);
    double second = harris_one_sided_shear(life, strength, small, small);
    return first - log1p(exp(first - second)); /* 1 / N = 1 / N1 + 1 / N2 */
}

/* Piecewise linear constant-life diagram, closed by the static strengths. Written as a P + b Q, with P and Q the
 * one-cycle points of its two neighbouring curves, a cycle lies on the line of life N where a N^p + b N^q = 1.
 * p and q are those curves' exponents, 1 / slope; a static strength has the exponent 0. */
static double sn_curves(const Ray *rays, int count, double tension, double compression, double mean, double amplitude) {
    int k = 0; /* the first curve on the compressive side of the cycle */
    while (k < count && rays[k].mean * amplitude > rays[k].amplitude * mean) k++;
    Ray p = k > 0 ? rays[k - 1] : (Ray){tension, 0, 0};
    Ray q = k < count ? rays[k] : (Ray){-compression, 0, 0};
    double area = p.mean * q.amplitude - p.amplitude * q.mean; /* P x Q, for Cramer's rule */
    double a = fmax(0, (mean * q.amplitude - amplitude * q.mean) / area);
    double b = fmax(0, (p.mean * amplitude - p.amplitude * mean) / area);
    if (a + b >= 1) return 0;
    if (p.exponent == 0) return log((1 - a) / b) / q.exponent;
    if (q.exponent == 0) return log((1 - b) / a) / p.exponent;
    double x = 0; /* ln N */
    for (int iteration = 0; iteration < 50; iteration++) { /* Newton on the logarithm, which is convex */
        double first = a * exp(p.exponent * x);
        double second = b * exp(q.exponent * x);
        double sum = first + second;
        double rise = p.exponent * first + q.exponent * second; /* d(sum) / dx */
        double step = log(sum) * sum / rise;
        x -= step;
        if (fabs(step) < 1e-10) break;
    }
    return x;
}

/* ln N, from 0 to ENDLESS, of one cycle in one direction. Its mean and amplitude are in Pa. */
double log_life(const Card *card, int direction, double mean, double amplitude) {
    const Life *life = &card->life[direction];
    double tension = card->strength[tension_mode(direction)];
    double compression = card->strength[compression_mode(direction)];
    if (life->model == NO_LIFE_MODEL || amplitude <= 1e-12 * tension) return ENDLESS;
    if (direction == IN_PLANE_SHEAR) mean = fabs(mean);
    double result;
    if (life->model == GOODMAN)
        result = goodman(life->slope, tension, compression, mean, amplitude);
    else if (life->model == SN_CURVES)
        result = sn_curves(card->ray[direction], (int)life->rays, tension, compression, mean, amplitude);
    else if (direction == IN_PLANE_SHEAR)
        result = harris_shear(life, tension, mean, amplitude);
    else /* u = A + B log10 N */
        result = LN10 * (harris_u(life, tension, compression, mean, amplitude) - life->a) / life->b;
    return result < 0 ? 0 : result > ENDLESS ? ENDLESS : result;
}
