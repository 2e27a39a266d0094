/* The kind of instance that is given by a list of terms, and what its weights mean. */
#include "model/instances/gradient/term_hamiltonian.h"
#include "model/instances/kinds/products.h"
#include "model/instances/terms/sum.h"
#include "support/error.h"
#include "support/memory.h"

#include <stdlib.h>

/* What multiplies a term's weight. */
static int term_factor(sg_problem problem, const uint32_t *term, size_t degree,
                       const int8_t *spins) {
    int product = 1;
    for (size_t k = 0; k < degree; k++) {
        product *= problem == SG_PROBLEM_QUBO ? spins[term[k]] > 0 : spins[term[k]];
    }
    return problem == SG_PROBLEM_MAXCUT ? product < 0 : product;
}

static sg_status objective(const sg_instance *instance, const int8_t *spins, double *value,
                           sg_error *error) {
    (void)error;
    const sg_polynomial *given = &instance->given_terms;
    sg_sum sum = {given->constant, 0};
    SG_FOR_TERMS (term, given) {
        sg_sum_add(&sum,
                   term.weight * term_factor(instance->problem, term.indices, term.degree, spins));
    }
    *value = sg_sum_value(sum);
    return SG_OK;
}

/* Adds the block times `factor` to the empty place for its degree. */
static sg_status add_scaled(const sg_term_block *given, double factor, sg_polynomial *spin_terms,
                            sg_error *error) {
    sg_term_block *block = sg_polynomial_block(spin_terms, given->degree);
    if (!block || !(block->weights = sg_allocate_raw(given->count, sizeof *block->weights))) {
        return sg_out_of_memory(error);
    }
    block->count = block->capacity = given->count;
    block->indices = given->indices;
    block->borrows_indices = true;
    for (size_t t = 0; t < given->count; t++) {
        block->weights[t] = factor * given->weights[t];
    }
    return SG_OK;
}

/* With x = (1 + s)/2, a term of p bits gives 2^-p of its weight to each of their fields, and as
 * much to the constant. */
static sg_status add_bit_fields(const sg_polynomial *given, double sign, sg_polynomial *spin_terms,
                                sg_error *error) {
    sg_sum *fields = sg_allocate(given->variables, sizeof *fields), constant = {0};
    if (!fields) {
        return sg_out_of_memory(error);
    }
    SG_FOR_TERMS (term, given) {
        const double share = term.weight * (term.degree == 1 ? sign / 2 : sign / 4);
        sg_sum_add(&constant, share);
        for (size_t k = 0; k < term.degree; k++) {
            sg_sum_add(&fields[term.indices[k]], share);
        }
    }
    spin_terms->constant += sg_sum_value(constant);
    sg_status status = SG_OK;
    for (uint32_t i = 0; i < given->variables && status == SG_OK; i++) {
        if (sg_sum_value(fields[i]) != 0) {
            uint32_t index = i;
            status = sg_polynomial_add(spin_terms, &index, 1, sg_sum_value(fields[i]), error);
        }
    }
    free(fields);
    return status;
}

/* Fills the empty `spin_terms` with the objective in spins, signed to be maximised. */
static sg_status expand(const sg_instance *instance, sg_polynomial *spin_terms, sg_error *error) {
    const sg_polynomial *given = &instance->given_terms;
    const double sign = sg_instance_sign(instance);
    const sg_term_block *pairs = sg_polynomial_find(given, 2);
    spin_terms->variables = given->variables;
    spin_terms->constant = sign * given->constant;
    if (instance->problem == SG_PROBLEM_QUBO) {
        SG_TRY(add_bit_fields(given, sign, spin_terms, error));
        return pairs ? add_scaled(pairs, sign / 4, spin_terms, error) : SG_OK;
    }
    if (instance->problem == SG_PROBLEM_MAXCUT) { /* an edge is cut (1 - s s')/2 times */
        sg_sum total = {0};
        for (size_t t = 0; pairs && t < pairs->count; t++) {
            sg_sum_add(&total, pairs->weights[t]);
        }
        spin_terms->constant += sign / 2 * sg_sum_value(total);
        return pairs ? add_scaled(pairs, -sign / 2, spin_terms, error) : SG_OK;
    }
    for (size_t b = 0; b < given->block_count; b++) {
        SG_TRY(add_scaled(&given->blocks[b], sign, spin_terms, error));
    }
    return SG_OK;
}

static sg_status build(sg_instance *instance, sg_error *error) {
    const sg_polynomial *given = &instance->given_terms;
    SG_TRY(sg_require_range(given, 0, error));
    /* A bound on what the spin terms and the Hamiltonian take. */
    const double stored = sg_polynomial_is_scattered(given) ? 0 : (double)given->variables;
    const double bytes = 44 * stored + 24 * (double)sg_polynomial_terms(given);
    SG_TRY(sg_require_memory(bytes, "this instance", error));
    SG_TRY(expand(instance, &instance->in_spins, error));
    return sg_term_hamiltonian_create(&instance->in_spins, &instance->hamiltonian, error);
}

static sg_couplings couplings(const sg_instance *instance) {
    return (sg_couplings){.terms = &instance->in_spins,
                          .autocorrelation = instance->autocorrelation};
}

static sg_status visit(const sg_instance *instance, sg_term_form form, sg_term_fn take, void *user,
                       sg_error *error) {
    return sg_polynomial_visit(form == SG_AS_GIVEN ? &instance->given_terms : &instance->in_spins,
                               take, user, error);
}

static double size(const sg_instance *instance) {
    return (double)sg_polynomial_terms(&instance->in_spins);
}

static uint64_t checksum(const sg_instance *instance) {
    return sg_polynomial_checksum(&instance->in_spins);
}

static const sg_instance_kind term_list = {.objective = objective,
                                           .couplings = couplings,
                                           .visit = visit,
                                           .size = size,
                                           .checksum = checksum};

sg_status sg_instance_adopt(sg_problem problem, sg_sense sense, sg_polynomial *terms,
                            sg_instance **instance, sg_error *error) {
    if (problem == SG_PROBLEM_QUBO &&
        (sg_polynomial_degree(terms) > 2 || sg_polynomial_is_scattered(terms))) {
        return sg_products_adopt(problem, sense, terms, &(sg_polynomial){0}, instance, error);
    }
    sg_status status = sg_instance_create(&term_list, problem, sense, instance, error);
    if (status == SG_OK) {
        (*instance)->given_terms = *terms;
        *terms = (sg_polynomial){0};
        status = build(*instance, error);
    }
    sg_polynomial_release(terms);
    return sg_instance_finish(status, instance);
}
