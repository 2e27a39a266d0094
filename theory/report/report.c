#include "spinglass/report.h"

#include "model/mixtures/mixture.h"
#include "spinglass/paper.h"
#include "spinglass/rsb.h"
#include "support/digits.h"
#include "support/number.h"
#include "support/options.h"
#include "theory/report/task.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    MAX_ENTRIES = 18 + 2 * SG_MAX_RSB_STEPS,
    KEY_LENGTH = 32,
    MEANING_LENGTH = 256
};

typedef struct report_storage {
    sg_report report;
    sg_entry entries[MAX_ENTRIES];
    const sg_entry *listed[MAX_ENTRIES];
    char numbered_keys[MAX_ENTRIES][KEY_LENGTH];
    char share_meanings[2][MEANING_LENGTH];
} report_storage;

static const char e_alg_meaning[] = "algorithmic threshold", e_opt_meaning[] = "ground state";

static sg_entry *add(sg_report *report, sg_entry_kind kind, const char *key, const char *meaning) {
    report_storage *storage = (report_storage *)report;
    sg_entry *entry = &storage->entries[report->entry_count];
    storage->listed[report->entry_count++] = entry;
    *entry = (sg_entry){.kind = kind, .key = key, .meaning = meaning};
    return entry;
}

static void add_estimate(sg_report *report, const char *key, const char *meaning,
                         sg_estimate estimate) {
    add(report, SG_ENTRY_ESTIMATE, key, meaning)->estimate = estimate;
}

static void add_bracketed(sg_report *report, const char *key, const char *meaning,
                          sg_estimate estimate, double lower, double upper) {
    sg_entry *entry = add(report, SG_ENTRY_BRACKETED, key, meaning);
    entry->estimate = estimate;
    entry->lower = lower;
    entry->upper = upper;
}

static void add_gaps(sg_report *report, sg_verdict verdict, size_t count, const sg_gap *gaps) {
    add(report, SG_ENTRY_VERDICT, "overlap_gap", "")->verdict = verdict;
    add(report, SG_ENTRY_GAPS, "gaps", "");
    report->gap_count = count;
    report->gaps = gaps;
}

static void add_atoms(sg_report *report, size_t count, const double *overlaps,
                      const double *weights) {
    add(report, SG_ENTRY_OVERLAPS, "overlap_distribution", "");
    report->atom_count = count;
    report->atom_overlaps = overlaps;
    report->atom_weights = weights;
}

/* What the thresholds mean for a constraint problem, which has no uniform field. */
static void list_shares(const sg_mixture *mixture, const sg_report_options *request,
                        sg_report *report) {
    static const char *const keys[] = {"gain_alg", "gain_opt"};
    const sg_estimate energies[] = {report->result->e_alg, report->result->e_opt};
    double random_share = 0, factor = 0;
    if (!sg_mixture_clause_share(mixture, &random_share, &factor)) {
        return;
    }
    add(report, SG_ENTRY_NUMBER, "share_random", "of the clauses, satisfied by a random assignment")
        ->estimate.value = random_share;
    factor = request->field == 0 ? factor : NAN;
    for (size_t i = 0; i < 2; i++) {
        char *meaning = ((report_storage *)report)->share_meanings[i];
        char number[SG_NUMBER_LENGTH];
        const sg_estimate gain = {factor * energies[i].value, factor * energies[i].error};
        (void)snprintf(meaning, MEANING_LENGTH,
                       "for large alpha only, %s %s + %s/sqrt(alpha) of alpha N clauses%s",
                       i ? "the optimum is" : "message passing satisfies",
                       sg_write_number(random_share, number), sg_known_digits(gain).text,
                       i && mixture->parity ? "; --degree gives a bound" : "");
        add_estimate(report, keys[i], meaning, gain);
    }
}

static void list_ground_state(const sg_mixture *mixture, const sg_report_options *request,
                              sg_report *report) {
    const sg_threshold_result *result = report->result;
    if (request->steps || request->paper) {
        add(report, SG_ENTRY_ON_GRID, "e_alg", e_alg_meaning)->estimate = result->e_alg;
        add(report, SG_ENTRY_ON_GRID, "e_opt", e_opt_meaning)->estimate = result->e_opt;
    } else {
        add_bracketed(report, "e_alg", e_alg_meaning, result->e_alg, result->e_alg_lower,
                      result->e_alg_upper);
        add_estimate(report, "e_opt", e_opt_meaning, result->e_opt);
    }
    add_estimate(report, "ratio", "e_alg / e_opt", result->ratio);
    list_shares(mixture, request, report);
}

static void add_observables(sg_report *report, bool spherical, sg_estimate energy,
                            sg_estimate entropy, sg_estimate q_ea) {
    add_estimate(report, "energy", "mean of H / N, with the field's term", energy);
    add_estimate(report, "entropy",
                 spherical ? "per spin, less that of the whole sphere" : "per spin, in nats",
                 entropy);
    add_estimate(report, "q_ea", "largest overlap", q_ea);
}

static void list_equilibrium(const sg_report_options *request, sg_report *report) {
    const sg_threshold_result *result = report->result;
    add(report, request->rsb < 0 ? SG_ENTRY_ESTIMATE : SG_ENTRY_ON_GRID, "free_energy",
        "log Z / (beta N)")
        ->estimate = result->free_energy;
    add_observables(report, request->spherical, result->energy, result->entropy, result->q_ea);
    add_atoms(report, result->atom_count, result->atom_overlaps, result->atom_weights);
}

static sg_status compute_ising(const sg_mixture *mixture, const sg_report_options *request,
                               sg_report *report, sg_error *error) {
    sg_threshold_options options;
    sg_threshold_options_init(&options, sizeof options);
    options.tolerance = isnan(request->tolerance) ? options.tolerance : request->tolerance;
    options.beta = request->beta;
    options.field = request->field;
    options.grid = request->steps ? SG_GRID_UNIFORM : SG_GRID_ADAPTIVE;
    options.steps = request->steps;
    options.progress = request->progress;
    options.progress_user = request->progress_user;
    SG_TRY(sg_threshold(mixture, &options, &report->result, error));

    const sg_threshold_result *result = report->result;
    report->converged = result->converged;
    if (request->steps) {
        report->shortfall =
            "the minimum on these steps was not reached; the values are still upper bounds";
    }
    if (isinf(request->beta)) {
        list_ground_state(mixture, request, report);
    } else {
        list_equilibrium(request, report);
    }
    add_gaps(report, result->overlap_gap, result->gap_count, result->gaps);
    return SG_OK;
}

static sg_status compute_paper(const sg_mixture *mixture, const sg_report_options *request,
                               sg_report *report, sg_error *error) {
    sg_paper_options options;
    sg_paper_options_init(&options, sizeof options);
    options.steps = request->steps ? request->steps : options.steps;
    if (!isnan(request->gradient_tolerance)) {
        options.gradient_tolerance = request->gradient_tolerance;
    }
    options.progress = request->progress;
    options.progress_user = request->progress_user;
    SG_TRY(sg_paper_threshold(mixture, &options, &report->result, error));

    report->converged = report->result->converged;
    report->shortfall =
        "the descent did not meet its stopping rule; the values are still upper bounds";
    list_ground_state(mixture, request, report);
    add(report, SG_ENTRY_NUMBER, "q_0", "where the gap ansatz stopped, with no known error")
        ->estimate.value = report->result->gamma_opt.breaks[1];
    return SG_OK;
}

/* Parameter i of a k-step solution, or NaN if it needs fewer steps. */
static void add_parameter(sg_report *report, const char *name, size_t i, const char *meaning,
                          const sg_estimate *parameters) {
    char *key = ((report_storage *)report)->numbered_keys[report->entry_count];
    (void)snprintf(key, KEY_LENGTH, "%s_%zu", name, i);
    add_estimate(report, key, meaning,
                 i <= report->result->rsb_steps ? parameters[i] : (sg_estimate){NAN, NAN});
}

static sg_status compute_rsb(const sg_mixture *mixture, const sg_report_options *request,
                             sg_report *report, sg_error *error) {
    sg_rsb_options options;
    sg_rsb_options_init(&options, sizeof options);
    options.steps = (size_t)request->rsb;
    options.spherical = request->spherical;
    options.beta = request->beta;
    options.field = request->field;
    options.progress = request->progress;
    options.progress_user = request->progress_user;
    SG_TRY(sg_rsb(mixture, &options, &report->result, error));

    const sg_threshold_result *result = report->result;
    report->converged = result->converged;
    report->shortfall = "the minimum over these steps was not reached; P is still an upper bound";
    if (isinf(request->beta)) {
        add(report, SG_ENTRY_ON_GRID, "e_opt", e_opt_meaning)->estimate = result->e_opt;
    } else {
        list_equilibrium(request, report);
    }
    add(report, SG_ENTRY_NUMBER, "steps_used",
        result->rsb_steps < options.steps ? "a further step does not lower P" : "as asked for")
        ->estimate.value = (double)result->rsb_steps;
    add_parameter(report, "q", 0, "the least overlap, before which gamma = 0",
                  result->rsb_overlaps);
    for (size_t i = 1; i <= options.steps; i++) {
        add_parameter(report, "gamma", i, i > 1 ? "" : "gamma from q_0 to q_1, and so on",
                      result->rsb_heights);
        add_parameter(report, "q", i, "", result->rsb_overlaps);
    }
    return SG_OK;
}

static void list_landscape(sg_report *report) {
    static const char *const families[] = {
        [SG_FAMILY_NONE] = NULL, [SG_FAMILY_1RSB] = "1RSB", [SG_FAMILY_FRSB_1G] = "FRSB-1G"};
    const sg_estimate no = {NAN, NAN};
    const sg_landscape in_field = {SG_FAMILY_NONE, no, no, no, no, no, no, no, no, no};
    const sg_landscape *landscape = report->landscape ? report->landscape : &in_field;
    add(report, SG_ENTRY_TEXT, "family", "of the energy landscape")->text =
        families[landscape->family];
    add_estimate(report, "mu_opt", "gamma(0) of the ground state", landscape->mu_opt);
    add_estimate(report, "e_th", "threshold states", landscape->e_th);
    add_estimate(report, "mu_th", "", landscape->mu_th);
    add_estimate(report, "e_min", "least d(mu Psi)/d mu", landscape->e_min);
    add_estimate(report, "mu_min", "", landscape->mu_min);
    add_estimate(report, "t_opt", "where gamma starts to rise, for e_opt", landscape->t_opt);
    add_estimate(report, "t_th", "the same for e_th", landscape->t_th);
    add_estimate(report, "t_s", "where xi''^(-1/2) turns concave", landscape->t_s);
}

/* The error is the change over a step in mu well above the rounding error of the formulas. */
static sg_status list_states(sg_report *report, double mu, sg_error *error) {
    static const struct {
        sg_landscape_quantity quantity;
        const char *key, *meaning;
    } listed[] = {{SG_LANDSCAPE_PSI, "psi", "Psi(mu)"},
                  {SG_LANDSCAPE_PSI_SLOPE, "psi_slope", "d Psi / d mu"},
                  {SG_LANDSCAPE_ENERGY, "e_mu", "d(mu Psi) / d mu, the energy of stable states"},
                  {SG_LANDSCAPE_COMPLEXITY, "complexity", "Sigma at that energy"},
                  {SG_LANDSCAPE_T_STAR, "t_star", "where their gamma starts to rise"}};
    const double step = 1e-12;
    if (report->landscape->family == SG_FAMILY_NONE) {
        return sg_fail(
            error, SG_UNSUPPORTED,
            "--mu needs a 1RSB or FRSB-1G model with no term in x; the pattern of this one is %s",
            report->spherical->pattern);
    }
    const bool stable =
        mu >= report->landscape->mu_th.value * (1 - step) - report->landscape->mu_th.error;
    for (size_t i = 0; i < sizeof listed / sizeof *listed; i++) {
        const sg_landscape_quantity quantity = listed[i].quantity;
        double value = NAN, nearby = NAN;
        SG_TRY(sg_landscape_value(report->landscape, quantity, mu, 0, &value, error));
        SG_TRY(sg_landscape_value(report->landscape, quantity, mu * (1 + step), 0, &nearby, error));
        value = stable || quantity != SG_LANDSCAPE_COMPLEXITY ? value : NAN;
        add_estimate(report, listed[i].key, listed[i].meaning,
                     (sg_estimate){value, fabs(nearby - value) + step * fabs(value)});
    }
    add(report, SG_ENTRY_VERDICT, "stable",
        stable ? "" : "mu is below mu_th: no states have it, and there is no complexity")
        ->verdict = stable ? SG_VERDICT_YES : SG_VERDICT_NO;
    return SG_OK;
}

static sg_status compute_spherical(const sg_mixture *mixture, const sg_report_options *request,
                                   sg_report *report, sg_error *error) {
    sg_spherical_options options;
    sg_spherical_options_init(&options, sizeof options);
    options.tolerance = isnan(request->tolerance) ? options.tolerance : request->tolerance;
    options.beta = request->beta;
    options.field = request->field;
    SG_TRY(sg_spherical(mixture, &options, &report->spherical, error));
    const sg_spherical_result *result = report->spherical;
    report->converged = result->converged;
    if (isinf(request->beta)) {
        add_bracketed(report, "e_alg", e_alg_meaning, result->e_alg, result->e_alg_lower,
                      result->e_alg_upper);
        add_bracketed(report, "e_opt", e_opt_meaning, result->e_opt, result->e_opt_lower,
                      result->e_opt_upper);
        add_estimate(report, "ratio", "e_alg / e_opt", result->ratio);
    } else {
        add_bracketed(report, "free_energy",
                      "log Z / (beta N), for the uniform probability on the sphere",
                      result->free_energy, result->free_energy_lower, result->free_energy_upper);
        add_observables(report, true, result->energy, result->entropy, result->q_ea);
        add_atoms(report, result->atom_count, result->atom_overlaps, result->atom_weights);
    }
    add(report, SG_ENTRY_TEXT, "pattern", "of replica symmetry breaking")->text = result->pattern;
    add_gaps(report, result->overlap_gap, result->gap_count, result->gaps);
    add_estimate(report, "beta_d", "dynamic transition", result->beta_d);
    if (isfinite(request->beta)) {
        return SG_OK;
    }
    if (request->field == 0) {
        SG_TRY(sg_landscape_create(mixture, &report->landscape, error));
    }
    list_landscape(report);
    return isnan(request->mu) ? SG_OK : list_states(report, request->mu, error);
}

static sg_status compute_transitions(const sg_mixture *mixture, const sg_report_options *request,
                                     sg_report *report, sg_error *error) {
    static const char *const keys[] = {"T_AT", "T_dynamic", "T_static", "T_Gardner"};
    SG_TRY((request->spherical ? sg_spherical_transitions : sg_transitions)(
        mixture, request->field, &report->transitions, error));
    const sg_transitions_result *result = report->transitions;
    const sg_transition found[] = {result->almeida_thouless, result->dynamic,
                                   result->static_transition, result->gardner};
    report->converged = result->converged;
    report->shortfall = "a transition is undecided, or less accurate than --tol asks";
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) {
        sg_entry *entry = add(report, SG_ENTRY_TRANSITION, keys[i], found[i].note);
        entry->estimate = found[i].temperature;
        entry->verdict = found[i].exists;
        report->converged &= !(entry->estimate.error > request->tolerance);
    }
    return SG_OK;
}

static sg_status certify(const sg_mixture *mixture, const sg_report_options *request,
                         sg_report *report, sg_error *error) {
    sg_certify_options options;
    sg_certify_options_init(&options, sizeof options);
    options.spherical = request->spherical;
    options.field = request->field;
    options.tolerance = isnan(request->tolerance) ? options.tolerance : request->tolerance;
    options.progress = request->progress;
    options.progress_user = request->progress_user;
    SG_TRY(sg_certify(mixture, &options, &report->certificate, error));
    sg_entry *e_alg = add(report, SG_ENTRY_CERTIFIED, "e_alg_certified", "e_alg");
    sg_entry *e_opt = add(report, SG_ENTRY_CERTIFIED, "e_opt_certified", "e_opt");
    e_alg->lower = report->certificate->e_alg_lower;
    e_alg->upper = report->certificate->e_alg_upper;
    e_opt->lower = report->certificate->e_opt_lower;
    e_opt->upper = report->certificate->e_opt_upper;
    return SG_OK;
}

static sg_status compute_cavity(const sg_mixture *mixture, const sg_report_options *request,
                                sg_report *report, sg_error *error) {
    static const char *const keys[SG_MAX_CAVITY_STEPS] = {"y_1", "y_2", "y_3", "y_4", "y_5"};
    const sg_cavity_options options = sg_report_cavity_options(request);
    SG_TRY(sg_cavity_bound(mixture, request->degree, &options, &report->cavity, error));
    const sg_cavity_result *result = report->cavity;
    report->converged = true; /* every tree gives a bound */
    add_estimate(report, "share_bound",
                 mixture->cut ? "at most this share of the edges can be cut, as N grows"
                              : "at most this share of the equations can hold, as N grows",
                 result->share_bound);
    add(report, SG_ENTRY_TEXT, "basis", "")->text = result->theorem ? "theorem" : "prediction";
    add(report, SG_ENTRY_TEXT, "source", "")->text = result->source;
    add(report, SG_ENTRY_NUMBER, "steps_used",
        result->steps_used < options.rsb ? "no further step was found to lower it" : "")
        ->estimate.value = (double)result->steps_used;
    for (size_t i = 0; i < options.rsb; i++) {
        add(report, SG_ENTRY_NUMBER, keys[i], i ? "" : "Parisi's parameter")->estimate.value =
            i < result->steps_used ? result->y[i] : NAN;
    }
    if (result->certificate) {
        sg_entry *entry = add(report, SG_ENTRY_CERTIFIED, "share_bound_certified", "share_bound");
        entry->lower = result->certificate->share_bound_lower;
        entry->upper = result->certificate->share_bound_upper;
        report->certificate = result->certificate;
    }
    return SG_OK;
}

sg_status sg_report_create(const sg_mixture *mixture, const sg_report_options *options,
                           sg_report **report, sg_error *error) {
    sg_report_options request;
    sg_report_options_init(&request, sizeof request);
    SG_TRY(SG_BEGIN_RESULT(mixture, report, error));
    SG_TRY(sg_options_overlay(&request, sizeof request, options, error));
    SG_TRY(sg_report_check(&request, error));
    report_storage *storage = calloc(1, sizeof *storage);
    if (!storage) {
        return sg_out_of_memory(error);
    }
    sg_report *made = &storage->report;
    made->entries = storage->listed;
    made->shortfall =
        "the tolerance was not met. The values hold to the errors given; try a larger --tol";
    sg_status status = !isnan(request.degree) ? compute_cavity(mixture, &request, made, error)
                       : request.transitions  ? compute_transitions(mixture, &request, made, error)
                       : request.rsb >= 0     ? compute_rsb(mixture, &request, made, error)
                       : request.spherical    ? compute_spherical(mixture, &request, made, error)
                       : request.paper        ? compute_paper(mixture, &request, made, error)
                                              : compute_ising(mixture, &request, made, error);
    if (status == SG_OK && request.certify && !made->cavity) {
        status = certify(mixture, &request, made, error);
    }
    if (status == SG_OK && made->atom_count) {
        status = sg_separate_overlaps(made, request.rsb >= 0, error);
    }
    *report = status == SG_OK ? made : NULL;
    sg_report_free(*report ? NULL : made);
    return status;
}

void sg_report_free(sg_report *report) {
    if (report) {
        sg_threshold_result_free(report->result);
        sg_spherical_result_free(report->spherical);
        sg_landscape_free(report->landscape);
        sg_transitions_result_free(report->transitions);
        sg_certificate_free(report->cavity ? NULL : report->certificate);
        sg_cavity_result_free(report->cavity);
        free((void *)report->true_atoms);
        free(report);
    }
}
