/* Lazy instances: the paper's random Hamiltonian, drawn only where it is asked for.
 *
 * Each answer is drawn given all earlier ones, so any algorithm that asks for gradients and
 * energies sees exactly the law of a stored instance, in memory that grows as N and not as N^p.
 * Ask through sg_instance_gradient and sg_instance_objective, or give the instance to a solver that
 * needs no more. Answers are good to about 3e-5 of their size.
 *
 * The instance changes with each question, so use it from one thread at a time. A seed names it
 * only together with the questions, their order and their grouping into calls. */
#ifndef SPINGLASS_LAZY_H
#define SPINGLASS_LAZY_H

#include "spinglass/solve.h"

/* The most points that an instance can have room for. */
#define SG_LAZY_MAX_POINTS 1000000

/* The room of a lazy instance, and its field. A question past the room fails with SG_TOO_LARGE, and
 * the instance stays usable. Asking again about a point takes no room. */
typedef struct sg_lazy_options {
    size_t struct_size;
    size_t gradients; /* room for so many points with gradient and energy; default 100 */
    size_t energies;  /* and for so many more with the energy alone; default 1 */
    double field;     /* h, which adds h times the sum of the spins to H; default 0 */
    /* The vectors of N floats that the solver will allocate: so many, and so many more for each
     * gradient. They only count towards the memory that must be available. The defaults are 0. */
    size_t solver_vectors, solver_vectors_per_gradient;
} sg_lazy_options;

/* Fills the options with their defaults. */
SG_API void sg_lazy_options_init(sg_lazy_options *options, size_t struct_size);

/* Sets the room in `lazy` to what one run of `solve` needs. That run must have a number of steps
 * and of starts: where they are 0, this sets them to 100 and 1. Refuses a method that flips spins.
 */
SG_API sg_status sg_lazy_options_for_solve(const sg_mixture *mixture, size_t n,
                                           sg_solve_options *solve, sg_lazy_options *lazy,
                                           sg_error *error);

/* Makes a lazy instance on n spins, with all the memory that it needs. If that does not fit, the
 * message names the largest N and the most gradients that would. */
SG_API sg_status sg_instance_lazy(const sg_mixture *mixture, size_t n, uint64_t seed,
                                  const sg_lazy_options *options, sg_instance **instance,
                                  sg_error *error);

/* The bytes of the instance and the solver's vectors; NaN for arguments that are invalid. */
SG_API double sg_lazy_bytes(const sg_mixture *mixture, size_t n, const sg_lazy_options *options);

/* The room that is left: for new points of either sort, and for gradients among them. SIZE_MAX
 * where there is no limit, as for any instance that is not lazy. */
SG_API void sg_lazy_remaining(const sg_instance *instance, size_t *gradients, size_t *points);

#endif
