/* Steps IAMP on the SK model with controls of our own, and with the optimal ones.
 *
 *     cc own_controls.c $(pkg-config --cflags --libs spinglass) -lm && ./a.out */
#include <spinglass/spinglass.h>

#include <math.h>
#include <stdio.h>

/* The controls of a constant gamma, as if the magnetisation at time t were tanh(x / sqrt(1 - t)):
 * u is its slope, and v = gamma m is the drift. The library normalises u. */
static void tanh_controls(double t, size_t n, const float *x, float *u, float *v, void *user) {
    const float gamma = *(const float *)user;
    const float width = (float)sqrt(1.01 - t);
    for (size_t i = 0; i < n; i++) {
        const float m = tanhf(x[i] / width);
        u[i] = (1 - m * m) / width;
        v[i] = gamma * m;
    }
}

static sg_status run(const sg_instance *instance, sg_iamp_controls_fn controls, const char *name,
                     sg_error *error) {
    float gamma = 1;
    sg_iamp_options options;
    sg_iamp_options_init(&options, sizeof options);
    options.steps = 200;
    options.controls = controls;
    options.controls_user = &gamma;

    sg_iamp *iamp = NULL;
    sg_status status = sg_iamp_create(instance, &options, &iamp, error);
    for (size_t step = 1; status == SG_OK && !sg_iamp_finished(iamp); step++) {
        double energy = 0;
        status = sg_iamp_step(iamp, error);
        if (status == SG_OK && step % 50 == 0) {
            status = sg_iamp_measure(iamp, SG_IAMP_UNROUNDED_ENERGY, &energy, error);
            printf("  t = %.2f  H(m)/N = %.4f\n", sg_iamp_time(iamp), energy);
        }
    }
    if (status == SG_OK) {
        printf("%s controls: rounded energy %.4f\n", name, sg_iamp_energy(iamp, 0));
    }
    sg_iamp_free(iamp);
    return status;
}

int main(void) {
    sg_error error;
    sg_mixture *mixture = NULL;
    sg_instance *instance = NULL;
    const bool failed = sg_mixture_parse("sk", &mixture, &error) ||
                        sg_instance_generate(mixture, 2000, /* seed */ 1, &instance, &error) ||
                        run(instance, tanh_controls, "own", &error) ||
                        run(instance, NULL, "optimal", &error);
    if (failed) {
        (void)fprintf(stderr, "%s\n", error.message);
    }
    sg_instance_free(instance);
    sg_mixture_free(mixture);
    return failed;
}
