/* The boundary is cut into arcs, and then triangulated. Whatever goes wrong in the second step asks
 * for more cuts in the first, and both are taken again. */
#include "mesh/strip.h"

#include "mesh/boundary/refine.h"
#include "mesh/interior/delaunay.h"
#include "mesh/interior/stages.h"

#define MOST_ATTEMPTS 60

static fw_status triangulate(fw_draft *draft)
{
    static fw_status (*const stages[])(fw_draft *) = {fw_delaunay_constrain,  fw_draft_flood,
                                                      fw_draft_lattice,       fw_draft_curve_layers,
                                                      fw_draft_corner_layers, fw_draft_skins};
    for (size_t i = 0; i < sizeof stages / sizeof *stages && !draft->faults; i++)
        FW_TRY(stages[i](draft));
    return FURROW_OK;
}

static void note_corners(const fw_boundary *boundary, fw_meshes *meshes)
{
    for (size_t i = 0; i < boundary->vertex_count; i++)
        if (boundary->vertices[i].corner.error > meshes->corner_error) {
            meshes->corner_error = boundary->vertices[i].corner.error;
            meshes->worst_corner = boundary->vertices[i].point;
        }
}

/* The meshes stay empty if a draft has faults. */
static fw_status attempt(fw_pool *pool, fw_pool *scratch, size_t count, fw_boundary *boundaries,
                         size_t number, fw_meshes *meshes)
{
    fw_draft drafts[2];
    const fw_draft *faulty = NULL;
    FW_TRY(fw_boundaries_refine(count, boundaries));
    for (size_t i = 0; i < count; i++) {
        FW_TRY(fw_draft_new(scratch, boundaries + i, number, drafts + i));
        FW_TRY(triangulate(drafts + i));
        faulty = drafts[i].faults ? drafts + i : faulty;
    }
    if (faulty && number == MOST_ATTEMPTS)
        return fw_fail(pool->context, FURROW_NOT_CONVERGED,
                       "no valid mesh was found near x = %.9g, z = %.9g (in periods): curves come "
                       "too close there, or are too rough",
                       faulty->fault.x, faulty->fault.z);
    for (size_t i = 0; i < count && !faulty; i++) {
        FW_TRY(fw_draft_finish(drafts + i, pool, i ? &meshes->defect : &meshes->grating));
        note_corners(boundaries + i, meshes);
    }
    return FURROW_OK;
}

static fw_status mesh_strip(fw_pool *pool, fw_pool *scratch, const fw_sizing *sizing,
                            fw_meshes *meshes)
{
    const size_t count = sizing->strip->periods ? 2 : 1;
    fw_boundary *boundaries = NULL;
    FW_NEW(scratch, boundaries, count);
    FW_TRY(fw_boundary_of_grating(scratch, sizing, boundaries));
    if (count == 2)
        FW_TRY(fw_boundary_of_defect(boundaries, boundaries + 1));
    for (size_t number = 0; !meshes->grating.edges; number++) {
        fw_pool drafts = {pool->context, NULL};
        FW_TRY(fw_pool_end(&drafts, attempt(pool, &drafts, count, boundaries, number, meshes)));
    }
    return FURROW_OK;
}

fw_status fw_strip_mesh(fw_pool *pool, const fw_scene *scene, const fw_survey *survey,
                        const fw_strip *strip, const fw_resolution *resolution, fw_meshes *meshes)
{
    *meshes = (fw_meshes){0};
    fw_pool scratch = {pool->context, NULL};
    fw_sizing sizing;
    fw_status status = fw_sizing_new(&scratch, scene, survey, strip, resolution, &sizing);
    if (status == FURROW_OK)
        status = mesh_strip(pool, &scratch, &sizing, meshes);
    return fw_pool_end(&scratch, status);
}
