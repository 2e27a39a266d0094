/* The Boltzmann distribution of an instance. A solution's weight is exp(-beta objective) where that
 * is minimised, and exp(beta objective) where it is maximised. Values are of the whole instance and
 * not per spin, and errors are standard errors. docs/methods/sampling.md has the methods and the
 * tests. */
#ifndef SPINGLASS_SAMPLING_H
#define SPINGLASS_SAMPLING_H

#include "spinglass/instance.h"
#include "spinglass/threshold.h"

/* The largest `reads` and `sweeps`. */
#define SG_SAMPLING_MAX_READS 100000000
#define SG_SAMPLING_MAX_SWEEPS 1000000000

/* The independent runs of population annealing, whose scatter gives the errors. */
#define SG_SAMPLING_RUNS 32

/* How to sample. */
typedef enum sg_sampling_method {
    SG_SAMPLING_AUTO = 0,  /* exact where that is cheap, unless `population` or `sweeps` is set */
    SG_SAMPLING_EXACT = 1, /* for few variables, or a low treewidth */
    SG_SAMPLING_POPULATION = 2 /* SG_SAMPLING_RUNS independent runs of population annealing */
} sg_sampling_method;

/* "auto", "exact" or "population"; NULL for any other number. */
SG_API const char *sg_sampling_method_name(sg_sampling_method method);

/* The options of sg_instance_sample. Without `seconds` the result depends on the seed, and not on
 * the threads. */
typedef struct sg_sampling_options {
    size_t struct_size;
    double beta;  /* finite and not negative; default 1 */
    size_t reads; /* the samples to return, which may be none; default 1000 */
    sg_sampling_method method;
    /* The replicas of a run, rounded up to a multiple of 64, and their sweeps at each temperature.
     * If both are 0 they grow until the runs are equilibrated, or fill `seconds`. */
    size_t population, sweeps;
    double seconds; /* of wall time; 0 for no limit */
    uint64_t seed;  /* default 1 */
    sg_progress_fn progress;
    void *progress_user;
} sg_sampling_options;

/* Fills the options with their defaults. */
SG_API void sg_sampling_options_init(sg_sampling_options *options, size_t struct_size);

/* Thermal means at one inverse temperature. Z is the sum of the weights. */
typedef struct sg_thermal_values {
    double beta;
    sg_estimate log_z, mean_objective;
    sg_estimate heat_capacity; /* beta^2 times the variance of the objective */
    sg_estimate entropy;       /* in nats */
} sg_thermal_values;

/* Samples, and the thermal means that came with them. */
typedef struct sg_sampling_result {
    sg_sampling_method method; /* the one that ran */
    /* If not, neither the samples nor the errors can be trusted, and `shortfall` names the test
     * that failed. */
    bool equilibrated;
    char shortfall[256];
    sg_thermal_values values; /* at the beta that was asked for */

    size_t variables, reads;
    int8_t *samples;    /* `reads` rows in the problem's own variables, in a random order */
    double *objectives; /* one for each sample */

    /* Of two independent samples: q is the mean over the variables of the product of their spins.
     * Entry k of the variables + 1 in the distribution is the chance that q = 2 k / variables - 1.
     */
    sg_estimate mean_overlap, mean_squared_overlap;
    sg_estimate *overlap_distribution;

    /* Those on the way, by rising beta. The last is `values`, and the only one if exact. */
    size_t temperature_count;
    sg_thermal_values *temperatures;

    size_t population, sweeps; /* as in the options; 0 if exact */
    double log_z_variance;     /* between runs; 0 if exact */
    double seconds;            /* of wall time */
} sg_sampling_result;

/* Draws samples, and estimates log Z and other means. `options` may be NULL. Failing to equilibrate
 * is no error: see `equilibrated`. If no run has ended when the time does, the status is
 * SG_NOT_CONVERGED. Constraints and hard clauses are refused. */
SG_API sg_status sg_instance_sample(const sg_instance *instance, const sg_sampling_options *options,
                                    sg_sampling_result **result, sg_error *error);

/* Frees a result. */
SG_API void sg_sampling_result_free(sg_sampling_result *result);

/* The inverse temperature of given samples, and whether they are thermal at all. */
typedef struct sg_beta_fit {
    sg_estimate beta; /* NaN if the samples have no finite one */
    sg_verdict thermal;
    char reason[256]; /* for that verdict */
    /* The p-values of three tests, of which NaN was not made: that one beta fits samples of every
     * objective, that no variable is biased, and that the mean objective is the thermal one. */
    double p_shape, p_bias, p_mean;
    sg_estimate mean_objective, thermal_mean_objective; /* of the samples, and at that beta */
} sg_beta_fit;

/* The beta of `count` independent solutions, by maximum pseudo-likelihood. `occurrences` may be
 * NULL for one each. `options` may be NULL; they serve to find the thermal mean, whatever their
 * `beta` and `reads`. */
SG_API sg_status sg_fit_beta(const sg_instance *instance, size_t count, const int8_t *solutions,
                             const size_t *occurrences, const sg_sampling_options *options,
                             sg_beta_fit **fit, sg_error *error);

/* Frees a fit. */
SG_API void sg_beta_fit_free(sg_beta_fit *fit);

#endif
