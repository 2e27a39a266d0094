/* Parallel tempering: replicas at fixed temperatures, which neighbours exchange. */
#include "solvers/moves/local_search.h"

#include <string.h>

enum {
    MAX_REPLICAS = 16
};

static const sg_parameter parameters[] = {
    {"rungs",
     {0.08},
     0,
     100,
     "there are this times sqrt(N) log(hot / cold) replicas, from 4 to 16"},
    {"top", {0.25}, 0, 0.5, "the highest replica's temperature, from 0 at hot to 1 at cold"},
    {"span", {0.5}, 0, 0.5, "the share of the range from hot to cold that the replicas cover"},
    {"filling",
     {0.5},
     0.01,
     0.9,
     "the share of the budget for the anneal that gives the replicas their starts"},
    {0}};

/* Replica 0 is the hottest. */
typedef struct ladder {
    size_t count;
    double temperatures[MAX_REPLICAS];
    sg_walker walkers[MAX_REPLICAS];
} ladder;

static void exchange(ladder *replicas, size_t parity, sg_random *random) {
    for (size_t r = parity; r + 1 < replicas->count; r += 2) {
        const sg_walker hotter = replicas->walkers[r];
        const double gain = (double)(hotter.value - replicas->walkers[r + 1].value) *
                            (1 / replicas->temperatures[r + 1] - 1 / replicas->temperatures[r]);
        if (gain >= 0 || log(sg_random_uniform(random)) < gain) {
            replicas->walkers[r] = replicas->walkers[r + 1];
            replicas->walkers[r + 1] = hotter;
        }
    }
}

static void copy_walker(sg_walker *to, const sg_walker *from) {
    const sg_layout *layout = from->layout;
    memcpy(to->spins, from->spins, layout->n);
    memcpy(to->fields, from->fields, layout->n * sizeof *to->fields);
    memcpy(to->state, from->state, layout->state_bytes);
    to->value = from->value;
    *to->work += (double)(5 * layout->n + layout->state_bytes) / 32;
}

/* One anneal down the ladder leaves a replica at each rung: a far better start than a quench. */
static void fill_ladder(sg_local_search *local, ladder *replicas, double hot) {
    sg_search *search = local->search;
    const double sweeps = sg_enough_sweeps(local->walker.layout);
    const double share =
        sg_run_parameter(search->run, parameters, "filling") / (double)replicas->count;
    sg_local_search_place(local, sg_search_take_initial(search));
    for (size_t r = 0; r < replicas->count; r++) {
        const sg_temperatures rung = {r ? replicas->temperatures[r - 1] : hot,
                                      replicas->temperatures[r]};
        sg_anneal(local, rung, sg_schedule_begin(search, sweeps, share));
        if (!sg_search_continues(search) || !sg_walker_create(search, &replicas->walkers[r])) {
            replicas->count = r;
            return;
        }
        copy_walker(&replicas->walkers[r], &local->walker);
    }
}

static void temper(sg_local_search *local) {
    sg_search *search = local->search;
    const sg_run *run = search->run;
    const sg_temperatures range = sg_local_search_temperatures(local);
    const double rungs = sg_run_parameter(run, parameters, "rungs") * sqrt((double)run->n) *
                         log(range.hot / range.cold);
    ladder replicas = {.count = (size_t)fmin(fmax(rungs, 4), MAX_REPLICAS)};
    for (size_t r = 0; r < replicas.count; r++) {
        const double depth = (double)r / (double)(replicas.count - 1);
        replicas.temperatures[r] =
            sg_temperature_at(range, sg_run_parameter(run, parameters, "top") +
                                         sg_run_parameter(run, parameters, "span") * depth);
    }
    fill_ladder(local, &replicas, range.hot);
    size_t parity = 0;
    for (sg_schedule schedule = sg_schedule_begin(search, INFINITY, 1); sg_schedule_next(&schedule);
         parity ^= 1) {
        for (size_t r = 0; r < replicas.count && !sg_search_overdue(search); r++) {
            local->walker = replicas.walkers[r];
            sg_local_search_sweep(local, replicas.temperatures[r], false);
            sg_local_search_note(local);
            replicas.walkers[r] = local->walker;
        }
        exchange(&replicas, parity, &search->random);
        search->work += 50 * (double)replicas.count + 50;
    }
    sg_local_search_finish(local);
}

static sg_status prepare(sg_run *run, sg_error *error) {
    return sg_run_lay_out(run, MAX_REPLICAS + 1, true, error);
}

const sg_method_descriptor sg_method_tempering = {
    {"tempering", "parallel tempering", "a sweep of every replica", 1000, .compared = true,
     .takes_initial = true},
    .parameters = {sg_temperature_parameters, parameters},
    .prepare = prepare,
    .flip = temper};
