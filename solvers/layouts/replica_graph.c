#include "solvers/layouts/replica_graph.h"

#include <math.h>
#include <stdlib.h>

enum {
    DEGREES = 128, /* that are told apart in the order */
    KEYS = SG_REPLICA_WIDTHS * DEGREES * 2,
    SAMPLES = 63
};

/* The largest norms, in units, whose noise fits in one byte and in two. */
static const double byte_norm = 20, word_norm = 4000;

/* Weights may be rounded while the first decile of the norms keeps this many units. */
static const double least_norm = 200;

static int32_t common_divisor(int32_t divisor, const int32_t *weights, size_t count) {
    for (size_t k = 0; k < count && divisor != 1; k++) {
        for (int32_t other = abs(weights[k]); other && other != divisor;) {
            const int32_t rest = divisor % other;
            divisor = other;
            other = rest;
        }
    }
    return divisor;
}

static double choose_unit(const sg_layout *layout) {
    const sg_graph *graph = &layout->graph;
    const int32_t divisor = common_divisor(0, graph->weights, graph->offsets[graph->n]);
    const double exact = fmax(1, common_divisor(divisor, graph->bias, graph->n));
    const double rounded = layout->high_norm / word_norm;
    return rounded > exact && layout->low_norm >= least_norm * rounded ? rounded : exact;
}

static inline int32_t in_units(int32_t weight, double per_unit) {
    return (int32_t)(weight * per_unit + (weight < 0 ? -0.5 : 0.5));
}

/* Gives each spin its place. Among equals, neighbours are kept apart as on a chessboard, so that
 * one update need not wait for the last. `reactions` is scratch. */
static void order_spins(sg_replica_graph *graph, const sg_layout *layout, float *reactions) {
    const sg_graph *from = &layout->graph;
    const double per_unit = 1 / graph->unit, norm = layout->high_norm * per_unit;
    /* A weight far above the temperature polarises a neighbour fully, and no further. */
    const float full = (float)(layout->low_norm * per_unit);
    uint32_t *places = graph->places;
    size_t starts[KEYS + 1] = {0};
    for (size_t i = 0; i < graph->n; i++) {
        int32_t load = abs(in_units(from->bias[i], per_unit));
        uint32_t colour = 0;
        float reaction = 0;
        for (size_t e = from->offsets[i]; e < from->offsets[i + 1]; e++) {
            const int32_t size = abs(in_units(from->weights[e], per_unit));
            load += size;
            reaction += (float)size * ((float)size < full ? (float)size : full);
            colour = from->neighbours[e] < i ? ~places[from->neighbours[e]] & 1 : colour;
        }
        reactions[i] = reaction / full;
        const size_t range = load <= INT8_MAX && norm <= byte_norm        ? 0
                             : load <= INT16_MAX && norm <= word_norm + 1 ? 1
                                                                          : 2;
        const size_t degree = from->offsets[i + 1] - from->offsets[i];
        places[i] =
            (uint32_t)(2 * (range * DEGREES + (degree < DEGREES ? degree : DEGREES - 1)) + colour);
        starts[places[i] + 1]++;
    }
    for (size_t key = 0; key < KEYS; key++) {
        starts[key + 1] += starts[key];
    }
    for (size_t k = 0; k < SG_REPLICA_WIDTHS; k++) {
        graph->ranges[k] = (sg_replica_range){.begin = starts[k * DEGREES * 2],
                                              .end = starts[(k + 1) * DEGREES * 2],
                                              .width = (size_t)1 << k};
    }
    for (uint32_t i = 0; i < graph->n; i++) {
        places[i] = (uint32_t)starts[places[i]]++;
        graph->originals[places[i]] = i;
        graph->reactions[places[i]] = reactions[i];
    }
}

static void fill(sg_replica_graph *graph, const sg_replica_range *range, const sg_layout *layout) {
    const sg_graph *from = &layout->graph;
    const double per_unit = 1 / graph->unit;
    for (size_t k = range->begin; k < range->end; k++) {
        const size_t i = graph->originals[k];
        size_t to = graph->offsets[k];
        int32_t total = in_units(from->bias[i], per_unit);
        for (size_t e = from->offsets[i]; e < from->offsets[i + 1]; e++) {
            const int32_t weight = in_units(from->weights[e], per_unit);
            graph->edges[to++] = (sg_replica_edge){graph->places[from->neighbours[e]],
                                                   sg_repeated(2 * weight, range->width)};
            total += weight;
        }
        graph->sweep_work += (double)range->width * (1.5 + 0.3 * (double)(to - graph->offsets[k]));
        graph->offsets[k + 1] = to;
        graph->totals[k] = sg_repeated(total, range->width);
    }
}

static void subtract_median_reaction(sg_replica_graph *graph) {
    float samples[SAMPLES] = {0};
    for (size_t k = 0; k < SAMPLES; k++) {
        const float sample = graph->reactions[(2 * k + 1) * graph->n / SAMPLES / 2];
        size_t place = k;
        for (; place > 0 && samples[place - 1] > sample; place--) {
            samples[place] = samples[place - 1];
        }
        samples[place] = sample;
    }
    const float median = samples[SAMPLES / 2];
    double sum = 0;
    for (size_t k = 0; k < graph->n; k++) {
        graph->reactions[k] = graph->reactions[k] > median ? graph->reactions[k] - median : 0;
        sum += graph->reactions[k];
    }
    graph->mean_reaction = median > 0 ? sum / (double)graph->n / median : 0;
}

sg_status sg_replica_graph_plan(const sg_layout *layout, sg_pool *pool, sg_replica_graph *graph,
                                sg_error *error) {
    const size_t n = layout->n, entries = layout->graph.offsets[n];
    SG_TRY(sg_require_memory(28 * (double)n + 8 * (double)entries,
                             "a copy of the graph for replicas", error));
    const sg_replica_graph made = {n,
                                   sg_pool_take_raw(pool, n, sizeof *made.originals),
                                   sg_pool_take_raw(pool, n, sizeof *made.places),
                                   sg_pool_take_raw(pool, n + 1, sizeof *made.offsets),
                                   sg_pool_take_raw(pool, entries, sizeof *made.edges),
                                   sg_pool_take_raw(pool, n, sizeof *made.totals),
                                   sg_pool_take_raw(pool, n, sizeof *made.reactions),
                                   .unit = choose_unit(layout)};
    const sg_pool mark = *pool;
    float *reactions = sg_pool_take_raw(pool, n, sizeof *reactions);
    SG_TRY(sg_pool_status(pool, error));
    *graph = made;
    order_spins(graph, layout, reactions);
    sg_pool_rewind(pool, mark);
    subtract_median_reaction(graph);
    return SG_OK;
}

void sg_replica_graph_copy_edges(const sg_layout *layout, sg_replica_graph *graph) {
    if (graph->sweep_work == 0) {
        graph->sweep_work = 100;
        graph->offsets[0] = 0;
        for (size_t k = 0; k < SG_REPLICA_WIDTHS; k++) {
            fill(graph, &graph->ranges[k], layout);
        }
    }
}
