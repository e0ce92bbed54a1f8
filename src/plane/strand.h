/* The strokes of a flat figure, put end to end. */
#ifndef FW_STRAND_H
#define FW_STRAND_H

#include "plane/figure.h"

typedef struct fw_link {
    size_t stroke;
    bool reversed;
} fw_link;

/* It runs from one junction to another, or else it is a loop that meets nothing. */
typedef struct fw_strand {
    size_t count;
    fw_link *links;
    size_t start, end; /* nodes */
    bool loop;
} fw_strand;

/* A junction is a node where other than two strokes meet, or one whose x is `from` or `to`. */
fw_status fw_find_strands(fw_pool *pool, const fw_figure *figure, double from, double to,
                          size_t *count, fw_strand **strands);

/* A link's stroke, in the direction of its strand. */
fw_stroke fw_link_stroke(const fw_figure *figure, fw_link link);

#endif
