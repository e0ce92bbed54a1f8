/* The data files that a case names. Each is opened once, since it may be a pipe. */
#ifndef FW_MODEL_FILES_H
#define FW_MODEL_FILES_H

#include "data/material.h"
#include "io/bounds.h"
#include "io/text/material.h"
#include "io/text/settings.h"

typedef struct fw_case_file {
    fw_pool pool;
    char *given, *path; /* as typed, and as opened */
    fw_span bytes;
    const fw_material_file *material; /* once it was read as one */
    char *unit;                       /* with which it was */
} fw_case_file;

/* Start zeroed. */
typedef struct fw_case_files {
    size_t count;
    fw_case_file *file[FW_MOST_FILES];
    size_t borrowed; /* the first so many belong to another case */
} fw_case_files;

fw_status fw_open_case_file(fw_case_files *files, const fw_settings *settings, fw_span given,
                            fw_case_file **file);

/* Open and read a file(...). */
fw_status fw_open_material(fw_case_files *files, const fw_settings *settings,
                           const fw_material *material, const fw_case_file **opened);

/* A file that was opened, or NULL. */
fw_case_file *fw_find_case_file(const fw_case_files *files, fw_span given);

/* Open and read every file(...) in the settings. */
fw_status fw_open_materials(fw_case_files *files, const fw_settings *settings);

/* Let go of the files that the settings no longer name, or of all if those are NULL. */
void fw_close_case_files(fw_case_files *files, const fw_settings *settings);

fw_status fw_copy_case_files(fw_context *context, const fw_case_files *files, fw_case_files *copy);

#endif
