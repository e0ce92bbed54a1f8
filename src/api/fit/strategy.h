/* The order of a search's stages: long waves before short ones, and quick solves before accurate
 * ones. */
#ifndef FW_FIT_STRATEGY_H
#define FW_FIT_STRATEGY_H

#include "api/fit/stage.h"

/* Gives the last stage, which holds the result. Free it even after a failure. */
fw_status fw_search_run(fw_search *search, fw_stage **last);

#endif
