/* Checks on a problem that the tests and the fuzzers share. */
#ifndef SAME_PROBLEM_H
#define SAME_PROBLEM_H

#include "curve/piece.h"
#include "problem/problem.h"

#include <math.h>
#include <string.h>

static inline bool is_sound(const fw_curve *curve)
{
    for (size_t i = 0; i < curve->count; i++) {
        const size_t terms = curve->first[i + 1] - curve->first[i];
        if (!(curve->breaks[i] < curve->breaks[i + 1]) || terms < 2 || terms > FW_PIECE_TERMS ||
            !isfinite(fw_curve_piece(curve, i, 0.3, NULL)))
            return false;
    }
    return true;
}

static inline bool same_bytes(const void *a, const void *b, size_t size)
{
    return size == 0 || memcmp(a, b, size) == 0;
}

#define SAME(field) same_bytes(&a->field, &b->field, sizeof a->field)

static inline bool same_problem(const fw_problem *a, const fw_problem *b)
{
    return SAME(period) && SAME(aperiodic) && fw_scene_equal(&a->scene, &b->scene) &&
           SAME(has_materials) && SAME(unpolarised) && SAME(tm_wall.neumann) &&
           SAME(tm_wall.admittance) && SAME(survey.has_defect) && SAME(survey.relief_low) &&
           SAME(survey.relief_high) && SAME(below_count) && SAME(detector_count) &&
           SAME(cross_section) &&
           same_bytes(a->angles_below, b->angles_below, a->below_count * sizeof *a->angles) &&
           same_bytes(a->detectors, b->detectors, a->detector_count * sizeof *a->detectors) &&
           SAME(incident.kind) && SAME(incident.angle) && SAME(incident.origin) &&
           SAME(incident.waist) && SAME(probe_count) && SAME(angle_count) && SAME(tolerance) &&
           SAME(check_field) && SAME(paper) && SAME(mesh_size) && SAME(bloch_points) &&
           SAME(has_height) && SAME(height) && SAME(preconditioner) &&
           fw_curve_equal(&a->incident.density, &b->incident.density) &&
           same_bytes(a->probes, b->probes, a->probe_count * sizeof *a->probes) &&
           same_bytes(a->angles, b->angles, a->angle_count * sizeof *a->angles);
}

#endif
