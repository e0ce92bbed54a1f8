#include "io/model/media.h"

#include "base/elementary.h"
#include "io/model/presence.h"

#define TRACE_OF_LOSS 1e-5 /* a file's k below this is dropped in a half space */

#define REFUSE(model, filling, ...)                                                                \
    FW_REFUSE_ITEM((model)->settings, (filling)->key, (filling)->item, __VA_ARGS__)

static fw_medium tidy(fw_complex a, fw_complex b)
{
    return (fw_medium){{a.re, a.im + 0.0}, {b.re, b.im + 0.0}}; /* no -0 */
}

static fw_medium medium_of(const fw_material *material, bool tm)
{
    const fw_complex one = fw_c(1, 0), number = material->number;
    if (material->form == FW_MATERIAL_SOLID)
        return tidy(fw_c(0, 0), fw_c(0, 0));
    if (material->form == FW_MATERIAL_FLUID)
        return tidy(fw_cdiv(one, number),
                    fw_cdiv(one, fw_cmul(number, fw_cmul(material->speed, material->speed))));
    const fw_complex square =
        material->form == FW_MATERIAL_PERMITTIVITY ? number : fw_cmul(number, number);
    return tm ? tidy(fw_cdiv(one, square), one) : tidy(one, square);
}

static fw_status look_up(fw_model *model, fw_material *material, fw_filling *filling)
{
    const fw_settings *settings = model->settings;
    fw_context *context = settings->pool.context;
    const double unit = fw_unit_of(settings);
    fw_file_index index;
    if (unit == 0)
        return fw_fail(context, FURROW_BAD_INPUT,
                       "a material file needs the unit of the case's lengths; add a line such as "
                       "'unit = um'");
    fw_symbol_add(&model->making->uses, FW_KEY_WAVELENGTH);
    FW_TRY(fw_open_material(&model->files, settings, material, &filling->file));
    FW_TRY(fw_material_index(context, filling->file->material,
                             settings->symbols.values[FW_KEY_WAVELENGTH] * unit, &index));
    if (!fw_is_repeated(filling->key) && fabs(index.value.im) < TRACE_OF_LOSS) {
        filling->dropped = index.value.im;
        index.value.im = 0;
    }
    filling->index = material->number = index.value;
    if (fw_check_optical(context, FW_MATERIAL_INDEX, index.value) != FURROW_OK)
        return fw_fail(context, FURROW_BAD_INPUT, "%s: %s", filling->file->path, context->message);
    return FURROW_OK;
}

static fw_status fill(fw_model *model, size_t region, size_t key, size_t item, fw_span text)
{
    const fw_reading reading = fw_model_reading(model);
    fw_filling *filling = &model->fillings[region];
    fw_material material;
    *filling = (fw_filling){.key = key, .item = item, .form = FW_MATERIAL_SOLID};
    if (key == FW_KEY_SUBSTRATE && !fw_is_given(model->settings, key))
        return FURROW_OK; /* even if a parameter is named "solid" */
    FW_TRY(
        fw_model_end_reading(model, key, item, fw_read_material_text(&reading, text, &material)));
    if (material.form == FW_MATERIAL_FILE)
        FW_TRY(fw_blame_item(model->settings, key, item, look_up(model, &material, filling)));
    filling->form = material.form;
    model->problem.scene.media[region] =
        medium_of(&material, fw_word_of(model->settings, FW_KEY_POLARISATION) == FW_TM);
    return FURROW_OK;
}

static bool is_vacuum(fw_medium medium)
{
    return fw_same_medium(medium, (fw_medium){{1, 0}, {1, 0}});
}

/* An index of 1 is also the fluid that the others are measured against. */
static fw_status check_physics(fw_model *model)
{
    const fw_scene *scene = &model->problem.scene;
    const bool polarised = fw_is_given(model->settings, FW_KEY_POLARISATION);
    const fw_filling *optical = NULL, *fluid = NULL;
    for (size_t i = fw_region_count(scene); i-- > 0;) {
        const fw_filling *filling = &model->fillings[i];
        if (filling->form == FW_MATERIAL_FLUID)
            fluid = filling;
        else if (filling->form != FW_MATERIAL_SOLID && !is_vacuum(scene->media[i]))
            optical = filling;
    }
    if (optical && fluid)
        return REFUSE(
            model, optical,
            "has a refractive index, but the %s is a fluid; a case is either light or sound, "
            "so write every medium as an index or as fluid(density, speed)",
            fw_rules(fluid->key)->name);
    if (optical && !polarised)
        return REFUSE(model, optical,
                      "an index other than 1 needs the polarisation; add 'polarisation = te' (the "
                      "electric field along the grooves), 'tm' or 'unpolarised'");
    if (fluid && polarised)
        return FW_REFUSE(
            model->settings, FW_KEY_POLARISATION,
            "has no meaning for sound in a fluid; remove it, and choose a soft or hard "
            "solid with 'boundary'");
    return FURROW_OK;
}

static fw_status check_cover(const fw_model *model)
{
    const fw_medium cover = model->problem.scene.media[0];
    char index[FW_COMPLEX_SIZE];
    if (fw_is_transparent(cover))
        return FURROW_OK;
    fw_format_complex(index, fw_refractive_index(cover), false);
    if (fw_is_solid(cover))
        return REFUSE(model, model->fillings,
                      "cannot be solid, since the incident wave travels in it");
    return REFUSE(
        model, model->fillings,
        "must be lossless, since the incident wave travels in it from afar, but its index "
        "is %s; an absorbing medium can be a layer",
        index);
}

/* Without a surface, the cover goes on all the way down. */
static fw_status check_open_space(fw_model *model)
{
    const fw_settings *settings = model->settings;
    fw_medium *media = model->problem.scene.media;
    if (fw_is_given(settings, fw_shape_given(settings, FW_KEY_SURFACE)))
        return FURROW_OK;
    if (fw_is_given(settings, FW_KEY_SUBSTRATE))
        return fw_same_medium(media[0], media[1]) ? FURROW_OK
                                                  : fw_refuse_missing(settings, FW_KEY_SURFACE);
    media[1] = media[0];
    model->fillings[1] = model->fillings[0];
    return FURROW_OK;
}

static size_t count_of(const fw_settings *settings, size_t key)
{
    return fw_count_items(fw_items_of(settings, key), ';');
}

fw_status fw_make_media(fw_model *model, fw_pool *pool)
{
    const fw_settings *settings = model->settings;
    fw_scene *scene = &model->problem.scene;
    scene->layer_count = count_of(settings, FW_KEY_LAYER);
    scene->body_count = count_of(settings, FW_KEY_BODY) + count_of(settings, FW_KEY_DEFECT_BODY);
    FW_NEW(pool, scene->media, fw_region_count(scene));
    FW_NEW(pool, model->fillings, fw_region_count(scene));
    for (size_t key = FW_KEY_COVER, region = 0; key <= FW_KEY_DEFECT_BODY; key++) {
        fw_span rest = fw_items_of(settings, key);
        for (size_t i = 0; rest.at; i++) {
            fw_span item = fw_take_item(&rest, ';');
            FW_TRY(fill(model, region++, key, i, fw_take_material(key, &item)));
        }
    }
    FW_TRY(check_cover(model));
    FW_TRY(check_open_space(model));
    return check_physics(model);
}
