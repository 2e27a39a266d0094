/* Multilevel search (Hendrickson and Leland; Karypis and Kumar). Where neighbours prefer equal
 * values, as in a balanced cut, single moves only shift a boundary, and clusters can carry it
 * elsewhere. */
#include "solvers/constrained/moves.h"

enum {
    FEWEST_CLUSTERS = 24,
    MOST_LEVELS = 24,
    MOST_ROWS = 8
};

static const uint32_t none = UINT32_MAX;

/* A cluster is a run of one linked list, from its head to the next variable that is a head too. */
typedef struct node {
    uint32_t head, next, last, size; /* the last two are a head's */
    uint32_t absorbed;               /* the level from which it is no head, or 0 */
    uint32_t merged;                 /* the last level at which its cluster grew */
    double pull;                     /* scratch */
} node;

bool sg_multilevel_suits(const sg_weighted *point, const sg_part *part) {
    double pull = 0, size = 0, pairs = 0;
    bool bits = true;
    for (size_t k = 0; k < part->variable_count; k++) {
        const sg_weighted_variable *x = &point->variables[part->variables[k]];
        SG_FOR_LINKS(pair, x->pairs) {
            pull -= pair->coefficient;
            size += fabs(pair->coefficient);
        }
        pairs += x->pairs.count;
        bits &= x->upper - x->lower == 1;
    }
    const double n = (double)part->variable_count;
    return bits && part->row_count <= MOST_ROWS && n > 2 * FEWEST_CLUSTERS && pull > size / 2 &&
           pairs < n * n / 8;
}

/* The unmerged cluster of the same value that pulls hardest for its size, give or take; or none. */
static uint32_t find_partner(sg_weighted *point, node *nodes, uint32_t head, uint32_t level) {
    uint32_t partner = none;
    double most = 0;
    for (size_t pass = 0; pass < 2; pass++) {
        for (uint32_t j = head; j != none; j = nodes[j].next) {
            SG_FOR_LINKS(pair, point->variables[j].pairs) {
                const uint32_t k = nodes[pair->index].head;
                node *other = &nodes[k];
                const double pull =
                    pass ? other->pull * (double)(64 + sg_weighted_draw(point, 64)) / other->size
                         : 0;
                if (pull > most && k != head && other->merged < level &&
                    point->variables[k].value == point->variables[head].value) {
                    most = pull;
                    partner = k;
                }
                other->pull = pass ? 0 : other->pull - pair->coefficient;
            }
            point->search->work += 5 * point->variables[j].pairs.count;
        }
    }
    return partner;
}

/* Returns the number of merges. */
static size_t coarsen(sg_weighted *point, node *nodes, uint32_t level) {
    size_t merges = 0;
    for (size_t k = 0, first = sg_weighted_draw(point, point->free_count); k < point->free_count;
         k++) {
        const uint32_t head = point->free[(first + k) % point->free_count];
        node *own = &nodes[head];
        const uint32_t partner =
            own->absorbed || own->merged == level ? none : find_partner(point, nodes, head, level);
        if (partner != none) {
            for (uint32_t j = nodes[own->last].next = partner; j != none; j = nodes[j].next) {
                nodes[j].head = head;
            }
            own->last = nodes[partner].last;
            own->size += nodes[partner].size;
            own->merged = nodes[partner].absorbed = level;
            merges++;
        }
    }
    return merges;
}

static bool is_head(const node *own, uint32_t level) {
    return !own->absorbed || own->absorbed > level;
}

static void flip_cluster(sg_weighted *point, const node *nodes, uint32_t j, uint32_t level) {
    do {
        sg_weighted_move(point, j, sg_weighted_any_step(point, j));
        j = nodes[j].next;
    } while (j != none && !is_head(&nodes[j], level));
}

/* Clusters cannot meet a row exactly, so its excess is counted in clusters, and squared. */
static double energy(const sg_weighted *point, double clusters, double stiffness) {
    double total = point->objective;
    for (size_t k = 0; k < point->violated_count; k++) {
        const sg_weighted_row *row = &point->rows[point->violated[k]];
        const double excess =
            sg_row_need(row) / row->typical * clusters / (double)point->free_count;
        total += row->shift * sg_row_need(row) + stiffness * excess * excess;
    }
    return total;
}

/* Energies are in units of the mean pull between a cluster and the rest. */
static void anneal_level(sg_weighted *point, node *nodes, uint32_t level,
                         const sg_ejection_cooling *cooling, sg_schedule schedule) {
    double clusters = 0, pull = 0;
    for (size_t k = 0; k < point->free_count; k++) {
        const uint32_t head = point->free[k];
        clusters += is_head(&nodes[head], level);
        for (uint32_t j = head; j != none && is_head(&nodes[j], level) == (j == head);
             j = nodes[j].next) {
            nodes[j].head = head;
        }
    }
    for (size_t k = 0; k < point->free_count; k++) {
        SG_FOR_LINKS(pair, point->variables[point->free[k]].pairs) {
            pull += nodes[pair->index].head != nodes[point->free[k]].head
                        ? fabs(pair->coefficient) / 2 / clusters
                        : 0;
        }
    }
    const double stiffness = 0.05 * pull;
    double now = energy(point, clusters, stiffness);
    for (size_t k = 0; sg_schedule_next(&schedule); k = k + 1 < point->free_count ? k + 1 : 0) {
        const uint32_t j = point->free[k];
        point->search->work += 4;
        if (nodes[j].head == j) {
            flip_cluster(point, nodes, j, level);
            const double next = energy(point, clusters, stiffness);
            const double temperature = 0.2 * pull * (1 - schedule.progress);
            if (next - now <=
                temperature *
                    cooling->exponentials[sg_weighted_draw(point, SG_EJECTION_VARIATES)]) {
                now = next;
            } else {
                flip_cluster(point, nodes, j, level);
            }
        }
    }
}

void sg_multilevel(sg_weighted *point, const sg_ejection_cooling *cooling, double work) {
    sg_search *search = point->search;
    const sg_pool mark = search->pool;
    node *nodes = sg_search_allocate(search, point->program->variables, sizeof *nodes);
    if (!nodes) {
        return;
    }
    for (uint32_t j = 0; j < point->program->variables; j++) {
        nodes[j] = (node){j, none, j, 1, 0, 0, 0};
    }
    uint32_t levels = 0;
    for (size_t clusters = point->free_count, merges = clusters;
         clusters > FEWEST_CLUSTERS && 16 * merges > clusters && levels < MOST_LEVELS;
         clusters -= merges) {
        merges = coarsen(point, nodes, ++levels);
    }
    for (uint32_t level = levels + 1; level-- > 0;) {
        anneal_level(
            point, nodes, level, cooling,
            sg_schedule_begin(search, work / (levels + 1) / search->step_work, 1.0 / (level + 2)));
    }
    sg_pool_rewind(&search->pool, mark);
}
