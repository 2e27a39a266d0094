#include "solvers/presolve/pair_graph.h"

static uint32_t append(sg_pair_graph *graph, uint32_t low, uint32_t high, double weight) {
    const uint32_t edge = (uint32_t)++graph->edges;
    graph->weights[edge] = weight;
    for (uint32_t end = 2 * edge; end < 2 * edge + 2; end++) {
        const uint32_t vertex = graph->vertices[end] = end % 2 ? high : low;
        graph->next[end] = graph->first[vertex];
        graph->first[vertex] = end;
        graph->degrees[vertex]++;
    }
    return edge;
}

sg_status sg_pair_graph_init(sg_pair_graph *graph, const sg_term_block *pairs, size_t n,
                             size_t spare, sg_pool *pool, sg_error *error) {
    const size_t given = pairs ? pairs->count : 0, capacity = given + spare;
    *graph = (sg_pair_graph){.capacity = capacity, .slots = spare + spare / 2 + 1};
    graph->vertices = sg_pool_take_raw(pool, 2 * capacity + 2, sizeof *graph->vertices);
    graph->next = sg_pool_take_raw(pool, 2 * capacity + 2, sizeof *graph->next);
    graph->weights = sg_pool_take_raw(pool, capacity + 1, sizeof *graph->weights);
    graph->first = sg_pool_take(pool, n, sizeof *graph->first);
    graph->degrees = sg_pool_take(pool, n, sizeof *graph->degrees);
    graph->rows = sg_pool_take_raw(pool, n + 1, sizeof *graph->rows);
    graph->added = sg_pool_take(pool, graph->slots, sizeof *graph->added);
    SG_TRY(sg_pool_status(pool, error));
    graph->weights[0] = 0;
    for (size_t i = 0, t = 0; i <= n; i++) {
        graph->rows[i] = (uint32_t)t + 1;
        for (; t < given && pairs->indices[2 * t] == i; t++) {
            (void)append(graph, (uint32_t)i, pairs->indices[2 * t + 1], pairs->weights[t]);
        }
    }
    return SG_OK;
}

/* 0 if there is none. */
static size_t given_edge(const sg_pair_graph *graph, uint32_t low, uint32_t high) {
    size_t from = graph->rows[low], to = graph->rows[low + 1];
    while (from < to) {
        const size_t middle = (from + to) / 2;
        if (graph->vertices[2 * middle + 1] == high) {
            return middle;
        }
        if (graph->vertices[2 * middle + 1] < high) {
            from = middle + 1;
        } else {
            to = middle;
        }
    }
    return 0;
}

/* That of the pair, or else an empty one. */
static uint32_t *slot_of(const sg_pair_graph *graph, uint32_t low, uint32_t high) {
    const uint64_t mixed = ((uint64_t)low << 32 | high) * 0x9E3779B97F4A7C15U;
    size_t slot = (size_t)((mixed >> 32) * graph->slots >> 32);
    for (size_t edge = 0; (edge = graph->added[slot]);
         slot = slot + 1 < graph->slots ? slot + 1 : 0) {
        if (graph->vertices[2 * edge] == low && graph->vertices[2 * edge + 1] == high) {
            break;
        }
    }
    return &graph->added[slot];
}

/* A removed edge may have left its lists, so it never returns: a new one takes its place. */
void sg_pair_graph_add(sg_pair_graph *graph, uint32_t i, uint32_t j, double weight) {
    const uint32_t low = i < j ? i : j, high = i < j ? j : i;
    uint32_t *slot = slot_of(graph, low, high);
    const size_t edge = *slot ? *slot : given_edge(graph, low, high);
    if (weight == 0) {
        return;
    }
    if (graph->weights[edge] == 0) {
        *slot = append(graph, low, high, weight);
    } else if ((graph->weights[edge] += weight) == 0) {
        sg_pair_graph_remove(graph, edge);
    }
}

void sg_pair_graph_remove(sg_pair_graph *graph, size_t edge) {
    graph->weights[edge] = 0;
    graph->degrees[graph->vertices[2 * edge]]--;
    graph->degrees[graph->vertices[2 * edge + 1]]--;
}
