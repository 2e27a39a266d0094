#include "model/constraints/statement.h"

#include "model/instances/terms/canonical.h"
#include "model/instances/terms/substitute.h"
#include "support/label.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A tolerance is a share of the row's largest number, but no more than other solvers allow. */
static const double tolerance_share = 1e-9, most_tolerance = 1e-6;

typedef struct builder {
    const sg_integers *integers;
    const sg_constraints *constraints;
    sg_polynomial entries; /* pairs of a constraint and a variable */
    size_t entry_count, name_bytes;
    sg_statement *made;
    sg_range *ranges;
    bool *spins;
} builder;

static sg_status refuse(sg_status status, const char *what, const char *const *names, size_t k,
                        const char *cause, sg_error *error) {
    char label[SG_LABEL_LENGTH];
    return names && names[k] ? sg_fail(error, status, "the %s \"%s\" %s", what,
                                       sg_label(names[k], 60, label), cause)
                             : sg_fail(error, status, "the %s of index %zu %s", what, k, cause);
}

static sg_status gather_entries(builder *self, sg_error *error) {
    const sg_constraints *given = self->constraints;
    if (given->count &&
        !(given->starts && given->lower && given->upper &&
          (!given->starts[given->count] || (given->indices && given->coefficients)))) {
        return sg_fail(error, SG_INVALID, "an array of the constraints is NULL");
    }
    for (size_t k = 0; k < given->count; k++) {
        const char *fault = given->starts[k] > given->starts[k + 1] ? "ends before it starts"
                            : !(given->lower[k] < INFINITY && given->upper[k] > -INFINITY)
                                ? "has a limit that no number meets"
                                : NULL;
        for (size_t e = given->starts[k]; !fault && e < given->starts[k + 1]; e++) {
            const uint32_t pair[] = {(uint32_t)k, (uint32_t)given->indices[e]};
            fault = given->indices[e] >= self->integers->count ? "has an index out of range"
                    : !isfinite(given->coefficients[e]) ? "has a coefficient that is not finite"
                                                        : NULL;
            SG_TRY(sg_polynomial_append(&self->entries, pair, 2, given->coefficients[e], error));
        }
        SG_TRY(fault ? refuse(SG_INVALID, "constraint", given->names, k, fault, error) : SG_OK);
        self->name_bytes += given->names && given->names[k] ? strlen(given->names[k]) + 1 : 0;
    }
    SG_TRY(sg_polynomial_canonicalise(&self->entries, &(size_t){0}, error));
    self->entry_count = sg_polynomial_terms(&self->entries);
    return SG_OK;
}

static sg_status take_ranges(builder *self, sg_error *error) {
    const sg_integers *given = self->integers;
    sg_pool *pool = &self->made->pool;
    self->ranges = sg_pool_take(pool, given->count, sizeof *self->ranges);
    self->made->stated = sg_pool_take(pool, given->count, sizeof *self->ranges);
    self->spins = sg_pool_take(pool, given->count, sizeof *self->spins);
    SG_TRY(sg_pool_status(pool, error));
    for (size_t i = 0; i < given->count; i++) {
        const bool spin = self->spins[i] = given->spins && given->spins[i];
        const sg_range range = self->ranges[i] = self->made->stated[i] =
            (sg_range){given->lower && !spin ? ceil(given->lower[i] - tolerance_share) + 0.0 : 0,
                       given->upper && !spin ? floor(given->upper[i] + tolerance_share) : 1};
        if (!(range.lower <= range.upper && range.lower < INFINITY && range.upper > -INFINITY)) {
            return refuse(SG_INVALID, "variable", given->names, i,
                          "has no whole value within its bounds", error);
        }
    }
    return SG_OK;
}

static sg_linear_form as_bit(uint32_t i, const void *spins) {
    static const double slopes[] = {1, 2};
    const bool spin = ((const bool *)spins)[i];
    return (sg_linear_form){-(double)spin, i, 1, &slopes[spin]};
}

/* The square of a bit is itself, and that of a spin is 1. */
static sg_status take_objective(builder *self, const sg_polynomial *given, double sign,
                                sg_polynomial *terms, sg_error *error) {
    sg_polynomial *objective = &self->made->program.objective;
    *terms = (sg_polynomial){given->variables, given->constant, 0, NULL};
    SG_FOR_TERMS (term, given) {
        uint32_t indices[SG_MAX_PROGRAM_DEGREE];
        size_t count = 0;
        if (term.degree > SG_MAX_PROGRAM_DEGREE) {
            return sg_fail(error, SG_TOO_LARGE, "a term has more than the limit of %d factors",
                           SG_MAX_PROGRAM_DEGREE);
        }
        for (size_t k = 0; k < term.degree; k++) {
            const uint32_t i = indices[count] = term.indices[k];
            const bool bit = self->ranges[i].lower >= 0 && self->ranges[i].upper <= 1;
            count =
                count > 0 && indices[count - 1] == i && bit ? count - self->spins[i] : count + 1;
        }
        SG_TRY(sg_polynomial_append(terms, indices, count, term.weight, error));
    }
    SG_TRY(sg_polynomial_canonicalise(terms, &(size_t){0}, error));
    objective->constant = sign * terms->constant;
    SG_FOR_TERMS (term, terms) {
        term.weight *= sign;
        SG_TRY(
            sg_substitute(term, as_bit, self->spins, sg_polynomial_add_powers, objective, error));
    }
    return sg_polynomial_canonicalise(objective, &(size_t){0}, error);
}

static sg_status take_rows(builder *self, sg_error *error) {
    const sg_constraints *given = self->constraints;
    const size_t m = given->count, count = self->entry_count;
    sg_pool *pool = &self->made->pool;
    size_t *starts = sg_pool_take(pool, m + 1, sizeof *starts);
    size_t *indices = sg_pool_take(pool, count, sizeof *indices);
    double *coefficients = sg_pool_take(pool, count, sizeof *coefficients);
    double *limits = sg_pool_take(pool, 2 * m, sizeof *limits);
    const char **names = (const char **)sg_pool_take(pool, m, sizeof *names);
    char *text = sg_pool_take(pool, self->name_bytes, 1);
    sg_row *rows = self->made->program.rows = sg_pool_take(pool, m, sizeof *rows);
    uint32_t *row_indices = sg_pool_take(pool, count, sizeof *row_indices);
    double *row_coefficients = sg_pool_take(pool, count, sizeof *row_coefficients);
    SG_TRY(sg_pool_status(pool, error));
    self->made->constraints = (sg_constraints){sizeof *given, m,      starts,     indices,
                                               coefficients,  limits, limits + m, names};
    const sg_term_block *entries = self->entries.blocks;
    for (size_t k = 0, e = 0; k < m; starts[++k] = e) {
        sg_row *row = &rows[k];
        *row =
            (sg_row){0, row_indices + e, row_coefficients + e, given->lower[k], given->upper[k], 0};
        limits[k] = row->lower;
        limits[m + k] = row->upper;
        double largest = 0;
        bool whole = true;
        for (; e < count && entries->indices[2 * e] == k; e++, row->count++) {
            const size_t i = indices[e] = row_indices[e] = entries->indices[2 * e + 1];
            const double given_coefficient = coefficients[e] = entries->weights[e];
            const double coefficient = given_coefficient * (1 + self->spins[i]);
            row_coefficients[e] = coefficient;
            row->lower += coefficient - given_coefficient;
            row->upper += coefficient - given_coefficient;
            largest = fmax(largest, fabs(coefficient));
            whole &= coefficient == floor(coefficient);
        }
        row->tolerance = whole ? 0 : fmin(tolerance_share * largest, most_tolerance);
        row->lower = whole ? ceil(row->lower - tolerance_share) : row->lower;
        row->upper = whole ? floor(row->upper + tolerance_share) : row->upper;
        if (given->names && given->names[k]) {
            names[k] = text;
            text = stpcpy(text, given->names[k]) + 1;
        }
    }
    return SG_OK;
}

/* Only a bit or a spin has one digit, so that no sample of the penalty form passes for values that
 * it does not stand for. */
static sg_status take_bounds(builder *self, sg_error *error) {
    sg_integer_program *program = &self->made->program;
    const size_t n = program->variables;
    program->integers = sg_pool_take(&self->made->pool, n, sizeof *program->integers);
    double *bounds = sg_pool_take(&self->made->pool, 2 * n, sizeof *bounds);
    SG_TRY(sg_pool_status(&self->made->pool, error));
    self->made->integers =
        (sg_integers){sizeof(sg_integers), n, bounds, bounds + n, self->spins, NULL};
    for (size_t i = 0; i < n; i++) {
        const sg_range range = self->ranges[i];
        if (!(range.lower >= -0x1p53 && range.upper <= 0x1p53)) {
            return refuse(SG_UNSUPPORTED, "integer", self->integers->names, i,
                          range.upper <= 0x1p53
                              ? "needs a lower bound from -2^53, as the constraints imply none"
                              : "needs an upper bound up to 2^53, as the constraints imply none",
                          error);
        }
        sg_integer *integer = &program->integers[i];
        *integer = (sg_integer){(int64_t)range.lower, (int64_t)range.upper, program->digits,
                                self->spins[i], 1};
        const int64_t width = integer->upper - integer->lower;
        while (width >> integer->digits ||
               (integer->digits < 2 && (integer->lower != 0 || width != 1))) {
            integer->digits++;
        }
        program->digits += integer->digits;
        bounds[i] = integer->spin ? -1 : range.lower;
        bounds[n + i] = range.upper;
    }
    return program->digits <= SG_MAX_VARIABLES
               ? SG_OK
               : sg_fail(error, SG_TOO_LARGE, "the integers take more than the limit of %d digits",
                         SG_MAX_VARIABLES);
}

static sg_status allow_for_rounding(builder *self, sg_error *error) {
    const sg_integer_program *program = &self->made->program;
    for (size_t k = 0; k < program->row_count; k++) {
        sg_row *row = &program->rows[k];
        double size = 0;
        for (size_t e = 0; e < row->count; e++) {
            const sg_range range = self->ranges[row->indices[e]];
            size += fabs(row->coefficients[e]) * fmax(-range.lower, range.upper);
        }
        if (!(size < (row->tolerance > 0 ? 0x1p40 : 0x1p53))) {
            return refuse(SG_TOO_LARGE, "constraint", self->constraints->names, k,
                          "has sums too large to check: the limit is 2^53, or 2^40 with fractions; "
                          "scale it down, or bound its integers more tightly",
                          error);
        }
        row->tolerance = row->tolerance > 0 ? fmax(row->tolerance, 0x1p-51 * size) : 0;
    }
    return SG_OK;
}

static sg_status build(builder *self, const sg_polynomial *given, double sign, sg_polynomial *terms,
                       sg_error *error) {
    SG_TRY(gather_entries(self, error));
    const size_t n = self->integers->count, m = self->constraints->count;
    const size_t variable =
        2 * (sizeof(sg_range) + sizeof(double)) + sizeof(bool) + sizeof(sg_integer);
    const size_t row = sizeof(size_t) + 2 * sizeof(double) + sizeof(char *) + sizeof(sg_row);
    const size_t entry = sizeof(size_t) + sizeof(uint32_t) + 2 * sizeof(double);
    const size_t bytes = variable * n + row * m + entry * self->entry_count + self->name_bytes;
    SG_TRY(sg_require_memory((double)bytes, "the constraints", error));
    if (!(self->made = calloc(1, sizeof *self->made))) {
        return sg_out_of_memory(error);
    }
    self->made->program = (sg_integer_program){n, m, .objective.variables = n};
    SG_TRY(take_ranges(self, error));
    SG_TRY(take_objective(self, given, sign, terms, error));
    SG_TRY(take_rows(self, error));
    SG_TRY(sg_imply_bounds(&self->made->program, self->ranges, &self->made->cut_short, error));
    if (sg_polynomial_degree(terms) > 1) { /* an integer may have turned out to be a bit */
        sg_polynomial reduced;
        sg_polynomial_release(&self->made->program.objective);
        self->made->program.objective.variables = given->variables;
        const sg_status status = take_objective(self, given, sign, &reduced, error);
        sg_polynomial_release(&reduced);
        SG_TRY(status);
    }
    SG_TRY(take_bounds(self, error));
    return allow_for_rounding(self, error);
}

sg_status sg_statement_create(const sg_integers *integers, const sg_constraints *constraints,
                              const sg_polynomial *given, double sign, sg_polynomial *terms,
                              sg_statement **statement, sg_error *error) {
    builder self = {.integers = integers, .constraints = constraints};
    self.entries.variables = integers->count + constraints->count;
    const sg_status status = build(&self, given, sign, terms, error);
    sg_polynomial_release(&self.entries);
    *statement = self.made;
    return status;
}

void sg_statement_free(sg_statement *statement) {
    if (statement) {
        sg_polynomial_release(&statement->program.objective);
        sg_pool_release(&statement->pool);
    }
    free(statement);
}
