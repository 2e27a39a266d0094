/* Sweeps of replicas: every instruction set must give the reference's bits, the values must follow
 * the flips exactly, and spins must flip as often as the Metropolis rule says. */
#include "kernels/replicas/replicas.h"
#include "solvers/sampling/thermal_layout.h"
#include "support/numerics/random.h"
#include "verify/harness/claim.h"
#include "verify/harness/thermal.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    N = 601, /* over two of the stretches in which gains are added up */
    REACH = 4,
    PERIOD = 1024
};

/* A ring in which each spin is coupled to the REACH nearest on either side, or to fewer. */
typedef struct ring {
    int32_t weights[N][REACH], bias[N];
    size_t offsets[N + 1];
    sg_replica_edge edges[2 * N * REACH];
    uint32_t totals[N], bonuses[N], noise[PERIOD + SG_REPLICAS];
    float reactions[N], variates[PERIOD + SG_REPLICAS];
    uint64_t lanes[N];
    int64_t values[SG_REPLICAS];
} ring;

/* Weights are at their limit or 0, so that some fields fill their integers. */
static void fill(ring *self, size_t width, int32_t size, sg_random *random) {
    memset(self, 0, sizeof *self);
    for (size_t i = 0; i < N; i++) {
        for (size_t k = 0; k < REACH; k++) {
            self->weights[i][k] = size * ((int32_t)(sg_random_bits(random) % 5 + 2) / 2 - 2);
        }
        self->bias[i] = (int32_t)(sg_random_bits(random) % 15) - 7;
        self->reactions[i] = (float)(size * sg_random_uniform(random));
        self->lanes[i] = sg_random_bits(random);
    }
    for (size_t i = 0, e = 0; i < N; self->offsets[++i] = e) {
        int32_t total = self->bias[i];
        for (size_t k = 0; k < (size_t)2 * REACH; k++) {
            const size_t j = (k % 2 ? i + k / 2 + 1 : i + N - k / 2 - 1) % N;
            const int32_t weight = self->weights[k % 2 ? i : j][k / 2];
            self->edges[e] = (sg_replica_edge){(uint32_t)j, sg_repeated(2 * weight, width)};
            e += weight != 0;
            total += weight;
        }
        self->totals[i] = sg_repeated(total, width);
    }
    for (size_t k = 0; k < PERIOD + SG_REPLICAS; k++) {
        self->variates[k] = (float)-log(sg_random_uniform(random)) - 0.02f;
    }
}

static int64_t value_of(const ring *self, size_t replica) {
    int64_t value = 0;
    for (size_t i = 0; i < N; i++) {
        int64_t field = self->bias[i];
        for (size_t k = 0; k < REACH; k++) {
            field += self->lanes[(i + k + 1) % N] >> replica & 1 ? -self->weights[i][k]
                                                                 : self->weights[i][k];
        }
        value += self->lanes[i] >> replica & 1 ? -field : field;
    }
    return value;
}

/* Returns how many values have gone astray. */
static double exercise(sg_isa isa, ring *self, size_t width, int32_t size) {
    const sg_replica_kernels kernels = sg_replica_kernels_for(isa);
    const sg_replica_range range = {1, N, width, self->noise, PERIOD};
    sg_replicas replicas = {self->offsets, self->edges, self->totals,
                            self->bonuses, self->lanes, {0}};
    for (size_t r = 0; r < SG_REPLICAS; r++) {
        replicas.values[r] = value_of(self, r);
    }
    for (size_t sweep = 0; sweep < 6; sweep++) {
        const float heat = sweep ? 1 / (float)sweep : 1e9f;
        kernels.set_noise(&range, self->variates, heat * (float)size);
        kernels.set_bonuses(&replicas, &range, self->reactions, heat);
        kernels.sweep(&replicas, &range, sweep);
        kernels.copy(self->lanes, N, 63 - sweep, 7 * sweep);
        replicas.values[7 * sweep] = replicas.values[63 - sweep];
    }
    memcpy(self->values, replicas.values, sizeof self->values);
    double astray = 0;
    for (size_t r = 0; r < SG_REPLICAS; r++) {
        astray += replicas.values[r] != value_of(self, r);
    }
    return astray;
}

static void claim_twins(sg_isa isa, ring rings[2]) {
    static const int32_t sizes[] = {15, 4095, 1 << 23};
    sg_random random = sg_random_stream(1, 0, 0);
    double differing = 0, astray = 0;
    for (size_t k = 0; k < 3; k++) {
        fill(&rings[0], (size_t)1 << k, sizes[k], &random);
        memcpy(&rings[1], &rings[0], sizeof *rings);
        astray += exercise(SG_ISA_REFERENCE, &rings[0], (size_t)1 << k, sizes[k]);
        astray += exercise(isa, &rings[1], (size_t)1 << k, sizes[k]);
        differing += memcmp((const char *)&rings[0], (const char *)&rings[1], sizeof *rings) != 0;
    }
    if (isa > SG_ISA_REFERENCE) {
        claim_near(claim_name("replica kernels, %s: widths that differ", sg_isa_name(isa)),
                   differing, 0, 0, "reference kernels");
    }
    claim_near(claim_name("replica kernels, %s: wrong values", sg_isa_name(isa)), astray, 0, 0,
               "direct sums");
}

/* Free spins in a field of 3, at a temperature of 4, with the variates at their quantiles. */
static void claim_flip_rate(ring *self) {
    memset(self, 0, sizeof *self);
    for (size_t k = 0; k < PERIOD + SG_REPLICAS; k++) {
        self->variates[k] = (float)-log(((double)(k * 397 % PERIOD) + 0.5) / PERIOD);
        self->totals[k % N] = sg_repeated(3, 1);
    }
    const sg_replica_kernels kernels = sg_replica_kernels_for(sg_isa_selected());
    const sg_replica_range range = {0, N, 1, self->noise, PERIOD};
    sg_replicas replicas = {self->offsets, self->edges, self->totals,
                            self->bonuses, self->lanes, {0}};
    kernels.set_noise(&range, self->variates, 4);
    kernels.sweep(&replicas, &range, 99);
    const double chance = exp(-1.5), tries = N * SG_REPLICAS;
    double flips = 0;
    for (size_t i = 0; i < N; i++) {
        flips += __builtin_popcountll(self->lanes[i]);
    }
    claim_near("replicas: rate of flips", flips / tries, chance,
               4 * sqrt(chance * (1 - chance) / tries), "closed form");
}

/* On every kind of instance, against the reference kernel and the instance's own score. */
static void claim_thermal_sweeps(sg_isa isa) {
    enum {
        SPINS = 11
    };
    double differing = 0, astray = 0;
    for (size_t kind = 0; kind < THERMAL_KINDS; kind++) {
        sg_instance *instance = thermal_instance(kind, SPINS, 1);
        sg_score_terms list;
        sg_pool pool = {0};
        sg_thermal_layout made, *layout = &made;
        REQUIRE_OK(sg_list_score_terms(instance, &list, &error));
        REQUIRE_OK(sg_thermal_layout_create(&list, &pool, layout, &error));
        uint64_t lanes[2][SPINS] = {{0}};
        int64_t values[2][SG_REPLICAS] = {{0}};
        for (size_t k = 0; k < 40; k++) {
            sg_replica_kernels_for(k % 2 ? isa : SG_ISA_REFERENCE)
                .thermal_sweep(&layout->terms, lanes[k % 2], values[k % 2],
                               k / 2 * 0x9e3779b97f4a7c15U, (float)(1 / layout->unit), k % 6 < 2);
        }
        differing += memcmp(lanes[0], lanes[1], sizeof *lanes) != 0;
        for (size_t r = 0; r < SG_REPLICAS; r++) {
            int8_t spins[SPINS];
            for (size_t i = 0; i < SPINS; i++) {
                spins[i] = lanes[1][i] >> r & 1 ? -1 : 1;
            }
            double score = 0;
            REQUIRE_OK(sg_instance_score(instance, spins, &score, &error));
            astray =
                fmax(astray, fabs(layout->constant + layout->unit * (double)values[1][r] - score));
        }
        sg_pool_release(&pool);
        sg_polynomial_release(&list.copy);
        sg_instance_free(instance);
    }
    if (isa > SG_ISA_REFERENCE) {
        claim_near(claim_name("thermal sweeps, %s: kinds that differ", sg_isa_name(isa)), differing,
                   0, 0, "reference kernels");
    }
    claim_at_most(claim_name("thermal sweeps, %s: error of scores", sg_isa_name(isa)), astray, 1e-5,
                  "direct sums");
}

int main(void) {
    ring *rings = check_allocate(2, sizeof *rings);
    for (sg_isa isa = SG_ISA_REFERENCE; isa <= sg_isa_selected(); isa++) {
        claim_twins(isa, rings);
        claim_thermal_sweeps(isa);
    }
    claim_flip_rate(rings);
    free(rings);
    return claim_summary();
}
