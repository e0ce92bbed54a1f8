#include "bloch/layout.h"

#include "base/elementary.h"
#include "mesh/border.h"

/* In lattice spacings. The first is irregular so that round inputs meet no resonance of a cell. */
#define GAP 0.7937     /* from the crests to the top, at least */
#define SOURCE_GAP 1.1 /* from the top down to a point source, at least */
#define MARGIN 0.2     /* from the defect to the outer sides of its cells */

#define PHASE_PER_COLUMN 4.0
#define FEWEST_COLUMNS 4
#define CANDIDATES 24

/* Whether the solid comes within `reach` of a point, as far as samples show. */
static bool is_close(const fw_surface *surface, const fw_layout *layout, fw_point point,
                     double reach)
{
    if (point.z > layout->highest + reach)
        return false;
    for (int i = -16; i <= 16; i++) {
        const double dx = reach * i / 16;
        const double dz = fw_max(point.z - fw_surface_height(surface, true, point.x + dx, NULL), 0);
        if (dx * dx + dz * dz < reach * reach)
            return true;
    }
    return false;
}

void fw_layout_heights(const fw_problem *problem, fw_layout *layout)
{
    const fw_surface *surface = &problem->scene.surface;
    *layout = (fw_layout){0};
    fw_surface_range(surface, true, &layout->lowest, &layout->highest);
    double low = 0;
    double high = 0;
    fw_surface_range(surface, false, &low, &high);
    /* Under a tall defect the cells' sides are long, and fewer columns halve their unknowns. */
    const double fewest = layout->highest - high > 1.5 ? FEWEST_COLUMNS / 2 : FEWEST_COLUMNS;
    layout->columns = (size_t)fw_max(fewest, ceil(problem->scene.k / PHASE_PER_COLUMN));
    const double spacing = 1 / (double)layout->columns;
    /* With many columns, a few more rows cost less than the modes that they let die out. */
    const double gap = GAP + fw_min(fw_max((double)layout->columns - 6, 0) / 20, 3);
    layout->clearance = gap * spacing;
    layout->top = layout->highest + layout->clearance;
    if (problem->incident.kind == FURROW_POINT) {
        const fw_point source = problem->incident.origin;
        const double above = (source.z - layout->top) / spacing;
        const double below = fw_max(gap, SOURCE_GAP);
        layout->source_is_close = source.z < layout->highest + 0.5 * spacing ||
                                  is_close(surface, layout, source, 0.8 * spacing);
        /* One raised top serves all sources that are too low for the first, so they share a mesh.
         */
        if (above < gap && (above > -below || !layout->source_is_close))
            layout->top += (gap + below) * spacing;
        layout->source = layout->source_is_close ? source : (fw_point){0, 0};
    }
    for (size_t i = 0; i < problem->probe_count && layout->watched_count < FW_MOST_WATCHED; i++)
        if (problem->probes[i].z < layout->top)
            layout->watched[layout->watched_count++] = problem->probes[i];
}

static bool same_point(fw_point a, fw_point b)
{
    return a.x == b.x && a.z == b.z;
}

bool fw_layout_agrees(const fw_layout *a, const fw_layout *b)
{
    bool agrees = a->top == b->top && a->source_is_close == b->source_is_close &&
                  same_point(a->source, b->source) && a->watched_count == b->watched_count;
    for (size_t i = 0; agrees && i < a->watched_count; i++)
        agrees = same_point(a->watched[i], b->watched[i]);
    return agrees;
}

static double around_period(double dx)
{
    return fabs(dx - floor(dx + 0.5));
}

/* The size of the triangles that the surface would force on a side at x, in lattice spacings. */
static double calm(const fw_border *border, const fw_layout *layout, double x)
{
    const double spacing = 1 / (double)layout->columns;
    double size = spacing;
    for (size_t i = 0; i < border->count; i++) {
        const fw_arc *arc = border->arcs + i;
        const fw_spot spot = fw_arc_spot(arc);
        size = fw_min(size, spot.size + around_period(x - spot.point.x));
        if (fabs(fw_path_turn(&border->path, arc->from)) > 1e-6)
            size = fw_min(size, 2 * around_period(x - arc->start.x));
    }
    if (layout->source_is_close)
        size = fw_min(size, 2 * around_period(x - layout->source.x));
    return size / spacing;
}

/* Move a side at x by whole periods to the left of the defect, and count the cells up to its end.
 */
static size_t cover_defect(const fw_curve *defect, double margin, double *x)
{
    if (!defect->count) {
        *x -= floor(*x + 1);
        return 0;
    }
    *x += floor(defect->breaks[0] - margin - *x);
    return (size_t)ceil(defect->breaks[defect->count] + margin - *x);
}

static void try_side(const fw_surface *surface, const fw_border *border, double x, double *best,
                     fw_layout *layout)
{
    const double spacing = 1 / (double)layout->columns;
    const size_t periods = cover_defect(&surface->defect, MARGIN * spacing, &x);
    double slope = 0;
    const double depth = (layout->top - fw_surface_height(surface, false, x, &slope)) / spacing;
    /* Each term is about the logarithm of what it costs. */
    const double cost =
        -0.5 * fw_log(calm(border, layout, x) + 1e-9) + 0.3 * fw_log(1 + slope * slope) +
        2 * fw_log(depth + 3 + 0.2 * (double)layout->columns) + fw_log((double)periods + 1);
    if (cost < *best - 1e-6) {
        *best = cost;
        layout->left = x;
        layout->periods = periods;
    }
}

static fw_status choose_side(fw_pool *scratch, const fw_surface *surface, fw_layout *layout)
{
    const double start = surface->period.breaks[0] + 0.3819660112501051; /* not on a corner */
    const fw_fineness rough = {4, layout->columns, layout->top, 1, 1e-8, 1, 100, 0, 0, NULL, NULL,
                               0};
    fw_curve curve;
    fw_border border;
    FW_TRY(fw_surface_cut(scratch, surface, false, start, start + 1, &curve));
    FW_TRY(fw_border_new(scratch, &curve, &rough, &border));
    double best = HUGE_VAL;
    const fw_curve *defect = &surface->defect;
    const double centre =
        defect->count ? (defect->breaks[0] + defect->breaks[defect->count]) / 2 : start;
    for (size_t i = 0; i < CANDIDATES; i++)
        try_side(surface, &border, centre + 0.5 + (double)i / CANDIDATES, &best, layout);
    for (size_t i = 0; i < border.count; i += 1 + border.count / (4 * (size_t)CANDIDATES))
        try_side(surface, &border, fw_arc_spot(border.arcs + i).point.x, &best, layout);
    return FURROW_OK;
}

/* Between the defect and the surface that it replaces, by the midpoint rule on each piece. */
static double defect_area(const fw_surface *surface)
{
    const fw_curve *defect = &surface->defect;
    const size_t samples = 2 + 256 / (defect->count + 1);
    double area = 0;
    for (size_t piece = 0; piece < defect->count; piece++) {
        const double step = (defect->breaks[piece + 1] - defect->breaks[piece]) / (double)samples;
        for (size_t i = 0; i < samples; i++) {
            const double x = defect->breaks[piece] + ((double)i + 0.5) * step;
            area += step * fabs(fw_curve_value(defect, x, NULL) -
                                fw_surface_height(surface, false, x, NULL));
        }
    }
    return area;
}

fw_status fw_layout_cells(fw_context *context, const fw_surface *surface, fw_layout *layout)
{
    layout->defect_area = defect_area(surface);
    fw_pool scratch = {context, NULL};
    return fw_pool_end(&scratch, choose_side(&scratch, surface, layout));
}
