#include "cli/instance_report.h"

#include "cli/json.h"
#include "spinglass/constraints.h"
#include "support/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    SHOWN_VIOLATIONS = 10,
    SHOWN_FIGURES = 100 /* from this many variables */
};

static const struct {
    const char *objective, *meaning;
} problem_words[] = {
    [SG_PROBLEM_ISING] = {"Ising energy",
                          "the sum of J_ij s_i s_j over pairs and of h_i s_i, for s_i = -1 or +1"},
    [SG_PROBLEM_QUBO] = {"QUBO value", "x'Qx, for x_i = 0 or 1"},
    [SG_PROBLEM_MAXCUT] = {"cut", "the weight of the cut between the sides -1 and +1"},
    [SG_PROBLEM_POLYNOMIAL] = {"polynomial", "a polynomial, for s_i = -1 or +1"},
    [SG_PROBLEM_MODEL] = {"Hamiltonian", "H"},
    [SG_PROBLEM_MAXSAT] = {"unsatisfied weight", "the weight of the unsatisfied soft clauses"},
    [SG_PROBLEM_CONSTRAINED] = {"objective", "the objective, over integer variables"}};

const char *cli_objective_name(const cli_instance *loaded) {
    return problem_words[sg_instance_problem(loaded->instance)].objective;
}

void cli_notes_print(const char *notes, FILE *stream) {
    for (; *notes; notes += *notes == '\n') {
        const size_t length = strcspn(notes, "\n");
        fprintf(stream, "Note: %.*s\n", (int)length, notes);
        notes += length;
    }
}

static void print_problem(const cli_instance *loaded, FILE *stream) {
    const sg_instance *instance = loaded->instance;
    const sg_problem problem = sg_instance_problem(instance);
    if (loaded->path) {
        char name[SG_LABEL_LENGTH];
        fprintf(stream, "Read %s as %s", sg_label(cli_instance_name(loaded), SIZE_MAX, name),
                sg_format_describe(sg_instance_format(instance))->name);
    } else {
        fprintf(stream, "Generated %s,", sg_instance_family_text(instance));
    }
    fprintf(stream, " in %.3f s: %zu %svariables", loaded->seconds,
            sg_instance_value_count(instance),
            sg_instance_variable_name(instance, 0) ? "named " : "");
    if (sg_instance_terms(instance) > 0 || loaded->path) {
        fprintf(stream, ", %zu %s", sg_instance_terms(instance),
                problem == SG_PROBLEM_MAXCUT   ? "non-zero edges"
                : problem == SG_PROBLEM_MAXSAT ? "clauses"
                                               : "non-zero terms");
    }
    if (sg_instance_constraints(instance)) {
        fprintf(stream, ", %zu constraints", sg_instance_constraints(instance)->count);
    }
    size_t family = 0;
    if (loaded->family && sg_family_find(loaded->family, &family, NULL) == SG_OK) {
        fprintf(stream, "\nFamily: %s", sg_family_describe(family)->summary);
    }
    fprintf(stream, "\nProblem: %s; %s %s\n", sg_problem_name(problem),
            sg_instance_sense(instance) == SG_MAXIMIZE ? "maximise" : "minimise",
            problem == SG_PROBLEM_QUBO && sg_instance_degree(instance) > 2
                ? "a polynomial, for x_i = 0 or 1"
                : problem_words[problem].meaning);
    if (!isnan(sg_instance_optimum(instance))) {
        char optimum[SG_NUMBER_LENGTH];
        fprintf(stream, "Planted optimum: %s\n",
                sg_write_number(sg_instance_optimum(instance), optimum));
    }
    cli_notes_print(sg_instance_notes(instance), stream);
}

static void print_model(const cli_instance *loaded, FILE *stream) {
    char xi[SG_MIXTURE_TEXT_LENGTH];
    (void)sg_mixture_format(loaded->mixture, xi, sizeof xi);
    fprintf(stream, "Generated xi = %s", xi);
    fputs(loaded->distinct ? " with distinct indices" : "", stream);
    if (loaded->field != 0) {
        fprintf(stream, " in the field %g", loaded->field);
    }
    fprintf(stream, " in %.3f s: %zu spins, seed %llu; maximise H\n", loaded->seconds, loaded->n,
            (unsigned long long)loaded->seed);
    if (loaded->lazy_bytes > 0) {
        fprintf(stream, "Lazy: drawn only where the search asks, in %.3g GB of memory\n",
                loaded->lazy_bytes / 1e9);
    }
}

static void print_prediction(const cli_instance *loaded, FILE *stream) {
    const sg_prediction *figures = loaded->prediction;
    fputs("Mean field: ", stream);
    if (figures->obstacle) {
        fprintf(stream, "no prediction, as %s\n", figures->obstacle);
    } else if (!loaded->mixture) {
        fprintf(
            stream, "%s about %.12g\n",
            figures->cavity_bound
                ? "by the cavity bound, the optimum of such problems at large N is no better than"
            : figures->first_moment_bound ? "by the first-moment bound, the optimum of such "
                                            "problems at large N is no better than"
            : figures->large_degree       ? "the large-degree theory predicts"
                                          : "the large-N theory predicts",
            sg_round_to_digits(figures->objective, 4)); /* 11650, and not 1.165e+04 */
    } else {
        fprintf(stream, "the large-N theory predicts the energy e_alg = %.4g per spin\n",
                sg_instance_to_energy(loaded->instance, figures->objective));
    }
    /* A problem that is too small for a prediction needs no figures to say why. */
    if (figures->degree > 0 && sg_instance_variables(loaded->instance) >= SHOWN_FIGURES) {
        fprintf(stream, "Couplings: density %.3g, mean %.2g of the rms, spread of row norms %.2g\n",
                figures->density, figures->mean, figures->row_spread);
    }
}

void cli_instance_print(const cli_instance *loaded, FILE *stream) {
    (loaded->mixture ? print_model : print_problem)(loaded, stream);
    if (loaded->prediction && !sg_instance_constraints(loaded->instance)) {
        print_prediction(loaded, stream);
    }
}

json_t *cli_notes_json(const char *notes) {
    json_t *lines = json_array();
    for (; *notes; notes += *notes == '\n') {
        char line[sizeof(sg_error)];
        const size_t length = strcspn(notes, "\n");
        (void)snprintf(line, sizeof line, "%.*s", (int)length, notes);
        json_array_append_new(lines, cli_json_text(line));
        notes += length;
    }
    return lines;
}

static json_t *prediction_json(const sg_prediction *figures) {
    json_t *object =
        json_pack("{s:b, s:s?, s:o}", "applies", !figures->obstacle, "obstacle", figures->obstacle,
                  "predicted_objective", cli_json_number(figures->objective));
    if (figures->large_degree) {
        cli_json_flag(object, "large_degree", true);
        cli_json_flag(object, "cavity_bound", figures->cavity_bound);
        cli_json_flag(object, "first_moment_bound", figures->first_moment_bound);
    }
    if (figures->degree > 0) {
        cli_json_count(object, "degree", figures->degree);
        cli_json_set(object, "density", figures->density);
        cli_json_set(object, "mean", figures->mean);
        cli_json_set(object, "row_norm_spread", figures->row_spread);
    }
    return object;
}

static json_t *origin_json(const cli_instance *loaded) {
    const sg_instance *instance = loaded->instance;
    if (loaded->path) {
        return json_pack("{s:o, s:s, s:I, s:o}", "file", cli_json_text(loaded->path), "format",
                         sg_format_describe(sg_instance_format(instance))->name, "terms",
                         (json_int_t)sg_instance_terms(instance), "notes",
                         cli_notes_json(sg_instance_notes(instance)));
    }
    if (!loaded->mixture) {
        return json_pack("{s:s, s:s, s:I, s:I}", "family", sg_instance_family(instance),
                         "description", sg_instance_family_text(instance), "terms",
                         (json_int_t)sg_instance_terms(instance), "seed", (json_int_t)loaded->seed);
    }
    char xi[SG_MIXTURE_TEXT_LENGTH];
    (void)sg_mixture_format(loaded->mixture, xi, sizeof xi);
    const bool lazy = loaded->lazy_bytes > 0;
    return json_pack("{s:s, s:I, s:o*, s:o*, s:o*, s:o*}", "xi", xi, "seed",
                     (json_int_t)loaded->seed, "distinct", loaded->distinct ? json_true() : NULL,
                     "field", loaded->field != 0 ? json_real(loaded->field) : NULL, "lazy",
                     lazy ? json_true() : NULL, "bytes",
                     lazy ? json_real(loaded->lazy_bytes) : NULL);
}

json_t *cli_instance_json(const cli_instance *loaded) {
    const sg_instance *instance = loaded->instance;
    json_t *object = json_pack(
        "{s:s, s:s, s:I, s:f}", "problem", sg_problem_name(sg_instance_problem(instance)), "sense",
        sg_instance_sense(instance) == SG_MAXIMIZE ? "maximize" : "minimize", "variables",
        (json_int_t)sg_instance_value_count(instance), "seconds", loaded->seconds);
    if (sg_instance_constraints(instance)) {
        cli_json_count(object, "constraints", sg_instance_constraints(instance)->count);
    }
    json_object_update_new(object, origin_json(loaded));
    if (!isnan(sg_instance_optimum(instance))) {
        cli_json_set(object, "optimum", sg_instance_optimum(instance));
    }
    if (loaded->prediction) {
        json_object_set_new(object, "mean_field", prediction_json(loaded->prediction));
    }
    return object;
}

/* NULL without memory. */
static json_t *violations_json(const sg_instance *instance, const int8_t *solution) {
    const sg_constraints *rows = sg_instance_constraints(instance);
    double *amounts = calloc(rows->count + 1, sizeof *amounts);
    json_t *list = amounts ? json_array() : NULL;
    (void)sg_instance_violations(instance, solution, amounts);
    for (size_t k = 0; list && k < rows->count; k++) {
        if (amounts[k] > 0) {
            json_array_append_new(list,
                                  json_pack("{s:I, s:o?, s:f}", "index", (json_int_t)k, "name",
                                            rows->names[k] ? cli_json_text(rows->names[k]) : NULL,
                                            "amount", amounts[k]));
        }
    }
    free(amounts);
    return list;
}

static void print_violations(const sg_instance *instance, const int8_t *solution, FILE *stream) {
    const size_t violated = sg_instance_violations(instance, solution, NULL);
    if (violated == 0) {
        fputs("Feasible: every constraint holds\n", stream);
        return;
    }
    fprintf(stream, "NOT FEASIBLE: the solution violates %zu of the %zu constraints\n", violated,
            sg_instance_constraints(instance)->count);
    json_t *list = violations_json(instance, solution);
    for (size_t k = 0; k < json_array_size(list) && k < SHOWN_VIOLATIONS; k++) {
        const json_t *item = json_array_get(list, k);
        const char *name = json_string_value(json_object_get(item, "name"));
        char label[SG_LABEL_LENGTH];
        (void)snprintf(label, sizeof label, "number %lld",
                       (long long)json_integer_value(json_object_get(item, "index")) + 1);
        fprintf(stream, "  %s, by %.12g\n", name ? sg_label(name, SIZE_MAX, label) : label,
                json_real_value(json_object_get(item, "amount")));
    }
    fputs(violated > SHOWN_VIOLATIONS ? "  ... (--json has all)\n" : "", stream);
    json_decref(list);
}

void cli_feasibility_print(const sg_instance *instance, const int8_t *solution, FILE *stream) {
    if (sg_instance_constraints(instance)) {
        print_violations(instance, solution, stream);
    }
    const size_t hard = sg_instance_hard_clauses(instance);
    const size_t broken = hard > 0 ? sg_instance_broken_clauses(instance, solution) : 0;
    if (broken > 0) {
        fprintf(stream, "NOT FEASIBLE: the solution breaks %zu of the %zu hard clauses\n", broken,
                hard);
    } else if (hard > 0) {
        fprintf(stream, "Feasible: no hard clause is broken\n");
    }
}

void cli_feasibility_json(const sg_instance *instance, const int8_t *solution, json_t *object) {
    if (sg_instance_constraints(instance)) {
        cli_json_flag(object, "feasible", sg_instance_violations(instance, solution, NULL) == 0);
        json_object_set_new(object, "violated_constraints", violations_json(instance, solution));
    }
    if (sg_instance_hard_clauses(instance) > 0) {
        const size_t broken = sg_instance_broken_clauses(instance, solution);
        cli_json_flag(object, "feasible", broken == 0);
        cli_json_count(object, "broken_hard_clauses", broken);
    }
}

static json_t *solution_json(const sg_instance *instance, const int8_t *solution) {
    /* Two shared values, so that a million variables cost a pointer each. */
    json_t *low = json_integer(sg_instance_has_bits(instance) ? 0 : -1), *high = json_integer(1);
    json_t *values = json_array();
    bool failed = false;
    for (size_t i = 0; !failed && i < sg_instance_value_count(instance); i++) {
        int64_t value = 0;
        sg_solution_values(instance, solution, i, 1, &value);
        json_t *shared = value == 1 ? high : value == json_integer_value(low) ? low : NULL;
        failed =
            json_array_append_new(values, shared ? json_incref(shared) : json_integer(value)) != 0;
    }
    json_decref(low);
    json_decref(high);
    json_decref(failed ? values : NULL);
    return failed ? NULL : values;
}

static json_t *with_names(json_t *object, const sg_instance *instance, bool failed) {
    if (!failed && sg_instance_variable_name(instance, 0)) {
        json_t *names = json_array();
        failed = json_object_set_new(object, "names", names) != 0;
        for (size_t i = 0; !failed && i < sg_instance_value_count(instance); i++) {
            failed = json_array_append_new(
                         names, cli_json_text(sg_instance_variable_name(instance, i))) != 0;
        }
    }
    json_decref(failed ? object : NULL);
    return failed ? NULL : object;
}

json_t *cli_with_solution(json_t *object, const sg_instance *instance, const int8_t *solution) {
    return with_names(object, instance,
                      json_object_set_new(object, "solution", solution_json(instance, solution)) !=
                          0);
}

json_t *cli_with_solutions(json_t *object, const char *key, const sg_instance *instance,
                           size_t count, const int8_t *solutions) {
    json_t *rows = json_array();
    bool failed = json_object_set_new(object, key, rows) != 0;
    for (size_t k = 0; !failed && k < count; k++, solutions += sg_instance_variables(instance)) {
        failed = json_array_append_new(rows, solution_json(instance, solutions)) != 0;
    }
    return with_names(object, instance, failed);
}
