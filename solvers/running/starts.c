/* Shares the starts of a run among its workers, and gathers what they find. */
#include "solvers/running/stages.h"

#include "solvers/moves/products.h"
#include "support/clock.h"

#include <omp.h>
#include <pthread.h>

enum {
    RANDOM_PURPOSE = 0x501F0000
};

typedef struct team {
    sg_run *run;
    size_t workers;
    sg_status status;
    sg_error *error;
    atomic_size_t next_start, busy_workers;
    pthread_mutex_t lock;
} team;

/* Ties go to the earlier start, and so do two solutions that both reach the target. */
static bool takes_lead(const sg_run *run, const sg_search *search) {
    const double score = fmin(search->best.score, run->target);
    const double leader = fmin(run->result->objective, run->target);
    return !run->searched || score > leader ||
           (score == leader && search->start < run->result->best_start);
}

static void gather(team *all, const sg_search *search) {
    sg_run *run = all->run;
    /* The work of the first and last points may pass the budget, and is not reported. */
    const double steps = fmin(sg_search_steps_taken(search), search->step_limit);
    sg_finding best = search->best;
    best.found.steps = fmin(best.found.steps, search->step_limit);
    pthread_mutex_lock(&all->lock);
    if (search->status != SG_OK) {
        all->status = sg_fail(all->error, search->status, "%s", search->error.message);
        run->cancelled = true;
    } else {
        const bool leads = takes_lead(run, search);
        sg_run_keep(run, search->start, &best, leads);
        run->searched = true;
        run->bound = fmin(run->bound, search->bound);
        run->result->steps = leads ? steps : run->result->steps;
        if (search->optimal) {
            run->result->outcome = SG_OUTCOME_OPTIMAL;
        } else if (isfinite(run->deadline + search->step_limit) && steps < search->step_limit) {
            run->result->outcome = SG_OUTCOME_TIMED_OUT;
        }
    }
    pthread_mutex_unlock(&all->lock);
}

static void run_start(team *all, size_t start, bool on_callers_thread) {
    sg_run *run = all->run;
    const double now = sg_clock();
    const size_t waves = (run->options.starts - start + all->workers - 1) / all->workers;
    sg_search search = {.run = run,
                        .start = start,
                        .bound = INFINITY,
                        .reporting_workers = on_callers_thread ? all->workers : 0,
                        .random = sg_random_stream(run->options.seed, RANDOM_PURPOSE, start),
                        .step_limit = run->options.steps ? (double)run->options.steps : INFINITY,
                        .began = now,
                        .polled_at = now,
                        .deadline = now + (run->deadline - now) / (double)waves};
    sg_local_search local;
    if (sg_search_begin(&search) && !run->layout) {
        run->method->search(&search);
    } else if (search.status == SG_OK && sg_local_search_create(&search, &local)) {
        run->method->flip(&local);
        sg_complete_products(&local);
        sg_polish_best(&search);
    }
    gather(all, &search);
    sg_pool_release(&search.pool);
}

static void work(team *all, bool on_callers_thread) {
    sg_run *run = all->run;
    all->busy_workers++;
    /* A start that is taken is run, so those that ran are the first ones. */
    while (!run->cancelled && run->winner == SIZE_MAX &&
           (all->next_start == 0 || sg_clock() < run->deadline)) {
        const size_t start = all->next_start++;
        if (start >= run->options.starts) {
            break;
        }
        run_start(all, start, on_callers_thread);
        if (on_callers_thread) {
            sg_run_report(run, (double)(start + 1) / (double)run->options.starts, sg_clock());
        }
    }
    all->busy_workers--;
    /* Only this thread may call back, so it must keep listening for the others. */
    while (on_callers_thread && run->options.progress && all->busy_workers > 0) {
        (void)nanosleep(&(struct timespec){.tv_nsec = 100000}, NULL);
        sg_run_report(run, 0, sg_clock());
    }
}

sg_status sg_run_starts(sg_run *run, sg_error *error) {
    team all = {run, sg_run_workers(run), .error = error, .lock = PTHREAD_MUTEX_INITIALIZER};
    if (all.workers == 1) {
        work(&all, true);
    } else {
#pragma omp parallel num_threads((int)all.workers)
        {
            omp_set_num_threads(1);
            work(&all, omp_get_thread_num() == 0);
        }
    }
    sg_solve_result *result = run->result;
    result->outcome = result->starts < run->least_starts ? SG_OUTCOME_TIMED_OUT : result->outcome;
    result->starts = run->winner < result->starts ? run->winner + 1 : result->starts;
    return all.status;
}
