/* Every method either solves an instance of each kind, or refuses it by name. */
#include "spinglass/split.h"
#include "verify/harness/check.h"
#include "verify/harness/inputs/points.h"
#include "verify/harness/inputs/problems.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    N = 22, /* just too many for auto to enumerate */
    STEPS = 60
};

static sg_instance *dense_pairs(void) {
    return random_problem((problem_shape){N, 600, 1, 2, WEIGHTS_NORMAL}, 1, 1);
}

static sg_instance *sparse_pairs(void) {
    return random_problem((problem_shape){N, 50, 2, 2, WEIGHTS_SIGNS}, 1, 1);
}

static sg_instance *polynomial(void) {
    return random_problem((problem_shape){N, 200, 2, 4, WEIGHTS_INTEGERS}, 1, 1);
}

static sg_instance *sk(void) {
    return random_instance("sk", N, 1);
}

static sg_instance *mixed_model(void) {
    return random_instance("x^2 + x^3", N, 1);
}

static sg_instance *large_model(void) {
    return random_instance("sk", SG_EXACT_MAX_VARIABLES + 1, 1);
}

/* The other share adds nothing, so this one stands for a model with half of its couplings. */
static bool add_nothing(double *values, size_t count, void *user) {
    (void)user;
    return values || !count;
}

static sg_instance *share(void) {
    sg_instance *whole = sk();
    sg_instance *half = NULL;
    REQUIRE_OK(sg_instance_generate_share(sg_instance_mixture(whole), 200, 1, 1, 2, add_nothing,
                                          NULL, &half, &error));
    sg_instance_free(whole);
    return half;
}

static const struct kind {
    sg_instance *(*create)(void);
    const char *refused; /* the methods, between spaces */
    const char *reason;
} kinds[] = {
    {dense_pairs, "", NULL},
    {sparse_pairs, "", NULL},
    {polynomial, "", NULL},
    {sk, "", NULL},
    {mixed_model, "", NULL},
    {large_model, " exact ", "at most 36 variables"},
    {share,
     " auto tap glauber anneal tempering tabu bsb dsb exact prange elimination sqa constrained ",
     "split over processes"}};

static sg_method last_known_method(void) {
    sg_method method = SG_METHOD_AUTO;
    REQUIRE_OK(sg_method_find("constrained", &method, &error));
    return method;
}

static void check_pairing(const struct kind *kind, sg_method method) {
    const sg_method_info *info = sg_method_describe(method);
    char word[64];
    (void)snprintf(word, sizeof word, " %s ", info->name);
    sg_instance *instance = kind->create();
    const sg_solve_options options = solve_options(method, info->step ? STEPS : 0, 0);
    sg_error asked = {0};
    sg_error told = {0};
    sg_solve_result *result = NULL;
    const sg_status status = sg_solve(instance, &options, &result, &told);
    CHECK(sg_method_accepts(method, instance, &asked) == status);
    /* A method that is newer than the table may go either way. */
    CHECK(method > SG_METHOD_EXACT || (status != SG_OK) == (strstr(kind->refused, word) != NULL));
    if (status == SG_OK) {
        double objective = NAN;
        REQUIRE_OK(sg_instance_objective(instance, result->solution, &objective, &error));
        CHECK_NEAR(result->objective, objective, 1e-6 * fabs(objective));
        CHECK(result->energy > 0); /* a random solution has 0 on average */
        CHECK(result->steps > 0 || result->outcome == SG_OUTCOME_OPTIMAL);
    } else {
        CHECK(!result && strcmp(asked.message, told.message) == 0);
        CHECK(strncmp(told.message, word + 1, strlen(word + 1)) == 0);
        const bool listed = strstr(kind->refused, word) != NULL;
        const bool added = method > last_known_method();
        const bool for_kind =
            listed || (added && kind->reason && strstr(told.message, kind->reason));
        CHECK_CONTAINS(told.message, for_kind ? kind->reason : "needs a list of");
    }
    sg_solve_result_free(result);
    sg_instance_free(instance);
}

int main(void) {
    for (sg_method method = 0; sg_method_name(method); method++) {
        for (size_t k = 0; k < sizeof kinds / sizeof *kinds; k++) {
            check_pairing(&kinds[k], method);
        }
    }
    return check_summary();
}
