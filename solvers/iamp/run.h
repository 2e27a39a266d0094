/* The state of a batch of IAMP starts. */
#ifndef SG_SOLVERS_IAMP_RUN_H
#define SG_SOLVERS_IAMP_RUN_H

#include "model/hamiltonians/hamiltonian.h"
#include "solvers/iamp/schedule.h"
#include "solvers/iamp/vectors.h"
#include "spinglass/iamp.h"

enum {
    SG_IAMP_MAX_BRANCHES = 16
};

/* These two are part of the checkpoint format. */
typedef struct sg_iamp_clock {
    uint64_t position;   /* in the schedule */
    uint64_t previous;   /* the position before the last step */
    uint64_t increments; /* the steps taken, some of which span several positions */
    uint64_t branches;   /* those that have been passed */
} sg_iamp_clock;

typedef struct sg_iamp_start {
    double slope_ratio; /* mean(u) / rms(u) */
    double stretch;     /* m over Phi_x */
    double best_energy; /* NaN before the first rounding */
} sg_iamp_start;

struct sg_iamp {
    const sg_instance *instance;
    const sg_hamiltonian *hamiltonian;
    sg_vector_space space;
    sg_iamp_options options;
    uint64_t branch_positions[SG_IAMP_MAX_BRANCHES];
    sg_iamp_schedule schedule; /* it has no table unless the controls are the optimal Ising ones */
    sg_evaluator *evaluator;
    size_t n, stride;
    double end_time;
    size_t ring_length, basis_length;
    sg_iamp_clock clock;
    bool gradient_ready;
    bool half_stepped; /* the controls failed, perhaps after some starts had moved */

    sg_pool pool;
    sg_iamp_start *starts;
    /* One vector for each start. */
    float *m, *x;
    float *prediction; /* z plus the Onsager term: what the next gradient is known to hold */
    float *previous;   /* m before the last step, or in the projection form its gradient */
    /* Several unit vectors for each start. */
    float *ring;  /* the last increments */
    float *basis; /* of the earlier magnetisations */
    int8_t *spins;

    float *gradients, *signs;
    double *energies, *sign_energies;
    float *control_u, *control_v;
};

static inline double sg_iamp_time_at(const sg_iamp *iamp, size_t position) {
    return iamp->schedule.positions[position].overlap;
}

/* From H to the reported energy. */
static inline double sg_iamp_per_spin(const sg_iamp *iamp, double energy) {
    return energy / (double)iamp->n * iamp->hamiltonian->scale;
}

/* Fails if the starts are not all at the same time. */
sg_status sg_iamp_require_whole(const sg_iamp *iamp, sg_error *error);

/* Makes the gradients and energies at m current. */
sg_status sg_iamp_evaluate(sg_iamp *iamp, sg_error *error);

/* Each start keeps a ring of recent increments, and at most so many further vectors beside the
 * basis of the projection and spherical forms. */
enum {
    SG_IAMP_START_VECTORS = 7
};
size_t sg_iamp_ring_length(const sg_iamp_options *options, size_t n);

#endif
