/* The incident fields, in space and as sums of plane waves. Lengths are in periods. */
#ifndef FW_INCIDENT_H
#define FW_INCIDENT_H

#include "base/complex.h"
#include "problem/problem.h"

/* Any incident field but a plane wave is, below its source, the integral over xi of
 * a(xi) exp(i xi x - i beta (z - height)). This returns -2 i beta a(xi), which stays finite at
 * beta = 0 and is the density of the load on an artificial boundary at `height`. The phase refers
 * to x = `centre`: the result is multiplied by exp(i xi centre). */
fw_complex fw_incident_load(const fw_incident *incident, double k, double xi, fw_complex beta,
                            double centre, double height);

/* The incident field at points, to about 1e-12 of its largest value. */
fw_status fw_incident_field(fw_context *context, const fw_incident *incident, double k,
                            size_t count, const fw_point *points, fw_complex *values);

/* The same on a grid, values[j nx + i]. */
fw_status fw_incident_grid(fw_context *context, const fw_incident *incident, double k, size_t nx,
                           const double *x, size_t nz, const double *z, fw_complex *values);

/* The sine and cosine of an angle in degrees from -90 to 90, each accurate when it is small. */
void fw_direction(double degrees, double *sine, double *cosine);

/* A beam's spectrum is below rounding further than this from its centre, times 1 / waist. */
#define FW_BEAM_REACH 12.0

/* The point source's field (i/4) H0(k r), and its gradient unless `gradient` is NULL. */
fw_complex fw_green(double k, fw_point source, fw_point point, fw_complex gradient[2]);

#endif
