#include "adapt/hierarchy.h"

#include "base/elementary.h"

#include <string.h>

/* The bytes that a level takes lie between their estimate and this many times less. */
#define ESTIMATE_SLACK 4
#define ESTIMATE_MARGIN 1.2
#define MESHING_FLOPS 1e7 /* take about as long as the smallest meshes */

void fw_hierarchy_drop(fw_hierarchy *hierarchy, size_t level)
{
    fw_discretisation_free(hierarchy->levels[level]);
    hierarchy->stale[level] = false;
    hierarchy->levels[level] = NULL;
}

void fw_hierarchy_free(fw_hierarchy *hierarchy)
{
    for (size_t i = 0; hierarchy && i < FW_LEVELS; i++)
        fw_hierarchy_drop(hierarchy, i);
    if (hierarchy)
        fw_pool_clear(&hierarchy->scene_pool);
    fw_object_free(hierarchy);
}

static bool same_bytes(const void *one, const void *other, size_t size)
{
    return memcmp(one, other, size) == 0;
}

/* The scene without its defect. It shares the arrays, but for the faces. */
static fw_status grating_of(fw_pool *scratch, const fw_scene *scene, fw_scene *grating)
{
    *grating = *scene;
    grating->surface.defect.count = 0;
    FW_NEW_RAW(scratch, grating->faces, scene->layer_count);
    for (size_t i = 0; i < scene->layer_count; i++)
        grating->faces[i] = (fw_surface){.period = scene->faces[i].period};
    while (grating->body_count && !scene->bodies[grating->body_count - 1].repeats)
        grating->body_count--;
    return FURROW_OK;
}

static fw_status compare_gratings(fw_pool *scratch, const fw_scene *one, const fw_scene *other,
                                  bool *same)
{
    fw_scene gratings[2];
    FW_TRY(grating_of(scratch, one, gratings));
    FW_TRY(grating_of(scratch, other, gratings + 1));
    *same = fw_scene_equal(gratings, gratings + 1);
    return FURROW_OK;
}

/* The levels that exist are kept, as stale ones, if the cells stay where they are. */
static fw_status take_scene(const fw_problem *problem, fw_hierarchy *own)
{
    const fw_layout *layout = &own->layout;
    const fw_strip before = own->strip;
    fw_pool_clear(&own->scene_pool);
    own->strip = (fw_strip){.top = layout->margins[FW_UP].z,
                            .bottom = layout->margins[FW_DOWN].z,
                            .open_below = layout->margins[FW_DOWN].open};
    FW_TRY(fw_scene_copy(&own->scene_pool, &problem->scene, &own->scene));
    FW_TRY(fw_survey_copy(&own->scene_pool, &problem->survey, &own->survey));
    FW_TRY(fw_strip_place(own->pool.context, &own->scene, &own->survey,
                          layout->margins[FW_UP].columns,
                          layout->source_is_close ? &layout->source : NULL, &own->strip));
    for (size_t level = 0; level < FW_LEVELS; level++) {
        own->stale[level] = own->levels[level] != NULL;
        if (own->frugal || !before.periods || own->strip.periods != before.periods ||
            own->strip.left != before.left)
            fw_hierarchy_drop(own, level);
    }
    return FURROW_OK;
}

fw_status fw_hierarchy_find(fw_context *context, const fw_problem *problem,
                            fw_hierarchy **hierarchy)
{
    fw_layout layout;
    fw_pool scratch = {context, NULL};
    bool same_grating = false;
    FW_TRY(fw_layout_fill(context, problem, &layout));
    if (*hierarchy && same_bytes(&(*hierarchy)->layout, &layout, sizeof layout)) {
        if (fw_scene_equal(&(*hierarchy)->scene, &problem->scene))
            return FURROW_OK;
        FW_TRY(fw_pool_end(&scratch, compare_gratings(&scratch, &(*hierarchy)->scene,
                                                      &problem->scene, &same_grating)));
    }
    if (!same_grating) {
        fw_hierarchy_free(*hierarchy);
        FW_GOT(*hierarchy = fw_object_new(context, sizeof **hierarchy));
        memcpy(&(*hierarchy)->layout, &layout, sizeof layout);
        (*hierarchy)->scene_pool.context = context;
        (*hierarchy)->others = (double)context->held;
    }
    return take_scene(problem, *hierarchy);
}

static fw_plan plan_of(const fw_hierarchy *own, size_t level)
{
    return fw_level_plan(&own->layout, &own->survey, &own->strip, level);
}

static fw_status mesh_level(fw_hierarchy *own, size_t level)
{
    const fw_plan plan = plan_of(own, level);
    bool kept = false;
    if (own->stale[level])
        FW_TRY(fw_discretisation_renew(own->levels[level], &plan, &kept));
    own->stale[level] = false;
    if (kept)
        return FURROW_OK;
    fw_hierarchy_drop(own, level);
    return fw_discretisation_new(own->pool.context, &own->scene, &own->survey, &plan,
                                 own->levels + level);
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

static bool is_meshed(const fw_hierarchy *hierarchy, size_t level)
{
    return hierarchy->levels[level] && !hierarchy->stale[level];
}

/* What follows the meshing of a level, which ended with `status`. */
static fw_status admit(fw_hierarchy *hierarchy, size_t level, const fw_problem *problem,
                       fw_status status)
{
    fw_context *context = hierarchy->pool.context;
    const double limit = (double)context->options.memory_limit;
    if (status == FURROW_NO_MEMORY) {
        const fw_plan plan = plan_of(hierarchy, level);
        hierarchy->needed = fw_max(hierarchy->needed, rough_bytes(context, &plan));
    }
    if (status != FURROW_OK) {
        fw_hierarchy_drop(hierarchy, level);
        return status == FURROW_NOT_CONVERGED ? FURROW_BAD_INPUT : status; /* there is no result */
    }
    if (limit == 0)
        return FURROW_OK;
    const bool transformed = hierarchy->strip.periods || problem->incident.kind != FURROW_PLANE;
    const size_t rows = problem->probe_count + problem->angle_count + problem->below_count;
    const double bytes =
        ESTIMATE_MARGIN * (fw_discretisation_bytes(hierarchy->levels[level], transformed) +
                           3 * (double)(rows * sizeof(furrow_item)));
    hierarchy->needed = fw_max(hierarchy->needed, hierarchy->others + bytes);
    hierarchy->frugal = hierarchy->frugal || hierarchy->needed > limit;
    context->over_limit = bytes / ESTIMATE_SLACK > limit;
    return context->over_limit ? FURROW_NO_MEMORY : FURROW_OK;
}

fw_status fw_hierarchy_mesh(fw_hierarchy *hierarchy, size_t level, const fw_problem *problem)
{
    if (is_meshed(hierarchy, level))
        return FURROW_OK;
    FW_TRY(fw_progress(hierarchy->pool.context, "meshing", 0));
    return admit(hierarchy, level, problem, mesh_level(hierarchy, level));
}

typedef struct first_levels {
    fw_hierarchy *hierarchy;
    bool meshed[2];
} first_levels;

static fw_status mesh_first_level(void *data, size_t index, size_t thread)
{
    (void)thread;
    first_levels *job = data;
    const fw_status status = mesh_level(job->hierarchy, 1 - index);
    job->meshed[1 - index] = status == FURROW_OK;
    return status;
}

/* A level that could not be meshed beside the other is tried alone, so that the refusal does not
 * depend on the threads. */
static fw_status mesh_side_by_side(fw_hierarchy *hierarchy, bool meshed[2])
{
    fw_context *context = hierarchy->pool.context;
    first_levels job = {hierarchy, {false, false}};
    FW_TRY(fw_progress(context, "meshing", 0));
    const fw_status status = fw_parallel(context, 2, MESHING_FLOPS, mesh_first_level, &job);
    for (size_t level = 0; level < 2; level++) {
        meshed[level] = job.meshed[level];
        if (!meshed[level])
            fw_hierarchy_drop(hierarchy, level);
    }
    return status == FURROW_CANCELLED || (status == FURROW_NO_MEMORY && !context->over_limit)
               ? status
               : FURROW_OK;
}

fw_status fw_hierarchy_begin(fw_hierarchy *hierarchy, const fw_problem *problem)
{
    bool meshed[2] = {false, false};
    if (fw_thread_count(hierarchy->pool.context) > 1 && !hierarchy->frugal &&
        !is_meshed(hierarchy, 0) && !is_meshed(hierarchy, 1))
        FW_TRY(mesh_side_by_side(hierarchy, meshed));
    for (size_t level = 2; level-- > 0;)
        FW_TRY(meshed[level] ? admit(hierarchy, level, problem, FURROW_OK)
                             : fw_hierarchy_mesh(hierarchy, level, problem));
    return FURROW_OK;
}
