/* A checked case, ready to solve: the scene, the incident field and the results wanted. All lengths
 * are in periods, so that no result depends on the unit; `period` turns them back. */
#ifndef FW_PROBLEM_H
#define FW_PROBLEM_H

#include "problem/survey.h"

typedef struct fw_incident {
    furrow_incident kind;
    double angle;     /* degrees; plane wave and beam */
    fw_point origin;  /* the point source, or the beam's focus */
    double waist;     /* beam */
    fw_curve density; /* Herglotz wave, over -pi/2 to pi/2 */
} fw_incident;

/* It counts the power that crosses it toward the right of someone who walks along it. */
typedef struct fw_detector {
    fw_point from, to;
} fw_detector;

typedef struct fw_problem {
    double period;    /* in the user's unit */
    size_t regrouped; /* how many of the case's periods that is; 0 stands for 1 */
    fw_scene scene;
    fw_survey survey;
    bool aperiodic;     /* nothing repeats, the period is ours, and there is only order 0 */
    bool has_materials; /* a medium other than vacuum, or an impedance wall */
    /* In unpolarised light the scene is that of TE. That of TM follows from it, with this wall. */
    bool unpolarised;
    fw_wall tm_wall;
    fw_incident incident;
    size_t probe_count;
    fw_point *probes;
    fw_point *probes_as_given; /* in the user's unit */
    size_t angle_count, below_count;
    double *angles, *angles_below; /* of the far fields, in degrees from -90 to 90 */
    size_t detector_count;
    fw_detector *detectors;
    double tolerance;
    bool cross_section, check_field;
    /* For method = paper. */
    bool paper, has_height;
    furrow_preconditioner preconditioner;
    double mesh_size;
    size_t bloch_points;
    double height;
} fw_problem;

#endif
