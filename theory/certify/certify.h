#ifndef SG_THEORY_CERTIFY_CERTIFY_H
#define SG_THEORY_CERTIFY_CERTIFY_H

#include "spinglass/certify.h"
#include "theory/certify/checker/proof.h"

/* Solves the model, and adds its minimisers to the proof in the shape that the checker bounds best.
 * No proof relies on this code: a poor witness only gives a wide bound. */
sg_status sg_propose_witnesses(const sg_mixture *mixture, const sg_certify_options *options,
                               sg_proof *proof, sg_error *error);

sg_status sg_certify_cavity(const sg_cavity_witness *tree, sg_certificate **certificate,
                            sg_error *error);

/* Who proved that the cavity formula is a bound, or that we know of no proof. A bound of 1 is
 * `trivial`. */
const char *sg_cavity_source(bool trivial, bool regular_cut, size_t steps, bool *theorem);

#endif
