#include "solvers/running/run.h"

#include "model/instances/terms/quantise.h"
#include "support/clock.h"

#include <stdlib.h>
#include <string.h>

static const double report_seconds = 0.01;

static const sg_parameter *find_parameter(const sg_parameter *table, const char *name) {
    for (; table->name; table++) {
        const char *dot = strchr(table->name, '.');
        if (strcmp(dot ? dot + 1 : table->name, name) == 0) {
            return table;
        }
    }
    return NULL;
}

const char *sg_parameter_name(const char *name) {
    static const char *const former[][2] = {{"even.chill", "even.cold"},
                                            {"hubs.chill", "hubs.cold"},
                                            {"lattice.chill", "lattice.cold"},
                                            {"refining", ""},
                                            {"ballistic.restraint", ""}};
    for (size_t k = 0; name && k < sizeof former / sizeof *former; k++) {
        if (strcmp(name, former[k][0]) == 0) {
            return former[k][1];
        }
    }
    return name;
}

double sg_run_parameter(const sg_run *run, const sg_parameter *table, const char *name) {
    const sg_parameter *row = find_parameter(table, name);
    if (!row) {
        run->solver->unknown_parameter = name;
        return 1;
    }
    const size_t degree = run->layout ? run->layout->degree : run->instance->hamiltonian->degree;
    double value = row->defaults[degree > 2 && row->defaults[1] != 0];
    for (size_t k = 0; k < run->options.setting_count; k++) {
        const sg_setting *setting = &run->options.settings[k];
        value = strcmp(sg_parameter_name(setting->name), row->name) == 0 ? setting->value : value;
    }
    return value;
}

double sg_run_optional_parameter(const sg_run *run, const sg_parameter *table, const char *name) {
    return find_parameter(table, name) ? sg_run_parameter(run, table, name) : 0;
}

size_t sg_run_workers(const sg_run *run) {
    const size_t threads = sg_instance_lacks(run->instance, SG_FEATURE_THREADS) ? 1 : sg_threads();
    return run->options.starts < threads ? run->options.starts : threads;
}

static bool keep_building(void *user) {
    sg_run *run = user;
    const double now = sg_clock();
    return sg_run_report(run, 0, now) && now < run->cut_off;
}

sg_status sg_run_lay_out(sg_run *run, size_t walkers, bool needed, sg_error *error) {
    const sg_solve_options *options = &run->options;
    const double untimed = run->has_budget ? INFINITY : SG_DEFAULT_WORK;
    const sg_layout_request request = {
        .instance = run->instance,
        .isa = run->solver->isa,
        .walkers = sg_run_workers(run) * walkers,
        .passes = run->has_budget && options->steps ? (double)options->steps : INFINITY,
        .work = options->seconds > 0 ? 1e9 * options->seconds : untimed,
        .paging_seconds = run->paging_seconds,
        .go_on = keep_building,
        .user = run};
    sg_error cause = {0};
    const sg_status status = sg_layout_make(&request, &run->solver->layout, &cause);
    run->layout = run->solver->layout;
    if (status == SG_OK || status == SG_CANCELLED || (status == SG_TOO_LARGE && !needed)) {
        return SG_OK;
    }
    return sg_fail(error, status, "%s%s", cause.message,
                   status == SG_TOO_LARGE ? "; iamp, tap and auto can do without it" : "");
}

sg_status sg_run_begin_method(sg_run *run, const sg_method_descriptor *method, sg_error *error) {
    run->method = method;
    run->layout = NULL;
    if (!run->has_budget && !run->options.steps) {
        run->options.steps = method->info.default_steps;
    }
    return method->prepare ? method->prepare(run, error)
           : method->flip  ? sg_run_lay_out(run, 2, true, error)
                           : SG_OK;
}

double sg_run_passes(const sg_run *run) {
    const sg_solve_options *options = &run->options;
    const double share = (double)sg_run_workers(run) / (double)options->starts;
    return fmin(options->steps ? (double)options->steps : INFINITY,
                options->seconds > 0 ? 1e9 * share * options->seconds / run->layout->pass_work
                                     : INFINITY);
}

/* The largest power of two that divides every weight. */
static double binary_unit(const sg_polynomial *terms) {
    double unit = INFINITY;
    SG_FOR_TERMS (term, terms) {
        int exponent = 0;
        const uint64_t digits = (uint64_t)ldexp(fabs(frexp(term.weight, &exponent)), 53);
        unit = fmin(unit, ldexp((double)(digits & -digits), exponent - 53));
    }
    return unit;
}

bool sg_run_sums_keep_units(const sg_run *run) {
    const sg_polynomial *terms = sg_listed_couplings(run->instance);
    const double total = terms ? sg_polynomial_size(terms) : 0;
    const sg_polynomial *given = &run->instance->given_terms;
    if (!terms || total < 0x1p50 || total < 0x1p50 * fmin(binary_unit(terms), binary_unit(given))) {
        return true;
    }
    const double least = sg_polynomial_range(given).least;
    /* Weights that are all past 2^53 hold no units themselves, and only their range matters. */
    return isfinite(least) && least >= 0x1p53 && total / least < 0x1p50;
}

bool sg_run_proof_holds(const sg_run *run) {
    const sg_polynomial *given = &run->instance->given_terms;
    const double least = sg_polynomial_range(given).least, size = sg_polynomial_size(given);
    /* A weight that is lost in the sums can still show in an objective that is far below them. */
    const bool shows = least < 0x1p-50 * size && fabs(run->result->objective) < 0x1p-20 * size;
    return !shows && (run->reduction || least >= SG_TINY_WEIGHT);
}

double sg_run_expansion_seconds(const sg_run *run) {
    return sg_instance_couplings(run->instance).products
               ? 2e-6 * run->instance->kind->size(run->instance)
               : 0;
}

void sg_run_keep(sg_run *run, size_t start, const sg_finding *finding, bool leads) {
    sg_solve_result *result = run->result;
    result->starts = start < result->starts ? result->starts : start + 1;
    result->objectives[start] = finding->score;
    result->energies[start] = sg_instance_sign(run->instance) * finding->score;
    if (finding->spins && run->instance->hard_weight > 0) { /* the objective has no penalties */
        (void)sg_instance_objective(run->instance, finding->spins, &result->energies[start], NULL);
    }
    result->start_seconds_to_best[start] = finding->found.clock - run->began;
    result->start_steps_to_best[start] = finding->found.steps;
    if (finding->spins && result->solutions) {
        memcpy(result->solutions + start * run->n, finding->spins, run->n);
    }
    if (finding->spins && leads) {
        memcpy(result->solution, finding->spins, run->n);
    }
    result->best_start = leads ? start : result->best_start;
    result->objective = leads ? finding->score : result->objective;
}

sg_status sg_run_keep_spins(sg_run *run, size_t start, const int8_t *spins, sg_moment found,
                            sg_error *error) {
    sg_finding finding = {.spins = spins, .found = found};
    SG_TRY(sg_instance_score(run->instance, spins, &finding.score, error));
    sg_run_keep(run, start, &finding, start == 0 || finding.score > run->result->objective);
    return SG_OK;
}

bool sg_run_report(sg_run *run, double fraction, double now) {
    const sg_solve_options *options = &run->options;
    if (options->progress && now >= run->next_report && !run->cancelled) {
        run->next_report = now + report_seconds;
        const double elapsed = (now - run->began) / (run->deadline - run->began);
        run->reported_fraction = fmin(1, fmax(run->reported_fraction, fmax(fraction, elapsed)));
        const double best = sg_instance_sign(run->instance) * run->best_score;
        const sg_progress progress = {
            .stage = run->requested->info.name,
            .fraction = run->reported_fraction,
            .value = run->best_score > sg_least_feasible_score(run->instance) ? best : NAN};
        run->cancelled = !options->progress(&progress, options->progress_user);
    }
    return !run->cancelled;
}

void sg_solve_result_free(sg_solve_result *result) {
    if (result) {
        free(result->solution);
        free(result->solutions);
        free(result->energies); /* and with them the other numbers of each start */
        free(result->magnetisation);
        free(result->overlaps);
        free(result->kept_solutions);
        free(result->kept_objectives);
        free(result);
    }
}

void sg_solver_free(sg_solver *solver) { // NOLINT(misc-no-recursion)
    if (solver) {
        sg_solver_free(solver->inner);
        sg_layout_free(solver->layout);
        sg_pool_release(&solver->pool);
        sg_polynomial_release(&solver->gains.list.copy);
        sg_phi_table_free(solver->table);
        sg_reduction_free(solver->reduction);
        free(solver);
    }
}
