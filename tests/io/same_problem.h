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
    return SAME(period) && SAME(scene.k) && SAME(scene.wall.neumann) && SAME(incident.kind) &&
           SAME(incident.angle) && SAME(incident.origin) && SAME(incident.waist) &&
           SAME(probe_count) && SAME(angle_count) && SAME(tolerance) && SAME(check_field) &&
           SAME(paper) && SAME(mesh_size) && SAME(bloch_points) && SAME(has_height) &&
           SAME(height) && SAME(preconditioner) &&
           fw_curve_equal(&a->scene.surface.period, &b->scene.surface.period) &&
           fw_curve_equal(&a->scene.surface.defect, &b->scene.surface.defect) &&
           fw_curve_equal(&a->incident.density, &b->incident.density) &&
           same_bytes(a->probes, b->probes, a->probe_count * sizeof *a->probes) &&
           same_bytes(a->angles, b->angles, a->angle_count * sizeof *a->angles);
}

#endif
