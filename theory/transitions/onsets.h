/* The transitions of an Ising model, in the order in which they are sought. All but the last are
 * limits of the replica-symmetric solution that continues from high temperature. */
#ifndef SG_THEORY_TRANSITIONS_ONSETS_H
#define SG_THEORY_TRANSITIONS_ONSETS_H

#include "theory/transitions/notes.h"
#include "theory/transitions/search.h"

/* A transition out of the replica-symmetric phase. */
typedef struct sg_onset {
    sg_verdict exists;
    sg_estimate log_beta;
    double q_logit;    /* of the symmetric solution there; -INFINITY without a field */
    double jump_logit; /* static: the new overlap, as a cut of [q, 1] */
    bool merges;       /* with the instability, within the error: the jump is too small to find */
} sg_onset;

sg_onset sg_find_instability(sg_transition_search *search);

/* Both look only above the temperature of the instability. */
sg_onset sg_find_shattering(sg_transition_search *search, const sg_onset *instability);
sg_onset sg_find_condensation(sg_transition_search *search, const sg_onset *instability,
                              const sg_onset *shattering);

/* Follows the one-step solution down in temperature until it stops being the Parisi minimiser.
 * `onset` is the static transition if `discontinuous`, else the instability. */
sg_ending sg_find_gardner(sg_transition_search *search, const sg_onset *onset, bool discontinuous,
                          sg_estimate *log_beta);

#endif
