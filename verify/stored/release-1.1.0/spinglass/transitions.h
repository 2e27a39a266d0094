/* The temperatures at which a model leaves its replica-symmetric phase, and then its
 * one-step phase, on cooling in a fixed field. The energy is H + field * (sum of the spins). */
#ifndef SPINGLASS_TRANSITIONS_H
#define SPINGLASS_TRANSITIONS_H

#include "spinglass/threshold.h"

/* One transition: whether the model has it, and at which temperature 1 / beta. */
typedef struct sg_transition {
    sg_verdict exists;
    sg_estimate temperature; /* NaN unless it exists */
    const char *note;        /* a static phrase: what happens there, or why there is none */
} sg_transition;

/* The four transitions of a model. */
typedef struct sg_transitions_result {
    /* False if any transition is undecided. The others still hold. */
    bool converged;

    /* The replica-symmetric solution becomes locally unstable. Below a static transition this is
     * no longer a change of the equilibrium state, and the note says so. */
    sg_transition almeida_thouless;
    /* The replica-symmetric state shatters into exponentially many; the free energy is smooth. */
    sg_transition dynamic;
    /* The replica-symmetric phase ends by a jump of the overlap (the Kauzmann transition). */
    sg_transition static_transition;
    /* The one-step phase that follows the replica-symmetric one ends. */
    sg_transition gardner;
} sg_transitions_result;

/* Finds the transitions for Ising spins. The sign of the field does not matter. */
SG_API sg_status sg_transitions(const sg_mixture *mixture, double field,
                                sg_transitions_result **result, sg_error *error);

/* Finds the transitions for spins on the sphere. */
SG_API sg_status sg_spherical_transitions(const sg_mixture *mixture, double field,
                                          sg_transitions_result **result, sg_error *error);

/* Frees a result. */
SG_API void sg_transitions_result_free(sg_transitions_result *result);

#endif
