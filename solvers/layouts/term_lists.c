#include "solvers/layouts/term_lists.h"

size_t sg_plan_lists(size_t *offsets, size_t lists) {
    for (size_t i = 2; i < lists + 2; i++) {
        offsets[i] += offsets[i - 1];
    }
    return offsets[lists + 1];
}

sg_status sg_term_lists_create(const sg_polynomial *terms, size_t n, sg_pool *pool,
                               sg_term_lists *lists, sg_error *error) {
    const size_t count = sg_polynomial_terms(terms), entries = sg_polynomial_entries(terms);
    const sg_term_lists all = {count, sg_pool_take(pool, count + 1, sizeof *all.starts),
                               sg_pool_take_raw(pool, entries, sizeof *all.members),
                               sg_pool_take(pool, n + 2, sizeof *all.offsets),
                               sg_pool_take_raw(pool, entries, sizeof *all.uses)};
    SG_TRY(sg_pool_status(pool, error));
    size_t listed = 0, end = 0;
    SG_FOR_TERMS (term, terms) {
        for (size_t k = 0; k < term.degree; k++) {
            all.members[end++] = term.indices[k];
            all.offsets[term.indices[k] + 2]++;
        }
        all.starts[++listed] = end;
    }
    sg_plan_lists(all.offsets, n);
    for (size_t t = 0; t < listed; t++) {
        for (size_t m = all.starts[t]; m < all.starts[t + 1]; m++) {
            all.uses[all.offsets[all.members[m] + 1]++] = (uint32_t)t;
        }
    }
    *lists = all;
    return SG_OK;
}
