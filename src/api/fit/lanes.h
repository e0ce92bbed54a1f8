/* The solvers of a fit. They work side by side where that pays, and give the same bits anyway. */
#ifndef FW_FIT_LANES_H
#define FW_FIT_LANES_H

#include "api/fit/prediction.h"

typedef struct fw_lanes fw_lanes;

/* With `keeps_scenes` each series has a solver of its own, as long as memory allows. With
 * `one_thread` no other than the caller's touches a case. */
fw_status fw_lanes_new(fw_context *context, const fw_campaign *campaign, bool keeps_scenes,
                       bool one_thread, fw_lanes **lanes);
void fw_lanes_free(fw_lanes *lanes);

/* fw_predict for each experiment of the pass. Of several refusals, or else of several missing
 * derivatives, it returns the first in the file. */
fw_status fw_lanes_run(fw_lanes *lanes, const fw_pass *pass);

#endif
