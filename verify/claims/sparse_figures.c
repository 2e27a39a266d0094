/* What docs/results/sparse.md says of its tables, with a margin of four standard errors. */
#include "spinglass/family.h"
#include "verify/harness/claim.h"
#include "verify/harness/inputs/problems.h"
#include "verify/harness/results.h"

#include <math.h>

static const double margin = 4;
static const char *const measured = "results/, 4 standard errors";

static double best_published(int k, int degree) {
    static const char *const names[] = {"anneal", "regev", "dqi", "qaoa"};
    double best = 0.5 + k / (2.0 * degree); /* Prange's */
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        best = fmax(best, published_value(claim_name("xor_%d_%d_%s", k, degree, names[i])));
    }
    return best;
}

static void claim_xor(int n) {
    double matched = 0, passed = 0;
    for (int k = 3; k <= 7; k++) {
        for (int degree = k + 1; degree <= 8; degree++) {
            const sg_estimate share =
                result_estimate("sparse-xor-means", "share", "%d,%d,%d", k, degree, n);
            const double lead = share.value - best_published(k, degree);
            matched += lead >= -share.error;
            passed += lead > margin * share.error;
        }
    }
    claim_at_least(claim_name("XOR, N %d: rows within an error of the best published", n), matched,
                   15, "project target");
    claim_at_least(claim_name("XOR, N %d: rows four errors above it", n), passed, 9,
                   "project target");
}

static void claim_every_row(const char *name) {
    sg_table *table = load_result(name);
    double excess = -INFINITY, seconds = 0;
    for (size_t row = 0; row < sg_table_rows(table); row++) {
        excess = fmax(excess, sg_table_number(table, row, "share") -
                                  margin * sg_table_number(table, row, "share_error") -
                                  sg_table_number(table, row, "bound"));
        if (sg_table_number(table, row, "n") != 50400) {
            seconds = fmax(seconds, sg_table_number(table, row, "cpu_seconds"));
        }
    }
    claim_at_most(claim_name("%s: the most above the bound", name), excess, 0, measured);
    claim_at_most(claim_name("%s: the most CPU seconds", name), seconds, 60, "project target");
    sg_table_free(table);
}

static void claim_rounds(int degree) {
    static const int depths[] = {2, 3, 6, 12, 17};
    double least = INFINITY;
    for (size_t i = 0; i < (degree == 3 ? 5 : 4); i++) {
        const sg_estimate share = result_estimate("sparse-rounds-means", "share",
                                                  "2,%d,120000,iamp,%d", degree, depths[i] + 1);
        const double qaoa = published_value(claim_name("maxcut_%d_qaoa_%d", degree, depths[i]));
        least = fmin(least, share.value - margin * share.error - qaoa);
    }
    claim_at_least(claim_name("degree %d: IAMP less QAOA, from two rounds", degree), least, 0,
                   measured);
}

/* Today's code still gives the table's share. One instance scatters as its eight did. */
static void claim_fresh(int k, int degree) {
    const sg_setting shape[] = {{"k", k}, {"degree", degree}, {"gallager", 1}};
    sg_instance *instance = NULL;
    REQUIRE_OK(sg_family_generate("xor-regular", 5040, 1, 3, shape, &instance, &error));
    sg_solve_options options = solve_options(SG_METHOD_AUTO, 30000, 1);
    REQUIRE_OK(sg_method_find("elimination", &options.method, &error));
    sg_solve_result *result = solved(instance, &options);
    const sg_estimate table = result_estimate("sparse-xor-means", "share", "%d,%d,5040", k, degree);
    claim_near(claim_name("a fresh elimination, k %d, degree %d", k, degree),
               1 - result->objective * k / (5040.0 * degree), table.value,
               margin * sqrt(8 + 1) * table.error, measured);
    sg_solve_result_free(result);
    sg_instance_free(instance);
}

int main(void) {
    claim_xor(20160);
    claim_xor(50400);
    claim_every_row("sparse-xor-means");
    claim_every_row("sparse-maxcut-means");
    claim_known_miss();
    claim_at_least("the cut of cubic graphs, N = 100000",
                   result_estimate("sparse-maxcut-means", "share", "2,3,100000").value, 0.9235,
                   "project target");
    claim_rounds(3);
    claim_rounds(4);
    claim_rounds(5);
    claim_rounds(8);
    claim_fresh(5, 7);
    claim_fresh(7, 8);
    return claim_summary();
}
