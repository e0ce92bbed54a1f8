#include "base/context.h"

#include "base/format.h"

#include <stdarg.h>
#include <string.h>

#ifdef _OPENMP
#include <omp.h>
#endif

/* Below this many operations, waking a second thread costs more than it saves. */
#define THREADED_FLOPS 5e6

fw_status fw_fail(fw_context *context, fw_status status, const char *format, ...)
{
    char text[FW_MESSAGE_SIZE]; /* an argument may be the old message */
    va_list arguments;
    va_start(arguments, format);
    fw_vformat(text, sizeof text, format, arguments);
    va_end(arguments);
    fw_lock(context);
    memcpy(context->message, text, strlen(text) + 1);
    fw_unlock(context);
    return status;
}

fw_status fw_progress(fw_context *context, const char *stage, double fraction)
{
    const furrow_options *options = &context->options;
    if (context->in_parallel || !options->progress ||
        !options->progress(options->user, stage, fraction))
        return FURROW_OK;
    return fw_fail(context, FURROW_CANCELLED, "cancelled by the progress callback");
}

size_t fw_thread_count(const fw_context *context)
{
    return context->in_parallel ? 1 : context->options.threads;
}

static fw_status run_in_order(size_t count, fw_step step, void *data)
{
    for (size_t i = 0; i < count; i++)
        FW_TRY(step(data, i, 0));
    return FURROW_OK;
}

#ifdef _OPENMP

void fw_lock(fw_context *context)
{
    for (int was_held = context->in_parallel; was_held;) {
#pragma omp atomic capture seq_cst
        {
            was_held = context->lock;
            context->lock = 1;
        }
    }
}

void fw_unlock(fw_context *context)
{
    if (context->in_parallel) {
#pragma omp atomic write seq_cst
        context->lock = 0;
    }
}

size_t fw_threads_available(size_t asked)
{
    const size_t most = 256;
    const size_t threads = asked ? asked : (size_t)omp_get_max_threads();
    return threads < most ? threads : most;
}

fw_status fw_parallel(fw_context *context, size_t count, double flops, fw_step step, void *data)
{
    const size_t threads = fw_thread_count(context);
    if (threads < 2 || count < 2 || flops < THREADED_FLOPS)
        return run_in_order(count, step, data);
    int failure = FURROW_OK;
    context->in_parallel = true;
#pragma omp parallel for schedule(dynamic) num_threads((int)threads)
    for (size_t i = 0; i < count; i++) {
        int status = FURROW_OK;
#pragma omp atomic read
        status = failure;
        if (status != FURROW_OK)
            continue;
        status = (int)step(data, i, (size_t)omp_get_thread_num());
        if (status != FURROW_OK) {
#pragma omp atomic write
            failure = status;
        }
    }
    context->in_parallel = false;
    return (fw_status)failure;
}

#else

void fw_lock(fw_context *context)
{
    (void)context;
}

void fw_unlock(fw_context *context)
{
    (void)context;
}

size_t fw_threads_available(size_t asked)
{
    (void)asked;
    return 1;
}

fw_status fw_parallel(fw_context *context, size_t count, double flops, fw_step step, void *data)
{
    (void)context;
    (void)flops;
    return run_in_order(count, step, data);
}

#endif
