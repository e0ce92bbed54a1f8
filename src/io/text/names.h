/* Keys and values as people type them, made regular. */
#ifndef FW_TEXT_NAMES_H
#define FW_TEXT_NAMES_H

#include "io/text/settings.h"

/* Find the slot that a name stands for, in any letter case and spacing. "param NAME" gives the next
 * free slot if there is no such parameter, and "material NAME" gives FW_KEY_MATERIAL; `name` is
 * then NAME. A parameter hides a key of its name, except `in_file`, where it would be
 * given twice. */
fw_status fw_settings_find(const fw_settings *settings, fw_span text, bool in_file,
                           char name[FW_NAME_SIZE], size_t *slot);

/* A value as it is stored, in a block of the settings' pool. */
fw_status fw_settings_tidy(fw_settings *settings, size_t slot, fw_span text, fw_entry *entry);

fw_value_kind fw_kind_of(size_t slot);

/* The item of FW_KEY_MATERIAL that declares a name, or FW_NONE. */
size_t fw_find_material(const fw_settings *settings, const char *name);

#endif
