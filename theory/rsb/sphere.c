/* Gamma is a polygon. With eta'' = 1 / Gamma^2 and eta'(0) = 0, the derivative of P by gamma(t) is
 * (xi'(t) + h^2 - eta'(t)) / 2. */
#include "theory/rsb/problem.h"
#include "theory/spherical/optimum/chord.h"

typedef struct polygon {
    const sg_spherical_model *model;
    const sg_rsb_point *point;
    double rise[SG_MAX_RSB_STEPS + 1]; /* Gamma(q_i) - Gamma(q_k) */
} polygon;

/* Twice the derivative of P by Gamma(1), at zero temperature. */
static double end_slope(double end, const void *context) {
    const polygon *self = context;
    double slope = sg_sphere_slope(self->model, 1);
    for (size_t i = 0; i <= self->point->steps; i++) {
        const double width = self->point->x[2 * i] - sg_rsb_below(self->point, 2 * i);
        slope -= width / ((end + self->rise[i > 0 ? i - 1 : 0]) * (end + self->rise[i]));
    }
    return slope;
}

/* Gamma(q_k). At zero temperature it is free, and P is convex in it. */
static double end_height(const polygon *self) {
    if (isfinite(self->model->beta)) {
        return self->model->beta * (1 - self->point->x[2 * self->point->steps]);
    }
    const sg_function slope = {end_slope, self};
    sg_sample high = sg_sample_at(slope, 2 / sqrt(sg_sphere_slope(self->model, 1)));
    while (end_slope(high.x / 2, self) > 0) {
        high = sg_sample_at(slope, high.x / 2);
    }
    return sg_find_root(slope, sg_sample_at(slope, high.x / 2), high, 0).x;
}

static sg_status evaluate(sg_rsb_problem *problem, sg_rsb_point *point, sg_error *error) {
    (void)error;
    const sg_spherical_model *model = &problem->sphere;
    const double *x = point->x;
    polygon shape = {model, point, {0}};
    for (size_t i = point->steps; i > 0; i--) {
        shape.rise[i - 1] = shape.rise[i] + x[2 * i - 1] * (x[2 * i] - x[2 * i - 2]);
    }
    const double end = end_height(&shape);
    double energy = model->field_squared * (end + shape.rise[0]), inverse = 0, eta_slope = 0;
    for (size_t i = 0; i <= point->steps; i++) {
        const double from = sg_rsb_below(point, 2 * i), to = x[2 * i], width = to - from;
        const double left = end + shape.rise[i > 0 ? i - 1 : 0], right = end + shape.rise[i];
        const sg_hat_moments moments = sg_sphere_moments(model, from, to);
        const sg_line_integrals line = sg_integrate_line(left, right);
        energy += moments.left * left + moments.right * right;
        inverse += width * line.inverse;
        if (i > 0) {
            const double mean =
                sg_sphere_slope(model, from) - eta_slope + moments.left - width * line.left;
            sg_rsb_set_height_slope(point, 2 * i - 1, width * mean / 2);
        }
        eta_slope += width / (left * right);
        if (2 * i < sg_rsb_unknowns(problem, point)) {
            sg_rsb_set_overlap_slope(problem, point, 2 * i, 0.5,
                                     eta_slope - sg_sphere_slope(model, to));
        }
    }
    if (isfinite(model->beta)) {
        const double top = x[2 * point->steps];
        const double tail = end * sg_sphere_moments(model, top, 1).left;
        energy += tail;
        inverse += log1p(-top) / model->beta;
        point->entropy = (log1p(-top) - model->beta * tail) / 2;
    }
    point->value = (energy + inverse) / 2;
    return SG_OK;
}

sg_status sg_rsb_sphere(const sg_mixture *mixture, double beta, double field,
                        sg_rsb_problem *problem, sg_error *error) {
    SG_TRY(sg_spherical_model_at(&problem->sphere, mixture, beta, field, error));
    problem->unit = problem->sphere.unit;
    problem->beta = problem->sphere.beta;
    problem->variance = sg_sphere_slope(&problem->sphere, 1);
    problem->evaluate = evaluate;
    return SG_OK;
}
