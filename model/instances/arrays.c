/* Instances from the caller's arrays. */
#include "model/instances/instance.h"
#include "model/instances/terms/entries.h"
#include "support/error.h"
#include "support/memory.h"
#include "support/options.h"

#include <math.h>
#include <stdlib.h>

static sg_status check_shape(sg_sense sense, size_t n, size_t count, bool arrays_given,
                             sg_error *error) {
    if (sense != SG_SENSE_DEFAULT && sense != SG_MINIMIZE && sense != SG_MAXIMIZE) {
        return sg_fail(error, SG_INVALID, "sense %d is not an sg_sense", (int)sense);
    }
    if (n > SG_MAX_VARIABLES) {
        return sg_fail(error, SG_TOO_LARGE, "%zu variables are more than the limit of %d", n,
                       SG_MAX_VARIABLES);
    }
    if (count > SG_MAX_TERMS) {
        return sg_fail(error, SG_TOO_LARGE, "%zu entries are more than the limit of %d", count,
                       SG_MAX_TERMS);
    }
    return count == 0 || arrays_given ? SG_OK : sg_fail(error, SG_INVALID, "an array is NULL");
}

static sg_status check_term(size_t entry, const size_t *indices, size_t degree, double weight,
                            size_t n, sg_error *error) {
    for (size_t k = 0; k < degree; k++) {
        if (indices[k] >= n) {
            return sg_fail(error, SG_INVALID,
                           "entry %zu has the index %zu, but there are %zu variables", entry,
                           indices[k], n);
        }
    }
    return isfinite(weight)
               ? SG_OK
               : sg_fail(error, SG_INVALID, "the weight of entry %zu is not finite", entry);
}

/* The caller's entries. */
typedef struct entry_source {
    size_t count;
    const size_t *rows, *columns;
    const double *weights;
    bool unordered; /* (i, j) and (j, i) are one entry */
    bool dense;     /* the weights are a matrix of `count` rows, and need no indices */
} entry_source;

static sg_status copy_entries(entry_source from, size_t n, sg_entries *entries, sg_error *error) {
    for (size_t e = 0; !from.dense && e < from.count; e++) {
        const size_t i = from.rows[e], j = from.columns[e];
        SG_TRY(check_term(e, (size_t[]){i, j}, 2, from.weights[e], n, error));
        SG_TRY(from.unordered ? sg_entries_add_pair(entries, i, j, from.weights[e], error)
                              : sg_entries_add(entries, i, j, from.weights[e], error));
    }
    for (size_t row = 0, e = 0; from.dense && row < from.count; row++) {
        for (size_t column = 0; column < n; column++, e++) {
            if (from.weights[e] != 0) {
                SG_TRY(check_term(e, NULL, 0, from.weights[e], n, error));
                SG_TRY(sg_entries_add(entries, row, column, from.weights[e], error));
            }
        }
    }
    return SG_OK;
}

static sg_status quadratic(entry_source from, sg_problem problem, sg_sense sense, size_t n,
                           sg_instance **instance, sg_error *error) {
    *instance = NULL;
    SG_TRY(check_shape(sense, n, from.count,
                       from.weights && (from.dense || (from.rows && from.columns)), error));
    if (problem != SG_PROBLEM_ISING && problem != SG_PROBLEM_QUBO && problem != SG_PROBLEM_MAXCUT) {
        return sg_fail(error, SG_INVALID, "the problem must be Ising, QUBO or max-cut");
    }
    sg_entries entries = sg_entries_empty();
    sg_polynomial terms = {.variables = n};
    sg_status status = copy_entries(from, n, &entries, error);
    status = status == SG_OK ? sg_entries_fold(&entries, problem, &terms, error) : status;
    sg_entries_release(&entries);
    status = status == SG_OK ? sg_instance_adopt(problem, sense, &terms, instance, error) : status;
    sg_polynomial_release(&terms);
    return status;
}

sg_status sg_instance_from_entries(sg_problem problem, sg_sense sense, size_t n, size_t count,
                                   const size_t *rows, const size_t *columns, const double *weights,
                                   sg_instance **instance, sg_error *error) {
    return quadratic((entry_source){count, rows, columns, weights, .unordered = true}, problem,
                     sense, n, instance, error);
}

sg_status sg_instance_from_sparse_matrix(sg_problem problem, sg_sense sense, size_t n, size_t count,
                                         const size_t *rows, const size_t *columns,
                                         const double *weights, sg_instance **instance,
                                         sg_error *error) {
    return quadratic((entry_source){count, rows, columns, weights, .unordered = false}, problem,
                     sense, n, instance, error);
}

sg_status sg_instance_from_matrix(sg_problem problem, sg_sense sense, size_t n,
                                  const double *matrix, sg_instance **instance, sg_error *error) {
    return quadratic((entry_source){.count = n, .weights = matrix, .dense = true}, problem, sense,
                     n, instance, error);
}

/* The caller's terms: in spins or bits with `indices`, or clauses with `literals`. */
typedef struct term_source {
    sg_problem problem;
    size_t count;
    const size_t *degrees, *indices;
    const int64_t *literals;
    const double *weights;
    const sg_integers *integers;
    const sg_constraints *constraints;
} term_source;

static sg_status copy_terms(term_source from, uint32_t *term, sg_polynomial *terms,
                            sg_error *error) {
    for (size_t t = 0; t < from.count; from.indices += from.degrees[t++]) {
        SG_TRY(
            check_term(t, from.indices, from.degrees[t], from.weights[t], terms->variables, error));
        for (size_t k = 0; k < from.degrees[t]; k++) {
            term[k] = (uint32_t)from.indices[k];
        }
        SG_TRY((from.integers ? sg_polynomial_add_powers
                : from.problem == SG_PROBLEM_QUBO
                    ? sg_polynomial_add_bits
                    : sg_polynomial_add)(terms, term, from.degrees[t], from.weights[t], error));
    }
    return sg_polynomial_canonicalise(terms, &(size_t){0}, error);
}

static sg_status copy_clauses(term_source from, uint32_t *clause, sg_polynomial *soft,
                              sg_polynomial *hard, sg_error *error) {
    const int64_t n = (int64_t)soft->variables;
    for (size_t c = 0; c < from.count; from.literals += from.degrees[c++]) {
        const double weight = from.weights ? from.weights[c] : 1;
        if (!(weight > -INFINITY)) {
            return sg_fail(error, SG_INVALID, "the weight of clause %zu is %s", c,
                           isnan(weight) ? "NaN" : "negative and infinite");
        }
        for (size_t k = 0; k < from.degrees[c]; k++) {
            const int64_t literal = from.literals[k];
            if (literal == 0 || literal > n || literal < -n) {
                return sg_fail(error, SG_INVALID,
                               "clause %zu has the literal %lld, but the variables are 1 to %lld",
                               c, (long long)literal, (long long)n);
            }
            clause[k] = (uint32_t)(literal > 0 ? 2 * literal - 2 : -2 * literal - 1);
        }
        SG_TRY(sg_polynomial_add_clause(isinf(weight) ? hard : soft, clause, from.degrees[c],
                                        isinf(weight) ? 1 : weight, error));
    }
    SG_TRY(sg_polynomial_canonicalise(hard, &(size_t){0}, error));
    return sg_polynomial_canonicalise(soft, &(size_t){0}, error);
}

static sg_status from_source(term_source from, sg_sense sense, size_t n, sg_instance **instance,
                             sg_error *error) {
    *instance = NULL;
    const bool clauses = from.problem == SG_PROBLEM_MAXSAT;
    SG_TRY(check_shape(sense, n, from.count,
                       from.degrees && (from.literals || (from.indices && from.weights)), error));
    size_t longest = 0;
    for (size_t t = 0; t < from.count; t++) {
        longest = from.degrees[t] > longest ? from.degrees[t] : longest;
    }
    uint32_t *term = sg_allocate_raw(longest, sizeof *term);
    sg_polynomial terms = {.variables = n}, hard = terms;
    sg_status status = !term     ? sg_out_of_memory(error)
                       : clauses ? copy_clauses(from, term, &terms, &hard, error)
                                 : copy_terms(from, term, &terms, error);
    if (status == SG_OK) {
        status = clauses         ? sg_instance_adopt_clauses(&terms, &hard, instance, error)
                 : from.integers ? sg_instance_state(sense, from.integers, from.constraints, &terms,
                                                     instance, error)
                                 : sg_instance_adopt(from.problem, sense, &terms, instance, error);
    }
    sg_polynomial_release(&terms);
    sg_polynomial_release(&hard);
    free(term);
    return status;
}

sg_status sg_instance_from_terms(sg_sense sense, size_t n, size_t count, const size_t *degrees,
                                 const size_t *indices, const double *weights,
                                 sg_instance **instance, sg_error *error) {
    const term_source from = {SG_PROBLEM_POLYNOMIAL, count, degrees, indices, .weights = weights};
    return from_source(from, sense, n, instance, error);
}

sg_status sg_instance_from_bit_terms(sg_sense sense, size_t n, size_t count, const size_t *degrees,
                                     const size_t *indices, const double *weights,
                                     sg_instance **instance, sg_error *error) {
    const term_source from = {SG_PROBLEM_QUBO, count, degrees, indices, .weights = weights};
    return from_source(from, sense, n, instance, error);
}

sg_status sg_instance_from_program(sg_sense sense, const sg_integers *integers, size_t count,
                                   const size_t *degrees, const size_t *indices,
                                   const double *weights, const sg_constraints *constraints,
                                   sg_instance **instance, sg_error *error) {
    sg_integers own = {.struct_size = sizeof own};
    *instance = NULL;
    SG_TRY(sg_options_overlay(&own, sizeof own, integers, error));
    const term_source from = {
        SG_PROBLEM_CONSTRAINED, count, degrees, indices, NULL, weights, &own, constraints};
    return from_source(from, sense, own.count, instance, error);
}

sg_status sg_instance_from_clauses(size_t n, size_t count, const size_t *lengths,
                                   const int64_t *literals, const double *weights,
                                   sg_instance **instance, sg_error *error) {
    const term_source from = {SG_PROBLEM_MAXSAT, count, lengths, NULL, literals,
                              .weights = weights};
    return from_source(from, SG_MINIMIZE, n, instance, error);
}
