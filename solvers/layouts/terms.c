/* Sparse terms of any degree. Each spin has a row with a record of each of its terms: the degree,
 * the weight and the other spins. A flip then reads one stretch of memory, and a walker needs no
 * state. Copies of a long term would fill the square of its degree, so its record only says where
 * its spins are in `terms.members`. */
#include "solvers/layouts/layout.h"

#include <string.h>

enum {
    LONGEST_COPIED = 8
};

static size_t record_words(size_t degree) {
    return degree <= LONGEST_COPIED ? degree + 1 : 3;
}

/* The spins of a record, which include the row's own only if the term is long. */
static inline const uint32_t *spins_of(const sg_layout *layout, const uint32_t *record) {
    return record[0] <= LONGEST_COPIED ? record + 2 : layout->terms.members + record[2];
}

static void reset(sg_walker *walker) {
    const sg_layout *layout = walker->layout;
    walker->value = 0;
    for (size_t i = 0; i < layout->n; i++) {
        int32_t field = layout->bias[i];
        walker->value += walker->spins[i] * field;
        for (size_t e = layout->graph.offsets[i]; e < layout->graph.offsets[i + 1];) {
            const uint32_t *record = layout->graph.neighbours + e, degree = record[0];
            const uint32_t *spins = spins_of(layout, record);
            const bool is_long = degree > LONGEST_COPIED;
            int32_t part = (int32_t)record[1] * (is_long ? walker->spins[i] : 1);
            for (size_t m = 0; m < degree - !is_long; m++) {
                part *= walker->spins[spins[m]];
            }
            field += part;
            walker->value += i <= spins[0] ? walker->spins[i] * part : 0; /* at its first spin */
            e += record_words(degree);
        }
        walker->fields[i] = field;
    }
    *walker->work += layout->pass_work;
}

/* Adds `weight` times the product of the other spins to the field of each. */
static inline __attribute__((always_inline)) void add_term(int32_t *restrict fields,
                                                           const int8_t *restrict spins,
                                                           const uint32_t *restrict members,
                                                           size_t count, int32_t weight) {
#pragma GCC unroll 7
    for (size_t m = 0; m < count; m++) {
        weight *= spins[members[m]];
    }
#pragma GCC unroll 7
    for (size_t m = 0; m < count; m++) {
        fields[members[m]] += weight * spins[members[m]];
    }
}

static inline __attribute__((always_inline)) void flipped(sg_walker *walker, size_t i) {
    const sg_layout *layout = walker->layout;
    const uint32_t *record = layout->graph.neighbours + layout->graph.offsets[i];
    const uint32_t *const end = layout->graph.neighbours + layout->graph.offsets[i + 1];
    const int8_t *spins = walker->spins;
    int32_t *fields = walker->fields;
    const int32_t change = 2 * spins[i], own_field = fields[i];
    size_t visits = 0;
/* A constant degree lets the compiler unroll a term. */
#define RECORDS_OF(degree)                                                                         \
    case degree:                                                                                   \
        do {                                                                                       \
            add_term(fields, spins, record + 2, (degree)-1, (int32_t)record[1] * change);          \
            visits += (degree);                                                                    \
            record += (degree) + 1;                                                                \
        } while (record < end && record[0] == (degree));                                           \
        break
    while (record < end) {
        switch (record[0]) {
            RECORDS_OF(2);
            RECORDS_OF(3);
            RECORDS_OF(4);
            RECORDS_OF(5);
            RECORDS_OF(6);
            RECORDS_OF(7);
            RECORDS_OF(LONGEST_COPIED);
        default:
            add_term(fields, spins, spins_of(layout, record), record[0], 2 * (int32_t)record[1]);
            fields[i] = own_field;
            visits += record[0];
            record += record_words(record[0]);
        }
    }
#undef RECORDS_OF
    *walker->work += 10 + (double)visits;
}

static void flip_listed(sg_walker *walker, const sg_flip_list *list) {
    const sg_graph *graph = &walker->layout->graph;
    for (size_t k = 0; k < list->count; k++) {
        const uint32_t *row = graph->neighbours + graph->offsets[list->spins[k]];
        __builtin_prefetch(row);
        __builtin_prefetch(row + 16);
    }
    sg_walker_flip_listed(walker, list, flipped);
}

/* `stored` counts the spins of long terms so far. */
static sg_status append(sg_layout *layout, const sg_layout_request *request,
                        const sg_term_block *block, size_t *stored, sg_error *error) {
    const size_t degree = block->degree;
    for (size_t t = 0; t < block->count; t++) {
        const uint32_t *members = block->indices + t * degree;
        const int32_t weight = sg_quantise(block->weights[t] / layout->unit);
        for (size_t k = 0; k < degree; k++) {
            size_t *end = &layout->graph.offsets[members[k] + 1];
            uint32_t *record = layout->graph.neighbours + *end;
            *end += record_words(degree);
            record[0] = (uint32_t)degree;
            record[1] = (uint32_t)weight;
            record[2] = (uint32_t)*stored;
            for (size_t m = 0; degree <= LONGEST_COPIED && m + 1 < degree; m++) {
                record[2 + m] = members[m + (m >= k)];
            }
        }
        if (degree > LONGEST_COPIED) {
            memcpy(layout->terms.members + *stored, members, degree * sizeof *members);
            *stored += degree;
        }
        SG_TRY(sg_layout_poll(request, t, 65536, error));
    }
    return SG_OK;
}

static sg_status build(sg_layout *layout, const sg_layout_request *request, sg_error *error) {
    const sg_polynomial *terms = request->terms;
    sg_pool *pool = &layout->pool;
    size_t *offsets = layout->graph.offsets = sg_pool_take(pool, layout->n + 2, sizeof *offsets);
    SG_TRY(sg_pool_status(pool, error));
    size_t stored = 0;
    for (size_t b = 0; b < terms->block_count; b++) {
        const sg_term_block *block = &terms->blocks[b];
        for (size_t k = 0; block->degree > 1 && k < block->count * block->degree; k++) {
            offsets[block->indices[k] + 2] += record_words(block->degree);
        }
        stored += block->degree > LONGEST_COPIED ? block->count * block->degree : 0;
    }
    const size_t words = sg_plan_lists(offsets, layout->n);
    if (stored > UINT32_MAX) {
        return sg_fail(error, SG_TOO_LARGE, "this method takes at most 2^32 factors of long terms");
    }
    layout->pass_work = 4 * (double)layout->n + 2 * (double)sg_polynomial_entries(terms);
    SG_TRY(sg_layout_require(layout, request, 4 * (double)(words + stored), error));
    layout->graph.neighbours = sg_pool_take_raw(pool, words + 16, sizeof(uint32_t));
    layout->terms.members = sg_pool_take_raw(pool, stored, sizeof(uint32_t));
    SG_TRY(sg_pool_status(pool, error));
    stored = 0;
    for (size_t b = 0; b < terms->block_count; b++) {
        if (terms->blocks[b].degree > 1) {
            SG_TRY(append(layout, request, &terms->blocks[b], &stored, error));
        }
    }
    return SG_OK;
}

const sg_layout_kind sg_layout_terms = {build, reset, flipped, .flip_listed = flip_listed};
