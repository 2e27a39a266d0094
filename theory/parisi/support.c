#include "theory/parisi/support.h"

#include <math.h>

/* G must rise this many times more than discretisation makes it dip nearby. */
static const double clear_margin = 8, potential_noise = 1e-14;

/* With a larger error of P, a wide but shallow gap can pass for a continuous part. */
static const double error_to_deny_gap = 1e-7;

/* From this many on, atoms stand for a continuous part. */
static const size_t many_atoms = 8;

double sg_atom_overlap(const sg_parisi *solver, size_t at) {
    if (at == solver->gamma.steps) {
        const double lack = solver->profile.end_susceptibility / solver->model.beta;
        return 1 - fmin(lack, (1 - solver->gamma.breaks[at - 1]) / 2);
    }
    return at == 0 && solver->model.field > 0 ? solver->profile.steps[0].overlap
                                              : solver->gamma.breaks[at];
}

bool sg_is_gap(const sg_parisi *solver, size_t from, size_t to) {
    const sg_step_profile *steps = solver->profile.steps;
    double bump = 0, dip = potential_noise;
    for (size_t i = from > 0 ? from - 1 : 0; i <= to && i < solver->gamma.steps; i++) {
        bump = i >= from && i < to ? fmax(bump, steps[i].bump) : bump;
        dip = fmax(dip, steps[i].dip);
    }
    const double mass = fmin(sg_parisi_mass(solver, from), sg_parisi_mass(solver, to));
    return to > from + 1 && bump > clear_margin * dip && bump * mass > solver->error;
}

/* Beside a continuous part the edge is known to a step, and an atom is drawn to a dip of G. */
static double error_from_step(const sg_parisi *solver, size_t step, size_t at) {
    const sg_step_profile *profile = &solver->profile.steps[step];
    const double *breaks = solver->gamma.breaks, width = breaks[step + 1] - breaks[step];
    if (sg_parisi_mass(solver, step) > 0 && sg_parisi_mass(solver, step + 1) > 0) {
        return 2 * width;
    }
    return profile->dip > potential_noise ? 6 * fabs(profile->dip_at - breaks[at]) : 0;
}

/* How far from the atom at a break the true edge of the support may lie. */
static double edge_error(const sg_parisi *solver, size_t at) {
    const sg_model *model = &solver->model;
    if (at == 0 && model->field == 0) {
        return error_from_step(solver, 0, 0);
    }
    /* Moving an atom by d changes P by about d^2, which must not exceed the error of P. */
    double uncertainty = 3 * sqrt(solver->error);
    if (at == solver->gamma.steps) {
        /* G dips once sqrt(1 - t) is below the slope of tau against it. */
        const double slope = M_2_SQRTPI * solver->profile.end_susceptibility;
        uncertainty = 1e-15 + 4 * slope * slope * sg_model_xi(model, 2, 1);
    } else {
        uncertainty = fmax(uncertainty, error_from_step(solver, at, at));
    }
    return at > 0 ? fmax(uncertainty, error_from_step(solver, at - 1, at)) : uncertainty;
}

/* Whether a solution with few atoms is unstable, so that we cannot tell if they stand for a
 * continuous part. At zero temperature few atoms are never exact. */
static bool is_unresolved(const sg_parisi *solver) {
    bool unstable = isinf(solver->model.beta);
    for (size_t i = 0; i < solver->gamma.steps; i++) {
        const sg_step_profile *step = &solver->profile.steps[i];
        unstable = unstable || (step->dip > potential_noise && !step->convex) ||
                   (sg_parisi_mass(solver, i) > 0 && step->instability > 1e-10);
    }
    return unstable;
}

/* A break or two may be left empty beside a heavy atom, and uneven steps make G rise about as much
 * as it dips elsewhere. Anything more may be a gap. */
static bool may_be_gap(const sg_parisi *solver, size_t from, size_t to, double worst_dip) {
    bool possible_gap = to > from + 3 || (to > from + 1 && from == 0);
    for (size_t i = from; i < to; i++) {
        possible_gap = possible_gap || solver->profile.steps[i].bump > 2 * worst_dip;
    }
    return possible_gap;
}

/* G dips just outside an edge of the support. A dip further out is an atom that is still too light
 * to be worth a break. */
static bool dips_far_out(const sg_parisi *solver, size_t lowest, size_t highest) {
    const double *breaks = solver->gamma.breaks;
    const double from = breaks[lowest] - 2 * (breaks[lowest + 3] - breaks[lowest]);
    const double to = breaks[highest] + 2 * (breaks[highest] - breaks[highest - 3]);
    for (size_t i = 0; i < solver->gamma.steps; i++) {
        const sg_step_profile *step = &solver->profile.steps[i];
        if (step->dip > potential_noise && (step->dip_at < from || step->dip_at > to)) {
            return true;
        }
    }
    return false;
}

static sg_estimate edge(const sg_parisi *solver, size_t at) {
    return (sg_estimate){sg_atom_overlap(solver, at), fmin(1, edge_error(solver, at))};
}

sg_status sg_find_gaps(sg_parisi *solver, sg_threshold_result *result, sg_error *error) {
    const size_t steps = solver->gamma.steps;
    SG_TRY(sg_buffer_reserve(&solver->gaps, steps * sizeof(sg_gap), error));
    sg_gap *gaps = solver->gaps.data;
    result->gaps = gaps;
    size_t lowest = 0;
    while (lowest < steps && !(sg_parisi_mass(solver, lowest) > 0)) {
        lowest++;
    }
    bool possible_gap = false;
    double worst_dip = potential_noise;
    for (size_t i = 0; i < steps; i++) {
        worst_dip = fmax(worst_dip, solver->profile.steps[i].dip);
    }
    size_t from = lowest, atoms = 1;
    for (size_t to = lowest + 1; to <= steps; to++) {
        if (sg_parisi_mass(solver, to) > 0) {
            if (sg_is_gap(solver, from, to)) {
                gaps[result->gap_count++] = (sg_gap){edge(solver, from), edge(solver, to)};
            } else if (may_be_gap(solver, from, to, worst_dip)) {
                possible_gap = true;
            }
            from = to;
            atoms++;
        }
    }
    bool clear = result->gap_count == 0 && solver->error <= error_to_deny_gap;
    if (atoms < many_atoms) {
        clear = clear && !possible_gap && !is_unresolved(solver);
    } else if (clear && !dips_far_out(solver, lowest, from)) {
        SG_TRY(sg_marginal_gamma_rises(solver, lowest, from, &clear, error));
    } else {
        clear = false;
    }
    result->overlap_gap = result->gap_count > 0 ? SG_VERDICT_YES
                          : clear               ? SG_VERDICT_NO
                                                : SG_VERDICT_UNDECIDED;
    return SG_OK;
}
