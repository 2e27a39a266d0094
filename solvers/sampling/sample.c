/* From options to a result: chooses the method and the effort, and draws the samples. */
#include "solvers/sampling/sample.h"

#include "solvers/buckets/buckets.h"
#include "solvers/sampling/estimates.h"
#include "support/clock.h"
#include "support/options.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    RANDOM_PURPOSE = 0x5A3E0000,
    RUNS = SG_SAMPLING_RUNS,
    RUN_PAIRS = RUNS / 2,
    FIRST_SWEEPS = 4,
    LEAST_POPULATION = 2 * SG_REPLICAS
};

/* Work, in the units of sg_walker: of exact tables when auto chooses them and when they are asked
 * for, and of the largest round that is begun without a time limit. */
static const double cheap_tables = 2e9, most_tables = 1e11, most_work = 4e10;

/* Of beta times the rounding of the weights, and times the sum of their sizes. */
static const double most_rounding = 0.01, most_range = 1e11;

static const sg_sampling_options defaults = {.beta = 1, .reads = 1000, .seed = 1};

typedef struct sampler {
    const sg_instance *instance;
    sg_sampling_options options;
    sg_sampling_result *result;
    sg_score_terms list;
    sg_pool pool;
    sg_buckets buckets;
    sg_thermal_layout layout;
    sg_annealing annealing; /* the last round that ended */
    bool even;              /* then flipping every spin changes nothing */
    sg_random random;
    const char *stage;
    double deadline, next_report;
    bool cancelled;
} sampler;

const char *sg_sampling_method_name(sg_sampling_method method) {
    static const char *const names[] = {"auto", "exact", "population"};
    return (size_t)method < sizeof names / sizeof *names ? names[method] : NULL;
}

void sg_sampling_options_init(sg_sampling_options *options, size_t struct_size) {
    sg_options_fill(options, struct_size, &defaults, sizeof defaults);
}

sg_status sg_adopt_sampling(const sg_instance *instance, const sg_sampling_options *given,
                            const char *who, sg_sampling_options *options, sg_error *error) {
    *options = defaults;
    SG_TRY(sg_options_overlay(options, sizeof *options, given, error));
    if (options->reads > SG_SAMPLING_MAX_READS || options->population > SG_SAMPLING_MAX_READS ||
        options->sweeps > SG_SAMPLING_MAX_SWEEPS) {
        return sg_fail(error, SG_TOO_LARGE,
                       "the limits are 10^8 reads or replicas, and 10^9 sweeps");
    }
    const char *fault =
        !(options->beta >= 0 && isfinite(options->beta)) ? "beta must be finite and not negative"
        : !(options->seconds >= 0 && isfinite(options->seconds))
            ? "seconds must be finite and not negative"
        : !sg_sampling_method_name(options->method) ? "the method is not one of the constants"
        : options->method == SG_SAMPLING_EXACT && (options->population || options->sweeps)
            ? "exact takes neither a population nor sweeps"
            : NULL;
    if (fault) {
        return sg_fail(error, SG_INVALID, "%s", fault);
    }
    if (instance->program || sg_instance_hard_clauses(instance)) {
        return sg_fail(error, SG_UNSUPPORTED,
                       "%s takes no constraints, integers or hard clauses; give them as penalties",
                       who);
    }
    return sg_instance_require(instance, SG_FEATURE_COUPLINGS, who, error);
}

static bool go_on(void *user, double fraction) {
    sampler *self = user;
    const double now = sg_clock();
    if (self->options.progress && now >= self->next_report && !self->cancelled) {
        self->next_report = now + 0.01;
        self->cancelled = !self->options.progress(&(sg_progress){self->stage, fraction, NAN},
                                                  self->options.progress_user);
    }
    return !self->cancelled && now < self->deadline;
}

static sg_status sum_exactly(sampler *self, double work, sg_error *error) {
    const double beta = self->options.beta;
    const sg_bucket_limits limits = {work / SG_DISTRIBUTION_WORK, work / 20};
    self->stage = "exact sums";
    sg_bucket_tree tree = {0};
    SG_TRY(sg_bucket_tree_plan(&self->list, limits, &self->pool, &tree, error));
    SG_TRY(sg_buckets_eliminate(&tree,
                                (sg_bucket_request){.beta = beta, .go_on = go_on, .user = self},
                                &self->pool, &self->buckets, error));
    const sg_buckets *sums = &self->buckets;
    const double size = sg_polynomial_size(self->list.terms) + fabs(self->list.terms->constant);
    const double rounding = 1e-14 * (beta * size + (double)tree.n);
    sg_sampling_result *result = self->result;
    if (!(result->temperatures = malloc(sizeof *result->temperatures))) {
        return sg_out_of_memory(error);
    }
    *result->temperatures = result->values =
        (sg_thermal_values){beta,
                            {beta * sums->mean + sums->entropy, rounding},
                            {sg_instance_sign(self->instance) * sums->mean + 0.0, 1e-14 * size},
                            {sums->heat_capacity, rounding},
                            {sums->entropy, rounding}};
    result->temperature_count = 1;
    result->method = SG_SAMPLING_EXACT;
    result->equilibrated = true;
    return SG_OK;
}

static size_t whole_lanes(double replicas) {
    return (size_t)ceil(fmin(replicas, SG_SAMPLING_MAX_READS) / SG_REPLICAS) * SG_REPLICAS;
}

/* How many times more work the next round gets; less than 1.5 for none. The variance of log Z falls
 * about as the work grows. */
static double growth(const sampler *self, double seconds) {
    const sg_sampling_options *options = &self->options;
    if (options->population || options->sweeps) {
        return 0;
    }
    if (options->seconds > 0) {
        const double room = 0.8 * (self->deadline - sg_clock()) / seconds;
        return room > 32 ? fmin(16, room / 8) : room;
    }
    const double wanted = 2 * self->result->log_z_variance / SG_MOST_LOG_Z_VARIANCE;
    return self->result->equilibrated
               ? 0
               : fmin(fmin(fmax(wanted, 4), 16), most_work / sg_annealing_work(&self->annealing));
}

/* A round that the time cuts short leaves the result of the one before. */
static sg_status anneal(sampler *self, sg_error *error) {
    const sg_sampling_options *options = &self->options;
    SG_TRY(sg_thermal_layout_create(&self->list, &self->pool, &self->layout, error));
    if (options->beta * self->layout.rounding > most_rounding ||
        options->beta * sg_polynomial_size(self->list.terms) > most_range) {
        return sg_fail(error, SG_UNSUPPORTED,
                       "at beta = %g the rounding of the weights would bias population annealing; "
                       "lower beta, or the largest weights",
                       options->beta);
    }
    self->stage = "population annealing";
    self->result->method = SG_SAMPLING_POPULATION;
    /* Twice as many replicas as reads, so that even a heavy run gives none twice. */
    double population = options->population
                            ? (double)options->population
                            : fmax(LEAST_POPULATION, 2.0 * (double)options->reads / RUNS);
    double sweeps = options->sweeps        ? (double)options->sweeps
                    : options->seconds > 0 ? 1
                                           : FIRST_SWEEPS;
    if (whole_lanes(population) * RUNS < options->reads) {
        return sg_fail(error, SG_INVALID, "%d runs with a population of %zu cannot give %zu reads",
                       RUNS, whole_lanes(population), options->reads);
    }
    for (uint64_t round = 0;; round++) {
        const double began = sg_clock();
        sg_annealing next = {&self->layout,           options->beta * self->layout.unit,
                             whole_lanes(population), (size_t)sweeps,
                             options->seed,           .round = round};
        const sg_status status = sg_anneal_populations(&next, go_on, self, error);
        sg_annealing_release(status == SG_OK ? &self->annealing : &next);
        if (status != SG_OK) {
            return round && !self->cancelled && status != SG_NO_MEMORY ? SG_OK : status;
        }
        self->annealing = next;
        SG_TRY(sg_estimate_from_runs(self->instance, &next, self->result, error));
        const double factor = growth(self, sg_clock() - began);
        if (factor < 1.5) {
            return SG_OK;
        }
        sweeps = floor(sweeps * sqrt(factor));
        population = (double)next.population * factor * (double)next.sweeps / sweeps;
        population = fmax((double)next.population, population - SG_REPLICAS / 2.0);
    }
}

/* Exact samples stand in for the replicas of runs of equal weight. */
static void draw(sampler *self, size_t run, size_t replica, int8_t *spins) {
    if (self->result->method == SG_SAMPLING_EXACT) {
        sg_buckets_draw(&self->buckets, &self->random, spins);
        return;
    }
    sg_annealing_replica(&self->annealing, run, replica, spins);
    const bool flipped = self->even && sg_random_bits(&self->random) % 2;
    for (size_t i = 0; flipped && i < self->result->variables; i++) {
        spins[i] = (int8_t)-spins[i];
    }
}

/* Takes replicas at equal distances in weight, and puts each at a random place among the rows. */
static sg_status draw_samples(sampler *self, const double *weights, sg_error *error) {
    sg_sampling_result *result = self->result;
    const size_t n = result->variables;
    const double offset = sg_random_uniform(&self->random);
    double before = 0;
    for (size_t k = 0, run = 0; k < result->reads; k++) {
        const double at = ((double)k + offset) / (double)result->reads;
        for (; run + 1 < RUNS && at >= before + weights[run]; run++) {
            before += weights[run];
        }
        const double share = fmin((at - before) / weights[run], 1 - 1e-12);
        const size_t place = sg_random_bits(&self->random) % (k + 1);
        int8_t *sample = result->samples + place * n;
        memmove(result->samples + k * n, sample, n);
        result->objectives[k] = result->objectives[place];
        draw(self, run, (size_t)(share * (double)result->population), sample);
        SG_TRY(sg_instance_objective(self->instance, sample, &result->objectives[place], error));
        for (size_t i = 0; i < n; i++) {
            sample[i] = (int8_t)sg_instance_value(self->instance, sample[i]);
        }
        if (k % 64 == 0 && !go_on(self, at)) {
            return SG_CANCELLED;
        }
    }
    return SG_OK;
}

/* Pairs may all agree by chance, so the error is at least what one more could change. */
static sg_estimate mean_of_pairs(const double *weights, const double *values, size_t stride,
                                 size_t pairs) {
    const sg_estimate mean = sg_weighted_mean(weights, values, stride, RUN_PAIRS);
    return (sg_estimate){mean.value, fmax(mean.error, 1 / (RUN_PAIRS * (double)pairs))};
}

/* Replicas of one run are related, so overlaps are between the runs of a pair. */
static sg_status find_overlaps(sampler *self, const double *run_weights, sg_error *error) {
    sg_sampling_result *result = self->result;
    const size_t n = result->variables, bins = n + 1;
    const size_t exact_pairs = 16 + (result->reads < 8192 ? result->reads : 8192) / 8;
    const size_t pairs = result->population ? result->population : exact_pairs;
    double *chances = sg_pool_take(&self->pool, RUN_PAIRS * bins, sizeof *chances), total = 0;
    int8_t *spins = sg_pool_take_raw(&self->pool, 2, n);
    SG_TRY(sg_pool_status(&self->pool, error));
    double weights[RUN_PAIRS], means[RUN_PAIRS] = {0}, squares[RUN_PAIRS] = {0};
    for (size_t p = 0; p < RUN_PAIRS; p++) {
        total += weights[p] = run_weights[2 * p] * run_weights[2 * p + 1] + 1e-300;
    }
    for (size_t p = 0; p < RUN_PAIRS; p++) {
        weights[p] /= total;
        for (size_t k = 0; k < pairs && (k % 64 || go_on(self, 1)); k++) {
            draw(self, 2 * p, k, spins);
            draw(self, 2 * p + 1, k, spins + n);
            size_t equal = 0;
            for (size_t i = 0; i < n; i++) {
                equal += spins[i] == spins[n + i];
            }
            const double q = 2 * (double)equal / (double)n - 1;
            chances[p * bins + equal] += 1 / (double)pairs;
            means[p] += q / (double)pairs;
            squares[p] += q * q / (double)pairs;
        }
    }
    for (size_t k = 0; k < bins; k++) {
        result->overlap_distribution[k] = mean_of_pairs(weights, chances + k, bins, pairs);
    }
    result->mean_overlap = mean_of_pairs(weights, means, 1, pairs);
    result->mean_squared_overlap = mean_of_pairs(weights, squares, 1, pairs);
    return self->cancelled ? SG_CANCELLED : SG_OK;
}

static sg_status find_distribution(sampler *self, sg_error *error) {
    const sg_sampling_options *options = &self->options;
    SG_TRY(sg_list_score_terms(self->instance, &self->list, error));
    const sg_polynomial *terms = self->list.terms;
    if (!isfinite(options->beta * (sg_polynomial_size(terms) + fabs(terms->constant)))) {
        return sg_fail(error, SG_INVALID, "log Z would overflow at beta = %g", options->beta);
    }
    self->even = sg_score_is_even(&self->list);
    if (options->method == SG_SAMPLING_EXACT) {
        sg_error cause = {0};
        const sg_status status = sum_exactly(self, most_tables, &cause);
        return status == SG_OK ? SG_OK
                               : sg_fail(error, status,
                                         "exact needs few variables or a low treewidth, but %.900s",
                                         cause.message);
    }
    if (options->method == SG_SAMPLING_AUTO && !options->population && !options->sweeps) {
        /* Tables are cheap if they cost no more than a first round of annealing would. */
        const double cheap = fmax(cheap_tables, 1e5 * (double)terms->variables);
        const sg_status status = sum_exactly(
            self, options->seconds > 0 ? fmin(most_tables, 4e8 * options->seconds) : cheap, error);
        if (status != SG_TOO_LARGE) {
            return status;
        }
    }
    return anneal(self, error);
}

static sg_status take_samples(sampler *self, sg_error *error) {
    const size_t n = sg_instance_variables(self->instance), reads = self->options.reads;
    SG_TRY(sg_require_memory((double)reads * ((double)n + 8) + 8 * (RUN_PAIRS + 2) * (double)n,
                             "the samples", error));
    sg_sampling_result *result = self->result = sg_allocate(1, sizeof *result);
    if (!result || !(result->samples = sg_allocate(reads + 1, n)) ||
        !(result->objectives = sg_allocate(reads + 1, sizeof(double))) ||
        !(result->overlap_distribution = sg_allocate(n + 1, sizeof(sg_estimate)))) {
        return sg_out_of_memory(error);
    }
    result->variables = n;
    result->reads = reads;
    result->values.beta = self->options.beta;
    SG_TRY(find_distribution(self, error));
    double weights[RUNS];
    for (size_t run = 0; run < RUNS; run++) {
        weights[run] = 1.0 / RUNS;
    }
    if (result->method == SG_SAMPLING_POPULATION) {
        (void)sg_run_weights(&self->annealing, self->annealing.count - 1, weights);
    }
    self->stage = "drawing samples";
    self->deadline = INFINITY;
    SG_TRY(draw_samples(self, weights, error));
    return find_overlaps(self, weights, error);
}

sg_status sg_instance_sample(const sg_instance *instance, const sg_sampling_options *options,
                             sg_sampling_result **result, sg_error *error) {
    if (!instance || !result) {
        return sg_fail(error, SG_INVALID, "the instance and the result must not be NULL");
    }
    *result = NULL;
    const double began = sg_clock();
    sampler self = {.instance = instance};
    SG_TRY(sg_adopt_sampling(instance, options, "sample", &self.options, error));
    self.random = sg_random_stream(self.options.seed, RANDOM_PURPOSE, 0);
    self.deadline = self.options.seconds > 0 ? began + self.options.seconds : INFINITY;
    sg_status status = take_samples(&self, error);
    if (status == SG_CANCELLED) {
        status = self.cancelled
                     ? sg_fail(error, SG_CANCELLED, "interrupted, so there are no samples")
                     : sg_fail(error, SG_NOT_CONVERGED,
                               "the time ran out before there were any samples; raise --time");
    }
    if (status == SG_OK) {
        self.result->seconds = sg_clock() - began;
        *result = self.result;
    } else {
        sg_sampling_result_free(self.result);
    }
    sg_annealing_release(&self.annealing);
    sg_pool_release(&self.pool);
    sg_polynomial_release(&self.list.copy);
    return status;
}

void sg_sampling_result_free(sg_sampling_result *result) {
    if (result) {
        free(result->samples);
        free(result->objectives);
        free(result->overlap_distribution);
        free(result->temperatures);
        free(result);
    }
}
