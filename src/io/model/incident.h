/* The incident field, but for a Herglotz density. */
#ifndef FW_MODEL_INCIDENT_H
#define FW_MODEL_INCIDENT_H

#include "io/model/model.h"

fw_status fw_make_incident(fw_model *model);

#endif
