#include "paper/scene.h"

#include "base/elementary.h"
#include "problem/incident.h"

#define HARMLESS_STEP 1e-3 /* mesh sizes: far below what linear elements resolve */
#define FARTHEST 1e4       /* periods from the cell */
#define CHUNK 4096         /* points at a time */

double fw_paper_height(const fw_paper_scene *scene, bool with_defect, double x)
{
    return scene->example ? fw_paper_example_height(scene->example, with_defect, x)
                          : fw_surface_height(&scene->surface, with_defect, x, NULL);
}

fw_status fw_paper_check_point(fw_context *context, const fw_paper_scene *scene, fw_point point)
{
    const double distance = fw_max(fabs(point.x - scene->centre), point.z - scene->mirror);
    if (distance <= FARTHEST)
        return FURROW_OK;
    return fw_fail(context, FURROW_BAD_INPUT,
                   "probe: the paper's scheme cannot reach a point %.6g periods from the defect, "
                   "past its limit of %g" FW_PAPER_ADVICE,
                   distance, FARTHEST);
}

/* The weights vanish N periods from the cell, and have lost over a third half way there. */
static fw_status check_probe(fw_context *context, const fw_paper_scene *scene, fw_point probe)
{
    const double distance = fabs(probe.x - scene->centre);
    FW_TRY(fw_paper_check_point(context, scene, probe));
    if (distance <= fw_max((double)scene->intervals / 2, 2))
        return FURROW_OK;
    return fw_fail(
        context, FURROW_BAD_INPUT,
        "probe: it lies %.3g periods from the defect, where the weights of %zu Bloch points have "
        "faded; take bloch_points well above ten times that distance" FW_PAPER_ADVICE,
        distance, scene->intervals);
}

static fw_status add_known(fw_pool *scratch, const fw_paper_scene *scene, double factor,
                           size_t count, const fw_point *points, fw_complex *values)
{
    fw_point *pairs = NULL;
    fw_complex *fields = NULL;
    FW_NEW_RAW(scratch, pairs, 2 * fw_smaller(count, CHUNK));
    FW_NEW_RAW(scratch, fields, 2 * fw_smaller(count, CHUNK));
    for (size_t first = 0; first < count; first += CHUNK) {
        const size_t n = fw_smaller(count - first, CHUNK);
        for (size_t i = 0; i < n; i++) {
            pairs[2 * i] = points[first + i];
            pairs[2 * i + 1] = (fw_point){pairs[2 * i].x, 2 * scene->mirror - pairs[2 * i].z};
        }
        FW_TRY(
            fw_incident_field(scratch->context, &scene->incident, scene->k, 2 * n, pairs, fields));
        for (size_t i = 0; i < n; i++)
            values[first + i] =
                fw_caxpy(values[first + i], factor, fw_csub(fields[2 * i], fields[2 * i + 1]));
    }
    return FURROW_OK;
}

fw_status fw_paper_add_known(fw_context *context, const fw_paper_scene *scene, double factor,
                             size_t count, const fw_point *points, fw_complex *values)
{
    fw_pool scratch = {context, NULL};
    return fw_pool_end(&scratch, add_known(&scratch, scene, factor, count, points, values));
}

/* Where a curve has a step, given the heights that it must join at its ends; NaN if nowhere. */
static double find_wall(const fw_curve *curve, double before, double after, double harmless)
{
    for (size_t i = 0; i <= curve->count; i++) {
        const double left = i ? fw_curve_piece(curve, i - 1, 1, NULL) : before;
        const double right = i < curve->count ? fw_curve_piece(curve, i, -1, NULL) : after;
        if (fabs(right - left) > harmless)
            return curve->breaks[i];
    }
    return NAN;
}

static fw_status refuse_wall(fw_context *context, const char *key, double x)
{
    return fw_fail(context, FURROW_BAD_INPUT,
                   "%s: there is a vertical wall at x = %g, which the paper's scheme cannot "
                   "mesh" FW_PAPER_ADVICE,
                   key, x);
}

static fw_status check_surface(fw_context *context, const fw_problem *problem)
{
    const fw_surface *surface = &problem->scene.surface;
    const fw_curve *defect = &surface->defect;
    const double harmless = HARMLESS_STEP * fw_min(problem->mesh_size, 0.1);
    const double start = fw_curve_piece(&surface->period, 0, -1, NULL);
    double wall = find_wall(&surface->period, start, start, harmless);
    if (!isnan(wall))
        return refuse_wall(context, "surface", wall * problem->period);
    if (!defect->count)
        return FURROW_OK;
    const double from = defect->breaks[0];
    const double to = defect->breaks[defect->count];
    if (to - from > 1 + 1e-9)
        return fw_fail(context, FURROW_BAD_INPUT,
                       "defect: it is %.6g periods wide, and the paper's scheme cannot take more "
                       "than one" FW_PAPER_ADVICE,
                       to - from);
    wall = find_wall(defect, fw_surface_height(surface, false, from, NULL),
                     fw_surface_height(surface, false, to, NULL), harmless);
    return isnan(wall) ? FURROW_OK : refuse_wall(context, "defect", wall * problem->period);
}

static fw_status check_wave(fw_context *context, const fw_problem *problem, double highest)
{
    const double unit = problem->period;
    if (problem->scene.wall.neumann)
        return fw_fail(
            context, FURROW_BAD_INPUT,
            "boundary: the paper's scheme cannot take a Neumann boundary" FW_PAPER_ADVICE);
    if (problem->incident.kind == FURROW_PLANE)
        return fw_fail(
            context, FURROW_BAD_INPUT,
            "incident: the paper's scheme cannot take a plane wave, which does not decay "
            "along the surface" FW_PAPER_ADVICE);
    if (problem->mesh_size * problem->scene.k > FW_PI * (1 + 1e-9))
        return fw_fail(context, FURROW_BAD_INPUT,
                       "mesh_size: %g is more than half a wavelength; linear elements need about "
                       "%.2g, a twentieth of one",
                       problem->mesh_size * unit, FW_PI / 10 / problem->scene.k * unit);
    const double least = highest + fw_min(problem->mesh_size / 2, 0.01);
    if (problem->incident.kind == FURROW_POINT && !(problem->incident.origin.z >= least))
        return fw_fail(context, FURROW_BAD_INPUT,
                       "source: on this mesh the paper's scheme cannot take a source below z = %g, "
                       "just above the crests and the defect" FW_PAPER_ADVICE,
                       least * unit);
    return FURROW_OK;
}

/* The weights are most accurate near the centre, so without a defect it goes to the source. */
static double centre_of(const fw_problem *problem)
{
    const fw_curve *defect = &problem->scene.surface.defect;
    if (defect->count)
        return (defect->breaks[0] + defect->breaks[defect->count]) / 2;
    return problem->incident.kind == FURROW_HERGLOTZ ? 0 : problem->incident.origin.x;
}

fw_status fw_paper_scene_of_case(fw_pool *pool, const fw_problem *problem, fw_paper_scene *scene)
{
    double lowest = 0;
    double highest = 0;
    fw_surface_range(&problem->scene.surface, true, &lowest, &highest);
    FW_TRY(check_surface(pool->context, problem));
    FW_TRY(check_wave(pool->context, problem, highest));
    *scene = (fw_paper_scene){.incident = problem->incident,
                              .period = problem->period,
                              .k = problem->scene.k,
                              .mirror = lowest,
                              .centre = centre_of(problem),
                              .top = problem->has_height ? problem->height : (double)NAN,
                              .mesh_size = problem->mesh_size,
                              .intervals = problem->bloch_points,
                              .preconditioner = problem->preconditioner};
    for (size_t i = 0; i < problem->probe_count; i++)
        FW_TRY(check_probe(pool->context, scene, problem->probes[i]));
    if (problem->incident.kind == FURROW_HERGLOTZ)
        FW_TRY(fw_curve_copy(pool, &problem->incident.density, &scene->incident.density));
    if (problem->scene.surface.defect.count)
        FW_TRY(fw_curve_copy(pool, &problem->scene.surface.defect, &scene->surface.defect));
    return fw_curve_copy(pool, &problem->scene.surface.period, &scene->surface.period);
}
