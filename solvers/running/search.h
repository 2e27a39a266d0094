/* One start of a run. It spends its budget in schedules, such as one cooling from hot to cold. The
 * budget is steps, seconds or both, and a method sees only how far along its schedule is. */
#ifndef SG_SOLVERS_RUNNING_SEARCH_H
#define SG_SOLVERS_RUNNING_SEARCH_H

#include "solvers/running/run.h"
#include "support/numerics/random.h"

/* What a method counts for a whole gradient: enough that the clock is read after each. */
#define SG_GRADIENT_WORK 10000

struct sg_search {
    sg_run *run;
    size_t start;
    size_t reporting_workers; /* their number on the caller's thread, and 0 on the others */
    sg_random random;

    double step_limit, began, deadline;
    double polled_at; /* the last reading of the clock */
    double reserve;   /* seconds that schedules leave for what follows them */
    double work, steps;
    double step_work; /* if positive, steps are counted as the work over this */
    bool stepping;    /* a step has begun and is not yet counted */
    bool spent;       /* a schedule has had all that was left */
    bool stopped;     /* by the target, the caller or a failure */

    const int8_t *initial; /* the starting solution in spins, until a method takes it; or NULL */
    sg_finding best;
    int8_t *best_spins; /* where those of `best` are */
    bool optimal;
    double bound; /* on the score of feasible solutions, or INFINITY */

    sg_pool pool;
    sg_status status;
    sg_error error;
};

/* Makes room for the best solution, and offers the starting one. False on failure. */
bool sg_search_begin(sg_search *search);

/* The starting solution the first time, if there is one, and else NULL. */
const int8_t *sg_search_take_initial(sg_search *search);

/* Zeroed memory from the search's pool. On failure it gives NULL and sets the status, which a
 * method need check only after its last allocation. */
void *sg_search_allocate(sg_search *search, size_t count, size_t size);

/* Releases a search that set-up made to try something out, and passes on its failure. One that was
 * too large has not failed, as the run can do without it. */
sg_status sg_search_end_trial(sg_search *trial, sg_error *error);

/* Stops the search unless `status` is SG_OK; the message goes in search->error. */
bool sg_search_check(sg_search *search, sg_status status);

bool sg_search_continues(const sg_search *search);

/* Whether there is no time even to tidy up. */
bool sg_search_overdue(const sg_search *search);

/* For long work outside a schedule: reports progress, and says whether the search may go on. */
bool sg_search_may_go_on(sg_search *search);

double sg_search_steps_taken(const sg_search *search);

/* The steps that are left, at the pace so far if the limit is one of time. */
double sg_search_steps_left(const sg_search *search);

/* The exact score. On failure it is -INFINITY, and the search stops. */
double sg_search_score(sg_search *search, const int8_t *spins);

/* Scores the spins exactly, and keeps them if they are the best. */
void sg_search_offer(sg_search *search, const int8_t *spins);

/* The same for spins that were found earlier. */
void sg_search_offer_found(sg_search *search, const int8_t *spins, sg_moment found);

/* Now, to within a few microseconds or a step. */
sg_moment sg_search_moment(const sg_search *search);

void sg_search_random_spins(sg_search *search, int8_t *spins);

/* A copy of `given`, or random spins if that is NULL. */
void sg_search_set_spins(sg_search *search, const int8_t *given, int8_t *spins);

/* A linear congruential step, for loops too tight for the search's stream, which seeds it. Only
 * the high bits are good. */
static inline uint64_t sg_quick_bits(uint64_t *state) {
    return *state = *state * 6364136223846793005U + 1442695040888963407U;
}

/* From 0 to bound - 1, for a bound below 2^32. */
static inline size_t sg_quick_below(uint64_t *state, size_t bound) {
    return (size_t)((sg_quick_bits(state) >> 32) * bound >> 32);
}

typedef struct sg_schedule {
    sg_search *search;
    double progress; /* from 0 to 1 */
    double first_step, steps;
    double began, seconds;
    double polled_work, time_progress;
    bool running, takes_rest;
} sg_schedule;

/* A schedule of at most `steps`, and at most `share` of the budget that is left. */
sg_schedule sg_schedule_begin(sg_search *search, double steps, double share);

/* Whether to take another step; the first is always taken. The caller adds to search->work. */
bool sg_schedule_next(sg_schedule *schedule);

/* The steps of a first schedule: all that were asked for, or else `enough`, past which a restart
 * is better. */
static inline double sg_search_length(const sg_search *search, double enough) {
    return search->run->options.steps ? (double)search->run->options.steps : enough;
}

/* The steps of a round, or infinity, for all there are, if they would leave too few for another. */
static inline double sg_search_round(const sg_search *search, double steps) {
    return sg_search_steps_left(search) < 1.5 * steps ? INFINITY : steps;
}

#endif
