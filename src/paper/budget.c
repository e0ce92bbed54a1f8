#include "paper/budget.h"

#include "base/elementary.h"

#define COMPLEX ((double)sizeof(fw_complex))

#define KEPT_BYTES (SIZE_MAX > UINT32_MAX ? 6e9 : 5e8) /* of blocks, whatever the limit */
#define BASIS_BYTES 6e9

#define SHORTEST_RESTART 10
#define LONGEST_RESTART 50
#define OTHER_VECTORS 3     /* that GMRES needs besides one for each step */
#define FINE_MESH 0.5       /* k h below which relaxations converge without GMRES */
#define COUPLING_VECTORS 24 /* of one block each: a short cycle of GMRES, and its data */
#define LONG_COUPLING 100   /* the same for a long cycle */

/* Bytes for each node, rounded up. */
#define SYSTEM_BYTES 540.0   /* mesh, K, M, D and P */
#define ASSEMBLY_BYTES 560.0 /* element matrices and symbolic work, which are freed again */
#define FACTOR_BYTES 56.0    /* of the condensed cell, each time the nodes double */

#define THREAD_BYTES 1.5e6 /* panels of the dense kernels, and all that is small */

static double threads_of(const fw_paper_arrow *arrow)
{
    return (double)fw_thread_count(arrow->context);
}

static double vector_bytes(const fw_paper_arrow *arrow)
{
    return COMPLEX * (double)(arrow->scene.intervals + 1) * (double)arrow->grid.nodes;
}

/* What one application of a preconditioner allocates. */
static double application_bytes(const fw_paper_arrow *arrow, furrow_preconditioner kind)
{
    const double small = THREAD_BYTES * threads_of(arrow);
    if (kind == FURROW_ILU0)
        return small;
    const size_t pairs = (arrow->scene.intervals + 1) / 2;
    const double batches = fw_min(ceil((double)pairs / FW_PAPER_BATCH_PAIRS), threads_of(arrow));
    const double batch = 2.2 * (double)fw_smaller(pairs, FW_PAPER_BATCH_PAIRS);
    return small + COMPLEX * (double)arrow->grid.nodes * (COUPLING_VECTORS + batch * batches);
}

static bool needs_gmres(const fw_paper_arrow *arrow, furrow_preconditioner kind)
{
    return kind == FURROW_ILU0 || arrow->scene.k * arrow->scene.mesh_size > FINE_MESH;
}

/* What a solve allocates after the preconditioner is built. */
static double iteration_bytes(const fw_paper_arrow *arrow, furrow_preconditioner kind)
{
    return application_bytes(arrow, kind) +
           (needs_gmres(arrow, kind) ? SHORTEST_RESTART + OTHER_VECTORS : 0) * vector_bytes(arrow);
}

/* The most that a preconditioner and the iteration hold at once when no block is kept. */
static double lean_bytes(const fw_paper_arrow *arrow, furrow_preconditioner kind)
{
    const double nodes = (double)arrow->grid.nodes;
    const double columns = (double)arrow->grid.columns;
    const double threads = threads_of(arrow);
    if (kind == FURROW_ILU0)
        return (8 * nodes + columns * columns) * (4 + COMPLEX * threads) + 8 * nodes +
               iteration_bytes(arrow, kind);
    const double seam = columns + (double)arrow->grid.levels;
    const double edges = seam + (double)arrow->grid.levels;
    const double factor = FACTOR_BYTES * nodes * fw_log(nodes) / fw_log(2) + 8 * edges * edges;
    const double condensing =
        ASSEMBLY_BYTES * nodes + (24 * edges * edges + THREAD_BYTES) * threads;
    const double solving = COMPLEX * (edges * edges + threads * seam * seam);
    return factor + fw_max(condensing, solving + iteration_bytes(arrow, kind));
}

static fw_status admit(fw_context *context, double bytes)
{
    const double limit = (double)context->options.memory_limit;
    const double needed = (double)context->held + bytes;
    if (limit == 0 || needed <= limit)
        return FURROW_OK;
    return fw_fail(context, FURROW_NO_MEMORY,
                   "the memory limit of %.3g MB is too low: about %zu MB are needed",
                   limit / FW_MEGABYTE, (size_t)ceil(needed / FW_MEGABYTE));
}

fw_status fw_paper_budget_system(const fw_paper_arrow *arrow)
{
    const double nodes = (double)arrow->grid.nodes;
    const double on_lines = (double)arrow->scene.intervals * (double)(arrow->grid.columns + 1);
    const double assembling = ASSEMBLY_BYTES * nodes + THREAD_BYTES * threads_of(arrow);
    const double solving = vector_bytes(arrow) + lean_bytes(arrow, arrow->scene.preconditioner);
    return admit(arrow->context,
                 SYSTEM_BYTES * nodes + 6 * COMPLEX * on_lines + fw_max(assembling, solving));
}

fw_status fw_paper_budget_solve(const fw_paper_arrow *arrow, furrow_preconditioner kind)
{
    return admit(arrow->context, lean_bytes(arrow, kind));
}

size_t fw_paper_budget_blocks(const fw_paper_arrow *arrow, furrow_preconditioner kind, size_t count,
                              size_t bytes)
{
    const fw_context *context = arrow->context;
    double room = KEPT_BYTES;
    if (context->options.memory_limit) {
        const double left = (double)context->options.memory_limit - (double)context->held -
                            iteration_bytes(arrow, kind);
        /* Fewer blocks only cost time, but a short cycle of GMRES may not converge. */
        const double basis = needs_gmres(arrow, kind)
                                 ? LONGEST_RESTART * vector_bytes(arrow)
                                 : LONG_COUPLING * COMPLEX * (double)arrow->grid.nodes;
        room = fw_min(room, left - fw_min(basis, left / 2));
    }
    const double blocks = floor(room / (double)bytes);
    return blocks >= (double)count ? count : (size_t)fw_max(blocks - threads_of(arrow), 0);
}

size_t fw_paper_budget_restart(const fw_paper_arrow *arrow, furrow_preconditioner kind)
{
    const fw_context *context = arrow->context;
    double room = BASIS_BYTES;
    if (context->options.memory_limit)
        room = fw_min(room, (double)context->options.memory_limit - (double)context->held -
                                application_bytes(arrow, kind));
    const double steps = room / vector_bytes(arrow) - OTHER_VECTORS;
    return (size_t)fw_max(SHORTEST_RESTART, fw_min(steps, LONGEST_RESTART));
}
