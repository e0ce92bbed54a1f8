/* Optical constants in columns, as ellipsometers, CXRO and the database's CSV export give them. */
#ifndef FW_COLUMNS_H
#define FW_COLUMNS_H

#include "data/lines.h"
#include "data/optical/dispersion.h"
#include "data/optical/headings.h"

/* `stated` is the user's unit, if it has a name. The note gains what the columns were taken for. */
fw_status fw_read_columns(fw_pool *pool, fw_lines lines, fw_spectral_unit stated,
                          fw_constants *constants, fw_writer *note, fw_writer *warnings);

#endif
