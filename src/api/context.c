/* The context's public functions. */
#include "base/context.h"
#include "linalg/dense/dense.h"

#include <stdlib.h>
#include <string.h>

/* The first release's options end with `kernel`. */
#define OLDEST_OPTIONS (offsetof(furrow_options, kernel) + sizeof(const char *))

#define CONTEXT_ALIGNMENT 16

/* A context and the block it was aligned in, which holds its team next. */
typedef struct placed_context {
    furrow_context context;
    void *start;
    size_t bytes;
} placed_context;

static void *aligned(void *address)
{
    return (char *)address + (0 - (size_t)address) % CONTEXT_ALIGNMENT;
}

static void *heap_allocate(void *user, size_t bytes)
{
    (void)user;
    return malloc(bytes);
}

static void heap_release(void *user, void *block, size_t bytes)
{
    (void)user;
    (void)bytes;
    free(block);
}

const char *furrow_version(void)
{
    return FURROW_VERSION;
}

furrow_status furrow_context_new(const furrow_options *options, furrow_context **context)
{
    if (!context)
        return FURROW_BAD_INPUT;
    *context = NULL;
    furrow_options full = {0};
    if (options) {
        if (options->size < OLDEST_OPTIONS || options->size > sizeof full)
            return FURROW_BAD_INPUT;
        memcpy(&full, options, options->size);
    }
    const fw_kernel *kernel = fw_kernel_find(full.kernel);
    if (!kernel || !full.allocate != !full.release)
        return FURROW_BAD_INPUT;
    if (!full.allocate) {
        full.allocate = heap_allocate;
        full.release = heap_release;
    }
    full.threads = fw_threads_available(full.threads);
    const size_t bytes =
        sizeof(placed_context) + fw_team_bytes(full.threads) + (size_t)2 * CONTEXT_ALIGNMENT;
    void *start = full.allocate(full.user, bytes);
    if (!start)
        return FURROW_NO_MEMORY;
    placed_context *placed = aligned(start);
    memset(placed, 0, sizeof *placed);
    placed->start = start;
    placed->bytes = bytes;
    placed->context.options = full;
    placed->context.kernel = kernel;
    placed->context.held = placed->context.peak = bytes;
    placed->context.team = fw_team_begin(aligned(placed + 1), full.threads);
    *context = &placed->context;
    return FURROW_OK;
}

void furrow_context_free(furrow_context *context)
{
    if (!context)
        return;
    const placed_context *placed = (placed_context *)context;
    fw_team_end(context->team);
    context->options.release(context->options.user, placed->start, placed->bytes);
}

const char *furrow_message(const furrow_context *context)
{
    return context ? context->message : "there is no context";
}

size_t furrow_peak_memory(const furrow_context *context)
{
    return context ? context->peak : 0;
}

const char *furrow_kernel(const furrow_context *context)
{
    return context ? fw_kernel_name(context->kernel) : "";
}

size_t furrow_threads(const furrow_context *context)
{
    return context ? context->options.threads : 0;
}
