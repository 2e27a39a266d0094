/* The mixture xi(x) = sum over p >= 1 of c_p^2 x^p, with E[H(s) H(s')] = N xi(s.s'/N). The term in
 * x is a Gaussian field of deviation c_1. */
#ifndef SPINGLASS_MIXTURE_H
#define SPINGLASS_MIXTURE_H

#include "spinglass/core.h"

/* The highest power of x in a mixture. */
#define SG_MAX_DEGREE 100

/* Room for the text of any mixture. */
#define SG_MIXTURE_TEXT_LENGTH 3600

/* A mixture. It never changes. */
typedef struct sg_mixture sg_mixture;

/* Makes the mixture in which coefficients[p] multiplies x^p, for p < count. They must be finite and
 * non-negative, zero at degree 0, not all zero from degree 2 on, and add up to between 1e-30 and
 * 1e30. */
SG_API sg_status sg_mixture_create(const double *coefficients, size_t count, sg_mixture **mixture,
                                   sg_error *error);

/* Reads a polynomial such as "x^3/2 + 0.5*x^4" or "((1+x)^3 - 1)/64", or a name: "sk" is x^2/2 and
 * "P-spin" is x^P/2. "K-sat", "K-xor", "maxcut" and "predicate:TABLE", with a truth table such as
 * 01111110, are constraint problems. */
SG_API sg_status sg_mixture_parse(const char *text, sg_mixture **mixture, sg_error *error);

/* As sg_mixture_parse, where the word `name` stands for `value`, as a does in "x^2 + a*x^3" and p
 * in "x^p". */
SG_API sg_status sg_mixture_parse_with(const char *text, const char *name, double value,
                                       sg_mixture **mixture, sg_error *error);

/* The most arguments of a predicate. */
#define SG_MAX_PREDICATE_ARITY 16

/* The constraint problem whose clauses apply a Boolean predicate to random literals. truth[i] is
 * its value where the arguments are the bits of i, for count = 2^arity values of i. The coefficient
 * of x^p is the predicate's Fourier weight at degree p. */
SG_API sg_status sg_mixture_from_predicate(const bool *truth, size_t count, sg_mixture **mixture,
                                           sg_error *error);

/* Whether the mixture was made as a constraint problem. If so, with alpha clauses a variable an
 * energy e satisfies the share *random_share + *factor e / sqrt(alpha) of them, to leading order in
 * large alpha. */
SG_API bool sg_mixture_clause_share(const sg_mixture *mixture, double *random_share,
                                    double *factor);

/* Frees a mixture. */
SG_API void sg_mixture_free(sg_mixture *mixture);

/* The highest degree present. */
SG_API size_t sg_mixture_degree(const sg_mixture *mixture);

/* The coefficient c_p^2 of x^p, for p = `degree`; 0 above the highest. */
SG_API double sg_mixture_coefficient(const sg_mixture *mixture, size_t degree);

/* The derivative of xi of the given order at x; order 0 is xi itself. */
SG_API double sg_mixture_value(const sg_mixture *mixture, size_t order, double x);

/* Writes at most `size` bytes of text that parses back to the same mixture. Returns its whole
 * length, as snprintf does. */
SG_API size_t sg_mixture_format(const sg_mixture *mixture, char *text, size_t size);

#endif
