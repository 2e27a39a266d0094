/* The one-step solution: overlaps q0 < q1, with m between them. */
#ifndef SG_THEORY_TRANSITIONS_ONE_STEP_H
#define SG_THEORY_TRANSITIONS_ONE_STEP_H

#include "theory/transitions/search.h"

/* The unknowns. Each stays of order one, or grows steadily, as the temperature falls. */
enum {
    SG_LOG_BETA,
    SG_MU,       /* m beta */
    SG_Q0_LOGIT, /* -INFINITY without a field */
    SG_ONE_STEP_UNKNOWNS
};

/* The parameter along the solution is q1, as a cut of [q0, 1]. Fixing it in place of the
 * temperature keeps Newton's method away from the symmetric solution. */
typedef struct sg_one_step_state {
    double jump_logit;
    double unknowns[SG_ONE_STEP_UNKNOWNS];
} sg_one_step_state;

/* From the guess in `state`. Returns whether it converged. */
bool sg_one_step_solve(const sg_transition_search *search, sg_one_step_state *state);

/* Local stability at q0 and at q1; positive is unstable. */
void sg_one_step_replicons(const sg_transition_search *search, const sg_one_step_state *state,
                           double margins[2]);

/* Positive if a third overlap would lower P: one `between` the two, or else above q1. None below q0
 * can, since E Phi_y^2 is convex there. `focus` is as for sg_peak. */
double sg_one_step_third_overlap(const sg_transition_search *search, const sg_one_step_state *state,
                                 bool between, double *focus);

#endif
