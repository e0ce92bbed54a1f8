/* What every computation is given: allocator, threads, progress and a place for its message. */
#ifndef FW_CONTEXT_H
#define FW_CONTEXT_H

#include "base/format.h"
#include "base/ieee.h"
#include "base/team.h"
#include "furrow.h"

#include <stdbool.h>
#include <stddef.h>

typedef furrow_status fw_status;
typedef furrow_context fw_context;

#define FW_NONE ((size_t)-1)
#define FW_MESSAGE_SIZE 1024

/* Return from the enclosing function unless the call succeeds. */
#define FW_TRY(call)                                                                               \
    do {                                                                                           \
        const fw_status fw_try_status = (call);                                                    \
        if (fw_try_status != FURROW_OK)                                                            \
            return fw_try_status;                                                                  \
    } while (0)

struct fw_kernel;

struct furrow_context {
    furrow_options options; /* with the allocator and the thread count filled in */
    const struct fw_kernel *kernel;
    size_t held, peak; /* bytes */
    bool over_limit;   /* the last failed allocation was refused by the memory limit */
    bool in_parallel;  /* inside fw_parallel, on several threads */
    fw_team *team;     /* NULL for one thread */
    const char *stage; /* of the last report of progress, with its fraction */
    double fraction;
    double unreported; /* operations of the calling thread since then */
    char message[FW_MESSAGE_SIZE];
};

/* Write the context's message with fw_format and return `status`. */
fw_status fw_fail(fw_context *context, fw_status status, const char *format, ...) FW_PRINTF(3, 4);

/* Tell the caller how far a stage is, whose name must outlive the context. Does nothing while
 * several threads run. */
fw_status fw_progress(fw_context *context, const char *stage, double fraction);

/* Serialise changes to the context and its pools. */
void fw_lock(fw_context *context);
void fw_unlock(fw_context *context);

/* Run steps 0 to count - 1 in any order, on several threads if `flops`, a rough count for the whole
 * loop, repays that. A loop inside a threaded loop runs on one thread. Stops at a failure. Any
 * loop may end with FURROW_CANCELLED, since the caller is asked as the operations add up. */
fw_status fw_parallel(fw_context *context, size_t count, double flops, fw_step step, void *data);

/* The most threads that a loop started now would use. */
size_t fw_thread_count(const fw_context *context);

#endif
