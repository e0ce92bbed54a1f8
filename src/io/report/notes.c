#include "io/report/notes.h"

/* Whether an earlier region took the same index from the same file. */
static bool is_told(const fw_filling *fillings, size_t region)
{
    for (size_t i = 0; i < region; i++)
        if (fillings[i].file == fillings[region].file &&
            fillings[i].dropped == fillings[region].dropped)
            return true;
    return false;
}

static fw_status write_index(const fw_model *model, const fw_filling *filling, fw_writer *writer)
{
    const fw_settings *settings = model->settings;
    char index[FW_COMPLEX_SIZE];
    fw_format_complex(index, filling->index, false);
    FW_TRY(fw_print(
        writer, "%s; the index at %g %s is %s", fw_material_note(filling->file->material),
        settings->symbols.values[FW_KEY_WAVELENGTH], settings->entries[FW_KEY_UNIT].text, index));
    if (filling->dropped != 0)
        FW_TRY(fw_print(writer, "; k = %g is dropped, so that the %s counts as lossless",
                        filling->dropped, fw_rules(filling->key)->name));
    return fw_print(writer, "\n");
}

fw_status fw_write_notes(const fw_model *model, fw_writer *writer)
{
    for (size_t i = 0; i < 2; i++)
        if (model->measured[i].path)
            FW_TRY(fw_write(writer, fw_span_of(model->measured[i].profile.notes.text)));
    for (size_t i = 0; i < fw_region_count(&model->problem.scene); i++)
        if (model->fillings[i].file && !is_told(model->fillings, i))
            FW_TRY(write_index(model, &model->fillings[i], writer));
    return FURROW_OK;
}

fw_status fw_write_paths(const fw_model *model, fw_writer *writer)
{
    for (size_t i = 0; i < model->files.count; i++)
        FW_TRY(fw_print(writer, "%s\n", model->files.file[i]->path));
    return FURROW_OK;
}
