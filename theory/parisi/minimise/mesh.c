#include "theory/parisi/minimise/mesh.h"

#include <math.h>

/* Steps have equal errors when they are equal in this coordinate. Near t = 1 it is the square root
 * of the variance left. Where gamma falls like t^(-p/2), it is t^(p/10). */
typedef struct coordinate {
    const sg_model *model;
    double exponent, weight; /* of xi' */
} coordinate;

static double coordinate_at(const coordinate *c, double t) {
    const double total = c->model->total_variance, share = sg_model_xi(c->model, 1, t) / total;
    const double thermal = fmin(1, 1 / (c->model->beta * c->model->beta * total));
    const double start = sqrt(1 + thermal), left = sqrt(fmax(0, 1 - share) + thermal);
    return (c->exponent == 1 ? share : c->weight * pow(share, c->exponent)) +
           3 * share / (start + left);
}

/* p - 1 for a pure model. */
static double local_power(const sg_model *model, double t) {
    return t * sg_model_xi(model, 2, t) / sg_model_xi(model, 1, t);
}

static bool is_steep(const sg_model *model, bool monotone, double t) {
    return !monotone && local_power(model, t) > 1.3 &&
           sg_model_xi(model, 1, t) > 10 * model->field * model->field;
}

static coordinate coordinate_up_to(const sg_model *model, bool monotone, double t) {
    const double power = local_power(model, t);
    return (coordinate){model, is_steep(model, monotone, t) ? (power + 1) / (10 * power) : 1,
                        fmin(6, 0.7 * power)};
}

size_t sg_mesh_first_steps(const sg_model *model, bool monotone) {
    return is_steep(model, monotone, 1) ? 16 : 8;
}

static double invert(const coordinate *c, double goal, double accuracy, double low, double high) {
    double middle = high;
    for (size_t i = 0; i < 100; i++) {
        middle = (low + high) / 2;
        const double miss = coordinate_at(c, middle) - goal;
        if (fabs(miss) <= accuracy) {
            break;
        }
        *(miss < 0 ? &low : &high) = middle;
    }
    return middle;
}

/* A level needs nodes in proportion to its window over the deviation of the step before it. */
static bool is_resolved(const sg_model *model, double from, double to) {
    const double smoothing = sg_model_smoothing(model, to);
    const double noise = sg_model_xi(model, 1, to);
    const double field = fmin(model->field_deviation * model->field_deviation, 1000 * noise);
    const double window = fmin(noise + field, smoothing * smoothing);
    return to - from > 1e-13 * to && sg_model_integrals(model, from, to).variance > 1e-7 * window;
}

bool sg_mesh_may_cut(const sg_model *model, double from, double t, double to) {
    return !sg_model_is_silent(model, t) && is_resolved(model, from, t) &&
           is_resolved(model, t, to);
}

void sg_mesh_append(const sg_model *model, bool monotone, double to, size_t count, double height,
                    sg_gamma *gamma) {
    if (count > 1) {
        const coordinate c = coordinate_up_to(model, monotone, to);
        const double start = coordinate_at(&c, gamma->breaks[gamma->steps]);
        const double stride = (coordinate_at(&c, to) - start) / (double)count;
        for (size_t i = 1; i < count; i++) {
            const double from = gamma->breaks[gamma->steps];
            const double t = invert(&c, start + stride * (double)i, stride / 200, from, to);
            if (sg_mesh_may_cut(model, from, t, to)) {
                sg_gamma_append(gamma, t, height);
            }
        }
    }
    sg_gamma_append(gamma, to, height);
}

/* What the asymptotic forms of gamma, near t = 0 and t = 1, predict for a step. */
typedef struct trend {
    double height;   /* the smooth trend that gamma is measured against */
    double abscissa; /* against which a power law at either end is straight */
    double centre, variance;
} trend;

/* The spherical model has gamma = xi''' / (2 xi''^(3/2)), and Ising spins follow it at early times
 * up to a factor, with an excess on steps over which xi' grows many times. Both are rough fits,
 * which only save iterations. */
static double spherical_part(const sg_model *model, double from, double to, double variance) {
    from = fmax(from, model->onset);
    if (from >= to) {
        return 0;
    }
    const double rise = sqrt(sg_model_xi(model, 2, to)) - sqrt(sg_model_xi(model, 2, from));
    const double power = local_power(model, to);
    const double span = from > 0 ? power * log(to / from) : INFINITY;
    const double excess = fmin(1, span * span / 180) * fmax(0, 0.75 * log(power / 1.5));
    return (1 + excess) * rise / (variance * sqrt(fmax(1, 0.75 + 0.07 * power)));
}

/* Ising spins add a part that grows as the inverse of the smoothing. */
static double ising_part(const sg_model *model, double t) {
    return 0.6 * t / sg_model_smoothing(model, t);
}

static trend trend_of(const sg_model *model, bool monotone, const sg_gamma *gamma, size_t step) {
    const double from = gamma->breaks[step], to = gamma->breaks[step + 1];
    const sg_step_integrals integrals = sg_model_integrals(model, from, to);
    const double t = fmin(integrals.moment / integrals.variance, 1 - 1e-16);
    trend o = {1, log(t / (1 - t)), t, integrals.variance};
    if (!monotone) {
        const double spherical = spherical_part(model, from, to, o.variance);
        const double ising = ising_part(model, t);
        o.height = sqrt(spherical * spherical + ising * ising);
    }
    return o;
}

void sg_mesh_guess_heights(const sg_model *model, bool monotone, sg_gamma *gamma) {
    /* From 0 for SK to the height of the random energy model. */
    const double flat = 2 * sqrt(M_LN2) * fmax(0, 1 - 1 / local_power(model, 1));
    for (size_t i = 0; i < gamma->steps; i++) {
        const trend o = trend_of(model, monotone, gamma, i);
        const double height =
            monotone ? fmax(flat, ising_part(model, o.centre) / local_power(model, 1)) : o.height;
        gamma->heights[i] = fmin(height, model->beta);
    }
}

/* Of the logarithm of gamma over its trend; NaN where there is no neighbour to follow. */
static double slope_between(const trend *left, double left_height, const trend *right,
                            double right_height) {
    if (left_height == 0 || right_height == 0 || !(right->abscissa > left->abscissa)) {
        return NAN;
    }
    return log(right_height / left_height * (left->height / right->height)) /
           (right->abscissa - left->abscissa);
}

/* The harmonic mean does not overshoot beside a jump or a flat part. */
static double limited_slope(double left, double right) {
    if (isnan(left) || isnan(right)) {
        return isnan(left) && isnan(right) ? 0 : (isnan(left) ? right : left);
    }
    return left * right > 0 ? 2 * left * right / (left + right) : 0;
}

/* Sets the steps [from, to) to their trend times a tilted factor whose mean is `ratio`. */
static void tilt_steps(const sg_model *model, bool monotone, double ratio, double slope,
                       size_t from, size_t to, sg_gamma *fine) {
    double mass = 0, tilted = 0, origin = 0;
    for (size_t j = from; j < to; j++) {
        const trend o = trend_of(model, monotone, fine, j);
        origin = j == from ? o.abscissa : origin;
        fine->heights[j] = o.height * exp(fmax(-10, fmin(10, slope * (o.abscissa - origin))));
        mass += o.variance * o.height;
        tilted += o.variance * fine->heights[j];
    }
    for (size_t j = from; j < to; j++) {
        fine->heights[j] *= ratio * mass / tilted;
    }
}

void sg_mesh_interpolate(const sg_model *model, bool monotone, const sg_gamma *coarse,
                         sg_gamma *fine) {
    sg_gamma_average(model, coarse, fine->steps, fine->breaks, fine->heights);
    const bool has_trend = !monotone;
    trend here = trend_of(model, monotone, coarse, coarse->steps - 1);
    double right = NAN, ratio = 0;
    for (size_t i = coarse->steps, to = fine->steps; i-- > 0;) {
        const size_t before = i > 0 ? i - 1 : 0;
        const trend previous = trend_of(model, monotone, coarse, before);
        const double height = coarse->heights[i];
        const double left = i == 0 && has_trend
                                ? 0
                                : slope_between(&previous, coarse->heights[before], &here, height);
        const double slope = limited_slope(left, right);
        /* The earliest heights matter too little to converge, and lag behind their trend. */
        const bool lags = has_trend && here.height > 100 && height < 0.8 * ratio * here.height;
        ratio = lags ? 0.9 * ratio : height / here.height;
        size_t from = to;
        while (from > 0 && fine->breaks[from - 1] >= coarse->breaks[i]) {
            from--;
        }
        if (lags ||
            (to > from + 1 && (slope != 0 || has_trend) && height > 0 && height < model->beta)) {
            tilt_steps(model, monotone, ratio, lags ? 0 : slope, from, to, fine);
        }
        to = from;
        right = left;
        here = previous;
    }
    for (size_t j = 0; monotone && j < fine->steps; j++) {
        fine->heights[j] =
            fmin(model->beta, fmax(fine->heights[j], j > 0 ? fine->heights[j - 1] : 0));
    }
}
