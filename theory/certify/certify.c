#include "theory/certify/certify.h"

#include "model/mixtures/mixture.h"
#include "support/files/atomic_file.h"
#include "support/number.h"
#include "support/options.h"
#include "theory/certify/checker/cavity.h"
#include "theory/certify/checker/checker.h"

#include <stdlib.h>

typedef struct certificate_storage {
    sg_certificate certificate;
    sg_mixture mixture;
    sg_proof proof;
    char problem[32];
} certificate_storage;

static const sg_certify_options defaults = {.struct_size = sizeof defaults, .tolerance = 1e-9};

void sg_certify_options_init(sg_certify_options *options, size_t struct_size) {
    sg_options_fill(options, struct_size, &defaults, sizeof defaults);
}

/* A short decimal strictly beyond `bound`, on the given side, with two digits of `width`. The last
 * test is all that the proof needs of it. */
static double round_outwards(double bound, double side, double width) {
    if (bound == 0) {
        return side * 1e-99;
    }
    const int place = (int)floor(fmax(log10(width) - 1, log10(fabs(bound)) - 14));
    double rounded = bound;
    for (long long units = llround(bound / pow(10, place)); !(side * (rounded - bound) > 0);
         units += (long long)side) {
        char text[SG_NUMBER_LENGTH];
        (void)snprintf(text, sizeof text, "%llde%d", units, place);
        rounded = sg_read_number(text, NULL);
    }
    return rounded;
}

/* The margin of a hundredth of the width lets a checker that rounds otherwise accept the claim. */
static sg_interval claim(sg_interval proved, double tolerance) {
    const double width = fmin(proved.hi - proved.lo, tolerance * proved.hi), margin = width / 100;
    return (sg_interval){round_outwards(proved.lo - margin, -1, width),
                         round_outwards(proved.hi + margin, 1, width)};
}

/* They are the finest witnesses, and the upper bounds stand without them. */
static bool drop_controls(sg_proof *proof) {
    const size_t count = proof->witness_count;
    proof->witness_count = 0;
    for (size_t i = 0; i < count; i++) {
        if (proof->witnesses[i].control) {
            free(proof->witnesses[i].steps);
        } else {
            proof->witnesses[proof->witness_count++] = proof->witnesses[i];
        }
    }
    return proof->witness_count < count;
}

static sg_status prove(const sg_mixture *mixture, const sg_certify_options *options,
                       sg_proof *proof, sg_error *error) {
    if (!(options->tolerance > 0)) {
        return sg_fail(error, SG_INVALID, "the tolerance must be positive, not %g",
                       options->tolerance);
    }
    *proof = (sg_proof){
        .spherical = options->spherical, .field = options->field, .degree = mixture->degree};
    for (size_t p = 1; p <= mixture->degree; p++) {
        proof->coefficients[p] = mixture->coefficients[p];
    }
    SG_TRY(sg_propose_witnesses(mixture, options, proof, error));
    sg_enclosures proved;
    const sg_watcher watcher = {options->progress, options->progress_user};
    const sg_status status = sg_proof_enclose(proof, watcher, &proved, error);
    SG_TRY(status == SG_TOO_LARGE && drop_controls(proof)
               ? sg_proof_enclose(proof, watcher, &proved, error)
               : status);
    if (!isfinite(proved.e_opt.hi)) {
        return sg_fail(error, SG_NOT_CONVERGED, "no upper bound could be proved for this model");
    }
    const double tolerance = fmin(options->tolerance, 1e-6);
    proof->claimed =
        (sg_enclosures){claim(proved.e_alg, tolerance), claim(proved.e_opt, tolerance)};
    return SG_OK;
}

const char *sg_cavity_source(bool trivial, bool regular_cut, size_t steps, bool *theorem) {
    *theorem = trivial || (regular_cut && steps <= 2);
    return trivial      ? "no share exceeds 1"
           : !*theorem  ? "the cavity method; we cite no proof that it gives a bound here"
           : steps == 1 ? "Coja-Oghlan, Loick, Mezei and Sorkin (2020)"
                        : "Harangi (arXiv:2506.21296)";
}

static void describe_cavity(certificate_storage *storage) {
    const sg_cavity_witness *tree = &storage->proof.cavity;
    sg_certificate *made = &storage->certificate;
    (void)snprintf(storage->problem, sizeof storage->problem, "%zu-xor", tree->arity);
    made->e_alg_lower = made->e_alg_upper = made->e_opt_lower = made->e_opt_upper = NAN;
    made->degree = tree->degree;
    made->rsb = tree->steps;
    made->problem = tree->cut ? "maxcut" : storage->problem;
    made->share_bound_lower = storage->proof.claimed_share.lo;
    made->share_bound_upper = storage->proof.claimed_share.hi;
    made->source =
        sg_cavity_source(made->share_bound_upper >= 1, tree->cut, tree->steps, &made->theorem);
}

/* Makes the certificate of a proof that was found or checked with this status. The certificate
 * takes over the proof, which is released after a failure. */
static sg_status hand_over(sg_proof *proof, const sg_mixture *mixture, sg_status status,
                           sg_certificate **certificate, sg_error *error) {
    certificate_storage *storage = status == SG_OK ? malloc(sizeof *storage) : NULL;
    if (!storage) {
        sg_proof_release(proof);
        return status == SG_OK ? sg_out_of_memory(error) : status;
    }
    storage->proof = *proof;
    storage->mixture = *mixture;
    storage->certificate = (sg_certificate){.mixture = &storage->mixture,
                                            .spherical = proof->spherical,
                                            .field = proof->field,
                                            .e_alg_lower = proof->claimed.e_alg.lo,
                                            .e_alg_upper = proof->claimed.e_alg.hi,
                                            .e_opt_lower = proof->claimed.e_opt.lo,
                                            .e_opt_upper = proof->claimed.e_opt.hi,
                                            .share_bound_lower = NAN,
                                            .share_bound_upper = NAN};
    if (proof->cavity.steps) {
        describe_cavity(storage);
    }
    *certificate = &storage->certificate;
    return SG_OK;
}

sg_status sg_certify(const sg_mixture *mixture, const sg_certify_options *options,
                     sg_certificate **certificate, sg_error *error) {
    sg_certify_options request = defaults;
    SG_TRY(SG_BEGIN_RESULT(mixture, certificate, error));
    SG_TRY(sg_options_overlay(&request, sizeof request, options, error));
    sg_proof proof = {0};
    return hand_over(&proof, mixture, prove(mixture, &request, &proof, error), certificate, error);
}

sg_status sg_certify_cavity(const sg_cavity_witness *tree, sg_certificate **certificate,
                            sg_error *error) {
    sg_interval share = IV_UNKNOWN;
    SG_TRY(sg_cavity_enclose(tree, &share, error));
    if (!isfinite(share.hi - share.lo)) {
        return sg_fail(error, SG_NOT_CONVERGED, "no bound could be proved for this tree");
    }
    sg_proof proof = {.cavity = *tree,
                      .claimed_share = claim(iv_add(share, iv_around(0, 1e-11)), 1)};
    const sg_mixture mixture = sg_mixture_pure(tree->arity);
    return hand_over(&proof, &mixture, SG_OK, certificate, error);
}

sg_status sg_certificate_save(const sg_certificate *certificate, const char *path,
                              sg_error *error) {
    if (!certificate || !path) {
        return sg_fail(error, SG_INVALID, "the certificate and the path must not be NULL");
    }
    sg_atomic_file file = {0};
    SG_TRY(sg_atomic_open(&file, path, error));
    sg_proof_write(&((const certificate_storage *)certificate)->proof, file.stream);
    return sg_atomic_commit(&file, error);
}

static sg_status check(const char *path, sg_watcher watcher, sg_proof *proof, sg_mixture *mixture,
                       sg_error *error) {
    SG_TRY(sg_proof_read(path, proof, error));
    if (proof->cavity.steps) {
        *mixture = sg_mixture_pure(proof->cavity.arity);
    } else {
        SG_TRY(sg_mixture_set(mixture, proof->coefficients, proof->degree + 1, error));
    }
    return sg_proof_check(proof, watcher, error);
}

sg_status sg_certificate_check(const char *path, sg_progress_fn progress, void *progress_user,
                               sg_certificate **certificate, sg_error *error) {
    if (!certificate || (*certificate = NULL, !path)) {
        return sg_fail(error, SG_INVALID, "the path and the result must not be NULL");
    }
    sg_proof proof = {0};
    sg_mixture mixture = {0};
    const sg_status status =
        check(path, (sg_watcher){progress, progress_user}, &proof, &mixture, error);
    return hand_over(&proof, &mixture, status, certificate, error);
}

void sg_certificate_free(sg_certificate *certificate) {
    if (certificate) {
        sg_proof_release(&((certificate_storage *)certificate)->proof);
        free(certificate);
    }
}
