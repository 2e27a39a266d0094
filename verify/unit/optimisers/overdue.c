/* What local search does once its time is up. The cut-off is set by hand, so nothing is timed. */
#include "solvers/moves/local_search.h"
#include "verify/harness/check.h"
#include "verify/harness/inputs/points.h"

#include <math.h>
#include <string.h>

enum {
    N = 24
};

static void set_overdue(sg_local_search *local, bool overdue) {
    local->search->run->cut_off = overdue ? -1e9 : INFINITY;
    local->next_look = 0;
}

static void test_sweep_stops(sg_local_search *local) {
    const double hot = 100 * local->walker.layout->typical_norm;
    int8_t before[N];
    sg_local_search_place(local, NULL);
    memcpy(before, local->walker.spins, N);
    set_overdue(local, true);
    sg_local_search_sweep(local, hot, false);
    CHECK(memcmp(before, local->walker.spins, N) == 0);
    set_overdue(local, false);
    sg_local_search_sweep(local, hot, false);
    CHECK(memcmp(before, local->walker.spins, N) != 0);
}

static void test_clock_is_read_again(sg_local_search *local) {
    const double hot = 100 * local->walker.layout->typical_norm;
    sg_search *search = local->search;
    set_overdue(local, false);
    sg_local_search_sweep(local, hot, false);
    search->run->cut_off = -1e9;
    const double before = search->work;
    for (size_t sweep = 0; sweep < 100; sweep++) {
        sg_local_search_sweep(local, hot, false);
    }
    CHECK(search->work - before < 1e6); /* about a millisecond */
    set_overdue(local, false);
}

static void test_record_is_offered(sg_local_search *local) {
    sg_search *search = local->search;
    sg_local_search_place(local, NULL);
    sg_local_search_finish(local);
    const double record = search->best.score;
    search->best.score = -INFINITY;
    for (size_t i = 0; i < N / 2; i++) {
        sg_walker_flip(&local->walker, i);
    }
    set_overdue(local, true);
    sg_local_search_finish(local);
    CHECK(local->walker.value < local->record_value);
    CHECK(search->best.score == record);
}

int main(void) {
    sg_instance *instance = random_instance("4-spin", N, 1);
    sg_run run = {.instance = instance, .n = N, .target = INFINITY, .cut_off = INFINITY};
    const sg_layout_request request = {.instance = instance, .walkers = 1};
    sg_layout *layout = NULL;
    REQUIRE_OK(sg_layout_make(&request, &layout, &error));
    run.layout = layout;
    sg_search search = {.run = &run, .random = sg_random_stream(1, 0, 0)};
    sg_local_search local;
    if (sg_search_begin(&search) && sg_local_search_create(&search, &local)) {
        test_sweep_stops(&local);
        test_clock_is_read_again(&local);
        test_record_is_offered(&local);
    }
    CHECK(search.status == SG_OK);
    sg_pool_release(&search.pool);
    sg_layout_free(layout);
    sg_instance_free(instance);
    return check_summary();
}
