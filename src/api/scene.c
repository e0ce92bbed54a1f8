/* The scene of a case, for whoever draws it. */
#include "api/case.h"

#include <string.h>

#define OLDEST_SCENE (offsetof(furrow_scene, angles_below) + sizeof(size_t))

static fw_status refuse(const furrow_case *description, const char *function, const char *cause)
{
    if (!description)
        return FURROW_BAD_INPUT;
    return fw_fail(fw_case_context(description), FURROW_BAD_INPUT, "%s: %s", function, cause);
}

furrow_status furrow_case_scene(furrow_case *description, furrow_scene *scene)
{
    if (!description || !scene || scene->size < OLDEST_SCENE || scene->size > sizeof *scene)
        return refuse(description, __func__, "scene is NULL, or its size is not set");
    const fw_problem *problem = NULL;
    FW_TRY(fw_case_problem(description, &problem));
    const fw_survey *survey = &problem->survey;
    const double period = problem->period;
    furrow_scene full = {.size = scene->size,
                         .period = problem->aperiodic ? 0 : period,
                         .wavelength = 2 * FW_PI / problem->scene.k * period,
                         .lowest = survey->lowest * period,
                         .highest = survey->highest * period,
                         .relief = survey->relief_low * period,
                         .has_defect = survey->has_defect,
                         .defect_from = survey->defect_from * period,
                         .defect_to = survey->defect_to * period,
                         .incident = problem->incident.kind,
                         .angle = problem->incident.angle,
                         .source_x = problem->incident.origin.x * period,
                         .source_z = problem->incident.origin.z * period,
                         .layers = problem->scene.layer_count,
                         .has_materials = problem->has_materials,
                         .unpolarised = problem->unpolarised,
                         .cross_section = problem->cross_section,
                         .angles_below = problem->below_count};
    for (size_t i = 0; i < problem->scene.body_count; i++)
        full.bodies += problem->scene.bodies[i].repeats;
    full.defect_bodies = problem->scene.body_count - full.bodies;
    memcpy(scene, &full, full.size);
    return FURROW_OK;
}

furrow_status furrow_case_regions(furrow_case *description, int with_defect, size_t count,
                                  const double *x, const double *z, size_t *regions)
{
    if (!description || (count && (!x || !z || !regions)))
        return refuse(description, __func__, "an argument is NULL");
    const fw_problem *problem = NULL;
    FW_TRY(fw_case_problem(description, &problem));
    for (size_t i = 0; i < count; i++) {
        const fw_point point = {x[i] / problem->period, z[i] / problem->period};
        if (!isfinite(point.x) || !isfinite(point.z))
            return refuse(description, __func__, "a point is not finite");
        regions[i] = fw_region_at(&problem->survey, with_defect != 0, point, NULL);
    }
    return FURROW_OK;
}

furrow_status furrow_case_index(furrow_case *description, size_t region, furrow_complex *index)
{
    if (!description || !index)
        return refuse(description, __func__, "index is NULL");
    const fw_problem *problem = NULL;
    FW_TRY(fw_case_problem(description, &problem));
    if (region >= fw_region_count(&problem->scene))
        return fw_fail(fw_case_context(description), FURROW_BAD_INPUT,
                       "%s: there is no region %zu; the last is %zu", __func__, region,
                       fw_region_count(&problem->scene) - 1);
    *index = fw_refractive_index(problem->scene.media[region]);
    return FURROW_OK;
}

/* The most periods that are drawn at once and that lie before them, and the most points on a
 * segment, which a circle needs for a deviation of 2e-8 radii. */
#define WIDEST 1e5
#define FURTHEST 1e7
#define FINEST 4096

/* Polygonal lines in the user's unit. */
typedef struct plot {
    fw_pool *pool;
    double period;
    size_t count, room;
    double *xz;
} plot;

static fw_status add_pair(plot *p, double x, double z)
{
    FW_GROW(p->pool, p->xz, p->room, 2 * p->count + 2);
    p->xz[2 * p->count] = x;
    p->xz[2 * p->count++ + 1] = z;
    return FURROW_OK;
}

static fw_status add_point(plot *p, fw_point point)
{
    return add_pair(p, point.x * p->period, point.z * p->period);
}

static fw_status end_line(plot *p)
{
    return add_pair(p, NAN, NAN);
}

/* A bound on the second derivative, since that of T_n is at most n^2 (n^2 - 1) / 3. */
static double bending(const double *c, size_t count)
{
    double most = 0;
    for (size_t n = 2; n < count; n++)
        most += fabs(c[n]) * (double)(n * n * (n * n - 1)) / 3;
    return most;
}

static fw_status add_interface(plot *p, const fw_drawing *drawing, const fw_interface *interface,
                               double deviation)
{
    FW_TRY(add_point(p, drawing->junctions[interface->start]));
    for (size_t i = 0; i < interface->count; i++) {
        const fw_segment *s = &interface->segments[i];
        const double bend = bending(s->x, s->x_terms) + bending(s->z, s->z_terms);
        const double chords = fabs(s->to - s->from) * sqrt(bend / (8 * deviation));
        const size_t steps = 1 + (size_t)fw_min(chords, FINEST);
        for (size_t j = 1; j < steps + (i + 1 < interface->count); j++)
            FW_TRY(add_point(p, fw_segment_point(s, (double)j / (double)steps, NULL)));
    }
    FW_TRY(add_point(p, drawing->junctions[interface->end]));
    return end_line(p);
}

static fw_status add_interfaces(fw_pool *scratch, plot *p, const fw_problem *problem,
                                bool with_defect, const double span[2], double deviation)
{
    const double from = span[0] / p->period, to = span[1] / p->period;
    if (!(to - from > 10 * FW_CONTACT && to - from <= WIDEST && fabs(from) <= FURTHEST &&
          deviation > 0))
        return fw_fail(scratch->context, FURROW_BAD_INPUT,
                       "furrow_case_lines: from must be less than to, by at most %g periods and "
                       "within %g of the origin, and "
                       "deviation must be positive",
                       WIDEST, FURTHEST);
    fw_drawing drawing;
    FW_TRY(fw_draw(scratch, &problem->scene, with_defect && problem->survey.has_defect, from, to,
                   &drawing));
    for (size_t i = 0; i < drawing.count; i++) {
        const fw_interface *interface = &drawing.interfaces[i];
        if (!fw_same_medium(problem->scene.media[interface->left],
                            problem->scene.media[interface->right]))
            FW_TRY(add_interface(p, &drawing, interface, deviation / p->period));
    }
    return FURROW_OK;
}

static fw_status add_scan(plot *p, const furrow_case *description, bool defect)
{
    size_t count = 0;
    const double *xz = NULL;
    fw_case_scan(description, defect, &count, &xz);
    for (size_t i = 0; i < count; i++)
        FW_TRY(add_pair(p, xz[2 * i], xz[2 * i + 1]));
    return count ? end_line(p) : FURROW_OK;
}

static fw_status add_lines(plot *p, const furrow_case *description, const fw_problem *problem,
                           furrow_lines which, const double span[2], double deviation)
{
    fw_pool scratch = {p->pool->context, NULL};
    switch (which) {
    case FURROW_LINES_INTERFACES:
    case FURROW_LINES_GRATING:
        return fw_pool_end(&scratch,
                           add_interfaces(&scratch, p, problem, which == FURROW_LINES_INTERFACES,
                                          span, deviation));
    case FURROW_LINES_PROBES:
        for (size_t i = 0; i < problem->probe_count; i++) {
            FW_TRY(add_pair(p, problem->probes_as_given[i].x, problem->probes_as_given[i].z));
            FW_TRY(end_line(p));
        }
        return FURROW_OK;
    case FURROW_LINES_DETECTORS:
        for (size_t i = 0; i < problem->detector_count; i++) {
            FW_TRY(add_point(p, problem->detectors[i].from));
            FW_TRY(add_point(p, problem->detectors[i].to));
            FW_TRY(end_line(p));
        }
        return FURROW_OK;
    case FURROW_LINES_SURFACE_SCAN:
    case FURROW_LINES_DEFECT_SCAN:
        return add_scan(p, description, which == FURROW_LINES_DEFECT_SCAN);
    }
    return fw_fail(p->pool->context, FURROW_BAD_INPUT,
                   "furrow_case_lines: there is no kind of lines number %d", (int)which);
}

furrow_status furrow_case_lines(furrow_case *description, furrow_lines which, double from,
                                double to, double deviation, size_t *count, const double **xz)
{
    if (!description || !count || !xz)
        return refuse(description, __func__, "count or xz is NULL");
    *count = 0;
    *xz = NULL;
    const fw_problem *problem = NULL;
    FW_TRY(fw_case_problem(description, &problem));
    const double span[2] = {from, to};
    plot p = {.pool = fw_case_answer_pool(description), .period = problem->period};
    FW_GROW(p.pool, p.xz, p.room, 2);
    FW_TRY(add_lines(&p, description, problem, which, span, deviation));
    *count = p.count;
    *xz = p.xz;
    return FURROW_OK;
}
