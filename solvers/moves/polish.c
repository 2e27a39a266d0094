/* Descent in double precision, for weights too small for the integers of a layout. */
#include "solvers/moves/local_search.h"

#include <string.h>

enum {
    MAX_ROUNDS = 64
};

/* Flipping spin i loses twice holds[i]. */
static void sum_holds(const sg_polynomial *terms, const int8_t *spins, double *holds) {
    memset(holds, 0, terms->variables * sizeof *holds);
    SG_FOR_TERMS (term, terms) {
        double value = term.weight;
        for (size_t k = 0; k < term.degree; k++) {
            value *= spins[term.indices[k]];
        }
        for (size_t k = 0; k < term.degree; k++) {
            holds[term.indices[k]] += value;
        }
    }
}

/* Keeps a negative hold for at most one spin of each term. Those spins can then flip together, and
 * their gains add up. */
static void separate_flips(const sg_polynomial *terms, double *holds) {
    SG_FOR_TERMS (term, terms) {
        bool taken = false;
        for (size_t k = 0; k < term.degree; k++) {
            double *hold = &holds[term.indices[k]];
            *hold = taken ? 0 : *hold;
            taken = taken || *hold < 0;
        }
    }
}

void sg_polish_best(sg_search *search) {
    const sg_polynomial *terms = sg_instance_couplings(search->run->instance).terms;
    if (!terms || !search->run->layout->drops_terms) {
        return;
    }
    double *holds = sg_search_allocate(search, terms->variables, sizeof *holds);
    int8_t *spins = sg_search_allocate(search, terms->variables, sizeof *spins);
    if (search->status != SG_OK) {
        return;
    }
    memcpy(spins, search->best.spins, terms->variables);
    bool moved = true;
    for (size_t round = 0; moved && round < MAX_ROUNDS && !sg_search_overdue(search); round++) {
        sum_holds(terms, spins, holds);
        separate_flips(terms, holds);
        moved = false;
        for (size_t i = 0; i < terms->variables; i++) {
            moved |= holds[i] < 0;
            spins[i] = (int8_t)(holds[i] < 0 ? -spins[i] : spins[i]);
        }
    }
    sg_search_offer(search, spins);
}
