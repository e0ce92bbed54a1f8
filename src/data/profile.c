#include "data/profile.h"

#include "base/elementary.h"
#include "data/spacing.h"

#include <string.h>

typedef struct profile {
    fw_context *context;
    const fw_profile_request *options;
    size_t count;
    double *xz;
} profile;

static double span_of(const profile *p)
{
    return p->xz[2 * p->count - 2] - p->xz[0];
}

static void make_rising(profile *p)
{
    if (span_of(p) >= 0)
        return;
    for (size_t i = 0, j = p->count - 1; i < j; i++, j--) {
        double point[2];
        memcpy(point, p->xz + 2 * i, sizeof point);
        memcpy(p->xz + 2 * i, p->xz + 2 * j, sizeof point);
        memcpy(p->xz + 2 * j, point, sizeof point);
    }
}

/* The crop goes by the x that the user sees in the file. */
static fw_status crop(profile *p, const double *printed)
{
    const fw_profile_request *options = p->options;
    const double first = printed[0], last = printed[2 * p->count - 2];
    size_t kept = 0;
    for (size_t i = 0; i < p->count; i++)
        if (printed[2 * i] >= options->crop[0] && printed[2 * i] <= options->crop[1])
            memmove(p->xz + 2 * kept++, p->xz + 2 * i, 2 * sizeof *p->xz);
    p->count = kept;
    if (kept >= 2)
        return FURROW_OK;
    return fw_fail(p->context, FURROW_BAD_INPUT,
                   "%s: %s_crop leaves fewer than two samples; it is in the file's own x, which "
                   "runs from %g to %g",
                   options->path, options->shape, fw_min(first, last), fw_max(first, last));
}

static fw_status scale(profile *p, const fw_unit units[2])
{
    const fw_profile_request *options = p->options;
    if (units[0].name && units[1].name && units[0].metres != units[1].metres &&
        options->scale_count < 2)
        return fw_fail(p->context, FURROW_BAD_INPUT,
                       "%s: the columns are in different units, x in %s and z in %s; give a factor "
                       "for each, as in '%s_scale = 1, %g' for a case in %s",
                       options->path, units[0].name, units[1].name, options->shape,
                       units[1].metres / units[0].metres, units[0].name);
    for (size_t i = 0; i < 2 * p->count; i++) {
        p->xz[i] = p->xz[i] * options->scale[i % 2] + options->shift[i % 2];
        if (!isfinite(p->xz[i]))
            return fw_fail(p->context, FURROW_BAD_INPUT, "%s: the scaled samples are not finite",
                           options->path);
    }
    make_rising(p);
    return FURROW_OK;
}

static fw_status refuse_span(const profile *p)
{
    const fw_profile_request *options = p->options;
    if (options->scale_count == 0 && fabs(span_of(p) - 1) < 0.01)
        return fw_fail(p->context, FURROW_BAD_INPUT,
                       "%s: the samples span %g, but the period is %g; if x and z are in periods, "
                       "add 'surface_scale = period'",
                       options->path, span_of(p), options->period);
    return fw_fail(p->context, FURROW_BAD_INPUT,
                   "%s: the samples span %.9g, but the period is %.9g; correct the period, convert "
                   "the unit with surface_scale, or cut out one period with surface_crop",
                   options->path, span_of(p), options->period);
}

/* The last sample is either the first one again, up to the rounding of x, or a step or so short. */
static fw_status fit_to_period(profile *p, double rounding)
{
    const double period = p->options->period, gap = period - span_of(p);
    const double last_x = p->xz[2 * p->count - 2];
    double longest = 0, last_step = 0;
    for (size_t i = 1; i < p->count; i++) {
        const double step = p->xz[2 * i] - p->xz[2 * i - 2];
        longest = fw_max(longest, step);
        last_step = step > 0 ? step : last_step;
    }
    const double close =
        fw_min(last_step / 2, gap < 0 ? 1e-3 * period
                                      : fw_min(1e-3 * period, fw_max(1e-5 * period, rounding / 2)));
    if (fabs(gap) <= close)
        for (size_t i = p->count; i-- > 1 && p->xz[2 * i] == last_x;)
            p->xz[2 * i] = p->xz[0] + period;
    else if (gap < 0 || gap > fw_max(1.01 * longest, 0.05 * period))
        return refuse_span(p);
    return FURROW_OK;
}

static fw_status describe(const profile *p, const fw_table *table, double step, fw_writer *note)
{
    const double *last = p->xz + 2 * p->count - 2, period = p->options->period;
    double low = HUGE_VAL, high = -HUGE_VAL;
    size_t walls = 0;
    for (const double *point = p->xz; point <= last; point += 2) {
        low = fw_min(low, point[1]);
        high = fw_max(high, point[1]);
        walls += point < last && point[0] == point[2] && point[1] != point[3];
    }
    FW_TRY(fw_print(note, "%s: %zu rows on lines %zu to %zu, columns %zu and %zu", p->options->path,
                    table->count, table->first_line, table->last_line, table->columns[0] + 1,
                    table->columns[1] + 1));
    if (table->units[0].name && table->units[1].name)
        FW_TRY(fw_print(note, " in %s and %s", table->units[0].name, table->units[1].name));
    if (p->count < table->count)
        FW_TRY(fw_print(note, ", %zu kept", p->count));
    FW_TRY(fw_print(note, "; span %g from x = %g; height %g from z = %g", span_of(p), p->xz[0],
                    high - low, low));
    if (step > 0)
        FW_TRY(fw_print(note, "; x is rounded to %g, so its even step of %g was restored",
                        fw_coarsest_rounding(table), step));
    if (walls > 0)
        FW_TRY(fw_print(note, "; repeated x make %zu vertical walls", walls));
    if (period > 0 && fabs(last[1] - p->xz[1]) > (high - low) / 20)
        FW_TRY(fw_print(note, "; the ends differ by %g and are joined over a gap of %g",
                        fabs(last[1] - p->xz[1]), p->xz[0] + period - last[0]));
    return fw_print(note, "\n");
}

fw_status fw_make_profile(fw_pool *pool, const fw_table *table, const fw_profile_request *request,
                          fw_profile *made)
{
    fw_profile_request filled = *request;
    const fw_profile_request *options = &filled;
    for (size_t i = 0; i < 2; i++) {
        filled.scale[i] = request->scale_count ? request->scale[i] : 1;
        filled.crop[i] = request->cropped ? request->crop[i] : i ? HUGE_VAL : -HUGE_VAL;
    }
    *made = (fw_profile){.notes = {.pool = pool}, .warnings = {.pool = pool}};
    FW_TRY(fw_write(&made->warnings, fw_span_of("")));
    profile p = {pool->context, options, table->count, NULL};
    double *printed = NULL;
    const size_t bytes = 2 * p.count * sizeof *p.xz;
    FW_NEW_RAW(pool, p.xz, 2 * p.count);
    FW_NEW_RAW(pool, printed, 2 * p.count);
    memcpy(p.xz, table->xz, bytes);
    make_rising(&p);
    memcpy(printed, p.xz, bytes);
    double step = 0;
    FW_TRY(fw_restore_spacing(pool, table, options->path, options->period / fabs(options->scale[0]),
                              p.xz, &step));
    FW_TRY(crop(&p, printed));
    fw_free(printed);
    FW_TRY(scale(&p, table->units));
    if (options->period > 0)
        FW_TRY(fit_to_period(&p, fw_coarsest_rounding(table) * fabs(options->scale[0])));
    made->points = made->scan = (fw_samples){p.count, p.xz};
    return describe(&p, table, step, &made->notes);
}
