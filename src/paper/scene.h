/* What the published scheme is asked to solve: a user's case or one of the eight examples. Lengths
 * are in periods.
 *
 * The known field u0 is the incident field minus its mirror image in a level under the surface.
 * The unknown is an outgoing field. For a case it equals -u0 on the surface, and u0 plus it is the
 * total field. An example's source is buried, and the unknown equals u0 on the surface
 * and above. */
#ifndef FW_PAPER_SCENE_H
#define FW_PAPER_SCENE_H

#include "base/complex.h"
#include "problem/problem.h"

#define FW_PAPER_EXAMPLES 8

typedef struct fw_paper_scene {
    int example;        /* 0 for a case */
    fw_surface surface; /* of a case */
    fw_incident incident;
    double period; /* in the user's unit */
    double k;
    double mirror;
    double centre;    /* of the cell, which holds the defect */
    double top;       /* H; NaN leaves it to the mesher */
    double mesh_size; /* h */
    size_t intervals; /* N */
    furrow_preconditioner preconditioner;
} fw_paper_scene;

/* Refuses what the scheme cannot do. The scene lives in `pool` and does not refer to
 * the problem. */
fw_status fw_paper_scene_of_case(fw_pool *pool, const fw_problem *problem, fw_paper_scene *scene);

/* The example's period is 2 pi, and `mesh_size` is in the same unit. */
fw_status fw_paper_scene_of_example(fw_context *context, int example, size_t intervals,
                                    double mesh_size, fw_paper_scene *scene);

/* zeta, or zeta_p with the defect. */
double fw_paper_height(const fw_paper_scene *scene, bool with_defect, double x);
double fw_paper_example_height(int example, bool with_defect, double x);

/* Refuses a point too far away to evaluate the field at. */
fw_status fw_paper_check_point(fw_context *context, const fw_paper_scene *scene, fw_point point);

/* Add `factor` times u0 to `values`. */
fw_status fw_paper_add_known(fw_context *context, const fw_paper_scene *scene, double factor,
                             size_t count, const fw_point *points, fw_complex *values);

/* Ends each refusal of something that the default method can do. */
#define FW_PAPER_ADVICE "; the default method can (remove `method = paper`)"

#endif
