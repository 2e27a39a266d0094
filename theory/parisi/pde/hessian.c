/* Let D_l be the derivative of level l by the height r_j, and S_l that of the law at level l. With
 * W_l the weights and rho_l the law,
 *
 *     D_l = W_l D_{l+1},    S_{l+1} = W_l^T (S_l - r_l rho_l D_l) + r_l rho_{l+1} D_{l+1},
 *
 * and for i < j the entry (i, j) is <S_i, dPhi_i/dr_i> + E Cov_i(Phi_{i+1}, D_{i+1}). Columns j go
 * through both recursions a block at a time. */
#include "theory/parisi/pde/pde.h"

#include <omp.h>
#include <string.h>

enum {
    COLUMNS = SG_HEAT_COLUMNS,
    PARALLEL_WORK = 1 << 18 /* steps times nodes */
};

typedef struct hessian_task {
    const sg_pde *pde;
    size_t size; /* of the matrix */
    size_t end;  /* of the levels that have a height */
    size_t total, widest;
    size_t *starts; /* of each level in arrays over all nodes */
    double *tilts;  /* whose product with a function of the next level is that covariance */
    double *hessian;
} hessian_task;

static size_t padded(size_t count) {
    return sg_heat_tiles(count) * SG_HEAT_TILE;
}

static void compute_tilts(const hessian_task *task, double *scratch) {
    const sg_pde *pde = task->pde;
    for (size_t i = pde->first; i + 1 < task->end; i++) {
        const sg_pde_level *level = &pde->levels[i], *next = level + 1;
        double *tilt = task->tilts + task->starts[i + 1];
        for (size_t j = 0; j < padded(level->solved); j++) {
            scratch[j] = -level->solved_law[j] * level->nodes.mean[j];
        }
        for (size_t j = 0; j < next->nodes.count; j++) {
            tilt[j] = next->law[j] * next->nodes.phi[j];
        }
        pde->kernels.push(&level->step, scratch, tilt);
    }
}

/* D at every level, for the columns [from, to). A column is 0 at the levels after its own. Its mean
 * is taken out: it cancels in S, but rounding would not, and r can be 1e13. */
static void sweep_back(const hessian_task *task, size_t from, size_t to, double *derivatives) {
    const sg_pde *pde = task->pde;
    double linear[COLUMNS] = {0};
    for (size_t i = to; i-- > pde->first;) {
        const sg_pde_level *level = &pde->levels[i];
        double *block = derivatives + task->starts[i] * COLUMNS;
        if (i + 1 == to) {
            memset(block, 0, level->solved * sizeof linear);
        } else {
            pde->kernels.average_block(&level->step, derivatives + task->starts[i + 1] * COLUMNS,
                                       block);
        }
        if (i >= from) {
            const double mean = level->gradient + level->moment / 2;
            linear[i - from] = level->variance / 2 - mean;
            for (size_t j = 0; j < level->solved; j++) {
                block[j * COLUMNS + i - from] = level->nodes.phi_r[j] - mean;
            }
        }
        for (size_t j = level->solved; j < level->nodes.count; j++) {
            memcpy(block + j * COLUMNS, linear, sizeof linear);
        }
    }
}

static double mean_phi_rr(const sg_pde_level *level) {
    double sum = 0;
    for (size_t j = 0; j < level->solved; j++) {
        sum += level->law[j] * level->nodes.phi_rr[j];
    }
    return sum;
}

/* Moves the part of S on the linear nodes into `absorbed`, and clears the rest of the last tile. */
static void absorb(const sg_pde_level *level, double *tangent, double *absorbed) {
    for (size_t j = level->solved; j < level->nodes.count; j++) {
        for (size_t c = 0; c < COLUMNS; c++) {
            absorbed[c] += tangent[j * COLUMNS + c];
        }
    }
    memset(tangent + level->solved * COLUMNS, 0,
           (padded(level->solved) - level->solved) * COLUMNS * sizeof(double));
}

static void sweep_forward(const hessian_task *task, size_t from, size_t to,
                          const double *derivatives, double *tangent, double *next_tangent) {
    const sg_pde *pde = task->pde;
    const sg_heat_kernels *kernels = &pde->kernels;
    double absorbed[COLUMNS] = {0};
    memset(tangent, 0, pde->levels[pde->first].nodes.count * sizeof absorbed);
    for (size_t i = pde->first; i < to; i++) {
        const sg_pde_level *level = &pde->levels[i], *next = level + 1;
        double through_law[COLUMNS], direct[COLUMNS] = {0};
        absorb(level, tangent, absorbed);
        kernels->dot_block(level->solved, level->nodes.phi_r, tangent, through_law);
        if (i + 1 < to) {
            const double *here = derivatives + task->starts[i] * COLUMNS;
            const double *there = derivatives + task->starts[i + 1] * COLUMNS;
            kernels->dot_block(next->nodes.count, task->tilts + task->starts[i + 1], there, direct);
            kernels->add_block(level->solved, -level->r, level->law, here, tangent);
            memset(next_tangent, 0, next->nodes.count * sizeof absorbed);
            kernels->push_block(&level->step, tangent, next_tangent);
            kernels->add_block(next->nodes.count, level->r, next->law, there, next_tangent);
            double *spent = tangent;
            tangent = next_tangent;
            next_tangent = spent;
        }
        for (size_t j = i > from ? i : from; j < to; j++) {
            const size_t c = j - from;
            task->hessian[i * task->size + j] = task->hessian[j * task->size + i] =
                through_law[c] + absorbed[c] * level->variance / 2 +
                (j == i ? mean_phi_rr(level) : direct[c]);
        }
    }
}

static size_t thread_length(const hessian_task *task) {
    return (task->total + 2 * task->widest) * COLUMNS;
}

/* Blocks count down from the last column, so that the partial one is the cheapest. */
static void compute_block(const hessian_task *task, size_t block, double *memory) {
    const size_t to = task->end - block * COLUMNS, first = task->pde->first;
    const size_t from = to > first + COLUMNS ? to - COLUMNS : first;
    double *tangents = memory + task->total * COLUMNS;
    sweep_back(task, from, to, memory);
    sweep_forward(task, from, to, memory, tangents, tangents + task->widest * COLUMNS);
}

sg_status sg_pde_hessian(const sg_pde *pde, sg_buffer *scratch, double *hessian, sg_error *error) {
    size_t starts[SG_GAMMA_CAPACITY + 1];
    hessian_task task = {
        .pde = pde, .size = sg_pde_free_steps(pde), .starts = starts, .hessian = hessian};
    task.end = pde->last < task.size ? pde->last + 1 : task.size;
    for (size_t i = pde->first; i < task.end; i++) {
        const size_t length = padded(pde->levels[i].nodes.count);
        starts[i] = task.total;
        task.total += length;
        task.widest = length > task.widest ? length : task.widest;
    }
    const size_t blocks = (task.end - pde->first + COLUMNS - 1) / COLUMNS;
    const bool parallel = task.size * task.total >= PARALLEL_WORK && !omp_in_parallel();
    const size_t offered = parallel ? (size_t)omp_get_max_threads() : 1;
    const size_t threads = offered < blocks ? offered : blocks;
    SG_TRY(sg_buffer_reserve(
        scratch, (task.total + threads * thread_length(&task)) * sizeof(double), error));
    task.tilts = scratch->data;
    double *memory = task.tilts + task.total;
    memset(hessian, 0, task.size * task.size * sizeof *hessian);
    compute_tilts(&task, memory);
    if (threads > 1) {
#pragma omp parallel for schedule(dynamic) num_threads((int)threads)
        for (size_t block = 0; block < blocks; block++) {
            compute_block(&task, block,
                          memory + (size_t)omp_get_thread_num() * thread_length(&task));
        }
    } else {
        for (size_t block = 0; block < blocks; block++) {
            compute_block(&task, block, memory);
        }
    }
    return SG_OK;
}
