/* How near an instance is to a mean-field model, and what the theory then predicts. */
#include "model/instances/instance.h"
#include "model/instances/structure.h"
#include "spinglass/threshold.h"
#include "support/error.h"
#include "support/memory.h"
#include "theory/cavity/one_step.h"

#include <math.h>
#include <stdlib.h>

/* Where we take universality to hold; docs/reference/solve.md gives the reasons. */
static const double least_spins = 100, least_neighbours = 30, most_row_spread = 0.2,
                    negligible_share = 0.01, most_field_share = 0.03;

/* A best H is near offset + N e, for the thresholds e of the mixture. */
typedef struct nearest_model {
    sg_mixture mixture;
    double offset;
} nearest_model;

typedef struct moments {
    double sum, squares, fourths;
    double row_spread;
} moments;

/* In the units of H. `rows` is scratch. */
static moments block_moments(const sg_term_block *block, size_t n, double scale, double *rows) {
    moments found = {0};
    for (size_t i = 0; i < n; i++) {
        rows[i] = 0;
    }
    for (size_t t = 0; t < block->count; t++) {
        const double weight = block->weights[t] / scale, square = weight * weight;
        found.sum += weight;
        found.squares += square;
        found.fourths += square * square;
        for (size_t k = 0; k < block->degree; k++) {
            rows[block->indices[t * block->degree + k]] += square;
        }
    }
    double mean_norm = 0;
    for (size_t i = 0; i < n; i++) {
        mean_norm += sqrt(rows[i]) / (double)n;
    }
    const double mean_square = (double)block->degree * found.squares / (double)n;
    found.row_spread = sqrt(fmax(0, mean_square / (mean_norm * mean_norm) - 1));
    return found;
}

/* Takes in one degree. A negative mean of the pairs only keeps the spins balanced, where their
 * products add up to -N/2; any other mean must be too weak to order them. */
static const char *add_degree(const sg_term_block *block, size_t n, const moments *found,
                              nearest_model *model) {
    const double spins = (double)n, slots = (double)block->count / sg_block_density(block, n);
    const double mean = found->sum / slots, variance = found->squares - mean * found->sum;
    const double neighbours =
        (double)block->degree * found->squares * found->squares / found->fourths / spins;
    const double ordered_energy = block->degree % 2 ? fabs(found->sum) : found->sum;
    if (block->degree > SG_MAX_DEGREE || neighbours < least_neighbours) {
        return "too few couplings of like size meet at a spin";
    }
    if (found->row_spread > most_row_spread) {
        return "the rows are uneven";
    }
    if (variance < negligible_share * found->squares ||
        (block->degree == 2 ? ordered_energy : fabs(ordered_energy)) > sqrt(variance * spins / 2)) {
        return "the mean coupling outweighs the disorder";
    }
    model->mixture.coefficients[block->degree] = variance / spins;
    model->offset -= block->degree == 2 ? mean * spins / 2 : 0;
    return NULL;
}

static sg_status measure_blocks(const sg_polynomial *terms, double scale, sg_prediction *figures,
                                nearest_model *model, sg_error *error) {
    const size_t n = terms->variables;
    double *rows = sg_allocate_raw(n, sizeof *rows), leading_share = 0;
    if (!rows) {
        return sg_out_of_memory(error);
    }
    for (size_t b = 0; b < terms->block_count; b++) {
        const sg_term_block *block = &terms->blocks[b];
        const moments found = block_moments(block, n, scale, rows);
        const double share = 2 * found.squares / (double)n;
        if (block->degree == 1) {
            figures->field_share = share;
            continue;
        }
        if (share > leading_share) {
            leading_share = share;
            figures->degree = block->degree;
            figures->density = sg_block_density(block, n);
            figures->mean =
                found.sum * sqrt(figures->density / (double)block->count / found.squares);
            figures->row_spread = found.row_spread;
        }
        if (share >= negligible_share && !figures->obstacle) {
            figures->obstacle = add_degree(block, n, &found, model);
        }
    }
    free(rows);
    return SG_OK;
}

static sg_status measure(const sg_instance *instance, sg_prediction *figures, nearest_model *model,
                         sg_error *error) {
    const sg_hamiltonian *hamiltonian = instance->hamiltonian;
    const sg_polynomial *terms = sg_instance_couplings(instance).terms;
    if (!terms || sg_polynomial_is_scattered(terms)) {
        figures->obstacle =
            terms ? "most variables stand in no term" : "the terms are clauses or products of bits";
        return SG_OK;
    }
    SG_TRY(measure_blocks(terms, hamiltonian->scale, figures, model, error));
    const sg_mixture found = model->mixture;
    if (figures->degree == 0) {
        figures->obstacle = "there are no couplings";
    } else if ((double)hamiltonian->n < least_spins) {
        figures->obstacle = "there are too few variables";
    } else if (!figures->obstacle && figures->field_share > most_field_share) {
        figures->obstacle = "the linear terms matter";
    } else if (!figures->obstacle && sg_mixture_set(&model->mixture, found.coefficients,
                                                    SG_MAX_DEGREE + 1, NULL) != SG_OK) {
        figures->obstacle = "no degree stands out";
    }
    SG_TRY(figures->obstacle ? SG_OK : sg_check_species(terms, hamiltonian->scale, figures, error));
    return figures->obstacle || hamiltonian->degree != 2
               ? SG_OK
               : sg_check_spectrum(hamiltonian, &found, figures, error);
}

/* NaN if it cannot be found: a prediction is no reason to fail. */
static double algorithmic_threshold(const sg_mixture *mixture, double field) {
    sg_threshold_options options;
    sg_threshold_options_init(&options, sizeof options);
    options.field = fabs(field);
    options.want_e_opt = false;
    options.tolerance = 1e-5 * fmax(1, sqrt(2 * sg_mixture_value(mixture, 0, 1)));
    sg_threshold_result *result = NULL;
    const bool found = sg_threshold(mixture, &options, &result, NULL) == SG_OK && result->converged;
    const double threshold = found ? result->e_alg.value : NAN;
    sg_threshold_result_free(result);
    return threshold;
}

/* The one-step bound as an energy, to about four digits; NaN where none below 1 is known. */
static double cavity_energy(const sg_large_degree *theory) {
    const double degree = 2 * (double)theory->arity * theory->most_energy;
    sg_one_step bound;
    if (theory->arity < 2 || (!theory->regular && degree > SG_MAX_POISSON_DEGREE) ||
        sg_one_step_bound(theory->arity, theory->regular ? round(degree) : degree, !theory->regular,
                          0.02, &bound, NULL) != SG_OK) {
        return NAN;
    }
    return bound.share.value < 1 ? (2 * bound.share.value - 1) * theory->most_energy : NAN;
}

/* No solution is expected to break less than the share u of the clauses, where alpha times the
 * relative entropy of u to the chance is log 2. NaN where that excludes nothing. */
static double first_moment_energy(const sg_large_degree *theory) {
    const double chance = theory->chance, alpha = theory->most_energy / chance;
    if (!(chance > 0) || -alpha * log1p(-chance) <= M_LN2) {
        return NAN;
    }
    double low = 0, high = chance;
    for (int round = 0; round < 50; round++) {
        const double u = (low + high) / 2;
        const double entropy = u * log(u / chance) + (1 - u) * log((1 - u) / (1 - chance));
        *(alpha * entropy > M_LN2 ? &low : &high) = u;
    }
    return alpha * (chance - low);
}

static void predict_at_large_degree(const sg_instance *instance, sg_prediction *figures) {
    const sg_large_degree *theory = &instance->theory;
    sg_mixture mixture;
    const bool valid =
        sg_mixture_set(&mixture, theory->coefficients, SG_MAX_DEGREE + 1, NULL) == SG_OK;
    const double energy = valid ? algorithmic_threshold(&mixture, 0) : NAN;
    figures->large_degree = true;
    const double bound = theory->arity ? cavity_energy(theory) : first_moment_energy(theory);
    if (energy > bound) {
        *(theory->arity ? &figures->cavity_bound : &figures->first_moment_bound) = true;
        figures->objective = sg_instance_to_objective(instance, bound);
    } else if (energy > theory->most_energy) {
        figures->obstacle =
            "the degree is too small: the theory would satisfy more terms than there are";
    } else {
        figures->objective = sg_instance_to_objective(instance, energy);
    }
}

sg_status sg_instance_predict(const sg_instance *instance, sg_prediction **prediction,
                              sg_error *error) {
    *prediction = NULL;
    sg_prediction figures = {.objective = NAN};
    nearest_model model = {0};
    if (instance->theory.most_energy > 0) {
        predict_at_large_degree(instance, &figures);
    } else if (instance->program) {
        figures.obstacle = "there are constraints or integers";
    } else if (instance->planted) {
        figures.obstacle = "a solution is planted";
    } else if (sg_instance_mixture(instance)) {
        model.mixture = *sg_instance_mixture(instance);
    } else {
        SG_TRY(measure(instance, &figures, &model, error));
    }
    if (!figures.obstacle && !figures.large_degree) {
        const double n = (double)sg_instance_variables(instance);
        figures.objective = sg_instance_objective_at(
            instance,
            model.offset + n * algorithmic_threshold(&model.mixture, instance->hamiltonian->field));
    }
    if (!figures.obstacle && isnan(figures.objective)) {
        figures.obstacle = "e_alg was not found";
    }
    if (!(*prediction = malloc(sizeof figures))) {
        return sg_out_of_memory(error);
    }
    **prediction = figures;
    return SG_OK;
}

void sg_prediction_free(sg_prediction *prediction) {
    free(prediction);
}
