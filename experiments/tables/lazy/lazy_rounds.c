/* On 3-spin with 100 gradients, step lengths with eight free parameters do no better than uneven
 * steps, and rounding steps at the end gain less than the steps of IAMP that they replace. */
#include "experiments/iamp/trials.h"

enum {
    N = 100000
};

static const sg_trial_point curve[] = {{N, 2, 4},  {N, 3, 4},  {N, 4, 4},   {N, 6, 4},  {N, 8, 4},
                                       {N, 11, 4}, {N, 15, 4}, {N, 20, 3},  {N, 27, 3}, {N, 36, 3},
                                       {N, 50, 3}, {N, 70, 2}, {N, 101, 2}, {0}};

/* The first step of these methods takes no gradient. */
static const sg_trial_point hundred_gradients[] = {{SG_MILLION, 101, 4}, {0}};

static const sg_trials trials = {4, (const sg_trial_curve[]){
                                        {"sk", "iamp", .points = curve},
                                        {"sk", "iamp-uneven", .points = curve},
                                        {"sk", "tap", .points = curve},
                                        {"sk", "bsb", .points = curve},
                                        {"sk", "dsb", .points = curve},
                                        {"3-spin", "iamp", .points = curve},
                                        {"3-spin", "iamp-uneven", .points = curve},
                                        {"3-spin", "tap", .points = curve},
                                        {"3-spin", "bsb", .points = curve},
                                        {"3-spin", "dsb", .points = curve},
                                        {"sk", "iamp", .points = hundred_gradients},
                                        {"sk", "iamp-uneven", .points = hundred_gradients},
                                        {"sk", "tap", .points = hundred_gradients},
                                        {"3-spin", "iamp", .points = hundred_gradients},
                                        {"3-spin", "iamp-uneven", .points = hundred_gradients},
                                        {"3-spin", "tap", .points = hundred_gradients},
                                        {0},
                                    }};

const sg_experiment sg_experiment_lazy_rounds = {
    .name = "lazy-rounds",
    .summary = "the energies of the methods that take only gradients, against their number",
    SG_TRIALS(trials),
};
