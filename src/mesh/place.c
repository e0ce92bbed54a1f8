/* Where the cells' sides go. The work on them grows as the cube of their unknowns. */
#include "mesh/boundary/refine.h"
#include "mesh/strip.h"

#define MARGIN 0.2 /* from the defect to the outer sides of its cells, in lattice spacings */
#define CANDIDATES 24
#define IRREGULAR 0.3819660112501051 /* of a period, so that round inputs put no corner there */

typedef struct placing {
    const fw_boundary *boundary, *defect; /* in coarse arcs: one period, and the defect or NULL */
    const fw_point *source;
    double cost;
    fw_strip *strip;
} placing;

static double around_period(double dx)
{
    return fabs(dx - floor(dx + 0.5));
}

/* Whether an arc starts at a kink or a junction, and whether it ends at a junction. */
static bool is_corner(const fw_boundary *boundary, const fw_arc *arc, bool at_end)
{
    const double x = at_end ? arc->end.x : arc->start.x;
    const double position = at_end ? arc->to : arc->from;
    if (position == 0 || position == (double)arc->path->interface->count)
        return x != boundary->left && x != boundary->right;
    return fabs(fw_path_turn(arc->path, position)) > 1e-6;
}

/* What a side at x would meet. */
typedef struct crossing {
    double calm;   /* the size of the triangles that the scene would force on it */
    double slope;  /* of the steepest interface that it crosses */
    double length; /* outside solids */
} crossing;

/* The size of the triangles that an arc would force on a side at x. */
static double calm_beside(const fw_boundary *boundary, size_t index, double x)
{
    const fw_arc *arc = boundary->arcs + index;
    const fw_spot spot = fw_arc_spot(arc);
    const double width = fabs(arc->end.x - arc->start.x);
    double calm = spot.size + fabs(x - spot.point.x);
    for (size_t end = 0; end < 2; end++)
        if (is_corner(boundary, arc, end))
            calm = fw_min(calm, 2 * fabs(x - (end ? arc->end.x : arc->start.x)));
    if (width >= 0.5 * arc->length || arc->extent >= 1.2 * arc->length)
        return calm;
    /* A curve may turn back anywhere along a steep arc. */
    const fw_edge edge = fw_boundary_edge(boundary, index);
    const double gap = fabs(x - spot.point.x) - width / 2 - fw_edge_sagitta(&edge);
    return fw_min(calm, 3 * fw_max(gap, 0) + 0.1 * width);
}

/* An arc of the grating, and a side at x in its period. */
static void meet(const fw_boundary *boundary, size_t index, double x, crossing *side)
{
    const fw_arc *arc = boundary->arcs + index;
    const double dx = arc->end.x - arc->start.x;
    const double nearest = x + floor(arc->start.x + dx / 2 - x + 0.5);
    side->calm = fw_min(side->calm, calm_beside(boundary, index, nearest));
    if ((arc->start.x <= x) == (arc->end.x <= x))
        return;
    const double slope = (arc->end.z - arc->start.z) / dx;
    side->slope = fw_max(side->slope, fabs(slope));
    if (arc->side == FW_SURFACE) {
        const double height = arc->start.z + slope * (x - arc->start.x) - boundary->bottom;
        const bool solid_below = fw_is_meshed(boundary->sizing, dx > 0 ? arc->left : arc->right);
        side->length += solid_below ? -height : height;
    }
}

/* Move a side at x by whole periods to the left of the defect, and count the cells up to
 * its end. */
static double cover_defect(const fw_survey *survey, double margin, double *x)
{
    if (!survey->has_defect) {
        *x -= floor(*x + 1);
        return 0;
    }
    *x += floor(survey->defect_from - margin - *x);
    return ceil(survey->defect_to + margin - *x);
}

static void try_side(placing *job, double x)
{
    const fw_boundary *boundary = job->boundary;
    const double columns = (double)boundary->sizing->resolution->columns;
    crossing side = {1 / columns, 0, job->strip->top - boundary->bottom};
    for (size_t i = 0; i < boundary->count; i++)
        if (boundary->arcs[i].path)
            meet(boundary, i, x - floor(x - boundary->left), &side);
    if (job->source)
        side.calm = fw_min(side.calm, 2 * around_period(x - job->source->x));
    const double periods = cover_defect(boundary->sizing->survey, MARGIN / columns, &x);
    for (size_t i = 0; job->defect && i < job->defect->count; i++)
        for (size_t end = 0; end < 2 && job->defect->arcs[i].path; end++)
            side.calm = fw_min(side.calm, calm_beside(job->defect, i, x + (double)end * periods));
    /* Each term is about the logarithm of what it costs. */
    const double cost =
        -0.5 * fw_log(side.calm * columns + 1e-9) + 0.3 * fw_log(1 + side.slope * side.slope) +
        2 * fw_log(fw_max(side.length, 0) * columns + 3 + 0.2 * columns) + fw_log(periods + 1);
    if (cost < job->cost - 1e-6) {
        job->cost = cost;
        job->strip->left = x;
        job->strip->periods = (size_t)periods;
    }
}

static fw_status place(fw_pool *scratch, const fw_scene *scene, const fw_survey *survey,
                       size_t columns, const fw_point *source, fw_strip *strip)
{
    fw_strip trial = *strip;
    trial.left = scene->surface.period.breaks[0] + IRREGULAR;
    trial.periods = (size_t)cover_defect(survey, MARGIN / (double)columns, &trial.left);
    /* No medium is finer than the lattice here: only the shapes count. */
    const fw_resolution coarse = {.degree = 4,
                                  .columns = columns,
                                  .bottom_columns = 1,
                                  .phase = 1e300,
                                  .accuracy = 1,
                                  .roughness = {1e-8, 1e-8},
                                  .deviation = 1,
                                  .details = 100};
    fw_sizing sizing;
    fw_boundary *boundary = NULL;
    FW_NEW(scratch, boundary, 2);
    FW_TRY(fw_sizing_new(scratch, scene, survey, &trial, &coarse, &sizing));
    FW_TRY(fw_boundary_of_grating(scratch, &sizing, boundary));
    if (trial.periods)
        FW_TRY(fw_boundary_of_defect(boundary, boundary + 1));
    FW_TRY(fw_boundaries_fit(trial.periods ? 2 : 1, boundary));
    placing job = {boundary, trial.periods ? boundary + 1 : NULL, source, HUGE_VAL, strip};
    const double centre =
        survey->has_defect ? (survey->defect_from + survey->defect_to) / 2 : trial.left;
    for (size_t i = 0; i < CANDIDATES; i++)
        try_side(&job, centre + 0.5 + (double)i / CANDIDATES);
    for (size_t i = 0; i < boundary->count; i += 1 + boundary->count / (4 * (size_t)CANDIDATES))
        if (boundary->arcs[i].path)
            try_side(&job, fw_arc_spot(boundary->arcs + i).point.x);
    return FURROW_OK;
}

fw_status fw_strip_place(fw_context *context, const fw_scene *scene, const fw_survey *survey,
                         size_t columns, const fw_point *source, fw_strip *strip)
{
    fw_pool scratch = {context, NULL};
    return fw_pool_end(&scratch, place(&scratch, scene, survey, columns, source, strip));
}
