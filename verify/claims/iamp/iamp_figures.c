/* What docs/results/paper.md says of the committed tables, with a margin of four standard errors.
 */
#include "verify/harness/claim.h"
#include "verify/harness/results.h"

#include <math.h>

static const double margin = 4;
static const char *const paper = "El Alaoui and Montanari";
static const char *const measured = "results/, 4 standard errors";

static sg_estimate exactly(double value) {
    return (sg_estimate){value, 0};
}

static sg_estimate scaled(sg_estimate estimate, double factor) {
    return (sg_estimate){factor * estimate.value, factor * estimate.error};
}

static void claim_agree(const char *name, sg_estimate a, sg_estimate b, const char *origin) {
    claim_near(name, a.value, b.value, margin * hypot(a.error, b.error), origin);
}

static void claim_above(const char *name, sg_estimate a, sg_estimate b) {
    claim_at_least(name, a.value, b.value + margin * hypot(a.error, b.error), measured);
}

static void claim_below(const char *name, sg_estimate a, sg_estimate b) {
    claim_at_most(name, a.value, b.value - margin * hypot(a.error, b.error), measured);
}

static sg_estimate e_alg(const char *model) {
    return exactly(result_estimate("iamp-limits", "e_alg", "%s", model).value);
}

static sg_estimate fitted(const char *column, const char *fit) {
    return result_estimate("iamp-energy-fit", column, "%s,rounded", fit);
}

static void claim_energies(void) {
    claim_near("fig 3: SK e0, rounded", fitted("e0", "sk,paper").value, 0.7632, 0.002, paper);
    claim_agree("fig 3: SK e0 is e_alg", fitted("e0", "sk,paper"), e_alg("sk"), measured);
    claim_agree("fig 3: SK beta1", fitted("beta1", "sk,paper"),
                exactly(published_value("sk_fit_beta1")), paper);
    claim_known_miss();
    claim_agree("fig 3: SK beta2", fitted("beta2", "sk,paper"),
                exactly(published_value("sk_fit_beta2")), paper);
    claim_agree("fig 3: 3-spin e0 is e_alg", fitted("e0", "3-spin,paper"), e_alg("3-spin"),
                measured);
    claim_agree("fig 3: 3-spin, all N, a=1 gives e_alg", fitted("e0", "3-spin,larger-sizes"),
                e_alg("3-spin"), measured);
    claim_agree("fig 3: 3-spin, all N, a=2/3 gives e_alg", fitted("e0", "3-spin,two-thirds"),
                e_alg("3-spin"), measured);
    const double papers = published_value("3-spin_fit_e0") +
                          published_value("3-spin_fit_beta1") / 600 +
                          published_value("3-spin_fit_beta2") / 600;
    const sg_estimate ours =
        result_estimate("iamp-energy-medians", "rounded_energy", "3-spin,600,1");
    claim_known_miss();
    claim_at_least("fig 3: 3-spin energy at N=600", ours.value, papers - margin * ours.error,
                   paper);
}

static void claim_overlaps(void) {
    const sg_estimate papers = exactly(published_value("overlap_exponent"));
    for (int steps = 200; steps <= 400; steps *= 2) {
        claim_agree(claim_name("fig 4: exponent, %d steps", steps),
                    result_estimate("iamp-overlaps-fit", "alpha", "paper,%d", steps), papers,
                    paper);
    }
    claim_known_miss();
    claim_agree("fig 4: exponent, many instances",
                result_estimate("iamp-overlaps-fit", "alpha", "many"), papers, paper);
    claim_above("fig 4: the width shrinks with N",
                result_estimate("iamp-overlaps-fit", "alpha", "many"), exactly(0));
}

static sg_estimate tap_gap(const char *model, int steps, double t) {
    const sg_estimate energy =
        result_estimate("iamp-tap-energy-means", "free_energy", "%s,2000,%d,%g", model, steps, t);
    return (sg_estimate){e_alg(model).value - energy.value, energy.error};
}

static void claim_tap_free_energy(const char *model) {
    claim_below(claim_name("fig 5: %s gap shrinks with delta", model), tap_gap(model, 400, 0.5),
                tap_gap(model, 50, 0.5));
    claim_agree(claim_name("fig 5: %s gap/delta collapses, t=0.1", model),
                scaled(tap_gap(model, 200, 0.1), 200), scaled(tap_gap(model, 50, 0.1), 50),
                measured);
    /* A gap of b + c delta has 3 gap(2 delta) = gap(4 delta) + 2 gap(delta). */
    const sg_estimate coarse = tap_gap(model, 50, 0.5);
    const sg_estimate fine = scaled(tap_gap(model, 200, 0.5), 2);
    const sg_estimate sum = {coarse.value + fine.value, hypot(coarse.error, fine.error)};
    claim_agree(claim_name("fig 5: %s gap linear in delta, t=0.5", model), tap_gap(model, 100, 0.5),
                scaled(sum, 1.0 / 3), measured);
}

static sg_estimate rescaled_residual(int steps, double t) {
    return scaled(result_estimate("iamp-tap-residual-means", "residual", "sk,4000,%d,%g", steps, t),
                  steps);
}

static void claim_tap_equations(void) {
    for (int tenths = 2; tenths <= 8; tenths += 3) {
        const double t = tenths / 10.0;
        claim_agree(claim_name("fig 6: error/delta collapses, t=%g", t), rescaled_residual(400, t),
                    rescaled_residual(50, t), measured);
    }
}

static sg_estimate branch_overlap(int n, double t0) {
    return result_estimate("iamp-branching-means", "overlap", "sk,%d,400,%g", n, t0);
}

static sg_estimate leaf_overlap(int leaf) {
    return result_estimate("iamp-tree-means", "overlap", "sk,8000,0,%d", leaf);
}

static void claim_branching(void) {
    for (int tenths = 1; tenths <= 9; tenths += 2) {
        const double t0 = tenths / 10.0;
        if (tenths == 3 || tenths == 9) {
            claim_known_miss();
        }
        claim_agree(claim_name("branching: overlap at t0=%g", t0), branch_overlap(8000, t0),
                    exactly(t0), paper);
    }
    for (int level = 0; level < 3; level++) {
        const double parting = 0.75 - 0.25 * level;
        claim_agree(claim_name("tree: overlap on parting at %g", parting), leaf_overlap(1 << level),
                    exactly(parting), paper);
    }
}

static sg_estimate reached(int n, const char *method, int steps) {
    return result_estimate("iamp-dynamics-means", "energy", "3-spin,%d,%s,%d", n, method, steps);
}

static void claim_dynamics(void) {
    const sg_estimate iamp = reached(400, "iamp", 1000), annealed = reached(400, "anneal", 100000);
    claim_known_miss();
    claim_at_least("3-spin: IAMP reaches long annealing, N=400", iamp.value,
                   annealed.value - margin * hypot(iamp.error, annealed.error), measured);
    claim_below("3-spin: cold Glauber under 0.788", reached(800, "glauber-0.2", 10000),
                exactly(published_value("3-spin_e_glauber")));
}

int main(void) {
    claim_energies();
    claim_overlaps();
    claim_tap_free_energy("sk");
    claim_tap_free_energy("3-spin");
    claim_tap_equations();
    claim_branching();
    claim_dynamics();
    return claim_summary();
}
