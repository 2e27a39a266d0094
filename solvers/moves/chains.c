#include "solvers/moves/chains.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_LENGTH = 32,
    VARIATES = 512,
    SAMPLES = 128,
    STAGES = 24
};

const sg_parameter sg_chain_parameters[] = {
    {"chain.length", {8}, 2, MAX_LENGTH, "the most flips in a chain"},
    {"chain.detours", {0.15}, 0, 1, "the share of chains whose second flip is random"},
    {"chain.hot",
     {0.5},
     1e-3,
     0.9,
     "the largest share of uphill chains accepted as a cooling begins"},
    {"chain.cold", {0.003}, 1e-6, 0.1, "the share of uphill chains accepted as a cooling ends"},
    {0}};

/* A cost is half of what a flip loses, s h. Sums of costs stop here, short of overflow. */
static const int64_t cost_limit = 4 * SG_WIDE_FIELD;

/* Costs this small are ties, but for the rounding of real weights, and set no temperature. */
static const int64_t rounding = SG_WIDE_FIELD >> 52;

struct sg_chains {
    sg_search *search;
    const sg_wide_graph *graph;
    int8_t *spins;
    int64_t *fields;
    /* The neighbours of the present chain. A mark is that chain's number if the spin is listed. */
    uint32_t *listed, *marks, number;
    size_t length, tournament;
    uint64_t state, detours;
    int8_t majority;
    /* Exponential variates and their logarithms, and both times the temperature. */
    double exponentials[VARIATES], logarithms[VARIATES];
    int64_t thresholds[VARIATES], noise[VARIATES];
    int8_t *record;
    int64_t behind; /* the cost from the record to here; while it is 0, `spins` are the record and
                       `record` is stale */
    sg_moment record_found;
    bool record_is_new;
};

static inline size_t draw_below(sg_chains *chains, size_t bound) {
    return sg_quick_below(&chains->state, bound);
}

static void flip(sg_chains *chains, size_t i) {
    const sg_wide_graph *graph = chains->graph;
    const uint32_t *restrict neighbours = graph->neighbours;
    const int64_t *restrict weights = graph->weights;
    int64_t *restrict fields = chains->fields;
    const size_t begin = graph->offsets[i], end = graph->offsets[i + 1];
    chains->spins[i] = (int8_t)-chains->spins[i];
    const int64_t change = 2 * (int64_t)chains->spins[i];
    for (size_t e = begin; e < end; e++) {
        fields[neighbours[e]] += change * weights[e];
    }
    chains->search->work += 8 + 0.6 * (double)(end - begin);
}

static size_t list_neighbours(sg_chains *chains, size_t i, size_t count) {
    const sg_wide_graph *graph = chains->graph;
    const uint32_t number = chains->number;
    const size_t end = graph->offsets[i + 1];
    for (size_t e = graph->offsets[i]; e < end; e++) {
        const uint32_t j = graph->neighbours[e];
        chains->listed[count] = j;
        count += chains->marks[j] != number;
        chains->marks[j] = number;
    }
    return count;
}

/* The place in the list of the cheapest flip. Gumbel noise makes this a heat-bath choice. `lean` is
 * added for a spin that is up, and taken off for one that is down. */
static size_t cheapest(sg_chains *chains, size_t count, int64_t lean) {
    const size_t offset = draw_below(chains, VARIATES);
    size_t best = 0;
    int64_t least = INT64_MAX;
    for (size_t k = 0; k < count; k++) {
        const size_t j = chains->listed[k];
        const int64_t cost =
            chains->spins[j] * (chains->fields[j] + lean) + chains->noise[(offset + k) % VARIATES];
        best = cost < least ? k : best;
        least = cost < least ? cost : least;
    }
    chains->search->work += 8 + 1.4 * (double)count;
    return best;
}

/* Updates the record after the flips of an accepted chain. The spins are copied only when a chain
 * leaves the record, with that chain undone. */
static void account(sg_chains *chains, const uint32_t *path, size_t length, int64_t cost) {
    if (chains->behind == 0 && cost > 0) {
        memcpy(chains->record, chains->spins, chains->graph->n);
        for (size_t k = 0; k < length; k++) {
            chains->record[path[k]] = (int8_t)-chains->record[path[k]];
        }
        chains->search->work += (double)chains->graph->n / 32;
    }
    chains->behind += cost;
    if (chains->behind > cost_limit) {
        sg_search_offer_found(chains->search, chains->record, chains->record_found);
    }
    if (chains->behind < 0 || chains->behind > cost_limit) {
        chains->behind = 0;
        chains->record_found = sg_search_moment(chains->search);
        chains->record_is_new = true;
    }
}

/* Keeps the chain from spin `first` if at some length it costs at most `threshold`. Returns the
 * least that it cost. */
static int64_t try_chain(sg_chains *chains, size_t first, int64_t threshold) {
    if (++chains->number == 0) {
        memset(chains->marks, 0, chains->graph->n * sizeof *chains->marks);
        chains->number = 1;
    }
    chains->marks[first] = chains->number;
    const uint64_t bits = sg_quick_bits(&chains->state) >> 32;
    /* If a violated constraint can be repaired by clearing a bit or by setting one, clearing ends
     * the chain sooner. So half of the chains prefer it. The commoner sign of the spins is taken to
     * be the bit 0. */
    const int64_t leaning = bits >> 31 ? chains->majority : 0;
    uint32_t path[MAX_LENGTH] = {(uint32_t)first};
    const int64_t alone = chains->spins[first] * chains->fields[first];
    int64_t total = alone, least = alone;
    size_t flipped = 0;
    for (size_t count = 0;
         total > threshold && total < cost_limit && flipped + 1 < chains->length;) {
        flip(chains, path[flipped]);
        count = list_neighbours(chains, path[flipped++], count);
        if (count == 0) {
            break;
        }
        const bool detour = flipped == 1 && (bits & INT32_MAX) < chains->detours;
        const int64_t lean = leaning * (total / 4);
        const size_t place = detour ? draw_below(chains, count) : cheapest(chains, count, lean);
        const uint32_t next = path[flipped] = chains->listed[place];
        chains->listed[place] = chains->listed[--count];
        const int64_t cost = chains->spins[next] * chains->fields[next];
        /* The chain ends at a flip that costs more than the whole chain so far: that flip would
         * violate a further constraint, which suggests that none is left to repair. */
        if (cost > total && !detour) {
            break;
        }
        total += cost;
        least = total < least ? total : least;
    }
    if (total <= threshold) {
        flip(chains, path[flipped]);
        account(chains, path, flipped + 1, total);
    }
    while (total > threshold && flipped > 0) {
        flip(chains, path[--flipped]);
    }
    chains->search->work += 20;
    return least;
}

/* Draws `tournament` spins and takes the cheapest, since a spin whose flip violates many
 * constraints seldom begins a good chain. */
static size_t draw_first(sg_chains *chains) {
    size_t best = 0;
    int64_t least = INT64_MAX;
    for (size_t k = 0; k < chains->tournament; k++) {
        const size_t i = draw_below(chains, chains->graph->n);
        const int64_t cost = chains->spins[i] * chains->fields[i];
        best = cost < least ? i : best;
        least = cost < least ? cost : least;
    }
    chains->search->work += 2 * (double)chains->tournament;
    return best;
}

static void set_temperature(sg_chains *chains, double temperature) {
    const double scale = fmin(temperature, (double)SG_WIDE_FIELD / 64);
    for (size_t k = 0; k < VARIATES; k++) {
        chains->thresholds[k] = (int64_t)(scale * chains->exponentials[k]);
        chains->noise[k] = (int64_t)(scale * chains->logarithms[k]);
    }
    int64_t sum = 0;
    for (size_t i = 0; i < chains->graph->n; i++) {
        sum += chains->spins[i];
    }
    chains->majority = sum > 0 ? 1 : -1;
    chains->search->work += VARIATES + (double)chains->graph->n / 4;
}

static void descend(sg_chains *chains) {
    for (bool moved = true; moved && !sg_search_overdue(chains->search);) {
        moved = false;
        for (size_t i = 0; i < chains->graph->n; i++) {
            if (chains->spins[i] * chains->fields[i] < 0) {
                moved = true;
                (void)try_chain(chains, i, 0);
            }
        }
        chains->search->work += (double)chains->graph->n;
    }
}

sg_chains *sg_chains_create(sg_search *search, const sg_wide_graph *graph, const int8_t *spins) {
    const size_t n = graph->n;
    sg_chains *chains = sg_search_allocate(search, 1, sizeof *chains);
    int8_t *points = sg_search_allocate(search, 2, n);
    int64_t *fields = sg_search_allocate(search, n, sizeof *fields);
    uint32_t *lists = sg_search_allocate(search, 2 * n + 1, sizeof *lists);
    if (search->status != SG_OK) {
        return NULL;
    }
    const double detours = sg_run_parameter(search->run, sg_chain_parameters, "detours");
    *chains =
        (sg_chains){.search = search,
                    .graph = graph,
                    .spins = points,
                    .record = points + n,
                    .fields = fields,
                    .marks = lists,
                    .listed = lists + n,
                    .length = (size_t)sg_run_parameter(search->run, sg_chain_parameters, "length"),
                    .state = sg_random_bits(&search->random),
                    .detours = (uint64_t)ldexp(detours, 31)};
    for (size_t k = 0; k < VARIATES; k++) {
        chains->exponentials[k] = -log(sg_random_uniform(&search->random));
        chains->logarithms[k] = log(chains->exponentials[k]);
    }
    sg_search_set_spins(search, spins, points);
    for (size_t i = 0; i < n; i++) {
        fields[i] = graph->bias[i];
        for (size_t e = graph->offsets[i]; e < graph->offsets[i + 1]; e++) {
            fields[i] += graph->weights[e] * points[graph->neighbours[e]];
        }
    }
    search->work += (double)graph->offsets[n];
    descend(chains);
    return chains;
}

double sg_chains_sweep_work(const sg_wide_graph *graph) {
    return 100 * (double)graph->n + 6 * (double)graph->offsets[graph->n];
}

double sg_chains_advantage(sg_chains *chains, bool strictly) {
    set_temperature(chains, 0);
    double cheap = 0;
    for (size_t k = 0; k < SAMPLES && !sg_search_overdue(chains->search); k++) {
        const size_t i = draw_below(chains, chains->graph->n);
        const int64_t alone = chains->spins[i] * chains->fields[i];
        const int64_t cost = try_chain(chains, i, 0);
        cheap += alone > 0 && (strictly ? llabs(cost) < alone / 8 : cost < alone / 3);
    }
    return cheap / SAMPLES;
}

/* The share of these uphill moves that the temperature accepts. */
static double acceptance(const double *costs, size_t count, double temperature) {
    double sum = 0;
    for (size_t k = 0; k < count; k++) {
        const double ratio = costs[k] / temperature;
        sum += ratio < 1e-3 ? 1 : ratio < 20 ? exp(-ratio) : 0;
    }
    return sum / (double)count;
}

/* Temperatures at which the share of uphill chains that are accepted falls geometrically. So each
 * scale of costs gets stages in proportion to its moves, and a range without moves gets none. */
static void plan_cooling(sg_chains *chains, double temperatures[STAGES]) {
    sg_search *search = chains->search;
    double costs[SAMPLES + 1] = {1};
    double temperature = 1;
    size_t count = 0;
    set_temperature(chains, 0);
    for (size_t k = 0; k < SAMPLES && !sg_search_overdue(search); k++) {
        const int64_t cost = try_chain(chains, draw_first(chains), 0);
        if (cost > rounding) {
            costs[count++] = (double)cost;
            temperature = fmax(temperature, 4 * (double)cost);
        }
    }
    /* Some coolings begin lower, and so keep part of the last one's result. */
    const double hot = sg_run_parameter(search->run, sg_chain_parameters, "hot") *
                       pow(0.1, sg_random_uniform(&search->random));
    const double cold = sg_run_parameter(search->run, sg_chain_parameters, "cold");
    for (size_t stage = 0; stage < STAGES; stage++) {
        const double wanted = hot * pow(cold / hot, (double)stage / (STAGES - 1));
        while (acceptance(costs, count + !count, temperature) > wanted) {
            temperature *= 0.85;
            search->work += 3 * SAMPLES;
        }
        temperatures[stage] = temperature;
    }
}

static const int8_t *offer_record(sg_chains *chains) {
    const int8_t *record = chains->behind ? chains->record : chains->spins;
    sg_search_offer_found(chains->search, record, chains->record_found);
    chains->record_is_new = false;
    return record;
}

const int8_t *sg_chains_anneal(sg_chains *chains, sg_schedule schedule) {
    sg_search *search = chains->search;
    double temperatures[STAGES];
    (void)sg_schedule_next(&schedule);
    /* No one size suits every problem, so coolings take 1, 16 and 4 in turn. */
    chains->tournament = chains->tournament == 1 ? 16 : chains->tournament == 16 ? 4 : 1;
    plan_cooling(chains, temperatures);
    for (size_t stage = STAGES; sg_schedule_next(&schedule);) {
        const size_t due = (size_t)(schedule.progress * STAGES);
        if (due != stage) {
            if (chains->record_is_new && isfinite(search->run->target)) {
                (void)offer_record(chains);
            }
            set_temperature(chains, temperatures[stage = due]);
        }
        const int64_t threshold = chains->thresholds[draw_below(chains, VARIATES)];
        (void)try_chain(chains, draw_first(chains), threshold);
    }
    /* Back at the record, the next cooling takes its temperatures from a good point. */
    for (size_t i = 0; chains->behind && i < chains->graph->n; i++) {
        if (chains->spins[i] != chains->record[i]) {
            flip(chains, i);
        }
    }
    chains->behind = 0;
    descend(chains);
    return offer_record(chains);
}
