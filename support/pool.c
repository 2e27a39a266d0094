#include "support/pool.h"

#include <stdlib.h>

typedef struct sg_pool_entry {
    void *array;
    struct sg_pool_entry *previous;
} sg_pool_entry;

static void *keep(sg_pool *pool, void *array) {
    sg_pool_entry *entry = array ? malloc(sizeof *entry) : NULL;
    if (!entry) {
        free(array);
        pool->failed = true;
        return NULL;
    }
    *entry = (sg_pool_entry){array, pool->last};
    pool->last = entry;
    return array;
}

void *sg_pool_take(sg_pool *pool, size_t count, size_t size) {
    return keep(pool, sg_allocate(count, size));
}

void *sg_pool_take_raw(sg_pool *pool, size_t count, size_t size) {
    return keep(pool, sg_allocate_raw(count, size));
}

void sg_pool_rewind(sg_pool *pool, sg_pool mark) {
    sg_pool_entry *entry = pool->last;
    *pool = mark;
    while (entry != mark.last) {
        sg_pool_entry *previous = entry->previous;
        free(entry->array);
        free(entry);
        entry = previous;
    }
}

void sg_pool_release(sg_pool *pool) {
    sg_pool_rewind(pool, (sg_pool){0});
}
