/* The anneal that threads share must not depend on their number, and must do as well as the other.
 */
#include "solvers/moves/local_search.h"
#include "verify/harness/check.h"
#include "verify/harness/inputs/problems.h"

#include <omp.h>

enum {
    SWEEPS = 60
};

/* With 0 threads, by the usual sweeps. */
static int64_t annealed_value(const sg_layout *layout, int threads) {
    omp_set_num_threads(threads ? threads : 1);
    sg_run run = {.layout = layout,
                  .n = layout->n,
                  .options.starts = 1,
                  .target = INFINITY,
                  .deadline = INFINITY,
                  .cut_off = INFINITY,
                  .winner = SIZE_MAX};
    sg_search search = {.run = &run,
                        .random = sg_random_stream(1, 0, 0),
                        .step_limit = SWEEPS,
                        .deadline = INFINITY};
    sg_local_search local;
    CHECK(sg_local_search_create(&search, &local));
    const sg_temperatures range = {0.7 * layout->typical_norm, 0.1 * layout->typical_norm};
    if (threads) {
        sg_anneal_by_colours(&local, range, SWEEPS);
    } else {
        sg_local_search_place(&local, NULL);
        sg_anneal(&local, range, sg_schedule_begin(&search, SWEEPS, 1));
    }
    sg_pool_release(&search.pool);
    return local.walker.value;
}

/* Two anneals differ by about sqrt(N) / 4 norms. */
static void check_graph(sg_instance *instance) {
    const sg_layout_request request = {
        .instance = instance, .isa = sg_isa_selected(), .sparse = true};
    sg_layout *layout = NULL;
    REQUIRE_OK(sg_layout_make(&request, &layout, &error));
    const int64_t alone = annealed_value(layout, 1);
    CHECK(annealed_value(layout, 3) == alone);
    CHECK((double)alone >
          (double)annealed_value(layout, 0) - sqrt((double)layout->n) * layout->typical_norm);
    sg_layout_free(layout);
    sg_instance_free(instance);
}

int main(void) {
    check_graph(random_problem((problem_shape){40000, 150000, 1, 2, WEIGHTS_INTEGERS}, 1, 1));
    /* This has more colours than are kept apart, and rows longer than a part. */
    check_graph(random_problem((problem_shape){1300, 2000000, 2, 2, WEIGHTS_NORMAL}, 1, 1));
    return check_summary();
}
