/* A body's SHAPE as it is typed. */
#ifndef FW_TEXT_SHAPE_H
#define FW_TEXT_SHAPE_H

#include "io/text/number.h"

/* Make the value's numbers those of an ellipse (x, z, rx, rz), or else x and z of each corner. */
fw_status fw_read_shape(const fw_reading *r, fw_span text, bool *is_round);

#endif
