/* A(alpha)^-1 seen through a few fixed, irregular vectors, which is enough to find its poles. */
#ifndef FW_SKETCH_H
#define FW_SKETCH_H

#include "floquet/operator.h"
#include "floquet/rational.h"

typedef struct fw_sketcher {
    const fw_floquet *floquet;
    fw_complex *vectors;          /* those that it is applied to, and those that test it */
    double *distances[FW_WAYS];   /* an irregular one into each flat layer of a half space */
    struct fw_sketch_room *rooms; /* for each thread */
    fw_sketch sketch;
    double sizes[FW_MOST_NODES];
} fw_sketcher;

fw_status fw_sketcher_new(fw_pool *pool, const fw_floquet *floquet, fw_sketcher **made);

/* Fill in one node of the sketch, and its size there. */
void fw_sketch_node(fw_sketcher *own, size_t node, size_t thread, fw_momentum alpha,
                    const fw_complex *inverse, const fw_complex *table);

#endif
