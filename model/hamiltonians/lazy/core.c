#include "model/hamiltonians/lazy/core.h"

#include "model/hamiltonians/tensor.h"

#include <math.h>
#include <string.h>

static double *take_monomials(sg_arena *arena, size_t degree, size_t variables) {
    return sg_arena_take(arena, (size_t)sg_tuple_count(degree, variables), sizeof(double));
}

void sg_core_lay_out(sg_core *core, const sg_mixture *xi, size_t most_variables, sg_arena *arena) {
    core->xi = xi;
    core->most_variables = most_variables;
    core->sizes = sg_arena_take(arena, (xi->degree + 1) * (most_variables + 1), sizeof(size_t));
    for (size_t d = 0; d < xi->degree; d++) {
        core->roots[d] = take_monomials(arena, d, most_variables);
        core->monomials[d] = take_monomials(arena, d, most_variables);
        core->coefficients[d + 1] =
            xi->coefficients[d + 1] > 0 ? take_monomials(arena, d + 1, most_variables) : NULL;
    }
    core->work[0] = take_monomials(arena, xi->degree - 1, most_variables);
    core->work[1] = take_monomials(arena, xi->degree - 1, most_variables);
}

/* The monomials of a degree whose last variable is i begin at size(degree, i). They are y_i times
 * the first size(degree - 1, i + 1) of the degree below. */
static size_t size(const sg_core *core, size_t degree, size_t variables) {
    return core->sizes[degree * (core->most_variables + 1) + variables];
}

void sg_core_begin(sg_core *core) {
    size_t *next = core->sizes;
    for (size_t d = 0; d <= core->xi->degree; d++) {
        for (size_t k = 0; k <= core->most_variables; k++) {
            *next++ = d == 0 ? 1 : k == 0 ? 0 : size(core, d, k - 1) + size(core, d - 1, k);
        }
    }
    core->roots[0][0] = core->monomials[0][0] = 1;
}

double sg_core_normal(sg_core *core) {
    if (core->drawn % SG_NORMAL_GROUP == 0) {
        core->normals->values(core->stream, core->drawn / SG_NORMAL_GROUP, core->group);
    }
    return core->group[core->drawn++ % SG_NORMAL_GROUP];
}

/* Fills in `factor` times the roots for the monomials that hold the new variable: once, then
 * twice, and so on. */
static void append_roots(const sg_core *core, size_t degree, double factor, double *array) {
    double *next = array + size(core, degree, core->variables);
    for (size_t power = 1; power <= degree; power++) {
        factor *= sqrt((double)(degree - power + 1) / (double)power);
        const double *rest = core->roots[degree - power];
        const size_t count = size(core, degree - power, core->variables);
        for (size_t k = 0; k < count; k++) {
            *next++ = factor * rest[k];
        }
    }
}

void sg_core_grow(sg_core *core) {
    for (size_t d = 1; d <= core->xi->degree; d++) {
        if (d < core->xi->degree) {
            append_roots(core, d, 1, core->roots[d]);
        }
        if (core->coefficients[d]) {
            append_roots(core, d, sqrt(core->xi->coefficients[d]), core->coefficients[d]);
            const size_t end = size(core, d, core->variables + 1);
            for (size_t k = size(core, d, core->variables); k < end; k++) {
                core->coefficients[d][k] *= sg_core_normal(core);
            }
        }
    }
    core->variables++;
}

/* Adds `factor` times the monomials of a degree, from those of the degree below. */
static void add_monomials(const sg_core *core, size_t degree, sg_core_point point, double factor,
                          double *form) {
    if (degree < 2) {
        core->kernels->add(size(core, degree, point.length), factor,
                           degree ? point.y : core->monomials[0], form);
        return;
    }
    for (size_t i = 0; i < point.length; i++) {
        core->kernels->add(size(core, degree - 1, i + 1), factor * point.y[i],
                           core->monomials[degree - 1], form + size(core, degree, i));
    }
}

/* Those of every degree below this one. */
static void find_monomials(const sg_core *core, size_t degree, sg_core_point point) {
    for (size_t d = 1; d < degree; d++) {
        memset(core->monomials[d], 0, size(core, d, point.length) * sizeof(double));
        add_monomials(core, d, point, 1, core->monomials[d]);
    }
}

/* The part of a form whose last variable is i, divided by y_i. */
static double cofactor(const sg_core *core, size_t degree, const double *form, size_t i) {
    return core->kernels->dot(size(core, degree - 1, i + 1), form + size(core, degree, i),
                              core->monomials[degree - 1]);
}

static double form_value(const sg_core *core, size_t degree, const double *form,
                         sg_core_point point) {
    if (degree < 2) {
        return degree ? core->kernels->dot(point.length, form, point.y) : form[0];
    }
    double value = 0;
    for (size_t i = 0; i < point.length; i++) {
        value += point.y[i] * cofactor(core, degree, form, i);
    }
    return value;
}

/* Adds the form's gradient by the product rule: the derivative of each last factor, and then that
 * of the form, one degree lower, in which the last factors are held fixed. Returns its value. */
static double add_gradient(const sg_core *core, size_t degree, const double *y, double *gradient) {
    const double *form = core->coefficients[degree];
    double value = 0;
    for (size_t d = degree; d > 0; d--) {
        double *lower = core->work[d % 2];
        memset(lower, 0, size(core, d - 1, core->variables) * sizeof *lower);
        for (size_t i = 0; i < core->variables; i++) {
            const double derivative = cofactor(core, d, form, i);
            gradient[i] += derivative;
            value += d == degree ? y[i] * derivative : 0;
            core->kernels->add(size(core, d - 1, i + 1), y[i], form + size(core, d, i), lower);
        }
        form = lower;
    }
    return value;
}

double sg_core_evaluate(sg_core *core, const double *y, double *gradient) {
    const sg_core_point point = {y, core->variables};
    find_monomials(core, core->xi->degree, point);
    if (gradient) {
        memset(gradient, 0, core->variables * sizeof *gradient);
    }
    double value = 0;
    for (size_t d = 1; d <= core->xi->degree; d++) {
        if (core->coefficients[d]) {
            value += gradient ? add_gradient(core, d, y, gradient)
                              : form_value(core, d, core->coefficients[d], point);
        }
    }
    return value;
}

static double *slab_of(const sg_core *core, size_t degree) {
    return core->coefficients[degree] + size(core, degree, core->variables - 1);
}

double sg_core_slab(sg_core *core, sg_core_point point) {
    find_monomials(core, core->xi->degree - 1, point);
    double value = 0;
    for (size_t d = 1; d <= core->xi->degree; d++) {
        value += core->coefficients[d] ? form_value(core, d - 1, slab_of(core, d), point) : 0;
    }
    return value;
}

void sg_core_correct_slab(sg_core *core, const sg_core_point *points, const double *weights,
                          size_t count) {
    for (size_t d = 1; d <= core->xi->degree; d++) {
        if (!core->coefficients[d]) {
            continue;
        }
        const size_t length = size(core, d - 1, core->variables - 1);
        double *sum = memset(core->work[0], 0, length * sizeof *sum);
        for (size_t j = 0; j < count; j++) {
            find_monomials(core, d - 1, points[j]);
            add_monomials(core, d - 1, points[j], weights[j], sum);
        }
        double *slab = slab_of(core, d);
        const double *roots = core->roots[d - 1];
        const double factor = (double)d * core->xi->coefficients[d];
        for (size_t k = 0; k < length; k++) {
            slab[k] += factor * roots[k] * roots[k] * sum[k];
        }
    }
}
