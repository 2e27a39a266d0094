/* Given all the others, a thermal spin has flipped from its present value with the chance
 * 1 / (1 + exp(beta cost)), where the cost is what the flip would take from the score. The product
 * of the chances of staying is Besag's pseudo-likelihood, which needs no partition function. */
#include "solvers/layouts/gains.h"
#include "solvers/sampling/sample.h"
#include "support/numerics/roots.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* Fewer reads give no verdict, and a p-value below this, four standard errors, says no. */
static const double least_reads = 30, least_p = 6e-5;

/* Costs and scores are in units of the largest cost. */
typedef struct recording {
    size_t count, n;
    const int8_t *solutions;
    sg_pool pool;
    sg_gains gains;
    double *weights, reads; /* the occurrences, and their sum */
    double *scores, *costs, unit;
    double mean; /* of the scores */
} recording;

static sg_status measure(const sg_instance *instance, const size_t *occurrences, recording *self,
                         sg_error *error) {
    SG_TRY(sg_gains_make(instance, &self->pool, &self->gains, error));
    self->weights = sg_pool_take(&self->pool, self->count, sizeof *self->weights);
    self->scores = sg_pool_take(&self->pool, self->count, sizeof *self->scores);
    self->costs = sg_pool_take(&self->pool, self->count * self->n, sizeof *self->costs);
    int8_t *spins = sg_pool_take(&self->pool, self->n, sizeof *spins);
    SG_TRY(sg_pool_status(&self->pool, error));
    for (size_t s = 0; s < self->count; s++) {
        const int8_t *solution = self->solutions + s * self->n;
        double *costs = self->costs + s * self->n;
        self->weights[s] = occurrences ? (double)occurrences[s] : 1;
        SG_TRY(sg_instance_score(instance, solution, &self->scores[s], error));
        for (size_t i = 0; i < self->n; i++) {
            spins[i] = solution[i] > 0 ? 1 : -1;
        }
        sg_gains_reset(&self->gains, spins, costs);
        for (size_t i = 0; i < self->n; i++) {
            costs[i] = -sg_gain(&self->gains, spins, costs, i);
        }
    }
    for (size_t k = 0; k < self->count * self->n; k++) {
        self->unit = fmax(self->unit, fabs(self->costs[k]));
    }
    self->unit = self->unit > 0 ? self->unit : 1;
    for (size_t k = 0; k < self->count * self->n; k++) {
        /* Decimal weights that cancel leave a rounding error, which is no gain. */
        self->costs[k] =
            fabs(self->costs[k]) > 1e-13 * self->unit ? self->costs[k] / self->unit : 0;
    }
    for (size_t s = 0; s < self->count; s++) {
        self->mean += self->weights[s] / self->reads * (self->scores[s] /= self->unit);
    }
    return SG_OK;
}

static double flip_chance(double beta, double cost) {
    return 1 / (1 + exp(beta * cost));
}

/* Of the logarithm of the pseudo-likelihood. It falls as beta rises. */
static double slope(double beta, const void *context) {
    const recording *self = context;
    double total = 0;
    for (size_t s = 0; s < self->count; s++) {
        for (size_t k = s * self->n; k < (s + 1) * self->n; k++) {
            total += self->weights[s] * self->costs[k] * flip_chance(beta, self->costs[k]);
        }
    }
    return total;
}

static double find_beta(const recording *self) {
    const sg_function f = {slope, self};
    sg_sample near = sg_sample_at(f, 0), far = sg_sample_at(f, copysign(1, near.value));
    while (near.value != 0 && !sg_opposite_signs(near.value, far.value)) {
        if (far.value == 0 || fabs(far.x) > 1e15) {
            return copysign(INFINITY, far.x);
        }
        near = far;
        far = sg_sample_at(f, 4 * far.x);
    }
    return near.value == 0 ? 0 : sg_find_root(f, near, far, 1e-10 * fabs(far.x)).x;
}

/* Sums over the reads of products of two slopes, and the curvatures that they would equal if the
 * spins' terms were independent. The slopes are by beta, and by the g of exp(g score^2). */
typedef struct information {
    double slope, spread[2][2], curvature[2][2];
} information;

static information inform(const recording *self, double beta) {
    information sums = {0};
    for (size_t s = 0; s < self->count; s++) {
        double slopes[2] = {0, 0};
        for (size_t k = s * self->n; k < (s + 1) * self->n; k++) {
            const double cost = self->costs[k], chance = flip_chance(beta, cost);
            const double changes[2] = {cost, cost * (2 * (self->scores[s] - self->mean) - cost)};
            for (size_t a = 0; a < 4; a++) {
                sums.curvature[a / 2][a % 2] +=
                    self->weights[s] * chance * (1 - chance) * changes[a / 2] * changes[a % 2];
            }
            slopes[0] += chance * changes[0];
            slopes[1] += chance * changes[1];
        }
        sums.slope += self->weights[s] * slopes[1];
        for (size_t a = 0; a < 4; a++) {
            sums.spread[a / 2][a % 2] += self->weights[s] * slopes[a / 2] * slopes[a % 2];
        }
    }
    return sums;
}

static double p_value(double difference, double variance) {
    return variance > 0 ? erfc(fabs(difference) / sqrt(2 * variance)) : 1;
}

/* Rao's score test of g = 0, less the part of its slope that the fit of beta has taken. Of the two
 * variances, the spread misses rare flips and the curvature misses correlations. */
static double test_shape(const information *sums) {
    const double share = sums->curvature[0][1] / sums->curvature[0][0];
    const double spread =
        sums->spread[1][1] - 2 * share * sums->spread[0][1] + share * share * sums->spread[0][0];
    const double curvature = sums->curvature[1][1] - share * sums->curvature[0][1];
    return p_value(sums->slope, fmax(spread, curvature) + 1e-9 * sums->curvature[1][1] + 1e-20);
}

/* Whether each variable is up as often as its chances say, by Bernstein's and Bonferroni's
 * inequalities, which also hold where flips are rare. */
static double test_bias(const recording *self, double beta, size_t *worst) {
    double least = 1;
    for (size_t i = 0; i < self->n; i++) {
        double excess = 0, variance = 1e-300;
        for (size_t s = 0; s < self->count; s++) {
            const double chance = flip_chance(beta, self->costs[s * self->n + i]);
            excess += self->weights[s] * (self->solutions[s * self->n + i] > 0 ? chance : -chance);
            variance += self->weights[s] * chance * (1 - chance);
        }
        const double p =
            2 * (double)self->n * exp(-excess * excess / (2 * (variance + fabs(excess) / 3)));
        *worst = p < least ? i : *worst;
        least = fmin(least, p);
    }
    return least;
}

#define CONCLUDE(fit, verdict, ...)                                                                \
    ((fit)->thermal = (verdict), (void)snprintf((fit)->reason, sizeof(fit)->reason, __VA_ARGS__))

/* The other tests see only single flips, which stay thermal in a device that has frozen. The fit
 * and the mean err together, so the error of beta, as one of the mean, overstates their
 * difference's. */
static sg_status test_mean(const sg_instance *instance, sg_sampling_options options, double reads,
                           sg_beta_fit *fit, sg_error *error) {
    sg_sampling_result *thermal = NULL;
    sg_error cause = {0};
    options.beta = fmax(fit->beta.value, 1e-3 * fit->beta.error);
    options.reads = 0;
    const sg_status status = sg_instance_sample(instance, &options, &thermal, &cause);
    if (status == SG_CANCELLED || status == SG_NO_MEMORY) {
        return sg_fail(error, status, "%s", status == SG_CANCELLED ? "interrupted" : cause.message);
    }
    if (status != SG_OK || !thermal->equilibrated) {
        CONCLUDE(
            fit, SG_VERDICT_UNDECIDED,
            "single flips are thermal, but the thermal mean to compare with is unknown: %.170s",
            thermal ? thermal->shortfall : cause.message);
    } else {
        const sg_estimate mean = fit->thermal_mean_objective = thermal->values.mean_objective;
        const double deviation = sqrt(thermal->values.heat_capacity.value) / options.beta;
        const double spread = fmax(deviation * fit->beta.error, 1 / sqrt(reads)) * deviation;
        const double both = hypot(fmax(spread, fit->mean_objective.error), mean.error);
        fit->p_mean = p_value(both > 0 ? (fit->mean_objective.value - mean.value) / both : 0, 1);
        if (fit->p_mean < least_p) {
            CONCLUDE(fit, SG_VERDICT_NO,
                     "single flips are thermal, but the mean objective is %.6g and not %.6g",
                     fit->mean_objective.value, mean.value);
        } else {
            CONCLUDE(fit, SG_VERDICT_YES, "no test finds a departure from the Boltzmann weights");
        }
    }
    sg_sampling_result_free(thermal);
    return SG_OK;
}

static sg_status judge(const sg_instance *instance, const recording *self,
                       sg_sampling_options options, sg_beta_fit *fit, sg_error *error) {
    double squares = 0;
    for (size_t s = 0; s < self->count; s++) {
        squares += self->weights[s] * pow(self->scores[s] - self->mean, 2);
    }
    fit->mean_objective =
        (sg_estimate){sg_instance_sign(instance) * self->unit * self->mean,
                      self->unit * sqrt(squares / self->reads / (self->reads - 1))};
    const double beta = find_beta(self);
    const information sums = isfinite(beta) ? inform(self, beta) : (information){0};
    if (!(sums.curvature[0][0] > 0)) {
        CONCLUDE(fit, beta < 0 ? SG_VERDICT_NO : SG_VERDICT_UNDECIDED, "%s",
                 beta < 0 ? "no flip makes any sample worse; is the sense the right one?"
                          : "no flip improves any sample, so they have no finite beta");
        return SG_OK;
    }
    /* Godambe's sandwich. A few reads cannot measure the spread, which for pairs is about twice the
     * curvature. */
    const double least = self->reads < least_reads ? (double)sg_instance_degree(instance) : 1;
    const double spread = fmax(sums.spread[0][0], least * sums.curvature[0][0]);
    fit->beta = (sg_estimate){beta / self->unit, sqrt(spread) / sums.curvature[0][0] / self->unit};
    if (self->reads < least_reads) {
        CONCLUDE(fit, SG_VERDICT_UNDECIDED, "the tests need at least %g reads", least_reads);
        return SG_OK;
    }
    size_t worst = 0;
    fit->p_shape = test_shape(&sums);
    fit->p_bias = test_bias(self, beta, &worst);
    if (fit->beta.value < -4 * fit->beta.error) {
        CONCLUDE(fit, SG_VERDICT_NO, "they are worse than random; is the sense the right one?");
    } else if (fit->p_shape < least_p) {
        CONCLUDE(fit, SG_VERDICT_NO, "better and worse samples do not share one temperature");
    } else if (fit->p_bias < least_p) {
        CONCLUDE(fit, SG_VERDICT_NO, "the variable at place %zu, counted from 0, is biased", worst);
    } else {
        return test_mean(instance, options, self->reads, fit, error);
    }
    return SG_OK;
}

sg_status sg_fit_beta(const sg_instance *instance, size_t count, const int8_t *solutions,
                      const size_t *occurrences, const sg_sampling_options *options,
                      sg_beta_fit **fit, sg_error *error) {
    if (!instance || !solutions || !fit) {
        return sg_fail(error, SG_INVALID, "the instance, samples and result must not be NULL");
    }
    *fit = NULL;
    sg_sampling_options adopted;
    SG_TRY(sg_adopt_sampling(instance, options, "a fit of beta", &adopted, error));
    recording self = {count, sg_instance_variables(instance), .solutions = solutions};
    for (size_t s = 0; s < count; s++) {
        self.reads += occurrences ? (double)occurrences[s] : 1;
    }
    if (self.reads == 0) {
        return sg_fail(error, SG_INVALID, "there are no samples to fit");
    }
    SG_TRY(sg_require_memory(8 * (double)count * (double)(self.n + 2), "a fit of beta", error));
    sg_beta_fit found = {{NAN, NAN}, .p_shape = NAN, NAN, NAN, {NAN, NAN}, {NAN, NAN}};
    sg_status status = measure(instance, occurrences, &self, error);
    status = status == SG_OK ? judge(instance, &self, adopted, &found, error) : status;
    sg_pool_release(&self.pool);
    sg_polynomial_release(&self.gains.list.copy);
    SG_TRY(status);
    if (!(*fit = malloc(sizeof **fit))) {
        return sg_out_of_memory(error);
    }
    **fit = found;
    return SG_OK;
}

void sg_beta_fit_free(sg_beta_fit *fit) {
    free(fit);
}
