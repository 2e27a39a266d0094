#include "model/instances/terms/canonical.h"

#include "model/instances/terms/sum.h"
#include "support/error.h"
#include "support/memory.h"
#include "support/order.h"

#include <stdlib.h>

enum {
    DIGIT_BITS = 11,
    DIGITS = 1 << DIGIT_BITS,
    /* A radix sort moves whole terms for each index, which pays for many short terms only. */
    RADIX_MAX_DEGREE = 4,
    RADIX_MIN_COUNT = 256
};

static inline void copy_term(sg_term_block *to, size_t place, const sg_term_block *from,
                             size_t term, size_t degree) {
    for (size_t k = 0; k < degree; k++) {
        to->indices[place * degree + k] = from->indices[term * degree + k];
    }
    to->weights[place] = from->weights[term];
}

/* How many leading indices a stable sort must order by. Files are often sorted already, or sorted
 * by the last index, as the transpose of a matrix is. */
static size_t columns_to_sort(const sg_term_block *block) {
    const size_t degree = block->degree;
    bool sorted = true, tail_sorted = degree > 1;
    for (size_t t = 1; t < block->count && (sorted || tail_sorted); t++) {
        const uint32_t *term = block->indices + t * degree, *before = term - degree;
        sorted = sorted && sg_compare_terms(before, term, degree) <= 0;
        tail_sorted = tail_sorted && before[degree - 1] <= term[degree - 1];
    }
    return sorted ? 0 : degree - tail_sorted;
}

static inline __attribute__((always_inline)) void radix_pass(sg_term_block to,
                                                             const sg_term_block from,
                                                             size_t degree, size_t column,
                                                             unsigned shift, unsigned width) {
    uint32_t places[DIGITS + 1] = {0};
    const uint32_t *keys = from.indices + column, mask = (1U << width) - 1;
    for (size_t t = 0; t < from.count; t++) {
        places[(keys[t * degree] >> shift & mask) + 1]++;
    }
    for (size_t digit = 1; digit <= mask; digit++) {
        places[digit] += places[digit - 1];
    }
    for (size_t t = 0; t < from.count; t++) {
        const size_t place = places[keys[t * degree] >> shift & mask]++;
        /* The hardware cannot follow so many streams. */
        const size_t ahead = place + 8 < from.count ? place + 8 : place;
        __builtin_prefetch(to.indices + ahead * degree, 1);
        __builtin_prefetch(to.weights + ahead, 1);
        copy_term(&to, place, &from, t, degree);
    }
}

static void swap_blocks(sg_term_block *a, sg_term_block *b) {
    const sg_term_block kept = *a;
    *a = *b;
    *b = kept;
}

static void radix_sort(sg_term_block *block, sg_term_block *spare, size_t columns) {
    uint32_t any = 1;
    for (size_t k = 0; k < block->count * block->degree; k++) {
        any |= block->indices[k];
    }
    const unsigned bits = 32 - (unsigned)__builtin_clz(any);
    const unsigned passes = (bits + DIGIT_BITS - 1) / DIGIT_BITS,
                   width = (bits + passes - 1) / passes;
    for (size_t column = columns; column-- > 0;) {
        for (unsigned shift = 0; shift < bits; shift += width) {
            if (block->degree == 2) {
                radix_pass(*spare, *block, 2, column, shift, width);
            } else if (block->degree == 3) {
                radix_pass(*spare, *block, 3, column, shift, width);
            } else {
                radix_pass(*spare, *block, block->degree, column, shift, width);
            }
            swap_blocks(block, spare);
        }
    }
}

typedef struct term_handle {
    const uint32_t *indices;
    size_t degree;
} term_handle;

static int compare_handles(const void *first, const void *second) {
    const term_handle *a = first, *b = second;
    const int order = sg_compare_terms(a->indices, b->indices, a->degree);
    return order ? order : (a->indices > b->indices) - (a->indices < b->indices);
}

static sg_status comparison_sort(sg_term_block *block, sg_term_block *spare, sg_error *error) {
    const size_t degree = block->degree;
    term_handle *handles = sg_allocate_raw(block->count, sizeof *handles);
    if (!handles) {
        return sg_out_of_memory(error);
    }
    for (size_t t = 0; t < block->count; t++) {
        handles[t] = (term_handle){block->indices + t * degree, degree};
    }
    qsort(handles, block->count, sizeof *handles, compare_handles);
    for (size_t t = 0; t < block->count; t++) {
        copy_term(spare, t, block, (size_t)(handles[t].indices - block->indices) / degree, degree);
    }
    swap_blocks(block, spare);
    free(handles);
    return SG_OK;
}

/* Stable, so that the last of equal terms is the last one given. */
static sg_status sort_block(sg_term_block *block, sg_error *error) {
    const size_t columns = columns_to_sort(block), count = block->count, degree = block->degree;
    if (columns == 0) {
        return SG_OK;
    }
    SG_TRY(sg_require_memory((double)count * (double)(4 * degree + 8), "sorting the terms", error));
    sg_term_block spare = {.degree = degree,
                           .count = count,
                           .indices = sg_allocate_raw(count * degree, sizeof(uint32_t)),
                           .weights = sg_allocate_raw(count, sizeof(double)),
                           .capacity = count};
    sg_status status = SG_OK;
    if (!spare.indices || !spare.weights) {
        status = sg_out_of_memory(error);
    } else if (degree <= RADIX_MAX_DEGREE && count >= RADIX_MIN_COUNT) {
        radix_sort(block, &spare, columns);
    } else {
        status = comparison_sort(block, &spare, error);
    }
    sg_block_release(&spare);
    return status;
}

/* Rounding depends on the order of a sum of three or more, so that order is fixed first. */
static double add_repeats(double *weights, size_t count) {
    if (count > 2) {
        qsort(weights, count, sizeof *weights, sg_order_doubles);
    }
    sg_sum sum = {0};
    for (size_t t = 0; t < count; t++) {
        sg_sum_add(&sum, weights[t]);
    }
    return sg_sum_value(sum);
}

static inline size_t merge_repeats(sg_term_block *block, size_t degree, sg_repeat_rule rule) {
    const size_t count = block->count;
    size_t kept = 0, distinct = 0;
    for (size_t first = 0, end = 1; first < count; first = end++, distinct++) {
        const uint32_t *term = block->indices + first * degree;
        while (end < count && sg_compare_terms(term, block->indices + end * degree, degree) == 0) {
            end++;
        }
        if (rule == SG_REPEATS_ADD && end - first > 1) {
            block->weights[end - 1] = add_repeats(block->weights + first, end - first);
        }
        copy_term(block, kept, block, end - 1, degree);
        kept += block->weights[kept] != 0;
    }
    block->count = kept;
    return count - distinct;
}

sg_status sg_block_canonicalise(sg_term_block *block, sg_repeat_rule rule, size_t *repeats,
                                sg_error *error) {
    SG_TRY(sort_block(block, error));
    *repeats += block->degree == 2 ? merge_repeats(block, 2, rule)
                                   : merge_repeats(block, block->degree, rule);
    return SG_OK;
}

sg_status sg_polynomial_canonicalise(sg_polynomial *polynomial, size_t *repeats, sg_error *error) {
    for (size_t b = 0; b < polynomial->block_count; b++) {
        SG_TRY(sg_block_canonicalise(&polynomial->blocks[b], SG_REPEATS_ADD, repeats, error));
    }
    size_t kept = 0;
    for (size_t b = 0; b < polynomial->block_count; b++) {
        sg_term_block block = polynomial->blocks[b];
        if (block.count > 0 && block.degree > 0) {
            polynomial->blocks[kept++] = block;
        } else {
            polynomial->constant += block.count > 0 ? block.weights[0] : 0;
            sg_block_release(&block);
        }
    }
    polynomial->block_count = kept;
    return SG_OK;
}
