/* Tunes named parameters of a method, by simultaneous perturbation (Spall): each round nudges all
 * of them at once, both ways, on a new instance, and moves towards the better side.
 * It prints the settings, and their gain over the defaults on further instances.
 *
 *     build/bench/tools/tune METHOD FAMILY N STEPS ROUNDS PARAMETER[=VALUE]...
 *     build/bench/tools/tune bsb sk 1000 200 600 coupling stiffness curve
 *
 * A parameter with a value is held at it. The family is a model such as sk or 3-spin, torus (a
 * square lattice with weights -1 and 1), planar (max-cut on two planar graphs, which has hubs),
 * graph-D (max-cut at mean degree D) or signs-D (the same with weights -1 and 1). */
#include "model/instances/instance.h"
#include "support/numerics/random.h"
#include "verify/harness/check.h"
#include "verify/harness/inputs/points.h"
#include "verify/harness/inputs/problems.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_TUNED = 64,
    FIRST_SEED = 9000, /* reported results use seeds below this */
    FIXED_ARGUMENTS = 6
};

/* On the logarithm of a parameter. */
static const double nudge = 0.15, first_move = 0.06;

typedef struct study {
    const char *family;
    size_t size, rounds, count, held_count;
    sg_solve_options options;
    const sg_parameter *tuned[MAX_TUNED];
    double defaults[MAX_TUNED];
    sg_setting held[MAX_TUNED];
} study;

/* A model's name, "torus", "planar", or "graph-D" and "signs-D" for a mean degree D. */
static sg_instance *draw_instance(const study *plan, uint64_t seed) {
    if (strcmp(plan->family, "torus") == 0) {
        return random_torus((size_t)sqrt((double)plan->size), seed);
    }
    if (strcmp(plan->family, "planar") == 0) {
        return random_planar_pair(plan->size, seed);
    }
    const bool signs = strncmp(plan->family, "signs-", 6) == 0;
    if (!signs && strncmp(plan->family, "graph-", 6) != 0) {
        return random_instance(plan->family, plan->size, seed);
    }
    const size_t edges = (size_t)(strtod(plan->family + 6, NULL) * (double)plan->size / 2);
    return random_problem(
        (problem_shape){plan->size, edges, 2, 2, signs ? WEIGHTS_SIGNS : WEIGHTS_ONES}, seed, 1);
}

static double value_at(const study *plan, size_t k, double shift) {
    return fmin(plan->tuned[k]->most, fmax(plan->tuned[k]->least, plan->defaults[k] * exp(shift)));
}

/* The energy at `shifts` less that at `others`, on one instance and with one seed. */
static double advantage(const study *plan, uint64_t seed, const double *shifts,
                        const double *others) {
    sg_instance *instance = draw_instance(plan, seed);
    sg_setting settings[MAX_TUNED];
    sg_solve_options options = plan->options;
    options.seed = seed;
    options.settings = settings;
    options.setting_count = plan->count + plan->held_count;
    memcpy(settings + plan->count, plan->held, plan->held_count * sizeof *settings);
    double difference = 0;
    for (size_t side = 0; side < 2; side++) {
        for (size_t k = 0; k < plan->count; k++) {
            settings[k] =
                (sg_setting){plan->tuned[k]->name, value_at(plan, k, (side ? others : shifts)[k])};
        }
        sg_solve_result *result = solved(instance, &options);
        difference += side ? -result->energy : result->energy;
        sg_solve_result_free(result);
    }
    sg_instance_free(instance);
    return difference;
}

static void tune(const study *plan, double *shifts) {
    sg_random random = sg_random_stream(FIRST_SEED, 0, 0);
    double squares = 0;
    for (size_t round = 0; round < plan->rounds; round++) {
        double up[MAX_TUNED];
        double down[MAX_TUNED];
        for (size_t k = 0; k < plan->count; k++) {
            const double step = sg_random_bits(&random) & 1 ? nudge : -nudge;
            up[k] = shifts[k] + step;
            down[k] = shifts[k] - step;
        }
        const double gain = advantage(plan, FIRST_SEED + round, up, down);
        squares += gain * gain;
        const double move = first_move * (1 - (double)round / (double)plan->rounds) * gain /
                            sqrt(squares / (double)(round + 1) + 1e-300);
        for (size_t k = 0; k < plan->count; k++) {
            shifts[k] += up[k] > down[k] ? move : -move;
        }
    }
}

/* Against the defaults, on instances that the tuning has not seen. */
static void validate(const study *plan, const double *shifts) {
    const double none[MAX_TUNED] = {0};
    const size_t trials = plan->rounds / 3 + 2;
    double sum = 0;
    double squares = 0;
    for (size_t trial = 0; trial < trials; trial++) {
        const double gain = advantage(plan, FIRST_SEED + plan->rounds + trial, shifts, none);
        sum += gain;
        squares += gain * gain;
    }
    const double mean = sum / (double)trials;
    printf("gain in energy per spin on %zu new instances: %.2e +- %.1e\n", trials, mean,
           sqrt(fmax(0, squares / (double)trials - mean * mean) / (double)(trials - 1)));
}

static bool choose(study *plan, const char *name, bool higher) {
    const sg_parameter *row = NULL;
    for (size_t k = 0; (row = sg_method_parameter(plan->options.method, k)); k++) {
        if (strcmp(row->name, name) == 0) {
            plan->tuned[plan->count] = row;
            plan->defaults[plan->count++] = row->defaults[higher && row->defaults[1] != 0];
            return true;
        }
    }
    (void)fprintf(stderr, "%s has no parameter %s\n", sg_method_name(plan->options.method), name);
    return false;
}

int main(int count, char **arguments) {
    if (count <= FIXED_ARGUMENTS || count > FIXED_ARGUMENTS + MAX_TUNED) {
        (void)fputs("Usage: tune METHOD FAMILY N STEPS ROUNDS PARAMETER[=VALUE]...\n", stderr);
        return EXIT_FAILURE;
    }
    study plan = {.family = arguments[2],
                  .size = strtoul(arguments[3], NULL, 10),
                  .rounds = strtoul(arguments[5], NULL, 10),
                  .options = solve_options(SG_METHOD_AUTO, strtoul(arguments[4], NULL, 10), 1)};
    if (plan.size < 4 || !plan.rounds || !plan.options.steps) {
        (void)fputs("N must be at least 4, and STEPS and ROUNDS at least 1\n", stderr);
        return EXIT_FAILURE;
    }
    REQUIRE_OK(sg_method_find(arguments[1], &plan.options.method, &error));
    sg_set_threads(1);
    sg_instance *sample = draw_instance(&plan, FIRST_SEED);
    const bool higher = sample->hamiltonian->degree > 2;
    sg_instance_free(sample);
    for (int k = FIXED_ARGUMENTS; k < count; k++) {
        char *equals = strchr(arguments[k], '=');
        if (equals) {
            *equals = '\0';
            plan.held[plan.held_count++] = (sg_setting){arguments[k], strtod(equals + 1, NULL)};
        } else if (!choose(&plan, arguments[k], higher)) {
            return EXIT_FAILURE;
        }
    }
    double shifts[MAX_TUNED] = {0};
    tune(&plan, shifts);
    for (size_t k = 0; k < plan.count; k++) {
        printf("--set %s=%.3g ", plan.tuned[k]->name, value_at(&plan, k, shifts[k]));
    }
    putchar('\n');
    validate(&plan, shifts);
    return EXIT_SUCCESS;
}
