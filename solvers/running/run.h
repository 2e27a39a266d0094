/* One run of a solver: what its starts share. A score is the objective, signed so that larger is
 * better, less a penalty for each broken hard clause. */
#ifndef SG_SOLVERS_RUNNING_RUN_H
#define SG_SOLVERS_RUNNING_RUN_H

#include "solvers/buckets/tree.h"
#include "solvers/layouts/gains.h"
#include "solvers/layouts/layout.h"
#include "solvers/layouts/replica_graph.h"
#include "solvers/layouts/wide.h"
#include "solvers/presolve/reduction.h"
#include "spinglass/solve.h"
#include "theory/parisi/phi_table.h"

#include <stdatomic.h>

enum {
    SG_PARAMETER_TABLES = 16,
    SG_MAX_CANDIDATES = 4,
    SG_FEW_VARIABLES = 20, /* auto enumerates so many at once */
    SG_IAMP_BATCH = 8      /* the most starts that a method may add when they are left to it */
};

/* What a method is given when it has no budget: about half a second. */
#define SG_DEFAULT_WORK 5e8

typedef struct sg_run sg_run;
typedef struct sg_search sg_search;
typedef struct sg_local_search sg_local_search;
typedef struct sg_portfolio sg_portfolio;
typedef struct sg_recovery sg_recovery;

/* A way to search that competes for auto's budget. It spends `steps`, or all that is left if they
 * are infinite, and leaves a point in the portfolio's walker. */
typedef void sg_candidate(sg_portfolio *tools, double steps);

/* methods/NAME.c defines one of these, called sg_method_NAME, and methods/list.h names it. */
typedef struct sg_method_descriptor {
    sg_method_info info;
    const sg_parameter *parameters[SG_PARAMETER_TABLES]; /* each table ends with {0} */
    bool needs_couplings;                                /* implied if it has only `flip` */
    bool needs_terms;                                    /* in spins, as a list */
    bool takes_constraints;                              /* and integers */
    bool presolves; /* by every rule; for other methods only unused variables go */
    bool restarts;  /* under a budget of steps too, so that it has results as it goes */
    /* NULL, or further limits on the solver's instance. It may leave set-up in the solver. */
    sg_status (*accepts)(sg_solver *solver, sg_error *error);
    /* NULL, or set-up that the starts share. It may change the run's method, steps and starts. */
    sg_status (*prepare)(sg_run *run, sg_error *error);
    /* One start, until its budget ends. `flip` is called if the couplings have been laid out, which
     * they are for a method with no `prepare`; otherwise `search` is. */
    void (*flip)(sg_local_search *local);
    void (*search)(sg_search *search);
    /* In place of those, all starts together, in step on every process of a split instance. */
    sg_status (*batch)(sg_run *run, sg_error *error);
} sg_method_descriptor;

/* What outlasts a run. */
struct sg_solver {
    const sg_instance *instance;
    sg_isa isa;
    sg_layout *layout;
    sg_pool pool; /* of the next five, each of which is zero until a run needs it */
    sg_wide_graph wide;
    sg_gains gains;
    sg_recovery *recovery;
    sg_replica_graph replica_graph;
    sg_bucket_tree tree; /* for exact */
    sg_phi_table *table; /* for tap */
    bool presolved;      /* which may have given no reduction */
    sg_presolve_rules rules;
    sg_reduction *reduction;
    _Atomic(const char *) unknown_parameter; /* that a method asked for, which fails its run */
    sg_solver *inner;                        /* of what the reduction leaves, */
    bool is_reduced;                         /* and that one has this set */
};

struct sg_run {
    sg_solver *solver;
    const sg_instance *instance;
    const sg_method_descriptor *requested, *method; /* auto may hand the run to another */
    sg_solve_options options;
    size_t least_starts;     /* those that were asked for */
    size_t varied_starts;    /* as many, but at least one, if ties are drawn at random; or 0 */
    bool has_budget;         /* else the steps are the method's own */
    const sg_layout *layout; /* the solver's, if this run uses it, as are the next four */
    const sg_reduction *reduction;
    const sg_wide_graph *wide;
    const sg_recovery *recovery;
    const sg_replica_graph *replica_graph;
    sg_candidate *candidates[SG_MAX_CANDIDATES];
    bool one_round;        /* the first candidate gets the whole budget */
    double paging_seconds; /* as in sg_layout_request */
    size_t n;
    double target;          /* a score, or INFINITY */
    double bound;           /* a score too: the least of the starts' bounds */
    double began, deadline; /* the latter is INFINITY without a time limit */
    double cut_off;         /* a little later; nothing begins after it */
    double scoring_seconds; /* that one exact objective takes */
    double next_report, reported_fraction;
    atomic_bool cancelled;
    atomic_size_t winner; /* the first start to have reached the target, or SIZE_MAX */
    _Atomic double best_score;
    /* Until the run ends, its `objectives` hold scores, and its `energies` objectives. */
    sg_solve_result *result;
    bool searched; /* the result holds what a start found */
};

/* The clock, and the steps that a start has taken. */
typedef struct sg_moment {
    double clock, steps;
} sg_moment;

typedef struct sg_finding {
    const int8_t *spins; /* NULL on the sphere */
    double score;
    sg_moment found;
} sg_finding;

/* A QUBO's solution may have 0 for -1. */
static inline void sg_copy_as_spins(int8_t *spins, const int8_t *solution, size_t n) {
    for (size_t i = 0; i < n; i++) {
        spins[i] = solution[i] > 0 ? 1 : -1;
    }
}

/* The run's setting of the table's parameter, or its default. A part of the table's name up to a
 * dot is left out of `name`. If the table has no such name, the run fails. */
double sg_run_parameter(const sg_run *run, const sg_parameter *table, const char *name);

/* Today's name for a parameter of any release; "" if its rule is gone, and it has no effect. */
const char *sg_parameter_name(const char *name);

/* For code that serves several tables, of which some leave the parameter out to mean 0. */
double sg_run_optional_parameter(const sg_run *run, const sg_parameter *table, const char *name);

/* The threads that run starts side by side. */
size_t sg_run_workers(const sg_run *run);

/* Gives the run a layout with room for this many walkers a start, unless time runs out or one that
 * is not `needed` would not fit. */
sg_status sg_run_lay_out(sg_run *run, size_t walkers, bool needed, sg_error *error);

/* Gives the run to the method, and does its set-up. */
sg_status sg_run_begin_method(sg_run *run, const sg_method_descriptor *method, sg_error *error);

/* About how many passes over its layout the budget gives a start of auto. */
double sg_run_passes(const sg_run *run);

/* Whether sums of the weights in double precision, as enumeration and presolve take them, still
 * hold whole numbers. */
bool sg_run_sums_keep_units(const sg_run *run);

/* Whether a proof from such sums shows that no objective is better than the run's. */
bool sg_run_proof_holds(const sg_run *run);

/* About what enumeration needs to expand the products of bits in spins, and sort them. */
double sg_run_expansion_seconds(const sg_run *run);

/* Puts a start's finding in the result, as the best of all if it `leads`. */
void sg_run_keep(sg_run *run, size_t start, const sg_finding *finding, bool leads);

/* Scores the spins and keeps them likewise, for starts that come in order from the first. */
sg_status sg_run_keep_spins(sg_run *run, size_t start, const int8_t *spins, sg_moment found,
                            sg_error *error);

/* Calls the progress callback if it is due, so only on the caller's thread. `fraction` is that of
 * the steps. False once the run is cancelled. */
bool sg_run_report(sg_run *run, double fraction, double now);

#endif
