/* The incident fields, in space and as sums of plane waves. Lengths are in periods. */
#ifndef FW_INCIDENT_H
#define FW_INCIDENT_H

#include "base/complex.h"
#include "problem/problem.h"

/* The region in which the incident field is given. */
size_t fw_incident_region(const fw_problem *problem);

/* A level line on which an incident field falls. */
typedef struct fw_incidence {
    double k;        /* of the medium */
    double up;       /* 1 if the field comes from above, and -1 from below */
    fw_point centre; /* a point of the line, to which phases refer */
} fw_incidence;

/* Any incident field but a plane wave is, on such a line, the integral over xi of
 * a(xi) exp(i xi (x - centre)). This returns -2 i beta a(xi), which stays finite at beta = 0. */
fw_complex fw_incident_load(const fw_incident *incident, const fw_incidence *on, double xi,
                            fw_complex beta);

/* The incident field at points, to about 1e-12 of its largest value. */
fw_status fw_incident_field(fw_context *context, const fw_incident *incident, double k,
                            size_t count, const fw_point *points, fw_complex *values);

/* Its derivative along a vector, or itself if that is NULL. */
fw_status fw_incident_slope(fw_context *context, const fw_incident *incident, double k,
                            const fw_point *direction, size_t count, const fw_point *points,
                            fw_complex *values);

/* The field on a grid, values[j nx + i]. */
fw_status fw_incident_grid(fw_context *context, const fw_incident *incident, double k, size_t nx,
                           const double *x, size_t nz, const double *z, fw_complex *values);

/* The sine and cosine of an angle in degrees from -90 to 90, each accurate when it is small. */
void fw_direction(double degrees, double *sine, double *cosine);

/* A beam's spectrum is below rounding further than this from its centre, times 1 / waist. */
#define FW_BEAM_REACH 12.0

/* The next one, or its derivative along a vector unless that is NULL. */
fw_complex fw_green_slope(double k, fw_point source, fw_point point, const fw_point *direction);

/* The point source's field (i/4) H0(k r), and its gradient unless `gradient` is NULL. */
fw_complex fw_green(double k, fw_point source, fw_point point, fw_complex gradient[2]);

#endif
