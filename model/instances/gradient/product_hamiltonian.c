/* With y[2i] = (1 - x_i)/2 and y[2i + 1] = (1 + x_i)/2, the products are plain terms in y. So the
 * kernels for terms give their multilinear extension, and the chain rule its gradient in x. */
#include "model/instances/gradient/product_hamiltonian.h"

#include "model/instances/gradient/parts.h"
#include "model/instances/gradient/term_hamiltonian.h"
#include "model/instances/terms/quantise.h"
#include "model/instances/terms/sum.h"

#include <float.h>
#include <string.h>

/* Its inner Hamiltonian is the one in y. */
typedef struct product_hamiltonian {
    sg_hamiltonian base;
    double mean; /* in the units of H */
} product_hamiltonian;

static double halved(double weight, size_t times) {
    return ldexp(weight, -(int)times);
}

double sg_products_mean(const sg_polynomial *products) {
    sg_sum mean = {0};
    SG_FOR_TERMS (term, products) {
        sg_sum_add(&mean, halved(term.weight, term.degree));
    }
    return sg_sum_value(mean);
}

/* The workspace has the points in y, their gradients, and then what the terms need. */
static size_t workspace_bytes(const sg_hamiltonian *hamiltonian, size_t batch, size_t threads) {
    const sg_hamiltonian *inner = hamiltonian->inner;
    return 2 * batch * sg_padded(inner->n) * sizeof(float) +
           inner->kind->workspace_bytes(inner, batch, threads);
}

static sg_status evaluate_points(const product_hamiltonian *self, const sg_evaluation *outer,
                                 float *workspace, size_t threads, sg_error *error) {
    const sg_hamiltonian *inner = self->base.inner;
    const size_t n = self->base.n, length = sg_padded(n), inner_length = sg_padded(inner->n);
    float *points = workspace, *gradients = points + outer->count * inner_length;
    for (size_t k = 0; k < outer->count; k++) {
        const float *x = outer->points + k * length;
        float *y = points + k * inner_length;
        for (size_t i = 0; i < n; i++) {
            y[2 * i] = (1 - x[i]) / 2;
            y[2 * i + 1] = (1 + x[i]) / 2;
        }
        memset(y + 2 * n, 0, (inner_length - 2 * n) * sizeof *y);
    }
    const sg_evaluation evaluation = {.count = outer->count,
                                      .points = points,
                                      .gradients = outer->gradients ? gradients : NULL,
                                      .energies = outer->energies};
    SG_TRY(inner->kind->evaluate(inner, &evaluation, gradients + outer->count * inner_length,
                                 threads, error));
    const double factor = inner->scale / self->base.scale;
    for (size_t k = 0; outer->energies && k < outer->count; k++) {
        outer->energies[k] = factor * outer->energies[k] - self->mean;
    }
    for (size_t k = 0; outer->gradients && k < outer->count; k++) {
        const float *in_y = gradients + k * inner_length;
        float *in_x = outer->gradients + k * length;
        for (size_t i = 0; i < n; i++) {
            in_x[i] = (float)(factor / 2) * (in_y[2 * i + 1] - in_y[2 * i]);
        }
        memset(in_x + n, 0, (length - n) * sizeof *in_x);
    }
    return SG_OK;
}

static sg_status evaluate(const sg_hamiltonian *hamiltonian, const sg_evaluation *evaluation,
                          void *workspace, size_t threads, sg_error *error) {
    const product_hamiltonian *self = (const product_hamiltonian *)hamiltonian;
    const sg_evaluation spins = sg_spins_as_points(evaluation);
    SG_TRY(evaluation->count ? evaluate_points(self, evaluation, workspace, threads, error)
                             : SG_OK);
    return spins.count ? evaluate_points(self, &spins, workspace, threads, error) : SG_OK;
}

static const sg_hamiltonian_kind product_kind = {workspace_bytes, evaluate};

/* As sg_polynomial_scaling, as if no two products shared a term in spins: one of k bits has C(k, p)
 * terms of degree p, each with 2^-k of its weight. A longer product counts as one of LONGEST bits,
 * which keeps the gradient within single precision near the few points where it is not zero. */
static sg_status choose_units(const sg_polynomial *products, sg_hamiltonian *base,
                              sg_error *error) {
    enum {
        LONGEST = 16
    };
    const double largest = fmax(DBL_MIN, sg_polynomial_range(products).largest);
    double total = 0, variances[LONGEST + 1] = {0};
    for (size_t b = 0; b < products->block_count; b++) {
        const sg_term_block *block = &products->blocks[b];
        const size_t k = block->degree < LONGEST ? block->degree : LONGEST;
        double variance = 0;
        for (size_t t = 0; t < block->count; t++) {
            variance += (block->weights[t] / largest) * (block->weights[t] / largest);
        }
        variance = halved(variance, 2 * k);
        for (size_t p = 1; p <= k; p++) {
            variance *= (double)(k + 1 - p) / (double)p;
            variances[p] += variance;
            total += variance;
        }
    }
    base->scale = fmax(largest * sqrt(2 * total / (double)base->n), DBL_TRUE_MIN);
    return sg_mixture_of_variances(variances, LONGEST + 1, total, &base->mixture, error);
}

sg_status sg_product_hamiltonian_create(const sg_polynomial *products, sg_hamiltonian **hamiltonian,
                                        sg_error *error) {
    const sg_hamiltonian base = {
        .kind = &product_kind, .n = products->variables, .degree = sg_polynomial_degree(products)};
    SG_TRY(sg_hamiltonian_create(base, sizeof(product_hamiltonian), hamiltonian, error));
    product_hamiltonian *self = (product_hamiltonian *)*hamiltonian;
    SG_TRY(choose_units(products, &self->base, error));
    self->mean = sg_products_mean(products) / self->base.scale;
    sg_polynomial in_literals = *products;
    in_literals.variables *= 2;
    return sg_term_hamiltonian_create(&in_literals, &self->base.inner, error);
}
