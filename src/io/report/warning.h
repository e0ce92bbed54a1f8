/* One line of warning. */
#ifndef FW_REPORT_WARNING_H
#define FW_REPORT_WARNING_H

#include "io/text/settings.h"

/* Add the context's message as a line about a slot, or about an item of it unless that is FW_NONE.
 * `refusal` is what fw_fail returned. */
fw_status fw_add_warning(fw_writer *writer, const fw_settings *settings, size_t slot, size_t item,
                         fw_status refusal);

#define FW_WARN(writer, settings, slot, item, ...)                                                 \
    FW_TRY(fw_add_warning(writer, settings, slot, item,                                            \
                          fw_fail((settings)->pool.context, FURROW_BAD_INPUT, __VA_ARGS__)))

#endif
