/* The wavenumber, the period and the condition on solids. */
#ifndef FW_MODEL_WAVE_H
#define FW_MODEL_WAVE_H

#include "io/model/model.h"

/* The period to use when nothing repeats: at least `least`, as far as the limits allow. */
double fw_own_period(const fw_model *model, double least);

fw_status fw_make_wave(fw_model *model, double period);

#endif
