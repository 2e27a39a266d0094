#include "solvers/layouts/gains.h"

#include "solvers/layouts/term_lists.h"

/* Without room for the terms it only counts them. */
static void list_terms(sg_gains *gains) {
    const unsigned shift = gains->list.shift;
    SG_FOR_TERMS (term, gains->list.terms) {
        const bool pair = !shift && term.degree == 2;
        for (size_t k = 0; k < term.degree; k++) {
            const size_t i = term.indices[k] >> shift, list = 2 * i + !pair;
            if (!shift && term.degree == 1) {
                gains->bias[i] = term.weight;
            } else if (!gains->terms) {
                gains->offsets[list + 2]++;
            } else {
                gains->terms[gains->offsets[list + 1]++] =
                    pair ? (sg_gain_term){term.weight, {.other = term.indices[1 - k]}, 2}
                         : (sg_gain_term){term.weight, {.indices = term.indices}, term.degree};
            }
        }
    }
}

sg_status sg_gains_make(const sg_instance *instance, sg_pool *pool, sg_gains *gains,
                        sg_error *error) {
    if (gains->terms) {
        return SG_OK;
    }
    sg_polynomial_release(&gains->list.copy);
    SG_TRY(sg_list_score_terms(instance, &gains->list, error));
    const size_t n = gains->list.terms->variables;
    SG_TRY(sg_require_memory(24 * (double)sg_polynomial_entries(gains->list.terms) + 40 * (double)n,
                             "a copy of the terms in double precision", error));
    gains->offsets = sg_pool_take(pool, 2 * n + 2, sizeof *gains->offsets);
    gains->bias = sg_pool_take(pool, n, sizeof *gains->bias);
    SG_TRY(sg_pool_status(pool, error));
    list_terms(gains);
    gains->terms =
        sg_pool_take(pool, sg_plan_lists(gains->offsets, 2 * n) + 1, sizeof *gains->terms);
    SG_TRY(sg_pool_status(pool, error));
    list_terms(gains);
    return SG_OK;
}

void sg_gains_reset(const sg_gains *gains, const int8_t *spins, double *fields) {
    for (size_t i = 0; i < gains->list.terms->variables; i++) {
        fields[i] = gains->bias[i];
        for (size_t t = gains->offsets[2 * i]; t < gains->offsets[2 * i + 1]; t++) {
            fields[i] += gains->terms[t].weight * spins[gains->terms[t].other];
        }
    }
}

void sg_gains_flip(const sg_gains *gains, int8_t *spins, double *fields, size_t i) {
    const double change = 2 * (spins[i] = (int8_t)-spins[i]);
    for (size_t t = gains->offsets[2 * i]; t < gains->offsets[2 * i + 1]; t++) {
        fields[gains->terms[t].other] += change * gains->terms[t].weight;
    }
}
