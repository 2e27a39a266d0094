#ifndef SG_THEORY_CAVITY_CAVITY_H
#define SG_THEORY_CAVITY_CAVITY_H

#include "theory/certify/checker/proof.h"

/* What sg_cavity_bound refuses before any work. The model may be NULL, but not the options. */
sg_status sg_cavity_check(const sg_mixture *model, double degree, const sg_cavity_options *options,
                          sg_error *error);

/* Searches for a good tree. `best` and its `share` start as the best with one step, and end as the
 * best found with up to `steps` steps. */
sg_status sg_cavity_add_steps(size_t steps, sg_watcher watcher, sg_cavity_witness *best,
                              double *share, sg_error *error);

#endif
