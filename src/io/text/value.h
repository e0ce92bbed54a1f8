/* The text of a key's value, turned into numbers and checked against the key's rules. */
#ifndef FW_TEXT_VALUE_H
#define FW_TEXT_VALUE_H

#include "io/text/keys.h"
#include "io/text/number.h"

/* Read a value of `key`, or of a parameter if that is FW_KEY_COUNT. Of a value that holds
 * materials only the form is checked. */
fw_status fw_read_value(const fw_reading *r, size_t key, fw_span text);

/* Take the material off an item of a key that holds materials, and leave its face or shape. */
fw_span fw_take_material(size_t key, fw_span *item);

#endif
