#include "model/generation/draft.h"

#include "kernels/normals/normals.h"
#include "support/memory.h"

#include <math.h>

enum {
    NORMAL_STREAM = 0x46414d49 /* far from the degrees, which name the streams of models */
};

static void choose_disguise(sg_draft *draft) {
    for (uint32_t i = 0; i < draft->n; i++) {
        draft->order[i] = i;
        draft->planted[i] = (int8_t)sg_draw_sign(draft);
    }
    sg_draw_order(draft, draft->order, draft->n);
}

sg_status sg_draft_reserve(sg_draft *draft, double count, size_t degree, double bytes) {
    if (count > SG_MAX_TERMS) {
        return sg_fail(draft->error, SG_TOO_LARGE, "%.3g terms are more than the limit of %d",
                       count, SG_MAX_TERMS);
    }
    /* The list as it is sorted, and then the instance. */
    const double needed = count * (40 + 8 * (double)degree) + 48 * (double)draft->n + bytes;
    SG_TRY(sg_require_memory(needed, "this instance", draft->error));
    draft->scratch = sg_allocate((size_t)bytes, 1);
    if (!draft->scratch) {
        return sg_out_of_memory(draft->error);
    }
    if (draft->planted) {
        choose_disguise(draft);
    }
    return SG_OK;
}

sg_status sg_draft_add(sg_draft *draft, const uint32_t *indices, size_t degree, double weight) {
    uint32_t term[SG_FAMILY_DEGREE];
    for (size_t k = 0; k < degree; k++) {
        term[k] = draft->planted ? draft->order[indices[k]] : indices[k];
        weight *= draft->planted ? draft->planted[term[k]] : 1;
    }
    return sg_polynomial_add(&draft->terms, term, degree, weight, draft->error);
}

uint64_t sg_draw_below(sg_draft *draft, uint64_t count) {
    const uint64_t uneven = (0 - count) % count; /* 2^64 mod count */
    uint64_t bits = sg_random_bits(&draft->random);
    while (bits < uneven) {
        bits = sg_random_bits(&draft->random);
    }
    return bits % count;
}

int sg_draw_sign(sg_draft *draft) {
    return sg_random_bits(&draft->random) >> 63 ? -1 : 1;
}

void sg_draw_order(sg_draft *draft, uint32_t *items, size_t count) {
    for (size_t left = count; left > 1; left--) {
        const size_t chosen = sg_draw_below(draft, left);
        const uint32_t item = items[chosen];
        items[chosen] = items[left - 1];
        items[left - 1] = item;
    }
}

void sg_draw_variables(sg_draft *draft, uint32_t *variables, size_t count) {
    for (size_t found = 0; found < count;) {
        variables[found] = (uint32_t)sg_draw_below(draft, draft->n);
        size_t first = 0;
        while (variables[first] != variables[found]) {
            first++;
        }
        found += first == found;
    }
}

size_t sg_draw_class(sg_draft *draft, const double *chances, size_t count) {
    double left = sg_random_uniform(&draft->random);
    size_t chosen = 0;
    while (chosen < count && left >= chances[chosen]) {
        left -= chances[chosen++];
    }
    return chosen;
}

void sg_draw_levels(const sg_draft *draft, size_t count, int16_t *levels) {
    const sg_normal_kernels *kernels = sg_normal_kernels_for(sg_isa_selected());
    const sg_normal_stream stream = {draft->random.seed, NORMAL_STREAM};
    int16_t group[SG_NORMAL_GROUP];
    for (size_t k = 0; k < count; k++) {
        if (k % SG_NORMAL_GROUP == 0) {
            kernels->levels(stream, k / SG_NORMAL_GROUP, 1, group);
        }
        levels[k] = group[k % SG_NORMAL_GROUP];
    }
}

static size_t sites(size_t side, size_t dimension) {
    size_t count = 1;
    for (size_t axis = 0; axis < dimension; axis++) {
        count *= side;
    }
    return count;
}

sg_status sg_draft_side(const sg_draft *draft, size_t dimension, size_t least, size_t step,
                        size_t *side) {
    *side = least;
    while (sites(*side + step, dimension) <= draft->n) {
        *side += step;
    }
    if (sites(*side, dimension) == draft->n) {
        return SG_OK;
    }
    return sg_fail(draft->error, SG_INVALID,
                   "N counts the spins, so it must be L^%zu for %s side L of at least %zu; the "
                   "nearest to %zu are %zu and %zu",
                   dimension, step == 2 ? "an even" : "a", least, draft->n, sites(*side, dimension),
                   sites(*side + step, dimension));
}

sg_status sg_draft_clauses(sg_draft *draft, size_t k, double alpha, size_t *count) {
    const double clauses = round(alpha * (double)draft->n);
    if (k > draft->n) {
        return sg_fail(draft->error, SG_INVALID, "k = %zu needs as many variables, and N is %zu", k,
                       draft->n);
    }
    if (clauses < 1) {
        return sg_fail(draft->error, SG_INVALID, "alpha = %g gives no clause at N = %zu", alpha,
                       draft->n);
    }
    SG_TRY(sg_draft_reserve(draft, clauses, k, 0));
    *count = (size_t)clauses;
    return SG_OK;
}

/* Each edge adds 1/2 - s s'/2 to the cut. */
void sg_draft_cut_theory(sg_draft *draft, double edges) {
    draft->theory.coefficients[2] = edges / 4 / (double)draft->n;
    draft->theory.most_energy = edges / 2 / (double)draft->n;
    draft->theory.arity = 2;
}

/* An equation is broken (1 + J s_1 ... s_k)/2 times. */
void sg_draft_parity_theory(sg_draft *draft, size_t k, double equations) {
    const double alpha = equations / (double)draft->n;
    draft->terms.constant = equations / 2;
    draft->theory.coefficients[k] = alpha / 4;
    draft->theory.most_energy = alpha / 2;
    draft->theory.arity = k;
}
