/* The lines of a case file. */
#ifndef FW_TEXT_PARSE_H
#define FW_TEXT_PARSE_H

#include "io/text/settings.h"

/* Fill new settings from the bytes of a case file. */
fw_status fw_settings_parse(fw_settings *settings, fw_span bytes);

#endif
