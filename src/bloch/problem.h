/* A checked case, ready to solve. All lengths are in periods, so that no result depends on the
 * unit; `period` turns them back. */
#ifndef FW_PROBLEM_H
#define FW_PROBLEM_H

#include "geometry/mesh.h"
#include "geometry/surface.h"

typedef struct fw_incident {
    furrow_incident kind;
    double angle;     /* degrees; plane wave and beam */
    fw_point origin;  /* the point source, or the beam's focus */
    double waist;     /* beam */
    fw_curve density; /* Herglotz wave, over -pi/2 to pi/2 */
} fw_incident;

typedef struct fw_problem {
    double period; /* in the user's unit */
    double k;      /* wavenumber times period */
    fw_surface surface;
    bool neumann;
    fw_incident incident;
    size_t probe_count;
    fw_point *probes;
    fw_point *probes_as_given; /* in the user's unit */
    size_t angle_count;
    double *angles; /* of the far field, in degrees from -90 to 90 */
    double tolerance;
    bool check_field;
    /* For method = paper. */
    bool paper;
    double mesh_size;
    size_t bloch_points;
    bool has_height;
    double height;
    furrow_preconditioner preconditioner;
} fw_problem;

#endif
