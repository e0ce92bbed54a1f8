#include "bloch/ladder.h"

#include "base/elementary.h"
#include "bloch/footprint.h"

void fw_ladder_drop(fw_ladder *ladder, size_t index)
{
    fw_object_free(ladder->levels[index]);
    ladder->levels[index] = NULL;
}

void fw_ladder_free(fw_ladder *ladder)
{
    for (size_t i = 0; ladder && i < FW_LEVELS; i++)
        fw_ladder_drop(ladder, i);
    fw_object_free(ladder);
}

static bool fits(const fw_ladder *ladder, const fw_problem *problem, const fw_layout *layout)
{
    const fw_problem *own = &ladder->problem;
    return own->scene.k == problem->scene.k &&
           own->scene.wall.neumann == problem->scene.wall.neumann &&
           own->tolerance == problem->tolerance && fw_layout_agrees(&ladder->layout, layout) &&
           fw_curve_equal(&own->scene.surface.period, &problem->scene.surface.period) &&
           fw_curve_equal(&own->scene.surface.defect, &problem->scene.surface.defect);
}

fw_status fw_ladder_find(fw_context *context, const fw_problem *problem, fw_ladder **ladder)
{
    fw_layout layout;
    fw_layout_heights(problem, &layout);
    if (*ladder && fits(*ladder, problem, &layout))
        return FURROW_OK;
    fw_ladder_free(*ladder);
    FW_GOT(*ladder = fw_object_new(context, sizeof **ladder));
    fw_problem *own = &(*ladder)->problem;
    own->scene.k = problem->scene.k;
    own->scene.wall.neumann = problem->scene.wall.neumann;
    own->tolerance = problem->tolerance;
    (*ladder)->layout = layout;
    (*ladder)->others = (double)context->held;
    FW_TRY(fw_curve_copy(&(*ladder)->pool, &problem->scene.surface.period,
                         &own->scene.surface.period));
    FW_TRY(fw_curve_copy(&(*ladder)->pool, &problem->scene.surface.defect,
                         &own->scene.surface.defect));
    return fw_layout_cells(context, &own->scene.surface, &(*ladder)->layout);
}

fw_status fw_ladder_plan(fw_ladder *ladder, size_t index, const fw_problem *problem)
{
    fw_context *context = ladder->pool.context;
    const double limit = (double)context->options.memory_limit;
    if (ladder->levels[index])
        return FURROW_OK;
    FW_TRY(fw_progress(context, "meshing", 0));
    const fw_status status =
        fw_level_new(context, &ladder->problem, &ladder->layout, index, ladder->levels + index);
    if (status == FURROW_NO_MEMORY)
        ladder->needed = fw_max(ladder->needed, fw_rough_footprint(problem, &ladder->layout));
    if (status != FURROW_OK) {
        fw_ladder_drop(ladder, index);
        return status;
    }
    if (limit == 0)
        return FURROW_OK;
    const double footprint = fw_footprint(ladder->levels[index], problem);
    ladder->needed = fw_max(ladder->needed, ladder->others + footprint);
    ladder->frugal = ladder->frugal || ladder->needed > limit;
    context->over_limit = footprint / FW_FOOTPRINT_SLACK > limit;
    return context->over_limit ? FURROW_NO_MEMORY : FURROW_OK;
}
