#include "problem/incident.h"

#include "base/bessel.h"
#include "base/elementary.h"
#include "base/quadrature.h"
#include "problem/waves.h"

#define NODES 32  /* of the Gauss rule in the angle */
#define TURNS 48. /* radians of phase that one such rule integrates to rounding */

void fw_direction(double degrees, double *sine, double *cosine)
{
    *sine = fw_sin(degrees * (FW_PI / 180));
    *cosine = fw_sin((90 - fabs(degrees)) * (FW_PI / 180));
}

fw_complex fw_green(double k, fw_point source, fw_point point, fw_complex gradient[2])
{
    const double dx = point.x - source.x;
    const double dz = point.z - source.z;
    const double r = sqrt(dx * dx + dz * dz);
    fw_complex h[2];
    fw_hankel(k * r, h);
    if (gradient) {
        const fw_complex radial = fw_cscale(-k / (4 * r), fw_ctimes_i(h[1]));
        gradient[0] = fw_cscale(dx, radial);
        gradient[1] = fw_cscale(dz, radial);
    }
    return fw_cscale(0.25, fw_ctimes_i(h[0]));
}

fw_complex fw_green_slope(double k, fw_point source, fw_point point, const fw_point *direction)
{
    fw_complex gradient[2];
    const fw_complex value = fw_green(k, source, point, direction ? gradient : NULL);
    return direction ? fw_caxpy(fw_cscale(direction->x, gradient[0]), direction->z, gradient[1])
                     : value;
}

static double beam_centre(const fw_incident *beam, double k)
{
    return k * fw_sin(beam->angle * (FW_PI / 180));
}

/* The amplitude for each unit of angle, beta a(xi), of a beam or Herglotz wave at its origin. */
static double angular_density(const fw_incident *incident, double k, double xi, double beta)
{
    if (incident->kind == FURROW_HERGLOTZ)
        return fw_curve_value(&incident->density, fw_atan2(xi, beta), NULL);
    const double spread = incident->waist * (xi - beam_centre(incident, k)) / 2;
    return beta * incident->waist / (2 * sqrt(FW_PI)) * fw_exp(-spread * spread);
}

static fw_point origin_of(const fw_incident *incident)
{
    const bool placed = incident->kind == FURROW_POINT || incident->kind == FURROW_BEAM;
    return placed ? incident->origin : (fw_point){0, 0};
}

size_t fw_incident_region(const fw_problem *problem)
{
    return problem->incident.kind == FURROW_POINT
               ? fw_region_at(&problem->survey, true, problem->incident.origin, NULL)
               : 0;
}

fw_complex fw_incident_load(const fw_incident *incident, const fw_incidence *on, double xi,
                            fw_complex beta)
{
    const fw_point origin = origin_of(incident);
    const double fall = on->up * (origin.z - on->centre.z);
    const fw_complex exponent = {-beta.im * fall, beta.re * fall - xi * (origin.x - on->centre.x)};
    if (incident->kind == FURROW_POINT)
        return fw_cscale(1 / (2 * FW_PI), fw_cexp(exponent));
    if (beta.im > 0)
        return fw_c(0, 0);
    const double density = angular_density(incident, on->k, xi, beta.re);
    return fw_cscale(-2 * density, fw_ctimes_i(fw_cis(exponent.im)));
}

/* The waves with angles between `from` and `to`, whose phase changes at most at `rate`. */
static fw_status append_fan(const fw_incident *incident, double k, double from, double to,
                            double rate, fw_waves *waves)
{
    double nodes[NODES];
    double weights[NODES];
    fw_gauss(NODES, nodes, weights);
    const size_t parts = 1 + (size_t)((to - from) * rate / TURNS);
    const double half = (to - from) / (double)(2 * parts);
    for (size_t part = 0; part < parts; part++)
        for (size_t q = 0; q < NODES; q++) {
            double sine = 0;
            double cosine = 0;
            fw_sincos(from + half * ((double)(2 * part + 1) + nodes[q]), &sine, &cosine);
            const double density = angular_density(incident, k, k * sine, k * cosine);
            const fw_wave wave = {k * sine, {-k * cosine, 0}, {half * weights[q] * density, 0}};
            FW_TRY(fw_waves_append(waves, wave));
        }
    return FURROW_OK;
}

/* Any field but a point source's as plane waves, good up to `reach` from its origin. */
static fw_status list_waves(const fw_incident *incident, double k, double reach, fw_waves *waves)
{
    if (incident->kind == FURROW_PLANE) {
        double sine = 0;
        double cosine = 0;
        fw_direction(incident->angle, &sine, &cosine);
        return fw_waves_append(waves, (fw_wave){k * sine, {-k * cosine, 0}, {1, 0}});
    }
    if (incident->kind == FURROW_BEAM) {
        const double width = FW_BEAM_REACH / incident->waist;
        const double from = fw_asin(fw_max(-1, (beam_centre(incident, k) - width) / k));
        const double to = fw_asin(fw_min(1, (beam_centre(incident, k) + width) / k));
        return append_fan(incident, k, from, to, k * (reach + 5 * incident->waist) + 16, waves);
    }
    const fw_curve *density = &incident->density;
    for (size_t i = 0; i < density->count; i++)
        FW_TRY(append_fan(incident, k, density->breaks[i], density->breaks[i + 1],
                          1.5 * k * reach + 16, waves));
    return FURROW_OK;
}

static double distance_from(fw_point origin, double x, double z)
{
    return fabs(x - origin.x) + fabs(z - origin.z);
}

fw_status fw_incident_field(fw_context *context, const fw_incident *incident, double k,
                            size_t count, const fw_point *points, fw_complex *values)
{
    return fw_incident_slope(context, incident, k, NULL, count, points, values);
}

fw_status fw_incident_slope(fw_context *context, const fw_incident *incident, double k,
                            const fw_point *direction, size_t count, const fw_point *points,
                            fw_complex *values)
{
    if (incident->kind == FURROW_POINT) {
        for (size_t i = 0; i < count; i++)
            values[i] = fw_green_slope(k, incident->origin, points[i], direction);
        return FURROW_OK;
    }
    fw_pool scratch = {context, NULL};
    fw_waves waves = {.pool = &scratch, .origin = origin_of(incident), .direction = direction};
    double reach = 0;
    for (size_t i = 0; i < count; i++) {
        reach = fw_max(reach, distance_from(waves.origin, points[i].x, points[i].z));
        values[i] = fw_c(0, 0);
    }
    const fw_status status = list_waves(incident, k, reach, &waves);
    return fw_pool_end(&scratch, status ? status : fw_waves_add(&waves, count, points, values));
}

fw_status fw_incident_grid(fw_context *context, const fw_incident *incident, double k, size_t nx,
                           const double *x, size_t nz, const double *z, fw_complex *values)
{
    const fw_point origin = origin_of(incident);
    double reach = 0;
    for (size_t j = 0; j < nz; j++)
        for (size_t i = 0; i < nx; i++) {
            reach = fw_max(reach, distance_from(origin, x[i], z[j]));
            values[j * nx + i] = incident->kind == FURROW_POINT
                                     ? fw_green(k, origin, (fw_point){x[i], z[j]}, NULL)
                                     : fw_c(0, 0);
        }
    if (incident->kind == FURROW_POINT)
        return FURROW_OK;
    fw_pool scratch = {context, NULL};
    fw_waves waves = {.pool = &scratch, .origin = origin};
    const fw_status status = list_waves(incident, k, reach, &waves);
    return fw_pool_end(&scratch, status ? status : fw_waves_add_grid(&waves, nx, x, nz, z, values));
}
