#include "solvers/sampling/annealing.h"

#include <math.h>
#include <omp.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
    RANDOM_PURPOSE = 0x5A3F0000,
    PILOT_POPULATION = 2 * SG_REPLICAS,
    /* Metropolis mixes faster, but always takes a flip that costs nothing. */
    HEAT_BATH_PERIOD = 4
};

/* A step in beta is this over the standard deviation of the value. */
static const double step_size = 0.25;
static const double work_between_checks = 1e6;

typedef struct shared_runs {
    sg_annealing *annealing;
    sg_replica_kernels kernels;
    sg_go_on_fn go_on;
    void *user;
    double work; /* of them all, once it is known */
    atomic_size_t checks, next_run, busy;
    atomic_bool stopped;
} shared_runs;

typedef struct population {
    shared_runs *all;
    bool reports;
    sg_random random;
    size_t size, steps;
    uint64_t *lanes;
    int64_t *values;
    double *copies; /* that each replica gets */
    double unchecked_work;
    sg_sampled_moments now;
} population;

static void report(shared_runs *all) {
    const double done = (double)all->checks * work_between_checks;
    all->stopped = all->stopped || !all->go_on(all->user, fmin(1, done / all->work));
}

/* Sweeps every replica, and takes the moments over all those sweeps. */
static void sweep(population *self, double beta, size_t sweeps) {
    shared_runs *all = self->all;
    const sg_thermal_layout *layout = all->annealing->layout;
    const float temperature = (float)fmin(1 / beta, 1e30);
    const int64_t origin = llround(self->now.mean);
    double sum = 0, squares = 0;
    for (size_t first = 0; first < self->size; first += SG_REPLICAS) {
        int64_t *values = self->values + first;
        for (size_t k = 0; k < sweeps && !all->stopped; k++) {
            all->kernels.thermal_sweep(&layout->terms,
                                       self->lanes + first / SG_REPLICAS * layout->terms.n, values,
                                       sg_random_bits(&self->random), temperature,
                                       (self->steps + k) % HEAT_BATH_PERIOD == 0);
            for (size_t r = 0; r < SG_REPLICAS; r++) {
                const double value = (double)(values[r] - origin);
                sum += value;
                squares += value * value;
            }
            if ((self->unchecked_work += layout->sweep_work) >= work_between_checks) {
                all->checks += (size_t)(self->unchecked_work / work_between_checks);
                self->unchecked_work = fmod(self->unchecked_work, work_between_checks);
                if (self->reports) {
                    report(all);
                }
            }
        }
    }
    const double count = (double)self->size * (double)sweeps, mean = sum / count;
    self->now.mean = (double)origin + mean;
    self->now.variance = fmax(0, squares / count - mean * mean);
    self->steps += sweeps;
}

/* Systematic resampling. Replicas that stay keep their lanes, and copies take those of the rest. */
static void resample(population *self, double step) {
    int64_t best = INT64_MIN;
    for (size_t r = 0; r < self->size; r++) {
        best = self->values[r] > best ? self->values[r] : best;
    }
    double total = 0, taken = 0;
    for (size_t r = 0; r < self->size; r++) {
        self->copies[r] = total += exp(step * (double)(self->values[r] - best));
    }
    const double size = (double)self->size, offset = sg_random_uniform(&self->random);
    self->now.log_z += step * (double)best + log(total / size);
    for (size_t r = 0; r < self->size; r++) {
        const double reached = fmin(size, floor(self->copies[r] / total * size + offset));
        self->copies[r] = reached - taken;
        taken = reached;
    }
    const size_t n = self->all->annealing->layout->terms.n;
    for (size_t from = 0, to = 0; from < self->size; from++) {
        for (size_t k = 1; k < (size_t)self->copies[from]; k++, to++) {
            while (self->copies[to] > 0) {
                to++;
            }
            const uint64_t *source = self->lanes + from / SG_REPLICAS * n;
            uint64_t *target = self->lanes + to / SG_REPLICAS * n;
            const size_t a = from % SG_REPLICAS, b = to % SG_REPLICAS;
#pragma omp simd
            for (size_t i = 0; i < n; i++) {
                target[i] ^= ((source[i] >> a ^ target[i] >> b) & 1) << b;
            }
            self->values[to] = self->values[from];
        }
    }
}

/* One heat-bath sweep at beta = 0 forgets the start. */
static void begin(population *self, size_t run) {
    const sg_annealing *annealing = self->all->annealing;
    const size_t n = annealing->layout->terms.n;
    self->random = sg_random_stream(annealing->seed, RANDOM_PURPOSE + annealing->round, run);
    self->lanes = annealing->lanes + run % SG_SAMPLING_RUNS * (self->size / SG_REPLICAS) * n;
    memset(self->lanes, 0, self->size / SG_REPLICAS * n * sizeof *self->lanes);
    memset(self->values, 0, self->size * sizeof *self->values);
    self->now = (sg_sampled_moments){.log_z = (double)n * M_LN2};
    self->steps = 0;
    sweep(self, 0, 1);
}

/* Where rare terms hide from the variance, beta still grows by no more than a quarter. */
static sg_status choose_temperatures(population *pilot, sg_error *error) {
    sg_annealing *annealing = pilot->all->annealing;
    begin(pilot, SG_SAMPLING_RUNS);
    for (double beta = 0; !pilot->all->stopped;) {
        double *betas = realloc(annealing->betas, (annealing->count + 2) * sizeof *betas);
        if (!betas) {
            return sg_out_of_memory(error);
        }
        annealing->betas = betas;
        betas[annealing->count++] = beta;
        if (beta == annealing->beta) {
            betas[annealing->count++] = beta;
            break;
        }
        const double step =
            fmin(step_size / sqrt(pilot->now.variance), fmax(beta / 4, 1 / SG_LARGEST_FLIP));
        const double next = fmin(annealing->beta, beta + step);
        resample(pilot, next - beta);
        sweep(pilot, beta = next, annealing->sweeps);
    }
    return SG_OK;
}

static size_t final_sweeps(const sg_annealing *annealing) {
    return (annealing->count + 2) / 4 * annealing->sweeps;
}

static void take_runs(population *self) {
    shared_runs *all = self->all;
    const sg_annealing *annealing = all->annealing;
    all->busy++;
    for (size_t run = 0; (run = all->next_run++) < SG_SAMPLING_RUNS && !all->stopped;) {
        sg_sampled_moments *moments = annealing->moments + run * annealing->count;
        begin(self, run);
        moments[0] = self->now;
        for (size_t k = 1; k < annealing->count && !all->stopped; k++) {
            const bool last = k + 1 == annealing->count;
            if (!last) {
                resample(self, annealing->betas[k] - annealing->betas[k - 1]);
            }
            sweep(self, annealing->betas[k], last ? final_sweeps(annealing) : annealing->sweeps);
            moments[k] = self->now;
        }
    }
    all->busy--;
    /* Only this thread may call back, so it must keep listening for the others. */
    while (self->reports && all->busy > 0) {
        (void)nanosleep(&(struct timespec){.tv_nsec = 100000}, NULL);
        report(all);
    }
}

sg_status sg_anneal_populations(sg_annealing *annealing, sg_go_on_fn go_on, void *user,
                                sg_error *error) {
    const size_t size = annealing->population, n = annealing->layout->terms.n;
    const size_t threads = sg_threads() < SG_SAMPLING_RUNS ? sg_threads() : SG_SAMPLING_RUNS;
    SG_TRY(
        sg_require_memory((double)size * (SG_SAMPLING_RUNS * (double)n / 8 + 16 * (double)threads),
                          "the populations", error));
    shared_runs all = {annealing, sg_replica_kernels_for(sg_isa_selected()), go_on, user,
                       .work = INFINITY};
    sg_pool *pool = &annealing->pool;
    annealing->lanes =
        sg_pool_take_raw(pool, SG_SAMPLING_RUNS * size / SG_REPLICAS * n, sizeof(uint64_t));
    int64_t *values = sg_pool_take_raw(pool, (threads + 1) * size, sizeof *values);
    double *copies = sg_pool_take_raw(pool, (threads + 1) * size, sizeof *copies);
    SG_TRY(sg_pool_status(pool, error));
    population pilot = {&all, true, .size = PILOT_POPULATION, .values = values, .copies = copies};
    SG_TRY(choose_temperatures(&pilot, error));
    annealing->moments =
        sg_pool_take(pool, SG_SAMPLING_RUNS * annealing->count, sizeof(sg_sampled_moments));
    SG_TRY(sg_pool_status(pool, error));
    if (!all.stopped) {
        all.checks = 0;
        all.work = sg_annealing_work(annealing);
#pragma omp parallel num_threads((int)threads)
        {
            const size_t thread = (size_t)omp_get_thread_num();
            take_runs(&(population){&all, thread == 0, .size = size,
                                    .values = values + thread * size,
                                    .copies = copies + thread * size});
        }
    }
    return all.stopped ? sg_fail(error, SG_CANCELLED, "stopped before the runs had ended") : SG_OK;
}

void sg_annealing_release(sg_annealing *annealing) {
    free(annealing->betas);
    sg_pool_release(&annealing->pool);
    *annealing = (sg_annealing){0};
}

double sg_annealing_work(const sg_annealing *annealing) {
    const size_t sweeps = 1 + (annealing->count - 2) * annealing->sweeps + final_sweeps(annealing);
    return (double)sweeps * annealing->layout->sweep_work * (double)annealing->population *
           SG_SAMPLING_RUNS / SG_REPLICAS;
}

void sg_annealing_replica(const sg_annealing *annealing, size_t run, size_t replica,
                          int8_t *spins) {
    const size_t n = annealing->layout->terms.n;
    const uint64_t *lanes =
        annealing->lanes + (run * annealing->population + replica) / SG_REPLICAS * n;
    for (size_t i = 0; i < n; i++) {
        spins[i] = lanes[i] >> replica % SG_REPLICAS & 1 ? -1 : 1;
    }
}
