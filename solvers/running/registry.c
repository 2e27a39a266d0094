/* The methods, and what may be asked of each. */
#include "solvers/running/stages.h"

#include "model/instances/target.h"
#include "solvers/moves/beta_schedule.h"
#include "support/options.h"
#include "support/texts.h"

#include <stdio.h>
#include <string.h>

#define METHOD(name) extern const sg_method_descriptor sg_method_##name;
#include "solvers/methods/list.h"
#undef METHOD

static const sg_method_descriptor *const methods[] = {
#define METHOD(name) &sg_method_##name,
#include "solvers/methods/list.h"
};

static const sg_solve_options defaults = {
    .seed = 1, .target = NAN, .target_tolerance = NAN, .checkpoint_seconds = 60};

const sg_method_info *sg_method_describe(sg_method method) {
    return (size_t)method < sizeof methods / sizeof(void *) ? &methods[method]->info : NULL;
}

const char *sg_method_name(sg_method method) {
    return sg_method_describe(method) ? methods[method]->info.name : NULL;
}

const sg_parameter *sg_method_parameter(sg_method method, size_t index) {
    for (size_t k = 0; sg_method_describe(method) && k < SG_PARAMETER_TABLES; k++) {
        for (const sg_parameter *row = methods[method]->parameters[k]; row && row->name; row++) {
            if (index-- == 0) {
                return row;
            }
        }
    }
    return NULL;
}

/* Whether it is the name wanted. If not, it joins the list for the message. */
static bool matches(const char *name, const char *wanted, sg_error *list) {
    const bool same = wanted && strcmp(name, wanted) == 0;
    if (!same) {
        SG_EXTEND(list->message, "%s%s", *list->message ? ", " : "", name);
    }
    return same;
}

sg_status sg_method_find(const char *name, sg_method *method, sg_error *error) {
    sg_error known = {0};
    for (sg_method each = 0; sg_method_name(each); each++) {
        if (matches(sg_method_name(each), name, &known)) {
            *method = each;
            return SG_OK;
        }
    }
    return sg_fail(error, SG_INVALID, "there is no method \"%.60s\"; the methods are %s",
                   name ? name : "", known.message);
}

static sg_status require_method(sg_method method, sg_error *error) {
    return sg_method_describe(method)
               ? SG_OK
               : sg_fail(error, SG_INVALID, "method %d is not one of the constants", (int)method);
}

sg_status sg_solver_accepts(sg_solver *solver, const sg_method_descriptor *method,
                            sg_error *error) {
    const sg_instance *instance = solver->instance;
    const char *name = method->info.name;
    if (instance->program) {
        return method->takes_constraints
                   ? SG_OK
                   : sg_fail(error, SG_UNSUPPORTED,
                             "%s cannot honour constraints or integers; use auto, or give it the "
                             "penalty form that generate writes",
                             name);
    }
    if (method->needs_couplings || method->needs_terms || (method->flip && !method->search)) {
        SG_TRY(sg_instance_require(instance, SG_FEATURE_COUPLINGS, name, error));
    }
    SG_TRY(method->batch ? SG_OK : sg_instance_require(instance, SG_FEATURE_LOCAL, name, error));
    if (method->needs_terms && !sg_instance_couplings(instance).terms) {
        return sg_fail(error, SG_UNSUPPORTED,
                       "%s needs a list of parity terms, which are products of spins; clauses, "
                       "products of bits and generated models have none",
                       name);
    }
    return method->accepts ? method->accepts(solver, error) : SG_OK;
}

sg_status sg_method_accepts(sg_method method, const sg_instance *instance, sg_error *error) {
    SG_TRY(require_method(method, error));
    sg_solver solver = {.instance = instance};
    const sg_status status = sg_solver_accepts(&solver, methods[method], error);
    sg_pool_release(&solver.pool);
    return status;
}

static sg_status check_setting(sg_method method, sg_setting setting, sg_error *error) {
    sg_error known = {0};
    const sg_parameter *row = NULL;
    const char *name = sg_parameter_name(setting.name);
    if (name && !name[0] && setting.name[0]) {
        return SG_OK;
    }
    for (size_t k = 0; (row = sg_method_parameter(method, k)); k++) {
        if (matches(row->name, name, &known)) {
            return setting.value >= row->least && setting.value <= row->most
                       ? SG_OK
                       : sg_fail(error, SG_INVALID, "%s must be from %g to %g, not %g", row->name,
                                 row->least, row->most, setting.value);
        }
    }
    return sg_fail(error, SG_INVALID, "%s has no parameter \"%.60s\"; it has %s",
                   sg_method_name(method), setting.name ? setting.name : "",
                   known.message[0] ? known.message : "none");
}

static sg_status check_numbers(const sg_solve_options *options, sg_error *error) {
    if (options->starts > SG_SOLVE_MAX_STARTS || options->initial_count > SG_SOLVE_MAX_STARTS ||
        options->steps > SG_SOLVE_MAX_STEPS) {
        return sg_fail(error, SG_TOO_LARGE, "the limits are %d starts and 10^12 steps",
                       SG_SOLVE_MAX_STARTS);
    }
    if (options->starts && options->starts < options->initial_count) {
        return sg_fail(error, SG_INVALID,
                       "%zu starts would pass over some of the %zu starting solutions; leave their "
                       "number out, and each gets a start",
                       options->starts, options->initial_count);
    }
    if (!(options->seconds >= 0) || isinf(options->seconds)) {
        return sg_fail(error, SG_INVALID, "seconds must be finite and not negative, not %g",
                       options->seconds);
    }
    if (!(options->beta >= 0)) {
        return sg_fail(error, SG_INVALID, "beta must be positive, not %g", options->beta);
    }
    SG_TRY(sg_check_target_tolerance(options->target_tolerance, error));
    const char *fault =
        isinf(options->target)                ? "the target must be finite, or NaN for none"
        : !(options->checkpoint_seconds >= 0) ? "checkpoint_seconds must not be negative"
        : options->setting_count && !options->settings ? "the settings must not be NULL"
        : options->initial_count && !options->initial  ? "the starting solutions must not be NULL"
                                                       : NULL;
    return fault ? sg_fail(error, SG_INVALID, "%s", fault) : SG_OK;
}

static sg_status check_keep(const sg_solve_options *options, sg_error *error) {
    const bool all = options->keep == SG_KEEP_GROUND_STATES;
    if (!all && options->keep > SG_SOLVE_MAX_KEPT) {
        return sg_fail(error, SG_TOO_LARGE, "at most %d solutions can be kept", SG_SOLVE_MAX_KEPT);
    }
    const char *fault =
        all && options->method != SG_METHOD_EXACT ? "--keep all needs --method exact"
        : options->keep && (options->method == SG_METHOD_IAMP || options->beta_schedule)
            ? "--keep is not for iamp, nor for a schedule of betas"
            : NULL;
    return fault ? sg_fail(error, SG_UNSUPPORTED, "%s", fault) : SG_OK;
}

sg_status sg_run_adopt_options(sg_run *run, const sg_solve_options *given, sg_error *error) {
    const sg_solve_options *options = &run->options;
    run->options = defaults;
    SG_TRY(sg_options_overlay(&run->options, sizeof run->options, given, error));
    SG_TRY(require_method(options->method, error));
    SG_TRY(check_numbers(options, error));
    run->requested = run->method = methods[options->method];
    const sg_method_info *info = &run->method->info;
    const bool iamp = options->method == SG_METHOD_IAMP;
    const char *foreign = options->beta > 0 && !info->takes_beta ? "--beta is for iamp and glauber,"
                          : options->iamp && !iamp               ? "the options of iamp are"
                          : options->initial_count && !info->takes_initial
                              ? "starting solutions are"
                              : NULL;
    if (foreign) {
        return sg_fail(error, SG_UNSUPPORTED, "%s not for %s", foreign, info->name);
    }
    if (options->checkpoint && (!iamp || (options->seconds > 0 && !options->steps))) {
        return sg_fail(error, SG_UNSUPPORTED, "a checkpoint needs iamp with a number of steps");
    }
    for (size_t k = 0; k < options->setting_count; k++) {
        SG_TRY(check_setting(options->method, options->settings[k], error));
    }
    SG_TRY(check_keep(options, error));
    if (options->beta_schedule) {
        run->method = &sg_follow_beta_schedule;
        return sg_check_beta_schedule(options, error);
    }
    const size_t starts = options->starts ? options->starts : options->initial_count;
    run->varied_starts = options->random_ties || (starts > 1 && info->step) ? starts + !starts : 0;
    return SG_OK;
}

void sg_solve_options_init(sg_solve_options *options, size_t struct_size) {
    sg_options_fill(options, struct_size, &defaults, sizeof defaults);
}

sg_status sg_solve_options_check(const sg_solve_options *options, sg_error *error) {
    return sg_run_adopt_options(&(sg_run){0}, options, error);
}
