/* Regions spread from all arcs at once, so that two which disagree meet near both. */
#include "mesh/interior/repair.h"
#include "mesh/interior/stages.h"

typedef struct flood {
    fw_draft *draft;
    size_t *origin; /* the arc that each triangle has its region from, or FW_NONE */
    size_t *queue;
    size_t count;
} flood;

static fw_status reach(flood *job, size_t triangle, size_t region, size_t origin)
{
    fw_draft *draft = job->draft;
    if (job->origin[triangle] != FW_NONE)
        return draft->region[triangle] == region
                   ? FURROW_OK
                   : fw_draft_crossing(draft, origin, job->origin[triangle]);
    job->origin[triangle] = origin;
    draft->region[triangle] = region;
    job->queue[job->count++] = triangle;
    return FURROW_OK;
}

fw_status fw_draft_flood(fw_draft *draft)
{
    const fw_boundary *boundary = draft->boundary;
    flood job = {draft, NULL, NULL, 0};
    FW_NEW_RAW(draft->pool, job.origin, draft->triangle_count);
    FW_NEW_RAW(draft->pool, job.queue, draft->triangle_count);
    for (size_t t = 0; t < draft->triangle_count; t++)
        job.origin[t] = FW_NONE;
    bool any_interface = false;
    for (size_t i = boundary->count; i-- > 0;) {
        const fw_arc *arc = boundary->arcs + i;
        any_interface = any_interface || arc->path;
        /* The frame's idea of a region is no finer than rounding, and interfaces know better. */
        if (!arc->path && any_interface)
            break;
        const size_t edge = fw_draft_find(draft, arc->first, arc->last);
        FW_TRY(reach(&job, edge / 3, arc->left, i));
        FW_TRY(reach(&job, draft->edges[edge].twin / 3, arc->right, i));
    }
    for (size_t next = 0; next < job.count; next++) {
        const size_t t = job.queue[next];
        for (const fw_draft_edge *half = draft->edges + 3 * t; half < draft->edges + 3 * t + 3;
             half++)
            if (!half->arc && half->twin != FW_NONE)
                FW_TRY(reach(&job, half->twin / 3, draft->region[t], job.origin[t]));
    }
    fw_free(job.origin);
    fw_free(job.queue);
    return FURROW_OK;
}
