#include "solvers/moves/replicas.h"

#include <stdlib.h>
#include <string.h>

enum {
    VARIATES = 8192,
    SAMPLED = 1024,
    LONGEST_PERIOD = 4096,
    LEAST_SWEEPS = 3 /* of a generation */
};

/* The end of a cooling, in which the temperature and the bonuses fall to zero. */
static const double freezing = 0.04;

const float *sg_replica_variates(sg_search *search) {
    float *variates = sg_search_allocate(search, VARIATES + SG_REPLICAS, sizeof *variates);
    for (size_t k = 0; variates && k < VARIATES + SG_REPLICAS; k++) {
        /* The shift makes 2% of them negative, and those refuse a flip that costs nothing. If all
         * such flips were taken, domain walls would move in step and never meet. */
        variates[k] = -logf((float)sg_random_uniform(&search->random)) - 0.02f;
    }
    return variates;
}

/* Takes sums that are binned by each byte of a word, and adds up those of each bit. */
static void sum_bins(int64_t bins[SG_REPLICAS / 8][256], int64_t sums[SG_REPLICAS]) {
    for (size_t r = SG_REPLICAS; r-- > 0;) {
        const size_t half = (size_t)1 << r % 8;
        sums[r] = 0;
        for (size_t bits = 0; bits < half; bits++) {
            sums[r] += bins[r / 8][half + bits];
            bins[r / 8][bits] += bins[r / 8][half + bits];
        }
    }
}

/* The values, less that of the point with every spin up. Weights are binned by each byte of the
 * lanes that lose them. */
static void find_values(const sg_layout *layout, const uint64_t *lanes,
                        int64_t values[SG_REPLICAS]) {
    const sg_graph *graph = &layout->graph;
    int64_t bins[SG_REPLICAS / 8][256] = {{0}};
    for (size_t i = 0; i < graph->n; i++) {
        for (size_t byte = 0; graph->bias[i] && byte < SG_REPLICAS / 8; byte++) {
            bins[byte][lanes[i] >> 8 * byte & 255] -= 2 * (int64_t)graph->bias[i];
        }
        for (size_t e = graph->offsets[i]; e < graph->offsets[i + 1]; e++) {
            const uint64_t differ = lanes[i] ^ lanes[graph->neighbours[e]];
            for (size_t byte = 0; graph->neighbours[e] < i && byte < SG_REPLICAS / 8; byte++) {
                bins[byte][differ >> 8 * byte & 255] -= 2 * (int64_t)graph->weights[e];
            }
        }
    }
    sum_bins(bins, values);
}

void sg_rank_replicas(const int64_t values[SG_REPLICAS], size_t ranks[SG_REPLICAS]) {
    for (size_t r = 0; r < SG_REPLICAS; r++) {
        size_t place = r;
        for (; place > 0 && values[ranks[place - 1]] < values[r]; place--) {
            ranks[place] = ranks[place - 1];
        }
        ranks[place] = r;
    }
}

typedef struct cooler {
    sg_search *search;
    const sg_replica_graph *graph;
    const float *variates;
    sg_replica_kernels kernels;
    sg_replicas replicas;
    sg_replica_range ranges[SG_REPLICA_WIDTHS];
    int64_t sums[SG_REPLICAS]; /* of the generation's values, less those of the first replica */
} cooler;

static void set_temperature(cooler *self, double temperature, double bonus) {
    const size_t skipped = sg_random_bits(&self->search->random) % (VARIATES - LONGEST_PERIOD);
    for (const sg_replica_range *range = self->ranges; range < self->ranges + SG_REPLICA_WIDTHS;
         range++) {
        if (range->noise) {
            self->kernels.set_noise(range, self->variates + skipped,
                                    (float)(temperature / self->graph->unit));
            self->kernels.set_bonuses(&self->replicas, range, self->graph->reactions, (float)bonus);
            self->search->work += (double)(range->period + range->end - range->begin) / 8;
        }
    }
}

static void sweep(cooler *self) {
    for (size_t k = 0; k < SG_REPLICA_WIDTHS; k++) {
        if (self->ranges[k].noise) {
            self->kernels.sweep(&self->replicas, &self->ranges[k],
                                sg_random_bits(&self->search->random));
        }
    }
    for (size_t r = 0; r < SG_REPLICAS; r++) {
        self->sums[r] += self->replicas.values[r] - self->replicas.values[0];
    }
    self->search->work += self->graph->sweep_work;
}

static double deviation(const int64_t values[SG_REPLICAS]) {
    double sum = 0, squares = 0;
    for (size_t r = 0; r < SG_REPLICAS; r++) {
        const double offset = (double)(values[r] - values[0]);
        sum += offset;
        squares += offset * offset;
    }
    return sqrt(fmax(0, squares - sum * sum / SG_REPLICAS) / SG_REPLICAS);
}

/* Marks down the replicas by their overlap with the avoided solution, on a sample of the spins. */
static void avoid(cooler *self, const sg_cooling *cooling) {
    const size_t n = self->graph->n, stride = n / SAMPLED + 1;
    int64_t bins[SG_REPLICAS / 8][256] = {{0}}, overlaps[SG_REPLICAS], count = 0;
    for (size_t k = 0; k < n; k += stride, count++) {
        const uint64_t differ =
            self->replicas.lanes[k] ^ sg_all_lanes(cooling->avoided[self->graph->originals[k]]);
        for (size_t byte = 0; byte < SG_REPLICAS / 8; byte++) {
            bins[byte][differ >> 8 * byte & 255]++;
        }
    }
    sum_bins(bins, overlaps);
    for (size_t r = 0; r < SG_REPLICAS; r++) {
        overlaps[r] = llabs(count - 2 * overlaps[r]);
    }
    const double weight = cooling->avoidance * deviation(self->sums) / (1 + deviation(overlaps));
    for (size_t r = 0; r < SG_REPLICAS; r++) {
        self->sums[r] -= (int64_t)(weight * (double)(overlaps[r] - overlaps[0]));
    }
    self->search->work += 2000 + 4 * (double)count;
}

/* Ranks by the mean value over the generation, which has less thermal noise than the last one. */
static void select_replicas(cooler *self, double replaced) {
    size_t ranks[SG_REPLICAS];
    sg_rank_replicas(self->sums, ranks);
    const size_t count = (size_t)(replaced + sg_random_uniform(&self->search->random));
    for (size_t k = 0; k < count && k < SG_REPLICAS / 2; k++) {
        const size_t from = ranks[k], to = ranks[SG_REPLICAS - 1 - k];
        self->kernels.copy(self->replicas.lanes, self->graph->n, from, to);
        self->replicas.values[to] = self->replicas.values[from];
    }
    memset(self->sums, 0, sizeof self->sums);
    self->search->work += 800 + (double)(count * self->graph->n) / 8;
}

static void cool(cooler *self, const sg_cooling *cooling, sg_schedule *schedule) {
    double next_generation = 0;
    for (size_t sweeps = 0; sg_schedule_next(schedule); sweeps++) {
        const double progress = schedule->progress, warmth = fmin(1, (1 - progress) / freezing);
        if (progress == 0 || (sweeps >= LEAST_SWEEPS && progress >= next_generation)) {
            if (cooling->avoided) {
                avoid(self, cooling);
            }
            select_replicas(self, progress > 0 ? cooling->replaced : 0);
            const double bonus =
                cooling->bonus + progress * (cooling->final_bonus - cooling->bonus);
            set_temperature(self, warmth * sg_temperature_at(cooling->range, progress),
                            warmth * bonus);
            next_generation = progress + 1 / cooling->generations;
            sweeps = 0;
        }
        sweep(self);
    }
    set_temperature(self, 0, 0);
    for (size_t k = 0; k < LEAST_SWEEPS && !sg_search_overdue(self->search); k++) {
        sweep(self);
    }
}

void sg_cool_replicas(const sg_layout *layout, const sg_replica_graph *graph, const float *variates,
                      const sg_cooling *cooling, sg_schedule schedule, uint64_t *lanes,
                      int64_t values[SG_REPLICAS]) {
    sg_search *search = schedule.search;
    const sg_pool mark = search->pool;
    cooler self = {.search = search,
                   .graph = graph,
                   .variates = variates,
                   .kernels = sg_replica_kernels_for(search->run->solver->isa),
                   .replicas = {graph->offsets,
                                graph->edges,
                                graph->totals,
                                sg_search_allocate(search, graph->n, sizeof(uint32_t)),
                                sg_search_allocate(search, graph->n, sizeof(uint64_t)),
                                {0}}};
    for (size_t k = 0; k < SG_REPLICA_WIDTHS; k++) {
        sg_replica_range *range = &self.ranges[k];
        *range = graph->ranges[k];
        range->period = graph->n < 256 ? LONGEST_PERIOD / 4 : LONGEST_PERIOD;
        if (range->begin < range->end) {
            range->noise = sg_search_allocate(search, range->period + SG_REPLICAS, range->width);
        }
    }
    find_values(layout, lanes, values);
    search->work += 5000 + 3 * layout->pass_work;
    if (search->status == SG_OK) {
        for (size_t r = 0; r < SG_REPLICAS; r++) {
            self.replicas.values[r] = llround((double)(values[r] - values[0]) / graph->unit);
        }
        for (size_t k = 0; k < graph->n; k++) {
            self.replicas.lanes[k] = lanes[graph->originals[k]];
        }
        cool(&self, cooling, &schedule);
        for (size_t k = 0; k < graph->n; k++) {
            lanes[graph->originals[k]] = self.replicas.lanes[k];
        }
        memcpy(values, self.replicas.values, sizeof self.replicas.values);
    }
    sg_pool_rewind(&search->pool, mark);
}
