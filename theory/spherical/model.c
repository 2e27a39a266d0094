#include "theory/spherical/model.h"

#include <math.h>
#include <string.h>

/* In the model's unit. A weaker field changes no digit of an energy, or of 1 - q. */
static const double faintest_field = 1e-30;

/* The largest beta h. 1 - q is about its inverse, and must stay well above rounding. */
static const double coldest_in_field = 1e12;

/* The arc's second derivative has the sign of 3 xi'''^2 - 2 xi'' xi''''. `size` adds up the
 * absolute values of the same products, and so measures the rounding error. Returns false if the
 * lowest term, which sets the sign near 0, was lost to underflow. */
static bool expand_curvature(const sg_univariate *second, sg_univariate *curvature,
                             sg_univariate *size) {
    *curvature = *size = (sg_univariate){.length = 2 * second->length - 1};
    size_t true_lowest = size->length;
    for (size_t i = 0; i < second->length; i++) {
        for (size_t j = 0; j < second->length; j++) {
            const double p = (double)i;
            const double q = (double)j;
            const double factor = 3 * p * q - p * (p - 1) - q * (q - 1);
            const double product = factor * second->terms[i] * second->terms[j];
            if (factor != 0 && second->terms[i] > 0 && second->terms[j] > 0 &&
                i + j < true_lowest) {
                true_lowest = i + j;
            }
            curvature->terms[i + j] += product;
            size->terms[i + j] += fabs(product);
        }
    }
    size_t lowest = 0;
    while (lowest < size->length && size->terms[lowest] == 0) {
        lowest++;
    }
    curvature->length = size->length -= lowest;
    memmove(curvature->terms, curvature->terms + lowest, size->length * sizeof(double));
    memmove(size->terms, size->terms + lowest, size->length * sizeof(double));
    return lowest == true_lowest;
}

static void find_convex_parts(sg_spherical_model *model) {
    sg_univariate curvature;
    sg_univariate size;
    const bool complete = expand_curvature(&model->xi[2], &curvature, &size);
    model->inflections = sg_univariate_roots(&curvature);
    model->convex_count = 0;
    model->overlap_gap = complete ? SG_VERDICT_NO : SG_VERDICT_UNDECIDED;
    const sg_univariate slope = sg_univariate_derivative(&curvature);
    const sg_partition extrema = sg_univariate_roots(&slope);
    const double *cuts = model->inflections.points;
    model->inflection_error = DBL_EPSILON;
    for (size_t i = 1; i + 1 < model->inflections.count; i++) {
        const double reach =
            sg_univariate_value(&size, cuts[i]) / sg_univariate_value(&slope, cuts[i]);
        model->inflection_error =
            fmax(model->inflection_error, SG_SPHERICAL_ROUNDING * fabs(reach));
    }
    for (size_t i = 0; size.length > 0 && i + 1 < model->inflections.count; i++) {
        double peak = -1;
        for (size_t k = 0; k < extrema.count; k++) {
            const double t = extrema.points[k];
            if (cuts[i] <= t && t <= cuts[i + 1]) {
                peak =
                    fmax(peak, sg_univariate_value(&curvature, t) / sg_univariate_value(&size, t));
            }
        }
        if (peak > SG_SPHERICAL_ROUNDING) {
            model->convex[model->convex_count++] = (sg_convex_part){cuts[i], cuts[i + 1]};
        } else if (peak > -SG_SPHERICAL_ROUNDING) {
            model->overlap_gap = SG_VERDICT_UNDECIDED;
        }
    }
    if (model->convex_count > 0) {
        model->overlap_gap = SG_VERDICT_YES;
    }
}

sg_status sg_spherical_model_at(sg_spherical_model *model, const sg_mixture *mixture, double beta,
                                double field, sg_error *error) {
    SG_TRY(sg_mixture_check_conditions(mixture, beta, field, error));
    const sg_mixture xi = sg_mixture_interactions(mixture);
    model->unit = ldexp(1, ilogb(sqrt(2 * sg_mixture_value(&xi, 0, 1))));
    model->beta = beta * model->unit;
    const double squared = (field * field + mixture->coefficients[1]) / (model->unit * model->unit);
    model->field_squared = squared < faintest_field * faintest_field ? 0 : squared;
    model->xi[0] = (sg_univariate){.length = xi.degree + 1};
    for (size_t p = 0; p < model->xi[0].length; p++) {
        model->xi[0].terms[p] = xi.coefficients[p] / (model->unit * model->unit);
    }
    for (size_t order = 1; order < 4; order++) {
        model->xi[order] = sg_univariate_derivative(&model->xi[order - 1]);
    }
    model->rule = sg_gauss_legendre(SG_MAX_GAUSS_ORDER);
    find_convex_parts(model);
    if (isfinite(beta) && model->beta * sqrt(model->field_squared) > coldest_in_field) {
        return sg_fail(error, SG_INVALID, "a finite beta times the field must be at most %g",
                       coldest_in_field);
    }
    return SG_OK;
}

double sg_sphere_excess(const sg_spherical_model *model, double t) {
    return t * t * sg_univariate_differences(&model->xi[1], 0, t).right;
}

static double onset_residual(double t, const void *context) {
    const sg_spherical_model *model = context;
    return sg_sphere_excess(model, t) - model->field_squared;
}

double sg_sphere_onset(const sg_spherical_model *model) {
    const sg_function residual = {onset_residual, model};
    sg_sample high = sg_sample_at(residual, 1);
    if (model->field_squared == 0 || high.value <= 0) {
        return model->field_squared > 0;
    }
    while (onset_residual(high.x / 2, model) > 0) {
        high = sg_sample_at(residual, high.x / 2);
    }
    return sg_find_root(residual, sg_sample_at(residual, high.x / 2), high, 0).x;
}

double sg_arc_height(const sg_spherical_model *model, double t) {
    return 1 / sqrt(sg_sphere_xi(model, 2, t));
}

double sg_arc_gamma(const sg_spherical_model *model, double t) {
    const double second = sg_sphere_xi(model, 2, t);
    return second > 0 ? sg_sphere_xi(model, 3, t) / second / (2 * sqrt(second)) : INFINITY;
}

/* In s = sqrt(t), which removes the square root at 0 of an odd lowest degree. */
static double energy_panel(const sg_spherical_model *model, double start, double end) {
    double sum = 0;
    for (size_t i = 0; i < model->rule.order; i++) {
        const double s = start + (end - start) * model->rule.nodes[i];
        sum += model->rule.weights[i] * s * sqrt(sg_sphere_xi(model, 2, s * s));
    }
    return 2 * (end - start) * sum;
}

static double energy_by_halving(const sg_spherical_model *model, double start, double end,
                                double whole, int depth) {
    const double middle = (start + end) / 2;
    const double left = energy_panel(model, start, middle);
    const double right = energy_panel(model, middle, end);
    if (depth == 0 || fabs(left + right - whole) <= 1e-14 * whole + 1e-17) {
        return left + right;
    }
    return energy_by_halving(model, start, middle, left, depth - 1) +
           energy_by_halving(model, middle, end, right, depth - 1);
}

double sg_arc_energy(const sg_spherical_model *model, double u, double v) {
    return energy_by_halving(model, sqrt(u), sqrt(v), energy_panel(model, sqrt(u), sqrt(v)), 20);
}

sg_hat_moments sg_sphere_moments(const sg_spherical_model *model, double u, double v) {
    const sg_hat_moments differences = sg_univariate_differences(&model->xi[0], u, v);
    return (sg_hat_moments){(v - u) * differences.left, (v - u) * differences.right};
}

sg_univariate sg_shattering_polynomial(const sg_spherical_model *model, double q) {
    const sg_univariate *first = &model->xi[1];
    sg_univariate product = {.length = first->length};
    double quotient = 0;
    for (size_t k = first->length; k-- > 1;) {
        quotient = quotient * q + first->terms[k];
        product.terms[k - 1] += quotient;
        product.terms[k] -= quotient;
    }
    return product;
}

double sg_shattering_peak(const sg_spherical_model *model, double q) {
    const sg_univariate product = sg_shattering_polynomial(model, q);
    const sg_univariate slope = sg_univariate_derivative(&product);
    const sg_partition extrema = sg_univariate_roots(&slope);
    double largest = 0;
    for (size_t i = 0; i < extrema.count; i++) {
        /* From positive terms, which the product's are not. */
        const double t = fmax(q, extrema.points[i]);
        const double bend = sg_univariate_differences(&model->xi[1], q, t).left;
        largest = fmax(largest, (1 - t) * (sg_sphere_xi(model, 2, q) + (t - q) * bend));
    }
    return largest;
}
