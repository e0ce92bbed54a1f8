/* The problem of a checked model for another value of one number. */
#ifndef FW_MODEL_VARIATION_H
#define FW_MODEL_VARIATION_H

#include "io/model/model.h"

/* `name` is a parameter, a material, or a key that holds one number. */
fw_status fw_model_number(const fw_model *model, const char *name, double *value);
fw_status fw_set_number(fw_settings *settings, const char *name, double value);
fw_status fw_model_vary(const fw_model *model, const char *name, double value, fw_pool *pool,
                        fw_problem *problem);

#endif
