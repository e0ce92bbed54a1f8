/* The tolerance and the keys of the method. */
#ifndef FW_MODEL_METHOD_H
#define FW_MODEL_METHOD_H

#include "io/model/model.h"

fw_status fw_make_method(fw_model *model);

#endif
