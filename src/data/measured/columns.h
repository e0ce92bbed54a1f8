/* The header of a file of measurements, and the cells of the rows under it. */
#ifndef FW_MEASURED_COLUMNS_H
#define FW_MEASURED_COLUMNS_H

#include "data/lines.h"

/* The columns that the reader knows. The first four are in the order of fw_measure. */
typedef enum fw_role {
    FW_ROLE_RE,
    FW_ROLE_IM,
    FW_ROLE_EFFICIENCY,
    FW_ROLE_MAGNITUDE,
    FW_ROLE_DEVIATION,
    FW_ROLE_QUANTITY,
    FW_ROLE_ORDER,
    FW_ROLE_DIRECTION,
    FW_ROLE_X,
    FW_ROLE_Z,
    FW_ROLES
} fw_role;

typedef struct fw_table_head {
    fw_row header;
    fw_span units[FW_ROW_CELLS]; /* from brackets after the names */
    size_t of_role[FW_ROLES];    /* FW_NONE if there is none */
    size_t key_count, of_key[FW_ROW_CELLS];
} fw_table_head;

/* Go on to the header, past whatever stands before it, and read it. */
fw_status fw_read_table_head(fw_context *context, fw_lines *lines, fw_table_head *columns);

/* Split the present line into as many cells as the header has. A line that repeats the header, or
 * is only words that do not fill the columns, gives none. */
fw_status fw_split_under(fw_context *context, const fw_lines *lines, const fw_table_head *columns,
                         fw_row *row);

const char *fw_role_name(fw_role role);

/* Whether the text is `name`, in any letter case and with blanks or hyphens for its '_'. */
bool fw_is_called(fw_span text, const char *name);

#endif
