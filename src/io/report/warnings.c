#include "io/report/warnings.h"

fw_status fw_write_warnings(const fw_model *model, fw_writer *writer)
{
    for (size_t i = 0; i < 2; i++)
        if (model->measured[i].path)
            FW_TRY(fw_write(writer, fw_span_of(model->measured[i].profile.warnings.text)));
    for (size_t i = 0; i < model->files.count; i++)
        if (model->files.file[i]->material)
            FW_TRY(
                fw_write(writer, fw_span_of(fw_material_warnings(model->files.file[i]->material))));
    return FURROW_OK;
}
