#include "solvers/auto/clusters.h"

#include <string.h>

static const uint32_t unlabelled = UINT32_MAX;

bool sg_clusters_create(sg_search *search, const sg_layout *layout, int8_t *best,
                        sg_clusters *clusters) {
    const size_t room = layout->n + 1;
    uint32_t *arrays = sg_search_allocate(search, 3 * room, sizeof *arrays);
    if (arrays) {
        *clusters = (sg_clusters){search, layout, .labels = arrays, .order = arrays + room,
                                  .starts = arrays + 2 * room};
        clusters->best = best;
        memset(arrays, 0xff, room * sizeof *arrays);
    }
    return arrays != NULL;
}

static double edge_ends(const sg_graph *graph) {
    return (double)graph->offsets[graph->n];
}

void sg_clusters_find(sg_clusters *found, const uint64_t *lanes, uint64_t chosen) {
    const sg_graph *graph = &found->layout->graph;
    const int8_t *best = found->best;
    memset(found->labels, 0xff, graph->n * sizeof *found->labels);
    found->count = 0;
    uint32_t tail = 0;
    for (uint32_t root = 0, head = 0; root < graph->n; root++) {
        if (found->labels[root] != unlabelled) {
            continue;
        }
        const uint32_t label = (uint32_t)found->count++;
        const uint64_t pattern = lanes[root] ^ sg_all_lanes(best[root]);
        found->starts[label] = tail;
        found->labels[root] = label;
        for (found->order[tail++] = root; head < tail; head++) {
            const size_t i = found->order[head];
            for (size_t e = graph->offsets[i]; e < graph->offsets[i + 1]; e++) {
                const uint32_t j = graph->neighbours[e];
                const uint32_t joins = (found->labels[j] == unlabelled) &
                                       !((lanes[j] ^ sg_all_lanes(best[j]) ^ pattern) & chosen);
                found->labels[j] = joins ? label : found->labels[j];
                found->order[tail] = j;
                tail += joins;
            }
        }
    }
    found->starts[found->count] = tail;
    found->search->work += 8 * (double)graph->n + 1.5 * edge_ends(graph);
}

enum {
    DIFFERS = 1,
    VISITED = 2
};

/* Flips each cluster of spins in which the lane differs, wherever that does not lose. That leaves
 * the best at least as good as the lane. A flip that costs nothing is taken half the time, to drift
 * across plateaus. */
void sg_clusters_cross(const sg_clusters *found, const uint64_t *lanes, size_t lane) {
    const sg_graph *graph = &found->layout->graph;
    int8_t *best = found->best;
    uint32_t *sides = found->labels, *order = found->order;
    uint64_t coins = sg_random_bits(&found->search->random);
    size_t visits = 0;
    for (size_t i = 0; i < graph->n; i++) {
        sides[i] = (lanes[i] ^ sg_all_lanes(best[i])) >> lane & DIFFERS;
    }
    for (uint32_t root = 0; root < graph->n; root++) {
        if (sides[root] != DIFFERS) {
            continue;
        }
        size_t count = 1;
        int64_t hold = 0;
        sides[order[0] = root] |= VISITED;
        for (size_t head = 0; head < count; head++) {
            const size_t i = order[head];
            int32_t field = graph->bias[i];
            for (size_t e = graph->offsets[i]; e < graph->offsets[i + 1]; e++) {
                const uint32_t j = graph->neighbours[e], joins = sides[j] == DIFFERS;
                field += (int32_t)(~sides[j] & DIFFERS) * best[j] * graph->weights[e];
                sides[j] |= joins * VISITED;
                order[count] = j;
                count += joins;
            }
            hold += best[i] * field;
            visits += 5 + graph->offsets[i + 1] - graph->offsets[i];
        }
        const bool flips = hold < (int64_t)(sg_quick_bits(&coins) >> 63);
        for (size_t k = 0; flips && k < count; k++) {
            best[order[k]] = (int8_t)-best[order[k]];
        }
    }
    found->search->work += (double)graph->n + 1.5 * (double)visits;
}

/* `sums` is NaN for each cluster that has not been met, and `met` is scratch. */
static sg_status contract(const sg_clusters *found, double *sums, uint32_t *met,
                          sg_polynomial *terms) {
    const sg_graph *graph = &found->layout->graph;
    const int8_t *best = found->best;
    sg_error *error = &found->search->error;
    for (uint32_t c = 0; c < found->count; c++) {
        double bias = 0;
        size_t count = 0;
        for (size_t k = found->starts[c]; k < found->starts[c + 1]; k++) {
            const size_t i = found->order[k];
            bias += best[i] * graph->bias[i];
            for (size_t e = graph->offsets[i]; e < graph->offsets[i + 1]; e++) {
                const uint32_t other = found->labels[graph->neighbours[e]];
                if (other == unlabelled) {
                    bias += best[i] * best[graph->neighbours[e]] * graph->weights[e];
                } else if (other > c) {
                    met[count] = other;
                    count += isnan(sums[other]) != 0;
                    sums[other] = (isnan(sums[other]) ? 0 : sums[other]) +
                                  best[i] * best[graph->neighbours[e]] * graph->weights[e];
                }
            }
        }
        SG_TRY(sg_block_append(&terms->blocks[0], 1, &c, bias, error));
        for (size_t k = 0; k < count; k++) {
            const uint32_t pair[2] = {c, met[k]};
            if (sums[met[k]] != 0) {
                SG_TRY(sg_block_append(&terms->blocks[1], 2, pair, sums[met[k]], error));
            }
            sums[met[k]] = NAN;
        }
    }
    return SG_OK;
}

sg_layout *sg_clusters_contract(const sg_clusters *found) {
    sg_search *search = found->search;
    const sg_pool mark = search->pool;
    double *sums = sg_search_allocate(search, found->count, sizeof *sums);
    uint32_t *met = sg_search_allocate(search, found->count + 1, sizeof *met);
    if (search->status != SG_OK) {
        return NULL;
    }
    for (size_t c = 0; c < found->count; c++) {
        sums[c] = NAN;
    }
    sg_term_block blocks[2] = {{.degree = 1}, {.degree = 2}};
    sg_polynomial terms = {.variables = found->count, .block_count = 2, .blocks = blocks};
    const sg_layout_request request = {
        .terms = &terms, .isa = search->run->solver->isa, .sparse = true};
    sg_layout *layout = NULL;
    if (sg_search_check(search, contract(found, sums, met, &terms))) {
        sg_search_check(search, sg_layout_make(&request, &layout, &search->error));
    }
    sg_pool_rewind(&search->pool, mark);
    sg_block_release(&blocks[0]);
    sg_block_release(&blocks[1]);
    const double share = found->starts[found->count] / (double)found->layout->n;
    search->work += 4 * share * found->layout->pass_work + 200 * (double)found->count + 3000;
    return layout;
}

double sg_clusters_ball(sg_clusters *found, uint32_t root, size_t size) {
    const sg_graph *graph = &found->layout->graph;
    for (size_t k = 0; k < found->starts[found->count]; k++) {
        found->labels[found->order[k]] = unlabelled;
    }
    size_t ends = 0, leaving = 0;
    found->labels[found->order[0] = root] = 0;
    found->count = 1;
    for (uint32_t head = 0; head < found->count; head++) {
        const size_t i = found->order[found->starts[head] = head];
        for (size_t e = graph->offsets[i]; e < graph->offsets[i + 1]; e++, ends++) {
            const uint32_t j = graph->neighbours[e];
            if (found->labels[j] == unlabelled && found->count < size) {
                found->labels[found->order[found->count] = j] = (uint32_t)found->count;
                found->count++;
            }
            leaving += found->labels[j] == unlabelled;
        }
    }
    found->starts[found->count] = (uint32_t)found->count;
    return (double)leaving / (double)(ends + 1);
}
