/* A MATERIAL as it is typed. */
#ifndef FW_TEXT_MATERIAL_H
#define FW_TEXT_MATERIAL_H

#include "io/text/number.h"

typedef enum fw_material_form {
    FW_MATERIAL_INDEX,
    FW_MATERIAL_PERMITTIVITY,
    FW_MATERIAL_FILE,
    FW_MATERIAL_FLUID,
    FW_MATERIAL_SOLID
} fw_material_form;

typedef struct fw_material {
    fw_material_form form;
    fw_complex number;  /* the index, the permittivity or the density */
    fw_complex speed;   /* of a fluid */
    fw_span path, unit; /* of a file; the unit may have length 0 */
} fw_material;

/* A name stands for what it was declared as. Gain is FURROW_BAD_INPUT. */
fw_status fw_read_material_text(const fw_reading *r, fw_span text, fw_material *material);

/* Whether the text itself is file(...), and then its path and unit. */
bool fw_names_file(fw_span text, fw_material *material);

/* Refuse gain, and an index or a permittivity past the limits. */
fw_status fw_check_optical(fw_context *context, fw_material_form form, fw_complex number);

/* Split "name = material". */
fw_span fw_declared_name(fw_span *declaration);

#endif
