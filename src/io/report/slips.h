/* Warnings about slips of typing, which show in the text of a case. */
#ifndef FW_REPORT_SLIPS_H
#define FW_REPORT_SLIPS_H

#include "io/text/settings.h"

/* The settings must be those of a checked model. */
fw_status fw_warn_of_slips(fw_settings *settings, fw_writer *writer);

#endif
