/* The text of a key's value, turned into numbers and checked against the key's rules. */
#ifndef FW_VALUE_H
#define FW_VALUE_H

#include "curve/expression.h"
#include "io/keys.h"

/* Start as {.expression.pool = pool}. Each reading reuses the memory of the last. */
typedef struct fw_value {
    fw_expression expression; /* of a function; its `uses` are those of the whole value */
    double *numbers;          /* of the other kinds; a word gives its place among the choices */
    size_t count, room;
} fw_value;

/* Read a value of `key`, or of a parameter if that is FW_KEY_COUNT. Unless `settled`, the symbols'
 * values may still change, so what depends on them is only checked for its form. */
fw_status fw_read_value(fw_value *value, size_t key, fw_span text, const fw_symbols *symbols,
                        bool settled);

#endif
