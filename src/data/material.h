/* A material file: the refractive index over a range of wavelengths. */
#ifndef FW_MATERIAL_FILE_H
#define FW_MATERIAL_FILE_H

#include "base/complex.h"
#include "data/text.h"

#include <stdint.h>

typedef struct fw_material_file fw_material_file;

/* Read the bytes into a value that lives in the pool. Messages start with `path`. `unit` is what
 * the user says of a table's first column, such as "nm" or "eV", and has length 0 otherwise; a
 * word that is no unit, or that contradicts the file, is FURROW_BAD_INPUT. */
fw_status fw_read_material(fw_pool *pool, fw_span bytes, const char *path, fw_span unit,
                           const fw_material_file **file);

typedef struct fw_file_index {
    fw_complex value; /* n + ik; k is as in the file, even if it is tiny or negative */
    fw_complex slope; /* by the wavelength in metres; at a kink, the mean of the two sides */
    bool kink;        /* the wavelength is that of a row, where the slope jumps */
} fw_file_index;

/* The index at a vacuum wavelength in metres. Outside the file's range it is FURROW_BAD_INPUT. */
fw_status fw_material_index(fw_context *context, const fw_material_file *file, double wavelength,
                            fw_file_index *index);

/* What was read: one line that starts with the path and has no line end, so that the index that
 * was used can follow. */
const char *fw_material_note(const fw_material_file *file);

/* Lines that end in '\n', or "". */
const char *fw_material_warnings(const fw_material_file *file);

/* Go on with a hash of data/hash.h. Only the numbers count, not the path, layout or comments. */
uint64_t fw_hash_material(uint64_t hash, const fw_material_file *file);

#endif
