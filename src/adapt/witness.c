#include "adapt/witness.h"

#include "base/elementary.h"

#define MOST_OF_A_PROBE 4
#define TRIES 6 /* directions in half a turn */
/* In lattice spacings: about half a swing of the error, in the triangles around a probe. */
#define SWING (1. / 18)

static fw_point step_from(fw_point point, double length, double angle)
{
    const fw_complex step = fw_cscale(length, fw_cis(angle));
    return (fw_point){point.x + step.re, point.z + step.im};
}

/* Of the points one swing away in half of all directions, the one that best follows the interface
 * beside a probe. Returns whether there is any. */
static bool step_along(const fw_survey *survey, fw_point probe, double room, double swing,
                       double first_angle, fw_point *witness)
{
    const size_t region = fw_region_at(survey, true, probe, NULL);
    double least = HUGE_VAL;
    for (size_t i = 0; i < TRIES; i++) {
        const fw_point point = step_from(probe, swing, first_angle + FW_PI * (double)i / TRIES);
        const double distance = fw_interface_distance(survey, point, 2 * swing);
        if (distance > fw_max(room, swing / 10) && distance < least &&
            fw_region_at(survey, true, point, NULL) == region) {
            least = distance;
            *witness = point;
        }
    }
    return least < HUGE_VAL;
}

size_t fw_place_witnesses(const fw_problem *problem, const fw_plan *plan, fw_point *points)
{
    const double swing = SWING * plan->source_radius;
    size_t count = 0;
    for (size_t i = 0; i < problem->probe_count && count + MOST_OF_A_PROBE <= FW_MOST_WITNESSES;
         i++) {
        const fw_point probe = problem->probes[i];
        if (probe.z >= plan->strip.top || probe.z <= plan->strip.bottom)
            continue;
        const double room = fw_interface_distance(&problem->survey, probe, 3 * swing);
        const double to_source = problem->incident.kind == FURROW_POINT
                                     ? fw_distance(probe, problem->incident.origin)
                                     : HUGE_VAL;
        const double near = fw_min(room, to_source);
        for (size_t n = 0; n < 2 && near > 100 * FW_CONTACT; n++)
            points[count++] = step_from(probe, near / 3, 0.4 + 2.1 * (double)n);
        for (size_t n = 0; n < 2 && room < swing && to_source > 3 * swing; n++)
            count += step_along(&problem->survey, probe, room, swing, FW_PI * ((double)n - 0.4),
                                points + count);
    }
    return count;
}
