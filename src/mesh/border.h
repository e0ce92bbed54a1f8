/* The surface cut into arcs, each to become one side of a triangle. */
#ifndef FW_BORDER_H
#define FW_BORDER_H

#include "mesh/path.h"

/* A place where triangles must be no larger than `size`. */
typedef struct fw_spot {
    fw_point point;
    double size;
} fw_spot;

/* How fine a mesh must be. Lengths are in periods. */
typedef struct fw_fineness {
    size_t degree;    /* of the elements */
    size_t columns;   /* of the lattice, in one period */
    double top;       /* height of the top edge */
    double accuracy;  /* the relative error that a corner may cause */
    double roughness; /* the most that an arc may have */
    double deviation; /* the same, for arcs close to a watched point */
    size_t details;   /* the most cuts in one period for those two, if it is sampled */
    size_t source_count, watched_count;
    const fw_point *sources; /* no arc is longer than its distance from one */
    const fw_point *watched; /* where values are wanted, */
    double watched_size;     /* and the spacing there */
} fw_fineness;

typedef struct fw_border {
    fw_path path;
    const fw_fineness *fineness;
    size_t periods, details_left;
    double slack; /* how far corners may miss their bound, since the arcs miss theirs */
    double highest;
    size_t count, capacity;
    fw_arc *arcs; /* from left to right */
} fw_border;

/* The curve and the fineness must outlive the border. */
fw_status fw_border_new(fw_pool *pool, const fw_curve *curve, const fw_fineness *fineness,
                        fw_border *border);

/* Cut the marked arcs, and then others as far as the grading asks. */
fw_status fw_border_refine(fw_border *border, const bool *marked);

/* Bends are two degrees above the elements. */
size_t fw_bend_degree(const fw_fineness *fineness);

/* Triangles at a corner shrink by this ratio from layer to layer. */
#define FW_LAYER_RATIO 0.25

/* The layers that the corner at the start of an arc needs. */
size_t fw_border_layers(const fw_border *border, size_t arc);

/* An arc as a spot. */
fw_spot fw_arc_spot(const fw_arc *arc);

/* The size that a spot allows at a distance. */
double fw_graded_size(double size, double distance);

/* The first arc that reaches x or beyond. */
size_t fw_border_find(const fw_border *border, double x);

#endif
