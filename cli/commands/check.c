#include "cli/json.h"
#include "cli/parsing/arguments.h"
#include "cli/progress.h"
#include "cli/threshold_text.h"
#include "support/number.h"

static sg_status present_cavity(const cli_arguments *arguments, const sg_certificate *proved,
                                sg_error *error) {
    const char *basis = proved->theorem ? "theorem" : "prediction";
    if (cli_has(arguments, "json")) {
        return cli_json_print(json_pack("{s:s, s:i, s:i, s:f, s:f, s:s, s:s}", "problem",
                                        proved->problem, "degree", (int)proved->degree,
                                        "steps_used", (int)proved->rsb,
                                        "share_bound_certified_lower", proved->share_bound_lower,
                                        "share_bound_certified_upper", proved->share_bound_upper,
                                        "basis", basis, "source", proved->source),
                              error);
    }
    printf("%s, regular, degree %zu, %zuRSB\n\n", proved->problem, proved->degree, proved->rsb);
    threshold_print_proved("share_bound", proved->share_bound_lower, proved->share_bound_upper);
    printf("\nThat the best share is at most share_bound is a %s of %s.\n", basis, proved->source);
    return SG_OK;
}

static sg_status present(const cli_arguments *arguments, const sg_certificate *proved,
                         sg_error *error) {
    char xi[SG_MIXTURE_TEXT_LENGTH];
    (void)sg_mixture_format(proved->mixture, xi, sizeof xi);
    if (cli_has(arguments, "json")) {
        return cli_json_print(json_pack("{s:s, s:s, s:f, s:f, s:f, s:f, s:f}", "xi", xi, "spins",
                                        proved->spherical ? "spherical" : "ising", "field",
                                        proved->field, "e_alg_certified_lower", proved->e_alg_lower,
                                        "e_alg_certified_upper", proved->e_alg_upper,
                                        "e_opt_certified_lower", proved->e_opt_lower,
                                        "e_opt_certified_upper", proved->e_opt_upper),
                              error);
    }
    /* Unlike a heading, the statement of a proof is neither shortened nor rounded. */
    char field[SG_NUMBER_LENGTH];
    printf("%s spins, xi = %s, zero temperature, field %s\n\n",
           proved->spherical ? "Spherical" : "Ising", xi, sg_write_number(proved->field, field));
    threshold_print_proved("e_alg", proved->e_alg_lower, proved->e_alg_upper);
    threshold_print_proved("e_opt", proved->e_opt_lower, proved->e_opt_upper);
    return SG_OK;
}

static sg_status run(const cli_arguments *arguments, sg_error *error) {
    cli_progress bar = cli_progress_start();
    sg_certificate *certificate = NULL;
    sg_status status = sg_certificate_check(arguments->operands[0], cli_progress_update, &bar,
                                            &certificate, error);
    cli_progress_end(&bar);
    if (status == SG_OK) {
        status = (certificate->degree ? present_cavity : present)(arguments, certificate, error);
    }
    sg_certificate_free(certificate);
    return status;
}

const cli_command cli_command_check = {
    .name = "check",
    .summary = "verify a certificate of bounds on the thresholds",
    .operands = "FILE",
    .min_operands = 1,
    .max_operands = 1,
    .description =
        "Checks the certificate that threshold --certificate saved in FILE. It proves the bounds "
        "again in interval arithmetic, without the solver that found them, and prints them with "
        "their model. It fails if the file does not prove what it claims.",
    .examples = "spinglass threshold --model sk --tol 1e-6 --certificate sk.certificate\n"
                "spinglass check sk.certificate",
    .run = run};
