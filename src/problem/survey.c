#include "problem/survey.h"

#include "base/sort.h"
#include "problem/atlas.h"

/* An interface is level if its heights agree to this, which is the accuracy of a fitted curve. */
#define LEVEL 2e-13
#define ROUNDING 4e-15 /* of a height */

static fw_box box_of_figure(const fw_figure *figure)
{
    fw_box box = fw_no_box();
    for (size_t i = 0; i < figure->count; i++)
        box = fw_box_union(box, fw_segment_box(&figure->strokes[i].segment));
    return box;
}

/* Sorts the grating's interfaces into strata and relief, and gives the box of the relief. */
static fw_status find_strata(fw_pool *pool, fw_pool *scratch, fw_survey *survey, fw_box *relief)
{
    const fw_chart *chart = &survey->atlas->grating;
    fw_drawing drawing;
    fw_keyed *order = NULL;
    FW_TRY(fw_drawing_of(scratch, &chart->figure, chart->from - FW_CHART_MARGIN,
                         chart->to + FW_CHART_MARGIN, &drawing));
    FW_NEW_RAW(scratch, order, drawing.count);
    for (size_t i = 0; i < drawing.count; i++) {
        const fw_interface *interface = &drawing.interfaces[i];
        fw_box box = fw_no_box();
        for (size_t j = 0; j < interface->count; j++)
            box = fw_box_union(box, fw_segment_box(&interface->segments[j]));
        const double run =
            drawing.junctions[interface->end].x - drawing.junctions[interface->start].x;
        if (fabs(run) == drawing.to - drawing.from &&
            box.high.z - box.low.z <= LEVEL * (1 + fabs(box.low.z)))
            order[survey->stratum_count++] = (fw_keyed){-(box.low.z + box.high.z) / 2, i};
        else
            *relief = fw_box_union(*relief, box);
    }
    fw_sort(order, survey->stratum_count);
    FW_NEW_RAW(pool, survey->strata, survey->stratum_count);
    for (size_t i = 0; i < survey->stratum_count; i++) {
        const fw_interface *f = &drawing.interfaces[order[i].index];
        const bool rightward = drawing.junctions[f->start].x == drawing.from;
        survey->strata[i] = (fw_stratum){-order[i].key, rightward ? f->left : f->right,
                                         rightward ? f->right : f->left};
    }
    survey->flat = survey->stratum_count == drawing.count;
    return FURROW_OK;
}

/* The spans of the faces' defects. */
static fw_box face_defects(const fw_scene *scene)
{
    fw_box box = fw_no_box();
    for (size_t i = 0; i <= scene->layer_count; i++) {
        const fw_curve *defect = &fw_face(scene, i)->defect;
        if (defect->count) {
            box.low.x = fw_min(box.low.x, defect->breaks[0]);
            box.high.x = fw_max(box.high.x, defect->breaks[defect->count]);
        }
    }
    return box;
}

enum {
    SAME_REGION,
    SAME_MEDIUM,
    CHANGED
};

static size_t compare(void *user, size_t count, const size_t *sheets, const size_t *values)
{
    const fw_scene *scene = user;
    size_t regions[2] = {0, 0};
    for (size_t i = 0; i < count; i++)
        regions[sheets[i]] = fw_smaller(values[sheets[i]], fw_region_count(scene) - 1);
    if (regions[0] == regions[1])
        return SAME_REGION;
    return fw_same_medium(scene->media[regions[0]], scene->media[regions[1]]) ? SAME_MEDIUM
                                                                              : CHANGED;
}

/* Lay the strip with the defect over the same strip without it, and give the box of
 * what differs. */
static fw_status find_change(fw_pool *scratch, fw_scene scene, fw_survey *survey,
                             fw_findings *plain_findings, fw_box *change)
{
    const fw_chart *chart = &survey->atlas->defect;
    fw_figure plain, both = {.pool = scratch}, difference;
    FW_TRY(fw_paint(scratch, &scene, false, chart->from - FW_CHART_MARGIN,
                    chart->to + FW_CHART_MARGIN, plain_findings, &plain));
    FW_TRY(fw_figure_append(&both, &plain, 0));
    fw_figure_release(&plain);
    FW_TRY(fw_figure_append(&both, &chart->figure, 1));
    FW_TRY(fw_flatten(&both, chart->from, chart->to, compare, &scene, &difference));
    const fw_box box = box_of_figure(&difference);
    for (size_t i = 0; i < difference.count; i++) {
        const fw_stroke *s = &difference.strokes[i];
        const int sign = (s->right == CHANGED) - (s->left == CHANGED);
        survey->has_defect = survey->has_defect || sign;
        survey->defect_area += sign * fw_segment_area(&s->segment, box.low.z);
    }
    if (survey->has_defect)
        *change = box;
    return FURROW_OK;
}

/* A face's defect may be lower than the contact distance, so that the overlay misses it. It counts
 * all the same, wherever it is above rounding and unlike media meet at the face. */
static void find_faint_change(const fw_scene *scene, const fw_surface *face, fw_survey *survey,
                              fw_box *change)
{
    const fw_curve *defect = &face->defect;
    const size_t samples = FW_CURVE_DEGREE; /* in each piece */
    const double aside = 100 * FW_CONTACT;
    for (size_t i = 0; i < defect->count * samples; i++) {
        const double *ends = defect->breaks + i / samples,
                     step = (ends[1] - ends[0]) / (double)samples;
        const double x = ends[0] + ((double)(i % samples) + 0.5) * step;
        const double z = fw_curve_value(defect, x, NULL),
                     plain = fw_surface_height(face, false, x, NULL);
        const double rise = fabs(z - plain);
        if (rise <= ROUNDING * (1 + fabs(z)) || rise > aside)
            continue;
        const size_t above = fw_region_at(survey, true, (fw_point){x, z + aside}, NULL);
        const size_t below = fw_region_at(survey, true, (fw_point){x, z - aside}, NULL);
        if (fw_same_medium(scene->media[above], scene->media[below]))
            continue;
        survey->defect_area += rise * step;
        *change = fw_box_with(fw_box_with(*change, (fw_point){x, z}), (fw_point){x, plain});
    }
}

static fw_status find_defect(fw_pool *pool, fw_pool *scratch, const fw_scene *scene,
                             fw_survey *survey, fw_box *change)
{
    const fw_box faces = face_defects(scene);
    fw_box span = faces;
    for (size_t i = 0; i < scene->body_count; i++)
        if (!scene->bodies[i].repeats)
            span = fw_box_union(span, fw_body_box(&scene->bodies[i]));
    if (span.low.x > span.high.x)
        return FURROW_OK;
    span = fw_box_widened(span, FW_CHART_MARGIN + fw_rounding_range(scene));
    fw_findings with = {survey->shows, {.from = span.low.x, .to = span.high.x}}, without = with;
    FW_TRY(fw_chart_new(pool, scene, true, span.low.x, span.high.x, &with, &survey->atlas->defect));
    FW_TRY(find_change(scratch, *scene, survey, &without, change));
    if (with.sharp.count > without.sharp.count) {
        survey->sharp = survey->sharp_count ? survey->sharp : with.sharp.first;
        survey->sharp_count += with.sharp.count - without.sharp.count;
    }
    for (size_t i = 0; i <= scene->layer_count && !survey->has_defect; i++)
        find_faint_change(scene, fw_face(scene, i), survey, change);
    survey->has_defect = change->low.x <= change->high.x;
    if (!survey->has_defect) {
        survey->atlas->defect.to = survey->atlas->defect.from;
        return FURROW_OK;
    }
    /* A face's defect keeps its tails, even where they are lower than the contact distance. */
    survey->defect_from = fw_min(change->low.x, faces.low.x);
    survey->defect_to = fw_max(change->high.x, faces.high.x);
    return FURROW_OK;
}

static void heights(fw_box box, double otherwise, double *low, double *high)
{
    *low = box.low.z <= box.high.z ? box.low.z : otherwise;
    *high = box.low.z <= box.high.z ? box.high.z : otherwise;
}

static fw_status make_survey(fw_pool *pool, fw_pool *scratch, const fw_scene *scene,
                             fw_survey *survey)
{
    const size_t regions = fw_region_count(scene);
    FW_NEW(pool, survey->shows, regions);
    FW_NEW(pool, survey->atlas, 1);
    FW_NEW_RAW(pool, survey->atlas->solid, regions);
    survey->atlas->region_count = regions;
    for (size_t i = 0; i < regions; i++)
        survey->atlas->solid[i] = fw_is_solid(scene->media[i]);
    fw_findings findings = {survey->shows, {.from = -0.5, .to = 0.5}};
    FW_TRY(fw_chart_new(pool, scene, false, -0.5, 0.5, &findings, &survey->atlas->grating));
    survey->sharp_count = findings.sharp.count;
    survey->sharp = findings.sharp.first;
    fw_box grating = fw_no_box(), change = fw_no_box();
    FW_TRY(find_strata(pool, scratch, survey, &grating));
    fw_pool_clear(scratch);
    FW_TRY(find_defect(pool, scratch, scene, survey, &change));

    fw_box all = fw_box_union(grating, change);
    const double level = survey->stratum_count ? survey->strata[0].z
                                               : fw_surface_height(&scene->surface, false, 0, NULL);
    heights(grating, level, &survey->grating_low, &survey->grating_high);
    heights(all, level, &survey->relief_low, &survey->relief_high);
    for (size_t i = 0; i < survey->stratum_count; i++)
        all = fw_box_with(all, (fw_point){0, survey->strata[i].z});
    heights(all, level, &survey->lowest, &survey->highest);
    return FURROW_OK;
}

fw_status fw_survey_new(fw_pool *pool, const fw_scene *scene, fw_survey *survey)
{
    fw_pool scratch = {pool->context, NULL};
    *survey = (fw_survey){0};
    return fw_pool_end(&scratch, make_survey(pool, &scratch, scene, survey));
}

fw_status fw_survey_copy(fw_pool *pool, const fw_survey *survey, fw_survey *copy)
{
    *copy = *survey;
    FW_DETACH(pool, copy->strata, copy->stratum_count);
    FW_DETACH(pool, copy->shows, survey->atlas->region_count);
    FW_DETACH(pool, copy->atlas, 1);
    return fw_atlas_detach(pool, copy->atlas);
}

size_t fw_region_at(const fw_survey *survey, bool with_defect, fw_point point, bool *on_interface)
{
    return fw_atlas_region(survey->atlas, with_defect, point, on_interface);
}

double fw_interface_distance(const fw_survey *survey, fw_point point, double reach)
{
    return fw_atlas_distance(survey->atlas, point, reach);
}
