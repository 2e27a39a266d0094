/* Measures the weights, and chooses how to hold them. */
#include "solvers/layouts/survey.h"
#include "support/order.h"

#include <float.h>
#include <stdlib.h>

enum {
    DECILE_SAMPLES = 1024
};

/* 8-bit Gaussian couplings are least in error when clipped at about this many deviations. */
static const double narrow_range = 4, wide_range = 8;

/* Sums over a spin's terms, of weights divided by a power of two so that squares stay in range. */
typedef struct spin_sums {
    double squares, sizes, pair_total, bias;
} spin_sums;

/* Rounding to 8 bits costs about 1e-4 of the energy. That is lost in the shortfall of a search,
 * unless the search is long enough to come near the optimum. */
bool sg_eight_bits_suffice(const sg_layout *layout, const sg_layout_request *request) {
    const double n = (double)layout->n;
    const double passes = fmin(request->passes, request->work / sg_dense_pass_work(2, layout->n));
    return layout->degree == 3 ? n >= 200 : passes < n * n * n / 2e5;
}

/* Four deviations of the sum of the rounding errors. */
static double rounding_slack(double unit, double terms) {
    return 4 * unit * sqrt((terms + 1) / 12);
}

void sg_survey_model(sg_layout *layout, const sg_layout_request *request) {
    const sg_mixture *mixture = &request->instance->hamiltonian->mixture;
    const double n = (double)layout->n;
    const bool pairs = mixture->degree == 2;
    const double norm = sqrt(sg_mixture_value(mixture, 1, 1) - mixture->coefficients[1]);
    const double field =
        hypot(sg_instance_field(request->instance), sqrt(mixture->coefficients[1]));
    const double deviation = pairs ? norm / sqrt(n) : sqrt(6 * mixture->coefficients[3]) / n;
    layout->degree = mixture->degree;
    layout->kind = pairs ? &sg_layout_pairs : &sg_layout_triples;
    layout->short_search = sg_eight_bits_suffice(layout, request);
    layout->width = layout->short_search ? 1 : 2;
    layout->unit =
        fmax((norm + field) * 0x1p-22, layout->width == 1 ? narrow_range * deviation / INT8_MAX
                                                          : wide_range * deviation / INT16_MAX);
    layout->slack = rounding_slack(layout->unit, pairs ? n * n / 2 : n * n * n / 6);
    layout->low_norm = layout->typical_norm = layout->high_norm = norm / layout->unit;
    layout->mean_field = field < 0.3 * norm;
    for (size_t i = 0; i < layout->n; i++) {
        layout->norms[i] = (float)layout->typical_norm;
    }
}

static sg_status add_block(spin_sums *sums, const sg_term_block *block, double factor,
                           const sg_layout_request *request, sg_error *error) {
    for (size_t t = 0; t < block->count; t++) {
        const double weight = block->weights[t] * factor;
        for (size_t k = 0; k < block->degree; k++) {
            spin_sums *spin = &sums[block->indices[t * block->degree + k]];
            spin->sizes += fabs(weight);
            if (block->degree == 1) {
                spin->bias += weight;
            } else {
                spin->squares += weight * weight;
                spin->pair_total += block->degree == 2 ? weight : 0;
            }
        }
        SG_TRY(sg_layout_poll(request, t, 65536, error));
    }
    return SG_OK;
}

/* The work of a flip in a dense layout is below that in a sparse one from about here. */
static bool is_dense(const sg_term_block *top, size_t variables) {
    const double n = (double)variables;
    const double count = (double)top->count;
    return top->degree == 2 ? count >= 8 * n && count >= 0.04 * n * n / 2
                            : top->degree == 3 && count >= 8 * n && count >= 0.02 * n * n * n / 6;
}

/* Takes a dense layout if its narrow integers hold the top block exactly or nearly so. `finest` is
 * the unit below which fields would overflow. */
static void choose_layout(sg_layout *layout, const sg_layout_request *request,
                          const sg_term_block *top, sg_weight_range range, double finest) {
    const double base = sg_block_on_grid(top, range.least) ? range.least : 1;
    layout->kind = top->degree <= 2 ? &sg_layout_graph : &sg_layout_terms;
    layout->unit = sg_unit_above(base, finest);
    if (request->sparse || !is_dense(top, layout->n)) {
        return;
    }
    double squares = 0;
    for (size_t t = 0; t < top->count; t++) {
        squares += (top->weights[t] / range.largest) * (top->weights[t] / range.largest);
    }
    const double peak = sqrt((double)top->count / squares); /* largest over root mean square */
    const double narrow = sg_unit_above(base, fmax(finest, range.largest / INT8_MAX));
    const double wide = sg_unit_above(base, fmax(finest, range.largest / INT16_MAX));
    if (sg_block_on_grid(top, narrow)) {
        layout->width = 1;
        layout->unit = narrow;
    } else if (peak <= 7 && layout->short_search) {
        layout->width = 1;
        layout->unit = fmax(finest, range.largest / INT8_MAX);
    } else if (peak <= 7 || sg_block_on_grid(top, wide)) {
        layout->width = 2;
        layout->unit = wide;
    } else {
        return;
    }
    layout->kind = top->degree == 2 ? &sg_layout_pairs : &sg_layout_triples;
}

/* Spins without couplings are left out: they settle at any temperature. */
void sg_summarise_norms(sg_layout *layout) {
    size_t coupled = 0;
    double squares = 0;
    for (size_t i = 0; i < layout->n; i++) {
        coupled += layout->norms[i] > 0;
        squares += (double)layout->norms[i] * layout->norms[i];
    }
    float samples[DECILE_SAMPLES] = {1};
    size_t count = 0;
    for (size_t i = 0, seen = 0; i < layout->n; i++) {
        if (layout->norms[i] > 0 && seen++ % (coupled / DECILE_SAMPLES + 1) == 0) {
            samples[count++] = layout->norms[i];
        }
    }
    qsort(samples, count, sizeof *samples, sg_order_floats);
    layout->low_norm = samples[count / 10];
    layout->high_norm = samples[count * 9 / 10];
    layout->typical_norm = coupled ? sqrt(squares / (double)coupled) : 1;
}

/* `to_levels` takes the sums to the layout's integers. */
static void describe_spins(sg_layout *layout, const spin_sums *sums, double to_levels) {
    const double n = (double)layout->n;
    double offsets = 0;
    for (size_t i = 0; i < layout->n; i++) {
        /* A row's mean acts on the total of the spins alone, and sets no temperature. */
        const double mean_part = sums[i].pair_total * sums[i].pair_total / n;
        const double norm = to_levels * sqrt(fmax(0, sums[i].squares - mean_part));
        layout->norms[i] = norm >= 0.5 ? (float)norm : 0;
        layout->bias[i] = sg_quantise(sums[i].bias * to_levels);
        offsets += (double)layout->bias[i] * layout->bias[i];
    }
    sg_summarise_norms(layout);
    layout->mean_field = layout->width && layout->high_norm < 1.3 * layout->low_norm &&
                         sqrt(offsets / n) < 0.3 * layout->typical_norm;
}

sg_status sg_survey_terms(sg_layout *layout, const sg_layout_request *request, sg_error *error) {
    const sg_polynomial *terms = request->terms;
    const sg_term_block none = {.degree = 1};
    const sg_term_block *top = &none;
    sg_weight_range top_range = {1, 1};
    sg_weight_range range = {INFINITY, DBL_MIN};
    for (size_t b = 0; b < terms->block_count; b++) {
        top = &terms->blocks[b];
        top_range = sg_block_range(top);
        range.least = fmin(range.least, top_range.least);
        range.largest = fmax(range.largest, top_range.largest);
    }
    spin_sums *sums = sg_allocate(layout->n, sizeof *sums);
    const double scale = ldexp(1, ilogb(range.largest));
    sg_status status = sums ? SG_OK : sg_out_of_memory(error);
    for (size_t b = 0; b < terms->block_count && status == SG_OK; b++) {
        status = add_block(sums, &terms->blocks[b], 1 / scale, request, error);
    }
    if (status == SG_OK) {
        double heaviest = DBL_EPSILON;
        for (size_t i = 0; i < layout->n; i++) {
            heaviest = sums[i].sizes > heaviest ? sums[i].sizes : heaviest;
        }
        layout->degree = top->degree;
        layout->short_search = sg_eight_bits_suffice(layout, request);
        top_range.least = isfinite(top_range.least) ? top_range.least : 1;
        const double finest = fmax(heaviest / SG_MAX_FIELD * scale, DBL_TRUE_MIN);
        choose_layout(layout, request, top, top_range, finest);
        describe_spins(layout, sums, scale / layout->unit);
        layout->constant = terms->constant;
        layout->slack = rounding_slack(layout->unit, (double)sg_polynomial_terms(terms));
        /* Dense rows round by design, unless a heavy lower term has forced a coarse unit. */
        const bool by_design = layout->width && finest < top_range.largest / 1024;
        layout->drops_terms = !by_design && range.least < layout->unit;
    }
    free(sums);
    return status;
}
