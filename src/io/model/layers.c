#include "io/model/layers.h"

#include "base/elementary.h"
#include "curve/face.h"

static fw_status make_face(fw_model *model, fw_pool *pool, const fw_surface *above,
                           fw_surface *face)
{
    const fw_expression *expression = &model->settings->value.expression;
    double low = 0, high = 0;
    if (expression->has_variable && model->problem.aperiodic)
        return fw_fail(pool->context, FURROW_BAD_INPUT,
                       "a face that depends on x repeats, so the case needs a period");
    FW_TRY(fw_make_face(pool, expression, model->problem.period, above, face,
                        &model->making->unsearched));
    fw_surface_range(face, true, &low, &high);
    if (fw_outgrows(model, -low, FW_FARTHEST_PERIODS))
        return fw_fail(pool->context, FURROW_BAD_INPUT,
                       "reaches %g periods from z = 0; the limit is %g", -low, FW_FARTHEST_PERIODS);
    return FURROW_OK;
}

fw_status fw_make_faces(fw_model *model, fw_pool *pool)
{
    const fw_settings *settings = model->settings;
    fw_scene *scene = &model->problem.scene;
    fw_span rest = fw_items_of(settings, FW_KEY_LAYER);
    scene->faces = NULL;
    if (scene->layer_count)
        FW_NEW(pool, scene->faces, scene->layer_count);
    for (size_t i = 0, pieces = 0; i < scene->layer_count; i++) {
        const fw_reading r = fw_model_reading(model);
        fw_surface *face = &scene->faces[i];
        fw_span text = fw_take_item(&rest, ';');
        fw_take_material(FW_KEY_LAYER, &text);
        FW_TRY(fw_model_end_reading(
            model, FW_KEY_LAYER, i,
            fw_compile_face(&r.value->expression, text.at, text.length, r.symbols)));
        FW_TRY(fw_blame_item(settings, FW_KEY_LAYER, i,
                             make_face(model, pool, i ? face - 1 : &scene->surface, face)));
        pieces += face->period.count + face->defect.count;
        if (pieces > FW_MOST_FACE_PIECES)
            return FW_REFUSE_ITEM(settings, FW_KEY_LAYER, i,
                                  "the faces so far have %zu corners and samples; the limit is %d",
                                  pieces, FW_MOST_FACE_PIECES);
    }
    return FURROW_OK;
}
