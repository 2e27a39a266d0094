#include "solvers/buckets/tree.h"

#include "support/order.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define NONE UINT32_MAX

/* Every rule first takes variables with at most two neighbours, which never widens a graph. Ties go
 * by the rank in a breadth-first search from a far end. */
typedef enum rule {
    LEAST_GROWTH, /* of one region, by its neighbour with the fewest others: for lattices */
    AS_NUMBERED,  /* files list lattices row by row, which hubs and long edges hide from a search */
    LEAST_FILL,   /* the fewest new pairs of neighbours: for graphs like trees, and Chimera */
    RULES
} rule;

enum {
    WIDTH = SG_EXACT_MAX_WIDTH,
    ATTEMPTS = 4 * RULES,
    TIES = 1 << 21,
    MOST_FILL = WIDTH * WIDTH,
    LOOKED_AT = 4 * WIDTH, /* neighbours of a hub */
    CHIMERA_DEGREE = 6
};

/* Of a member of a factor that is looked at, of one that is set up, and of a state of a scope. */
static const double visit_work = 2, entry_work = 25, state_work = 3;

typedef struct vertex {
    uint32_t head, tail; /* its places among the members, linked through `links` */
    uint32_t step, rank;
    bool on_boundary, across; /* the second is the direction of its line, in Chimera */
    uint64_t key, seen, marked;
} vertex;

typedef struct incidence {
    uint32_t factor, next;
} incidence;

typedef struct planner {
    sg_bucket_tree tree;
    sg_bucket_limits limits;
    size_t attempt; /* they take the rules in turn, and each round searches from a new root */
    bool has_lines;
    vertex *vertices;
    incidence *links;
    uint64_t *heap; /* keys, which end in their variable; outdated ones stay */
    size_t used, heap_size;
    uint64_t stamp;
    double work;
} planner;

static void push(planner *self, uint64_t key) {
    size_t k = self->heap_size++;
    for (; k && self->heap[(k - 1) / 2] > key; k = (k - 1) / 2) {
        self->heap[k] = self->heap[(k - 1) / 2];
    }
    self->heap[k] = key;
}

static uint64_t pop(planner *self) {
    uint64_t *heap = self->heap;
    const uint64_t least = heap[0], last = heap[--self->heap_size];
    size_t k = 0;
    for (size_t child = 1; child < self->heap_size; k = child, child = 2 * k + 1) {
        child += child + 1 < self->heap_size && heap[child + 1] < heap[child];
        if (heap[child] >= last) {
            break;
        }
        heap[k] = heap[child];
        self->work += visit_work;
    }
    heap[k] = last;
    return least;
}

static void add_member(planner *self, uint32_t factor, uint32_t variable) {
    vertex *v = &self->vertices[variable];
    const uint32_t place = (uint32_t)self->used++;
    self->tree.members[place] = variable;
    self->links[place] = (incidence){factor, NONE};
    *(v->head == NONE ? &v->head : &self->links[v->tail].next) = place;
    v->tail = place;
}

/* Lists the variables that share a factor with this one, but at most `most` + 1. Factors that are
 * in a bucket, which a mask shows, are unlinked on the way. */
static size_t neighbours(planner *self, uint32_t variable, size_t most, uint32_t *found) {
    vertex *v = &self->vertices[variable];
    size_t count = 0;
    v->seen = ++self->stamp;
    for (uint32_t *place = &v->head; *place != NONE;) {
        incidence *link = &self->links[*place];
        const sg_factor *factor = &self->tree.factors[link->factor];
        *place = factor->mask && link->next != NONE ? link->next : *place;
        place = factor->mask && link->next != NONE ? place : &link->next;
        self->work += visit_work * (factor->mask ? 1 : factor->count);
        for (size_t k = 0; !factor->mask && k < factor->count; k++) {
            const uint32_t other = self->tree.members[factor->first + k];
            found[count] = other;
            count += self->vertices[other].seen != self->stamp;
            self->vertices[other].seen = self->stamp;
            if (count > most) {
                return count;
            }
        }
    }
    return count;
}

/* Twice the number of pairs among these that share no factor yet. Hubs may be overcounted. */
static size_t fill(planner *self, const uint32_t *scope, size_t count) {
    const uint64_t mark = ++self->stamp;
    size_t missing = count * (count - 1);
    for (size_t k = 0; k < count; k++) {
        self->vertices[scope[k]].marked = mark;
    }
    for (size_t k = 0; k < count; k++) {
        uint32_t others[LOOKED_AT + 1] = {0};
        for (size_t j = neighbours(self, scope[k], LOOKED_AT, others); j-- > 0;) {
            missing -= self->vertices[others[j]].marked == mark;
        }
    }
    return missing;
}

/* Whether the edge between u and v lies on a cycle of four. */
static bool on_square(planner *self, uint32_t u, uint32_t v) {
    uint32_t near[CHIMERA_DEGREE + 1] = {0}, far[CHIMERA_DEGREE + 1] = {0};
    const uint64_t mark = ++self->stamp;
    for (size_t k = neighbours(self, u, CHIMERA_DEGREE, near); k-- > 0;) {
        self->vertices[near[k]].marked = near[k] == v ? 0 : mark;
    }
    for (size_t k = neighbours(self, v, CHIMERA_DEGREE, near); k-- > 0;) {
        for (size_t j = near[k] == u ? 0 : neighbours(self, near[k], CHIMERA_DEGREE, far);
             j-- > 0;) {
            if (self->vertices[far[j]].marked == mark) {
                return true;
            }
        }
    }
    return false;
}

/* Chimera is lines in two directions, and only the edges where they cross lie on squares. Its best
 * order takes all lines of one direction first, which no greedy choice does. False if the graph is
 * not of that kind, which its first few variables mostly show. */
static bool find_directions(planner *self) {
    size_t edges[2] = {0, 0}; /* along lines, and between them */
    for (size_t k = 0; k < self->tree.n && (k < 32 || (edges[0] && edges[1])); k++) {
        uint32_t others[CHIMERA_DEGREE + 1] = {0};
        const uint32_t v = self->tree.order[k];
        bool *across = &self->vertices[v].across, known = false;
        for (size_t j = neighbours(self, v, CHIMERA_DEGREE, others); j-- > 0;) {
            if (self->vertices[others[j]].rank < k) {
                const bool crosses = on_square(self, v, others[j]);
                const bool direction = self->vertices[others[j]].across != crosses;
                if (known && direction != *across) {
                    return false;
                }
                *across = direction;
                known = true;
                edges[crosses]++;
            }
        }
    }
    return edges[0] && edges[1];
}

static uint64_t cost(planner *self, uint32_t variable, const uint32_t *scope, size_t count) {
    const vertex *v = &self->vertices[variable];
    const uint64_t tie = (uint64_t)v->rank * TIES / self->tree.n;
    /* Each direction goes first in one round. */
    const bool waits =
        self->has_lines && (v->across != self->vertices[0].across) == (self->attempt < RULES);
    switch (self->attempt % RULES) {
    case LEAST_FILL:
        return (fill(self, scope, count) + (waits ? MOST_FILL : 0)) * TIES + tie;
    case LEAST_GROWTH:
        return (v->on_boundary ? count : 32) * TIES + tie;
    default:
        return 0;
    }
}

static void enqueue(planner *self, uint32_t variable) {
    uint32_t scope[WIDTH + 1] = {0};
    vertex *v = &self->vertices[variable];
    const size_t count = neighbours(self, variable, WIDTH, scope);
    uint64_t key = UINT64_MAX;
    if (count <= WIDTH) {
        key = (count <= 2 ? 0 : 1 + cost(self, variable, scope, count)) << 32 | variable;
    }
    if (key != v->key && key != UINT64_MAX) {
        push(self, key);
    }
    v->key = key;
}

/* Appends the component of `root` to the order, breadth first. Returns the order's new length. */
static size_t rank_component(planner *self, uint32_t root, size_t length) {
    uint32_t *queue = self->tree.order;
    self->vertices[root].marked = ++self->stamp;
    queue[length] = root;
    for (size_t k = length++; k < length; k++) {
        self->vertices[queue[k]].rank = (uint32_t)k;
        for (uint32_t e = self->vertices[queue[k]].head; e != NONE; e = self->links[e].next) {
            const sg_factor *factor = &self->tree.factors[self->links[e].factor];
            for (size_t j = factor->first; j < factor->first + factor->count; j++) {
                vertex *other = &self->vertices[self->tree.members[j]];
                if (other->marked != self->stamp) {
                    other->marked = self->stamp;
                    queue[length++] = self->tree.members[j];
                }
            }
        }
    }
    return length;
}

static void begin_order(planner *self) {
    sg_bucket_tree *tree = &self->tree;
    for (size_t i = 0; i < tree->n; i++) {
        self->vertices[i] = (vertex){.head = NONE, .step = NONE, .rank = NONE, .key = UINT64_MAX};
    }
    uint32_t count = 0;
    self->used = self->heap_size = 0;
    SG_FOR_TERMS (term, tree->polynomial) {
        tree->factors[count] =
            (sg_factor){(uint32_t)self->used, (uint32_t)term.degree, .weight = term.weight};
        for (size_t k = 0; k < term.degree; k++) {
            add_member(self, count, term.indices[k] >> tree->shift);
        }
        count++;
    }
    self->work += entry_work * (double)self->used;
    const size_t round = self->attempt / RULES;
    for (size_t k = 0, ranked = 0; k < tree->n && self->attempt % RULES != AS_NUMBERED; k++) {
        const uint32_t i = (uint32_t)((k + round * 2654435761U) % tree->n);
        if (self->vertices[i].rank == NONE) {
            const uint32_t far = tree->order[rank_component(self, i, ranked) - 1];
            ranked = rank_component(self, far, ranked);
        }
    }
}

/* Moves the variable's factors to its bucket, and makes a factor of their other variables. */
static void eliminate(planner *self, uint32_t variable, uint32_t step) {
    sg_bucket_tree *tree = &self->tree;
    uint32_t scope[WIDTH + 1] = {0};
    const uint32_t count = (uint32_t)neighbours(self, variable, WIDTH, scope);
    tree->order[step] = variable;
    tree->buckets[step] = SG_NO_FACTOR;
    self->vertices[variable].step = step;
    self->vertices[variable].key = UINT64_MAX;
    for (uint32_t e = self->vertices[variable].head; e != NONE; e = self->links[e].next) {
        sg_factor *factor = &tree->factors[self->links[e].factor];
        if (!factor->mask) {
            factor->mask = 1;
            factor->next = tree->buckets[step];
            tree->buckets[step] = self->links[e].factor;
        }
    }
    tree->factors[tree->terms + step] = (sg_factor){(uint32_t)self->used, .count = count};
    for (size_t k = 0; k < count; k++) {
        add_member(self, (uint32_t)tree->terms + step, scope[k]);
        self->vertices[scope[k]].on_boundary |= count > 2;
    }
    for (size_t k = 0; k < count; k++) {
        enqueue(self, scope[k]);
    }
    tree->width = count > tree->width ? count : tree->width;
    tree->states += ldexp(1, (int)count);
}

/* Whether the rule gives an order with fewer states than `most`. LEAST_GROWTH fails early if it
 * fails, so its steps are not held against the limit on ordering. The other rules fail late, so
 * they give up once their steps are ahead of their share of that limit. */
static bool try_order(planner *self, double most, double ordering_work) {
    sg_bucket_tree *tree = &self->tree;
    tree->width = 0;
    tree->states = 0;
    begin_order(self);
    const bool limited = self->attempt % RULES != LEAST_GROWTH;
    const size_t round = self->attempt / RULES;
    self->has_lines = self->attempt % RULES == LEAST_FILL && round < 2 && find_directions(self);
    const double limit = limited ? ordering_work : self->limits.work;
    /* A variable is queued first, and its step later costs about three times as much. */
    const double share = limited ? (limit - self->work) / (4 * (double)(tree->n + WIDTH)) : 0;
    double allowed = limit - 4 * share * (double)tree->n;
    for (uint32_t i = 0; i < tree->n; i++) {
        if (self->work > (allowed += share)) {
            return false;
        }
        enqueue(self, i);
    }
    uint32_t step = 0;
    while (self->heap_size && tree->states < most &&
           self->work <= allowed + 3 * share * (double)step) {
        const uint64_t key = pop(self);
        if (key == self->vertices[(uint32_t)key].key) {
            eliminate(self, (uint32_t)key, step++);
        }
    }
    return step == tree->n && tree->states < most;
}

/* Puts the scopes in order, finds each factor's place in its bucket, and returns the work of
 * finding the optimum. */
static double finish(planner *self) {
    sg_bucket_tree *tree = &self->tree;
    uint32_t *codes = (uint32_t *)self->heap, *next = codes; /* the terms' indices, as members */
    SG_FOR_TERMS (term, tree->polynomial) {
        memcpy(next, term.indices, term.degree * sizeof *next);
        next += term.degree;
    }
    double live = 0, work = 0;
    for (size_t step = 0; step < tree->n; step++) {
        const sg_factor *table = &tree->factors[tree->terms + step];
        uint32_t *scope = tree->members + table->first;
        for (size_t k = 0; k < table->count; k++) {
            scope[k] = self->vertices[scope[k]].step;
        }
        qsort(scope, table->count, sizeof *scope, sg_order_indices);
        self->vertices[tree->order[step]].rank = 0;
        for (uint32_t k = 0; k < table->count; k++) {
            scope[k] = tree->order[scope[k]];
            self->vertices[scope[k]].rank = k + 1;
        }
        live += ldexp(1, (int)table->count);
        tree->live_states = fmax(tree->live_states, live);
        for (uint32_t f = tree->buckets[step]; f != SG_NO_FACTOR; f = tree->factors[f].next) {
            sg_factor *factor = &tree->factors[f];
            for (size_t e = factor->first; e < factor->first + factor->count; e++) {
                const uint32_t bit = 1U << self->vertices[tree->members[e]].rank;
                factor->mask |= bit;
                factor->zeros |= f < tree->terms && codes[e] % 2 == 0 ? bit : 0;
            }
            live -= f < tree->terms ? 0 : ldexp(1, (int)factor->count);
            work += 50 + ldexp(0.5, 32 - __builtin_clz(factor->mask));
        }
    }
    return work + tree->states;
}

static bool find_order(planner *self) {
    const double set_up = entry_work * (double)sg_polynomial_entries(self->tree.polynomial);
    double least = self->limits.work / state_work, allowed = self->limits.ordering_work;
    size_t best = ATTEMPTS;
    bool is_last = false;
    for (; self->attempt < ATTEMPTS && self->work + set_up <= allowed; self->attempt++) {
        if ((is_last = try_order(self, least, allowed))) {
            best = self->attempt;
            least = self->tree.states;
            allowed = self->work + state_work * least / 4; /* a better order saves no more */
        } else if (best == ATTEMPTS && (self->attempt == 0 || self->attempt == RULES - 1)) {
            /* Other rules seldom succeed where the first has failed, and other roots hardly. */
            allowed /= self->attempt ? 16 : 4;
        }
    }
    self->attempt = best;
    self->work = 0;
    return is_last || (best < ATTEMPTS && try_order(self, INFINITY, DBL_MAX));
}

static sg_status refuse(sg_bucket_limits limits, sg_error *error) {
    return sg_fail(error, SG_TOO_LARGE,
                   "no order of elimination was found with a width of at most %d and at most "
                   "%.1g entries in its tables",
                   WIDTH, limits.work / state_work);
}

sg_status sg_bucket_tree_plan(const sg_score_terms *list, sg_bucket_limits limits, sg_pool *pool,
                              sg_bucket_tree *tree, sg_error *error) {
    const size_t n = list->terms->variables, terms = sg_polynomial_terms(list->terms);
    const sg_term_block *pairs = sg_polynomial_find(list->terms, 2);
    /* Pages that scopes never reach cost nothing. */
    const size_t entries = sg_polynomial_entries(list->terms), room = entries + n * WIDTH;
    if (sg_polynomial_degree(list->terms) > WIDTH + 1 || room + n >= NONE ||
        (pairs && !list->shift && pairs->count > n * WIDTH) ||
        entry_work * (double)(n + entries) > limits.ordering_work) {
        return refuse(limits, error);
    }
    SG_TRY(sg_require_memory(20 * (double)room + 88 * (double)n + 32 * (double)terms,
                             "an order of elimination", error));
    const sg_pool without_tree = *pool;
    planner self = {.tree = {list->terms, list->shift, n, .terms = terms}, .limits = limits};
    self.tree.order = sg_pool_take_raw(pool, n, sizeof *tree->order);
    self.tree.buckets = sg_pool_take_raw(pool, n, sizeof *tree->buckets);
    self.tree.factors = sg_pool_take_raw(pool, terms + n, sizeof *tree->factors);
    self.tree.members = sg_pool_take_raw(pool, room, sizeof *tree->members);
    const sg_pool with_tree = *pool;
    self.vertices = sg_pool_take_raw(pool, n, sizeof *self.vertices);
    self.links = sg_pool_take_raw(pool, room, sizeof *self.links);
    self.heap = sg_pool_take_raw(pool, room + n, sizeof *self.heap);
    const sg_status status = pool->failed ? sg_out_of_memory(error)
                             : find_order(&self) && finish(&self) <= limits.work
                                 ? SG_OK
                                 : refuse(limits, error);
    sg_pool_rewind(pool, status == SG_OK ? with_tree : without_tree);
    *tree = status == SG_OK ? self.tree : *tree;
    return status;
}
