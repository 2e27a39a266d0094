/* The families' laws against their definitions, and their optima against enumeration. The planted
 * laws and the tiles' ground states are those of Chook 0.2.0; see docs/reference/families.md. */
#include "model/generation/draft.h"
#include "verify/harness/claim.h"
#include "verify/harness/inputs/problems.h"

#include <math.h>
#include <stdlib.h>

static sg_instance *made(const char *family, size_t n, uint64_t seed, const char *parameter,
                         double value) {
    sg_instance *instance = NULL;
    REQUIRE_OK(sg_family_generate(family, n, seed, parameter != NULL,
                                  &(sg_setting){parameter, value}, &instance, &error));
    return instance;
}

static double best_found(const sg_instance *instance, sg_method method, size_t steps) {
    const sg_solve_options options = solve_options(method, steps, 1);
    sg_solve_result *result = solved(instance, &options);
    const double objective = result->objective;
    sg_solve_result_free(result);
    return objective;
}

typedef struct sample {
    double count, sum, squares;
} sample;

static void take(sample *all, double value) {
    all->count++;
    all->sum += value;
    all->squares += value * value;
}

static void claim_mean(const char *name, sample all, double expected, const char *origin) {
    const double mean = all.sum / all.count;
    claim_near(name, mean, expected,
               4 * sqrt(fmax(0, all.squares / all.count - mean * mean) / (all.count - 1)), origin);
}

static const sg_term_block *top_terms(const sg_instance *instance) {
    return &instance->given_terms.blocks[instance->given_terms.block_count - 1];
}

/* The weight as it was before the gauge hid it. */
static double bare_weight(const sg_instance *instance, size_t t) {
    const sg_term_block *block = top_terms(instance);
    double weight = block->weights[t];
    for (size_t k = 0; instance->planted && k < block->degree; k++) {
        weight *= instance->planted[block->indices[t * block->degree + k]];
    }
    return weight;
}

/* The variables that are not in `degree` terms, counting a repeated term by its weight. */
static double irregular(const sg_instance *instance, double degree, bool by_weight) {
    const sg_term_block *block = top_terms(instance);
    double *degrees = check_allocate(instance->given_terms.variables, sizeof *degrees), count = 0;
    for (size_t k = 0; k < block->count * block->degree; k++) {
        degrees[block->indices[k]] += by_weight ? fabs(block->weights[k / block->degree]) : 1;
    }
    for (size_t i = 0; i < instance->given_terms.variables; i++) {
        count += degrees[i] != degree;
    }
    free(degrees);
    return count;
}

static void claim_planted(const char *family, size_t n, const char *parameter, double value) {
    double gap = 0;
    sample gauge = {0};
    for (uint64_t seed = 0; seed < 20; seed++) {
        sg_instance *instance = made(family, n, seed, parameter, value);
        gap = fmax(gap,
                   fabs(best_found(instance, SG_METHOD_EXACT, 0) - sg_instance_optimum(instance)));
        for (size_t i = 0; i < n; i++) {
            take(&gauge, sg_instance_planted(instance)[i]);
        }
        sg_instance_free(instance);
    }
    claim_near(claim_name("%s, %s %g: planted less least", family, parameter ? parameter : "N",
                          parameter ? value : (double)n),
               gap, 0, 1e-12, "enumeration");
    claim_mean(claim_name("%s, %s %g: mean planted spin", family, parameter ? parameter : "N",
                          parameter ? value : (double)n),
               gauge, 0, "definition");
}

/* With M vectors of covariance (N delta - 1)/(N - 1), N J_ij has mean -M/(N - 1) and variance
 * M (1 + 1/(N - 1)^2), and the optimum is minus half the trace. */
static void claim_wishart(void) {
    const double n = 16, m = 8;
    sample mean = {0}, variance = {0}, optimum = {0};
    for (uint64_t seed = 0; seed < 4000; seed++) {
        sg_instance *instance = made("wishart", 16, seed, NULL, 0);
        const double coupling = n * bare_weight(instance, 0);
        take(&mean, coupling);
        take(&variance, pow(coupling + m / (n - 1), 2));
        take(&optimum, sg_instance_optimum(instance));
        sg_instance_free(instance);
    }
    claim_mean("wishart: mean of N J", mean, -m / (n - 1), "Wishart law");
    claim_mean("wishart: variance of N J", variance, m * (1 + 1 / ((n - 1) * (n - 1))),
               "Wishart law");
    claim_mean("wishart: mean optimum", optimum, -m / 2, "Wishart law");
}

/* A tile of class C_i has energy i - 6, and one with f frustrated faces breaks 2, 2 or 3 of 12. */
static void claim_tiles(void) {
    static const struct {
        const char *family, *parameter;
        size_t n;
        double chance, degree, energy; /* per spin */
    } cases[] = {{"tile-2d", "p1", 256, 0, 4, -2},     {"tile-2d", "p1", 256, 0.4, 4, -2.2},
                 {"tile-2d", "p3", 256, 0.4, 4, -1.8}, {"tile-2d", "p4", 256, 1, 4, -1},
                 {"tile-3d", "f22", 216, 0, 6, -1.5},  {"tile-3d", "f22", 216, 0.5, 6, -1.75},
                 {"tile-3d", "f42", 216, 1, 6, -2}};
    double wrong = 0;
    for (size_t c = 0; c < sizeof cases / sizeof *cases; c++) {
        sample energy = {0};
        for (uint64_t seed = 0; seed < 50; seed++) {
            sg_instance *instance =
                made(cases[c].family, cases[c].n, seed, cases[c].parameter, cases[c].chance);
            take(&energy, sg_instance_optimum(instance) / (double)cases[c].n);
            wrong += irregular(instance, cases[c].degree, false);
            sg_instance_free(instance);
        }
        claim_mean(claim_name("%s, %s %g: optimum per spin", cases[c].family, cases[c].parameter,
                              cases[c].chance),
                   energy, cases[c].energy, "tile classes");
    }
    claim_near("tiles: sites off the lattice's degree", wrong, 0, 0, "definition");
}

/* How many states of one tile, up to a flip of all, are as good as all spins up; 0 if any is
 * better, or if the bonds are no tile. */
static double tile_ground_states(const uint32_t *ends, const double *weights, size_t bonds) {
    uint32_t corners[8];
    size_t corner_of[24], count = 0, ties = 0;
    for (size_t k = 0; k < 2 * bonds; k++) {
        for (corner_of[k] = 0; corner_of[k] < count && corners[corner_of[k]] != ends[k];) {
            corner_of[k]++;
        }
        if (corner_of[k] == count) {
            if (count == 8) {
                return 0;
            }
            corners[count++] = ends[k];
        }
    }
    for (size_t flipped = 0; flipped < (size_t)1 << count; flipped++) {
        double change = 0;
        for (size_t b = 0; b < bonds; b++) {
            const size_t differ = flipped >> corner_of[2 * b] ^ flipped >> corner_of[2 * b + 1];
            change -= differ & 1 ? 2 * weights[b] : 0;
        }
        if (change < 0) {
            return 0;
        }
        ties += change == 0;
    }
    return (double)ties / 2;
}

extern const sg_family sg_family_tile_2d, sg_family_tile_3d, sg_family_xor_regular;

/* The energy is a sum over the tiles, so enumerating each proves the optimum at any size. A class
 * is known by its number of ground states. Without a disguise, bonds come tile by tile. */
static void claim_tile_class(const sg_family *family, const char *class, size_t parameter,
                             double ground_states) {
    const size_t bonds = family == &sg_family_tile_2d ? 4 : 12;
    sg_draft draft = {.n = 4096, .random = sg_random_stream(1, 0, 0), .terms.variables = 4096};
    draft.values[parameter] = 1;
    REQUIRE_OK(family->draw(&draft));
    const sg_term_block *block = draft.terms.blocks;
    double wrong = 0;
    for (size_t b = 0; b < block->count; b += bonds) {
        wrong +=
            tile_ground_states(block->indices + 2 * b, block->weights + b, bonds) != ground_states;
    }
    claim_near(claim_name("%s: tiles without %g ground states", class, ground_states), wrong, 0, 0,
               "enumeration");
    sg_polynomial_release(&draft.terms);
    free(draft.scratch);
}

/* The smallest cubic lattice of tiles has 64 spins, too many to enumerate whole. But a long search
 * must reach the planted energy, and never pass it. */
static void claim_cubes(const char *parameter, double chance) {
    double gap = 0;
    for (uint64_t seed = 0; seed < 10; seed++) {
        sg_instance *instance = made("tile-3d", 64, seed, parameter, chance);
        gap = fmax(gap, fabs(best_found(instance, SG_METHOD_TEMPERING, 2000) -
                             sg_instance_optimum(instance)));
        sg_instance_free(instance);
    }
    claim_near(claim_name("tile-3d, %s %g: planted less found", parameter, chance), gap, 0, 0,
               "tempering");
}

/* Of the 70 labelled cubic graphs on 6 vertices, 10 are bipartite; of the 20 graphs with 3 edges on
 * 4 vertices, the 4 triangles are not. */
static void claim_graphs(void) {
    sample cubic = {0}, sparse = {0}, lone_counts = {0};
    for (uint64_t seed = 0; seed < 3000; seed++) {
        sg_instance *instance = made("maxcut-regular", 6, seed, NULL, 0);
        take(&cubic, best_found(instance, SG_METHOD_EXACT, 0) == 9);
        sg_instance_free(instance);
        instance = made("maxcut-er", 4, seed, "degree", 1.5);
        take(&sparse, best_found(instance, SG_METHOD_EXACT, 0) == 3);
        sg_instance_free(instance);
        instance = made("maxcut-er", 20, seed, "degree", 2);
        take(&lone_counts, 20 - irregular(instance, 0, true));
        sg_instance_free(instance);
    }
    claim_mean("maxcut-regular, N 6: share bipartite", cubic, 1.0 / 7, "counting");
    claim_mean("maxcut-er, N 4: share bipartite", sparse, 0.8, "counting");
    double lone = 20; /* none of 20 edges is among a vertex's 19 of the 190 pairs */
    for (int k = 0; k < 20; k++) {
        lone *= (171.0 - k) / (190.0 - k);
    }
    claim_mean("maxcut-er, N 20: lone vertices", lone_counts, lone, "counting");
}

static void claim_regular(const char *family, size_t n, const char *parameter, double value,
                          double degree) {
    sg_instance *instance = made(family, n, 1, parameter, value);
    claim_near(claim_name("%s, N %zu: variables not in %g terms", family, n, degree),
               irregular(instance, degree, true), 0, 0, "definition");
    sg_instance_free(instance);
}

/* Four variables in two equations of two each form a ring, or else two pairs that stand twice.
 * Of the ways to match their copies, 48 give a ring and 12 do not; between two groups, 16 and 8. */
static void claim_regular_xor_law(bool gallager) {
    sample doubled = {0};
    for (uint64_t seed = 0; seed < 4000; seed++) {
        sg_draft draft = {.n = 4,
                          .values = {2, 2, gallager},
                          .random = sg_random_stream(seed, 0, 0),
                          .terms.variables = 4};
        REQUIRE_OK(sg_family_xor_regular.draw(&draft));
        const uint32_t *pairs = draft.terms.blocks->indices;
        bool twice = false;
        for (size_t t = 1; t < 4; t++) {
            twice |= pairs[2 * t] == pairs[0] && pairs[2 * t + 1] == pairs[1];
        }
        take(&doubled, twice);
        sg_polynomial_release(&draft.terms);
        free(draft.scratch);
    }
    claim_mean(claim_name("xor-regular, gallager %d, N 4: share with repeats", gallager), doubled,
               gallager ? 1.0 / 3 : 0.2, "counting");
}

static void claim_regular_xor(bool gallager) {
    sg_instance *instance = made("xor-regular", 3000, 1, "gallager", gallager);
    const sg_term_block *block = top_terms(instance);
    sample across = {0};
    for (const uint32_t *three = block->indices; three < block->indices + 3 * block->count;
         three += 3) {
        take(&across, (1U << three[0] % 3 | 1U << three[1] % 3 | 1U << three[2] % 3) == 7);
    }
    claim_near(claim_name("xor-regular, gallager %d: variables not in 4 terms", gallager),
               irregular(instance, 4, false), 0, 0, "definition");
    claim_mean(claim_name("xor-regular, gallager %d: share with every group", gallager), across,
               gallager ? 1 : 2.0 / 9, "definition");
    sg_instance_free(instance);
    claim_regular_xor_law(gallager);
}

static void claim_weights(const char *family, size_t n, const char *parameter, double value,
                          double fourth) {
    sg_instance *instance = made(family, n, 1, parameter, value);
    sample first = {0}, fourths = {0};
    for (size_t t = 0; t < top_terms(instance)->count; t++) {
        take(&first, bare_weight(instance, t));
        take(&fourths, pow(bare_weight(instance, t), 4));
    }
    claim_mean(claim_name("%s, N %zu: mean weight", family, n), first, 0, "definition");
    claim_mean(claim_name("%s, N %zu: fourth moment", family, n), fourths, fourth, "definition");
    sg_instance_free(instance);
}

/* Any one solution breaks each random clause with the same chance, independently. */
static void claim_clauses(const char *family, double chance) {
    const int8_t spins[12] = {1, 1, 1, 1, 1, 1, 1, 1, 1, -1, -1, -1};
    sample mean = {0}, variance = {0};
    for (uint64_t seed = 0; seed < 2000; seed++) {
        sg_instance *instance = made(family, 12, seed, "alpha", 5);
        double broken = 0;
        REQUIRE_OK(sg_instance_objective(instance, spins, &broken, &error));
        take(&mean, broken);
        take(&variance, pow(broken - 60 * chance, 2));
        sg_instance_free(instance);
    }
    claim_mean(claim_name("%s: mean broken", family), mean, 60 * chance, "binomial law");
    claim_mean(claim_name("%s: variance of broken", family), variance, 60 * chance * (1 - chance),
               "binomial law");
}

/* No |C_k| can be below 1 where N - k is odd, and Barker's sequences have only those. */
static void claim_sequences(void) {
    for (size_t n = 11; n <= 13; n += 2) {
        sg_instance *instance = made("labs", n, 1, NULL, 0);
        claim_near(claim_name("labs, N %zu: least energy", n),
                   best_found(instance, SG_METHOD_EXACT, 0), (double)(n - 1) / 2, 0,
                   "Barker sequence");
        sg_instance_free(instance);
    }
}

/* The theory is a limit in N and then in the degree, which a search at this size comes within 8%
 * of. */
static void claim_prediction(const char *family, const char *parameter, double value) {
    sg_instance *instance = made(family, 400, 1, parameter, value);
    sg_prediction *prediction = NULL;
    REQUIRE_OK(sg_instance_predict(instance, &prediction, &error));
    const double found =
        sg_instance_to_energy(instance, best_found(instance, SG_METHOD_ANNEAL, 1000));
    claim_near(claim_name("%s: energy found over predicted", family),
               found / sg_instance_to_energy(instance, prediction->objective), 1, 0.08,
               "large degree");
    sg_prediction_free(prediction);
    sg_instance_free(instance);
}

int main(void) {
    claim_planted("wishart", 18, "alpha", 0.25);
    claim_planted("wishart", 18, "discrete", 1);
    claim_planted("tile-2d", 16, "p1", 0.5);
    claim_planted("tile-2d", 16, "p3", 0.5);
    claim_planted("xorsat", 18, NULL, 0);
    claim_wishart();
    claim_tiles();
    const size_t none = SG_FAMILY_PARAMETERS - 1;
    claim_tile_class(&sg_family_tile_2d, "C1", 0, 1);
    claim_tile_class(&sg_family_tile_2d, "C2", none, 2);
    claim_tile_class(&sg_family_tile_2d, "C3", 1, 3);
    claim_tile_class(&sg_family_tile_2d, "C4", 2, 4);
    claim_tile_class(&sg_family_tile_3d, "F22", 0, 4);
    claim_tile_class(&sg_family_tile_3d, "F42", 1, 2);
    claim_tile_class(&sg_family_tile_3d, "F6", none, 8);
    claim_cubes("f22", 0);
    claim_cubes("f22", 1);
    claim_cubes("f42", 1);
    claim_graphs();
    claim_regular("maxcut-regular", 1000, "degree", 4, 4);
    claim_regular("maxcut-regular", 100, "degree", 49, 49);
    claim_regular("maxcut-regular", 101, "degree", 70, 70);
    claim_regular("xorsat", 1000, NULL, 0, 3);
    claim_regular_xor(false);
    claim_regular_xor(true);
    claim_regular("ea", 81, "dimension", 2, 4);
    claim_regular("ea", 27, "dimension", 3, 6);
    claim_weights("sk-bimodal", 200, NULL, 0, 1);
    claim_weights("ea", 1000, "gaussian", 0, 1);
    claim_weights("ea", 8000, "gaussian", 1, 3);
    claim_weights("xor-regular", 3000, NULL, 0, 0.0625);
    claim_clauses("max-xor", 0.5);
    claim_clauses("max-sat", 0.125);
    claim_sequences();
    claim_prediction("sk-bimodal", NULL, 0);
    claim_prediction("maxcut-er", "degree", 20);
    claim_prediction("max-xor", "alpha", 20);
    claim_prediction("max-sat", "alpha", 100);
    return claim_summary();
}
