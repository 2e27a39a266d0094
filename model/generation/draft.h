/* What a family is, and the instance that it is drawing. A family is one file families/NAME.c,
 * which defines sg_family_NAME. Its draws use integers and correctly rounded operations alone, and
 * their order must never change: a seed names an instance through them. */
#ifndef SG_MODEL_GENERATION_DRAFT_H
#define SG_MODEL_GENERATION_DRAFT_H

#include "model/instances/instance.h"
#include "spinglass/family.h"
#include "support/error.h"
#include "support/numerics/random.h"

enum {
    SG_FAMILY_PARAMETERS = 4,
    SG_FAMILY_DEGREE = 16
};

typedef struct sg_draft {
    size_t n;
    double values[SG_FAMILY_PARAMETERS]; /* in the order of the family's parameters */
    sg_random random;
    sg_polynomial terms;
    /* In a planted family, the variable that each of its own becomes, and the hidden solution. */
    uint32_t *order;
    int8_t *planted;
    sg_large_degree theory;
    bool autocorrelation;
    const sg_term_arrays *graph; /* NULL, or the terms whose pairs are the edges to draw on */
    void *scratch;               /* freed with the draft */
    sg_error *error;
} sg_draft;

typedef struct sg_family {
    sg_family_info info;
    sg_problem problem;
    sg_family_parameter parameters[SG_FAMILY_PARAMETERS];
    /* Adds the terms. A planted family makes every spin up an optimum. */
    sg_status (*draw)(sg_draft *draft);
    bool takes_graph;
} sg_family;

/* Refuses `count` terms of this degree if they would not fit, and then allocates `bytes` of zeroed
 * scratch. Every family calls it once, before it adds a term. */
sg_status sg_draft_reserve(sg_draft *draft, double count, size_t degree, double bytes);

/* Adds a product of spins or an edge, hidden by the gauge and the order if there are any. */
sg_status sg_draft_add(sg_draft *draft, const uint32_t *indices, size_t degree, double weight);

static inline sg_status sg_draft_add_pair(sg_draft *draft, size_t i, size_t j, double weight) {
    return sg_draft_add(draft, (uint32_t[]){(uint32_t)i, (uint32_t)j}, 2, weight);
}

/* Uniform below `count`, and -1 or +1. */
uint64_t sg_draw_below(sg_draft *draft, uint64_t count);
int sg_draw_sign(sg_draft *draft);

void sg_draw_order(sg_draft *draft, uint32_t *items, size_t count);

/* `count` different variables, of which there must be as many. */
void sg_draw_variables(sg_draft *draft, uint32_t *variables, size_t count);

/* Index k with probability chances[k], and `count` with the rest. */
size_t sg_draw_class(sg_draft *draft, const double *chances, size_t count);

/* The first standard normal numbers of the seed, in units of 2^-12. */
void sg_draw_levels(const sg_draft *draft, size_t count, int16_t *levels);

/* The side of the periodic lattice with n sites, which must be at least `least` and a multiple of
 * `step`. The refusal names the nearest sizes. */
sg_status sg_draft_side(const sg_draft *draft, size_t dimension, size_t least, size_t step,
                        size_t *side);

/* The nearest whole number to alpha n, of clauses with k different variables each. */
sg_status sg_draft_clauses(sg_draft *draft, size_t k, double alpha, size_t *count);

/* The theory of a cut with this many edges. */
void sg_draft_cut_theory(sg_draft *draft, double edges);

/* The constant and the theory of so many parity equations, whose weights are -1/2 or 1/2. */
void sg_draft_parity_theory(sg_draft *draft, size_t k, double equations);

#endif
