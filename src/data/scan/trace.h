/* From a table to one line of heights in the case's unit: step, crop, lost points and scale. */
#ifndef FW_TRACE_H
#define FW_TRACE_H

#include "data/scan/samples.h"

typedef struct fw_trace {
    fw_samples samples;
    double scale[2];  /* that was applied */
    double even_step; /* restored from a rounded x, in the file's unit, or 0 */
    double lost_span; /* of lost points at the two ends, which were dropped */
    size_t kept;      /* of the table's samples */
    bool cut;         /* the crop's ends lie between samples, and were interpolated */
} fw_trace;

fw_status fw_make_trace(fw_pool *pool, const fw_table *table, const fw_profile_request *request,
                        fw_trace *trace, fw_writer *warnings);

/* How far samples that span one period may fall short of it. */
double fw_allowed_gap(fw_samples samples, double period);

#endif
