/* Moving the atoms of the Parisi measure to their exact overlaps. */
#include "theory/parisi/minimise/mesh.h"
#include "theory/parisi/support.h"

#include <math.h>

enum {
    MOST_SWEEPS = 20,
    MOST_MOVES = 40,
    MOST_STEPS = 300 /* beyond which moves are dear, and the breaks close enough */
};

static const double exact_decrement = 1e-24;

/* A few atoms are placed to rounding error. Many stand for a continuous part, whose steps shift
 * them by far more than this. */
static double negligible_move(const sg_parisi *solver, size_t at) {
    const double room = solver->gamma.breaks[at + 1] - solver->gamma.breaks[at - 1];
    return solver->gamma.steps > 6 ? fmin(1e-7, 1e-5 * room) : 1e-12;
}

/* Whether a gap, or the end of the support, lies on that side of an atom. */
static bool opens_below(const sg_parisi *solver, size_t at) {
    size_t other = at;
    while (other > 0 && sg_parisi_mass(solver, other - 1) == 0) {
        other--;
    }
    return other == 0 || sg_is_gap(solver, other - 1, at);
}

static bool opens_above(const sg_parisi *solver, size_t at) {
    size_t other = at + 1;
    while (other <= solver->gamma.steps && sg_parisi_mass(solver, other) == 0) {
        other++;
    }
    return other > solver->gamma.steps || sg_is_gap(solver, at, other);
}

/* Between the two halves of one atom G is convex, which it never is across a step of a continuous
 * part. */
static bool is_split_atom(const sg_parisi *solver, size_t at) {
    return at + 1 < solver->gamma.steps && sg_parisi_mass(solver, at + 1) > 0 &&
           solver->profile.steps[at].convex &&
           (opens_below(solver, at) || opens_above(solver, at + 1));
}

/* Keeps only the breaks that carry mass, and marks those at an edge. */
static void gather_atoms(const sg_parisi *solver, bool join, sg_gamma *atoms, bool *at_edge) {
    const sg_gamma *gamma = &solver->gamma;
    double height = 0;
    sg_gamma_clear(atoms);
    for (size_t at = 0; at < gamma->steps; at++) {
        const double mass = sg_parisi_mass(solver, at);
        if (mass == 0) {
            continue;
        }
        double t = sg_atom_overlap(solver, at);
        const bool opens = opens_below(solver, at);
        if (join && is_split_atom(solver, at)) {
            const double other = sg_parisi_mass(solver, ++at);
            t += t > 0 ? other / (mass + other) * (gamma->breaks[at] - t) : 0;
        }
        t = t < gamma->breaks[at + 1] ? t : gamma->breaks[at + 1] / 2;
        if (!sg_model_is_silent(&solver->model, t)) {
            /* An empty break is what shows a gap to be one. */
            at_edge[atoms->steps + 1] = false;
            sg_mesh_append(&solver->model, true, t, opens && height > 0 ? 2 : 1, height, atoms);
            at_edge[atoms->steps] = opens || opens_above(solver, at);
        }
        height = gamma->heights[at];
    }
    at_edge[atoms->steps + 1] = false;
    const bool open_end = height < solver->model.beta && opens_below(solver, gamma->steps);
    sg_mesh_append(&solver->model, true, 1, open_end ? 2 : 1, height, atoms);
}

/* The value, with room for rounding. */
static double highest_allowed(const sg_parisi *solver) {
    return solver->value + 1e-15 * (16 + solver->value);
}

static sg_status settle_heights(sg_parisi *solver, sg_error *error) {
    SG_TRY(sg_parisi_evaluate(solver, error));
    return sg_parisi_newton(solver, exact_decrement, error);
}

/* P falls as an atom moves towards its own E Phi_x^2. The secant method finds where the two agree,
 * in a bracket that keeps clear of the neighbours. */
static sg_status move_atom(sg_parisi *solver, size_t at, double low, double high, sg_error *error) {
    double *t = &solver->gamma.breaks[at];
    const double settled_move = negligible_move(solver, at);
    const double start = *t, limit = highest_allowed(solver);
    double last_t = NAN, last_pull = NAN;
    for (size_t move = 0; move < MOST_MOVES && sg_parisi_mass(solver, at) > 0; move++) {
        const double pull = solver->pde.levels[at].overlap - *t;
        *(pull > 0 ? &low : &high) = *t;
        double next = move == 0 ? *t + pull : *t - pull * (*t - last_t) / (pull - last_pull);
        if (fabs(pull) < 1e-15 || high - low < 1e-12 * *t) {
            break;
        }
        next = next > low && next < high ? next : (low + high) / 2;
        last_t = *t;
        last_pull = pull;
        *t = next;
        SG_TRY(settle_heights(solver, error));
        if (move > 0 && fabs(next - last_t) < settled_move) {
            break;
        }
    }
    if (solver->value > limit) {
        *t = start;
        return settle_heights(solver, error);
    }
    return SG_OK;
}

static sg_status move_atoms(sg_parisi *solver, const sg_gamma *start, const bool *at_edge,
                            double *unsettled, sg_error *error) {
    const double *breaks = solver->gamma.breaks;
    SG_TRY(settle_heights(solver, error));
    bool moving = true;
    for (size_t sweep = 0; sweep < MOST_SWEEPS && moving; sweep++) {
        *unsettled = 0;
        moving = false;
        for (size_t at = 1; at < start->steps; at++) {
            if (at_edge[at]) {
                const double before = breaks[at], home = start->breaks[at];
                const double low = breaks[at - 1] + 0.1 * (home - start->breaks[at - 1]);
                const double high = breaks[at + 1] - 0.1 * (start->breaks[at + 1] - home);
                SG_TRY(move_atom(solver, at, low, high, error));
                *unsettled = fmax(*unsettled, fabs(breaks[at] - before));
                moving = moving || fabs(breaks[at] - before) > 10 * negligible_move(solver, at);
            }
        }
    }
    return SG_OK;
}

/* Two starts are tried in turn: with split atoms joined, and with them apart. P only falls, so the
 * error found on the original breaks still bounds it. */
sg_status sg_parisi_place_atoms(sg_parisi *solver, double tolerance, double *unsettled,
                                sg_error *error) {
    const double limit = highest_allowed(solver), bound = solver->error;
    if (solver->gamma.steps > MOST_STEPS) {
        *unsettled = sqrt(bound) / 10;
        return SG_OK;
    }
    sg_gamma *original = &solver->kept, *atoms = &solver->pieces;
    sg_gamma_copy(original, &solver->gamma);
    bool at_edge[SG_GAMMA_CAPACITY + 1] = {0}, placed = false;
    for (size_t attempt = 0; attempt < 2 && !placed; attempt++) {
        gather_atoms(solver, attempt == 0, atoms, at_edge);
        sg_gamma_copy(&solver->gamma, atoms);
        const sg_status status = move_atoms(solver, atoms, at_edge, unsettled, error);
        SG_TRY(status == SG_TOO_LARGE ? SG_OK : status);
        placed = status == SG_OK && solver->value <= limit;
        if (!placed) {
            sg_gamma_copy(&solver->gamma, original);
        }
    }
    if (!placed) {
        SG_TRY(settle_heights(solver, error));
        *unsettled = sqrt(bound);
    }
    SG_TRY(sg_parisi_assess(solver, tolerance, error));
    solver->error = fmin(solver->error, bound);
    return SG_OK;
}
