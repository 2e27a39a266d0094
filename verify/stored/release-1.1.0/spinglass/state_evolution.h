/* IAMP with the optimal Ising controls at zero temperature, for N = infinity and any steps. */
#ifndef SPINGLASS_STATE_EVOLUTION_H
#define SPINGLASS_STATE_EVOLUTION_H

#include "spinglass/mixture.h"

/* The most steps. Time grows with about their cube: 1024 take a few seconds. */
#define SG_MAX_EVOLUTION_STEPS 2048

/* The options of sg_state_evolution. */
typedef struct sg_state_evolution_options {
    size_t struct_size;
    size_t steps;      /* of IAMP; default 100 */
    bool uneven_steps; /* as in sg_iamp_options */
    double field;      /* the uniform field; default 0 */
    /* NULL, or the caller's steps + 1 times, which rise from 0 to 1. Not in a field. */
    const double *times;
} sg_state_evolution_options;

/* Fills the options with their defaults. */
SG_API void sg_state_evolution_options_init(sg_state_evolution_options *options,
                                            size_t struct_size);

/* Entry k describes m after k steps, for k <= steps. The last m is the rounded solution. The
 * energies are those of the steps taken to about 1e-6. */
typedef struct sg_state_evolution_result {
    size_t steps;           /* in a field the run may end in fewer than were asked for */
    const double *times;    /* |m_k|^2 / N */
    const double *energies; /* H(m_k) / N */
    const double *overlaps; /* m_j . m_k / N, at j (steps + 1) + k */
} sg_state_evolution_result;

/* Computes the energies and overlaps that IAMP has as N grows. `options` may be NULL. A step whose
 * noise is under about 1/10000 of the range of x is refused. */
SG_API sg_status sg_state_evolution(const sg_mixture *mixture,
                                    const sg_state_evolution_options *options,
                                    sg_state_evolution_result **result, sg_error *error);

/* Frees a result. */
SG_API void sg_state_evolution_result_free(sg_state_evolution_result *result);

#endif
