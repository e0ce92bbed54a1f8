#include "adapt/hierarchy.h"

#include "base/elementary.h"

#include <string.h>

/* The bytes that a level takes lie between their estimate and this many times less. */
#define ESTIMATE_SLACK 4
#define ESTIMATE_MARGIN 1.2

void fw_hierarchy_drop(fw_hierarchy *hierarchy, size_t level)
{
    fw_object_free(hierarchy->levels[level]);
    hierarchy->levels[level] = NULL;
}

void fw_hierarchy_free(fw_hierarchy *hierarchy)
{
    for (size_t i = 0; hierarchy && i < FW_LEVELS; i++)
        fw_hierarchy_drop(hierarchy, i);
    fw_object_free(hierarchy);
}

static bool same_bytes(const void *one, const void *other, size_t size)
{
    return memcmp(one, other, size) == 0;
}

static fw_status start(const fw_problem *problem, const fw_layout *layout, fw_hierarchy *own)
{
    fw_context *context = own->pool.context;
    memcpy(&own->layout, layout, sizeof *layout);
    own->others = (double)context->held;
    own->strip = (fw_strip){.top = layout->margins[FW_UP].z,
                            .bottom = layout->margins[FW_DOWN].z,
                            .open_below = layout->margins[FW_DOWN].open};
    FW_TRY(fw_scene_copy(&own->pool, &problem->scene, &own->scene));
    FW_TRY(fw_survey_new(&own->pool, &own->scene, &own->survey));
    return fw_strip_place(context, &own->scene, &own->survey, layout->margins[FW_UP].columns,
                          layout->source_is_close ? &layout->source : NULL, &own->strip);
}

fw_status fw_hierarchy_find(fw_context *context, const fw_problem *problem,
                            fw_hierarchy **hierarchy)
{
    fw_layout layout;
    FW_TRY(fw_layout_fill(context, problem, &layout));
    if (*hierarchy && same_bytes(&(*hierarchy)->layout, &layout, sizeof layout) &&
        fw_scene_equal(&(*hierarchy)->scene, &problem->scene))
        return FURROW_OK;
    fw_hierarchy_free(*hierarchy);
    FW_GOT(*hierarchy = fw_object_new(context, sizeof **hierarchy));
    return start(problem, &layout, *hierarchy);
}

/* For when there is not even room to mesh: a lattice that fills the strip, and a hundred triangles
 * more in each cell. */
static double rough_bytes(const fw_context *context, const fw_plan *plan)
{
    const double columns = (double)plan->resolution.columns;
    const double triangles = 2 * columns * columns * (plan->strip.top - plan->strip.bottom) + 100;
    const size_t degree = plan->resolution.degree;
    double peak = 0;
    const double kept = fw_condense_bytes(context, 2, (size_t)fw_min(triangles, 1e9), degree,
                                          2 * plan->resolution.columns * degree, true, &peak);
    return (double)(plan->strip.periods + 1) * kept + peak;
}

fw_status fw_hierarchy_mesh(fw_hierarchy *hierarchy, size_t level, const fw_problem *problem)
{
    fw_context *context = hierarchy->pool.context;
    const double limit = (double)context->options.memory_limit;
    if (hierarchy->levels[level])
        return FURROW_OK;
    FW_TRY(fw_progress(context, "meshing", 0));
    const fw_plan plan =
        fw_level_plan(&hierarchy->layout, &hierarchy->survey, &hierarchy->strip, level);
    const fw_status status = fw_discretisation_new(context, &hierarchy->scene, &hierarchy->survey,
                                                   &plan, hierarchy->levels + level);
    if (status == FURROW_NO_MEMORY)
        hierarchy->needed = fw_max(hierarchy->needed, rough_bytes(context, &plan));
    if (status != FURROW_OK) {
        fw_hierarchy_drop(hierarchy, level);
        return status == FURROW_NOT_CONVERGED ? FURROW_BAD_INPUT : status; /* there is no result */
    }
    if (limit == 0)
        return FURROW_OK;
    const bool transformed = plan.strip.periods || problem->incident.kind != FURROW_PLANE;
    const size_t rows = problem->probe_count + problem->angle_count + problem->below_count;
    const double bytes =
        ESTIMATE_MARGIN * (fw_discretisation_bytes(hierarchy->levels[level], transformed) +
                           3 * (double)(rows * sizeof(furrow_item)));
    hierarchy->needed = fw_max(hierarchy->needed, hierarchy->others + bytes);
    hierarchy->frugal = hierarchy->frugal || hierarchy->needed > limit;
    context->over_limit = bytes / ESTIMATE_SLACK > limit;
    return context->over_limit ? FURROW_NO_MEMORY : FURROW_OK;
}
