/* Memory. Every block belongs to a pool, and clearing the pool frees what is left in it, so a
 * function that fails half way has nothing to undo. Threads may share a pool. */
#ifndef FW_POOL_H
#define FW_POOL_H

#include "base/context.h"

#define FW_MEGABYTE 1048576.0 /* the MB of messages */

struct fw_block;

/* Start as {context, NULL}. A pool must not move while it holds blocks. */
typedef struct fw_pool {
    fw_context *context;
    struct fw_block *first;
} fw_pool;

/* `count` items of `size` bytes, aligned to 64 bytes and zeroed (fw_alloc) or not (fw_alloc_raw).
 * NULL, with the context's message set, on overflow, over the limit or out of memory. */
void *fw_alloc(fw_pool *pool, size_t count, size_t size);
void *fw_alloc_raw(fw_pool *pool, size_t count, size_t size);

/* The same, holding a copy of `items`. */
void *fw_duplicate(fw_pool *pool, const void *items, size_t count, size_t size);

/* Make room for `needed` items in `block` (or NULL), which has room for *capacity. Returns the
 * block or its larger copy, new items zeroed; NULL on failure, and the old block stays. */
void *fw_grow(fw_pool *pool, void *block, size_t *capacity, size_t needed, size_t size);

/* Free one block early. Accepts NULL. */
void fw_free(void *block);

void fw_pool_clear(fw_pool *pool);

/* Clear a pool and pass a status on: return fw_pool_end(&scratch, work(&scratch)). */
fw_status fw_pool_end(fw_pool *pool, fw_status status);

/* A zeroed object whose first member is its own pool, and its release with all in that pool. */
void *fw_object_new(fw_context *context, size_t size);
void fw_object_free(void *object);

/* a * b, or a count that no allocation can meet if that overflows. */
size_t fw_product(size_t a, size_t b);

/* Allocate into `pointer` or return FURROW_NO_MEMORY from the enclosing function. */
#define FW_GOT(pointer) FW_TRY((pointer) ? FURROW_OK : FURROW_NO_MEMORY)
#define FW_NEW(pool, pointer, count) FW_GOT((pointer) = fw_alloc(pool, count, sizeof *(pointer)))
#define FW_NEW_RAW(pool, pointer, count)                                                           \
    FW_GOT((pointer) = fw_alloc_raw(pool, count, sizeof *(pointer)))
#define FW_DETACH(pool, pointer, count)                                                            \
    FW_GOT((pointer) = fw_duplicate(pool, pointer, count, sizeof *(pointer)))
#define FW_GROW(pool, pointer, capacity, needed)                                                   \
    do {                                                                                           \
        void *const fw_grown = fw_grow(pool, pointer, &(capacity), needed, sizeof *(pointer));     \
        if (!fw_grown)                                                                             \
            return FURROW_NO_MEMORY;                                                               \
        (pointer) = fw_grown;                                                                      \
    } while (0)

#endif
