/* Every layout must hold the instance's objective, and keep its fields right through flips. */
#include "solvers/layouts/layout.h"
#include "support/numerics/random.h"
#include "verify/harness/check.h"
#include "verify/harness/inputs/points.h"
#include "verify/harness/inputs/problems.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static sg_walker make_walker(const sg_layout *layout, double *work) {
    const size_t length = layout->length;
    return (sg_walker){.layout = layout,
                       .spins = check_allocate(length, 1),
                       .fields = check_allocate(length, sizeof(int32_t)),
                       .changes.rows = check_allocate(length + 16, sizeof(uint32_t)),
                       .changes.weights = check_allocate(length + 16, sizeof(int32_t)),
                       .state = check_allocate(layout->state_bytes, 1),
                       .work = work};
}

static void free_walker(sg_walker *walker) {
    free(walker->spins);
    free(walker->fields);
    free(walker->changes.rows);
    free(walker->changes.weights);
    free(walker->state);
}

/* A list must have the effect of its flips one by one, each made only if it still gains. */
static void check_listed_flips(sg_walker *listed, sg_walker *single) {
    const size_t n = listed->layout->n;
    uint32_t *spins = check_allocate(n, sizeof *spins);
    int32_t *limits = check_allocate(n, sizeof *limits);
    const int64_t before = single->value;
    for (size_t i = 1; i < n; i++) {
        spins[i - 1] = (uint32_t)i;
        if (single->spins[i] * single->fields[i] < 0) {
            sg_walker_flip(single, i);
        }
    }
    listed->layout->kind->flip_listed(listed, &(sg_flip_list){n - 1, 1, spins, limits});
    CHECK(listed->value == single->value && listed->value > before);
    CHECK(memcmp(listed->spins, single->spins, n) == 0);
    free(spins);
    free(limits);
}

/* Takes over the instance. `passes` is the budget, which decides the width. */
static void check_layout(sg_instance *instance, double passes, const sg_layout_kind *kind,
                         size_t width, bool exact) {
    const sg_layout_request request = {
        .instance = instance, .isa = sg_isa_selected(), .passes = passes, .work = INFINITY};
    sg_layout *layout = NULL;
    REQUIRE_OK(sg_layout_make(&request, &layout, &error));
    CHECK(layout->kind == kind && layout->width == width);
    const size_t n = layout->n;
    double work = 0;
    sg_walker moved = make_walker(layout, &work);
    sg_walker fresh = make_walker(layout, &work);
    memset(moved.spins, 1, n);
    kind->reset(&moved);
    sg_random random = sg_random_stream(1, 0, n);
    for (size_t round = 0; round < 3; round++) {
        for (size_t flip = 0; flip < n; flip++) {
            sg_walker_flip(&moved, sg_random_bits(&random) % n);
        }
        memcpy(fresh.spins, moved.spins, n);
        layout->kind->reset(&fresh);
        CHECK(moved.value == fresh.value);
        CHECK(memcmp(moved.fields, fresh.fields, layout->length * sizeof(int32_t)) == 0);
        double objective = 0;
        REQUIRE_OK(sg_instance_objective(instance, moved.spins, &objective, &error));
        CHECK_NEAR(layout->constant + layout->unit * (double)moved.value,
                   instance->sense == SG_MAXIMIZE ? objective : -objective,
                   exact ? 0 : layout->slack);
    }
    if (kind->flip_listed) {
        check_listed_flips(&moved, &fresh);
    }
    /* The slack must be small beside the objective, or the check above would say little. */
    CHECK(exact || layout->slack < 0.06 * layout->unit * layout->typical_norm * sqrt((double)n));
    CHECK(work > 0);
    free_walker(&moved);
    free_walker(&fresh);
    sg_layout_free(layout);
    sg_instance_free(instance);
}

static sg_instance *problem(size_t n, size_t terms, size_t lowest, size_t degree,
                            problem_weights weights) {
    return random_problem((problem_shape){n, terms, lowest, degree, weights}, n, 1);
}

static bool refuse(void *user) {
    (void)user;
    return false;
}

static void test_stopping(void) {
    sg_instance *instance = random_instance("sk", 100, 1);
    const sg_layout_request request = {.instance = instance, .go_on = refuse};
    sg_layout *layout = NULL;
    CHECK_FAILS(sg_layout_make(&request, &layout, &error), SG_CANCELLED, "stopped");
    CHECK(!layout);
    sg_instance_free(instance);
}

int main(void) {
    const size_t sizes[] = {17, 64, 65, 131};
    for (size_t k = 0; k < sizeof sizes / sizeof *sizes; k++) {
        check_layout(random_instance("sk", sizes[k], k), 0, &sg_layout_pairs, 1, false);
        check_layout(random_instance("sk", sizes[k], k), 1e9, &sg_layout_pairs, 2, false);
        check_layout(random_instance("3-spin", sizes[k], k), 1, &sg_layout_triples, 2, false);
    }
    check_layout(random_instance("x^2 + x^3", 203, 1), 1, &sg_layout_triples, 1, false);
    check_layout(random_instance("x^2 + 1e-12*x^3", 30, 1), 1, &sg_layout_triples, 2, false);
    check_layout(random_instance("x^2 + x^3 + x^5", 13, 1), 1, &sg_layout_terms, 0, false);

    check_layout(problem(70, 3000, 1, 2, WEIGHTS_SIGNS), 1e9, &sg_layout_pairs, 1, true);
    check_layout(problem(70, 3000, 1, 2, WEIGHTS_INTEGERS), 1e9, &sg_layout_pairs, 2, true);
    check_layout(problem(70, 3000, 1, 2, WEIGHTS_NORMAL), 1e9, &sg_layout_pairs, 2, false);
    check_layout(problem(70, 3000, 2, 2, WEIGHTS_NORMAL), 0, &sg_layout_pairs, 1, false);
    check_layout(problem(70, 3000, 1, 2, WEIGHTS_UNEVEN), 0, &sg_layout_graph, 0, false);
    check_layout(problem(500, 1500, 1, 2, WEIGHTS_INTEGERS), 0, &sg_layout_graph, 0, true);
    check_layout(problem(50, 30, 1, 1, WEIGHTS_INTEGERS), 0, &sg_layout_graph, 0, true);
    check_layout(problem(33, 6000, 1, 3, WEIGHTS_SIGNS), 0, &sg_layout_triples, 1, true);
    check_layout(problem(200, 900, 1, 3, WEIGHTS_INTEGERS), 0, &sg_layout_terms, 0, true);
    check_layout(problem(40, 500, 1, 7, WEIGHTS_NORMAL), 0, &sg_layout_terms, 0, false);
    check_layout(problem(60, 200, 1, 12, WEIGHTS_INTEGERS), 0, &sg_layout_terms, 0, true);
    check_layout(problem(400, 300, 1, 150, WEIGHTS_SIGNS), 0, &sg_layout_terms, 0, true);
    test_stopping();
    return check_summary();
}
