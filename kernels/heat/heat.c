#include "kernels/heat/heat.h"

#include <math.h>

enum {
    PARALLEL_WEIGHTS = 1 << 16
};

/* The exponent of one target's terms. It has a single peak on x >= 0, because phi_x is concave
 * there, and both the peak and the band move right with the target. */
typedef struct exponent {
    const double *x, *phi;
    double r, stiffness, target;
    size_t count;
} exponent;

static inline double exponent_at(const exponent *e, size_t source) {
    const double distance = e->x[source] - e->target;
    return e->r * e->phi[source] - e->stiffness * distance * distance;
}

/* A dip that rounding could explain does not stop the climb. */
static inline size_t climb(const exponent *e, size_t from) {
    size_t peak = from;
    double height = exponent_at(e, from);
    for (size_t source = from + 1; source < e->count; source++) {
        const double next = exponent_at(e, source);
        if (next >= height) {
            peak = source;
            height = next;
        } else if (next < height - 1e-3) {
            break;
        }
    }
    return peak;
}

size_t sg_heat_plan(const sg_heat_step *step) {
    const size_t targets = step->target.count;
    exponent e = {step->source.x,    step->source.phi, step->r, 0.5 / step->variance, 0,
                  step->source.count};
    sg_heat_band band = {0};
    for (size_t row = 0; row < targets; row += SG_HEAT_TILE) {
        e.target = step->target.x[row];
        band.first_peak = climb(&e, band.last_peak);
        double least = exponent_at(&e, band.first_peak) - SG_HEAT_CUTOFF;
        while (band.first < band.first_peak && exponent_at(&e, band.first) < least) {
            band.first++;
        }
        const double mirror_rate = 4 * e.stiffness * e.target;

        e.target =
            step->target.x[(row + SG_HEAT_TILE < targets ? row + SG_HEAT_TILE : targets) - 1];
        band.last_peak = climb(&e, band.first_peak);
        least = exponent_at(&e, band.last_peak) - SG_HEAT_CUTOFF;
        band.end = band.end > band.last_peak ? band.end : band.last_peak + 1;
        while (band.end < e.count && exponent_at(&e, band.end) >= least) {
            band.end++;
        }

        band.mirror_end = band.first;
        while (band.mirror_end < band.end && mirror_rate * e.x[band.mirror_end] < SG_HEAT_CUTOFF) {
            band.mirror_end++;
        }
        step->bands[row / SG_HEAT_TILE] = band;
        band.offset += (band.end - band.first) * SG_HEAT_TILE;
    }
    return band.offset;
}

/* Phi = mean - r Phi_r, and Phi_r is a series in the cumulants of the source under the weights. */
static void finish_weak(const sg_heat_step *step, size_t row, const sg_heat_sums *sums) {
    const double r = step->r;
    for (size_t i = 0; i < SG_HEAT_TILE; i++) {
        const double m1 = sums->moments[0][i], m2 = sums->moments[1][i], m3 = sums->moments[2][i];
        const double m4 = sums->moments[3][i], m5 = sums->moments[4][i], m6 = sums->moments[5][i];
        const double k2 = m2 - m1 * m1;
        const double k3 = m3 - m1 * m2 - 2 * k2 * m1;
        const double k4 = m4 - m1 * m3 - 3 * k2 * m2 - 3 * k3 * m1;
        const double k5 = m5 - m1 * m4 - 4 * k2 * m3 - 6 * k3 * m2 - 4 * k4 * m1;
        const double k6 = m6 - m1 * m5 - 5 * k2 * m4 - 10 * k3 * m3 - 10 * k4 * m2 - 5 * k5 * m1;
        const double half_phi_rr = k3 / 6 - r * (k4 / 24 - r * (k5 / 120 - r * k6 / 720));
        const double phi_r = k2 / 2 - r * half_phi_rr;
        step->target.phi[row + i] = sums->peak_phi[i] + (m1 - r * phi_r);
        step->target.phi_r[row + i] = phi_r;
        step->target.phi_rr[row + i] = 2 * half_phi_rr;
    }
}

static void finish_strong(const sg_heat_step *step, size_t row, const sg_heat_sums *sums) {
    const double inverse_r = 1 / step->r;
    const double density = 1 / sqrt(2 * M_PI * step->variance);
    for (size_t i = 0; i < SG_HEAT_TILE; i++) {
        const double mean = sums->moments[0][i];
        const double phi = (log(density * sums->mass[i]) - sums->peak_cost[i]) * inverse_r;
        const double phi_r = (mean - phi) * inverse_r;
        step->target.phi[row + i] = sums->peak_phi[i] + phi;
        step->target.phi_r[row + i] = phi_r;
        step->target.phi_rr[row + i] = (sums->moments[1][i] - mean * mean - 2 * phi_r) * inverse_r;
    }
}

static void apply_tile(const sg_heat_kernels *kernels, const sg_heat_step *step, size_t tile) {
    const bool weak = step->r * sqrt(step->variance) < SG_HEAT_WEAK_TILT;
    const size_t row = tile * SG_HEAT_TILE;
    sg_heat_sums sums;
    kernels->sum_tile(step, tile, weak, &sums);
    for (size_t i = 0; i < SG_HEAT_TILE; i++) {
        const double slope_variance = sums.slope_squared[i] - sums.slope[i] * sums.slope[i];
        step->target.phi_x[row + i] = sums.slope[i];
        step->target.phi_xx[row + i] = sums.curvature[i] + step->r * slope_variance;
        step->target.mean[row + i] = sums.peak_phi[i] + sums.moments[0][i];
    }
    if (weak) {
        finish_weak(step, row, &sums);
    } else {
        finish_strong(step, row, &sums);
    }
}

void sg_heat_apply(const sg_heat_kernels *kernels, const sg_heat_step *step) {
    const size_t tiles = sg_heat_tiles(step->target.count);
    if (tiles > 0 && step->bands[tiles - 1].offset >= PARALLEL_WEIGHTS) {
#pragma omp parallel for schedule(guided, 4)
        for (size_t tile = 0; tile < tiles; tile++) {
            apply_tile(kernels, step, tile);
        }
        return;
    }
    for (size_t tile = 0; tile < tiles; tile++) {
        apply_tile(kernels, step, tile);
    }
}
