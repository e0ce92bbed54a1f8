/* What was read from each file, and the paths of the files. */
#ifndef FW_REPORT_NOTES_H
#define FW_REPORT_NOTES_H

#include "io/model/model.h"

/* The model must be checked. */
fw_status fw_write_notes(const fw_model *model, fw_writer *writer);

/* This needs only the files to have been read. */
fw_status fw_write_paths(const fw_model *model, fw_writer *writer);

#endif
