#include "problem/variant.h"

#include <string.h>

/* Give a shallow copy arrays of its own. */
static fw_status detach(fw_pool *pool, fw_problem *problem)
{
    FW_TRY(fw_scene_copy(pool, &problem->scene, &problem->scene));
    FW_TRY(fw_curve_copy(pool, &problem->incident.density, &problem->incident.density));
    FW_DETACH(pool, problem->probes, problem->probe_count);
    FW_DETACH(pool, problem->probes_as_given, problem->probe_count);
    FW_DETACH(pool, problem->angles, problem->angle_count);
    FW_DETACH(pool, problem->angles_below, problem->below_count);
    FW_DETACH(pool, problem->detectors, problem->detector_count);
    return FURROW_OK;
}

static fw_surface *face_of(fw_scene *scene, size_t index)
{
    return index ? &scene->faces[index - 1] : &scene->surface;
}

static void shrink_point(fw_point *point, double factor)
{
    *point = (fw_point){point->x / factor, point->z / factor};
}

static void shrink_curve(const fw_curve *curve, double factor)
{
    for (size_t i = 0; curve->count && i <= curve->count; i++)
        curve->breaks[i] /= factor;
    for (size_t i = 0; curve->count && i < curve->first[curve->count]; i++)
        curve->coefficients[i] /= factor;
}

static fw_status regroup_face(fw_pool *pool, fw_surface *face, double periods)
{
    const double start = face->period.breaks[0];
    fw_curve longer;
    FW_TRY(fw_surface_cut(pool, face, false, start, start + periods, &longer));
    shrink_curve(&longer, periods);
    longer.breaks[longer.count] = longer.breaks[0] + 1;
    face->period = longer;
    shrink_curve(&face->defect, periods);
    return FURROW_OK;
}

static fw_status move_body(fw_pool *pool, fw_body *body, double shift, double factor)
{
    if (!body->corner_count) {
        body->centre.x += shift;
        shrink_point(&body->centre, factor);
        shrink_point(&body->radii, factor);
        return FURROW_OK;
    }
    FW_DETACH(pool, body->corners, body->corner_count);
    for (size_t i = 0; i < body->corner_count; i++) {
        body->corners[i].x += shift;
        shrink_point(&body->corners[i], factor);
    }
    return FURROW_OK;
}

static fw_status regroup_scene(fw_pool *pool, fw_scene *scene, size_t periods)
{
    const double factor = (double)periods;
    scene->k *= factor;
    scene->corner_radius /= factor;
    for (size_t i = 0; i <= scene->layer_count; i++)
        FW_TRY(regroup_face(pool, face_of(scene, i), factor));
    const fw_scene before = *scene;
    const size_t first_body = fw_substrate(scene) + 1;
    FW_NEW(pool, scene->bodies, fw_product(before.body_count, periods));
    FW_NEW(pool, scene->media, first_body + before.body_count * periods);
    memcpy(scene->media, before.media, first_body * sizeof *scene->media);
    scene->body_count = 0;
    for (size_t i = 0; i < before.body_count; i++)
        for (size_t n = 0; n < (before.bodies[i].repeats ? periods : 1); n++) {
            scene->media[fw_region_count(scene)] = before.media[first_body + i];
            scene->bodies[scene->body_count] = before.bodies[i];
            FW_TRY(move_body(pool, &scene->bodies[scene->body_count++], (double)n, factor));
        }
    return FURROW_OK;
}

fw_status fw_problem_copy(fw_pool *pool, const fw_problem *problem, fw_problem *copy)
{
    fw_problem made = *problem;
    FW_TRY(detach(pool, &made));
    FW_TRY(fw_survey_copy(pool, &problem->survey, &made.survey));
    *copy = made;
    return FURROW_OK;
}

fw_status fw_problem_regroup(fw_pool *pool, const fw_problem *problem, size_t periods,
                             fw_problem *regrouped)
{
    const double factor = (double)periods;
    fw_problem made = *problem;
    FW_TRY(detach(pool, &made));
    FW_TRY(regroup_scene(pool, &made.scene, periods));
    made.period *= factor;
    made.regrouped = periods * fw_larger(problem->regrouped, 1);
    shrink_point(&made.incident.origin, factor);
    made.incident.waist /= factor;
    for (size_t i = 0; i < made.probe_count; i++)
        shrink_point(&made.probes[i], factor);
    for (size_t i = 0; i < made.detector_count; i++) {
        shrink_point(&made.detectors[i].from, factor);
        shrink_point(&made.detectors[i].to, factor);
    }
    made.mesh_size /= factor;
    made.height /= factor;
    FW_TRY(fw_survey_new(pool, &made.scene, &made.survey));
    *regrouped = made;
    return FURROW_OK;
}

fw_status fw_problem_without_defect(fw_pool *pool, const fw_problem *problem, fw_problem *plain)
{
    fw_problem made = *problem;
    while (made.scene.body_count && !made.scene.bodies[made.scene.body_count - 1].repeats)
        made.scene.body_count--;
    FW_TRY(detach(pool, &made));
    for (size_t i = 0; i <= made.scene.layer_count; i++)
        face_of(&made.scene, i)->defect = (fw_curve){0};
    made.cross_section = false;
    FW_TRY(fw_survey_new(pool, &made.scene, &made.survey));
    *plain = made;
    return FURROW_OK;
}

fw_status fw_problem_tm(fw_pool *pool, const fw_problem *problem, fw_problem *tm)
{
    fw_problem made = *problem;
    FW_TRY(detach(pool, &made));
    for (size_t i = 0; i < fw_region_count(&made.scene); i++) {
        fw_medium *medium = &made.scene.media[i];
        if (!fw_is_solid(*medium))
            *medium = (fw_medium){fw_cdiv(fw_c(1, 0), medium->b), fw_c(1, 0)};
    }
    made.scene.wall = made.tm_wall;
    made.unpolarised = false;
    FW_TRY(fw_survey_new(pool, &made.scene, &made.survey));
    *tm = made;
    return FURROW_OK;
}
