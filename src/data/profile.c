#include "data/profile.h"

#include "base/elementary.h"
#include "data/scan/fold.h"
#include "data/scan/spacing.h"
#include "data/scan/trace.h"

#include <string.h>

#define MEASURED_SAMPLES 16 /* fewer are the corners of a drawing, whose walls are meant */
#define NOTICED (1 / 20.0)  /* of the height: a step at the ends that is worth a word */
#define WIDE_SCATTER 0.1    /* of the height: the periods of a fold are unlike */
#define WIDE_DRIFT 0.02     /* periods, over the whole scan: a wrong period blurs the fold */

typedef struct maker {
    fw_pool *pool;
    const fw_table *table;
    const fw_profile_request *request;
    fw_trace trace;
    fw_samples points;
    fw_writer steps; /* the end of the note */
    fw_writer *warnings;
} maker;

static double *last_point(fw_samples samples)
{
    return samples.xz + 2 * samples.count - 2;
}

static fw_status refuse_span(const maker *m)
{
    const fw_profile_request *request = m->request;
    fw_context *context = m->pool->context;
    const double span = fw_span_of_samples(m->points);
    if (request->scale_count == 0 && fabs(span - 1) < 0.01)
        return FW_REFUSE_SCAN(context, request,
                              "the samples span %g, but the period is %g; if x and z are in "
                              "periods, add 'surface_scale = period'",
                              span, request->period);
    return FW_REFUSE_SCAN(context, request,
                          "the samples span %.9g, but the period is %.9g; correct the period, %s",
                          span, request->period,
                          span > request->period && !request->fold
                              ? "convert the unit with surface_scale, cut out one period with "
                                "surface_crop, or average all with 'surface_fold = yes'"
                          : span > 0 ? "convert the unit with surface_scale, or check surface_crop"
                                     : "or if the file has only heights, set surface_step");
}

/* The last sample is either the first one again, up to the rounding of x, or a step or so short. */
static fw_status fit_to_period(const maker *m)
{
    const fw_samples p = m->points;
    const double period = m->request->period, gap = period - fw_span_of_samples(p),
                 last_x = *last_point(p);
    const double rounding = fw_coarsest_rounding(m->table) * fabs(m->trace.scale[0]);
    double last_step = 0;
    for (size_t i = 1; i < p.count; i++)
        last_step = p.xz[2 * i] > p.xz[2 * i - 2] ? p.xz[2 * i] - p.xz[2 * i - 2] : last_step;
    const double close =
        fw_min(last_step / 2, gap < 0 ? 1e-3 * period
                                      : fw_min(1e-3 * period, fw_max(1e-5 * period, rounding / 2)));
    if (fabs(gap) <= close) {
        for (size_t i = p.count; i-- > 1 && p.xz[2 * i] == last_x;)
            p.xz[2 * i] = p.xz[0] + period;
        /* What interpolation and levelling leave between the two ends is no wall. */
        if ((m->trace.cut || m->request->level) &&
            fabs(last_point(p)[1] - p.xz[1]) < NOTICED * fw_height_of_samples(p, NULL))
            p.xz[1] = last_point(p)[1] = (p.xz[1] + last_point(p)[1]) / 2;
    } else if (gap < 0 || gap > fw_allowed_gap(p, period) + m->trace.lost_span) {
        return refuse_span(m);
    }
    return FURROW_OK;
}

/* A step of half the height or more is the wall of a sawtooth or a ridge, and a shape that has
 * walls may have one more. */
static fw_status check_period_ends(maker *m)
{
    const double *first = m->points.xz, *last = last_point(m->points);
    const double height = fw_height_of_samples(m->points, NULL), step = fabs(last[1] - first[1]);
    const double gap = first[0] + m->request->period - last[0];
    if (!(step > NOTICED * height))
        return FURROW_OK;
    FW_TRY(
        fw_print(&m->steps, "; the ends differ by %g and are joined over a gap of %g", step, gap));
    double steepest = 0;
    for (const double *point = first; point < last; point += 2) {
        if (point[2] > point[0])
            steepest = fw_max(steepest, fabs(point[3] - point[1]) / (point[2] - point[0]));
        else if (point[3] != point[1])
            return FURROW_OK;
    }
    if (m->request->level || m->points.count < MEASURED_SAMPLES || step >= height / 2 ||
        step <= NOTICED * height + steepest * gap)
        return FURROW_OK;
    return fw_print(m->warnings,
                    "%s: the ends of the period differ in height by %g, which makes a step; if the "
                    "scan is tilted, set 'surface_level = yes'\n",
                    m->request->path, step);
}

static fw_status remove_tilt(maker *m, double slope)
{
    for (size_t i = 0; i < m->points.count; i++)
        m->points.xz[2 * i + 1] -= slope * (m->points.xz[2 * i] - m->points.xz[0]);
    return fw_print(&m->steps, "; a slope of %.3g was removed", slope);
}

static fw_status fold(maker *m)
{
    const fw_profile_request *request = m->request;
    const fw_samples scan = m->points;
    const double period = request->period, periods = fw_span_of_samples(scan) / period;
    double scatter = 0;
    if (!(periods <= (double)scan.count / 2))
        return FW_REFUSE_SCAN(m->pool->context, request,
                              "%zu samples span %g periods, which is too few to fold; correct the "
                              "period, or convert the unit with surface_scale",
                              scan.count, periods);
    FW_TRY(fw_fold(m->pool, scan, period, &m->points, &scatter));
    const double best = fw_best_period(scan, period),
                 height = fw_height_of_samples(m->points, NULL);
    fw_free(scan.xz);
    FW_TRY(fw_print(&m->steps,
                    "; %.3g periods were folded into %zu points, from which they scatter by %.2g",
                    periods, m->points.count, scatter));
    if (fabs(best - period) * periods > WIDE_DRIFT * period)
        return fw_print(m->warnings,
                        "%s: the scan repeats after %.5g, but the period is %g, so folding blurs "
                        "it; correct the period, or the scale of x\n",
                        request->path, best, period);
    if (scatter > WIDE_SCATTER * height)
        return fw_print(m->warnings,
                        "%s: the periods scatter by %.2g about their mean, whose height is %.2g; "
                        "check the period%s\n",
                        request->path, scatter, height,
                        request->level ? " and the crop"
                                       : ", and set 'surface_level = yes' if the scan is tilted");
    return FURROW_OK;
}

static void shift(const maker *m)
{
    for (size_t i = 0; i < 2 * m->points.count; i++)
        m->points.xz[i] += m->request->shift[i % 2];
}

static fw_status make_period(maker *m)
{
    const fw_profile_request *request = m->request;
    if (request->level)
        FW_TRY(remove_tilt(m, fw_periodic_tilt(m->points, request->period)));
    if (request->fold && fw_span_of_samples(m->points) > request->period * (1 + 1e-6))
        FW_TRY(fold(m));
    shift(m);
    FW_TRY(fit_to_period(m));
    return check_period_ends(m);
}

/* The surface's height beside the first (0) or last (1) point, once that has moved by `offset`. */
static double surface_at_end(const maker *m, size_t end, double offset)
{
    const double x = end ? *last_point(m->points) : m->points.xz[0];
    return m->request->surface ? m->request->surface(m->request->user, x + offset, end ? 1 : -1)
                               : 0;
}

static fw_status set_onto_surface(maker *m)
{
    double *first = m->points.xz, *last = last_point(m->points);
    const double ends[2] = {surface_at_end(m, 0, m->request->shift[0]),
                            surface_at_end(m, 1, m->request->shift[0])};
    const double lift = ends[0] - first[1];
    FW_TRY(remove_tilt(m, (last[1] + lift - ends[1]) / (last[0] - first[0])));
    for (double *point = first; point <= last; point += 2)
        point[1] += lift;
    first[1] = ends[0];
    last[1] = ends[1];
    return fw_print(&m->steps, ", and the ends were set onto the surface");
}

static fw_status make_defect(maker *m)
{
    const fw_profile_request *request = m->request;
    if (request->fold)
        return FW_REFUSE_SCAN(m->pool->context, request,
                              "a defect stands once, so it has no periods to fold; remove %s_fold",
                              request->shape);
    if (request->level && fw_span_of_samples(m->points) > 0)
        FW_TRY(set_onto_surface(m));
    shift(m);
    if (request->level || !request->surface || m->points.count < MEASURED_SAMPLES)
        return FURROW_OK;
    const double left = m->points.xz[1] - surface_at_end(m, 0, 0),
                 right = last_point(m->points)[1] - surface_at_end(m, 1, 0);
    if (fw_max(fabs(left), fabs(right)) <=
        NOTICED * fw_height_of_samples(m->points, NULL) + 1e-9 * fw_span_of_samples(m->points))
        return FURROW_OK;
    return fw_print(m->warnings,
                    "%s: the scan's ends lie %g and %g above the surface, so walls join them to "
                    "it; '%s_level = yes' sets them onto it\n",
                    request->path, left, right, request->shape);
}

static fw_status check_table(const maker *m)
{
    const fw_profile_request *request = m->request;
    const fw_table *table = m->table;
    const double *scale = m->trace.scale;
    if (table->offered > 1 && request->row == 0)
        FW_TRY(fw_print(
            m->warnings,
            "%s: the file holds %zu %s, and only the first is used; choose one with %s_row\n",
            request->path, table->offered,
            table->layout == FW_LAYOUT_MAP ? "scan lines of a map" : "curves", request->shape));
    if (table->depth && scale[1] > 0)
        FW_TRY(fw_print(m->warnings,
                        "%s: the column headed depth is taken as a height, which rises toward the "
                        "wave; if it points down, set '%s_scale = %g, %g'\n",
                        request->path, request->shape, scale[0], -scale[1]));
    return FURROW_OK;
}

static fw_status describe_table(const maker *m, fw_writer *note)
{
    const fw_table *table = m->table;
    const fw_unit *units = table->units;
    FW_TRY(fw_print(note, "%s: ", m->request->path));
    if (table->averaged > 1)
        FW_TRY(fw_print(note, "the mean of %zu scan lines, each of ", table->averaged));
    else if (table->offered > 1)
        FW_TRY(fw_print(note, "scan line %zu of %zu, ", fw_larger(m->request->row, 1),
                        table->offered));
    const bool has_x = table->layout <= FW_LAYOUT_MAP && !table->counted;
    FW_TRY(fw_print(note, "%zu %s on lines %zu to %zu", table->count, has_x ? "rows" : "heights",
                    table->first_line, table->last_line));
    if (has_x)
        FW_TRY(
            fw_print(note, ", columns %zu and %zu", table->columns[0] + 1, table->columns[1] + 1));
    if (units[0].name && units[1].name)
        FW_TRY(fw_print(note, " in %s and %s", units[0].name, units[1].name));
    else if (units[0].name || units[1].name)
        FW_TRY(fw_print(note, " with %s in %s", units[0].name ? "x" : "z",
                        units[!units[0].name].name));
    if (m->request->scale_count == 0 && (m->trace.scale[0] != 1 || m->trace.scale[1] != 1))
        FW_TRY(fw_print(note, ", converted"));
    if (m->trace.kept < table->count)
        FW_TRY(fw_print(note, ", %zu kept%s", m->trace.kept,
                        m->trace.cut ? " and the ends interpolated" : ""));
    return FURROW_OK;
}

static fw_status describe(const maker *m, fw_writer *note)
{
    double low = 0;
    const double height = fw_height_of_samples(m->points, &low);
    size_t walls = 0;
    for (const double *point = m->points.xz; point < last_point(m->points); point += 2)
        walls += point[0] == point[2] && point[1] != point[3];
    FW_TRY(describe_table(m, note));
    FW_TRY(fw_print(note, "; span %g from x = %g; height %g from z = %g",
                    fw_span_of_samples(m->points), m->points.xz[0], height, low));
    if (m->trace.even_step > 0)
        FW_TRY(fw_print(note, "; x is rounded to %g, so its even step of %g was restored",
                        fw_coarsest_rounding(m->table), m->trace.even_step));
    if (walls > 0)
        FW_TRY(fw_print(note, "; repeated x make %zu vertical walls", walls));
    return fw_print(note, "%s\n", m->steps.text);
}

fw_status fw_make_profile(fw_pool *pool, const fw_table *table, const fw_profile_request *request,
                          fw_profile *profile)
{
    *profile = (fw_profile){.notes = {.pool = pool}, .warnings = {.pool = pool}};
    maker m = {.pool = pool,
               .table = table,
               .request = request,
               .steps = {.pool = pool},
               .warnings = &profile->warnings};
    FW_TRY(fw_write(m.warnings, fw_span_of("")));
    FW_TRY(fw_write(&m.steps, fw_span_of("")));
    FW_TRY(fw_make_trace(pool, table, request, &m.trace, m.warnings));
    FW_TRY(check_table(&m));
    profile->scan = m.points = m.trace.samples;
    FW_NEW_RAW(pool, m.points.xz, 2 * m.points.count);
    memcpy(m.points.xz, profile->scan.xz, 2 * m.points.count * sizeof *m.points.xz);
    FW_TRY(request->period > 0 ? make_period(&m) : make_defect(&m));
    for (size_t i = 0; i < 2 * m.points.count; i++)
        if (!isfinite(m.points.xz[i]))
            return FW_REFUSE_SCAN(pool->context, request,
                                  "the samples are not finite after %s_level and %s_shift",
                                  request->shape, request->shape);
    profile->points = m.points;
    return describe(&m, &profile->notes);
}
