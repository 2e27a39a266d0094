/* One random Hamiltonian held by several processes. The caller supplies the communication, so the
 * library itself needs no MPI. */
#ifndef SPINGLASS_SPLIT_H
#define SPINGLASS_SPLIT_H

#include "spinglass/instance.h"

/* Replaces each value by its sum over all shares, the same bits in each, as MPI_Allreduce does.
 * Called on the caller's own thread. Returns false on failure. */
typedef bool (*sg_sum_fn)(double *values, size_t count, void *user);

/* Share number `share`, from 0, of the instance that sg_instance_generate would make. It serves
 * IAMP with a fixed number of steps, sg_instance_gradient and sg_instance_objective. Every process
 * must make the same calls on its share, and gets the results of the whole. Each pass over the
 * couplings calls `sum` once. */
SG_API sg_status sg_instance_generate_share(const sg_mixture *mixture, size_t n, uint64_t seed,
                                            size_t share, size_t shares, sg_sum_fn sum, void *user,
                                            sg_instance **instance, sg_error *error);

#endif
