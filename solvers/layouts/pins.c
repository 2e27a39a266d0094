/* A weight that outweighs all the others of one of its spins pins its term: every local optimum
 * satisfies it. Users fix or tie spins so, often with a weight beside which the rest would round to
 * zero. Any smaller weight that still outweighs the others leaves the optima as they are. */
#include "solvers/layouts/survey.h"
#include "support/memory.h"

#include <stdlib.h>

static const double wide_gap = 100;

/* The sizes of a spin's weights, with the largest apart so that it cannot swallow the rest. */
typedef struct spin_load {
    double largest, rest;
} spin_load;

static double largest_below(const sg_polynomial *terms, double bound) {
    double largest = 0;
    SG_FOR_TERMS (term, terms) {
        const double size = fabs(term.weight);
        largest = size > largest && size < bound ? size : largest;
    }
    return largest;
}

/* The largest weight under a wide gap near the top, or 0 if there is no such gap. */
static double largest_ordinary(const sg_polynomial *terms) {
    const double bound = largest_below(terms, INFINITY) / wide_gap;
    const double next = largest_below(terms, bound);
    return next < bound / wide_gap ? next : 0;
}

static void sum_loads(const sg_polynomial *terms, spin_load *loads) {
    SG_FOR_TERMS (term, terms) {
        const double size = fabs(term.weight);
        for (size_t k = 0; k < term.degree; k++) {
            spin_load *load = &loads[term.indices[k]];
            load->rest += fmin(size, load->largest);
            load->largest = fmax(size, load->largest);
        }
    }
}

/* Returns by how much the sizes of the weights have shrunk in all. */
static double cut_block(const sg_term_block *block, const spin_load *loads, double ordinary,
                        double *weights) {
    double shrinkage = 0;
    for (size_t t = 0; t < block->count; t++) {
        const double size = fabs(block->weights[t]);
        double enough = size;
        for (size_t k = 0; k < block->degree; k++) {
            const spin_load *load = &loads[block->indices[t * block->degree + k]];
            if (size == load->largest) {
                enough = fmin(enough, fmax(ordinary, 2 * load->rest));
            }
        }
        weights[t] = copysign(enough, block->weights[t]);
        shrinkage += size - enough;
    }
    return shrinkage;
}

sg_status sg_cut_pins(const sg_polynomial *terms, sg_polynomial *cut, sg_error *error) {
    *cut = (sg_polynomial){.variables = terms->variables, .constant = terms->constant};
    const double ordinary = largest_ordinary(terms);
    if (ordinary == 0) {
        return SG_OK;
    }
    spin_load *loads = sg_allocate(terms->variables, sizeof *loads);
    cut->blocks = sg_allocate(terms->block_count, sizeof *cut->blocks);
    bool allocated = loads && cut->blocks;
    if (allocated) {
        sum_loads(terms, loads);
    }
    while (allocated && cut->block_count < terms->block_count) {
        const sg_term_block *from = &terms->blocks[cut->block_count];
        sg_term_block *to = &cut->blocks[cut->block_count++];
        *to = *from;
        to->borrows_indices = true;
        to->weights = sg_allocate_raw(from->count, sizeof *to->weights);
        allocated = to->weights != NULL;
        cut->constant += allocated ? cut_block(from, loads, ordinary, to->weights) : 0;
    }
    free(loads);
    return allocated ? SG_OK : sg_out_of_memory(error);
}
