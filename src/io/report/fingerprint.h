/* Hex digits that identify a case's keys and the numbers in its files. */
#ifndef FW_REPORT_FINGERPRINT_H
#define FW_REPORT_FINGERPRINT_H

#include "io/model/model.h"

/* This needs only the files to have been read. */
fw_status fw_write_fingerprint(const fw_model *model, fw_writer *writer);

#endif
