/* Searching an instance for its best solution. */
#ifndef SPINGLASS_SOLVE_H
#define SPINGLASS_SOLVE_H

#include "spinglass/iamp.h"

/* The largest `starts`, `steps` and `keep`. */
#define SG_SOLVE_MAX_STARTS 100000
#define SG_SOLVE_MAX_STEPS 1000000000000
#define SG_SOLVE_MAX_KEPT 100000

/* As `keep`, with the method exact: list every optimum. */
#define SG_KEEP_GROUND_STATES ((size_t)-1)

/* The method exact enumerates up to so many variables, and takes more if they have an order of
 * elimination of at most this width. */
#define SG_EXACT_MAX_VARIABLES 36
#define SG_EXACT_MAX_WIDTH 24

/* A method of search. Methods are numbered from 0 without gaps. Those that have no constant are
 * found by name. */
typedef enum sg_method {
    SG_METHOD_AUTO = 0,      /* what suits the instance */
    SG_METHOD_IAMP = 1,      /* incremental approximate message passing */
    SG_METHOD_TAP = 2,       /* its variant that iterates the TAP equations */
    SG_METHOD_GLAUBER = 3,   /* heat-bath dynamics at a fixed temperature */
    SG_METHOD_ANNEAL = 4,    /* simulated annealing */
    SG_METHOD_TEMPERING = 5, /* parallel tempering */
    SG_METHOD_TABU = 6,      /* one-flip tabu search */
    SG_METHOD_BSB = 7,       /* ballistic simulated bifurcation */
    SG_METHOD_DSB = 8,       /* discrete simulated bifurcation */
    SG_METHOD_EXACT = 9      /* enumeration, or bucket elimination */
} sg_method;

/* What a method is, and which options it takes. */
typedef struct sg_method_info {
    const char *name; /* as the command has it, such as "anneal" */
    const char *summary;
    const char *step;     /* what one is, such as "a sweep"; NULL if it takes no steps or starts */
    size_t default_steps; /* without a budget; 0 if they depend on the instance */
    bool compared;        /* in a comparison that names no methods */
    bool takes_beta;      /* an inverse temperature */
    bool takes_initial;   /* starting solutions */
} sg_method_info;

/* A constant of a method that a run may set. */
typedef struct sg_parameter {
    const char *name;
    double defaults[2]; /* the second, unless it is 0, is for instances of degree 3 and more */
    double least, most;
    const char *summary;
} sg_parameter;

/* The name of a method; NULL past the last. */
SG_API const char *sg_method_name(sg_method method);

/* The description of a method; NULL past the last. */
SG_API const sg_method_info *sg_method_describe(sg_method method);

/* A method's parameter of this index, from 0; NULL past the last. */
SG_API const sg_parameter *sg_method_parameter(sg_method method, size_t index);

/* The method of this name. The message for an unknown name lists the known ones. */
SG_API sg_status sg_method_find(const char *name, sg_method *method, sg_error *error);

/* SG_OK if the method can serve the instance. Otherwise the message names it and says why not. */
SG_API sg_status sg_method_accepts(sg_method method, const sg_instance *instance, sg_error *error);

/* A value for one parameter of a method or a family. */
typedef struct sg_setting {
    const char *name;
    double value;
} sg_setting;

/* Inverse temperatures, in the units of the objective, to be swept in turn. */
typedef struct sg_beta_schedule {
    const double *betas;
    size_t count;           /* may be 0, for no sweep at all */
    size_t sweeps_per_beta; /* 0 means as many as fill `seconds`, or else one */
    bool random_order;      /* each turn of a sweep draws its spin, in place of taking the next */
} sg_beta_schedule;

/* The options of a run. With `steps` alone, or no budget at all, the result depends on the seed and
 * not on the threads. With `seconds` alone each start fills its share of the time. With both, the
 * first to run out ends the search. */
typedef struct sg_solve_options {
    size_t struct_size;
    sg_method method; /* default SG_METHOD_AUTO */
    size_t steps;     /* of each start; 0 leaves them to `seconds`, or else to the method */
    size_t starts;    /* independent ones; 0 means one, or as many as suit `seconds` */
    uint64_t seed;    /* default 1 */
    double seconds;   /* of wall time, set-up included; 0 for no limit */
    double target;    /* stop at an objective as good as this; default NaN, for none */
    /* The inverse temperature of glauber or iamp, in the units of the objective. The default, 0,
     * lets glauber choose and runs iamp at zero temperature. */
    double beta;
    /* NULL, or the form, branching and controls for iamp. The fields above take the place of its
     * steps, starts, seed and beta. */
    const sg_iamp_options *iamp;
    /* For iamp with a fixed number of steps: NULL, or a file that the run is saved to, and resumed
     * from if it exists. */
    const char *checkpoint;
    double checkpoint_seconds; /* between saves; default 60 */
    /* May be NULL. Its value is the best objective so far. Stopping the search is not an error. */
    sg_progress_fn progress;
    void *progress_user;
    const sg_setting *settings; /* of two with one name, the later holds */
    size_t setting_count;
    /* Solutions one after another, as sg_instance_objective takes them. Start k begins at number k
     * modulo their count, and ends no worse. If `starts` is 0, each gets a start; fewer starts than
     * solutions are refused. */
    const int8_t *initial;
    size_t initial_count;
    bool keep_solutions; /* of every start, in the result */
    /* By how much an objective may fall short of the target and still reach it; for a generated
     * Hamiltonian, per spin. The default, NaN, allows for the rounding of the instance's terms. */
    double target_tolerance;
    /* NULL, or what anneal (by the Metropolis rule) or glauber follows in place of `steps` and
     * `beta`. Each start then gives its final state, which may be worse than its first. */
    const sg_beta_schedule *beta_schedule;
    /* Breaks ties at random even in a single start, as several starts do anyway. With exact, each
     * of the `starts` gets a uniform draw from the optima. */
    bool random_ties;
    /* 0, or how many of the best distinct solutions to list. With exact it may be
     * SG_KEEP_GROUND_STATES, for all optima. */
    size_t keep;
} sg_solve_options;

/* The objective that the command's --target stands for: of a generated Hamiltonian, `value` is an
 * energy per spin. NaN gives the planted optimum, or NaN if there is none. */
SG_API double sg_instance_target(const sg_instance *instance, double value);

/* Fills the options with their defaults. */
SG_API void sg_solve_options_init(sg_solve_options *options, size_t struct_size);

/* Makes the checks of a run that need no instance, such as those of the settings. */
SG_API sg_status sg_solve_options_check(const sg_solve_options *options, sg_error *error);

/* Why a run ended. */
typedef enum sg_outcome {
    SG_OUTCOME_FINISHED = 0,  /* the budget was spent */
    SG_OUTCOME_TARGET = 1,    /* the target was reached */
    SG_OUTCOME_OPTIMAL = 2,   /* every solution was accounted for */
    SG_OUTCOME_CANCELLED = 3, /* the progress callback asked to stop */
    /* The time ran out before the steps or starts that were asked for, before enumeration ended,
     * or during set-up. In the last case the result has 0 steps. */
    SG_OUTCOME_TIMED_OUT = 4,
    SG_OUTCOME_INFEASIBLE = 5 /* every solution was accounted for, and none is feasible */
} sg_outcome;

/* What a run found. Energies are per spin, and larger is better: H/N for a generated instance, and
 * for any other the objective in spins without its constant, over N. */
typedef struct sg_solve_result {
    sg_outcome outcome;
    double objective; /* of the solution, in the instance's own units and sense */
    double energy;    /* of the solution: the largest of `energies` */
    size_t variables;
    int8_t *solution;  /* spins, as sg_instance_objective takes them; NULL on the sphere */
    size_t starts;     /* those that ran */
    size_t best_start; /* the one that found the solution, from 0 */
    double *energies;  /* one a start */
    double steps;      /* taken by the best start; 0 if the set-up took all the time */
    double seconds;    /* of wall time, set-up included */

    /* The next six are for iamp, and otherwise NULL or NaN. */
    double *magnetisation;  /* of the best start, on the sphere or at finite beta */
    size_t resumed_steps;   /* of `steps`, those that a checkpoint held */
    double q;               /* the time at which the run ended: q_* at finite beta */
    double tap_free_energy; /* of that magnetisation, over N, at finite beta */
    double tap_residual;    /* its error in the TAP equations, at finite beta */
    double *overlaps;       /* starts x starts, between the solutions, after branching */

    /* When the best start first had its solution: since the run began, and in its own steps. */
    double seconds_to_best, steps_to_best;
    /* One of each for every start. */
    double *objectives, *start_seconds_to_best, *start_steps_to_best;
    int8_t *solutions;   /* starts x variables, if they were to be kept and are spins; else NULL */
    char choice[256];    /* what auto chose and why, in a line; empty for other methods */
    bool target_reached; /* by a feasible solution, whatever the outcome */
    bool searched; /* false if it was stopped during set-up; the solution is then a stand-in */
    /* No feasible solution is better than `bound`, and `gap` is the distance of the objective from
     * it. A proof of the optimum gives them, and so does a feasible solution of a linear
     * objective under constraints. Both are NaN elsewhere. */
    double bound, gap;
    bool feasible; /* the solution violates no constraint and breaks no hard clause */

    /* With `keep`: distinct feasible solutions, the best first, and their objectives. */
    size_t kept;
    int8_t *kept_solutions;
    double *kept_objectives;
    bool kept_optimal; /* it is proved that no solution outside the list beats one within it */
    /* With that proof, the number of optima, to about 12 digits and infinite past 10^308, and its
     * logarithm. Otherwise NaN, as also under constraints if there are more than `keep`. */
    double ground_states, log_ground_states;
} sg_solve_result;

/* Frees a result. */
SG_API void sg_solve_result_free(sg_solve_result *result);

/* Keeps the set-up of an instance, such as its couplings laid out for flips, from run to run. */
typedef struct sg_solver sg_solver;

/* Makes a solver, which the instance must outlive. If there are `options`, the set-up that they
 * need is done now. Any other is left to the first run that needs it, and takes from that run's
 * time. */
SG_API sg_status sg_solver_create(const sg_instance *instance, const sg_solve_options *options,
                                  sg_solver **solver, sg_error *error);

/* Frees a solver. */
SG_API void sg_solver_free(sg_solver *solver);

/* Runs one search. `options` may be NULL for the defaults, and may differ in any way from those of
 * earlier runs, which have no effect on a reproducible result. */
SG_API sg_status sg_solver_run(sg_solver *solver, const sg_solve_options *options,
                               sg_solve_result **result, sg_error *error);

/* Sets up, runs one search and frees the set-up. Unlike sg_solver_run it gives
 * SG_OUTCOME_TIMED_OUT, and for clauses SG_OUTCOME_INFEASIBLE, as SG_OUTCOME_FINISHED, for callers
 * that know only the first four outcomes. */
SG_API sg_status sg_solve(const sg_instance *instance, const sg_solve_options *options,
                          sg_solve_result **result, sg_error *error);

#endif
