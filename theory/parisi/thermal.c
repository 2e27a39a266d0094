#include "theory/parisi/thermal.h"

#include "theory/parisi/support.h"

#include <math.h>

/* The energy and q_ea have no bound of their own, so their errors are their changes when every step
 * is halved and the error of P falls by at least this factor. */
static const double second_pass = 8;

/* The tolerance from which no looser one is tried. */
static const double loosest_retry = 5e-8;

typedef struct observables {
    double energy, entropy, q_ea;
    size_t top; /* the break of the last atom */
    double unsettled;
} observables;

/* -beta^2 dP/dbeta. Beta enters P through the last level, which gives the mean entropy of a spin in
 * its field, and through the heights that stand at the ceiling. The PDE must be up to date. */
static double entropy_of(const sg_parisi *solver) {
    const sg_pde *pde = &solver->pde;
    const double beta = solver->model.beta;
    double entropy = sg_pde_spin_entropy(pde);
    for (size_t i = pde->steps; i-- > 0 && solver->gamma.heights[i] == beta;) {
        entropy -= beta * beta * solver->gradient[i];
    }
    return entropy;
}

static sg_status observe(sg_parisi *solver, double tolerance, observables *seen, sg_error *error) {
    const sg_model *model = &solver->model;
    const sg_gamma *gamma = &solver->gamma;
    SG_TRY(sg_parisi_place_atoms(solver, tolerance, &seen->unsettled, error));
    SG_TRY(sg_parisi_evaluate(solver, error));
    seen->entropy = entropy_of(solver);
    seen->energy = solver->value - seen->entropy / model->beta;
    seen->top = gamma->steps;
    while (!(sg_parisi_mass(solver, seen->top) > 0)) {
        seen->top--;
    }
    seen->q_ea = sg_atom_overlap(solver, seen->top);
    return SG_OK;
}

sg_status sg_find_thermal_gamma(sg_parisi *solver, double tolerance, double *q_ea,
                                sg_error *error) {
    observables seen;
    solver->monotone = true;
    SG_TRY(sg_parisi_minimise(solver, tolerance, error));
    SG_TRY(observe(solver, tolerance, &seen, error));
    *q_ea = seen.q_ea;
    return SG_OK;
}

/* A lone atom that is barely unstable splits by about this, too little for any dip to show. */
static double hidden_split(const sg_parisi *solver, size_t top) {
    if (top == solver->gamma.steps || (top > 0 && sg_parisi_mass(solver, top - 1) > 0)) {
        return 0;
    }
    return fmax(0, solver->profile.steps[top].instability) * (1 - sg_atom_overlap(solver, top));
}

/* The last atom takes in some of a continuous part below it, and is pulled down by that; G then
 * also dips above it. */
static double edge_bias(const sg_parisi *solver, size_t top) {
    const sg_gamma *gamma = &solver->gamma;
    const sg_step_profile *above = &solver->profile.steps[top];
    double pull =
        top < gamma->steps && above->dip > 1e-15 ? 2 * (above->dip_at - gamma->breaks[top]) : 0;
    pull = top == gamma->steps ? 2 * (1 - sg_atom_overlap(solver, top))
                               : fmax(pull, hidden_split(solver, top));
    for (size_t at = top; at-- > 0 && at + 2 >= top && sg_parisi_mass(solver, at) > 0;) {
        const double distance = gamma->breaks[top] - gamma->breaks[at];
        pull = fmax(pull,
                    distance * fmin(1, sg_parisi_mass(solver, at) / sg_parisi_mass(solver, top)));
    }
    return pull;
}

static sg_status list_atoms(sg_parisi *solver, sg_threshold_result *result, sg_error *error) {
    const size_t breaks = solver->gamma.steps + 1;
    SG_TRY(sg_buffer_reserve(&solver->atoms, 2 * breaks * sizeof(double), error));
    double *overlaps = solver->atoms.data, *weights = overlaps + breaks;
    result->atom_overlaps = overlaps;
    result->atom_weights = weights;
    for (size_t at = 0; at < breaks; at++) {
        const double mass = sg_parisi_mass(solver, at);
        if (mass > 0) {
            overlaps[result->atom_count] = sg_atom_overlap(solver, at);
            weights[result->atom_count++] = mass / solver->model.beta;
        }
    }
    return SG_OK;
}

/* beta P at another temperature, for the same gamma but for its ceiling. */
static sg_status log_partition_at(sg_parisi *solver, double beta, double *value, sg_error *error) {
    const double own = solver->model.beta;
    sg_gamma *moved = &solver->trial;
    sg_gamma_copy(moved, &solver->gamma);
    for (size_t i = 0; i < moved->steps; i++) {
        moved->heights[i] = moved->heights[i] == own ? beta : fmin(moved->heights[i], beta);
    }
    const sg_step_function view = sg_gamma_view(moved);
    solver->model.beta = beta;
    const sg_status status = sg_pde_solve(&solver->pde, &view, error);
    solver->model.beta = own;
    *value = status == SG_OK ? beta * solver->pde.value : INFINITY;
    return status == SG_TOO_LARGE ? SG_OK : status;
}

/* beta F is convex in beta and lies below beta P, so chords from its least possible value here to
 * beta P on either side enclose the energy, wherever the atoms are. */
static sg_status bound_energy(sg_parisi *solver, double energy, double *bound, sg_error *error) {
    const double beta = solver->model.beta;
    const double least = beta * (solver->value - solver->error - sg_parisi_rounding(solver));
    double misses[] = {INFINITY, INFINITY};
    for (int i = 0; i < 10; i++) {
        const double shift = (i % 2 ? -beta : beta) * pow(0.1, 1 + (i - i % 2) / 2.0);
        double value = 0;
        SG_TRY(log_partition_at(solver, beta + shift, &value, error));
        misses[i % 2] = fmin(misses[i % 2], fabs((value - least) / shift - energy));
    }
    *bound = fmax(misses[0], misses[1]);
    return SG_OK;
}

typedef struct equilibrium {
    sg_estimate energy, entropy, q_ea;
    bool settled; /* false if the errors come mostly from atoms that could not be placed */
} equilibrium;

static sg_status find_equilibrium(sg_parisi *solver, double tolerance, equilibrium *found,
                                  sg_error *error) {
    const double beta = solver->model.beta;
    observables rough, fine;
    const double first_pass = second_pass * tolerance;
    SG_TRY(sg_parisi_minimise(solver, first_pass, error));
    SG_TRY(observe(solver, first_pass, &rough, error));
    const double finer = fmin(solver->error, first_pass) / second_pass;
    SG_TRY(sg_parisi_halve(solver, finer, error));
    SG_TRY(sg_parisi_refine(solver, finer, error));
    SG_TRY(observe(solver, fmin(tolerance, 2 * finer), &fine, error));

    const double split = hidden_split(solver, fine.top);
    const double unsettled = 10 * fine.unsettled + 10 * sqrt(solver->decrement);
    const double drift = beta * split * split + unsettled + 30 * solver->error + 1e-11;
    double bound = INFINITY;
    found->settled = unsettled < drift / 2;
    if (!found->settled) {
        SG_TRY(bound_energy(solver, fine.energy, &bound, error));
    }
    const double energy_error = fmin(fabs(fine.energy - rough.energy) + drift, bound);
    const double entropy_error = fmin(fabs(fine.entropy - rough.entropy) + beta * drift + 1e-14,
                                      beta * (bound + solver->error));
    const double q_error = fabs(fine.q_ea - rough.q_ea) + edge_bias(solver, fine.top) + drift;
    found->energy = (sg_estimate){fine.energy, energy_error};
    found->entropy = (sg_estimate){fine.entropy, fmin(M_LN2, entropy_error)};
    found->q_ea = (sg_estimate){fine.q_ea, fmin(1, q_error)};
    return SG_OK;
}

static sg_estimate better(sg_estimate a, sg_estimate b) {
    return b.error < a.error ? b : a;
}

/* Fewer atoms are easier to place, so a looser solve may know these values better. */
static sg_status try_looser(sg_parisi *solver, double tolerance, equilibrium *best,
                            sg_error *error) {
    sg_parisi *other = NULL;
    SG_TRY(sg_parisi_create(&solver->model, &other, error));
    other->monotone = true;
    other->progress = solver->progress;
    other->user = solver->user;
    other->stage = solver->stage;
    equilibrium found = *best;
    sg_status status = SG_OK;
    while (status == SG_OK && !found.settled && tolerance < loosest_retry) {
        tolerance *= 10;
        status = find_equilibrium(other, tolerance, &found, error);
        best->energy = better(best->energy, found.energy);
        best->entropy = better(best->entropy, found.entropy);
        best->q_ea = better(best->q_ea, found.q_ea);
    }
    sg_parisi_free(other);
    return status;
}

sg_status sg_solve_thermal(sg_parisi *solver, double tolerance, sg_threshold_result *result,
                           sg_error *error) {
    const double scale = solver->model.scale;
    equilibrium found;
    SG_TRY(find_equilibrium(solver, tolerance, &found, error));
    if (!found.settled) {
        SG_TRY(try_looser(solver, tolerance, &found, error));
    }
    result->free_energy = (sg_estimate){scale * solver->value, scale * solver->error};
    result->energy = (sg_estimate){scale * found.energy.value, scale * found.energy.error};
    result->entropy = found.entropy;
    result->q_ea = found.q_ea;
    return list_atoms(solver, result, error);
}
