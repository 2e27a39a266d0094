/* The parts of a polynomial that share no variable, and the optima of the small ones. */
#include "solvers/presolve/rules.h"

#include "model/instances/terms/sum.h"

#include <string.h>

/* A component of k variables takes about k 2^k steps. All together get the first number of steps,
 * and the second for each variable, so the time stays linear. */
enum {
    MOST_VARIABLES = 16,
    FREE_STEPS = 1 << 24,
    STEPS_FOR_VARIABLE = 1 << 10
};

static uint32_t root_of(uint32_t *labels, uint32_t i) {
    labels[i] = labels[i] == SG_NO_COMPONENT ? i : labels[i];
    while (labels[i] != i) {
        labels[i] = labels[labels[i]];
        i = labels[i];
    }
    return i;
}

void sg_label_components(const sg_polynomial *terms, unsigned shift, uint32_t *labels) {
    const size_t n = terms->variables;
    memset(labels, 0xFF, n * sizeof *labels);
    size_t parts = n; /* a dense instance is down to one after its first row */
    for (size_t b = 0; b < terms->block_count; b++) {
        const sg_term_block *block = &terms->blocks[b];
        for (size_t t = 0; t < block->count && (parts > 1 || n == 1); t++) {
            const uint32_t *term = block->indices + t * block->degree;
            uint32_t root = root_of(labels, term[0] >> shift);
            for (size_t k = 1; k < block->degree; k++) {
                const uint32_t other = root_of(labels, term[k] >> shift);
                parts -= other != root;
                labels[other > root ? other : root] = other > root ? root : other;
                root = labels[root];
            }
        }
    }
    for (size_t i = 0; i < n; i++) {
        labels[i] = labels[i] == SG_NO_COMPONENT ? labels[i] : labels[labels[i]];
    }
}

/* A set bit of a state is a spin that is down, or a bit that is 0. */
typedef struct small_term {
    uint16_t variables, zeros; /* the latter are those that a product needs at 0 */
    double weight;
    size_t next; /* of its component, from 1 */
} small_term;

typedef struct variable {
    uint32_t place; /* within its component */
    /* These are kept at the lowest variable of a component. */
    uint32_t size, best;
    bool small;
    size_t first_term;
} variable;

static double term_value(const small_term *term, unsigned shift, uint32_t state) {
    if (shift) {
        return (state & term->variables) == term->zeros ? term->weight : 0;
    }
    return __builtin_parity(state & term->variables) ? -term->weight : term->weight;
}

/* Terms in spins are summed by a Walsh-Hadamard transform, and a product over the states in which
 * it holds. */
static uint32_t best_state(const small_term *terms, const variable *root, unsigned shift,
                           double *values, bool *tied) {
    const uint32_t states = 1U << root->size;
    memset(values, 0, states * sizeof *values);
    for (size_t t = root->first_term; t; t = terms[t].next) {
        const uint32_t rest = shift ? (states - 1) & ~(uint32_t)terms[t].variables : 0;
        uint32_t subset = 0;
        do {
            values[shift ? subset | terms[t].zeros : terms[t].variables] += terms[t].weight;
            subset = (subset - rest) & rest;
        } while (subset);
    }
    for (uint32_t bit = 1; !shift && bit < states; bit *= 2) {
        for (uint32_t state = 0; state < states; state = (state + bit + 1) & ~bit) {
            const double up = values[state], down = values[state + bit];
            values[state] = up + down;
            values[state + bit] = up - down;
        }
    }
    uint32_t best = 0;
    for (uint32_t state = 1; state < states; state++) {
        *tied = values[state] < values[best] ? *tied : values[state] == values[best];
        best = values[state] > values[best] ? state : best;
    }
    return best;
}

/* Returns whether any is small. */
static bool choose_small(size_t n, const uint32_t *labels, variable *variables) {
    for (size_t i = 0; i < n; i++) {
        variables[i].place = labels[i] == SG_NO_COMPONENT ? 0 : variables[labels[i]].size++;
    }
    bool any = false;
    for (size_t i = 0, steps_left = FREE_STEPS; i < n; i++) {
        const size_t size = variables[i].size;
        steps_left += STEPS_FOR_VARIABLE * size;
        variables[i].small = size > 0 && size <= MOST_VARIABLES && size << size <= steps_left;
        steps_left -= variables[i].small ? size << size : 0;
        any |= variables[i].small;
    }
    return any;
}

/* Without a `list` it only counts them. */
static size_t list_small_terms(const sg_polynomial *terms, unsigned shift, const uint32_t *labels,
                               variable *variables, small_term *list) {
    size_t count = 0;
    SG_FOR_TERMS (term, terms) {
        variable *root = &variables[labels[term.indices[0] >> shift]];
        count += root->small;
        if (!root->small || !list) {
            continue;
        }
        list[count] = (small_term){.weight = term.weight, .next = root->first_term};
        root->first_term = count;
        for (size_t k = 0; k < term.degree; k++) {
            const uint16_t bit = (uint16_t)(1U << variables[term.indices[k] >> shift].place);
            list[count].variables |= bit;
            list[count].zeros |= (uint16_t)(term.indices[k] % 2 ? 0 : bit);
        }
    }
    return count;
}

sg_status sg_solve_small_components(const sg_polynomial *terms, unsigned shift, uint32_t *labels,
                                    sg_trail *trail, double *constant, sg_pool *scratch,
                                    sg_error *error) {
    const size_t n = terms->variables;
    variable *variables = sg_pool_take(scratch, n, sizeof *variables);
    if (!variables || !choose_small(n, labels, variables)) {
        return sg_pool_status(scratch, error);
    }
    const size_t count = list_small_terms(terms, shift, labels, variables, NULL);
    small_term *list = sg_pool_take_raw(scratch, count + 1, sizeof *list);
    double *values = sg_pool_take_raw(scratch, (size_t)1 << MOST_VARIABLES, sizeof *values);
    SG_TRY(sg_pool_status(scratch, error));
    (void)list_small_terms(terms, shift, labels, variables, list);
    sg_sum sum = {*constant, 0};
    for (uint32_t i = 0; i < n; i++) {
        variable *root = labels[i] == SG_NO_COMPONENT ? NULL : &variables[labels[i]];
        if (!root || !root->small) {
            continue;
        }
        if (labels[i] == i) {
            bool tied = false;
            root->best = best_state(list, root, shift, values, &tied);
            if (tied && trail->keeps_ties) {
                root->small = false;
                continue;
            }
            for (size_t t = root->first_term; t; t = list[t].next) {
                sg_sum_add(&sum, term_value(&list[t], shift, root->best));
            }
        }
        const bool down = root->best >> variables[i].place & 1;
        trail->removals[trail->count++] = (sg_removal){.variable = i, .field = down ? -1 : 1};
        labels[i] = SG_NO_COMPONENT;
    }
    *constant = sg_sum_value(sum);
    return SG_OK;
}
