/* A Gaussian Hamiltonian that is drawn only where it is asked for. docs/methods/hamiltonians.md has
 * the construction. Unlike the other kinds, it changes with each evaluation. */
#ifndef SG_MODEL_HAMILTONIANS_LAZY_LAZY_H
#define SG_MODEL_HAMILTONIANS_LAZY_LAZY_H

#include "model/hamiltonians/hamiltonian.h"
#include "spinglass/lazy.h"

/* All three take arguments that have been checked. */
double sg_lazy_hamiltonian_bytes(const sg_mixture *mixture, size_t n,
                                 const sg_lazy_options *options);
sg_status sg_lazy_hamiltonian_create(const sg_mixture *mixture, size_t n, uint64_t seed,
                                     const sg_lazy_options *options, sg_hamiltonian **hamiltonian,
                                     sg_error *error);

/* False if the Hamiltonian is of another kind. */
bool sg_lazy_hamiltonian_remaining(const sg_hamiltonian *hamiltonian, size_t *gradients,
                                   size_t *points);

#endif
