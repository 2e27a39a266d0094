#include "solvers/auto/population.h"

#include "solvers/auto/clusters.h"

#include <string.h>

enum {
    PROBED_BALL = 2000,
    LEAST_PASSES = 10 /* for which a contracted graph is worth making */
};

const sg_parameter sg_population_parameters[] = {
    {"hub_reaction",
     {0.3},
     0,
     1e9,
     "a graph has hubs if its mean excess reaction is at least this"},
    {"lattice_surface",
     {0.12},
     0,
     1,
     "a graph is a lattice if a smaller share of a ball's edges leave it"},
    {"diverse_selection",
     {0.08},
     0,
     1,
     "after a round with no gain, the selection of replicas over the usual"},
    {"diverse_annealing",
     {0.7},
     0.01,
     1,
     "after such a round, the share of annealing over the usual"},
    {"avoiding_selection",
     {0.5},
     0,
     8,
     "diverse_selection in a round that avoids the best solution"},
    {"avoidance",
     {0.7},
     0,
     100,
     "in such a round, the penalty on the overlap with the best solution"},
    {"contraction", {0.5}, 0.01, 0.9, "the most clusters that merging solves anew, over N"},
    {"crossing", {0.35}, 0.01, 0.9, "the share of merging for crossing replicas with the best"},
    {"ball", {4000}, 10, 1e9, "the usual spins in a ball of a lattice that is solved afresh"},
    {"ball_passes", {200}, 10, 1e9, "the passes over such a ball, early in a search"},
    {0}};

const sg_parameter sg_even_parameters[] = {
    {"even.annealing", {0.93}, 0.01, 1, "a population's share of steps before it is merged"},
    {"even.heat", {0.69}, 0.01, 10, "a population's first temperature, over hot"},
    {"even.cold", {1.7}, 0.01, 10, "a population's last temperature, over cold"},
    {"even.generations", {100}, 1, 1e4, "how often a population's replicas are selected"},
    {"even.replaced", {4}, 0, 32, "the replicas that each selection replaces"},
    {0}};

const sg_parameter sg_hub_parameters[] = {
    {"hubs.annealing", {0.93}, 0.01, 1, "as even.annealing, on a graph with hubs"},
    {"hubs.heat", {0.29}, 0.01, 10, "as even.heat"},
    {"hubs.cold", {0.95}, 0.01, 10, "as even.cold"},
    {"hubs.generations", {150}, 1, 1e4, "as even.generations"},
    {"hubs.replaced", {4}, 0, 32, "as even.replaced"},
    {"hubs.bonus", {0.65}, 0, 4, "a flip costs less by this times the excess reaction, at first"},
    {"hubs.final_bonus", {0.16}, 0, 4, "hubs.bonus at the end"},
    {0}};

/* No replica is replaced: a poor one may still have the best of some region. */
const sg_parameter sg_lattice_parameters[] = {
    {"lattice.annealing", {0.25}, 0.01, 1, "as even.annealing, on a lattice"},
    {"lattice.heat", {0.69}, 0.01, 10, "as even.heat"},
    {"lattice.cold", {2}, 0.01, 10, "as even.cold"},
    {"lattice.generations", {30}, 1, 1e4, "the steps in which the temperature falls"},
    {0}};

static const sg_parameter *const cooling_parameters[] = {[SG_GRAPH_EVEN] = sg_even_parameters,
                                                         [SG_GRAPH_HUBS] = sg_hub_parameters,
                                                         [SG_GRAPH_LATTICE] =
                                                             sg_lattice_parameters};

static double parameter(const sg_search *search, const char *name) {
    return sg_run_parameter(search->run, sg_population_parameters, name);
}

sg_status sg_population_prepare(sg_run *run, sg_error *error) {
    const size_t n = run->layout->n;
    sg_replica_graph *graph = &run->solver->replica_graph;
    sg_search trial = {.run = run};
    if (!graph->n) {
        trial.status = sg_replica_graph_plan(run->layout, &run->solver->pool, graph, &trial.error);
    }
    sg_clusters ball;
    if (graph->n && sg_clusters_create(&trial, run->layout, NULL, &ball)) {
        graph->surface = sg_clusters_ball(&ball, graph->originals[n / 2],
                                          n / 3 < PROBED_BALL ? n / 3 : PROBED_BALL);
        run->replica_graph = graph;
    }
    return sg_search_end_trial(&trial, error);
}

sg_graph_shape sg_population_shape(const sg_run *run) {
    const sg_replica_graph *graph = run->replica_graph;
    if (graph->mean_reaction > sg_run_parameter(run, sg_population_parameters, "hub_reaction")) {
        return SG_GRAPH_HUBS;
    }
    return graph->surface < sg_run_parameter(run, sg_population_parameters, "lattice_surface")
               ? SG_GRAPH_LATTICE
               : SG_GRAPH_EVEN;
}

/* Genetic renormalisation (Houdayer and Martin): spins that keep their relative signs in several
 * good solutions move as one, and the smaller problem is solved in the same way. */
static void renormalise(const sg_population *population, const sg_clusters *found) {
    sg_search *search = population->search;
    const sg_pool mark = search->pool;
    sg_layout *layout = sg_clusters_contract(found);
    sg_replica_graph graph;
    sg_population coarse = *population;
    coarse.best = sg_search_allocate(search, found->count, 1);
    if (layout && coarse.best &&
        sg_search_check(search,
                        sg_replica_graph_plan(layout, &search->pool, &graph, &search->error))) {
        sg_replica_graph_copy_edges(layout, &graph);
        coarse.layout = layout;
        coarse.graph = &graph;
        coarse.avoided = NULL;
        coarse.shape = coarse.shape == SG_GRAPH_HUBS ? SG_GRAPH_EVEN : coarse.shape;
        memset(coarse.best, 1, found->count);
        sg_population_anneal(&coarse, sg_freezing_range(search->run, layout));
        for (size_t k = 0; k < found->starts[found->count]; k++) {
            const size_t i = found->order[k];
            population->best[i] = (int8_t)(population->best[i] * coarse.best[found->labels[i]]);
        }
    }
    sg_layout_free(layout);
    sg_pool_rewind(&search->pool, mark);
}

/* Finds the clusters of as many of the best lanes as leave the problem well smaller. */
static bool choose_parents(sg_clusters *found, const uint64_t *lanes, const size_t *ranks) {
    const double most = parameter(found->search, "contraction") * (double)found->layout->n;
    for (size_t count = SG_REPLICAS; count >= 2 && sg_search_continues(found->search);) {
        uint64_t chosen = 0;
        for (size_t k = 0; k < count; k++) {
            chosen |= (uint64_t)1 << ranks[k];
        }
        sg_clusters_find(found, lanes, chosen);
        if ((double)found->count <= most) {
            return found->count > 4;
        }
        count = count > 12 ? count / 3 : count * 2 / 3;
    }
    return false;
}

/* Merges the lanes into the best. Their values only rank them. */
static void merge(const sg_population *population, const uint64_t *lanes, const int64_t *values) {
    sg_search *search = population->search;
    const sg_pool mark = search->pool;
    sg_clusters found;
    if (!sg_clusters_create(search, population->layout, population->best, &found)) {
        return;
    }
    size_t ranks[SG_REPLICAS] = {0};
    sg_rank_replicas(values, ranks);
    const double crossing = parameter(search, "crossing"), began = sg_search_steps_taken(search);
    sg_schedule schedule = sg_schedule_begin(search, crossing * population->steps, crossing);
    for (size_t k = 0; sg_schedule_next(&schedule) && k < SG_REPLICAS; k++) {
        sg_clusters_cross(&found, lanes, ranks[k]);
    }
    sg_population rest = *population;
    rest.steps -= sg_search_steps_taken(search) - began;
    if (rest.steps * search->step_work > LEAST_PASSES * population->layout->pass_work &&
        choose_parents(&found, lanes, ranks) && sg_search_continues(search)) {
        renormalise(&rest, &found);
    }
    sg_pool_rewind(&search->pool, mark);
}

static sg_cooling plan_cooling(const sg_population *population, sg_temperatures range) {
    const sg_run *run = population->search->run;
    const sg_parameter *table = cooling_parameters[population->shape];
    const double factor = !population->diverse ? 1
                          : population->avoided
                              ? parameter(population->search, "avoiding_selection")
                              : parameter(population->search, "diverse_selection");
    range.cold *= sg_run_parameter(run, table, "cold");
    range.hot = fmax(range.cold, sg_run_parameter(run, table, "heat") * range.hot);
    return (sg_cooling){range,
                        sg_run_optional_parameter(run, table, "bonus"),
                        sg_run_optional_parameter(run, table, "final_bonus"),
                        sg_run_parameter(run, table, "generations"),
                        factor * sg_run_optional_parameter(run, table, "replaced"),
                        population->avoided,
                        parameter(population->search, "avoidance")};
}

void sg_population_anneal(const sg_population *population, sg_temperatures range) {
    sg_search *search = population->search;
    const sg_layout *layout = population->layout;
    const sg_pool mark = search->pool;
    uint64_t *lanes = sg_search_allocate(search, layout->n, sizeof *lanes);
    if (!lanes) {
        return;
    }
    uint64_t state = sg_random_bits(&search->random);
    for (size_t i = 0; i < layout->n; i++) {
        const uint64_t low = sg_quick_bits(&state) >> 32, high = sg_quick_bits(&state) >> 32;
        lanes[i] = low | high << 32;
    }
    const double annealing =
        sg_run_parameter(search->run, cooling_parameters[population->shape], "annealing") *
        (population->diverse ? parameter(search, "diverse_annealing") : 1);
    const sg_cooling cooling = plan_cooling(population, range);
    int64_t values[SG_REPLICAS];
    sg_cool_replicas(layout, population->graph, population->variates, &cooling,
                     sg_schedule_begin(search, annealing * population->steps, annealing), lanes,
                     values);
    sg_population rest = *population;
    rest.steps *= 1 - annealing;
    merge(&rest, lanes, values);
    sg_pool_rewind(&search->pool, mark);
}

/* Balls vary in size, and get more time as the easy gains run out. */
void sg_population_balls(const sg_population *population) {
    sg_search *search = population->search;
    const size_t n = population->layout->n;
    const sg_pool mark = search->pool;
    sg_clusters ball;
    if (!sg_clusters_create(search, population->layout, population->best, &ball)) {
        return;
    }
    sg_population part = *population;
    for (sg_schedule all = sg_schedule_begin(search, population->steps, 1);
         sg_schedule_next(&all);) {
        const double first = parameter(search, "ball_passes");
        const double effort = sqrt(1 + sg_random_uniform(&search->random) *
                                           sg_search_steps_taken(search) / (10 * first));
        const double size = parameter(search, "ball") * sqrt(effort) *
                            exp2(2 * sg_random_uniform(&search->random) - 1);
        (void)sg_clusters_ball(&ball, (uint32_t)(sg_random_bits(&search->random) % n),
                               (size_t)size);
        part.steps = first * effort * (double)ball.count / (double)n;
        renormalise(&part, &ball);
    }
    sg_pool_rewind(&search->pool, mark);
}
