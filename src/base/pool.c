#include "base/pool.h"

#include <stdint.h>
#include <string.h>

#define ALIGNMENT 64

/* Stands directly before the bytes handed out. */
struct fw_block {
    struct fw_block *next, **link; /* link points at whatever points here; NULL outside a pool */
    fw_context *context;
    void *start;
    size_t bytes;
};

#define OVERHEAD (sizeof(struct fw_block) + ALIGNMENT)

size_t fw_product(size_t a, size_t b)
{
    return b && a > SIZE_MAX / b ? SIZE_MAX : a * b;
}

static struct fw_block *take(fw_context *context, size_t bytes)
{
    const furrow_options *options = &context->options;
    const size_t limit = options->memory_limit;
    const bool refused = limit && (bytes > limit || context->held > limit - bytes);
    char *start = refused || bytes > SIZE_MAX / 2 ? NULL : options->allocate(options->user, bytes);
    if (!start) {
        context->over_limit = refused;
        return NULL;
    }
    context->held += bytes;
    if (context->held > context->peak)
        context->peak = context->held;
    void *aligned = start + OVERHEAD - (uintptr_t)(start + OVERHEAD) % ALIGNMENT;
    struct fw_block *block = (struct fw_block *)aligned - 1;
    *block = (struct fw_block){NULL, NULL, context, start, bytes};
    return block;
}

static void *allocate(fw_context *context, fw_pool *pool, size_t wanted)
{
    const size_t bytes = wanted > SIZE_MAX / 2 ? wanted : wanted + OVERHEAD;
    fw_lock(context);
    struct fw_block *block = take(context, bytes);
    if (block && pool) {
        block->next = pool->first;
        block->link = &pool->first;
        if (block->next)
            block->next->link = &block->next;
        pool->first = block;
    }
    const double needed = ((double)context->held + (double)bytes) / FW_MEGABYTE;
    const bool over_limit = context->over_limit;
    fw_unlock(context);
    if (block)
        return block + 1;
    if (over_limit)
        fw_fail(context, FURROW_NO_MEMORY,
                "the memory limit of %.3g MB is too low: at least %.3g MB are needed",
                (double)context->options.memory_limit / FW_MEGABYTE, needed);
    else
        fw_fail(context, FURROW_NO_MEMORY, "out of memory: at least %.3g MB are needed", needed);
    return NULL;
}

void *fw_alloc_raw(fw_pool *pool, size_t count, size_t size)
{
    return allocate(pool->context, pool, fw_product(count, size));
}

void *fw_alloc(fw_pool *pool, size_t count, size_t size)
{
    void *block = fw_alloc_raw(pool, count, size);
    return block ? memset(block, 0, count * size) : NULL;
}

void *fw_duplicate(fw_pool *pool, const void *items, size_t count, size_t size)
{
    void *copy = fw_alloc_raw(pool, count, size);
    return copy && count ? memcpy(copy, items, count * size) : copy;
}

void *fw_grow(fw_pool *pool, void *block, size_t *capacity, size_t needed, size_t size)
{
    if (block && needed <= *capacity)
        return block;
    const size_t doubled = *capacity < 8 ? 16 : fw_product(*capacity, 2);
    const size_t count = needed > doubled ? needed : doubled;
    void *larger = fw_alloc(pool, count, size);
    if (!larger)
        return NULL;
    if (block)
        memcpy(larger, block, *capacity * size);
    fw_free(block);
    *capacity = count;
    return larger;
}

void fw_free(void *block)
{
    if (!block)
        return;
    const struct fw_block *header = (struct fw_block *)block - 1;
    fw_context *context = header->context;
    fw_lock(context);
    if (header->link)
        *header->link = header->next;
    if (header->next)
        header->next->link = header->link;
    context->held -= header->bytes;
    context->options.release(context->options.user, header->start, header->bytes);
    fw_unlock(context);
}

void fw_pool_clear(fw_pool *pool)
{
    while (pool->first)
        fw_free(pool->first + 1);
}

fw_status fw_pool_end(fw_pool *pool, fw_status status)
{
    fw_pool_clear(pool);
    return status;
}

void *fw_object_new(fw_context *context, size_t size)
{
    fw_pool *object = allocate(context, NULL, size);
    if (object) {
        memset(object, 0, size);
        object->context = context;
    }
    return object;
}

void fw_object_free(void *object)
{
    if (object)
        fw_pool_clear(object);
    fw_free(object);
}
