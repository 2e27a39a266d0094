/* Products of bits and negated bits, such as clauses. A product acts on a spin only while all its
 * other factors hold. So a flip costs one step for each of its spin's products, and goes through
 * the factors only of those that it completes or spoils. The value is twice the sum of the weights
 * of the complete products, which makes each weight a whole field. */
#include "solvers/layouts/survey.h"

#include <float.h>
#include <string.h>

/* A hard clause outweighs the soft ones of any spin by at most this. Outweighing all soft clauses
 * together could round them away. */
static const double most_hard_ratio = 256;

/* Good states leave few products near completion, so their fields are far below the norm. */
static const double cold_share = 0.4;

/* A walker has one for each product. */
typedef struct product_state {
    uint32_t failing; /* how many of its factors are 0 */
    uint32_t failed;  /* their exclusive or, which names the factor if there is one */
} product_state;

static inline void add_field(int32_t *fields, uint32_t factor, int32_t weight) {
    fields[factor / 2] += factor % 2 ? weight : -weight;
}

static inline void add_fields(const sg_term_lists *terms, size_t t, int32_t *fields,
                              int32_t weight) {
    for (size_t m = terms->starts[t]; m < terms->starts[t + 1]; m++) {
        add_field(fields, terms->members[m], weight);
    }
}

static void reset(sg_walker *walker) {
    const sg_layout *layout = walker->layout;
    const sg_term_lists *terms = &layout->terms;
    product_state *states = walker->state;
    memset(walker->fields, 0, layout->n * sizeof *walker->fields);
    walker->value = 0;
    for (size_t t = 0; t < terms->count; t++) {
        product_state state = {0, 0};
        for (size_t m = terms->starts[t]; m < terms->starts[t + 1]; m++) {
            const uint32_t factor = terms->members[m];
            const bool fails = (walker->spins[factor / 2] > 0) != (factor % 2 == 1);
            state.failing += fails;
            state.failed ^= fails ? factor : 0;
        }
        states[t] = state;
        if (state.failing == 0) {
            walker->value += 2 * (int64_t)layout->weights[t];
            add_fields(terms, t, walker->fields, layout->weights[t]);
        } else if (state.failing == 1) {
            add_field(walker->fields, state.failed, layout->weights[t]);
        }
    }
    *walker->work += layout->pass_work;
}

/* The products of a factor that has come to hold, if `change` is 1, or has ceased to, if -1. What
 * matters is their state without it. */
static inline void update(sg_walker *walker, uint32_t factor, int32_t change) {
    const sg_term_lists *terms = &walker->layout->terms;
    product_state *states = walker->state;
    int32_t *fields = walker->fields;
    const size_t end = terms->offsets[factor + 1];
    for (size_t e = terms->offsets[factor]; e < end; e++) {
        const uint32_t t = terms->uses[e];
        const product_state before = states[t];
        const product_state after = {before.failing - (uint32_t)change, before.failed ^ factor};
        const product_state others = change > 0 ? after : before;
        const int32_t weight = change * walker->layout->weights[t];
        states[t] = after;
        if (others.failing == 0) {
            add_fields(terms, t, fields, weight);
        }
        /* Without a branch, which no processor could predict. */
        add_field(fields, others.failing == 1 ? others.failed : factor, weight);
    }
    *walker->work += 5 + 4 * (double)(end - terms->offsets[factor]);
}

static void flipped(sg_walker *walker, size_t i) {
    const uint32_t holding = (uint32_t)(2 * i) + (walker->spins[i] > 0);
    const int32_t own_field = walker->fields[i];
    update(walker, holding, 1);
    walker->fields[i] = own_field;
    update(walker, holding ^ 1, -1);
    walker->fields[i] = own_field;
}

/* Sums the sizes of each spin's weights below `bound`, and its squared field at a random point,
 * with larger weights as `cap`. Both are in units of `scale`. Returns the largest of the first
 * sums. */
static double sum_weights(const sg_polynomial *products, double bound, double cap, double scale,
                          double *sizes, double *squares) {
    memset(sizes, 0, products->variables * sizeof *sizes);
    memset(squares, 0, products->variables * sizeof *squares);
    double heaviest = 0;
    for (size_t b = 0; b < products->block_count; b++) {
        const sg_term_block *block = &products->blocks[b];
        /* A search comes near a long product far more often than a random point does. */
        const double chance = ldexp(2, block->degree < 6 ? -(int)block->degree : -6);
        for (size_t k = 0; k < block->count * block->degree; k++) {
            const double given = fabs(block->weights[k / block->degree]);
            const double size = (given < bound ? given : cap) / scale;
            const size_t i = block->indices[k] / 2;
            sizes[i] += size;
            squares[i] += chance * size * size;
            heaviest = sizes[i] > heaviest ? sizes[i] : heaviest;
        }
    }
    return heaviest;
}

static void set_norms(sg_layout *layout, const double *squares, double to_levels) {
    for (size_t i = 0; i < layout->n; i++) {
        layout->norms[i] = (float)(to_levels * sqrt(squares[i]));
    }
    sg_summarise_norms(layout);
}

/* Chooses the unit and the norms, and returns the most that a hard clause weighs. The lowest
 * temperature follows the soft clauses alone. */
static double survey(sg_layout *layout, const sg_polynomial *products, double hard_weight,
                     double *sums) {
    const double scale = ldexp(1, ilogb(fmax(sg_polynomial_range(products).largest, DBL_MIN)));
    const double bound = hard_weight > 0 ? hard_weight : INFINITY;
    double *squares = sums + layout->n;
    const double soft = scale * sum_weights(products, bound, 0, scale, sums, squares);
    set_norms(layout, squares, 1);
    const double soft_norm = soft > 0 ? scale * layout->low_norm : INFINITY;
    const double cap =
        soft > 0 && most_hard_ratio * soft < hard_weight ? most_hard_ratio * soft : INFINITY;
    const double heaviest = sum_weights(products, cap, cap, scale, sums, squares);
    layout->unit = sg_unit_above(1, fmax(heaviest / SG_MAX_FIELD * scale, DBL_MIN)) / 2;
    set_norms(layout, squares, scale / (2 * layout->unit));
    layout->low_norm = cold_share * fmin(layout->low_norm, soft_norm / (2 * layout->unit));
    return cap;
}

static sg_status build(sg_layout *layout, const sg_layout_request *request, sg_error *error) {
    const sg_polynomial *products = sg_instance_couplings(request->instance).products;
    const size_t n = layout->n, count = sg_polynomial_terms(products),
                 entries = sg_polynomial_entries(products);
    if (count > UINT32_MAX) {
        return sg_fail(error, SG_TOO_LARGE, "this method takes at most 2^32 terms");
    }
    layout->degree = sg_polynomial_degree(products);
    layout->constant = products->constant;
    layout->pass_work = 4 * (double)n + (double)entries;
    layout->state_bytes = count * sizeof(product_state);
    SG_TRY(sg_layout_require(layout, request, (double)(32 * n + 12 * count + 8 * entries), error));
    layout->weights = sg_pool_take_raw(&layout->pool, count, sizeof *layout->weights);
    const sg_pool mark = layout->pool;
    double *sums = sg_pool_take_raw(&layout->pool, 2 * n, sizeof *sums);
    SG_TRY(sg_pool_status(&layout->pool, error));
    const double cap = survey(layout, products, request->instance->hard_weight, sums);
    sg_pool_rewind(&layout->pool, mark);
    int32_t *level = layout->weights;
    SG_FOR_TERMS (term, products) {
        const double weight = fmax(term.weight, -cap);
        *level = sg_quantise(weight / (2 * layout->unit));
        layout->slack += fabs(weight - 2 * layout->unit * *level++);
        SG_TRY(sg_layout_poll(request, term.place, 65536, error));
    }
    return sg_term_lists_create(products, 2 * n, &layout->pool, &layout->terms, error);
}

const sg_layout_kind sg_layout_products = {.build = build, .reset = reset, .flipped = flipped};
