/* A solver stands for a continuous part by light atoms, whose single weights follow its mesh. The
 * distribution function between them is good, so a polynomial is fitted to that. Its slope is the
 * density, and what it leaves at an edge is an atom. Its variable is -log(1 - q), since at a low
 * temperature the density rises steeply towards q = 1. */
#include "theory/report/task.h"

#include "support/error.h"
#include "support/memory.h"
#include "theory/parisi/result.h"

#include <math.h>
#include <stdlib.h>

enum {
    POINTS = 51, /* of each continuous part */
    MOST_DEGREE = 8
};

/* An edge's weight counts as an atom from so many times its error. */
static const double margin = 3;

/* Forsythe's polynomials, orthogonal on the steps. The terms past `degree` only serve the error.
 *     p[j + 1] = (u - shift[j]) p[j] - ratio[j] p[j - 1] */
typedef struct polynomial_fit {
    size_t degree, terms;
    double shift[MOST_DEGREE + 3], ratio[MOST_DEGREE + 3], coefficients[MOST_DEGREE + 3];
} polynomial_fit;

typedef struct basis {
    double values[MOST_DEGREE + 3], slopes[MOST_DEGREE + 3];
} basis;

static basis basis_at(const polynomial_fit *fit, double q) {
    basis at = {{1}, {0}};
    for (size_t j = 0; j + 1 < fit->terms; j++) {
        const double factor = -log1p(-q) - fit->shift[j];
        const size_t before = j ? j - 1 : 0; /* ratio[0] is 0 */
        at.values[j + 1] = factor * at.values[j] - fit->ratio[j] * at.values[before];
        at.slopes[j + 1] =
            at.values[j] / (1 - q) + factor * at.slopes[j] - fit->ratio[j] * at.slopes[before];
    }
    return at;
}

/* To the steps between `count` atoms; `below` is the distribution function before them. */
static polynomial_fit fit_steps(const double *overlaps, const double *weights, size_t count,
                                double below) {
    const size_t degree = (count > 4 ? 2U : 1U) + count / 11;
    polynomial_fit fit = {.degree = degree < MOST_DEGREE ? degree : MOST_DEGREE};
    double last_norm = INFINITY;
    for (size_t j = 0; j < fit.degree + 3 && j + 1 < count; j++) {
        double norm = 0, moment = 0, projection = 0, height = below;
        fit.terms = j + 1;
        for (size_t k = 0; k + 1 < count; k++) {
            const double q = (overlaps[k] + overlaps[k + 1]) / 2, p = basis_at(&fit, q).values[j];
            const double width = (overlaps[k + 1] - overlaps[k]) / (1 - q);
            height += weights[k];
            norm += width * p * p;
            moment -= width * p * p * log1p(-q);
            projection += width * p * height;
        }
        fit.coefficients[j] = projection / norm;
        fit.shift[j] = moment / norm;
        fit.ratio[j] = norm / last_norm;
        last_norm = norm;
    }
    return fit;
}

/* A term vanishes at some points by chance, so the error takes the last kept and two more. */
static sg_estimate sum_terms(const polynomial_fit *fit, const double *terms) {
    sg_estimate sum = {0, 0};
    for (size_t j = 0; j < fit->terms; j++) {
        sum.value += j <= fit->degree ? fit->coefficients[j] * terms[j] : 0;
        sum.error += j > fit->degree || (j == fit->degree && (j > 2 || j + 1 == fit->terms))
                         ? fabs(fit->coefficients[j] * terms[j])
                         : 0;
    }
    return sum;
}

static void add_part(sg_report *report, size_t first, size_t count, double below, double q_error,
                     sg_overlap_point *atoms, sg_overlap_point *density) {
    const double *overlaps = report->atom_overlaps + first, *weights = report->atom_weights + first;
    const double start = overlaps[0], end = overlaps[count - 1];
    double above = below;
    for (size_t k = 0; k < count; k++) {
        above += weights[k];
    }
    /* Steps beside an edge share their weight with its atom. */
    const size_t low = start > 0 && count > 7, high = count > 7 ? 2 : count > 4;
    const polynomial_fit fit = fit_steps(overlaps + low, weights + low, count - low - high,
                                         below + (low ? weights[0] : 0));
    for (size_t k = 0; k < POINTS; k++) {
        const double q = start + (end - start) * (double)k / (POINTS - 1);
        const basis at = basis_at(&fit, q);
        const sg_estimate slope = sum_terms(&fit, at.slopes), height = sum_terms(&fit, at.values);
        density[report->density_count++] =
            (sg_overlap_point){q, {fmax(0, slope.value), slope.error}};
        const sg_estimate weight = {k ? above - height.value : height.value - below,
                                    height.error + fabs(slope.value) * q_error};
        if (k % (POINTS - 1) == 0 && weight.value > margin * weight.error) {
            atoms[report->true_atom_count++] = (sg_overlap_point){k ? end : start, weight};
        }
    }
}

static bool gap_follows(const sg_report *report, size_t atom) {
    const double middle = (report->atom_overlaps[atom] + report->atom_overlaps[atom + 1]) / 2;
    return sg_is_in_gap(middle, report->gap_count, report->gaps);
}

sg_status sg_separate_overlaps(sg_report *report, bool discrete, sg_error *error) {
    const size_t count = report->atom_count;
    sg_overlap_point *atoms = sg_allocate(count + POINTS * (report->gap_count + 1), sizeof *atoms);
    if (!(report->true_atoms = atoms)) {
        return sg_out_of_memory(error);
    }
    report->density = atoms + count;
    const double q_error = (report->result ? report->result->q_ea : report->spherical->q_ea).error;
    /* The solvers give no errors for single weights, which are about as good as the overlaps. */
    const double lone_error = count > 1 ? fmax(1e-3, q_error) : 0;
    double below = 0;
    for (size_t first = 0, end = 1; first < count; first = end++) {
        while (!discrete && end < count && !gap_follows(report, end - 1)) {
            end++;
        }
        if (end - first > 2) {
            add_part(report, first, end - first, below, q_error, atoms, atoms + count);
        }
        for (size_t k = first; k < end; k++) {
            below += report->atom_weights[k];
            if (end - first <= 2) {
                atoms[report->true_atom_count++] = (sg_overlap_point){
                    report->atom_overlaps[k], {report->atom_weights[k], lone_error}};
            }
        }
    }
    return SG_OK;
}
