/* Energies and gradients at any real points, on the tuned kernels.
 *
 * For a generated instance H is the paper's Hamiltonian; for any other it is the objective in
 * spins, without its constant and signed so that larger is better. */
#ifndef SPINGLASS_GRADIENT_H
#define SPINGLASS_GRADIENT_H

#include "spinglass/instance.h"

/* Computes H and its gradient. `points` holds `count` vectors of N entries, one after the other.
 * `energies` receives H at each, not divided by N, and `gradients` as many vectors. Either may be
 * NULL. Points and sums are in single precision, and a point that overflows it is refused.
 *
 * A generated Hamiltonian is its 16-bit couplings, so it loses nothing more. Given weights are
 * rounded to single precision, but pairs or triples that fill a fifth of their places to 16 bits:
 * each then moves by up to 1/65534 of the largest, unless all are multiples of one such step. For a
 * solution's exact value use sg_instance_objective. */
SG_API sg_status sg_instance_gradient(const sg_instance *instance, size_t count,
                                      const double *points, double *energies, double *gradients,
                                      sg_error *error);

#endif
