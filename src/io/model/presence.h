/* Whether the keys that are given make a whole case. */
#ifndef FW_MODEL_PRESENCE_H
#define FW_MODEL_PRESENCE_H

#include "io/text/settings.h"

fw_status fw_check_presence(const fw_settings *settings);

/* Fail because a key is absent. */
fw_status fw_refuse_missing(const fw_settings *settings, size_t key);

#endif
