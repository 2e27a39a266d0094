/* The default method: a table of strategies, of which it takes the first that applies.
 * docs/methods/auto.md has the reasons at length. */
#include "solvers/auto/evolution.h"
#include "solvers/auto/outright.h"
#include "solvers/auto/population.h"
#include "solvers/auto/portfolio.h"
#include "solvers/buckets/optima.h"
#include "solvers/constrained/recovery.h"
#include "solvers/constrained/rounds.h"
#include "solvers/moves/chains.h"
#include "solvers/moves/focused_walk.h"
#include "solvers/parity/elimination.h"

#include <stdio.h>

enum {
    QUARTIC_FLIPPED = 40,
    MANY_PARITY_SPINS = 2048, /* from here a longer search gains more than a second one */
    HUGE_PROBLEM = 1 << 16,   /* and from here more than one on each thread */
    ALWAYS_PROBED = 100000    /* pairs */
};

static const sg_parameter parameters[] = {
    {"penalty_share",
     {0.25},
     0,
     1,
     "chains of flips are used if more than this share of them beat single flips"},
    {0}};

/* For each second of the budget: one thread gets only a few hundred gradients of a model this
 * large. */
static const double shared_bytes_per_second = 1e8;

extern const sg_method_descriptor sg_method_exact, sg_method_bsb, sg_method_constrained;

/* In a short time, one trajectory on all threads gets further than one on each. */
static sg_status take_gradients(sg_run *run, sg_error *error) {
    (void)error;
    run->method = &sg_method_bsb; /* without its set-up, which would try a layout again */
    const sg_hamiltonian *model = sg_instance_couplings(run->instance).dense;
    if (model && run->least_starts == 0 && run->options.seconds > 0 &&
        sg_model_bytes(&model->mixture, run->n) > shared_bytes_per_second * run->options.seconds) {
        run->options.starts = 1;
    }
    return SG_OK;
}

static const sg_method_descriptor bsb_on_gradients = {.prepare = take_gradients};

/* A budget that would go mostly on copying the couplings is better spent on gradients. So is any
 * budget at degree 4, unless the model is small: its gradient is tuned, and its flips are not. */
static bool flips_pay(const sg_run *run) {
    const sg_couplings couplings = sg_instance_couplings(run->instance);
    const sg_hamiltonian *model = couplings.dense;
    if (!model || (model->degree == 4 && model->n > QUARTIC_FLIPPED)) {
        return couplings.terms || couplings.products;
    }
    return run->options.seconds == 0 ||
           run->options.seconds >
               (model->degree > 3 ? 1 : 1.6) * sg_layout_model_seconds(run->instance);
}

/* NULL unless the instance is a list of pairs, and perhaps of fields. */
static const sg_term_block *listed_pairs(const sg_run *run) {
    const sg_polynomial *terms = sg_instance_couplings(run->instance).terms;
    return terms && run->layout->degree == 2 ? sg_polynomial_find(terms, 2) : NULL;
}

/* A quick test before the probe. Penalties add fields, or dense pairs that are mostly of one sign,
 * or both. Pairs of one size without fields are a plain cut. */
static bool may_have_penalties(const sg_run *run, bool *one_sign) {
    const sg_term_block *pairs = listed_pairs(run);
    if (!pairs) {
        return false;
    }
    double sum = 0, sizes = 0;
    const bool fields = sg_instance_couplings(run->instance).terms->block_count > 1;
    const double n = (double)run->n;
    if (!fields && (double)pairs->count < n * n / 8) {
        return false;
    }
    bool uniform = !fields;
    for (size_t t = 0; t < pairs->count; t += pairs->count / ALWAYS_PROBED + 1) {
        sum += pairs->weights[t];
        sizes += fabs(pairs->weights[t]);
        uniform &= fabs(pairs->weights[t]) == fabs(pairs->weights[0]);
    }
    *one_sign = fabs(sum) > 0.3 * sizes;
    return !uniform && ((fields && pairs->count <= ALWAYS_PROBED) ||
                        (fields && run->layout->drops_terms) || *one_sign);
}

/* Gives the run exact gains if, from a local optimum, chains of flips are far cheaper than single
 * ones. Pairs of both signs need stronger signs of that, as any sparse spin glass has some. The
 * trial has a seed of its own, so the choice depends on the instance alone. */
static sg_status probe_for_penalties(sg_run *run, sg_error *error) {
    bool one_sign = false;
    if (!may_have_penalties(run, &one_sign)) {
        return SG_OK;
    }
    sg_wide_graph *wide = &run->solver->wide;
    sg_search trial = {.run = run,
                       .random = sg_random_stream(0, 0, 0),
                       .step_limit = INFINITY,
                       .best.score = INFINITY};
    if (!wide->n) {
        trial.status = sg_wide_graph_create(run->instance, &run->solver->pool, wide, &trial.error);
    }
    sg_chains *chains = wide->n ? sg_chains_create(&trial, wide, NULL) : NULL;
    if (chains && sg_chains_advantage(chains, !one_sign) >
                      sg_run_parameter(run, parameters, "penalty_share")) {
        run->wide = wide;
    }
    return sg_search_end_trial(&trial, error);
}

static void set_default_steps(sg_run *run) {
    /* A unit of work reads about 25 bytes of a gradient's couplings. */
    const sg_hamiltonian *model = sg_instance_couplings(run->instance).dense;
    const double step_work = run->layout ? run->layout->pass_work
                             : model     ? sg_model_bytes(&model->mixture, run->n) / 25
                                         : SG_DEFAULT_WORK / 500;
    const double enough = (run->wide ? 20000 : 2000) * (double)run->n;
    run->options.steps = (size_t)fmax(100, fmin(SG_DEFAULT_WORK / step_work, enough));
}

static sg_status lay_out(sg_run *run, sg_error *error) {
    /* A model can be searched by its gradients, so its copy must leave time to flip. */
    const double seconds = run->options.seconds;
    if (sg_instance_couplings(run->instance).dense) {
        run->paging_seconds =
            fmax(0.1 * seconds, 0.75 * seconds - sg_layout_model_seconds(run->instance));
    }
    SG_TRY(flips_pay(run) ? sg_run_lay_out(run, 2, false, error) : SG_OK);
    SG_TRY(run->layout ? probe_for_penalties(run, error) : SG_OK);
    if (!run->has_budget) {
        set_default_steps(run);
    }
    return SG_OK;
}

/* Long products expand into too many terms to enumerate, or to do so with time to spare. */
static bool has_few_variables(const sg_run *run) {
    return run->n <= SG_FEW_VARIABLES && !sg_instance_lacks(run->instance, SG_FEATURE_COUPLINGS) &&
           sg_run_expansion_seconds(run) < fmin(2, (run->cut_off - run->began) / 4) &&
           sg_run_sums_keep_units(run);
}

static bool is_solved(const sg_run *run) {
    return run->result->outcome == SG_OUTCOME_OPTIMAL;
}

static bool has_no_layout(const sg_run *run) {
    return !run->layout;
}

static bool has_penalties(const sg_run *run) {
    return run->wide;
}

/* Under penalties an optimum can be isolated, so that no search is led to it. Without any help from
 * its bounds, enumeration takes about 2 units of work for each solution. */
static bool has_enumerable_penalties(const sg_run *run) {
    return run->wide && run->n <= SG_EXACT_MAX_VARIABLES && run->least_starts <= 1 &&
           ldexp(4, (int)run->n) < sg_run_passes(run) * run->layout->pass_work &&
           sg_run_sums_keep_units(run);
}

/* Nearly all pairs are present, and most are equal: a count, of which a cut's has no fields for the
 * probe to go by. */
static bool may_be_balanced(const sg_run *run) {
    const sg_term_block *pairs = listed_pairs(run);
    size_t equal = 0;
    for (size_t k = 0; pairs && k < 64; k++) {
        const double weight = pairs->weights[(pairs->count - 1) * k / 64];
        equal += weight < 0 && weight == pairs->weights[(pairs->count - 1) * (k + 1) / 64];
    }
    return equal > 48 && sg_block_density(pairs, run->n) > 0.95;
}

static sg_status recover(sg_run *run, sg_error *error) {
    const bool likely = run->wide || may_be_balanced(run);
    SG_TRY(likely ? sg_recover_constraints(run, error) : SG_OK);
    const sg_recovery *recovery = run->solver->recovery;
    run->recovery = likely && recovery && recovery->has_structure ? recovery : NULL;
    return SG_OK;
}

static bool has_recovered_constraints(const sg_run *run) {
    return run->recovery;
}

static bool has_hubs(const sg_run *run) {
    return run->replica_graph && sg_population_shape(run) == SG_GRAPH_HUBS;
}

static bool is_lattice(const sg_run *run) {
    return run->replica_graph && sg_population_shape(run) == SG_GRAPH_LATTICE;
}

/* Where balls have much surface, clusters help little, and a population pays only in a long run. */
static bool is_huge_graph(const sg_run *run) {
    return run->layout->kind == &sg_layout_graph && run->n >= HUGE_PROBLEM &&
           (!run->replica_graph ||
            (run->replica_graph->surface > 0.4 && sg_run_passes(run) < 2500));
}

static bool has_sparse_pairs(const sg_run *run) {
    return run->replica_graph;
}

static bool has_dense_pairs(const sg_run *run) {
    return run->layout->width && run->layout->degree == 2;
}

static bool has_mean_field_pairs(const sg_run *run) {
    return has_dense_pairs(run) && run->layout->mean_field;
}

/* With more than three equations for each variable, elimination leaves nearly all to annealing. */
static bool has_sparse_parities(const sg_run *run) {
    const sg_polynomial *terms = sg_instance_couplings(run->instance).terms;
    return terms && run->layout->kind == &sg_layout_terms &&
           sg_polynomial_terms(terms) <= 3 * run->n &&
           (double)sg_polynomial_entries(terms) > 2.9 * (double)sg_polynomial_terms(terms);
}

static bool has_many_even_parities(const sg_run *run) {
    return has_sparse_parities(run) && run->n >= MANY_PARITY_SPINS &&
           run->layout->high_norm < 3 * run->layout->low_norm;
}

static bool has_few_clauses(const sg_run *run) {
    return sg_focused_walk_suits(run->layout);
}

/* Tabu search scans every spin for each flip, which pays where the flip costs more still. */
static bool has_costly_flips(const sg_run *run) {
    const sg_layout *layout = run->layout;
    return layout->width || (layout->kind != &sg_layout_graph &&
                             layout->pass_work / (double)layout->n > 2 * sg_tabu_scan_work(layout));
}

typedef struct strategy {
    /* NULL, or set-up that this row and those after it need to tell whether they apply. */
    sg_status (*set_up)(sg_run *run, sg_error *error);
    bool (*applies)(const sg_run *run); /* NULL for always */
    /* It runs as a method, which takes over the run, or else as candidates in the portfolio. */
    const sg_method_descriptor *method;
    sg_candidate *candidates[SG_MAX_CANDIDATES];
    bool joins_next; /* the next row that applies adds its candidates */
    bool one_round;  /* the candidate gets the whole budget */
    const char *reason;
} strategy;

static bool has_program(const sg_run *run) {
    return run->instance->program;
}

static bool has_small_program(const sg_run *run) {
    return has_program(run) && run->n <= SG_FEW_VARIABLES;
}

static const strategy strategies[] = {
    {.applies = has_small_program,
     .method = &sg_method_exact,
     .reason = "branch and bound, as the constrained problem is small"},
    {.applies = has_program,
     .method = &sg_method_constrained,
     .reason =
         "ejection chains and tabu search under weights, as there are constraints or integers"},
    {.applies = has_few_variables,
     .method = &sg_method_exact,
     .reason = "branch and bound, as there are few variables"},
    {.set_up = sg_solve_outright, .applies = is_solved, .reason = SG_SOLVED_OUTRIGHT},
    {.set_up = sg_try_buckets, .applies = is_solved, .reason = "bucket elimination"},
    {.set_up = lay_out,
     .applies = has_no_layout,
     .method = &bsb_on_gradients,
     .reason =
         "ballistic bifurcation on gradients, as a copy of the couplings for flips would not pay"},
    {.applies = has_enumerable_penalties,
     .method = &sg_method_exact,
     .reason = "branch and bound, as there are penalties and the budget covers every solution"},
    {.set_up = recover,
     .applies = has_recovered_constraints,
     .candidates = {sg_by_constraints},
     .joins_next = true,
     .reason = "a search under the linear constraints that the penalties stand for"},
    {.applies = has_penalties,
     .candidates = {sg_by_chains},
     .joins_next = true,
     .reason = "chains of flips with exact gains, as single flips pay penalties that chains avoid"},
    {.set_up = sg_portfolio_prepare,
     .applies = has_hubs,
     .candidates = {sg_by_hub_population, sg_by_population, sg_by_anneal},
     .reason = "population annealing that keeps hubs moving, as the pairs are sparse and some "
               "spins have many"},
    {.applies = is_lattice,
     .candidates = {sg_by_balls},
     .reason = "replicas merged by clusters, a region at a time, as the pairs are sparse and like "
               "a lattice"},
    {.applies = is_huge_graph,
     .candidates = {sg_by_long_anneal},
     .one_round = true,
     .reason = "one long anneal, as the graph is large for the budget"},
    {.applies = has_sparse_pairs,
     .candidates = {sg_by_population, sg_by_anneal, sg_by_trajectory},
     .reason = "population annealing with cluster moves, as the pairs are sparse or uneven"},
    {.applies = has_mean_field_pairs,
     .candidates = {sg_by_evolution, sg_by_anneal},
     .reason = "evolution of bifurcation trajectories, as the pairs are dense and mean-field"},
    {.applies = has_dense_pairs,
     .candidates = {sg_by_evolution, sg_by_anneal, sg_by_tabu},
     .reason = "bifurcation, annealing and tabu search in competition, as the pairs are dense but "
               "not mean-field"},
    {.applies = has_many_even_parities,
     .candidates = {sg_by_elimination},
     .one_round = true,
     .reason = "Gaussian elimination with one long anneal, as the parity terms are few for the "
               "many variables"},
    {.applies = has_sparse_parities,
     .candidates = {sg_by_elimination},
     .joins_next = true,
     .reason =
         "Gaussian elimination with annealing, beside local search, as the parity terms are few"},
    {.applies = has_few_clauses,
     .candidates = {sg_by_focused_walk},
     .joins_next = true,
     .reason = "a focused walk, beside local search, as nearly all clauses may be satisfied"},
    {.applies = has_costly_flips,
     .candidates = {sg_by_tabu, sg_by_anneal},
     .reason = "tabu search and then annealing, as a flip costs more than a scan for the best one"},
    {.candidates = {sg_by_anneal, sg_by_tabu},
     .reason = "annealing and then tabu search, as flips are cheap"}};

static sg_status prepare(sg_run *run, sg_error *error) {
    size_t count = 0;
    for (const strategy *row = strategies;; row++) {
        SG_TRY(row->set_up ? row->set_up(run, error) : SG_OK);
        if (row->applies && !row->applies(run)) {
            continue;
        }
        if (!run->result->choice[0]) {
            (void)snprintf(run->result->choice, sizeof run->result->choice, "%s", row->reason);
        }
        for (size_t k = 0; count < SG_MAX_CANDIDATES && row->candidates[k]; k++) {
            run->candidates[count++] = row->candidates[k];
        }
        run->one_round = row->one_round && count == 1;
        if (run->one_round && run->n >= HUGE_PROBLEM && run->least_starts == 0) {
            run->options.starts = 1;
        }
        /* The edges are copied only for a row that uses them, as a huge graph takes long. */
        run->replica_graph = row->one_round ? NULL : run->replica_graph;
        if (run->replica_graph) {
            sg_replica_graph_copy_edges(run->layout, &run->solver->replica_graph);
        }
        if (!row->joins_next) {
            return row->method ? sg_run_begin_method(run, row->method, error) : SG_OK;
        }
    }
}

const sg_method_descriptor sg_method_auto = {
    {"auto", "what suits the instance", "the work of a pass over the couplings", .compared = true,
     .takes_initial = true},
    .parameters = {parameters, sg_portfolio_parameters, sg_temperature_parameters,
                   sg_tabu_parameters, sg_chain_parameters, sg_evolution_parameters,
                   sg_relaxed_parameters, sg_ballistic_parameters, sg_population_parameters,
                   sg_even_parameters, sg_hub_parameters, sg_lattice_parameters,
                   sg_elimination_parameters, sg_walk_parameters, sg_bucket_parameters,
                   sg_constrained_parameters},
    .takes_constraints = true,
    .presolves = true,
    .restarts = true,
    .prepare = prepare,
    .flip = sg_portfolio_search};
