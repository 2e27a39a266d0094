/* Hamiltonians with every coupling present, stored once each in 16 bits. */
#ifndef SG_MODEL_HAMILTONIANS_DENSE_H
#define SG_MODEL_HAMILTONIANS_DENSE_H

#include "model/hamiltonians/hamiltonian.h"

/* One of `shares` processes that hold a Hamiltonian together. */
typedef struct sg_split {
    size_t share, shares;
    bool (*sum)(double *values, size_t count, void *user); /* in place, over all the shares */
    void *user;
} sg_split;

/* The random Hamiltonian of this mixture, uniform field, size and seed. Unless `split` is NULL it
 * makes and holds only a share, and every evaluation calls `sum` once. */
sg_status sg_dense_generate(const sg_mixture *mixture, double field, bool distinct, size_t n,
                            uint64_t seed, const sg_split *split, sg_hamiltonian **hamiltonian,
                            sg_error *error);

/* A Hamiltonian of one degree 2 or 3, whose couplings are `unit` times integers, all zero
 * until they are set. Indices rise, and may repeat. */
sg_status sg_dense_create(size_t degree, size_t n, double unit, sg_hamiltonian **hamiltonian,
                          sg_error *error);
void sg_dense_set(sg_hamiltonian *hamiltonian, const uint32_t *indices, int16_t level);

/* Terms that differ only in their lowest index: for k < count, the coefficient of
 * x[k] x[upper[0]] ... x[upper[degree - 2]] is exactly unit * levels[k]. The upper indices rise,
 * may repeat, and none is below count - 1. The unit is one number for all rows of degree 2, and
 * one for all of degree 3. */
typedef struct sg_dense_row {
    size_t degree;
    const uint32_t *upper;
    size_t count;
    const int16_t *levels;
    double unit;
} sg_dense_row;

typedef sg_status (*sg_dense_row_fn)(const sg_dense_row *row, void *user, sg_error *error);

/* The n couplings of degree 1, or NULL if it has none. */
const double *sg_dense_fields(const sg_hamiltonian *hamiltonian);

/* Visits every term above degree 1 once over all the shares, and stops at the first status that is
 * not SG_OK. Threads may take different shares. */
sg_status sg_dense_visit_share(const sg_hamiltonian *hamiltonian, size_t share, size_t shares,
                               sg_dense_row_fn visit, void *user, sg_error *error);

static inline sg_status sg_dense_visit(const sg_hamiltonian *hamiltonian, sg_dense_row_fn visit,
                                       void *user, sg_error *error) {
    return sg_dense_visit_share(hamiltonian, 0, 1, visit, user, error);
}

#endif
