/* The owner of arrays that live equally long: they are checked once, and freed together. */
#ifndef SG_SUPPORT_POOL_H
#define SG_SUPPORT_POOL_H

#include "support/error.h"
#include "support/memory.h"

/* It starts as zeros, and serves one thread at a time. */
typedef struct sg_pool {
    struct sg_pool_entry *last;
    bool failed; /* some request has given NULL */
} sg_pool;

/* As sg_allocate and sg_allocate_raw, but only the pool may free the array. */
void *sg_pool_take(sg_pool *pool, size_t count, size_t size);
void *sg_pool_take_raw(sg_pool *pool, size_t count, size_t size);

/* Ask before any of the arrays is used. */
static inline sg_status sg_pool_status(const sg_pool *pool, sg_error *error) {
    return pool->failed ? sg_out_of_memory(error) : SG_OK;
}

/* Frees what was taken, and forgets what failed, since `mark` was copied from the pool. */
void sg_pool_rewind(sg_pool *pool, sg_pool mark);

/* Leaves the pool empty. The pool may itself lie in one of its arrays. */
void sg_pool_release(sg_pool *pool);

#endif
