/* Where to cut the steps of a gamma, so that the checker's bounds inside them are tight. */
#ifndef SG_THEORY_CERTIFY_CUTS_H
#define SG_THEORY_CERTIFY_CUTS_H

#include "model/mixtures/mixture.h"
#include "theory/certify/checker/proof.h"
#include "theory/parisi/result.h"

typedef struct sg_proposer {
    sg_proof *proof;
    sg_mixture xi;    /* without the Gaussian field */
    double scale;     /* sqrt(2 xi(1)), the unit of energy */
    double tolerance; /* in that unit */
    sg_watcher watcher;
} sg_proposer;

/* In that unit, heights up to this stand for 0. */
#define SG_LEAST_HEIGHT 1e-14

/* Steps are measured by their share of the variance, xi'(t) / xi'(1). */
double sg_share_at(const sg_proposer *from, double t);
double sg_time_of_share(const sg_proposer *from, double share);

/* A witness without steps, which the proof owns. */
sg_status sg_add_witness(sg_proof *proof, size_t capacity, sg_witness **witness, sg_error *error);

/* Passes over a step that does not start after the last one and before 1. */
void sg_append_step(sg_witness *witness, double start, double height, bool retimed);

/* Adds the same gamma on finer steps, as a control. Its clock is retimed on the overlaps, which
 * leave out the gaps. */
sg_status sg_add_control(const sg_proposer *from, const sg_witness *gamma, size_t gap_count,
                         const sg_gap *gaps, sg_error *error);

#endif
