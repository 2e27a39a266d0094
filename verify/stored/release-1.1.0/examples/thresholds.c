/* The thresholds of a model, and how near a search of one random instance gets.
 *
 *     cc thresholds.c $(pkg-config --cflags --libs spinglass) && ./a.out "x^2/2 + x^3/4" */
#include <spinglass/spinglass.h>

#include <stdio.h>

static sg_status print_thresholds(const sg_mixture *mixture, sg_error *error) {
    sg_threshold_options options;
    sg_threshold_options_init(&options, sizeof options);
    options.tolerance = 1e-6;
    sg_threshold_result *result = NULL;
    const sg_status status = sg_threshold(mixture, &options, &result, error);
    if (status == SG_OK) {
        printf("e_alg = %.6f +- %.0e\n", result->e_alg.value, result->e_alg.error);
        printf("e_opt = %.6f +- %.0e\n", result->e_opt.value, result->e_opt.error);
    }
    sg_threshold_result_free(result);
    return status;
}

static sg_status print_search(const sg_mixture *mixture, sg_error *error) {
    sg_solve_options options;
    sg_solve_options_init(&options, sizeof options);
    options.steps = 300;
    sg_instance *instance = NULL;
    sg_solve_result *result = NULL;
    sg_status status = sg_instance_generate(mixture, 100, /* seed */ 1, &instance, error);
    if (status == SG_OK) {
        status = sg_solve(instance, &options, &result, error);
    }
    if (status == SG_OK) {
        printf("found   %.6f with %zu spins\n", result->energy, result->variables);
    }
    sg_solve_result_free(result);
    sg_instance_free(instance);
    return status;
}

int main(int argc, char **argv) {
    sg_error error;
    sg_mixture *mixture = NULL;
    const bool failed = sg_mixture_parse(argc > 1 ? argv[1] : "3-spin", &mixture, &error) ||
                        print_thresholds(mixture, &error) || print_search(mixture, &error);
    if (failed) {
        (void)fprintf(stderr, "%s\n", error.message);
    }
    sg_mixture_free(mixture);
    return failed;
}
