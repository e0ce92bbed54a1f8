/* Lists of angles: numbers, and ranges written as from:to:count or from:to:count:log. */
#ifndef FW_TEXT_RANGE_H
#define FW_TEXT_RANGE_H

#include "io/text/number.h"

fw_status fw_read_angles(const fw_reading *r, fw_span text);

#endif
