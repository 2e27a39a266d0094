/* A problem to solve: a random Hamiltonian, or an objective given by its terms. Unless it is lazy
 * (lazy.h), an instance in use never changes, so threads may share one.
 *
 * A solution has one value for each variable: 0 or 1 for a QUBO and for clauses, and otherwise -1
 * or +1. A problem in bits also takes spins, with -1 for 0. */
#ifndef SPINGLASS_INSTANCE_H
#define SPINGLASS_INSTANCE_H

#include "spinglass/mixture.h"

/* The largest instance. */
#define SG_MAX_VARIABLES 100000000
#define SG_MAX_TERMS 2000000000

/* A problem, with its variables, sense and objective. It must outlive the solvers, IAMP runs and
 * comparisons that use it. */
typedef struct sg_instance sg_instance;

/* What the objective is. */
typedef enum sg_problem {
    SG_PROBLEM_UNKNOWN = 0,
    SG_PROBLEM_ISING = 1,      /* the sum of J_ij s_i s_j over pairs, plus that of J_ii s_i */
    SG_PROBLEM_QUBO = 2,       /* the sum of Q_ij x_i x_j, or any polynomial, with x_i 0 or 1 */
    SG_PROBLEM_MAXCUT = 3,     /* the weight of the edges between unequal spins */
    SG_PROBLEM_POLYNOMIAL = 4, /* any polynomial in spins */
    SG_PROBLEM_MODEL = 5,      /* a generated Hamiltonian */
    SG_PROBLEM_MAXSAT = 6,     /* the weight of the soft clauses that are not satisfied */
    SG_PROBLEM_CONSTRAINED = 7 /* a polynomial in integers under constraints: constraints.h */
} sg_problem;

/* Whether the objective is minimised or maximised. */
typedef enum sg_sense {
    SG_SENSE_DEFAULT = 0, /* cuts and generated Hamiltonians are maximised, the rest minimised */
    SG_MINIMIZE = 1,
    SG_MAXIMIZE = 2
} sg_sense;

/* Draws the random Hamiltonian H of a mixture on n spins, to be maximised. Each coupling depends on
 * the seed and its indices alone. A term of degree 1 in the mixture is a Gaussian field. */
SG_API sg_status sg_instance_generate(const sg_mixture *mixture, size_t n, uint64_t seed,
                                      sg_instance **instance, sg_error *error);

/* As sg_instance_generate, plus `field` times the sum of the spins. */
SG_API sg_status sg_instance_generate_in_field(const sg_mixture *mixture, double field, size_t n,
                                               uint64_t seed, sg_instance **instance,
                                               sg_error *error);

/* As sg_instance_generate_in_field, without the terms that repeat an index: one coupling for each
 * set of p spins. */
SG_API sg_status sg_instance_generate_distinct(const sg_mixture *mixture, double field, size_t n,
                                               uint64_t seed, sg_instance **instance,
                                               sg_error *error);

/* The functions sg_instance_from_* copy the caller's arrays. Indices start at 0, weights must be
 * finite, and the order of the entries changes no result. */

/* An Ising, QUBO or max-cut problem on n variables, from `count` entries. Each counts once, on
 * whichever side of the diagonal it lies, and repeats add. */
SG_API sg_status sg_instance_from_entries(sg_problem problem, sg_sense sense, size_t n,
                                          size_t count, const size_t *rows, const size_t *columns,
                                          const double *weights, sg_instance **instance,
                                          sg_error *error);

/* An Ising, QUBO or max-cut problem from n rows of n numbers. A QUBO is x'Mx as written. For the
 * other two the matrix must be symmetric or triangular, and each pair counts once. */
SG_API sg_status sg_instance_from_matrix(sg_problem problem, sg_sense sense, size_t n,
                                         const double *matrix, sg_instance **instance,
                                         sg_error *error);

/* As sg_instance_from_matrix, from the `count` entries of a sparse matrix, whose repeats add. */
SG_API sg_status sg_instance_from_sparse_matrix(sg_problem problem, sg_sense sense, size_t n,
                                                size_t count, const size_t *rows,
                                                const size_t *columns, const double *weights,
                                                sg_instance **instance, sg_error *error);

/* A polynomial in spins. Term t is weights[t] times the spins named by the next degrees[t] entries
 * of `indices`. A repeated index squares to 1. */
SG_API sg_status sg_instance_from_terms(sg_sense sense, size_t n, size_t count,
                                        const size_t *degrees, const size_t *indices,
                                        const double *weights, sg_instance **instance,
                                        sg_error *error);

/* As sg_instance_from_terms but in bits, where a repeated index counts once. Its problem is
 * SG_PROBLEM_QUBO. A term may have any degree: none is expanded. */
SG_API sg_status sg_instance_from_bit_terms(sg_sense sense, size_t n, size_t count,
                                            const size_t *degrees, const size_t *indices,
                                            const double *weights, sg_instance **instance,
                                            sg_error *error);

/* Weighted clauses. Clause c is the next lengths[c] entries of `literals`, in which i + 1 says that
 * variable i is 1, and -(i + 1) that it is 0. A weight may be negative, and INFINITY makes a clause
 * hard; without `weights` each is 1. Solvers first break the fewest hard clauses, and then minimise
 * the objective. */
SG_API sg_status sg_instance_from_clauses(size_t n, size_t count, const size_t *lengths,
                                          const int64_t *literals, const double *weights,
                                          sg_instance **instance, sg_error *error);

/* Copies a name for each variable. They must differ, and none may be empty. Call it before the
 * instance is used. */
SG_API sg_status sg_instance_set_names(sg_instance *instance, const char *const *names,
                                       sg_error *error);

/* Adds a constant to the objective. A generated Hamiltonian takes none. Call it before the instance
 * is used. */
SG_API sg_status sg_instance_add_constant(sg_instance *instance, double constant, sg_error *error);

/* Frees an instance. */
SG_API void sg_instance_free(sg_instance *instance);

/* N, the number of values in a solution. */
SG_API size_t sg_instance_variables(const sg_instance *instance);

/* The kind of its objective. */
SG_API sg_problem sg_instance_problem(const sg_instance *instance);

/* "ising", "qubo", "maxcut", "polynomial", "model", "maxsat" or "constrained"; else "unknown". */
SG_API const char *sg_problem_name(sg_problem problem);

/* SG_MINIMIZE or SG_MAXIMIZE. */
SG_API sg_sense sg_instance_sense(const sg_instance *instance);

/* Whether its variables are 0 or 1, and not -1 or +1. */
SG_API bool sg_instance_has_bits(const sg_instance *instance);

/* The number of terms as given, once repeats are added and zeros dropped, without the constant. 0
 * for a generated Hamiltonian. */
SG_API size_t sg_instance_terms(const sg_instance *instance);

/* The constant term of the objective. */
SG_API double sg_instance_constant(const sg_instance *instance);

/* The most variables in a term or clause. */
SG_API size_t sg_instance_degree(const sg_instance *instance);

/* The name of a variable, counted from 0. NULL if the variables have no names, or there is no such
 * variable. */
SG_API const char *sg_instance_variable_name(const sg_instance *instance, size_t variable);

/* An instance's terms in its own variables and units, laid out as for sg_instance_from_terms. The
 * terms of a max-cut problem are its edges, and those of a generated Hamiltonian may repeat an
 * index. Clauses have `literals` and no `indices`, and come as sg_instance_from_clauses takes them.
 */
typedef struct sg_term_arrays {
    size_t count;
    size_t entries; /* the sum of the degrees */
    size_t *degrees, *indices;
    int64_t *literals;
    double *weights;
    double constant;
} sg_term_arrays;

/* Copies out the instance's terms. */
SG_API sg_status sg_instance_term_arrays(const sg_instance *instance, sg_term_arrays **arrays,
                                         sg_error *error);

/* Frees the arrays. */
SG_API void sg_term_arrays_free(sg_term_arrays *arrays);

/* The mixture of a generated Hamiltonian, which lasts as long as the instance; NULL for any
 * other. */
SG_API const sg_mixture *sg_instance_mixture(const sg_instance *instance);

/* The uniform field of a generated Hamiltonian; 0 for any other instance. */
SG_API double sg_instance_field(const sg_instance *instance);

/* Whether sg_instance_generate_distinct made it. */
SG_API bool sg_instance_distinct(const sg_instance *instance);

/* The seed of a generated Hamiltonian or of a family's instance; 0 for any other. */
SG_API uint64_t sg_instance_seed(const sg_instance *instance);

/* The bytes that sg_instance_generate would take. */
SG_API double sg_model_bytes(const sg_mixture *mixture, size_t n);

/* What some kinds of instance cannot offer. */
typedef enum sg_feature {
    SG_FEATURE_COUPLINGS = 0, /* they can be read: to flip spins, to enumerate, to write a file */
    SG_FEATURE_THREADS = 1,   /* several threads may ask for gradients at once, in any order */
    SG_FEATURE_LOCAL = 2,     /* this process alone decides when to ask for a gradient */
    SG_FEATURE_FIXED = 3      /* it is the same in every run, so a solution can be scored later */
} sg_feature;

/* NULL if it has the feature, and else why not, such as "the instance is split over processes". */
SG_API const char *sg_instance_lacks(const sg_instance *instance, sg_feature feature);

/* The objective in its own units, summed in double precision from the weights as given. For a
 * generated instance it is H, which is N times the energy per spin. */
SG_API sg_status sg_instance_objective(const sg_instance *instance, const int8_t *solution,
                                       double *objective, sg_error *error);

/* The number of hard clauses; 0 for a problem without clauses. */
SG_API size_t sg_instance_hard_clauses(const sg_instance *instance);

/* How many hard clauses a solution breaks. */
SG_API size_t sg_instance_broken_clauses(const sg_instance *instance, const int8_t *solution);

/* The energy per spin that solvers report for this objective: the objective less its mean over all
 * solutions, signed so that larger is better, over N. */
SG_API double sg_instance_to_energy(const sg_instance *instance, double objective);

/* The inverse of sg_instance_to_energy. */
SG_API double sg_instance_to_objective(const sg_instance *instance, double energy);

/* What the large-N theory says of an instance, and how near the instance is to a mean-field model.
 * The figures are those of the degree with the most variance, in spins, signed to be maximised. */
typedef struct sg_prediction {
    double objective;     /* the best that e_alg allows, or NaN if there is an obstacle */
    const char *obstacle; /* why the theory does not apply, or NULL if it does */
    size_t degree;        /* 0 if generated or without couplings, and then no figures */
    double density;       /* the share of all couplings that are not zero */
    double mean;          /* over all couplings, in units of their root mean square */
    double row_spread;    /* the standard deviation of the row norms over their mean */
    double field_share;   /* of the variance of the objective, from linear terms */
    bool large_degree; /* it is a family's value to leading order in its degree, without figures */
    bool cavity_bound; /* that value passed the one-step bound of cavity.h, which stands instead */
    bool first_moment_bound; /* the same for clauses, and the first-moment bound */
} sg_prediction;

/* Predicts the objective that message passing reaches. That is no bound. If the theory does not
 * apply, that is no failure: see `obstacle`. */
SG_API sg_status sg_instance_predict(const sg_instance *instance, sg_prediction **prediction,
                                     sg_error *error);

/* Frees a prediction. */
SG_API void sg_prediction_free(sg_prediction *prediction);

#endif
