#include "solvers/parity/equations.h"

bool sg_equations_create(sg_search *search, sg_equations *equations) {
    const sg_polynomial *terms = sg_instance_couplings(search->run->instance).terms;
    const size_t n = search->run->n, count = sg_polynomial_terms(terms);
    const size_t entries = sg_polynomial_entries(terms);
    if (entries + count >= UINT32_MAX) {
        return sg_search_check(search, sg_fail(&search->error, SG_TOO_LARGE,
                                               "elimination takes at most 2^32 factors of terms"));
    }
    double *weights = sg_search_allocate(search, count, sizeof *weights);
    sg_term_lists all;
    if (!sg_search_check(search,
                         sg_term_lists_create(terms, n, &search->pool, &all, &search->error))) {
        return false;
    }
    *equations = (sg_equations){n, count, all.starts, all.members, weights, all.offsets, all.uses};
    SG_FOR_TERMS (term, terms) {
        *weights++ = term.weight;
    }
    search->work += 4 * (double)entries;
    return true;
}

bool sg_equation_is_broken(const sg_equations *equations, size_t e, const int8_t *spins) {
    bool broken = equations->weights[e] < 0;
    for (size_t k = equations->starts[e]; k < equations->starts[e + 1]; k++) {
        broken ^= spins[equations->members[k]] < 0;
    }
    return broken;
}

bool sg_equations_hold(const sg_equations *equations, const int8_t *spins) {
    size_t e = 0;
    while (e < equations->count && !sg_equation_is_broken(equations, e, spins)) {
        e++;
    }
    return e == equations->count;
}

void sg_equations_offer(sg_search *search, const sg_equations *equations, const int8_t *spins) {
    sg_search_offer(search, spins);
    search->optimal |= sg_equations_hold(equations, spins);
    search->stopped |= search->optimal;
}
