/* A curve as a path that also runs along its walls, and polynomial arcs fitted to it. A position on
 * the path is a number: piece i lies between 2 i and 2 i + 1, and the wall after it, often of no
 * height, between 2 i + 1 and 2 i + 2. Whole positions are the joints. */
#ifndef FW_PATH_H
#define FW_PATH_H

#include "curve/curve.h"
#include "mesh/mapping.h"

#define fw_path_new fw_graph_path_new
#define fw_path_point fw_graph_path_point
#define fw_path_turn fw_graph_path_turn
#define fw_path_curvature_jump fw_graph_path_curvature_jump
#define fw_arc_fit fw_graph_arc_fit
#define fw_arc_position fw_graph_arc_position
#define fw_arc_cut fw_graph_arc_cut

struct fw_rules;
struct fw_sample;

typedef struct fw_path {
    fw_pool *pool;
    fw_curve curve;
    size_t end;   /* the last position */
    double *turn; /* at each joint: radians to the left, so negative on the edge of a ridge */
    size_t sample_capacity;
    struct fw_sample *samples; /* workspace */
    struct fw_rules *rules;
} fw_path;

fw_status fw_path_new(fw_pool *pool, const fw_curve *curve, fw_path *path);

fw_point fw_path_point(const fw_path *path, double position);

/* The turn at a position: 0 unless it is a joint. */
double fw_path_turn(const fw_path *path, double position);

/* Likewise the jump in curvature, as an arc of some length would feel it. */
double fw_path_curvature_jump(const fw_path *path, double position, double length);

typedef struct fw_arc {
    double from, to; /* positions */
    fw_point start, end;
    double length; /* of the chord */
    bool bent;
    double bend[FW_MAX_DEGREE]; /* as in fw_half_edge */
    /* With d the distance from the path to the arc cut two degrees lower: the integral of |d| |d'|,
     * to which the error of a far field is proportional, and the largest |d|. */
    double roughness, deviation;
} fw_arc;

/* Fit a bend of `degree` between two positions. What is left is orthogonal to the lower
 * polynomials, so samples and noise act on the field only in second order. A bend that would be too
 * steep for a triangle is left straight. */
fw_status fw_arc_fit(fw_path *path, double from, double to, size_t degree, fw_arc *arc);

/* The position over a given share of an arc's chord. */
double fw_arc_position(const fw_path *path, const fw_arc *arc, double share);

/* Where best to cut an arc: at a corner that stands out, or else near a share of its chord. */
double fw_arc_cut(const fw_path *path, const fw_arc *arc, double share);

#endif
