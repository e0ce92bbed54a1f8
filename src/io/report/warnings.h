/* What is solved as typed, but was probably not meant. */
#ifndef FW_REPORT_WARNINGS_H
#define FW_REPORT_WARNINGS_H

#include "io/model/model.h"

/* The model must be checked. */
fw_status fw_write_warnings(const fw_model *model, fw_writer *writer);

#endif
