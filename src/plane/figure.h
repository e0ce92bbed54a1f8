/* Strokes that divide the plane. They belong to sheets, which lie over one another. Each sheet has
 * a value everywhere, which is 0 far above and changes only across the sheet's own strokes. */
#ifndef FW_FIGURE_H
#define FW_FIGURE_H

#include "plane/segment.h"

typedef struct fw_ellipse {
    fw_point centre, radii;
} fw_ellipse;

/* A straight line, the graph of a polynomial in x, or an arc within one quadrant of an ellipse. */
typedef struct fw_stroke {
    fw_segment segment;        /* with from < to */
    const fw_ellipse *ellipse; /* NULL unless it is an arc */
    size_t start, end;  /* nodes, which may miss the segment's ends by the contact distance */
    size_t left, right; /* the sheet's values beside it */
    size_t sheet;
} fw_stroke;

/* Start as {.pool = pool}. Strokes refer to coefficients in that pool, or in the pools of the
 * figures that they were taken from. */
typedef struct fw_figure {
    fw_pool *pool;
    size_t count, node_count;
    fw_stroke *strokes;
    fw_point *nodes;
    size_t room, node_room, spare_count;
    double *spare; /* for coefficients */
} fw_figure;

fw_status fw_figure_node(fw_figure *figure, fw_point point, size_t *node);
fw_status fw_figure_add(fw_figure *figure, const fw_stroke *stroke);

/* Room for coefficients, which never moves. */
fw_status fw_figure_terms(fw_figure *figure, size_t count, double **terms);

/* Add a stroke with the nodes, values and sheet of `like`: the line between its nodes, or the arc
 * between two angles, which are those of (x / radii.x, z / radii.z) about the centre. */
fw_status fw_figure_line(fw_figure *figure, fw_stroke like);
fw_status fw_figure_arc(fw_figure *figure, fw_stroke like, const fw_ellipse *ellipse, double from,
                        double to);

/* Add all of another figure as one sheet. */
fw_status fw_figure_append(fw_figure *figure, const fw_figure *other, size_t sheet);

/* Give a shallow copy strokes, nodes, coefficients and ellipses of its own, in `pool`. */
fw_status fw_figure_detach(fw_pool *pool, fw_figure *figure);

/* Free the strokes and nodes, and leave the coefficients. */
void fw_figure_release(fw_figure *figure);

/* A box that holds a stroke and its nodes, and a tree of them all. */
fw_box fw_stroke_box(const fw_figure *figure, size_t stroke);
fw_status fw_figure_tree(fw_pool *pool, const fw_figure *figure, fw_box_tree *tree);

/* A sheet's value at a point is the sum of the steps that its strokes make on the way down to it,
 * modulo the range of size_t. This search gives the strokes that may make one. */
void fw_plumb_line(fw_box_search *search, const fw_box_tree *tree, fw_point point);
size_t fw_stroke_step(const fw_figure *figure, size_t stroke, fw_point point);

/* The value in a figure of one sheet. */
size_t fw_figure_value(const fw_figure *figure, const fw_box_tree *tree, fw_point point);

#endif
