/* A solve inside one fixed static buffer, as on a system without malloc, files or threads. */
#include <furrow.h>

#include <stdio.h>

#define BUFFER_BYTES (8 << 20)

/* A free stretch of the buffer. Its size is counted in units of this struct's own. */
typedef struct hole {
    struct hole *next; /* at a higher address */
    size_t units;
} hole;

typedef struct arena {
    hole *first;
    size_t reach; /* the most units from the start that were ever in use */
    hole buffer[BUFFER_BYTES / sizeof(hole)];
} arena;

static size_t units_for(size_t bytes)
{
    return bytes / sizeof(hole) + 1;
}

/* Take the start of the first hole that is large enough. */
static void *allocate(void *user, size_t bytes)
{
    arena *memory = user;
    const size_t units = units_for(bytes);
    hole **link = &memory->first;
    while (*link && (*link)->units < units)
        link = &(*link)->next;
    hole *block = *link;
    if (!block)
        return NULL;
    *link = block->next;
    if (block->units > units) {
        block[units] = (hole){block->next, block->units - units};
        *link = block + units;
    }
    const size_t end = (size_t)(block - memory->buffer) + units;
    memory->reach = end > memory->reach ? end : memory->reach;
    return block;
}

static void join_with_next(hole *each)
{
    if (each->next && each + each->units == each->next)
        *each = (hole){each->next->next, each->units + each->next->units};
}

/* Furrow gives the size back, so blocks need no header. */
static void release(void *user, void *block, size_t bytes)
{
    arena *memory = user;
    hole *freed = block, *before = NULL, **link = &memory->first;
    for (; *link && *link < freed; link = &before->next)
        before = *link;
    *freed = (hole){*link, units_for(bytes)};
    *link = freed;
    join_with_next(freed);
    if (before)
        join_with_next(before);
}

static furrow_status solve(furrow_context *context, furrow_item *probe)
{
    static const char text[] = "period = 1\n"
                               "wavelength = 1.3\n"
                               "surface = 0.1 * cos(2*pi*x)\n"
                               "defect = -0.15 * cos(pi*x)^4\n"
                               "defect_range = -0.5, 0.5\n"
                               "incident = point\n"
                               "source = 0.3, 1\n"
                               "probe = -1, 0.6\n";
    furrow_case *description = NULL;
    furrow_solver *solver = NULL;
    furrow_status status = furrow_case_new(context, &description);
    if (status == FURROW_OK)
        status = furrow_case_parse(description, "built-in case", text, sizeof text - 1);
    if (status == FURROW_OK)
        status = furrow_solver_new(context, &solver);
    if (status == FURROW_OK)
        status = furrow_solve(solver, description);
    if (status == FURROW_OK)
        status = furrow_get_item(solver, FURROW_PROBES, 0, probe);
    furrow_solver_free(solver);
    furrow_case_free(description);
    return status;
}

int main(void)
{
    static arena memory;
    memory.buffer[0].units = BUFFER_BYTES / sizeof(hole);
    memory.first = memory.buffer;
    const furrow_options options = {.size = sizeof options,
                                    .allocate = allocate,
                                    .release = release,
                                    .user = &memory,
                                    .memory_limit = BUFFER_BYTES,
                                    .threads = 1};
    furrow_context *context = NULL;
    furrow_item probe = {.size = sizeof probe};
    furrow_status status = furrow_context_new(&options, &context);
    if (status == FURROW_OK)
        status = solve(context, &probe);
    if (status == FURROW_OK)
        printf("u = %+.6f %+.6fi, in the first %zu KB of a buffer of %d KB\n", probe.value.re,
               probe.value.im, memory.reach * sizeof(hole) >> 10, BUFFER_BYTES >> 10);
    else
        fprintf(stderr, "%s\n", furrow_message(context));
    furrow_context_free(context);
    return (int)status;
}
