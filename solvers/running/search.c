#include "solvers/running/search.h"

#include "support/clock.h"

#include <string.h>

static const double work_between_polls = 4000;

/* Schedules end this share of the time early. */
static const double time_margin = 0.01;

bool sg_search_check(sg_search *search, sg_status status) {
    if (status != SG_OK) {
        search->status = status;
        search->stopped = true;
    }
    return status == SG_OK;
}

void *sg_search_allocate(sg_search *search, size_t count, size_t size) {
    void *array = sg_pool_take(&search->pool, count, size);
    sg_search_check(search, sg_pool_status(&search->pool, &search->error));
    return array;
}

sg_status sg_search_end_trial(sg_search *trial, sg_error *error) {
    sg_pool_release(&trial->pool);
    return trial->status == SG_OK || trial->status == SG_TOO_LARGE
               ? SG_OK
               : sg_fail(error, trial->status, "%s", trial->error.message);
}

bool sg_search_begin(sg_search *search) {
    const sg_solve_options *options = &search->run->options;
    const size_t n = search->run->n;
    int8_t *spins = search->best_spins =
        sg_search_allocate(search, options->initial_count ? 2 : 1, n);
    search->best = (sg_finding){.spins = spins, .score = -INFINITY};
    if (spins && options->initial_count) {
        sg_copy_as_spins(spins + n, options->initial + search->start % options->initial_count * n,
                         n);
        search->initial = spins + n;
        if (!options->beta_schedule) {
            sg_search_offer(search, search->initial);
        }
    }
    return search->status == SG_OK;
}

const int8_t *sg_search_take_initial(sg_search *search) {
    const int8_t *initial = search->initial;
    search->initial = NULL;
    return initial;
}

sg_moment sg_search_moment(const sg_search *search) {
    const bool uncounted = search->stepping && search->step_work == 0;
    return (sg_moment){search->polled_at, sg_search_steps_taken(search) + uncounted};
}

double sg_search_steps_taken(const sg_search *search) {
    return search->step_work > 0 ? search->work / search->step_work : search->steps;
}

static double seconds_left(const sg_search *search, double now) {
    const sg_run *run = search->run;
    const double margin = time_margin * run->options.seconds / (double)run->options.starts;
    return search->deadline - now - margin - run->scoring_seconds - search->reserve;
}

bool sg_search_continues(const sg_search *search) {
    return !search->stopped && !search->spent &&
           sg_search_steps_taken(search) < search->step_limit &&
           seconds_left(search, sg_clock()) > 0;
}

bool sg_search_overdue(const sg_search *search) {
    const sg_run *run = search->run;
    return isfinite(run->cut_off) && sg_clock() + run->scoring_seconds > run->cut_off;
}

double sg_search_steps_left(const sg_search *search) {
    const double now = sg_clock();
    const double taken = sg_search_steps_taken(search);
    /* Until there is a pace to go by, a unit of work counts as a nanosecond. */
    const double pace = search->step_work > 0 ? (search->work + 1e7) /
                                                    (now - search->began + 1e-2) / search->step_work
                                              : (taken + 1) / (now - search->began + 1e-9);
    return fmin(search->step_limit - taken, pace * seconds_left(search, now));
}

static void announce(sg_search *search) {
    sg_run *run = search->run;
    double best = run->best_score;
    while (best < search->best.score &&
           !atomic_compare_exchange_weak(&run->best_score, &best, search->best.score)) {
    }
    if (search->best.score >= run->target) {
        search->stopped = true;
        size_t winner = run->winner;
        while (winner > search->start &&
               !atomic_compare_exchange_weak(&run->winner, &winner, search->start)) {
        }
    }
}

double sg_search_score(sg_search *search, const int8_t *spins) {
    double score = 0;
    const sg_status status =
        sg_instance_score(search->run->instance, spins, &score, &search->error);
    return sg_search_check(search, status) ? score : -INFINITY;
}

void sg_search_offer_found(sg_search *search, const int8_t *spins, sg_moment found) {
    const double score = sg_search_score(search, spins);
    if (score > search->best.score) {
        search->best =
            (sg_finding){memcpy(search->best_spins, spins, search->run->n), score, found};
        announce(search);
    }
}

void sg_search_offer(sg_search *search, const int8_t *spins) {
    sg_search_offer_found(search, spins, (sg_moment){sg_clock(), sg_search_moment(search).steps});
}

void sg_search_random_spins(sg_search *search, int8_t *spins) {
    uint64_t bits = 0;
    for (size_t i = 0; i < search->run->n; i++, bits >>= 1) {
        bits = i % 64 ? bits : sg_random_bits(&search->random);
        spins[i] = bits & 1 ? 1 : -1;
    }
}

void sg_search_set_spins(sg_search *search, const int8_t *given, int8_t *spins) {
    if (given) {
        memcpy(spins, given, search->run->n);
    } else {
        sg_search_random_spins(search, spins);
    }
}

sg_schedule sg_schedule_begin(sg_search *search, double steps, double share) {
    const double now = search->polled_at = sg_clock();
    const double taken = sg_search_steps_taken(search);
    return (sg_schedule){.search = search,
                         .first_step = taken,
                         .steps = fmax(fmin(steps, share * (search->step_limit - taken)), 1e-9),
                         .began = now,
                         .seconds = fmax(share * seconds_left(search, now), 1e-9),
                         .polled_work = search->work,
                         .takes_rest = share >= 1};
}

/* Without a time limit, earlier starts run on past a winner, so that the result does not depend on
 * which thread was quicker. */
static bool run_is_over(const sg_search *search) {
    const sg_run *run = search->run;
    return run->cancelled || run->winner < (isfinite(run->deadline) ? SIZE_MAX : search->start);
}

static void poll(sg_schedule *schedule) {
    sg_search *search = schedule->search;
    sg_run *run = search->run;
    const double now = sg_clock();
    /* Looks half a step ahead, so as to end as near to the limit as whole steps allow. */
    schedule->time_progress =
        (now + (now - search->polled_at) / 2 - schedule->began) / schedule->seconds;
    search->polled_at = now;
    schedule->polled_work = search->work;
    const size_t workers = search->reporting_workers;
    if (workers) {
        const size_t wave = search->start / workers;
        const size_t waves = (run->options.starts + workers - 1) / workers;
        sg_run_report(run,
                      ((double)wave + sg_search_steps_taken(search) / search->step_limit) /
                          (double)waves,
                      now);
    }
    search->stopped |= run_is_over(search);
}

bool sg_search_may_go_on(sg_search *search) {
    poll(&(sg_schedule){.search = search, .seconds = 1});
    return !search->stopped && !sg_search_overdue(search);
}

bool sg_schedule_next(sg_schedule *schedule) {
    sg_search *search = schedule->search;
    if (!schedule->running) {
        return schedule->running = search->stepping = true;
    }
    search->steps++;
    if (search->work - schedule->polled_work >= work_between_polls) {
        poll(schedule);
    }
    const double step_progress =
        (sg_search_steps_taken(search) - schedule->first_step) / schedule->steps;
    schedule->progress =
        step_progress > schedule->time_progress ? step_progress : schedule->time_progress;
    search->spent |= schedule->takes_rest && schedule->time_progress >= 1;
    return search->stepping = schedule->progress < 1 && !search->stopped;
}
