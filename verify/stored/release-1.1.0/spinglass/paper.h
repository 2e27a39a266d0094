/* The method by which El Alaoui and Montanari solve the Parisi problem at zero temperature: uniform
 * steps, a fixed grid in x, and projected gradient descent. It is here for comparison: sg_threshold
 * is faster and more accurate. */
#ifndef SPINGLASS_PAPER_H
#define SPINGLASS_PAPER_H

#include "spinglass/threshold.h"

/* The most steps of the paper's gamma. */
#define SG_PAPER_MAX_STEPS 1000

/* The options of sg_paper_threshold. */
typedef struct sg_paper_options {
    size_t struct_size;
    size_t steps;              /* of gamma; default 50 */
    double gradient_tolerance; /* the norm of the projected gradient to stop at; default 3e-5 */
    size_t max_iterations;     /* of each descent; default 20000 */
    sg_progress_fn progress;   /* may be NULL */
    void *progress_user;
} sg_paper_options;

/* Fills the options with their defaults. */
SG_API void sg_paper_options_init(sg_paper_options *options, size_t struct_size);

/* Computes e_alg and e_opt. `options` may be NULL. The grid in x is too narrow for a mixture with
 * xi'(1) > 20 xi(1).
 *
 * In the result, e_alg and e_opt are P where the descents stopped, and `converged` says that both
 * met the stopping rule. That rule bounds no error, so the errors are measured against
 * sg_threshold. There is no bracket and the verdict is undecided. The first step of gamma_opt ends
 * at the q_0 of the gap ansatz. */
SG_API sg_status sg_paper_threshold(const sg_mixture *mixture, const sg_paper_options *options,
                                    sg_threshold_result **result, sg_error *error);

#endif
