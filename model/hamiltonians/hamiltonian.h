/* A polynomial H on R^N with its gradient, in the paper's units: fields are of order one. */
#ifndef SG_MODEL_HAMILTONIANS_HAMILTONIAN_H
#define SG_MODEL_HAMILTONIANS_HAMILTONIAN_H

#include "model/mixtures/mixture.h"
#include "support/pool.h"

/* One pass over the couplings. Vector k begins at k * sg_padded(n), is aligned as sg_allocate
 * aligns, and is zero past its n entries. */
typedef struct sg_evaluation {
    size_t count;
    const float *points;
    float *gradients; /* laid out like the points, or NULL */
    double *energies; /* H at each point, or NULL */
    bool coarse;      /* points may be rounded, to about 2e-4, where that makes a batch faster */
    /* Further points with entries -1 or +1, of which only the energy is wanted. */
    size_t spin_count;
    const float *spins;
    double *spin_energies;
} sg_evaluation;

/* The spins of an evaluation, as the points of another. */
static inline sg_evaluation sg_spins_as_points(const sg_evaluation *of) {
    return (sg_evaluation){
        .count = of->spin_count, .points = of->spins, .energies = of->spin_energies};
}

typedef struct sg_hamiltonian sg_hamiltonian;

typedef struct sg_hamiltonian_kind {
    /* Scratch for up to `batch` points and as many spin vectors, on up to `threads` threads. */
    size_t (*workspace_bytes)(const sg_hamiltonian *hamiltonian, size_t batch, size_t threads);
    sg_status (*evaluate)(const sg_hamiltonian *hamiltonian, const sg_evaluation *evaluation,
                          void *workspace, size_t threads, sg_error *error);
} sg_hamiltonian_kind;

/* The first member of each kind's own struct. It never changes once it is made. */
struct sg_hamiltonian {
    const sg_hamiltonian_kind *kind;
    size_t n;
    size_t degree;      /* the highest present */
    sg_mixture mixture; /* its own, or that of the mean-field model nearest to it */
    double scale;       /* from H to the user's units; 1 for a generated one */
    double field;       /* h, if it was generated with h times the sum of x_i added */
    bool distinct;      /* it was generated without the terms that repeat an index */
    size_t share;       /* which one this process holds, if the couplings are split over several */
    /* Both are freed with it. */
    sg_pool pool;
    sg_hamiltonian *inner; /* NULL, or another that it is built on */
};

/* For kinds: their own struct of `bytes`, with zeros after `base`. Whoever asks for a Hamiltonian
 * frees it, after a failure too. */
sg_status sg_hamiltonian_create(sg_hamiltonian base, size_t bytes, sg_hamiltonian **hamiltonian,
                                sg_error *error);
void sg_hamiltonian_free(sg_hamiltonian *hamiltonian);

/* A Hamiltonian with the scratch of one caller, so that evaluating allocates nothing. */
typedef struct sg_evaluator sg_evaluator;

sg_status sg_evaluator_create(const sg_hamiltonian *hamiltonian, size_t batch,
                              sg_evaluator **evaluator, sg_error *error);
void sg_evaluator_free(sg_evaluator *evaluator);

/* Fails only for a Hamiltonian that is split over processes. */
sg_status sg_evaluate(sg_evaluator *evaluator, const sg_evaluation *evaluation, sg_error *error);

#endif
