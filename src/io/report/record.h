/* The case as it was understood, as a case file that needs no other file. */
#ifndef FW_REPORT_RECORD_H
#define FW_REPORT_RECORD_H

#include "io/model/model.h"

/* The model must be checked. */
fw_status fw_write_record(const fw_model *model, fw_writer *writer);

#endif
