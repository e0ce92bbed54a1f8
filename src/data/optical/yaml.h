/* The YAML files of the refractiveindex.info database. */
#ifndef FW_YAML_H
#define FW_YAML_H

#include "data/lines.h"
#include "data/optical/dispersion.h"

/* Whether the file has a list called DATA. If so, `lines` moves to that key. */
bool fw_find_yaml_data(fw_lines *lines);

fw_status fw_read_yaml_data(fw_pool *pool, fw_lines lines, fw_constants *constants);

#endif
