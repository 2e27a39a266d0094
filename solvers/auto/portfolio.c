#include "solvers/auto/portfolio.h"

#include "solvers/auto/evolution.h"
#include "solvers/auto/population.h"
#include "solvers/constrained/recovery.h"
#include "solvers/constrained/rounds.h"
#include "solvers/moves/chains.h"
#include "solvers/moves/focused_walk.h"
#include "solvers/moves/products.h"
#include "solvers/parity/elimination.h"

#include <float.h>
#include <string.h>

enum {
    MAX_LOSSES = 3,
    CONSTRAINED_SHARE = 6, /* recovered constraints get so many times the steps of a rival */
    SMALL_PROBLEM = 1000,  /* with penalties, and solved by many short rounds */
    SMALL_SHARE = 16,      /* on a sparse instance, a lesser use gets one part in so many */
    MERGING_STEPS = 15     /* the part of merging a population that cannot be cut short */
};

const sg_parameter sg_portfolio_parameters[] = {
    {"first_round", {300}, 1, 1e9, "the steps of each candidate in the first round"},
    {"longest_round", {20}, 0.1, 1e9, "the most steps in a round, over N"},
    {"round_growth", {3}, 1, 100, "the length of a round over that of the last"},
    {"chain_round", {300}, 1, 1e9, "with chains, the chains for each spin in the longest round"},
    {"stalled_growth",
     {1.1},
     1,
     100,
     "round_growth for populations, after a round that gains nothing"},
    {0}};

struct sg_portfolio {
    sg_search *search;
    const sg_layout *layout;
    sg_local_search *local;
    sg_temperatures range;
    int8_t *incumbent; /* the best, or its latest equal */
    double incumbent_value;
    double affordable;    /* the steps of the whole search, as they seemed at first */
    sg_candidate *winner; /* of the last round */
    sg_evolution evolution;
    sg_chains *chains;     /* if there are penalties */
    sg_focused_walk *walk; /* made for its first round, and continued in the others */
    sg_rounds *rounds;     /* likewise */
    const float *variates; /* with populations */
    unsigned stalls;       /* rounds since the last that gained */
};

typedef struct standing {
    sg_candidate *run;
    unsigned losses, rounds_out;
} standing;

static double parameter(const sg_portfolio *tools, const char *name) {
    return sg_run_parameter(tools->search->run, sg_portfolio_parameters, name);
}

static bool is_strict(const sg_portfolio *tools) {
    return !tools->layout->width && (!tools->chains || tools->layout->n > SMALL_PROBLEM);
}

void sg_by_chains(sg_portfolio *tools, double steps) {
    const int8_t *best =
        sg_chains_anneal(tools->chains, sg_schedule_begin(tools->search, steps, 1));
    sg_local_search_place(tools->local, best);
}

void sg_by_constraints(sg_portfolio *tools, double steps) {
    sg_search *search = tools->search;
    const sg_recovery *recovery = search->run->recovery;
    if (tools->rounds ||
        (tools->rounds = sg_rounds_create(search, &recovery->program, recovery->prices))) {
        sg_local_search_place(tools->local,
                              sg_rounds_run(tools->rounds, CONSTRAINED_SHARE * steps));
    }
}

void sg_by_focused_walk(sg_portfolio *tools, double steps) {
    sg_search *search = tools->search;
    if (tools->walk || (tools->walk = sg_focused_walk_create(search))) {
        sg_local_search_place(
            tools->local, sg_focused_walk_run(tools->walk, sg_schedule_begin(search, steps, 1)));
    }
}

/* Returns the value reached. Under penalties the layout may be too coarse to rank good solutions,
 * or to improve them, so there it is the exact score. */
static double attempt(sg_portfolio *tools, sg_candidate *run, double steps) {
    sg_search *search = tools->search;
    run(tools, sg_search_round(search, steps));
    if (search->status != SG_OK) {
        return -INFINITY;
    }
    if (run != sg_by_chains && run != sg_by_constraints) {
        sg_local_search_finish(tools->local);
    }
    const sg_walker *walker = &tools->local->walker;
    double value = (double)walker->value;
    if (tools->chains) {
        value = sg_search_score(search, walker->spins);
        search->work += sg_chains_sweep_work(search->run->wide) / 2;
    }
    if (value >= tools->incumbent_value) {
        tools->incumbent_value = value;
        memcpy(tools->incumbent, walker->spins, tools->layout->n);
    }
    return value;
}

void sg_by_trajectory(sg_portfolio *tools, double steps) {
    sg_trajectory(&tools->evolution, steps, NULL);
}

void sg_by_evolution(sg_portfolio *tools, double steps) {
    sg_evolve(&tools->evolution, steps);
}

void sg_by_anneal(sg_portfolio *tools, double steps) {
    sg_local_search_place(tools->local, NULL);
    sg_anneal(tools->local, tools->range, sg_schedule_begin(tools->search, steps, 1));
}

/* Colours cost a pass over the edges for each sweep, which a few threads make up for. A budget of
 * steps does without them, since its result must not depend on the threads. */
void sg_by_long_anneal(sg_portfolio *tools, double steps) {
    const sg_run *run = tools->search->run;
    const sg_temperatures range = {
        sg_run_parameter(run, sg_even_parameters, "heat") * tools->range.hot,
        sg_run_parameter(run, sg_even_parameters, "cold") * tools->range.cold};
    const size_t threads = sg_threads(), n = tools->layout->n;
    if (!run->options.steps && threads > 1 && tools->layout->graph.offsets[n] <= 3 * threads * n) {
        sg_anneal_by_colours(tools->local, range, steps);
    } else {
        sg_local_search_place(tools->local, NULL);
        sg_anneal(tools->local, range, sg_schedule_begin(tools->search, steps, 1));
    }
}

void sg_by_tabu(sg_portfolio *tools, double steps) {
    sg_local_search_place(tools->local, NULL);
    sg_tabu(tools->local, sg_schedule_begin(tools->search, steps, 1));
}

void sg_by_elimination(sg_portfolio *tools, double steps) {
    sg_search *search = tools->search;
    const double work = fmin(steps, sg_search_steps_left(search)) * search->step_work;
    const sg_pool mark = search->pool;
    sg_equations equations;
    if (sg_equations_create(search, &equations)) {
        sg_eliminate_and_anneal(tools->local, &equations, steps, fmin(0.6 * work, DBL_MAX));
    }
    sg_pool_rewind(&search->pool, mark);
}

/* Its best is a copy of the incumbent, in the local search's record. */
static sg_population population_for(sg_portfolio *tools, sg_graph_shape shape, double steps) {
    const sg_run *run = tools->search->run;
    int8_t *best = memcpy(tools->local->record, tools->incumbent, tools->layout->n);
    return (sg_population){tools->search, tools->layout, run->replica_graph, tools->variates,
                           shape,         best,          .steps = steps};
}

static void anneal_by(sg_portfolio *tools, sg_graph_shape shape, double steps) {
    sg_population population = population_for(tools, shape, steps);
    population.diverse = tools->stalls % 4 != 0;
    population.avoided = tools->stalls % 2 ? tools->incumbent : NULL;
    sg_search_random_spins(tools->search, population.best);
    sg_population_anneal(&population, tools->range);
    sg_local_search_place(tools->local, population.best);
}

void sg_by_population(sg_portfolio *tools, double steps) {
    anneal_by(tools, SG_GRAPH_EVEN, steps);
}

void sg_by_hub_population(sg_portfolio *tools, double steps) {
    anneal_by(tools, SG_GRAPH_HUBS, steps);
}

void sg_by_balls(sg_portfolio *tools, double steps) {
    if (tools->incumbent_value == -INFINITY) {
        anneal_by(tools, SG_GRAPH_LATTICE, steps);
        return;
    }
    const sg_population population = population_for(tools, SG_GRAPH_LATTICE, steps);
    sg_population_balls(&population);
    sg_local_search_place(tools->local, population.best);
}

/* A candidate that loses sits out twice as many rounds each time. Sparse instances gain most from
 * long schedules, so there the rules are strict: a loser misses every round that is a large part of
 * the budget, a tie is a loss, the first candidate's first loss is forgiven, and the last winner
 * has the end of the budget to itself. */
static void compete(sg_portfolio *tools, standing *candidates, double steps) {
    const bool strict = is_strict(tools);
    const bool large = strict && SMALL_SHARE * steps > tools->affordable;
    if (strict && tools->winner && sg_search_steps_left(tools->search) < 2.5 * steps) {
        attempt(tools, tools->winner, INFINITY);
        return;
    }
    double values[SG_MAX_CANDIDATES] = {-INFINITY, -INFINITY, -INFINITY, -INFINITY};
    size_t winner = 0;
    for (size_t k = 0; k < SG_MAX_CANDIDATES && candidates[k].run; k++) {
        if (candidates[k].rounds_out > 0) {
            candidates[k].rounds_out--;
        } else if ((k == 0 && tools->incumbent_value == -INFINITY) ||
                   (!(large && k > 0 && candidates[k].losses) &&
                    sg_search_continues(tools->search))) {
            values[k] = attempt(tools, candidates[k].run, steps);
            winner = values[k] > values[winner] ? k : winner;
        }
    }
    tools->winner = candidates[winner].run;
    for (size_t k = 0; k < SG_MAX_CANDIDATES; k++) {
        standing *own = &candidates[k];
        if (values[k] > -INFINITY) {
            const bool wins = strict ? k == winner : values[k] == values[winner];
            own->losses = wins ? 0 : own->losses + (own->losses < MAX_LOSSES);
            own->losses += strict && k > 0 && own->losses == 1;
            own->rounds_out = strict && k == 0 && own->losses == 1 ? 0 : (1U << own->losses) - 1;
        }
    }
}

static void move_products(sg_portfolio *tools, double steps) {
    sg_local_search_place(tools->local, tools->incumbent);
    sg_search_products(tools->local, sg_schedule_begin(tools->search, steps, 1));
}

/* From a temperature that is warm enough to change part of the incumbent, but not all. */
static void reheat(sg_portfolio *tools, double steps) {
    const double depth = 0.2 + 0.5 * sg_random_uniform(&tools->search->random);
    const sg_temperatures range = {sg_temperature_at(tools->range, depth), tools->range.cold};
    sg_local_search_place(tools->local, tools->incumbent);
    sg_anneal(tools->local, range, sg_schedule_begin(tools->search, steps, 1));
}

static void from_initial(sg_portfolio *tools, double steps) {
    (void)steps;
    sg_local_search_place(tools->local, sg_search_take_initial(tools->search));
}

/* Reheats the starting solution until that has failed twice in a row. */
static void refine_initial(sg_portfolio *tools, double steps) {
    attempt(tools, from_initial, 0);
    steps /= is_strict(tools) ? SMALL_SHARE : 4;
    for (unsigned misses = 0; misses < 2 && sg_search_continues(tools->search);) {
        const double before = tools->incumbent_value;
        misses = attempt(tools, reheat, steps) > before ? 0 : misses + 1;
    }
}

sg_status sg_portfolio_prepare(sg_run *run, sg_error *error) {
    const bool has_rounds =
        sg_run_passes(run) > sg_run_parameter(run, sg_portfolio_parameters, "first_round");
    return run->layout->kind == &sg_layout_graph && has_rounds ? sg_population_prepare(run, error)
                                                               : SG_OK;
}

static void run_rounds(sg_portfolio *tools) {
    sg_search *search = tools->search;
    const sg_layout *layout = tools->layout;
    standing candidates[SG_MAX_CANDIDATES];
    for (size_t k = 0; k < SG_MAX_CANDIDATES; k++) {
        candidates[k] = (standing){.run = search->run->candidates[k]};
    }
    const double affordable = tools->affordable = sg_search_steps_left(search);
    if (tools->variates) {
        search->reserve = MERGING_STEPS * search->run->options.seconds / affordable;
    }
    /* On a mean-field instance the first candidate is known to be the best, and it shows results as
     * it goes, so there is no call for short rounds. */
    double longest = parameter(tools, "longest_round") * (double)layout->n;
    double steps = layout->mean_field ? longest : fmin(longest, parameter(tools, "first_round"));
    if (tools->chains) {
        const double sweep = sg_chains_sweep_work(search->run->wide) / layout->pass_work;
        steps = 10 * sweep;
        longest = fmax(longest, parameter(tools, "chain_round") * sweep);
    }
    if (search->run->one_round) {
        steps = longest = INFINITY;
    }
    if (search->initial) {
        refine_initial(tools, fmin(steps, affordable / 2));
    }
    const bool has_rewards = sg_has_long_rewards(layout);
    do {
        const double before = tools->incumbent_value;
        compete(tools, candidates, steps);
        if (has_rewards && sg_search_continues(search)) {
            attempt(tools, move_products, steps);
        }
        tools->stalls = tools->incumbent_value > before ? 0 : tools->stalls + 1;
        const bool slowly = tools->variates && !tools->chains && tools->stalls > 0;
        steps = fmin(parameter(tools, slowly ? "stalled_growth" : "round_growth") * steps, longest);
    } while (sg_search_continues(search));
}

void sg_portfolio_search(sg_local_search *local) {
    sg_search *search = local->search;
    const sg_layout *layout = search->run->layout;
    search->step_work = layout->pass_work;
    sg_portfolio tools = {
        .search = search, .layout = layout, .local = local, .incumbent_value = -INFINITY};
    tools.incumbent = sg_search_allocate(search, layout->n, sizeof *tools.incumbent);
    if (search->run->replica_graph) {
        tools.variates = sg_replica_variates(search);
    }
    if (search->run->wide) {
        tools.chains = sg_chains_create(search, search->run->wide, search->initial);
    }
    if (search->status == SG_OK) {
        tools.range = sg_local_search_temperatures(local);
        tools.evolution = (sg_evolution){.local = local, .cold = tools.range.cold};
        run_rounds(&tools);
    }
}
