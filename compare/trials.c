/* Running the trials of a comparison. */
#include "compare/programs.h"
#include "model/instances/instance.h"
#include "model/instances/target.h"
#include "solvers/auto/outright.h"
#include "spinglass/family.h"
#include "support/clock.h"
#include "support/error.h"
#include "support/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

/* The reference run draws other numbers than auto's own runs, which would else retrace it. */
static const uint64_t reference_seed = (uint64_t)1 << 63;

typedef struct running_trial {
    sg_comparison *comparison;
    const sg_instance *instance;
    sg_program_file file;
    double goal;          /* at which our methods stop, or NaN */
    const char *stage;    /* the competitor that is running */
    double fraction;      /* of all the work, done before the present run */
    double run_fraction;  /* that this run adds */
    double fraction_rate; /* that a second of budget adds */
} running_trial;

/* The least time that one gradient takes here, of those that `duration` holds. */
static sg_status time_gradient(const sg_instance *instance, double duration, double *seconds,
                               sg_error *error) {
    const size_t n = sg_instance_variables(instance), length = sg_padded(n);
    sg_evaluator *evaluator = NULL;
    SG_TRY(sg_evaluator_create(instance->hamiltonian, 1, &evaluator, error));
    float *vectors = sg_allocate(2 * length, sizeof *vectors);
    sg_status status = vectors ? SG_OK : sg_out_of_memory(error);
    for (size_t i = 0; vectors && i < n; i++) {
        vectors[i] = 0.5f;
    }
    const double began = sg_clock();
    for (size_t k = 0; status == SG_OK && (k < 5 || sg_clock() < began + duration); k++) {
        const sg_evaluation evaluation = {
            .count = 1, .points = vectors, .gradients = vectors + length};
        const double before = sg_clock();
        status =
            instance->program /* which has none, so that scoring the zeros stands for it */
                ? sg_instance_score(instance, (int8_t *)evaluation.gradients, &(double){0}, error)
                : sg_evaluate(evaluator, &evaluation, error);
        *seconds = fmin(k ? *seconds : INFINITY, fmax(sg_clock() - before, 1e-9));
    }
    free(vectors);
    sg_evaluator_free(evaluator);
    return status;
}

/* An outside program gives no `progress`. */
static bool pass_progress(const sg_progress *progress, void *user) {
    const running_trial *trial = user;
    const sg_compare_options *options = &trial->comparison->options;
    const sg_progress overall = {
        progress ? progress->stage : trial->stage,
        trial->fraction + (progress ? fmax(0, progress->fraction) : 0) * trial->run_fraction, NAN};
    return !options->progress || options->progress(&overall, options->progress_user);
}

/* `reason` must last as long as the comparison. */
static void record_failure(sg_record *run, const char *reason) {
    run->objective = run->energy = NAN;
    run->reason = *reason ? reason : "it gave no reason";
}

sg_status sg_record_score(const sg_instance *instance, const int8_t *solution, sg_record *run,
                          sg_error *error) {
    SG_TRY(sg_instance_objective(instance, solution, &run->objective, error));
    run->energy = sg_instance_to_energy(instance, run->objective);
    /* A good objective is easier with hard clauses or constraints broken. */
    if (sg_instance_faults(instance, solution) > 0) {
        record_failure(run, instance->program ? "its solution violates a constraint"
                                              : "its solution breaks a hard clause");
    }
    return SG_OK;
}

/* Each run sets up anew, so that set-up counts against every budget. */
static sg_status run_method(running_trial *trial, sg_method method, const sg_solver_call *call,
                            sg_record *run, sg_error *error) {
    sg_solve_options options;
    sg_solve_options_init(&options, sizeof options);
    options.method = method;
    const sg_compare_options *given = &trial->comparison->options;
    options.seconds = given->in_steps ? 0 : call->budget;
    options.steps =
        given->in_steps && sg_method_describe(method)->step ? (size_t)ceil(call->budget) : 0;
    options.target = trial->goal;
    options.target_tolerance = given->target_tolerance;
    options.seed = call->seed;
    options.progress = pass_progress;
    options.progress_user = trial;
    sg_solve_result *result = NULL;
    SG_TRY(sg_solve(call->instance, &options, &result, error));
    /* The machine can stall a set-up, on fresh memory, for longer than the whole budget. */
    if (!result->searched && result->outcome != SG_OUTCOME_CANCELLED) {
        sg_solve_result_free(result);
        SG_TRY(sg_solve(call->instance, &options, &result, error));
    }
    run->seconds = run->search_seconds = result->seconds;
    sg_status status = sg_record_score(call->instance, result->solution, run, error);
    run->hit_seconds = result->seconds;
    for (size_t start = 0; start < result->starts; start++) {
        if (result->objectives[start] == result->objective) {
            run->hit_seconds = fmin(run->hit_seconds, result->start_seconds_to_best[start]);
        }
    }
    run->proved = result->outcome == SG_OUTCOME_OPTIMAL;
    run->stopped = result->target_reached && !run->proved;
    run->unsearched = !result->searched;
    run->eliminated = strstr(result->choice, SG_SOLVED_OUTRIGHT) != NULL;
    if (run->unsearched) {
        record_failure(run, "set-up took all the time, so it never searched");
    }
    if (result->outcome == SG_OUTCOME_CANCELLED) {
        status = sg_fail(error, SG_CANCELLED, "interrupted");
    }
    sg_solve_result_free(result);
    return status;
}

/* The wall time, or the CPU time of this process or of the programs that it has run. */
static double solver_clock(bool cpu_time, sg_solver_fn solver) {
    struct rusage used;
    if (!cpu_time ||
        getrusage(solver == sg_run_outside_solver ? RUSAGE_CHILDREN : RUSAGE_SELF, &used)) {
        return sg_clock();
    }
    return (double)(used.ru_utime.tv_sec + used.ru_stime.tv_sec) +
           1e-6 * (double)(used.ru_utime.tv_usec + used.ru_stime.tv_usec);
}

static sg_status run_solver(sg_comparison *comparison, sg_solver_fn solver, void *user,
                            sg_solver_call *call, sg_record *run, sg_error *error) {
    const bool cpu_time = comparison->options.cpu_time;
    const size_t n = sg_instance_variables(call->instance);
    int8_t *solution = call->solution = sg_allocate(n, sizeof *solution);
    if (!solution) {
        return sg_out_of_memory(error);
    }
    memset(solution, INT8_MAX, n); /* so that a variable left unset is refused */
    const sg_instance *instance = call->instance;
    sg_error cause = {0};
    const double began = solver_clock(cpu_time, solver);
    sg_status status = solver(call, user, &cause);
    const bool told = call->seconds > 0 && !(cpu_time && solver == sg_run_outside_solver);
    run->seconds = told ? call->seconds : fmax(solver_clock(cpu_time, solver) - began, 1e-9);
    run->search_seconds = fmin(run->seconds, call->search_seconds > 0 ? call->search_seconds : NAN);
    const bool answered = status == SG_OK;
    status = answered ? sg_record_score(instance, solution, run, &cause) : status;
    free(solution);
    if (answered && status == SG_NO_MEMORY) {
        return sg_out_of_memory(error); /* no fault of the solver's */
    }
    if (status == SG_CANCELLED) {
        return sg_fail(error, SG_CANCELLED, "interrupted");
    }
    if (status != SG_OK) {
        record_failure(run, sg_comparison_copy(comparison, cause.message));
    }
    return sg_pool_status(&comparison->pool, error);
}

static sg_status run_once(running_trial *trial, const sg_competitor *competitor, double budget,
                          uint64_t seed, sg_record *run, sg_error *error) {
    sg_solver_call call = {trial->instance, budget * competitor->factor, seed, NULL, NAN, NAN};
    sg_comparison *comparison = trial->comparison;
    trial->fraction += trial->run_fraction;
    trial->run_fraction = call.budget * trial->fraction_rate;
    trial->stage = competitor->name;
    if (!pass_progress(NULL, trial)) {
        return sg_fail(error, SG_CANCELLED, "interrupted");
    }
    if (competitor->command) {
        sg_program_call program = {competitor->command, &trial->file, comparison->options.grace,
                                   pass_progress, trial};
        return run_solver(comparison, sg_run_outside_solver, &program, &call, run, error);
    }
    if (competitor->solver) {
        return run_solver(comparison, competitor->solver, competitor->user, &call, run, error);
    }
    sg_clock_count_cpu(comparison->options.cpu_time);
    const sg_status status = run_method(trial, competitor->method, &call, run, error);
    sg_clock_count_cpu(false);
    return status;
}

/* One longer run of auto, `stretch` times the first. The reference record keeps the best. */
static sg_status search_once(running_trial *trial, sg_compared_problem *problem, size_t number,
                             double stretch, sg_error *error) {
    const sg_comparison *comparison = trial->comparison;
    const sg_compare_options *options = &comparison->options;
    sg_trial *own = &problem->trials[number];
    sg_record run = {0}, *best = own->runs + sg_record_count(comparison, problem) - 1;
    const sg_competitor longer = {.factor = options->reference * stretch, .method = SG_METHOD_AUTO};
    const uint64_t seed =
        (options->seed + number + own->searches * options->trials) ^ reference_seed;
    const sg_status status =
        run_once(trial, &longer, sg_budget(comparison, problem, options->budget_count - 1), seed,
                 &run, error);
    own->searches++;
    if (sg_target_miss(problem->sense, run.objective, best->objective, own->tolerance) > 0 ||
        isnan(run.objective)) {
        return status;
    }
    const bool ties =
        sg_target_miss(problem->sense, best->objective, run.objective, own->tolerance) <= 0;
    own->found = ties ? own->found + 1 : 1;
    *best = run;
    return status;
}

/* Each run is twice as long as the last, so that three which agree span a factor of four. They are
 * not foreseen, and so add nothing to the progress. */
static sg_status confirm_target(running_trial trial, sg_compared_problem *problem, size_t number,
                                sg_known *known, sg_error *error) {
    const sg_compare_options *options = &trial.comparison->options;
    trial.fraction_rate = trial.run_fraction = 0;
    trial.goal = NAN;
    for (;;) {
        *known = sg_find_known(trial.comparison, problem, number);
        const size_t searches = known->stated.searches;
        if (known->stated.confirmed || searches >= options->searches || options->reference == 0) {
            return SG_OK;
        }
        SG_TRY(search_once(&trial, problem, number, exp2((double)searches), error));
    }
}

static sg_status run_all(running_trial *trial, sg_compared_problem *problem, size_t number,
                         sg_error *error) {
    const sg_comparison *comparison = trial->comparison;
    const sg_compare_options *options = &comparison->options;
    const size_t count = comparison->competitor_count;
    const uint64_t seed = options->seed + number;
    sg_record *runs = problem->trials[number].runs;
    const bool seeks = isnan(problem->trials[number].target) && options->target_is_best;
    double planned =
        seeks ? 0 : options->reference * sg_budget(comparison, problem, options->budget_count - 1);
    for (size_t k = 0; k < options->budget_count * count; k++) {
        planned += (double)problem->repeats * sg_budget(comparison, problem, k / count) *
                   comparison->competitors[k % count].factor;
    }
    trial->fraction_rate /= planned;
    for (size_t k = 0; k < sg_record_count(comparison, problem); k++) {
        runs[k].objective = runs[k].energy = NAN;
    }

    trial->goal = isnan(problem->target) ? problem->trials[number].target : NAN;
    SG_TRY(options->reference > 0 && !seeks ? search_once(trial, problem, number, 1, error)
                                            : SG_OK);
    sg_known known;
    SG_TRY(confirm_target(*trial, problem, number, &known, error));
    /* A run that goes on may beat a target that was only found, and still tells when it got there.
     */
    const bool goes_on = strcmp(known.stated.source, "found") == 0 && options->epsilon == 0;
    trial->goal = goes_on ? NAN : known.goal;
    /* The order turns, so that no competitor always finds the caches as one other left them. */
    for (size_t repeat = 0; repeat < problem->repeats; repeat++) {
        for (size_t b = options->budget_count; b-- > 0;) {
            for (size_t turn = 0; turn < count; turn++) {
                const size_t c = (turn + number + repeat) % count;
                SG_TRY(run_once(trial, &comparison->competitors[c],
                                sg_budget(comparison, problem, b), seed + repeat * options->trials,
                                runs + sg_record_index(comparison, repeat, b, c), error));
            }
        }
    }
    return confirm_target(*trial, problem, number, &known, error);
}

typedef struct pending_trials {
    size_t total, remaining;
    size_t problem, trial; /* the next */
} pending_trials;

/* The problems take turns, so that an interrupt leaves each with as many trials. */
static pending_trials find_pending(const sg_comparison *comparison) {
    pending_trials found = {0};
    for (size_t t = comparison->options.trials; t-- > 0;) {
        for (size_t p = comparison->problem_count; p-- > 0;) {
            if ((t + p) % comparison->options.shards != comparison->options.shard) {
                continue;
            }
            found.total++;
            if (!comparison->problems[p].trials[t].runs) {
                found = (pending_trials){found.total, found.remaining + 1, p, t};
            }
        }
    }
    return found;
}

size_t sg_comparison_remaining(const sg_comparison *comparison) {
    return find_pending(comparison).remaining;
}

sg_status sg_trial_instance(const sg_comparison *comparison, const sg_compared_problem *problem,
                            size_t trial, const sg_instance **instance, sg_instance **made,
                            sg_error *error) {
    *made = NULL;
    if (!problem->instance) {
        SG_TRY(problem->generator(problem->size, comparison->options.seed + trial, problem->user,
                                  made, error));
    }
    *instance = *made ? *made : problem->instance;
    return *instance ? SG_OK : sg_fail(error, SG_INVALID, "the generator gave no instance");
}

static sg_status set_up(running_trial *trial, sg_compared_problem *problem, sg_error *error) {
    const sg_compare_options *options = &trial->comparison->options;
    problem->sense = sg_instance_sense(trial->instance);
    SG_TRY(sg_instance_require(trial->instance, SG_FEATURE_FIXED, "a comparison", error));
    if (problem->gradient_seconds == 0) {
        /* It is measured with care only where the budgets depend on it. */
        const double duration = options->in_gradients ? 0.1
                                : options->in_steps   ? 0
                                                      : fmin(0.1, options->budgets[0]);
        SG_TRY(time_gradient(trial->instance, duration, &problem->gradient_seconds, error));
    }
    return sg_has_programs(trial->comparison)
               ? sg_program_file_provide(&trial->file, options, problem, trial->instance, error)
               : SG_OK;
}

sg_status sg_comparison_run_trial(sg_comparison *comparison, sg_error *error) {
    const pending_trials next = find_pending(comparison);
    if (next.remaining == 0) {
        return sg_fail(error, SG_INVALID, "no trial remains");
    }
    comparison->begun = true;
    sg_compared_problem *problem = &comparison->problems[next.problem];
    running_trial trial = {.comparison = comparison,
                           .fraction = 1 - (double)next.remaining / (double)next.total,
                           .fraction_rate = 1 / (double)next.total};
    sg_instance *made = NULL;
    SG_TRY(sg_trial_instance(comparison, problem, next.trial, &trial.instance, &made, error));
    sg_record *runs =
        sg_pool_take(&comparison->pool, sg_record_count(comparison, problem), sizeof *runs);
    sg_status status = runs ? set_up(&trial, problem, error) : sg_out_of_memory(error);
    if (status == SG_OK) {
        problem->trials[next.trial] = (sg_trial){
            runs, isnan(problem->target) ? sg_instance_optimum(trial.instance) : problem->target,
            .tolerance = sg_target_tolerance(trial.instance, comparison->options.target_tolerance)};
        status = run_all(&trial, problem, next.trial, error);
    }
    if (status != SG_OK) {
        problem->trials[next.trial] = (sg_trial){0};
    }
    sg_program_file_release(&trial.file);
    sg_instance_free(made);
    return status;
}
