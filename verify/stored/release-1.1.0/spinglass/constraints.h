/* Problems in bounded integers, bits and spins under linear constraints; see
 * docs/guides/constraints.md.
 *
 * A solution of such a problem holds binary digits, of which an integer takes several, and
 * sg_instance_variables counts those. If every variable ranges from 0 to 1, they are the values. */
#ifndef SPINGLASS_CONSTRAINTS_H
#define SPINGLASS_CONSTRAINTS_H

#include "spinglass/instance.h"

/* The most factors in a term of the objective. */
#define SG_MAX_PROGRAM_DEGREE 1000

/* Constraint k holds if the sum of coefficients[e] times variable indices[e], for e from starts[k]
 * up to starts[k + 1], is from lower[k] to upper[k]. Repeats add, and a limit may be infinite. */
typedef struct sg_constraints {
    size_t struct_size; /* set by the caller; the rest may be zeros */
    size_t count;
    const size_t *starts, *indices;
    const double *coefficients, *lower, *upper;
    const char *const *names; /* NULL, or one for each constraint, which may be NULL too */
} sg_constraints;

/* Variable i is a whole number from lower[i] to upper[i], or -1 or +1 if spins[i] is set. An
 * infinite bound must follow from the constraints and the objective. */
typedef struct sg_integers {
    size_t struct_size; /* set by the caller */
    size_t count;
    const double *lower, *upper; /* NULL for all 0, and for all 1 */
    const bool *spins;           /* NULL if there are none */
    const char *const *names;    /* NULL, or as for sg_instance_set_names */
} sg_integers;

/* A polynomial laid out as for sg_instance_from_terms, in which a repeated index is a power. All is
 * copied, and `constraints` may be NULL. The problem is SG_PROBLEM_CONSTRAINED, unless there are no
 * constraints and only bits, or only spins. */
SG_API sg_status sg_instance_from_program(sg_sense sense, const sg_integers *integers, size_t count,
                                          const size_t *degrees, const size_t *indices,
                                          const double *weights, const sg_constraints *constraints,
                                          sg_instance **instance, sg_error *error);

/* The constraints, which last as long as the instance. NULL unless its problem is
 * SG_PROBLEM_CONSTRAINED. */
SG_API const sg_constraints *sg_instance_constraints(const sg_instance *instance);

/* Likewise the variables, with finite bounds. sg_instance_variable_name has their names. */
SG_API const sg_integers *sg_instance_integers(const sg_instance *instance);

/* The number of the user's variables, and not of their digits. This and the next three functions
 * serve every instance. */
SG_API size_t sg_instance_value_count(const sg_instance *instance);

/* Decodes a solution into the values of the user's variables from `first`, `count` of them. */
SG_API void sg_solution_values(const sg_instance *instance, const int8_t *solution, size_t first,
                               size_t count, int64_t *values);

/* Encodes the values of all the user's variables as a solution. One that its variable cannot take
 * is refused; a spin may be given as a bit. */
SG_API sg_status sg_solution_from_values(const sg_instance *instance, const double *values,
                                         int8_t *solution, sg_error *error);

/* How many constraints a solution violates. Unless `amounts` is NULL, it gets for each constraint
 * how far its sum lies outside the limits, or 0 if it holds. */
SG_API size_t sg_instance_violations(const sg_instance *instance, const int8_t *solution,
                                     double *amounts);

/* Makes a QUBO, or a polynomial in bits, with the same sense and with penalties in place of the
 * constraints. Its first variables are the digits of a solution, and slack bits follow. At
 * `penalty` 1 or more its optimum is feasible, if any solution is, and has the true objective; its
 * notes give the weight that this stands for. */
SG_API sg_status sg_instance_penalty_form(const sg_instance *instance, double penalty,
                                          sg_instance **form, sg_error *error);

#endif
