/* Population annealing, after Hukushima and Iba. At each step in beta the replicas are resampled by
 * their change of weight, whose mean is the ratio of the partition functions, and then swept.
 * Everything here is in the layout's units. */
#ifndef SG_SOLVERS_SAMPLING_ANNEALING_H
#define SG_SOLVERS_SAMPLING_ANNEALING_H

#include "solvers/sampling/thermal_layout.h"
#include "spinglass/sampling.h"
#include "support/numerics/random.h"

typedef struct sg_sampled_moments {
    double log_z, mean, variance;
} sg_sampled_moments;

/* Set the first six fields; release it after any status. */
typedef struct sg_annealing {
    const sg_thermal_layout *layout;
    double beta;
    size_t population, sweeps;
    uint64_t seed, round; /* which names the random numbers, with the seed */

    /* From 0. The final beta stands twice: the second time, the replicas stay at it for a quarter
     * as many sweeps as they took to get there. */
    size_t count;
    double *betas;
    sg_pool pool;                /* of the next two */
    sg_sampled_moments *moments; /* `count` for each run */
    uint64_t *lanes;             /* of each run's last replicas: n for each SG_REPLICAS of them */
} sg_annealing;

/* Called on the caller's thread. False gives SG_CANCELLED. */
typedef bool (*sg_go_on_fn)(void *user, double fraction);

/* A pilot run chooses the temperatures, so that they do not depend on the runs that count. */
sg_status sg_anneal_populations(sg_annealing *annealing, sg_go_on_fn go_on, void *user,
                                sg_error *error);
void sg_annealing_release(sg_annealing *annealing);

/* That of all runs, in the units of sg_walker. */
double sg_annealing_work(const sg_annealing *annealing);

void sg_annealing_replica(const sg_annealing *annealing, size_t run, size_t replica, int8_t *spins);

#endif
