/* The levels of the PDE that have a formula, and so keep the kink of |x| off every grid. */
#include "theory/parisi/pde/pde.h"

#include <math.h>

/* With a = x / sigma and b = r sigma, E exp(b |a + Z|) = exp(ab + b^2 / 2) S, where
 * S = N(a + b) + exp(-2ab) N(b - a). Neither term can overflow for a >= 0. */
typedef struct kink_terms {
    double right, left;        /* the two terms, as shares of S */
    double density;            /* 2 N'(a + b) / S */
    double sum, log_b, log_bb; /* S, and two derivatives of log S */
} kink_terms;

static kink_terms kink_terms_at(double a, double b) {
    const double right = erfc(-(a + b) * M_SQRT1_2) / 2;
    const double left = exp(-2 * a * b) * erfc((a - b) * M_SQRT1_2) / 2;
    kink_terms k = {.sum = right + left};
    k.right = right / k.sum;
    k.left = left / k.sum;
    k.density = M_2_SQRTPI * M_SQRT1_2 * exp(-(a + b) * (a + b) / 2) / k.sum;
    k.log_b = k.density - 2 * a * k.left;
    k.log_bb = 4 * a * a * k.left - (2 * a + b) * k.density - k.log_b * k.log_b;
    return k;
}

/* log(S) / b and its first two derivatives by b. */
typedef struct quotient {
    double value, first, second;
} quotient;

/* As means over [0, b] of derivatives of log S, by Gauss's rule, which divides by nothing. */
static quotient weak_quotient(double a, double b) {
    static const double nodes[] = {0.1127016653792583, 0.5, 0.8872983346207417};
    static const double weights[] = {5.0 / 18, 8.0 / 18, 5.0 / 18};
    const double shift = 1e-5;
    quotient q = {0, 0, 0};
    for (size_t i = 0; i < 3; i++) {
        const kink_terms k = kink_terms_at(a, b * nodes[i]);
        q.value += weights[i] * k.log_b;
        q.first += weights[i] * nodes[i] * k.log_bb;
    }
    q.second =
        (kink_terms_at(a, 0.75 * b + shift).log_bb - kink_terms_at(a, 0.75 * b - shift).log_bb) /
        (6 * shift);
    return q;
}

static quotient strong_quotient(const kink_terms *k, double b) {
    const double value = log(k->sum) / b, first = (k->log_b - value) / b;
    return (quotient){value, first, (k->log_bb - 2 * first) / b};
}

void sg_step_from_kink(double r, double variance, const sg_heat_nodes *target) {
    const double sigma = sqrt(variance), b = r * sigma;
    for (size_t i = 0; i < target->count; i++) {
        const double a = target->x[i] / sigma;
        const kink_terms k = kink_terms_at(a, b);
        const quotient q = b < SG_HEAT_WEAK_TILT ? weak_quotient(a, b) : strong_quotient(&k, b);
        target->phi[i] = target->x[i] + sigma * q.value;
        target->phi_x[i] = k.right - k.left;
        target->phi_xx[i] = 4 * r * k.right * k.left + k.density / sigma;
        target->phi_r[i] = variance * (0.5 + q.first);
        target->phi_rr[i] = variance * sigma * q.second;
    }
}

void sg_log_cosh(double beta, const sg_heat_nodes *target) {
    for (size_t i = 0; i < target->count; i++) {
        const double y = beta * target->x[i], decay = expm1(-2 * y);
        const double slope = -decay / (2 + decay);
        target->phi[i] = (y < 1 ? -log1p(-slope * slope) / 2 : y + log1p(decay / 2)) / beta;
        target->phi_x[i] = slope;
        target->phi_xx[i] = 4 * beta * (1 + decay) / ((2 + decay) * (2 + decay));
    }
}
