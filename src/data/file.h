/* The only place where the library opens a file. */
#ifndef FW_FILE_H
#define FW_FILE_H

#include "data/text.h"

/* The bytes of a file, up to one more than FW_TEXT_BYTES. FURROW_BAD_INPUT if it cannot be read. */
fw_status fw_read_file(fw_pool *pool, const char *path, fw_span *bytes);

#endif
