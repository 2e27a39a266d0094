/* The field's standard families of problems; docs/reference/families.md defines them. A name, a
 * size, the parameters and a seed name the same instance on every machine. */
#ifndef SPINGLASS_FAMILY_H
#define SPINGLASS_FAMILY_H

#include "spinglass/solve.h"

/* A family of problems. */
typedef struct sg_family_info {
    const char *name;
    const char *summary;
    bool planted; /* its instances come with an optimum */
} sg_family_info;

/* A number that shapes a family's instances, with its default and its range. */
typedef struct sg_family_parameter {
    const char *name;
    double default_value, least, most;
    bool whole; /* it takes whole numbers only */
    const char *summary;
} sg_family_parameter;

/* The family of this number, from 0; NULL past the last. A family's number may change between
 * releases; its name does not. */
SG_API const sg_family_info *sg_family_describe(size_t family);

/* Its parameter of this index, from 0; NULL past the last. */
SG_API const sg_family_parameter *sg_family_describe_parameter(size_t family, size_t index);

/* The number of the family of this name. The message for an unknown name lists the known ones. */
SG_API sg_status sg_family_find(const char *name, size_t *family, sg_error *error);

/* An instance with n variables. Parameters that `settings` do not name keep their defaults.
 * sg_instance_predict gives its value at large degree, where the theory has one. */
SG_API sg_status sg_family_generate(const char *name, size_t n, uint64_t seed, size_t setting_count,
                                    const sg_setting *settings, sg_instance **instance,
                                    sg_error *error);

/* As sg_family_generate but on a graph, for the family "loops". Its edges are the terms of two
 * variables in `graph`, whose numbering is kept. */
SG_API sg_status sg_family_generate_on(const char *name, const sg_instance *graph, uint64_t seed,
                                       size_t setting_count, const sg_setting *settings,
                                       sg_instance **instance, sg_error *error);

/* The name of the instance's family, or NULL if it is of none. */
SG_API const char *sg_instance_family(const sg_instance *instance);

/* A line with all that names the instance, such as "wishart, N = 64, alpha = 0.5, discrete = 0,
 * seed 1". NULL if it is of no family. */
SG_API const char *sg_instance_family_text(const sg_instance *instance);

/* The planted solution, which no other betters; NULL if there is none. Files do not keep it, and
 * solvers never look at it. */
SG_API const int8_t *sg_instance_planted(const sg_instance *instance);

/* The planted or stated best objective; NaN if there is none. A file that we wrote keeps it.
 * Solvers never look at it. */
SG_API double sg_instance_optimum(const sg_instance *instance);

/* States the best objective, as a file does; NaN for none. It is not checked, and a planted
 * solution takes precedence. */
SG_API void sg_instance_set_optimum(sg_instance *instance, double optimum);

#endif
