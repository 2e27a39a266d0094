/* Spins of one colour share no edge, so they can flip at once. Each sums its field afresh, in a
 * copy of the graph that is numbered by colour: memory is read in order, and no two threads write
 * to one place. */
#include "solvers/moves/local_search.h"

#include "support/memory.h"

#include <string.h>

enum {
    COLOURS = 64, /* the last takes every spin that the others cannot, and goes spin by spin */
    PART = 1024,
    LIMITS = 16 * PART
};

typedef struct coloured_graph {
    sg_graph graph;
    size_t starts[COLOURS + 2];
    uint32_t *places; /* of the layout's spins */
    int8_t *spins;
} coloured_graph;

static void number_by_colour(const sg_graph *given, coloured_graph *copy) {
    int8_t *colours = memset(copy->spins, COLOURS - 1, given->n);
    for (size_t i = 0; i < given->n; i++) {
        uint64_t taken = 0;
        for (size_t e = given->offsets[i]; e < given->offsets[i + 1]; e++) {
            taken |= 1ULL << colours[given->neighbours[e]];
        }
        colours[i] = (int8_t)__builtin_ctzll(~taken | 1ULL << (COLOURS - 1));
        copy->starts[colours[i] + 2]++;
    }
    sg_plan_lists(copy->starts, COLOURS);
    for (size_t i = 0; i < given->n; i++) {
        const size_t place = copy->starts[colours[i] + 1]++;
        copy->places[i] = (uint32_t)place;
        copy->graph.bias[place] = given->bias[i];
        copy->graph.offsets[place + 1] = given->offsets[i + 1] - given->offsets[i];
    }
    sg_plan_lists(copy->graph.offsets, given->n - 1);
}

static bool copy_graph(sg_search *search, const sg_graph *given, coloured_graph *copy) {
    const size_t n = given->n, edges = given->offsets[n];
    const sg_graph graph = {n, sg_search_allocate(search, n + 1, sizeof *graph.offsets),
                            sg_search_allocate(search, edges, sizeof *graph.neighbours),
                            sg_search_allocate(search, edges, sizeof *graph.weights),
                            sg_search_allocate(search, n, sizeof *graph.bias)};
    *copy = (coloured_graph){graph, .places = sg_search_allocate(search, n, sizeof *copy->places),
                             .spins = sg_search_allocate(search, n, 1)};
    if (search->status != SG_OK) {
        return false;
    }
    number_by_colour(given, copy);
#pragma omp parallel for
    for (size_t i = 0; i < n; i++) {
        size_t to = graph.offsets[copy->places[i]];
        for (size_t e = given->offsets[i]; e < given->offsets[i + 1]; e++, to++) {
            graph.neighbours[to] = copy->places[given->neighbours[e]];
            graph.weights[to] = given->weights[e];
        }
    }
    return true;
}

/* A field is the difference of a running sum over the edges, which may wrap round. So no branch
 * depends on a spin's degree. */
static void sweep_part(const sg_graph *graph, size_t i, size_t end, const int32_t *limits,
                       int8_t *restrict spins) {
    const size_t *offsets = graph->offsets;
    uint32_t sums[PART + 1], sum = 0, before = 0;
    for (size_t first = offsets[i]; i < end; first += PART) {
        const size_t left = offsets[end] - first, count = left < PART ? left : PART;
        const uint32_t *neighbours = graph->neighbours + first;
        const int32_t *weights = graph->weights + first;
        sums[0] = sum;
#pragma GCC unroll 4
        for (size_t e = 0; e < count; e++) {
            sums[e + 1] = sum += (uint32_t)(weights[e] * spins[neighbours[e]]);
        }
        for (; i < end && offsets[i + 1] - first <= count; i++) {
            const uint32_t after = sums[offsets[i + 1] - first];
            const int32_t field = graph->bias[i] + (int32_t)(after - before);
            spins[i] = (int8_t)(spins[i] ^ -2 * (spins[i] * field < *limits++));
            before = after;
        }
    }
}

static void sweep(const coloured_graph *copy, const int32_t *limits, uint64_t key) {
    for (size_t colour = 0; colour < COLOURS; colour++) {
        const size_t begin = copy->starts[colour], end = copy->starts[colour + 1];
        const size_t part = colour < COLOURS - 1 ? PART : 1;
#pragma omp parallel for schedule(dynamic, 4) if (part > 1 && end - begin > 8 * part)
        for (size_t i = begin; i < end; i += part) {
            uint64_t state = key + i;
            const size_t place = sg_quick_below(&state, LIMITS - PART);
            sweep_part(&copy->graph, i, i + part < end ? i + part : end, limits + place,
                       copy->spins);
        }
    }
}

void sg_anneal_by_colours(sg_local_search *local, sg_temperatures range, double steps) {
    sg_search *search = local->search;
    const sg_layout *layout = local->walker.layout;
    const sg_pool mark = search->pool;
    int32_t *limits = sg_search_allocate(search, LIMITS, sizeof *limits);
    coloured_graph copy;
    if (copy_graph(search, &layout->graph, &copy)) {
        sg_search_random_spins(search, copy.spins);
        for (sg_schedule all = sg_schedule_begin(search, steps, 1); sg_schedule_next(&all);) {
            sg_draw_limits(local, limits, LIMITS, sg_temperature_at(range, all.progress), false);
            sweep(&copy, limits, sg_random_bits(&search->random));
            search->work += layout->pass_work;
        }
        for (size_t i = 0; i < layout->n; i++) {
            local->record[i] = copy.spins[copy.places[i]];
        }
        sg_local_search_place(local, local->record);
    }
    sg_pool_rewind(&search->pool, mark);
}
