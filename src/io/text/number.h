/* Numbers in a value, and the memory for reading them. */
#ifndef FW_TEXT_NUMBER_H
#define FW_TEXT_NUMBER_H

#include "curve/expression/expression.h"
#include "io/text/list.h"

/* Start as {.expression.pool = pool}. Each reading reuses the memory of the last. */
typedef struct fw_value {
    fw_expression expression; /* of a function; its `uses` are those of the whole value */
    double *numbers;          /* of the other kinds; a word gives its place among the choices */
    size_t count, room;
    size_t item; /* of a list: the one that was being read, or FW_NONE */
} fw_value;

typedef struct fw_reading {
    fw_value *value;
    fw_context *context;
    const fw_symbols *symbols;
    fw_span materials; /* the declarations, "name = material; ..." */
    bool settled; /* or the symbols may still change, and what uses them is only checked for form */
} fw_reading;

/* Whether the numbers read so far are final. */
bool fw_is_known(const fw_reading *r);

/* These two add to the value's numbers. */
fw_status fw_keep_number(const fw_reading *r, double number);
fw_status fw_read_number(const fw_reading *r, fw_span text);

fw_status fw_read_complex(const fw_reading *r, fw_span text, fw_complex *number);

/* "1.5", or "0.22 + 6.71i". */
#define FW_COMPLEX_SIZE 72
void fw_format_complex(char text[FW_COMPLEX_SIZE], fw_complex number, bool exactly);

#endif
