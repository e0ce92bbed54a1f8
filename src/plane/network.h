/* The strokes of a figure, cut wherever they meet. */
#ifndef FW_NETWORK_H
#define FW_NETWORK_H

#include "plane/figure.h"

typedef struct fw_edge {
    size_t stroke;
    double from, to;   /* its t */
    size_t start, end; /* nodes */
    /* Edges that coincide form a bundle, which is a list from the first of them. */
    bool follows;
    size_t next;
} fw_edge;

/* Edges meet only at nodes. They are in the order of their strokes, and of t. */
typedef struct fw_network {
    size_t count;
    fw_edge *edges;
    size_t *degree; /* of each node of the figure */
} fw_network;

/* Adds nodes to the figure. Of nodes within reach of each other, edges use the first. Only what
 * happens in `box` is sure to be found. */
fw_status fw_network_new(fw_pool *pool, fw_figure *figure, const fw_box_tree *tree, fw_box box,
                         double reach, fw_network *network);

static inline fw_segment fw_edge_segment(const fw_figure *figure, const fw_edge *edge)
{
    fw_segment segment = figure->strokes[edge->stroke].segment;
    segment.from = edge->from;
    segment.to = edge->to;
    return segment;
}

#endif
