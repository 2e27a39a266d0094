/* A row whose sum a, in whole units, must lie from L to U costs (a - L)^2 if L = U. Otherwise it
 * costs (a - s - L)(a - s - L - 1)/2, for a slack s from 0 to U - L - 1, so that "at most one" and
 * "one of two" need no slack. Both are 0 at the best s if the row holds, and else at least 1. */
#include "model/constraints/statement.h"
#include "model/instances/instance.h"
#include "model/instances/terms/canonical.h"
#include "model/instances/terms/substitute.h"
#include "support/number.h"
#include "support/pool.h"
#include "support/texts.h"

#include <math.h>

enum {
    MOST_DECIMALS = 6,
    MOST_DIGITS = 64
};

typedef struct former {
    const sg_integer_program *program;
    double *digit_weights;
    sg_polynomial terms;
    double weight;  /* of the penalties, signed; 0 if only the shape is wanted */
    uint32_t *bits; /* of one row, */
    double *slopes; /* with their coefficients */
    size_t count;
    sg_pool pool;
} former;

static sg_linear_form in_digits(uint32_t i, const void *user) {
    const former *self = user;
    const sg_integer *integer = &self->program->integers[i];
    return (sg_linear_form){(double)integer->lower, integer->first_digit, integer->digits,
                            self->digit_weights + integer->first_digit};
}

/* What makes the coefficients whole and coprime, or 0 if no power of ten will. */
static double whole_scale(const sg_row *row) {
    for (int decimals = 0; decimals <= MOST_DECIMALS; decimals++) {
        const double power = pow(10, decimals);
        double divisor = 0;
        bool whole = true;
        for (size_t k = 0; whole && k < row->count; k++) {
            const double scaled = fabs(row->coefficients[k]) * power;
            whole = fabs(scaled - rint(scaled)) <= 1e-14 * scaled;
            for (double other = rint(scaled); other > 0;) {
                const double rest = fmod(divisor, other);
                divisor = other;
                other = rest;
            }
        }
        if (whole) {
            return power / fmax(divisor, 1);
        }
    }
    return 0;
}

static void add_digits(former *self, const sg_integer *integer, double coefficient) {
    for (size_t k = 0; k < integer->digits; k++) {
        self->bits[self->count] = (uint32_t)(integer->first_digit + k);
        self->slopes[self->count] = coefficient * (double)sg_digit_weight(integer, k);
        self->count += self->slopes[self->count] != 0;
    }
}

static sg_status add_row(former *self, const sg_row *row, double scale, sg_error *error) {
    double base = 0, least = 0, most = 0;
    self->count = 0;
    for (size_t k = 0; k < row->count; k++) {
        const sg_integer *integer = &self->program->integers[row->indices[k]];
        const double coefficient = rint(scale * row->coefficients[k]);
        base += coefficient * (double)integer->lower;
        *(coefficient > 0 ? &most : &least) +=
            coefficient * (double)(integer->upper - integer->lower);
        add_digits(self, integer, coefficient);
    }
    const double margin = 1e-9 + scale * row->tolerance;
    const double lower = fmax(ceil(scale * row->lower - margin) - base, least);
    const double upper = fmin(floor(scale * row->upper + margin) - base, most);
    if (lower > upper || (lower == least && upper == most)) { /* it never holds, or always */
        self->terms.constant += lower > upper ? self->weight : 0;
        return SG_OK;
    }
    const double spread = lower < upper, weight = self->weight / (1 + spread);
    sg_integer slack = {0, (int64_t)(upper - lower - spread), self->terms.variables, false, 0};
    while (slack.upper >> slack.digits) {
        slack.digits++;
    }
    add_digits(self, &slack, -1);
    self->terms.variables += slack.digits;
    if (self->weight == 0) {
        return SG_OK;
    }
    self->terms.constant += weight * lower * (lower + spread);
    SG_TRY(
        sg_require_memory(20 * (double)self->count * (double)self->count, "the penalties", error));
    for (size_t a = 0; a < self->count; a++) {
        const double slope = self->slopes[a];
        SG_TRY(sg_polynomial_append(&self->terms, &self->bits[a], 1,
                                    weight * slope * (slope - 2 * lower - spread), error));
        for (size_t b = 0; b < a; b++) {
            SG_TRY(sg_polynomial_append(&self->terms, (uint32_t[]){self->bits[b], self->bits[a]}, 2,
                                        2 * weight * slope * self->slopes[b], error));
        }
    }
    return SG_OK;
}

static sg_status fill(former *self, const sg_instance *instance, double penalty, sg_error *error) {
    const sg_integer_program *program = self->program;
    const double sign = sg_instance_sign(instance);
    self->digit_weights = sg_pool_take(&self->pool, program->digits, sizeof(double));
    self->bits = sg_pool_take(&self->pool, program->digits + MOST_DIGITS, sizeof *self->bits);
    self->slopes = sg_pool_take(&self->pool, program->digits + MOST_DIGITS, sizeof(double));
    SG_TRY(sg_pool_status(&self->pool, error));
    for (const sg_integer *x = program->integers; x < program->integers + program->variables; x++) {
        for (size_t k = 0; k < x->digits; k++) {
            self->digit_weights[x->first_digit + k] = (double)sg_digit_weight(x, k);
        }
    }
    self->terms.constant = sign * program->objective.constant;
    const sg_polynomial objective = penalty == 0 ? (sg_polynomial){0} : program->objective;
    SG_FOR_TERMS (term, &objective) {
        term.weight *= sign;
        SG_TRY(sg_substitute(term, in_digits, self, sg_polynomial_add_bits, &self->terms, error));
    }
    SG_TRY(sg_polynomial_canonicalise(&self->terms, &(size_t){0}, error));
    /* More than any two objectives differ by. */
    self->weight = -sign * penalty * (floor(sg_polynomial_size(&self->terms)) + 1);
    for (size_t k = 0; k < program->row_count; k++) {
        const double scale = whole_scale(&program->rows[k]);
        if (scale == 0) {
            return sg_fail(error, SG_UNSUPPORTED,
                           "the constraint of index %zu has no penalty form, as a coefficient has "
                           "more than %d decimals; round it",
                           k, MOST_DECIMALS);
        }
        SG_TRY(add_row(self, &program->rows[k], scale, error));
    }
    for (uint32_t bit = 0; penalty == 0 && bit < self->terms.variables; bit++) {
        SG_TRY(sg_polynomial_append(&self->terms, &bit, 1, 1, error));
    }
    SG_TRY(sg_polynomial_canonicalise(&self->terms, &(size_t){0}, error));
    return self->terms.variables <= SG_MAX_VARIABLES
               ? SG_OK
               : sg_fail(error, SG_TOO_LARGE, "the penalty form passes the limit of %d variables",
                         SG_MAX_VARIABLES);
}

static sg_status make(const sg_instance *instance, double penalty, sg_instance **form,
                      sg_error *error) {
    const sg_integer_program *program = instance->program;
    former self = {program, .terms.variables = program->digits};
    sg_status status = fill(&self, instance, penalty, error);
    if (status == SG_OK) {
        status = sg_instance_adopt(SG_PROBLEM_QUBO, instance->sense, &self.terms, form, error);
    }
    if (status == SG_OK) {
        (*form)->is_penalty_form = true;
        char weight[SG_NUMBER_LENGTH];
        SG_EXTEND((*form)->notes,
                  "the penalty form has %zu bits for the variables and then %zu slack bits; a "
                  "violated constraint costs at least %s\n",
                  program->digits, sg_instance_variables(*form) - program->digits,
                  sg_write_number(fabs(self.weight), weight));
    }
    sg_polynomial_release(&self.terms);
    sg_pool_release(&self.pool);
    return status;
}

sg_status sg_instance_penalty_form(const sg_instance *instance, double penalty, sg_instance **form,
                                   sg_error *error) {
    *form = NULL;
    if (!instance->program) {
        return sg_fail(error, SG_INVALID,
                       "only a problem with constraints or integers has a penalty form");
    }
    if (!(penalty > 0 && isfinite(penalty))) {
        return sg_fail(error, SG_INVALID, "--penalty must be positive and finite");
    }
    return make(instance, penalty, form, error);
}

sg_status sg_penalty_form_shape(const sg_instance *instance, sg_instance **shape, sg_error *error) {
    return make(instance, 0, shape, error);
}
