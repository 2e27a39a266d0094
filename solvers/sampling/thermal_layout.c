#include "solvers/sampling/thermal_layout.h"

#include "model/instances/terms/sum.h"

#include <float.h>
#include <math.h>

enum {
    GROUPS = 251
};

/* A power of two, so that whole weights and their halves are exact. */
static double choose_unit(const sg_score_terms *list, double *sizes) {
    double heaviest = DBL_MIN;
    SG_FOR_TERMS (term, list->terms) {
        for (size_t k = 0; k < term.degree; k++) {
            heaviest = fmax(heaviest, sizes[term.indices[k] >> list->shift] += fabs(term.weight));
        }
    }
    return ldexp(4 / SG_LARGEST_FLIP, ilogb(heaviest));
}

/* A field is only a part of its spin's first word. */
static size_t words_of(size_t degree) {
    return degree > 1 ? degree + 1 : 0;
}

static void fill(const sg_score_terms *list, sg_thermal_layout *layout, size_t *offsets,
                 uint32_t *words, uint32_t *totals) {
    const bool products = list->shift;
    sg_sum constant = {list->terms->constant, 0};
    /* Weights of one size are rounded alike, so their errors add up before they are squared. */
    double errors[GROUPS] = {0};
    SG_FOR_TERMS (term, list->terms) {
        const double scaled = term.weight / layout->unit, level = rint(scaled);
        const uint32_t weight = (uint32_t)(int32_t)level;
        bool holds = true;
        for (size_t k = 0; k < term.degree; k++) {
            const size_t i = term.indices[k] >> list->shift;
            const bool negated = products && term.indices[k] % 2 == 0;
            const uint32_t step = !products ? -(4 * weight) : negated ? -weight : weight;
            holds &= !negated;
            totals[i] += !products ? 2 * weight : term.degree == 1 ? step : 0;
            if (term.degree > 1) {
                words[offsets[i + 1]++] = step;
                words[offsets[i + 1]++] = (uint32_t)term.degree - 1;
            }
            for (size_t j = 0; j < term.degree; j++) {
                if (j != k) {
                    words[offsets[i + 1]++] = term.indices[j];
                }
            }
        }
        sg_sum_add(&constant, holds ? level * layout->unit : 0);
        errors[(size_t)fabs(level) % GROUPS] += fabs(scaled) - fabs(level);
        layout->sweep_work += (double)term.degree * (2 + 0.5 * (double)term.degree);
    }
    layout->constant = sg_sum_value(constant);
    for (size_t k = 0; k < GROUPS; k++) {
        layout->rounding = hypot(layout->rounding, layout->unit * errors[k]);
    }
}

sg_status sg_thermal_layout_create(const sg_score_terms *list, sg_pool *pool,
                                   sg_thermal_layout *layout, sg_error *error) {
    const size_t n = list->terms->variables;
    size_t count = n;
    SG_FOR_TERMS (term, list->terms) {
        count += term.degree * words_of(term.degree);
    }
    SG_TRY(sg_require_memory(4 * (double)count + 20 * (double)n, "a copy of the terms", error));
    size_t *offsets = sg_pool_take(pool, n + 2, sizeof *offsets);
    uint32_t *words = sg_pool_take(pool, count, sizeof *words);
    uint32_t *totals = sg_pool_take(pool, n, sizeof *totals);
    double *sizes = sg_pool_take(pool, n, sizeof *sizes);
    SG_TRY(sg_pool_status(pool, error));
    const double unit = choose_unit(list, sizes);
    SG_FOR_TERMS (term, list->terms) {
        for (size_t k = 0; k < term.degree; k++) {
            offsets[(term.indices[k] >> list->shift) + 2] += words_of(term.degree);
        }
    }
    /* Each list is appended to after its first word. */
    offsets[1] = 1;
    for (size_t i = 0; i < n; i++) {
        offsets[i + 2] += offsets[i + 1] + 1;
    }
    *layout = (sg_thermal_layout){
        {.n = n, list->shift, offsets, words}, .unit = unit, .sweep_work = 100 + 65 * (double)n};
    fill(list, layout, offsets, words, totals);
    for (size_t i = 0; i < n; i++) {
        words[offsets[i]] = totals[i];
    }
    for (size_t k = 0; k < (size_t)256 * 8; k++) {
        layout->terms.masks[k / 8][k % 8] = -(uint32_t)(k / 8 >> k % 8 & 1);
    }
    return SG_OK;
}
