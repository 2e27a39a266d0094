/* A clause is broken when the product of its negated literals is 1, so clauses and terms in bits
 * are one kind. Up to degree 2 they are expanded in spins, for the faster kernels; beyond, never.
 */
#include "model/instances/kinds/products.h"

#include "model/instances/gradient/product_hamiltonian.h"
#include "model/instances/gradient/term_hamiltonian.h"
#include "model/instances/terms/canonical.h"
#include "model/instances/terms/quantise.h"
#include "model/instances/terms/sum.h"
#include "support/error.h"

enum {
    LONGEST_EXPANDED = 30
};

/* A term in bits has the indices of variables; as a product, each must be 1. */
static inline uint32_t factor_of(uint32_t index, bool clause) {
    return clause ? index : 2 * index + 1;
}

static double sum_products(const sg_polynomial *terms, bool clauses, const int8_t *solution) {
    sg_sum sum = {terms->constant, 0};
    SG_FOR_TERMS (term, terms) {
        bool holds = true;
        for (size_t k = 0; holds && k < term.degree; k++) {
            const uint32_t factor = factor_of(term.indices[k], clauses);
            holds = (solution[factor / 2] > 0) == (factor % 2 == 1);
        }
        sg_sum_add(&sum, holds ? term.weight : 0);
    }
    return sg_sum_value(sum);
}

static sg_status objective(const sg_instance *instance, const int8_t *solution, double *value,
                           sg_error *error) {
    (void)error;
    *value = sum_products(&instance->given_terms, instance->problem == SG_PROBLEM_MAXSAT, solution);
    return SG_OK;
}

size_t sg_instance_broken_clauses(const sg_instance *instance, const int8_t *solution) {
    return (size_t)sum_products(&instance->hard_clauses, true, solution);
}

sg_status sg_instance_score(const sg_instance *instance, const int8_t *solution, double *score,
                            sg_error *error) {
    SG_TRY(sg_instance_objective(instance, solution, score, error));
    double violation = 0;
    if (sg_program_violations(instance->program, solution, NULL, &violation) > 0) {
        *score = -instance->hard_weight * (2 + violation);
        return SG_OK;
    }
    *score = sg_instance_sign(instance) * *score -
             instance->hard_weight * (double)sg_instance_broken_clauses(instance, solution);
    return SG_OK;
}

static double total_size(const sg_polynomial *terms) {
    sg_sum total = {0};
    SG_FOR_TERMS (term, terms) {
        sg_sum_add(&total, fabs(term.weight));
    }
    return sg_sum_value(total);
}

size_t sg_instance_hard_clauses(const sg_instance *instance) {
    return (size_t)(instance->hard_clauses.constant + total_size(&instance->hard_clauses));
}

typedef struct visitor {
    sg_term_fn take;
    void *user;
} visitor;

static sg_status repeat_hard(const uint32_t *literals, size_t length, double repeats, void *user,
                             sg_error *error) {
    const visitor *to = user;
    for (size_t k = 0; k < (size_t)repeats; k++) {
        SG_TRY(to->take(literals, length, INFINITY, to->user, error));
    }
    return SG_OK;
}

/* Each factor is (1 + s)/2 or (1 - s)/2. */
static sg_status expand_product(const uint32_t *factors, size_t degree, double weight, void *user,
                                sg_error *error) {
    const visitor *to = user;
    for (uint32_t subset = 1; subset >> degree == 0; subset++) {
        uint32_t spins[LONGEST_EXPANDED];
        size_t count = 0;
        double share = weight / (double)(1U << degree);
        for (size_t k = 0; k < degree; k++) {
            if (subset >> k & 1) {
                spins[count++] = factors[k] / 2;
                share = factors[k] % 2 ? share : -share;
            }
        }
        SG_TRY(to->take(spins, count, share, to->user, error));
    }
    return SG_OK;
}

static sg_status visit(const sg_instance *instance, sg_term_form form, sg_term_fn take, void *user,
                       sg_error *error) {
    visitor to = {take, user};
    if (form == SG_AS_GIVEN) {
        SG_TRY(sg_polynomial_visit(&instance->given_terms, take, user, error));
        SG_TRY(repeat_hard(&(uint32_t){0}, 0, instance->hard_clauses.constant, &to, error));
        return sg_polynomial_visit(&instance->hard_clauses, repeat_hard, &to, error);
    }
    const size_t degree = sg_polynomial_degree(&instance->products);
    if (degree > LONGEST_EXPANDED) {
        return sg_fail(error, SG_TOO_LARGE,
                       "a product of %zu bits is too long to expand in spins; the limit is %d",
                       degree, LONGEST_EXPANDED);
    }
    return degree > 2 ? sg_polynomial_visit(&instance->products, expand_product, &to, error)
                      : sg_polynomial_visit(&instance->in_spins, take, user, error);
}

static sg_couplings couplings(const sg_instance *instance) {
    return sg_polynomial_degree(&instance->products) > 2
               ? (sg_couplings){.products = &instance->products}
               : (sg_couplings){.terms = &instance->in_spins};
}

static double size(const sg_instance *instance) {
    double terms = (double)sg_polynomial_terms(&instance->in_spins);
    for (size_t b = 0; b < instance->products.block_count; b++) {
        const sg_term_block *block = &instance->products.blocks[b];
        terms += (double)block->count * (exp2(fmin((double)block->degree, 900)) - 1);
    }
    return terms;
}

static uint64_t checksum(const sg_instance *instance) {
    return sg_polynomial_checksum(&instance->products) << 32 |
           sg_polynomial_checksum(&instance->in_spins);
}

static const sg_instance_kind product_list = {.objective = objective,
                                              .couplings = couplings,
                                              .visit = visit,
                                              .size = size,
                                              .checksum = checksum};

static sg_status add_products(sg_polynomial *products, const sg_polynomial *terms, bool clauses,
                              double factor, sg_error *error) {
    products->constant += factor * terms->constant;
    for (const sg_term_block *from = terms->blocks;
         from && from < terms->blocks + terms->block_count; from++) {
        sg_term_block *to = sg_polynomial_block(products, from->degree);
        if (!to) {
            return sg_out_of_memory(error);
        }
        for (size_t t = 0; t < from->count; t++) {
            SG_TRY(sg_block_append(to, from->degree, from->indices + t * from->degree,
                                   factor * from->weights[t], error));
            for (size_t k = (to->count - 1) * to->degree; k < to->count * to->degree; k++) {
                to->indices[k] = factor_of(to->indices[k], clauses);
            }
        }
    }
    return SG_OK;
}

static sg_status add_spin_term(const uint32_t *spins, size_t degree, double weight, void *terms,
                               sg_error *error) {
    return sg_polynomial_add(terms, (uint32_t[]){spins[0], spins[degree - 1]}, degree, weight,
                             error);
}

static sg_status build(sg_instance *instance, sg_error *error) {
    const sg_polynomial *given = &instance->given_terms;
    sg_polynomial *products = &instance->products, *in_spins = &instance->in_spins;
    SG_TRY(sg_require_range(given, 0, error));
    if (sg_instance_hard_clauses(instance) > 0) {
        /* A hard clause must outweigh all soft ones together. The margin is the largest soft
         * weight: it is a multiple of their common unit, and too large to be lost in rounding. */
        const double largest = given->block_count ? sg_polynomial_range(given).largest : 1;
        instance->hard_weight = total_size(given) + largest;
        SG_TRY(sg_require_range(
            given, instance->hard_weight * (double)sg_instance_hard_clauses(instance), error));
    }
    products->variables = in_spins->variables = given->variables;
    SG_TRY(add_products(products, given, instance->problem == SG_PROBLEM_MAXSAT,
                        sg_instance_sign(instance), error));
    SG_TRY(add_products(products, &instance->hard_clauses, true, -instance->hard_weight, error));
    SG_TRY(sg_polynomial_canonicalise(products, &(size_t){0}, error));
    in_spins->constant = products->constant + sg_products_mean(products);
    if (sg_polynomial_degree(products) > 2) {
        return sg_product_hamiltonian_create(products, &instance->hamiltonian, error);
    }
    SG_TRY(
        sg_polynomial_visit(products, expand_product, &(visitor){add_spin_term, in_spins}, error));
    sg_polynomial_release(products);
    SG_TRY(sg_polynomial_canonicalise(in_spins, &(size_t){0}, error));
    return sg_term_hamiltonian_create(in_spins, &instance->hamiltonian, error);
}

sg_status sg_products_adopt(sg_problem problem, sg_sense sense, sg_polynomial *given,
                            sg_polynomial *hard, sg_instance **instance, sg_error *error) {
    sg_status status = sg_instance_create(&product_list, problem, sense, instance, error);
    if (status == SG_OK) {
        (*instance)->given_terms = *given;
        (*instance)->hard_clauses = *hard;
        *given = *hard = (sg_polynomial){0};
        status = build(*instance, error);
    }
    sg_polynomial_release(given);
    sg_polynomial_release(hard);
    return sg_instance_finish(status, instance);
}

sg_status sg_instance_adopt_clauses(sg_polynomial *soft, sg_polynomial *hard,
                                    sg_instance **instance, sg_error *error) {
    return sg_products_adopt(SG_PROBLEM_MAXSAT, SG_MINIMIZE, soft, hard, instance, error);
}
