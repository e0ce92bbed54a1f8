/* The texts that describe a case; see furrow_text. */
#ifndef FW_RECORD_H
#define FW_RECORD_H

#include "io/model.h"

/* These two need a checked model. */
fw_status fw_write_record(const fw_model *model, fw_writer *writer);
fw_status fw_write_notes(const fw_model *model, fw_writer *writer);

/* This needs only the model's files to have been read. */
fw_status fw_write_fingerprint(const fw_model *model, fw_writer *writer);

#endif
