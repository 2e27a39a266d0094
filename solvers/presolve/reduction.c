#include "solvers/presolve/reduction.h"

#include "model/instances/kinds/products.h"
#include "model/instances/terms/quantise.h"
#include "support/order.h"

#include <stdlib.h>
#include <string.h>

/* New numbers for variables: those of a table, or else their places in a rising list. */
typedef struct numbering {
    size_t count;
    const uint32_t *table, *list;
} numbering;

static uint32_t number_of(numbering numbers, uint32_t variable) {
    if (!numbers.list) {
        return numbers.table[variable];
    }
    const uint32_t *found =
        bsearch(&variable, numbers.list, numbers.count, sizeof variable, sg_order_indices);
    return (uint32_t)(found - numbers.list);
}

/* Copies the terms whose variables have a number. Numbers rise, so the copy is canonical too. */
static sg_status renumber(const sg_polynomial *terms, unsigned shift, numbering numbers,
                          sg_polynomial *copy, sg_error *error) {
    *copy = (sg_polynomial){.variables = numbers.count, .constant = terms->constant};
    SG_FOR_TERMS (term, terms) {
        if (number_of(numbers, term.indices[0] >> shift) == SG_NO_COMPONENT) {
            continue;
        }
        SG_TRY(sg_polynomial_append(copy, term.indices, term.degree, term.weight, error));
        const sg_term_block *to = &copy->blocks[copy->block_count - 1];
        for (size_t k = 0; k < to->degree; k++) {
            to->indices[(to->count - 1) * to->degree + k] =
                number_of(numbers, term.indices[k] >> shift) << shift | (term.indices[k] & shift);
        }
    }
    return SG_OK;
}

/* Numbers the variables that stand in a term, with no array as long as all of them. */
static sg_status close_gaps(sg_reduction *self, const sg_polynomial *terms, unsigned shift,
                            sg_error *error) {
    size_t entries = 0, count = 0;
    uint32_t *used = self->trail.originals =
        sg_pool_take_raw(&self->pool, sg_polynomial_entries(terms), sizeof *used);
    SG_TRY(sg_pool_status(&self->pool, error));
    SG_FOR_TERMS (term, terms) {
        for (size_t k = 0; k < term.degree; k++) {
            used[entries++] = term.indices[k] >> shift;
        }
    }
    qsort(used, entries, sizeof *used, sg_order_indices);
    for (size_t k = 0; k < entries; k++) {
        if (count == 0 || used[k] != used[count - 1]) {
            used[count++] = used[k];
        }
    }
    return renumber(terms, shift, (numbering){count, NULL, used}, &self->renumbered, error);
}

static inline uint32_t original(const sg_trail *trail, uint32_t variable) {
    return trail->originals ? trail->originals[variable] : variable;
}

/* Lists the variables that have a component, and turns their labels into their new numbers. */
static void keep_labelled(sg_reduction *self, size_t n, uint32_t *labels) {
    for (uint32_t i = 0; i < n; i++) {
        if (labels[i] != SG_NO_COMPONENT) {
            self->kept[self->kept_count] = original(&self->trail, i);
            labels[i] = (uint32_t)self->kept_count++;
        }
    }
}

static bool is_worthwhile(const sg_reduction *self) {
    return 50 * (self->variables - self->kept_count) >= self->variables;
}

typedef struct workspace {
    sg_polynomial rest, reduced;
    sg_pool scratch;
} workspace;

static sg_status reduce(sg_reduction *self, const sg_polynomial *terms, unsigned shift,
                        bool eliminates, workspace *work, sg_error *error) {
    if (sg_polynomial_is_scattered(terms)) {
        SG_TRY(close_gaps(self, terms, shift, error));
        terms = &self->renumbered;
    }
    const size_t n = terms->variables;
    self->trail.removals = sg_pool_take_raw(&self->pool, n, sizeof *self->trail.removals);
    self->kept = sg_pool_take_raw(&self->pool, n, sizeof *self->kept);
    uint32_t *labels = sg_pool_take_raw(&self->pool, n, sizeof *labels);
    SG_TRY(sg_pool_status(&self->pool, error));
    if (eliminates && !shift) {
        SG_TRY(sg_eliminate(terms, &self->trail, &work->rest, &work->scratch, error));
        sg_pool_release(&work->scratch);
        terms = self->trail.count > 0 ? &work->rest : terms;
    }
    sg_label_components(terms, shift, labels);
    double constant = terms->constant;
    if (eliminates) {
        SG_TRY(sg_solve_small_components(terms, shift, labels, &self->trail, &constant,
                                         &work->scratch, error));
        sg_pool_release(&work->scratch);
    }
    keep_labelled(self, n, labels);
    if (self->kept_count == 0 || !is_worthwhile(self)) {
        return SG_OK;
    }
    SG_TRY(
        renumber(terms, shift, (numbering){self->kept_count, labels, NULL}, &work->reduced, error));
    work->reduced.constant = constant;
    return shift ? sg_products_adopt(SG_PROBLEM_MAXSAT, SG_MAXIMIZE, &work->reduced,
                                     &(sg_polynomial){0}, &self->instance, error)
                 : sg_instance_adopt(SG_PROBLEM_POLYNOMIAL, SG_MAXIMIZE, &work->reduced,
                                     &self->instance, error);
}

bool sg_needs_scaling(const sg_instance *instance) {
    const sg_polynomial *given = &instance->given_terms;
    return sg_polynomial_range(given).least < SG_TINY_WEIGHT &&
           sg_polynomial_size(given) + fabs(given->constant) < 0x1p600;
}

static sg_status copy_times(const sg_polynomial *terms, double factor, sg_polynomial *copy,
                            sg_error *error) {
    *copy = (sg_polynomial){.variables = terms->variables, .constant = factor * terms->constant};
    SG_FOR_TERMS (term, terms) {
        SG_TRY(sg_polynomial_append(copy, term.indices, term.degree, factor * term.weight, error));
    }
    return SG_OK;
}

/* From the terms as given, since those in spins have lost their digits already. */
static sg_status scale_up(sg_reduction *self, const sg_instance *instance, workspace *work,
                          sg_error *error) {
    const double scale = 0x1p200;
    self->factor = sg_instance_sign(instance) * scale;
    self->kept = sg_pool_take_raw(&self->pool, self->variables, sizeof *self->kept);
    SG_TRY(sg_pool_status(&self->pool, error));
    for (; self->kept_count < self->variables; self->kept_count++) {
        self->kept[self->kept_count] = (uint32_t)self->kept_count;
    }
    SG_TRY(copy_times(&instance->given_terms, scale, &work->reduced, error));
    SG_TRY(copy_times(&instance->hard_clauses, 1, &work->rest, error));
    return instance->problem == SG_PROBLEM_MAXSAT
               ? sg_instance_adopt_clauses(&work->reduced, &work->rest, &self->instance, error)
               : sg_instance_adopt(instance->problem, instance->sense, &work->reduced,
                                   &self->instance, error);
}

sg_status sg_reduction_create(const sg_instance *instance, sg_presolve_rules rules,
                              sg_reduction **reduction, sg_error *error) {
    *reduction = NULL;
    const sg_couplings couplings = sg_instance_couplings(instance);
    const sg_polynomial *terms = sg_listed_couplings(instance);
    if (!terms || couplings.autocorrelation) {
        return SG_OK;
    }
    sg_reduction *self = calloc(1, sizeof *self);
    if (!self) {
        return sg_out_of_memory(error);
    }
    *self = (sg_reduction){.factor = 1, .variables = terms->variables};
    self->trail.keeps_ties = rules == SG_PRESOLVE_KEEPING_TIES;
    const bool scales = sg_needs_scaling(instance);
    workspace work = {0};
    const sg_status status = scales ? scale_up(self, instance, &work, error)
                                    : reduce(self, terms, couplings.products != NULL,
                                             rules != SG_PRESOLVE_UNUSED, &work, error);
    sg_polynomial_release(&work.rest);
    sg_polynomial_release(&work.reduced);
    sg_pool_release(&work.scratch);
    if (status != SG_OK || !(scales || is_worthwhile(self))) {
        sg_reduction_free(self);
        return status;
    }
    /* The layout of products tells hard clauses from soft ones by this weight. */
    if (self->instance && couplings.products && !scales) {
        self->instance->hard_weight = instance->hard_weight;
    }
    *reduction = self;
    return SG_OK;
}

void sg_reduction_free(sg_reduction *reduction) {
    if (reduction) {
        sg_instance_free(reduction->instance);
        sg_polynomial_release(&reduction->renumbered);
        sg_pool_release(&reduction->pool);
        free(reduction);
    }
}

void sg_reduction_lift(const sg_reduction *reduction, const int8_t *reduced, sg_random *ties,
                       int8_t *spins) {
    const sg_trail *trail = &reduction->trail;
    memset(spins, 1, reduction->variables);
    for (uint64_t i = 0, bits = 0; ties && i < reduction->variables; i++, bits >>= 1) {
        bits = i % 64 ? bits : sg_random_bits(ties);
        spins[i] = bits & 1 ? 1 : -1;
    }
    for (size_t k = 0; k < reduction->kept_count; k++) {
        spins[reduction->kept[k]] = reduced[k] > 0 ? 1 : -1;
    }
    for (size_t r = trail->count; r-- > 0;) {
        const sg_removal *removal = &trail->removals[r];
        int8_t *spin = &spins[original(trail, removal->variable)];
        double field = removal->field;
        for (size_t k = 0; k < removal->count; k++) {
            field += removal->couplings[k] * spins[original(trail, removal->neighbours[k])];
        }
        for (size_t k = 0; k < removal->degree; k++) {
            field *= spins[original(trail, removal->term[k])];
        }
        field *= removal->degree ? *spin : 1; /* the term holds the spin itself too */
        *spin = (int8_t)(field < 0 ? -1 : field > 0 ? 1 : *spin);
    }
}

void sg_reduction_project(const sg_reduction *reduction, const int8_t *solution, int8_t *reduced) {
    for (size_t k = 0; k < reduction->kept_count; k++) {
        reduced[k] = solution[reduction->kept[k]] > 0 ? 1 : -1;
    }
}
