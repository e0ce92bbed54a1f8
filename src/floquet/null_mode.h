/* A sound-hard surface of level steps, whose walls all stand at crests and troughs of
 * cos(k (x - x0)), carries that wave undisturbed. At a Wood anomaly A(alpha) is then singular,
 * though the field has a limit: the one without that wave on the top. Round inputs meet this, as
 * does a lamellar grating with equal ridges and grooves at a wavelength of one period. */
#ifndef FW_NULL_MODE_H
#define FW_NULL_MODE_H

#include "problem/survey.h"

typedef struct fw_null_mode {
    bool exists;
    double x0;
} fw_null_mode;

/* For the grating without its defect. One that is flat has none in this sense. */
fw_status fw_null_mode_find(fw_context *context, const fw_scene *scene, fw_null_mode *mode);

#endif
