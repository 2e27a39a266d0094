/* Take M vectors w = sqrt(N/(N - 1)) (z - the mean of z), with independent z_i, and J_ij the sum of
 * w_i w_j / N. The energy is the sum of (w.s)^2 / 2N less a constant, and equal spins make every
 * w.s zero. The z are integers, so all the sums are exact in any order. */
#include "kernels/normals/normals.h"
#include "model/generation/draft.h"

#include <math.h>

enum {
    ALPHA,
    DISCRETE
};

static double dot(const int16_t *a, const int16_t *b, size_t count) {
    int64_t sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t k = 0; k < count; k++) {
        sum += (int32_t)(a[k] * b[k]);
    }
    return (double)sum;
}

/* With T the total of a vector z: shifts[i] is the sum over the vectors of T (N z_i - T/2). */
static void find_shifts(const int16_t *z, size_t n, size_t m, double *totals, double *shifts) {
    for (size_t k = 0; k < n * m; k++) {
        totals[k % m] += z[k];
    }
    for (size_t i = 0; i < n; i++) {
        for (size_t k = 0; k < m; k++) {
            shifts[i] += totals[k] * ((double)n * z[i * m + k] - totals[k] / 2);
        }
    }
}

static sg_status draw(sg_draft *draft) {
    const size_t n = draft->n;
    const double spins = (double)n, vectors = round(draft->values[ALPHA] * spins);
    const bool discrete = draft->values[DISCRETE] != 0;
    if (vectors < 1) {
        return sg_fail(draft->error, SG_INVALID, "alpha N must be at least 1/2, and is %g",
                       draft->values[ALPHA] * spins);
    }
    SG_TRY(sg_draft_reserve(draft, spins * (spins - 1) / 2, 2,
                            8 * (spins + vectors) + 2 * spins * vectors));
    const size_t m = (size_t)vectors;
    double *totals = draft->scratch, *shifts = totals + m;
    int16_t *z = (int16_t *)(shifts + n);
    sg_draw_levels(draft, discrete ? 0 : n * m, z);
    for (size_t k = 0; discrete && k < n * m; k++) {
        z[k] = (int16_t)sg_draw_sign(draft);
    }
    find_shifts(z, n, m, totals, shifts);
    const double levels = SG_LEVELS_PER_SIGMA;
    const double divisor = discrete ? 1 : spins * spins * (spins - 1) * levels * levels;
    for (size_t i = 0; i < n; i++) {
        for (size_t j = i + 1; j < n; j++) {
            const double sum = spins * spins * dot(z + i * m, z + j * m, m) - shifts[i] - shifts[j];
            SG_TRY(sg_draft_add_pair(draft, i, j, sum / divisor));
        }
    }
    return SG_OK;
}

const sg_family sg_family_wishart = {
    .info = {"wishart", "the Wishart planted ensemble: dense, and hard at small alpha", true},
    .problem = SG_PROBLEM_ISING,
    .parameters = {[ALPHA] = {"alpha", 0.5, 0, 100, false, "the number of vectors over N"},
                   [DISCRETE] = {"discrete", 0, 0, 1, true,
                                 "1 for vectors from -1 and +1, which give whole couplings"}},
    .draw = draw,
};
