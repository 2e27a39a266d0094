/* The objective laid out for flipping spins: integer weights, with all the terms of a spin side by
 * side. It is a copy, so it is made only for the methods that need it, and threads share it. */
#ifndef SG_SOLVERS_LAYOUTS_LAYOUT_H
#define SG_SOLVERS_LAYOUTS_LAYOUT_H

#include "kernels/spins/spins.h"
#include "model/instances/instance.h"
#include "model/instances/terms/quantise.h"
#include "solvers/layouts/term_lists.h"

/* No spin's weights add up to more than this, so a field times SG_FULL_LEVEL fits in 31 bits. */
#define SG_MAX_FIELD 0x1p26

typedef struct sg_layout sg_layout;

/* A point of a layout with its local fields. Flipping spin i changes the value by
 * -2 spins[i] fields[i]. Arrays have the layout's `length`, and are zero past n.
 *
 * Work is counted, not timed, so that a budget of it gives the same result everywhere. Its unit is
 * roughly a nanosecond of a current core. */
typedef struct sg_walker {
    const sg_layout *layout;
    int8_t *spins;
    int32_t *fields;
    int64_t value;
    sg_row_changes changes; /* scratch */
    void *state;            /* the layout's own */
    double *work;
} sg_walker;

typedef struct sg_layout_request {
    const sg_instance *instance; /* or NULL, and then */
    const sg_polynomial *terms;  /* in spins, to be maximised */
    sg_isa isa;
    size_t walkers; /* that memory must be left for */
    /* The budget, as either; a short search of a large instance gets 8-bit couplings. */
    double passes, work;
    /* If positive: rows whose memory still needs this long to get give SG_TOO_LARGE. */
    double paging_seconds;
    bool sparse;               /* rules out the dense layouts */
    bool (*go_on)(void *user); /* NULL, or asked now and then; false gives SG_CANCELLED */
    void *user;
} sg_layout_request;

/* Spins that were under their limits when they were listed. That of spin i is limits[i - first]. */
typedef struct sg_flip_list {
    size_t count, first;
    const uint32_t *spins;
    const int32_t *limits;
} sg_flip_list;

typedef struct sg_layout_kind {
    /* Fills in a layout whose size, unit and bias are set. It is freed whole on failure. */
    sg_status (*build)(sg_layout *layout, const sg_layout_request *request, sg_error *error);
    /* Computes the fields and the value from the spins. */
    void (*reset)(sg_walker *walker);
    /* Updates the fields after spin i has flipped. */
    void (*flipped)(sg_walker *walker, size_t i);
    /* Adds the listed rows of couplings to the fields. NULL above degree 2. */
    void (*add_rows)(sg_walker *walker);
    /* Flips each listed spin that is still under its limit. Only sparse layouts have it. */
    void (*flip_listed)(sg_walker *walker, const sg_flip_list *list);
} sg_layout_kind;

/* A symmetric sparse matrix by rows, and a field. */
typedef struct sg_graph {
    size_t n;
    size_t *offsets;
    uint32_t *neighbours;
    int32_t *weights;
    int32_t *bias;
} sg_graph;

struct sg_layout {
    const sg_layout_kind *kind;
    sg_spin_kernels kernels;
    size_t n, length, degree;

    /* The polynomial is constant + unit * value, to within `slack`; or less, where a pin or a hard
     * clause is broken.
     */
    double constant, unit, slack;
    bool short_search; /* so that rounding dense couplings to 8 bits costs nothing */
    bool drops_terms;  /* some are too small to be seen beside the rest */

    /* The root of the sum of a spin's squared couplings, which is the size of its field at a random
     * point; and the first decile, root mean square and last decile of those. */
    float *norms;
    double low_norm, typical_norm, high_norm;
    bool mean_field; /* dense and even, with little bias */

    double pass_work;   /* of going over the couplings once */
    size_t state_bytes; /* of a walker */

    sg_pool pool; /* of all its arrays */
    int32_t *bias;
    size_t width;        /* dense layouts: the bytes of a coupling, */
    unsigned char *rows; /* a row for each spin at degree 2 and for each pair at degree 3, */
    int32_t *pairs;      /* and at degree 3 the matrix of degree 2, or NULL */
    sg_graph graph;      /* sparse pairs; terms.c says how it uses this and the next */
    sg_term_lists terms; /* products, with their factors for members, */
    int32_t *weights;    /* and their weights */
};

extern const sg_layout_kind sg_layout_pairs, sg_layout_triples, sg_layout_graph, sg_layout_terms,
    sg_layout_products, sg_layout_autocorrelation;

/* `layout` holds NULL, or one of the same instance, which is kept if it suits the budget. */
sg_status sg_layout_make(const sg_layout_request *given, sg_layout **layout, sg_error *error);
void sg_layout_free(sg_layout *layout);

/* About how long the copy of a generated Hamiltonian takes, once it has its memory. */
double sg_layout_model_seconds(const sg_instance *instance);

/* Refuses a layout of `bytes` that does not fit beside the walkers. */
sg_status sg_layout_require(const sg_layout *layout, const sg_layout_request *request, double bytes,
                            sg_error *error);

/* Asks the request's `go_on` at the last of every `period` turns of a loop. */
static inline sg_status sg_layout_poll(const sg_layout_request *request, size_t turn, size_t period,
                                       sg_error *error) {
    return (turn + 1) % period || !request->go_on || request->go_on(request->user)
               ? SG_OK
               : sg_fail(error, SG_CANCELLED, "stopped while copying the couplings");
}

/* The work of a pass over a dense layout of 8-bit couplings. */
double sg_dense_pass_work(size_t degree, size_t n);

static inline void sg_walker_flip(sg_walker *walker, size_t i) {
    walker->value -= 2 * (int64_t)walker->spins[i] * walker->fields[i];
    walker->spins[i] = (int8_t)-walker->spins[i];
    walker->layout->kind->flipped(walker, i);
}

/* The body of a `flip_listed`, into which the compiler can put the layout's `flipped`. */
static inline __attribute__((always_inline)) void
sg_walker_flip_listed(sg_walker *walker, const sg_flip_list *list,
                      void (*flipped)(sg_walker *, size_t)) {
    for (size_t k = 0; k < list->count; k++) {
        const size_t i = list->spins[k];
        const int32_t cost = walker->spins[i] * walker->fields[i];
        if (cost < list->limits[i - list->first]) {
            walker->value -= 2 * (int64_t)cost;
            walker->spins[i] = (int8_t)-walker->spins[i];
            flipped(walker, i);
        }
    }
}

/* At degree 2: the value from the spins and the fields, and a `reset` that uses `add_rows`. */
void sg_walker_sum_pairs(sg_walker *walker);
void sg_walker_reset_pairs(sg_walker *walker);

#endif
