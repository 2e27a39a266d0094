#include "model/instances/target.h"
#include "solvers/buckets/optima.h"
#include "solvers/methods/exact.h"
#include "solvers/presolve/rules.h"
#include "solvers/variety/variety.h"

#include <string.h>

enum {
    RESERVOIR = 1 << 14,
    SYMMETRY_PURPOSE = 0x501F0002
};

/* A uniform sample of the optima that were seen, or all of them. */
typedef struct reservoir {
    sg_random *random;
    double tie;
    uint64_t seen, *optima;
} reservoir;

static double take_optimum(void *user, uint64_t down, double loss) {
    (void)loss;
    reservoir *self = user;
    const uint64_t place =
        self->seen < RESERVOIR ? self->seen : sg_random_bits(self->random) % (self->seen + 1);
    if (place < RESERVOIR) {
        self->optima[place] = down;
    }
    self->seen++;
    return self->tie;
}

static sg_moment first_found(const sg_run *run) {
    return (sg_moment){run->began + run->result->start_seconds_to_best[0],
                       run->result->start_steps_to_best[0]};
}

/* Uniform optima in place of the one that exact gave, unless time or memory is short. */
static void draw_optima(sg_search *search, int8_t *spins) {
    sg_run *run = search->run;
    sg_buckets optima = {0};
    reservoir sample = {&search->random, sg_tie_tolerance(run->instance), 0,
                        sg_search_allocate(search, RESERVOIR, sizeof *sample.optima)};
    const bool by_buckets = run->n > SG_FEW_VARIABLES && sg_find_optima(search, true, &optima);
    const bool found = by_buckets || (run->n <= SG_EXACT_MAX_VARIABLES && sample.optima &&
                                      sg_enumerate_best(search, sample.tie, take_optimum, &sample));
    for (size_t start = 0; found && start < run->varied_starts; start++) {
        if (by_buckets) {
            sg_buckets_draw(&optima, &search->random, spins);
        } else {
            const uint64_t count = sample.seen < RESERVOIR ? sample.seen : RESERVOIR;
            const double place = sg_random_uniform(&search->random) * (double)count;
            sg_unpack_spins(sample.optima[(size_t)place], run->n, spins);
        }
        sg_search_check(search,
                        sg_run_keep_spins(run, start, spins, first_found(run), &search->error));
    }
}

/* Flips at random each variable that stands in no term. After a proof, which has no randomness of
 * its own, it also flips each component whose terms are all even. */
static void use_symmetries(sg_search *search, const sg_polynomial *terms, int8_t *signs) {
    const sg_run *run = search->run;
    const sg_solve_result *result = run->result;
    const unsigned shift = sg_instance_couplings(run->instance).products != NULL;
    uint32_t *labels = sg_search_allocate(search, run->n, sizeof *labels);
    bool *odd = sg_search_allocate(search, run->n, sizeof *odd);
    if (search->status != SG_OK) {
        return;
    }
    sg_label_components(terms, shift, labels);
    const bool whole = result->outcome == SG_OUTCOME_OPTIMAL && !shift;
    if (whole) {
        SG_FOR_TERMS (term, terms) {
            odd[labels[term.indices[0]]] |= term.degree % 2;
        }
    }
    for (size_t row = result->solutions ? 0 : result->starts; row <= result->starts; row++) {
        const bool best = row == result->starts;
        int8_t *spins =
            best || !result->solutions ? result->solution : result->solutions + row * run->n;
        search->random =
            sg_random_stream(run->options.seed, SYMMETRY_PURPOSE, best ? result->best_start : row);
        sg_search_random_spins(search, signs);
        for (size_t i = 0; i < run->n; i++) {
            const uint32_t root = labels[i];
            spins[i] = (int8_t)(root == SG_NO_COMPONENT ? signs[i]
                                : whole && !odd[root]   ? signs[root] * spins[i]
                                                        : spins[i]);
        }
    }
}

void sg_break_ties(sg_search *search) {
    extern const sg_method_descriptor sg_method_exact;
    sg_run *run = search->run;
    const sg_solve_result *result = run->result;
    const sg_polynomial *terms = sg_listed_couplings(run->instance);
    const bool proved = result->outcome == SG_OUTCOME_OPTIMAL;
    int8_t *spins = sg_search_allocate(search, run->n, 1);
    if (spins && proved && run->method == &sg_method_exact && run->searched) {
        draw_optima(search, spins);
    }
    const sg_finding optimum = {result->solution, result->objective, first_found(run)};
    for (size_t start = result->starts; proved && start < run->varied_starts; start++) {
        sg_run_keep(run, start, &optimum, false);
    }
    if (spins && terms && (proved || !run->method->batch)) {
        use_symmetries(search, terms, spins);
    }
}
