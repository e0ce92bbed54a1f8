#include "curve/outline.h"

#include "base/elementary.h"
#include "curve/arithmetic.h"
#include "curve/piece.h"

/* A span this close to the period is the period, and a fin this low is rounding. */
#define TYPED_ROUNDING 1e-9

/* A walk along the points from left to right, in periods. */
typedef struct walk {
    fw_outline outline;
    double period;
    bool backward;
} walk;

static size_t given_index(const walk *path, size_t i)
{
    return path->backward ? path->outline.count - 1 - i : i;
}

static double x_of(const walk *path, size_t i)
{
    return path->outline.xz[2 * given_index(path, i)] / path->period;
}

static double z_of(const walk *path, size_t i)
{
    return path->outline.xz[2 * given_index(path, i) + 1] / path->period;
}

static fw_status start_walk(fw_context *context, fw_outline outline, double period, walk *path)
{
    *path = (walk){outline, period, outline.xz[2 * outline.count - 2] < outline.xz[0]};
    for (size_t i = 1; i < outline.count; i++)
        if (x_of(path, i) < x_of(path, i - 1) - fw_surface_snap(x_of(path, i)))
            return fw_fail(context, FURROW_BAD_INPUT,
                           "x turns back between %.12g and %.12g (point %zu); overhangs are "
                           "given as bodies, so list the points in order of x",
                           x_of(path, i - 1) * period, x_of(path, i) * period,
                           given_index(path, i) + 1);
    return FURROW_OK;
}

/* The points from `first` to `last` share one x, where the surface goes from height `left` to
 * height `right`. Any of them outside that wall is the tip of a fin. */
static fw_status check_wall(fw_context *context, const walk *path, size_t first, size_t last,
                            double left, double right)
{
    for (size_t i = first; i <= last; i++)
        if (z_of(path, i) > fw_max(left, right) + TYPED_ROUNDING ||
            z_of(path, i) < fw_min(left, right) - TYPED_ROUNDING)
            return fw_fail(context, FURROW_BAD_INPUT,
                           "point %zu (%g, %g) makes a fin or slit without thickness, since the "
                           "wall there runs from z = %g to %g; remove the point or give the fin a "
                           "width",
                           given_index(path, i) + 1, x_of(path, i) * path->period,
                           z_of(path, i) * path->period, left * path->period, right * path->period);
    return FURROW_OK;
}

/* The last point that shares its x with point `first`. */
static size_t wall_end(const walk *path, size_t first)
{
    const double x = x_of(path, first), limit = x + 2 * fw_surface_snap(x);
    while (first + 1 < path->outline.count && x_of(path, first + 1) <= limit)
        first++;
    return first;
}

/* Join the points, and give the first of those that share the last x. */
static fw_status join(fw_curve_builder *builder, const walk *path, size_t *last_wall)
{
    fw_context *context = builder->pool->context;
    size_t first = 0, last = wall_end(path, 0);
    while (last + 1 < path->outline.count) {
        if (first > 0)
            FW_TRY(check_wall(context, path, first, last, z_of(path, first), z_of(path, last)));
        const fw_piece line = fw_piece_line(x_of(path, first), z_of(path, last),
                                            x_of(path, last + 1), z_of(path, last + 1));
        FW_TRY(fw_curve_append(builder, &line));
        first = last + 1;
        last = wall_end(path, first);
    }
    *last_wall = first;
    if (first == 0)
        return fw_fail(context, FURROW_BAD_INPUT, "needs at least two points with different x");
    return FURROW_OK;
}

fw_status fw_outline_period(fw_pool *pool, fw_outline outline, double period, fw_curve *curve)
{
    fw_context *context = pool->context;
    fw_curve_builder builder = {.pool = pool};
    walk path;
    size_t last_wall = 0;
    FW_TRY(start_walk(context, outline, period, &path));
    FW_TRY(join(&builder, &path, &last_wall));
    const size_t last = outline.count - 1, first_wall = wall_end(&path, 0);
    const double end = x_of(&path, 0) + 1, gap = end - x_of(&path, last_wall);
    double before_end = z_of(&path, last_wall), before_start = before_end;
    double after_start = z_of(&path, first_wall), after_end = after_start;
    if (gap < -TYPED_ROUNDING || builder.curve.breaks[builder.curve.count - 1] >= end)
        return fw_fail(context, FURROW_BAD_INPUT,
                       "the points span %.12g, which is more than the period of %.12g",
                       (1 - gap) * period, period);
    if (gap > TYPED_ROUNDING) {
        after_end = z_of(&path, last);
        before_start = z_of(&path, 0);
        const fw_piece line = fw_piece_line(x_of(&path, last_wall), after_end, end, before_start);
        FW_TRY(fw_curve_append(&builder, &line));
    }
    FW_TRY(check_wall(context, &path, last_wall, last, before_end, after_end));
    FW_TRY(check_wall(context, &path, 0, first_wall, before_start, after_start));
    *curve = builder.curve;
    curve->breaks[curve->count] = end;
    fw_curve_weld(curve, curve->count - 1, 0, 0, 0);
    return FURROW_OK;
}

/* The span on which `change` is more than negligible, or false if there is none. Idle ends shorter
 * than a period stay, so that a defect that fades out keeps the span it was given. */
static bool active_span(const fw_curve *change, double negligible, double *from, double *to)
{
    size_t first = 0, end = change->count;
    while (first < end && fw_curve_vanishes(change, first, negligible))
        first++;
    while (first < end && fw_curve_vanishes(change, end - 1, negligible))
        end--;
    const double *breaks = change->breaks;
    *from = breaks[breaks[first] - breaks[0] > 1 ? first : 0];
    *to = breaks[breaks[change->count] - breaks[end] > 1 ? end : change->count];
    return first < end;
}

static fw_status replace(fw_pool *pool, fw_pool *scratch, const walk *path, fw_surface *surface)
{
    fw_curve_builder builder = {.pool = scratch};
    size_t last_wall = 0;
    FW_TRY(join(&builder, path, &last_wall));
    const size_t last = path->outline.count - 1, first_wall = wall_end(path, 0);
    double from = x_of(path, 0), to = x_of(path, last_wall);
    FW_TRY(check_wall(pool->context, path, 0, first_wall,
                      fw_surface_beside(surface, false, from, -1, NULL), z_of(path, first_wall)));
    FW_TRY(check_wall(pool->context, path, last_wall, last, z_of(path, last_wall),
                      fw_surface_beside(surface, false, to, 1, NULL)));
    fw_curve plain, change;
    double low = 0, high = 0;
    FW_TRY(fw_surface_cut(scratch, surface, false, from, to, &plain));
    FW_TRY(fw_curve_sum(scratch, &builder.curve, -1, &plain, &change));
    fw_curve_range(&builder.curve, &low, &high);
    if (!active_span(&change, 4e-15 * (1 + fw_max(high, -low) + fw_max(to, -from)), &from, &to))
        return FURROW_OK;
    const fw_surface whole = {surface->period, builder.curve};
    return fw_surface_cut(pool, &whole, true, from, to, &surface->defect);
}

fw_status fw_outline_defect(fw_pool *pool, fw_outline outline, double period, fw_surface *surface)
{
    fw_pool scratch = {pool->context, NULL};
    walk path;
    surface->defect = (fw_curve){0};
    FW_TRY(start_walk(pool->context, outline, period, &path));
    return fw_pool_end(&scratch, replace(pool, &scratch, &path, surface));
}

static fw_status add(fw_pool *pool, fw_pool *scratch, const fw_curve *change, fw_surface *surface)
{
    double from = 0, to = 0, low = 0, high = 0;
    fw_curve_range(change, &low, &high);
    const double fitting_error = fw_max(8e-15, fw_min(4e-13, 4e-12 * fw_max(high, -low)));
    if (!active_span(change, fitting_error, &from, &to))
        return FURROW_OK;
    /* The change can be cut as a defect on a flat surface. */
    double flat_breaks[2] = {from, from + 1}, flat_terms[2] = {0, 0};
    size_t flat_first[2] = {0, 2};
    const fw_surface alone = {{1, flat_breaks, flat_first, flat_terms}, *change};
    fw_curve plain, active;
    FW_TRY(fw_surface_cut(scratch, &alone, true, from, to, &active));
    FW_TRY(fw_surface_cut(scratch, surface, false, from, to, &plain));
    return fw_curve_sum(pool, &active, 1, &plain, &surface->defect);
}

fw_status fw_added_defect(fw_pool *pool, const fw_curve *change, fw_surface *surface)
{
    fw_pool scratch = {pool->context, NULL};
    surface->defect = (fw_curve){0};
    return fw_pool_end(&scratch, add(pool, &scratch, change, surface));
}
