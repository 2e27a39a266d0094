/* An instance is the user's problem; its Hamiltonian is the function whose gradient the solvers
 * take. Whatever differs between kinds of instance is in one table, defined in kinds/. */
#ifndef SG_MODEL_INSTANCES_INSTANCE_H
#define SG_MODEL_INSTANCES_INSTANCE_H

#include "model/constraints/statement.h"
#include "model/hamiltonians/hamiltonian.h"
#include "model/instances/terms/polynomial.h"
#include "spinglass/files.h"

#include <math.h>

enum {
    SG_NOTES_LENGTH = 2048,
    SG_FEATURE_COUNT = SG_FEATURE_FIXED + 1
};

/* What flip gains are built from, signed to be maximised. At most one pointer is set. */
typedef struct sg_couplings {
    const sg_polynomial *terms;  /* in spins */
    const sg_hamiltonian *dense; /* for sg_dense_visit and sg_dense_fields */
    /* Clauses, or terms in bits, beyond degree 2. A product is 1 if each of its indices c has bit
     * c / 2 equal to c % 2, and else 0. With the constant they add up to the score. */
    const sg_polynomial *products;
    /* `terms` are, but for a constant, minus the sum over k > 0 of (sum of s_i s_{i+k})^2. */
    bool autocorrelation;
} sg_couplings;

typedef enum sg_term_form {
    /* The objective less its constant, in spins, bits or cut edges by the problem. In a clause,
     * index 2 i is variable i and 2 i + 1 its negation; a hard one weighs INFINITY. */
    SG_AS_GIVEN,
    SG_IN_SPINS /* the score less the offset; a product of k bits gives 2^k - 1 terms */
} sg_term_form;

typedef struct sg_instance_kind {
    /* Exactly, in the user's units, for a solution that has been checked. */
    sg_status (*objective)(const sg_instance *instance, const int8_t *solution, double *value,
                           sg_error *error);
    /* These two may be NULL for a kind that lacks SG_FEATURE_COUPLINGS. */
    sg_couplings (*couplings)(const sg_instance *instance);
    sg_status (*visit)(const sg_instance *instance, sg_term_form form, sg_term_fn take, void *user,
                       sg_error *error);
    /* How many terms a visit in spins has; 0 if the objective is constant. */
    double (*size)(const sg_instance *instance);
    /* Tells the instance from others, in checkpoints. */
    uint64_t (*checksum)(const sg_instance *instance);
    /* For each sg_feature: NULL, or why the kind cannot offer it. */
    const char *lacks[SG_FEATURE_COUNT];
} sg_instance_kind;

/* The mixture that a sparse family tends to as its degree grows, in the objective's units. */
typedef struct sg_large_degree {
    double coefficients[SG_MAX_DEGREE + 1];
    double most_energy; /* per spin, with every term satisfied; 0 if there is no such theory */
    size_t arity;       /* of a cut or of parity equations, which have a cavity bound; else 0 */
    double chance;      /* that a guess breaks a clause, which gives a first-moment bound; else 0 */
    bool regular;       /* their degrees are equal, and not Poisson */
} sg_large_degree;

/* Solvers maximise the score: sign * objective, less hard_weight for each broken hard clause. It is
 * offset + hamiltonian->scale * H, up to the rounding of H's couplings. With a program,
 * hard_weight exceeds every objective, and an infeasible solution scores -hard_weight times 2 plus
 * its total violation. */
struct sg_instance {
    const sg_instance_kind *kind;
    sg_hamiltonian *hamiltonian;
    /* The weights as given: of spins, bits or cut edges, by the problem. Empty if generated. */
    sg_polynomial given_terms;
    sg_polynomial in_spins;            /* the kind's own; its constant is the offset */
    sg_polynomial hard_clauses;        /* weights count repeats, and the constant empty clauses */
    double hard_weight;                /* more than all the soft clauses together */
    sg_polynomial products;            /* see sg_couplings */
    sg_statement *statement;           /* if it has constraints or integers, */
    const sg_integer_program *program; /* and then this is part of it */
    bool is_penalty_form;
    bool autocorrelation;
    char *names; /* NULL, or that of variable i begins at name_offsets[i]; both are freed with it */
    size_t *name_offsets;
    sg_problem problem;
    sg_sense sense;
    uint64_t seed;      /* if generated */
    const char *family; /* if it is of one; the next three go with it */
    char family_text[256];
    int8_t *planted;
    sg_large_degree theory;
    double stated_optimum; /* by the file that it was read from, or NaN */
    bool exported;         /* that file is ours, and may restate a problem of another kind */
    bool amended;          /* release 1.0.0 may have taken other rows or columns of it */
    double stated_scale;   /* by a comment in it, or 0 */
    uint64_t declared;     /* the variables that an OPB file's header counts, used or not */
    sg_format format;
    char notes[SG_NOTES_LENGTH];
};

/* For kinds: an empty instance, and the end of its filling, which frees it unless that went well.
 */
sg_status sg_instance_create(const sg_instance_kind *kind, sg_problem problem, sg_sense sense,
                             sg_instance **instance, sg_error *error);
sg_status sg_instance_finish(sg_status status, sg_instance **instance);

/* A list of terms, in bits of any degree for a QUBO. Takes over the canonical `terms`, on failure
 * too. */
sg_status sg_instance_adopt(sg_problem problem, sg_sense sense, sg_polynomial *terms,
                            sg_instance **instance, sg_error *error);

/* Takes over the canonical clauses from sg_polynomial_add_clause, on failure too. Hard ones are
 * added with weight 1, and soft ones with no negative weight. */
sg_status sg_instance_adopt_clauses(sg_polynomial *soft, sg_polynomial *hard,
                                    sg_instance **instance, sg_error *error);

/* As sg_instance_from_program, for checked `terms` whose indices rise. */
sg_status sg_instance_state(sg_sense sense, const sg_integers *integers,
                            const sg_constraints *constraints, const sg_polynomial *terms,
                            sg_instance **instance, sg_error *error);

/* What sg_instance_variable_name gives for each variable, or NULL when out of memory. Free only the
 * list. */
const char **sg_instance_list_names(const sg_instance *instance);

/* A stand-in for the penalty form, which has only a linear term for each of its variables. */
sg_status sg_penalty_form_shape(const sg_instance *instance, sg_instance **shape, sg_error *error);

/* Gives one of the user's variables a value, as sg_solution_from_values does for all. */
sg_status sg_solution_set(const sg_instance *instance, size_t variable, double value,
                          int8_t *solution, sg_error *error);

/* The hard clauses that a solution breaks, or the constraints that it violates. */
static inline size_t sg_instance_faults(const sg_instance *instance, const int8_t *solution) {
    return sg_instance_broken_clauses(instance, solution) +
           sg_instance_violations(instance, solution, NULL);
}

/* With a program, feasible solutions score more, and the others less. */
static inline double sg_least_feasible_score(const sg_instance *instance) {
    return instance->program ? -1.5 * instance->hard_weight : -INFINITY;
}

/* What solvers rank a solution by. */
sg_status sg_instance_score(const sg_instance *instance, const int8_t *solution, double *score,
                            sg_error *error);

/* SG_UNSUPPORTED, saying "`who` needs ..., but ...", if the instance lacks the feature. */
sg_status sg_instance_require(const sg_instance *instance, sg_feature feature, const char *who,
                              sg_error *error);

sg_couplings sg_instance_couplings(const sg_instance *instance);

/* Their `products` or their `terms`, whichever they have; NULL if neither. */
static inline const sg_polynomial *sg_listed_couplings(const sg_instance *instance) {
    const sg_couplings couplings = sg_instance_couplings(instance);
    return couplings.products ? couplings.products : couplings.terms;
}

/* Gives every term, and stops at the first failure. */
sg_status sg_instance_visit(const sg_instance *instance, sg_term_form form, sg_term_fn take,
                            void *user, sg_error *error);

static inline double sg_instance_sign(const sg_instance *instance) {
    return instance->sense == SG_MAXIMIZE ? 1 : -1;
}

static inline double sg_instance_offset(const sg_instance *instance) {
    return instance->in_spins.constant;
}

/* The objective at this value of the instance's H, without regard to rounding. */
static inline double sg_instance_objective_at(const sg_instance *instance, double value) {
    return sg_instance_sign(instance) *
           (sg_instance_offset(instance) + instance->hamiltonian->scale * value);
}

/* A spin as the problem's own variable. */
static inline int sg_instance_value(const sg_instance *instance, int8_t spin) {
    return sg_instance_has_bits(instance) ? spin > 0 : spin;
}

#endif
