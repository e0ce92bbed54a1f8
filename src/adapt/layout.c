#include "adapt/layout.h"

#include "base/elementary.h"
#include "base/sort.h"
#include "fem/trace_basis.h"
#include "problem/transect.h"

#include <string.h>

/* In lattice spacings. The first is irregular so that round inputs meet no resonance of a cell. */
#define GAP 0.7937         /* from the relief to an edge */
#define SOURCE_GAP 1.1     /* from a point source in the mesh to an edge */
#define RELIEF_STEP 0.2718 /* a defect moves an edge so, and like ones share a grating */
#define SNAP_IN 0.25       /* an edge moves so far toward the relief to lie on a stratum, */
#define SNAP_OUT 0.35      /* or so far away from it, */
#define SNAP_TO_WALL 1     /* or so far if a solid begins there, which saves the edge */
#define CORNER_REACH 0.25  /* within which a detector feels a corner's field */

/* In a thick metal the gap is so many skin depths, but no less than this share of the usual one.
 * These gave the least work on random gratings. */
#define SKIN_DEPTHS 2.
#define LEAST_GAP 0.4

#define FEWEST_COLUMNS 4
/* A flux converges more slowly than a value, so a detector's whole line is watched. */
#define DETECTOR_POINTS 24
#define DETECTOR_TRIES 32 /* around each of those, for a closer approach */
#define DEAD 12. /* decay, as an exponent, after which a medium's own waves do not matter */

/* The wavenumber by which a medium's field varies, if it lives through a distance. */
static double live_wavenumber(const fw_scene *scene, size_t region, double distance)
{
    const fw_complex k = fw_wavenumber(scene, region);
    return k.im * distance > DEAD ? 0 : sqrt(fw_max(k.re * k.re - k.im * k.im, 0));
}

/* The flat slab that follows a height outside the relief, on the way up or down. */
typedef struct slab {
    size_t region;
    double end; /* may be infinite */
} slab;

static slab slab_after(const fw_problem *problem, double z, double up)
{
    const fw_survey *survey = &problem->survey;
    for (size_t i = 0; i < survey->stratum_count; i++) {
        const fw_stratum *stratum = survey->strata + (up > 0 ? survey->stratum_count - 1 - i : i);
        if (up * (stratum->z - z) > 0)
            return (slab){up > 0 ? stratum->below : stratum->above, stratum->z};
    }
    return (slab){up > 0 ? 0 : fw_substrate(&problem->scene), up * HUGE_VAL};
}

static bool is_solid_after(const fw_problem *problem, double z, double up)
{
    return fw_is_solid(problem->scene.media[slab_after(problem, z, up).region]);
}

/* With many columns, a few more rows cost less than the modes that they let die out. */
static double gap_of(size_t columns)
{
    return (GAP + fw_min(fw_max((double)columns - 6, 0) / 20, 3)) / (double)columns;
}

/* The share of a gap that the relief needs beyond a height. A corner's field reaches further than
 * the skin, so it needs the whole. */
static fw_status gap_share(fw_pool *scratch, const fw_problem *problem, double from, double up,
                           double gap, double *share)
{
    const fw_survey *survey = &problem->survey;
    const slab at = slab_after(problem, from, up);
    const fw_complex k = fw_wavenumber(&problem->scene, at.region);
    size_t corners = 0;
    double *places = NULL;
    *share = 1;
    if (!fw_has_skin(k) || k.im * gap <= SKIN_DEPTHS || up * (at.end - from) <= gap)
        return FURROW_OK;
    FW_TRY(fw_corners_passed(scratch, survey, (fw_point){survey->defect_from - 1, from},
                             (fw_point){survey->defect_to + 1, from}, gap, &corners, &places));
    if (corners == 0)
        *share = fw_max(SKIN_DEPTHS / (k.im * gap), LEAST_GAP);
    return FURROW_OK;
}

/* Put an edge a share of a gap beyond a height, with at least the columns that it has. */
static void place_edge(const fw_problem *problem, double from, double up, double share,
                       fw_margin *margin)
{
    const double widest = gap_of(margin->columns);
    double finest = 0;
    margin->k = 0;
    for (slab at = {0, from}; up * (at.end - from) < widest;) {
        at = slab_after(problem, at.end, up);
        margin->k = fw_max(margin->k, live_wavenumber(&problem->scene, at.region, widest));
        const fw_complex k = fw_wavenumber(&problem->scene, at.region);
        finest = fw_max(finest, fw_has_skin(k) ? 0 : fw_cabs(k));
    }
    margin->columns =
        fw_trace_parts(fw_larger(margin->columns, (size_t)ceil(finest / FW_PHASE_PER_COLUMN)));
    const double spacing = 1 / (double)margin->columns;
    const double wanted = from + up * share * gap_of(margin->columns);
    for (double z = from;;) {
        const slab at = slab_after(problem, z, up);
        margin->open = !fw_is_solid(problem->scene.media[at.region]);
        if (!margin->open) {
            margin->z = z + up * fw_min(spacing / 10, fabs(at.end - z) / 2);
            return;
        }
        const bool wall = fabs(at.end) < HUGE_VAL && is_solid_after(problem, at.end, up);
        const double past = up * (at.end - wanted) / spacing;
        margin->z = past > (wall ? SNAP_TO_WALL : SNAP_OUT) ? wanted : at.end;
        if (margin->z == wanted && past > SNAP_OUT)
            return;
        if (!wall && past >= -SNAP_IN)
            return;
        z = at.end;
    }
}

/* Where the strata beyond an edge end; infinite if a solid is among them. */
static double last_face(const fw_problem *problem, double z, double up)
{
    for (slab at = slab_after(problem, z, up); !fw_is_solid(problem->scene.media[at.region]);
         at = slab_after(problem, z, up)) {
        if (fabs(at.end) == HUGE_VAL)
            return z;
        z = at.end;
    }
    return up * HUGE_VAL;
}

/* A source must lie well beyond the last face, or else well inside the mesh. Returns whether it is
 * the first. */
static bool make_room_for_source(const fw_problem *problem, double relief, double up,
                                 fw_margin *margin)
{
    const double z = problem->incident.origin.z;
    const double gap = gap_of(margin->columns);
    const double inset = fw_max(gap, SOURCE_GAP / (double)margin->columns);
    const double past = up * (z - margin->z);
    if (up * (z - last_face(problem, margin->z, up)) >= gap)
        return true;
    if (!margin->open && past < 0)
        return false;
    /* One moved edge serves all sources around the first, so that they share a mesh. */
    if (margin->open && past < gap && (past > -inset || up * (z - relief) > 0))
        place_edge(problem, margin->z + up * inset, up, 1, margin);
    else if (past > -inset)
        place_edge(problem, z + (margin->open ? up * (inset - gap) : 0), up, 1, margin);
    return false;
}

/* Sets *outside if a point source lies beyond it. */
static fw_status fill_margin(fw_pool *scratch, const fw_problem *problem, double up, size_t columns,
                             fw_margin *margin, bool *outside)
{
    const fw_survey *survey = &problem->survey;
    const double grating = up > 0 ? survey->grating_high : survey->grating_low;
    const double excess = up * ((up > 0 ? survey->relief_high : survey->relief_low) - grating);
    const double step = RELIEF_STEP / (double)columns;
    double relief = grating + up * step * ceil(excess / step);
    if (is_solid_after(problem, grating + up * excess, up) && excess <= 0)
        relief = grating + up * excess;
    for (size_t i = 0; up > 0 && i < survey->stratum_count; i++)
        if (fw_is_solid(problem->scene.media[survey->strata[i].below]))
            relief = fw_max(relief, survey->strata[i].z);
    margin->columns = columns;
    double share = 1;
    FW_TRY(gap_share(scratch, problem, relief, up, gap_of(columns), &share));
    place_edge(problem, relief, up, share, margin);
    const double first = fabs(margin->z - relief);
    *outside |=
        problem->incident.kind == FURROW_POINT && make_room_for_source(problem, relief, up, margin);
    margin->clearance = fw_min(first, gap_of(margin->columns));
    if (!margin->open || first < share * gap_of(margin->columns) / 2) /* it was in a solid */
        margin->clearance = gap_of(margin->columns) / 2;
    const size_t outer = up > 0 ? 0 : fw_substrate(&problem->scene);
    if (fw_is_transparent(problem->scene.media[outer]))
        margin->outer_k = fw_wavenumber(&problem->scene, outer).re;
    return FURROW_OK;
}

static bool is_in_mesh(const fw_problem *problem, const fw_layout *layout, fw_point point)
{
    return point.z < layout->margins[FW_UP].z && point.z > layout->margins[FW_DOWN].z &&
           !fw_is_solid(problem->scene.media[fw_region_at(&problem->survey, true, point, NULL)]);
}

/* Along the part of a detector that lies between the two edges, from 0 to DETECTOR_POINTS - 1. */
static fw_point along_detector(const fw_detector *detector, const fw_layout *layout, double place)
{
    const double share = fw_min(fw_max(place / (DETECTOR_POINTS - 1), 0), 1);
    const double rise = detector->to.z - detector->from.z;
    double ends[FW_WAYS] = {0, 1};
    for (size_t way = 0; rise != 0 && way < FW_WAYS; way++)
        ends[way] = fw_min(fw_max((layout->margins[way].z - detector->from.z) / rise, 0), 1);
    return fw_between(detector->from, detector->to, ends[0] + share * (ends[1] - ends[0]));
}

/* Where the stretch around a place comes much closer to an interface. */
static bool find_approach(const fw_problem *problem, const fw_layout *layout,
                          const fw_detector *detector, double place, fw_point *approach)
{
    const fw_point middle = along_detector(detector, layout, place);
    const double step =
        fw_distance(along_detector(detector, layout, 0), along_detector(detector, layout, 1));
    const double own = fw_interface_distance(&problem->survey, middle, step);
    const double worth = is_in_mesh(problem, layout, middle) ? own / 2 : step;
    double nearest = worth;
    for (size_t j = 0; own < step && j < DETECTOR_TRIES; j++) {
        const fw_point point =
            along_detector(detector, layout, place + ((double)j + 0.5) / DETECTOR_TRIES - 0.5);
        const double distance = fw_interface_distance(&problem->survey, point, nearest);
        if (distance < nearest && is_in_mesh(problem, layout, point)) {
            nearest = distance;
            *approach = point;
        }
    }
    return nearest < worth;
}

typedef struct point_list {
    fw_pool *pool;
    size_t count, capacity;
    fw_point *points;
} point_list;

static fw_status append(point_list *list, fw_point point)
{
    FW_GROW(list->pool, list->points, list->capacity, list->count + 1);
    list->points[list->count++] = point;
    return FURROW_OK;
}

/* Points all along a detector, and those nearest to the corners that it passes. */
static fw_status list_detector(const fw_problem *problem, const fw_layout *layout,
                               const fw_detector *detector, point_list *list)
{
    for (size_t i = 0; i < DETECTOR_POINTS; i++) {
        fw_point point = along_detector(detector, layout, (double)i);
        if (is_in_mesh(problem, layout, point))
            FW_TRY(append(list, point));
        if (find_approach(problem, layout, detector, (double)i, &point))
            FW_TRY(append(list, point));
    }
    size_t count = 0;
    double *shares = NULL;
    FW_TRY(fw_corners_passed(list->pool, &problem->survey, detector->from, detector->to,
                             CORNER_REACH / (double)layout->margins[FW_UP].columns, &count,
                             &shares));
    for (size_t i = 0; i < count; i++)
        FW_TRY(append(list, fw_between(detector->from, detector->to, shares[i])));
    return FURROW_OK;
}

/* Watch the probes and the detectors' points, or if they are many those nearest to an interface. */
static fw_status watch(fw_pool *scratch, const fw_problem *problem, fw_layout *layout)
{
    const double reach = 1 / (double)layout->margins[FW_UP].columns;
    point_list list = {.pool = scratch};
    for (size_t i = 0; i < problem->probe_count; i++)
        if (is_in_mesh(problem, layout, problem->probes[i]))
            FW_TRY(append(&list, problem->probes[i]));
    for (size_t i = 0; i < problem->detector_count; i++)
        FW_TRY(list_detector(problem, layout, problem->detectors + i, &list));
    const size_t count = list.count;
    const fw_point *points = list.points;
    fw_keyed *listed = NULL;
    FW_NEW_RAW(scratch, listed, count);
    for (size_t i = 0; i < count; i++)
        listed[i] = (fw_keyed){count >= FW_MOST_WATCHED
                                   ? fw_interface_distance(&problem->survey, points[i], reach)
                                   : 0,
                               i};
    fw_sort(listed, count);
    layout->watched_count = fw_smaller(count, FW_MOST_WATCHED - 1);
    for (size_t i = 0; i < layout->watched_count; i++)
        layout->watched[i] = points[listed[i].index];
    if (layout->source_is_close) /* the energy balance reads the field there */
        layout->watched[layout->watched_count++] = layout->source;
    return FURROW_OK;
}

double fw_field_length(const fw_layout *layout)
{
    return 1 / fw_max(layout->k, 2 * FW_PI);
}

double fw_faintness(const fw_layout *layout, const fw_survey *survey)
{
    const double length = fw_field_length(layout);
    return survey->has_defect ? fw_min(1, fw_max(survey->defect_area / (length * length), 1e-6))
                              : 1;
}

static fw_status fill(fw_pool *scratch, const fw_problem *problem, fw_layout *layout)
{
    const fw_survey *survey = &problem->survey;
    fw_margin *top = layout->margins + FW_UP;
    memset(layout, 0, sizeof *layout);
    layout->regrouped = fw_larger(problem->regrouped, 1);
    layout->tolerance = problem->tolerance;
    /* Beside a tall defect the cells' sides are long, and fewer columns halve their unknowns. */
    const double excess =
        survey->relief_high - survey->grating_high + survey->grating_low - survey->relief_low;
    const double fewest = excess > 1.5 ? FEWEST_COLUMNS / 2 : FEWEST_COLUMNS;
    const double columns = ceil(fw_wavenumber(&problem->scene, 0).re / FW_PHASE_PER_COLUMN);
    bool outside = false;
    FW_TRY(fill_margin(scratch, problem, 1, (size_t)fw_max(fewest, columns), top, &outside));
    FW_TRY(fill_margin(scratch, problem, -1, top->columns, layout->margins + FW_DOWN, &outside));
    const double spacing = 1 / (double)top->columns;
    for (size_t region = 0; region < fw_region_count(&problem->scene); region++)
        if (survey->shows[region])
            layout->k = fw_max(layout->k, live_wavenumber(&problem->scene, region, spacing));
    layout->faint_digits = floor(fabs(fw_log10(fw_faintness(layout, survey))));
    if (problem->incident.kind == FURROW_POINT && !outside) {
        const fw_point source = problem->incident.origin;
        layout->source_is_close = source.z < survey->relief_high + 0.5 * spacing ||
                                  fw_interface_distance(survey, source, spacing) < 0.8 * spacing;
        layout->source = layout->source_is_close ? source : (fw_point){0, 0};
    }
    return watch(scratch, problem, layout);
}

fw_status fw_layout_fill(fw_context *context, const fw_problem *problem, fw_layout *layout)
{
    fw_pool scratch = {context, NULL};
    return fw_pool_end(&scratch, fill(&scratch, problem, layout));
}

/* A cell's sides cost the cube of their length, in each cell of the defect. So a defect that dwarfs
 * the period is cheaper in a few wide cells, whose lattice grows coarse away from the grating. */
size_t fw_periods_per_cell(const fw_problem *problem)
{
    const fw_survey *survey = &problem->survey;
    if (problem->paper || !survey->has_defect)
        return 1;
    const double width = survey->defect_to - survey->defect_from;
    const double height =
        survey->relief_high - survey->grating_high + survey->grating_low - survey->relief_low;
    const double half_wave = FW_PI / fw_wavenumber(&problem->scene, 0).re;
    const double periods = fw_max(fw_min(0.9 * half_wave, width / 4), height / 3);
    return periods < 2 ? 1 : (size_t)periods;
}
