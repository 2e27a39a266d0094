#include "solvers/moves/beta_schedule.h"

sg_status sg_check_beta_schedule(const sg_solve_options *options, sg_error *error) {
    const sg_beta_schedule *given = options->beta_schedule;
    if ((options->method != SG_METHOD_ANNEAL && options->method != SG_METHOD_GLAUBER) ||
        options->steps || options->beta > 0) {
        return sg_fail(error, SG_UNSUPPORTED,
                       "a schedule of betas is for anneal and glauber, in place of steps and beta");
    }
    if ((double)given->count * (double)given->sweeps_per_beta > SG_SOLVE_MAX_STEPS) {
        return sg_fail(error, SG_TOO_LARGE, "a schedule has at most 10^12 sweeps");
    }
    for (size_t k = 0; k < given->count; k++) {
        if (!given->betas || !(given->betas[k] >= 0)) {
            return sg_fail(error, SG_INVALID, "beta %zu of the schedule is negative or missing", k);
        }
    }
    return SG_OK;
}

static sg_status prepare(sg_run *run, sg_error *error) {
    (void)error;
    const sg_beta_schedule *given = run->options.beta_schedule;
    run->options.steps =
        given->count * (given->sweeps_per_beta ? given->sweeps_per_beta : !run->has_budget);
    return SG_OK;
}

static inline double uniform(uint64_t *state) {
    const uint64_t bits = sg_quick_bits(state);
    return (double)(int64_t)((bits ^ bits >> 32) * 0xd6e8feb86659fd93U >> 11) * 0x1p-53;
}

static void sweep(sg_search *search, int8_t *spins, double *fields, double beta) {
    const sg_run *run = search->run;
    const sg_gains *gains = &run->solver->gains;
    const bool heat_bath = run->options.method == SG_METHOD_GLAUBER;
    const bool random_order = run->options.beta_schedule->random_order;
    uint64_t state = sg_random_bits(&search->random);
    for (size_t turn = 0, n = run->n; turn < n; turn++) {
        const size_t i = random_order ? (size_t)(uniform(&state) * (double)n) : turn;
        const double gain = sg_gain(gains, spins, fields, i), u = uniform(&state);
        const double x = gain == 0 ? 0 : -beta * gain;
        /* The chance is 1/(1 + e^x), or e^-x. A bound on e^x spares most of the exponentials. */
        if (x > 0 ? u * (1 + x * (1 + x * (0.5 + x / 6))) < 1 && u * (heat_bath + exp(x)) < 1
                  : !heat_bath || u * (1 + exp(x)) < 1) {
            sg_gains_flip(gains, spins, fields, i);
        }
    }
    search->work += 30 + 5 * (double)run->n + (double)gains->offsets[2 * run->n] / 4;
}

static void follow(sg_search *search) {
    const sg_run *run = search->run;
    const sg_beta_schedule *given = run->options.beta_schedule;
    int8_t *spins = sg_search_allocate(search, run->n, 1);
    double *fields = sg_search_allocate(search, run->n, sizeof *fields);
    if (search->status != SG_OK) {
        return;
    }
    sg_search_set_spins(search, search->initial, spins);
    sg_gains_reset(&run->solver->gains, spins, fields);
    for (sg_schedule all = sg_schedule_begin(search, INFINITY, 1);
         given->count && sg_schedule_next(&all);) {
        /* Half a sweep keeps rounding from choosing between two betas. */
        const size_t k = (size_t)((all.progress + 0.5 / all.steps) * (double)given->count);
        sweep(search, spins, fields, given->betas[k < given->count ? k : given->count - 1]);
    }
    sg_search_offer(search, spins);
}

const sg_method_descriptor sg_follow_beta_schedule = {.prepare = prepare, .search = follow};
