#include "solvers/auto/outright.h"

#include "solvers/parity/equations.h"
#include "support/clock.h"

/* More equations than variables agree only if they were made to, so they get a small share. */
static double affordable_work(const sg_run *run, const sg_polynomial *terms) {
    const sg_solve_options *options = &run->options;
    const double pass = 4 * (double)run->n + 2 * (double)sg_polynomial_entries(terms);
    const bool likely = sg_polynomial_terms(terms) <= run->n;
    const double budget = !run->has_budget
                              ? (likely ? 20 : 1) * SG_DEFAULT_WORK
                              : fmin(options->steps ? (double)options->steps * pass : INFINITY,
                                     options->seconds > 0 ? 1e9 * options->seconds : INFINITY);
    return fmax(1e5, (likely ? 0.7 : 0.04) * budget);
}

/* The spins, or NULL. */
static const int8_t *satisfy(sg_search *search, double most_work) {
    sg_equations all;
    if (!sg_equations_create(search, &all)) {
        return NULL;
    }
    uint32_t *order = sg_search_allocate(search, all.count, sizeof *order);
    int8_t *spins = sg_search_allocate(search, all.n, 1);
    if (search->status != SG_OK) {
        return NULL;
    }
    for (uint32_t e = 0; e < all.count; e++) {
        order[e] = e;
    }
    sg_search_random_spins(search, spins);
    const sg_equation_list list = {all.count, all.count, order};
    return sg_equations_solve(search, &all, list, most_work, spins) &&
                   sg_equations_hold(&all, spins)
               ? spins
               : NULL;
}

sg_status sg_solve_outright(sg_run *run, sg_error *error) {
    const sg_polynomial *terms = sg_instance_couplings(run->instance).terms;
    const double most_work = terms ? affordable_work(run, terms) : 0;
    if (!terms || sg_polynomial_degree(terms) < 3 ||
        15 * (double)sg_polynomial_entries(terms) > most_work) {
        return SG_OK;
    }
    sg_search trial = {.run = run,
                       .reporting_workers = 1,
                       .random = sg_random_stream(run->options.seed, 0, 0),
                       .step_limit = INFINITY};
    /* Each start solves from its own random spins. Those left when time ends repeat the first. */
    for (size_t start = 0; trial.status == SG_OK && (!start || start < run->least_starts);
         start++) {
        const int8_t *spins = satisfy(&trial, most_work);
        if (!spins) {
            break;
        }
        trial.status =
            sg_run_keep_spins(run, start, spins, (sg_moment){sg_clock(), 0}, &trial.error);
        run->result->outcome = SG_OUTCOME_OPTIMAL;
        sg_pool_release(&trial.pool);
        trial.work = 0;
    }
    return sg_search_end_trial(&trial, error);
}
