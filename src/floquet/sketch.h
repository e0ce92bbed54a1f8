/* A(alpha)^-1 seen through a few fixed, irregular vectors, which is enough to find its poles. */
#ifndef FW_SKETCH_H
#define FW_SKETCH_H

#include "floquet/operator.h"
#include "floquet/rational.h"

typedef struct fw_sketcher {
    const fw_floquet *floquet;
    fw_complex
        *vectors; /* those that it is applied to, those that test it, and room for an image */
    /* For the flat layers of each half space: an irregular distance into each, and workspace. */
    double *distances[FW_WAYS];
    fw_complex *modes;
    fw_dtn_order *orders;
    fw_cauchy_data *profile;
    fw_sketch sketch;
} fw_sketcher;

fw_status fw_sketcher_new(fw_pool *pool, const fw_floquet *floquet, fw_sketcher **made);

/* Fill in one node of the sketch, and return its size there. */
double fw_sketch_node(fw_sketcher *own, size_t node, fw_momentum alpha, const fw_complex *inverse,
                      const fw_complex *table);

#endif
