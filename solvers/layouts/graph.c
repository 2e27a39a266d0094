/* Sparse pairs: a list of neighbours for each spin. */
#include "solvers/layouts/layout.h"

static inline void add_neighbours(sg_walker *walker, size_t i, int32_t factor) {
    const sg_graph *graph = &walker->layout->graph;
    const uint32_t *neighbours = graph->neighbours;
    const int32_t *weights = graph->weights;
    int32_t *fields = walker->fields;
    const size_t end = graph->offsets[i + 1];
    for (size_t e = graph->offsets[i]; e < end; e++) {
        fields[neighbours[e]] += factor * weights[e];
    }
}

static inline void graph_flipped(sg_walker *walker, size_t i) {
    const size_t *offsets = walker->layout->graph.offsets;
    add_neighbours(walker, i, 2 * walker->spins[i]);
    *walker->work += 10 + 0.5 * (double)(offsets[i + 1] - offsets[i]);
}

static void add_graph_rows(sg_walker *walker) {
    const sg_layout *layout = walker->layout;
    for (size_t k = 0; k < walker->changes.count; k++) {
        add_neighbours(walker, walker->changes.rows[k], walker->changes.weights[k]);
    }
    *walker->work += layout->pass_work * (double)walker->changes.count / (double)layout->n;
}

static void flip_listed(sg_walker *walker, const sg_flip_list *list) {
    const sg_graph *graph = &walker->layout->graph;
    for (size_t k = 0; k < list->count; k++) {
        __builtin_prefetch(graph->neighbours + graph->offsets[list->spins[k]]);
        __builtin_prefetch(graph->weights + graph->offsets[list->spins[k]]);
    }
    sg_walker_flip_listed(walker, list, graph_flipped);
}

static sg_status build(sg_layout *layout, const sg_layout_request *request, sg_error *error) {
    const sg_term_block *pairs = sg_polynomial_find(request->terms, 2);
    const size_t count = pairs ? pairs->count : 0;
    layout->pass_work = 4 * (double)layout->n + (double)count;
    SG_TRY(sg_layout_require(layout, request, 16 * (double)count, error));
    sg_pool *pool = &layout->pool;
    sg_graph *graph = &layout->graph;
    *graph = (sg_graph){layout->n, sg_pool_take(pool, layout->n + 2, sizeof *graph->offsets),
                        sg_pool_take_raw(pool, 2 * count, sizeof *graph->neighbours),
                        sg_pool_take_raw(pool, 2 * count, sizeof *graph->weights), layout->bias};
    SG_TRY(sg_pool_status(pool, error));
    for (size_t k = 0; k < 2 * count; k++) {
        graph->offsets[pairs->indices[k] + 2]++;
    }
    sg_plan_lists(graph->offsets, graph->n);
    for (size_t t = 0; t < count; t++) {
        const int32_t level = sg_quantise(pairs->weights[t] / layout->unit);
        for (size_t side = 0; side < 2; side++) {
            const size_t e = graph->offsets[pairs->indices[2 * t + side] + 1]++;
            graph->neighbours[e] = pairs->indices[2 * t + 1 - side];
            graph->weights[e] = level;
        }
        SG_TRY(sg_layout_poll(request, t, 65536, error));
    }
    return SG_OK;
}

const sg_layout_kind sg_layout_graph = {build, sg_walker_reset_pairs, graph_flipped, add_graph_rows,
                                        flip_listed};
