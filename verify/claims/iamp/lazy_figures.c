/* What docs/results/iamp.md says of the tables of lazy runs, with a margin of four standard errors.
 */
#include "verify/harness/claim.h"
#include "verify/harness/inputs/lazy_instances.h"
#include "verify/harness/inputs/points.h"
#include "verify/harness/results.h"

#include <math.h>

static const double margin = 4;
static const char *const measured = "results/, 4 standard errors";

static sg_estimate fitted(const char *column, const char *curve) {
    return result_estimate("lazy-steps-fit", column, "%s,4,10", curve);
}

static void claim_limit(const char *curve, double largest_error) {
    const sg_estimate limit = fitted("e0", curve);
    claim_near(claim_name("the fit reaches e_alg: %s", curve), limit.value,
               fitted("e_alg", curve).value, margin * limit.error, measured);
    if (isfinite(largest_error)) {
        claim_at_most(claim_name("the error of that limit: %s", curve), limit.error, largest_error,
                      "project target");
    }
}

static void claim_stored(const char *model, int n) {
    const sg_estimate lazy =
        result_estimate("lazy-sizes-means", "energy", "%s,0,iamp,lazy,%d", model, n);
    const sg_estimate stored =
        result_estimate("lazy-sizes-means", "energy", "%s,0,iamp,stored,%d", model, n);
    claim_near(claim_name("lazy against stored IAMP, %s, N = %d", model, n), lazy.value,
               stored.value, margin * hypot(lazy.error, stored.error), measured);
}

static sg_estimate shortfall(const char *model, const char *method) {
    const sg_estimate energy =
        result_estimate("lazy-rounds-means", "energy", "%s,0,%s,lazy,1000000,101", model, method);
    return (sg_estimate){result_estimate("iamp-limits", "e_alg", "%s", model).value - energy.value,
                         energy.error};
}

static void claim_uneven_better(const char *model) {
    const sg_estimate equal = shortfall(model, "iamp"), uneven = shortfall(model, "iamp-uneven");
    claim_at_most(claim_name("uneven steps lower the shortfall, %s", model), uneven.value,
                  equal.value - margin * hypot(uneven.error, equal.error), measured);
}

/* Today's code still gives the tables' energies. A run scatters as 1.25 / sqrt(N steps). */
static void claim_fresh(const char *model, bool uneven) {
    enum {
        N = 100000,
        STEPS = 20
    };
    sg_instance *instance = lazy_instance(model, N, 1, lazy_options(STEPS, 1, 0));
    sg_iamp_options options = iamp_options(STEPS, 1);
    options.rounding = SG_ROUND_FINAL;
    options.uneven_steps = uneven;
    sg_iamp *iamp = finished_iamp(instance, &options);
    const char *method = uneven ? "iamp-uneven" : "iamp";
    const sg_estimate table = result_estimate("lazy-rounds-means", "energy", "%s,0,%s,lazy,%d,%d",
                                              model, method, N, STEPS);
    claim_near(claim_name("a fresh lazy run, %s, %s", model, method), sg_iamp_energy(iamp, 0),
               table.value, margin * hypot(table.error, 1.25 / sqrt(N * STEPS)), measured);
    sg_iamp_free(iamp);
    sg_instance_free(instance);
}

int main(void) {
    claim_limit("sk,0,iamp", 1e-4);
    claim_limit("3-spin,0,iamp", 1e-4);
    claim_limit("4-spin,0,iamp", INFINITY);
    claim_limit("x^2/4+x^4/4,0,iamp", INFINITY);
    claim_limit("sk,0.5,iamp", 3e-4);
    claim_limit("3-spin,0.5,iamp-spherical", INFINITY);
    claim_limit("4-spin,0,iamp-uneven", INFINITY);
    const sg_estimate three_spin = fitted("e0", "3-spin,0,iamp");
    claim_differs("many steps on 3-spin", three_spin.value, published_value("3-spin_e_alg"),
                  margin * three_spin.error, "El Alaoui and Montanari's central value");
    for (int n = 500; n <= 4000; n *= 2) {
        claim_stored("sk", n);
    }
    claim_stored("3-spin", 500);
    claim_stored("3-spin", 1000);
    claim_uneven_better("sk");
    claim_uneven_better("3-spin");
    claim_at_most("uneven steps halve the shortfall, sk", shortfall("sk", "iamp-uneven").value,
                  shortfall("sk", "iamp").value / 2, "project target; the means in results/");
    claim_known_miss();
    claim_at_most("uneven steps halve the shortfall, 3-spin",
                  shortfall("3-spin", "iamp-uneven").value, shortfall("3-spin", "iamp").value / 2,
                  "project target; the means in results/");
    claim_fresh("sk", true);
    claim_fresh("3-spin", false);
    return claim_summary();
}
