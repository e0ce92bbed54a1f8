#include "io/report/warning.h"

fw_status fw_add_warning(fw_writer *writer, const fw_settings *settings, size_t slot, size_t item,
                         fw_status refusal)
{
    fw_blame_item(settings, slot, item, refusal);
    return fw_print(writer, "%s\n", settings->pool.context->message);
}
