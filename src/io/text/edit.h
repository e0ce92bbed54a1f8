/* Replace or remove a value, or declare a parameter or a material. A failure changes nothing. */
#ifndef FW_TEXT_EDIT_H
#define FW_TEXT_EDIT_H

#include "io/text/settings.h"

fw_status fw_settings_set(fw_settings *settings, const char *key, fw_span text);

/* The same for a slot and a name from fw_settings_find. */
fw_status fw_settings_set_slot(fw_settings *settings, size_t slot, const char *name, fw_span text);

fw_status fw_settings_set_numbers(fw_settings *settings, const char *key, size_t count,
                                  const double *numbers);
fw_status fw_settings_set_function(fw_settings *settings, const char *key,
                                   double (*function)(void *user, double x), void *user);

#endif
