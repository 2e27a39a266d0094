#include "solvers/moves/products.h"

#include <string.h>

enum {
    LONG_PRODUCT = 5 /* factors */
};

/* Products are listed by rising length, so the long ones come last. */
static size_t first_long(const sg_layout *layout) {
    const size_t *starts = layout->terms.starts;
    size_t t = layout->terms.count;
    while (t > 0 && starts[t] - starts[t - 1] >= LONG_PRODUCT) {
        t--;
    }
    return t;
}

/* Returns how many there are, and lists them unless `list` is NULL. */
static size_t list_rewards(const sg_layout *layout, uint32_t *list) {
    size_t count = 0;
    for (size_t t = layout->kind == &sg_layout_products ? first_long(layout) : SIZE_MAX;
         t < layout->terms.count; t++) {
        if (list && layout->weights[t] > 0) {
            list[count] = (uint32_t)t;
        }
        count += layout->weights[t] > 0;
    }
    return count;
}

bool sg_has_long_rewards(const sg_layout *layout) {
    return list_rewards(layout, NULL) > 0;
}

/* Flips the bits whose factors fail, and lists them in `flipped`. Returns their number. */
static size_t complete(sg_walker *walker, size_t t, uint32_t *flipped) {
    const sg_term_lists *terms = &walker->layout->terms;
    size_t count = 0;
    for (size_t m = terms->starts[t]; m < terms->starts[t + 1]; m++) {
        const uint32_t factor = terms->members[m];
        if ((walker->spins[factor / 2] > 0) != (factor % 2 == 1)) {
            sg_walker_flip(walker, flipped[count++] = factor / 2);
        }
    }
    return count;
}

static void scramble(sg_walker *walker, size_t t, sg_random *random) {
    const sg_term_lists *terms = &walker->layout->terms;
    for (size_t m = terms->starts[t]; m < terms->starts[t + 1]; m++) {
        if (sg_random_bits(random) & 1) {
            sg_walker_flip(walker, terms->members[m] / 2);
        }
    }
}

void sg_complete_products(sg_local_search *local) {
    sg_search *search = local->search;
    sg_walker *walker = &local->walker;
    const sg_layout *layout = walker->layout;
    uint32_t *flipped = sg_has_long_rewards(layout)
                            ? sg_search_allocate(search, layout->degree, sizeof *flipped)
                            : NULL;
    if (!flipped || search->stopped) {
        return;
    }
    sg_local_search_place(local, search->best.spins);
    for (size_t t = first_long(layout); t < layout->terms.count && !sg_search_overdue(search);
         t++) {
        const int64_t before = walker->value;
        const size_t count = layout->weights[t] > 0 ? complete(walker, t, flipped) : 0;
        const bool loses = walker->value < before;
        for (size_t k = 0; loses && k < count; k++) {
            sg_walker_flip(walker, flipped[k]);
        }
    }
    sg_local_search_finish(local);
}

void sg_search_products(sg_local_search *local, sg_schedule schedule) {
    sg_search *search = local->search;
    sg_walker *walker = &local->walker;
    const size_t n = walker->layout->n, count = list_rewards(walker->layout, NULL);
    if (count == 0) {
        return;
    }
    const sg_pool mark = search->pool;
    uint32_t *rewards = sg_search_allocate(search, count + n, sizeof *rewards);
    int8_t *kept = sg_search_allocate(search, n, sizeof *kept);
    if (search->status != SG_OK) {
        return;
    }
    (void)list_rewards(walker->layout, rewards);
    while (sg_schedule_next(&schedule)) {
        const int64_t before = walker->value;
        memcpy(kept, walker->spins, n);
        /* Products that share their bits may pay only together, so k moves have the chance 2^-k. */
        do {
            const size_t t = rewards[sg_random_bits(&search->random) % count];
            if (complete(walker, t, rewards + count) == 0) {
                scramble(walker, t, &search->random);
            }
        } while (sg_random_bits(&search->random) & 1);
        sg_local_search_descend(local);
        sg_local_search_note(local);
        const bool loses = walker->value < before;
        for (size_t i = 0; loses && i < n; i++) {
            if (walker->spins[i] != kept[i]) {
                sg_walker_flip(walker, i);
            }
        }
        search->work += 50 + (double)n;
    }
    sg_pool_rewind(&search->pool, mark);
}
