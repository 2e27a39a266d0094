#include "solvers/buckets/optima.h"

#include "model/instances/target.h"
#include "support/clock.h"

#include <stdio.h>
#include <string.h>

const sg_parameter sg_bucket_parameters[] = {
    {"bucket_share", {0.25}, 0, 1, "the largest share of the budget for bucket elimination"}, {0}};

/* For a listed instance, whose terms need no copy. */
static sg_status plan(const sg_instance *instance, sg_bucket_limits limits, sg_pool *pool,
                      sg_bucket_tree *tree, sg_error *error) {
    sg_score_terms list;
    SG_TRY(sg_list_score_terms(instance, &list, error));
    return sg_bucket_tree_plan(&list, limits, pool, tree, error);
}

sg_status sg_plan_exact_buckets(sg_solver *solver, sg_error *error) {
    const sg_instance *instance = solver->instance;
    if (sg_instance_variables(instance) <= SG_EXACT_MAX_VARIABLES || solver->tree.n) {
        return SG_OK;
    }
    const sg_polynomial *terms = sg_listed_couplings(instance);
    const sg_bucket_limits limits = {1e11,
                                     terms ? 2e9 + 200 * (double)sg_polynomial_entries(terms) : 0};
    sg_error cause = {.message = "a generated model is dense"};
    const sg_status status =
        terms ? plan(instance, limits, &solver->pool, &solver->tree, &cause) : SG_TOO_LARGE;
    return status == SG_OK
               ? SG_OK
               : sg_fail(error, status,
                         "exact takes at most %d variables, or more at a low "
                         "treewidth; this has %zu, and %.800s",
                         SG_EXACT_MAX_VARIABLES, sg_instance_variables(instance), cause.message);
}

static void name_choice(const sg_run *run, const sg_bucket_tree *tree) {
    (void)snprintf(run->result->choice, sizeof run->result->choice,
                   "bucket elimination, as the treewidth is at most %zu", tree->width);
}

static bool go_on(void *user, double fraction) {
    sg_search *search = user;
    const double now = sg_clock();
    return sg_run_report(search->run, fraction, now) && now < search->deadline;
}

void sg_search_by_buckets(sg_search *search) {
    const sg_run *run = search->run;
    int8_t *spins = sg_search_allocate(search, run->n, 1);
    if (!spins) {
        return;
    }
    const sg_bucket_request request = {true, .go_on = go_on, .user = search};
    sg_buckets optimum;
    search->deadline = run->cut_off;
    const sg_status status =
        sg_buckets_eliminate(&run->solver->tree, request, &search->pool, &optimum, &search->error);
    memset(spins, 1, run->n);
    if (status == SG_OK) {
        sg_buckets_draw(&optimum, NULL, spins);
        name_choice(run, &optimum.tree);
    }
    search->step_limit = 1;
    search->steps = status == SG_OK;
    search->optimal = status == SG_OK && sg_run_sums_keep_units(run);
    if (status == SG_CANCELLED || sg_search_check(search, status)) {
        sg_search_offer(search, spins);
    }
}

/* A search often meets a target within a few hundred passes, and then needs no proof. */
static double affordable_work(const sg_run *run) {
    const sg_polynomial *terms = sg_listed_couplings(run->instance);
    const sg_solve_options *options = &run->options;
    const double pass = 4 * (double)run->n + (double)sg_polynomial_entries(terms) / 2;
    const double steps = (double)options->steps * fmax(1, (double)run->least_starts);
    const double budget =
        !run->has_budget
            ? 4 * fmax(fmin(SG_DEFAULT_WORK, 2000 * (double)run->n * pass), 1000 * pass)
            : fmin(steps > 0 ? steps * pass : INFINITY,
                   options->seconds > 0 ? 1e9 * options->seconds : INFINITY);
    return sg_run_parameter(run, sg_bucket_parameters, "bucket_share") *
           fmin(budget, isfinite(run->target) ? 2000 * pass : INFINITY);
}

static sg_status keep_optima(sg_search *trial, const sg_buckets *buckets) {
    sg_run *run = trial->run;
    int8_t *spins = sg_search_allocate(trial, run->n, 1);
    for (size_t start = 0; spins && (start == 0 || start < run->least_starts); start++) {
        sg_buckets_draw(buckets, &trial->random, spins);
        SG_TRY(sg_run_keep_spins(run, start, spins, (sg_moment){sg_clock(), 0}, &trial->error));
        run->result->outcome = SG_OUTCOME_OPTIMAL;
    }
    return trial->status;
}

sg_status sg_try_buckets(sg_run *run, sg_error *error) {
    if (!sg_listed_couplings(run->instance) || !sg_run_sums_keep_units(run)) {
        return SG_OK;
    }
    const bool one = run->least_starts <= 1;
    const double work = affordable_work(run);
    const sg_bucket_limits limits = {one ? work : work / SG_DISTRIBUTION_WORK, work / 20};
    /* On a machine that is slower than the plan assumes, half of the time is left to search. */
    sg_search trial = {.run = run,
                       .random = sg_random_stream(run->options.seed, 0, 0),
                       .deadline = (run->began + run->cut_off) / 2};
    const sg_bucket_request request = {one, INFINITY, sg_tie_tolerance(run->instance), go_on,
                                       .user = &trial};
    sg_bucket_tree tree = {0};
    sg_buckets optima;
    if (50 * (double)run->least_starts * (double)run->n <= work &&
        plan(run->instance, limits, &trial.pool, &tree, NULL) == SG_OK &&
        sg_buckets_eliminate(&tree, request, &trial.pool, &optima, NULL) == SG_OK) {
        trial.status = keep_optima(&trial, &optima);
        name_choice(run, &tree);
    }
    return sg_search_end_trial(&trial, error);
}

bool sg_find_optima(sg_search *search, bool needed, sg_buckets *optima) {
    const sg_run *run = search->run;
    if (!sg_listed_couplings(run->instance)) {
        return false;
    }
    const bool only_way = needed && run->n > SG_EXACT_MAX_VARIABLES;
    const double work = needed ? 2e9 : fmax(1e6, affordable_work(run));
    const sg_bucket_limits limits = {work / SG_DISTRIBUTION_WORK, work / 20};
    const sg_bucket_request request = {false, INFINITY, sg_tie_tolerance(run->instance),
                                       go_on, search,   .with_gains = run->options.keep > 0};
    sg_bucket_tree tree = run->solver->tree;
    if (!only_way && plan(run->instance, limits, &search->pool, &tree, NULL) != SG_OK) {
        return false;
    }
    const sg_status status =
        sg_buckets_eliminate(&tree, request, &search->pool, optima, &search->error);
    sg_search_check(search,
                    only_way && request.with_gains && status != SG_CANCELLED ? status : SG_OK);
    return status == SG_OK;
}
