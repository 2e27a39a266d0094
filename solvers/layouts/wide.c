#include "solvers/layouts/wide.h"

#include "solvers/layouts/term_lists.h"

/* With x = (1 + s)/2, four times w x is 2 w s, and four times w x x' is w (s s' + s + s'), but for
 * constants. Adding these up in integers loses nothing, as it would in double precision. */
static void add_term(sg_wide_graph *graph, sg_term term, bool bits, int64_t weight) {
    if (term.degree == 1) {
        graph->bias[term.indices[0]] += bits ? 2 * weight : weight;
        return;
    }
    for (size_t side = 0; side < 2; side++) {
        const size_t e = graph->offsets[term.indices[side] + 1]++;
        graph->neighbours[e] = term.indices[1 - side];
        graph->weights[e] = weight;
        graph->bias[term.indices[side]] += bits ? weight : 0;
    }
}

sg_status sg_wide_graph_create(const sg_instance *instance, sg_pool *pool, sg_wide_graph *graph,
                               sg_error *error) {
    const bool bits = instance->problem == SG_PROBLEM_QUBO;
    const sg_polynomial *terms = bits ? &instance->given_terms : &instance->in_spins;
    const size_t n = terms->variables, entries = 2 * sg_polynomial_terms(terms);
    SG_TRY(sg_require_memory(24 * (double)n + 12 * (double)entries,
                             "a copy of the couplings in 64 bits", error));
    const sg_wide_graph made = {n, sg_pool_take(pool, n + 2, sizeof *made.offsets),
                                sg_pool_take(pool, entries, sizeof *made.neighbours),
                                sg_pool_take(pool, entries, sizeof *made.weights),
                                sg_pool_take(pool, n, sizeof *made.bias)};
    double *loads = sg_pool_take(pool, n, sizeof *loads), heaviest = 0;
    SG_TRY(sg_pool_status(pool, error));
    SG_FOR_TERMS (term, terms) {
        for (size_t k = 0; k < term.degree; k++) {
            const double load = loads[term.indices[k]] += fabs(term.weight);
            heaviest = load > heaviest ? load : heaviest;
            made.offsets[term.indices[k] + 2] += term.degree == 2;
        }
    }
    sg_plan_lists(made.offsets, n);
    *graph = made;
    const int shift = ilogb((double)SG_WIDE_FIELD) - 2 - ilogb(heaviest);
    const double sign = bits ? sg_instance_sign(instance) : 1;
    SG_FOR_TERMS (term, terms) {
        add_term(graph, term, bits, llrint(ldexp(sign * term.weight, shift)));
    }
    return SG_OK;
}
