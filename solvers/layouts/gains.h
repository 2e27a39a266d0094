/* The gain of a flip in double precision, for terms of any kind. It is slower than a layout, but
 * rounds no weight and cuts none down. Pairs of spins act through local fields, and other terms
 * are summed when they are asked for. */
#ifndef SG_SOLVERS_LAYOUTS_GAINS_H
#define SG_SOLVERS_LAYOUTS_GAINS_H

#include "solvers/layouts/score_terms.h"
#include "support/pool.h"

typedef struct sg_gain_term {
    double weight;
    union {
        size_t other;            /* of a pair */
        const uint32_t *indices; /* of any other term */
    };
    size_t degree;
} sg_gain_term;

typedef struct sg_gains {
    sg_score_terms list;
    size_t *offsets; /* list 2 i has the pairs of spin i, and list 2 i + 1 its other terms */
    sg_gain_term *terms;
    double *bias;
} sg_gains;

/* Does nothing if they are made already. Release `list.copy`, after a failure too. */
sg_status sg_gains_make(const sg_instance *instance, sg_pool *pool, sg_gains *gains,
                        sg_error *error);

void sg_gains_reset(const sg_gains *gains, const int8_t *spins, double *fields);
void sg_gains_flip(const sg_gains *gains, int8_t *spins, double *fields, size_t i);

static inline double sg_gain(const sg_gains *gains, const int8_t *spins, const double *fields,
                             size_t i) {
    double gain = -2 * spins[i] * fields[i];
    for (size_t t = gains->offsets[2 * i + 1]; t < gains->offsets[2 * i + 2]; t++) {
        const sg_gain_term *term = &gains->terms[t];
        int factor = gains->list.shift ? 1 : -2;
        for (size_t k = 0; k < term->degree && factor; k++) {
            const size_t j = term->indices[k] >> gains->list.shift;
            const int holds = (spins[j] > 0) == term->indices[k] % 2;
            factor *= !gains->list.shift ? spins[j] : j == i ? 1 - 2 * holds : holds;
        }
        gain += factor * term->weight;
    }
    return gain;
}

#endif
