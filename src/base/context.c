#include "base/context.h"

#include "base/format.h"

#include <stdarg.h>
#include <string.h>

/* Below this many operations for each thread, waking it costs more than it saves. */
#define FLOPS_A_THREAD 1e6

/* Long loops repeat the last report of progress after this many operations, some tens of
 * milliseconds, so that the caller can cancel anywhere. */
#define FLOPS_A_REPORT 2e8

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

/* Under the lock, since the callback shares its `user` with the allocator. */
static fw_status report(fw_context *context)
{
    const furrow_options *options = &context->options;
    context->unreported = 0;
    fw_lock(context);
    const bool cancelled =
        options->progress &&
        options->progress(options->user, context->stage ? context->stage : "working",
                          context->fraction);
    fw_unlock(context);
    return cancelled ? fw_fail(context, FURROW_CANCELLED, "cancelled by the progress callback")
                     : FURROW_OK;
}

fw_status fw_progress(fw_context *context, const char *stage, double fraction)
{
    if (context->in_parallel)
        return FURROW_OK;
    context->stage = stage;
    context->fraction = fraction;
    return report(context);
}

size_t fw_thread_count(const fw_context *context)
{
    return context->in_parallel ? 1 : context->options.threads;
}

typedef struct loop {
    fw_context *context;
    fw_step step;
    void *data;
    double flops; /* of one step */
} loop;

static fw_status take_step(void *data, size_t index, size_t thread)
{
    const loop *const job = data;
    fw_context *const context = job->context;
#ifdef FW_THREADS
    if (context->in_parallel && !fw_team_leads(context->team))
        return fw_team_failure(context->team) == FURROW_CANCELLED
                   ? FURROW_CANCELLED
                   : job->step(job->data, index, thread);
#endif
    if (context->unreported >= FLOPS_A_REPORT)
        FW_TRY(report(context));
    context->unreported += job->flops;
    return job->step(job->data, index, thread);
}

#ifdef FW_THREADS
static fw_status report_again(void *data)
{
    return report(((loop *)data)->context);
}
#endif

fw_status fw_parallel(fw_context *context, size_t count, double flops, fw_step step, void *data)
{
    loop job = {context, step, data, count ? flops / (double)count : 0};
#ifdef FW_THREADS
    size_t threads = fw_thread_count(context) < count ? fw_thread_count(context) : count;
    if (flops < FLOPS_A_THREAD * (double)threads)
        threads = (size_t)(flops / FLOPS_A_THREAD);
    if (threads > 1) {
        context->in_parallel = true;
        const fw_status status =
            fw_team_loop(context->team, threads, count, take_step, report_again, &job);
        context->in_parallel = false;
        return status;
    }
#endif
    for (size_t i = 0; i < count; i++)
        FW_TRY(take_step(&job, i, 0));
    return FURROW_OK;
}

#ifdef FW_THREADS

void fw_lock(fw_context *context)
{
    if (context->in_parallel)
        fw_team_lock(context->team);
}

void fw_unlock(fw_context *context)
{
    if (context->in_parallel)
        fw_team_unlock(context->team);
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

#endif
