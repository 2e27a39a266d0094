/* Simulated quantum annealing: a transverse field falls linearly, at a fixed temperature. */
#include "solvers/moves/path_integral.h"

static const sg_parameter parameters[] = {
    {"slices", {16}, 2, 1024, "P, the copies of the spins along imaginary time"},
    {"temperature", {0.35, 0.5}, 1e-6, 100, "the temperature of a slice, P / beta, over the norm"},
    {"first_field", {0.8}, 0, 100, "the transverse field at the beginning, over the norm"},
    {"last_field", {0.05}, 0, 100, "the transverse field at the end, over the norm"},
    {0}};

static void anneal(sg_local_search *local) {
    sg_search *search = local->search;
    const sg_run *run = search->run;
    const size_t count = (size_t)sg_run_parameter(run, parameters, "slices");
    const double norm = run->layout->typical_norm;
    const double temperature = norm * sg_run_parameter(run, parameters, "temperature");
    const double first = norm * sg_run_parameter(run, parameters, "first_field");
    const double last = norm * sg_run_parameter(run, parameters, "last_field");
    sg_walker *slices = sg_search_allocate(search, count, sizeof *slices);
    for (size_t k = 0; slices && k < count && sg_walker_create(search, &slices[k]); k++) {
    }
    if (!slices || search->status != SG_OK) {
        return;
    }
    do {
        const int8_t *initial = sg_search_take_initial(search);
        size_t placed = 0;
        for (; placed < count && (placed == 0 || !sg_search_overdue(search)); placed++) {
            local->walker = slices[placed];
            sg_local_search_place(local, initial);
            slices[placed] = local->walker;
        }
        sg_schedule all =
            sg_schedule_begin(search, sg_search_length(search, sg_enough_sweeps(run->layout)), 1);
        while (placed == count && sg_schedule_next(&all)) {
            sg_path_integral_sweep(local, slices, count, temperature,
                                   first + all.progress * (last - first));
        }
        local->walker = slices[0];
        sg_local_search_finish(local);
    } while (sg_search_continues(search));
}

static sg_status prepare(sg_run *run, sg_error *error) {
    return sg_run_lay_out(run, (size_t)sg_run_parameter(run, parameters, "slices") + 1, true,
                          error);
}

const sg_method_descriptor sg_method_sqa = {
    {"sqa", "simulated quantum annealing", "a sweep of every slice", 1000, .takes_initial = true},
    .parameters = {parameters},
    .prepare = prepare,
    .flip = anneal};
