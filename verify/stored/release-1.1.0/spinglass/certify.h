/* Proved bounds on e_alg and e_opt, at zero temperature. The solvers only propose step functions
 * gamma. A checker, which shares no numerical code with them, derives the bounds in interval
 * arithmetic with every truncation bounded. A saved certificate lets anyone repeat that check. */
#ifndef SPINGLASS_CERTIFY_H
#define SPINGLASS_CERTIFY_H

#include "spinglass/mixture.h"

/* The options of sg_certify. */
typedef struct sg_certify_options {
    size_t struct_size;
    bool spherical; /* spins on the sphere, in place of Ising spins */
    double field;   /* the uniform field; default 0 */
    /* The width to aim at, in units of sqrt(2 xi(1)); default 1e-9. It sets the effort only, and
     * counts as at least 1e-12 and at most 1e-4. The bounds hold whether or not it is met. */
    double tolerance;
    sg_progress_fn progress; /* may be NULL */
    void *progress_user;
} sg_certify_options;

/* Fills the options with their defaults. */
SG_API void sg_certify_options_init(sg_certify_options *options, size_t struct_size);

/* Bounds that have been proved, per spin, and the model that they are for. */
typedef struct sg_certificate {
    /* The model. Its coefficients and its field are these doubles exactly. */
    const sg_mixture *mixture;
    bool spherical;
    double field;

    /* Each inequality is strict, and also holds for any decimal that reads as the same double. */
    double e_alg_lower, e_alg_upper;
    double e_opt_lower, e_opt_upper;

    /* A certificate of a cavity bound (cavity.h) has a degree, and its four bounds above are NaN.
     * It encloses the formula's value. `theorem` and `source` say whether that bounds the share. */
    size_t degree, rsb;
    const char *problem; /* "maxcut" or "K-xor" */
    double share_bound_lower, share_bound_upper;
    bool theorem;
    const char *source;
} sg_certificate;

/* Proves lower and upper bounds on e_alg and e_opt. `options` may be NULL. */
SG_API sg_status sg_certify(const sg_mixture *mixture, const sg_certify_options *options,
                            sg_certificate **certificate, sg_error *error);

/* Saves the proof for sg_certificate_check. The file is replaced whole or not at all. */
SG_API sg_status sg_certificate_save(const sg_certificate *certificate, const char *path,
                                     sg_error *error);

/* Reads a certificate and proves its bounds anew. SG_INVALID if the file is damaged or does not
 * prove what it claims. `progress` may be NULL. */
SG_API sg_status sg_certificate_check(const char *path, sg_progress_fn progress,
                                      void *progress_user, sg_certificate **certificate,
                                      sg_error *error);

/* Frees a certificate. */
SG_API void sg_certificate_free(sg_certificate *certificate);

#endif
