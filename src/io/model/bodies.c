#include "io/model/bodies.h"

#include "base/elementary.h"
#include "curve/polygon.h"
#include "io/text/shape.h"

void fw_box_of_body(const fw_body *body, fw_point *low, fw_point *high)
{
    const fw_point start = body->corner_count ? body->corners[0] : body->centre;
    *low = (fw_point){start.x - body->radii.x, start.z - body->radii.z};
    *high = (fw_point){start.x + body->radii.x, start.z + body->radii.z};
    for (size_t i = 1; i < body->corner_count; i++) {
        const fw_point corner = body->corners[i];
        *low = (fw_point){fw_min(low->x, corner.x), fw_min(low->z, corner.z)};
        *high = (fw_point){fw_max(high->x, corner.x), fw_max(high->z, corner.z)};
    }
}

static fw_status check_size(fw_model *model, const fw_body *body)
{
    fw_context *context = model->settings->pool.context;
    fw_point low, high;
    fw_box_of_body(body, &low, &high);
    const double farthest = fw_max(fw_max(-low.x, high.x), fw_max(-low.z, high.z));
    const double width = high.x - low.x, height = high.z - low.z;
    const double least = FW_LEAST_BODY_PERIODS * fw_max(1, farthest);
    if (fw_outgrows(model, width, FW_MOST_DEFECT_PERIODS))
        return fw_fail(context, FURROW_BAD_INPUT,
                       "is %g periods wide; the limit is %d (is every length in the same unit?)",
                       width, FW_MOST_DEFECT_PERIODS);
    if (fw_outgrows(model, height, FW_MOST_HEIGHT_PERIODS))
        return fw_fail(context, FURROW_BAD_INPUT,
                       "is %g periods high; the limit is %d (is every length in the same unit?)",
                       height, FW_MOST_HEIGHT_PERIODS);
    if (fw_passes(farthest, FW_FARTHEST_PERIODS))
        return fw_fail(context, FURROW_BAD_INPUT,
                       "reaches %g periods from the origin; the limit is %g", farthest,
                       FW_FARTHEST_PERIODS);
    if (fw_min(width, height) < least)
        return fw_fail(context, FURROW_BAD_INPUT,
                       "is %g periods %s; it must be at least %g periods across",
                       fw_min(width, height), width < height ? "wide" : "high", least);
    return FURROW_OK;
}

/* From the numbers of fw_read_shape. */
static fw_status make_body(fw_model *model, fw_pool *pool, bool is_round, fw_body *body)
{
    const fw_value *value = &model->settings->value;
    const double period = model->problem.period, *given = value->numbers;
    if (is_round) {
        body->centre = (fw_point){given[0] / period, given[1] / period};
        body->radii = (fw_point){given[2] / period, given[3] / period};
        return check_size(model, body);
    }
    body->corner_count = value->count / 2;
    FW_NEW_RAW(pool, body->corners, body->corner_count);
    for (size_t i = 0; i < body->corner_count; i++)
        body->corners[i] = (fw_point){given[2 * i] / period, given[2 * i + 1] / period};
    FW_TRY(check_size(model, body));
    return fw_tidy_polygon(pool->context, period, body->corners, &body->corner_count);
}

fw_status fw_make_bodies(fw_model *model, fw_pool *pool)
{
    const fw_settings *settings = model->settings;
    fw_scene *scene = &model->problem.scene;
    scene->bodies = NULL;
    if (scene->body_count)
        FW_NEW(pool, scene->bodies, scene->body_count);
    for (size_t key = FW_KEY_BODY, made = 0, corners = 0; key <= FW_KEY_DEFECT_BODY; key++) {
        fw_span rest = fw_items_of(settings, key);
        for (size_t i = 0; rest.at && made < scene->body_count; i++) {
            const fw_reading reading = fw_model_reading(model);
            fw_body *body = &scene->bodies[made++];
            fw_span text = fw_take_item(&rest, ';');
            bool is_round = false;
            body->repeats = key == FW_KEY_BODY;
            fw_take_material(key, &text);
            FW_TRY(fw_model_end_reading(model, key, i, fw_read_shape(&reading, text, &is_round)));
            FW_TRY(fw_blame_item(settings, key, i, make_body(model, pool, is_round, body)));
            corners += body->corner_count;
            if (corners > FW_MOST_ALL_CORNERS)
                return FW_REFUSE_ITEM(settings, key, i,
                                      "the bodies so far have %zu corners; the limit is %d",
                                      corners, FW_MOST_ALL_CORNERS);
        }
    }
    return FURROW_OK;
}
