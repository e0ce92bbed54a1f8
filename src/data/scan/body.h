/* Where the rows of samples lie in a file, between its header and its footer. */
#ifndef FW_BODY_H
#define FW_BODY_H

#include "data/scan/samples.h"

typedef struct fw_body {
    fw_lines file, start; /* before the file's first line, and before the first row */
    size_t first_line, last_line;
    size_t row_count; /* with lines of text among them */
    fw_row model;     /* a row that has all its numbers */
} fw_body;

/* The body has no rows if no line has two numbers. */
fw_status fw_find_body(fw_context *context, fw_lines file, const fw_profile_request *request,
                       fw_body *body);

/* Go on to the next line that is neither empty nor a comment, up to line `last`, and split it. */
bool fw_next_row(fw_lines *at, size_t last, fw_row *row);

bool fw_is_integer(fw_span number);

/* Whether several curves stand side by side, each with its own x. */
bool fw_has_curves_beside(const fw_body *body);

#endif
