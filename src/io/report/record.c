#include "io/report/record.h"

#include "base/format.h"

/* The measured shape that a key gives or adjusts, or NULL. */
static const fw_measured *measured_by(const fw_model *model, size_t key)
{
    if (key >= FW_KEY_SURFACE_FILE && key <= FW_KEY_SURFACE_SHIFT)
        return &model->measured[0];
    return key >= FW_KEY_DEFECT_FILE && key <= FW_KEY_DEFECT_SHIFT ? &model->measured[1] : NULL;
}

/* A line end in a file name must not end the comment. */
static fw_status write_comment(fw_writer *writer, const char *key, fw_span text)
{
    FW_TRY(fw_print(writer, "# %s = ", key));
    const size_t start = writer->length;
    FW_TRY(fw_write(writer, text));
    for (size_t i = start; i < writer->length; i++)
        if ((unsigned char)writer->text[i] < ' ')
            writer->text[i] = '?';
    return fw_print(writer, "\n");
}

static fw_status write_line(fw_writer *writer, const char *prefix, const char *key, fw_span text)
{
    FW_TRY(fw_print(writer, "%s%s = ", prefix, key));
    FW_TRY(fw_write(writer, fw_trim(text)));
    return fw_print(writer, "\n");
}

/* A declaration that leads to a file is only a comment, since its uses are written as numbers. */
static fw_status write_declaration(const fw_model *model, fw_span item, fw_writer *writer)
{
    char key[FW_NAME_SIZE + 16];
    const fw_span name = fw_declared_name(&item);
    const fw_reading reading = fw_reading_of(model->settings, false);
    fw_material material;
    fw_format(key, sizeof key, "material %.*s", (int)name.length, name.at);
    FW_TRY(fw_read_material_text(&reading, item, &material));
    return material.form == FW_MATERIAL_FILE ? write_comment(writer, key, item)
                                             : write_line(writer, "", key, item);
}

/* The index that a file gave stands in the record, so that it works without the file. */
static fw_status write_region(const fw_model *model, size_t key, size_t number, fw_span item,
                              fw_writer *writer)
{
    const fw_filling *filling = model->fillings;
    const char *name = fw_rules(key)->name;
    char index[FW_COMPLEX_SIZE];
    while (filling->key != key)
        filling++;
    if (!filling[number].file)
        return write_line(writer, "", name, item);
    FW_TRY(write_comment(writer, name, item));
    fw_take_material(key, &item);
    fw_format_complex(index, filling[number].index, true);
    FW_TRY(fw_print(writer, "%s = %s%s", name, index, item.at ? ", " : ""));
    FW_TRY(fw_write(writer, item));
    return fw_print(writer, "\n");
}

static fw_status write_key(const fw_model *model, size_t key, fw_writer *writer)
{
    const fw_settings *settings = model->settings;
    const char *name = fw_rules(key)->name;
    const bool holds_materials = fw_rules(key)->kind >= FW_VALUE_MATERIAL;
    const fw_span text = fw_text_of(settings, key);
    if (settings->entries[key].function)
        return write_comment(writer, name, fw_span_of("a function of the calling program"));
    if (!text.at || !fw_applies(settings, key) ||
        !(fw_is_given(settings, key) || fw_is_original(key)))
        return FURROW_OK;
    if (measured_by(model, key))
        return write_comment(writer, name, text);
    if (!fw_is_repeated(key) && !holds_materials)
        return write_line(writer, "", name, text);
    fw_span rest = fw_items_of(settings, key);
    for (size_t i = 0; rest.at; i++) {
        const fw_span item = fw_take_item(&rest, ';');
        FW_TRY(key == FW_KEY_MATERIAL ? write_declaration(model, item, writer)
               : holds_materials      ? write_region(model, key, i, item, writer)
                                      : write_line(writer, "", name, item));
    }
    return FURROW_OK;
}

/* The samples stand in the record, so that it works in any folder and without the file. */
static fw_status write_samples(const fw_model *model, size_t shape, fw_writer *writer)
{
    const fw_measured *measured = measured_by(model, shape + FW_SHAPE_FILE);
    if (!measured->path)
        return FURROW_OK;
    FW_TRY(fw_print(writer, "# The samples of %s, as they were used:\n%s = ",
                    fw_rules(shape + FW_SHAPE_FILE)->name,
                    fw_rules(shape + FW_SHAPE_POINTS)->name));
    FW_TRY(fw_write_numbers(writer, 2 * measured->profile.points.count, measured->profile.points.xz,
                            true));
    return fw_print(writer, "\n");
}

fw_status fw_write_record(const fw_model *model, fw_writer *writer)
{
    const fw_settings *settings = model->settings;
    for (size_t slot = FW_KEY_COUNT; slot < fw_slot_count(settings); slot++)
        FW_TRY(
            write_line(writer, "param ", fw_slot_name(settings, slot), fw_text_of(settings, slot)));
    for (size_t key = 0; key < FW_KEY_COUNT; key++)
        FW_TRY(write_key(model, key, writer));
    FW_TRY(write_samples(model, FW_KEY_SURFACE, writer));
    return write_samples(model, FW_KEY_DEFECT, writer);
}
