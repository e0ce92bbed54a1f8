#include "data/scan/trace.h"

#include "base/elementary.h"
#include "data/scan/lost.h"
#include "data/scan/spacing.h"

#include <string.h>

typedef struct tracer {
    fw_pool *pool;
    const fw_table *table;
    const fw_profile_request *request;
    fw_trace *trace;
    fw_writer *warnings;
    double step;       /* that turns the table's x into the file's */
    bool falls;        /* the table's x */
    size_t first, end; /* of the samples in the crop, with x rising */
    fw_samples all;
} tracer;

static size_t row_of(const tracer *t, size_t i)
{
    return t->falls ? t->table->count - 1 - i : i;
}

/* The x that the user sees in the file. */
static double printed_x(const tracer *t, size_t i)
{
    return t->table->x[row_of(t, i)] * t->step;
}

/* An axis without a unit is in the case's, but a height follows x, and x a height in metres: files
 * in the SI's base units name only one. */
static fw_status convert_units(const tracer *t, double metres, double scale[2])
{
    const fw_profile_request *request = t->request;
    const fw_unit *units = t->table->units;
    for (size_t i = 0; i < 2; i++) {
        const bool follows = !units[i].name && units[!i].name &&
                             (i == 1 || (units[1].metres == 1 && !t->table->counted));
        const fw_unit unit = units[follows ? !i : i];
        scale[i] = unit.name ? unit.metres / metres : 1;
        if (!units[i].name && units[!i].name && units[!i].metres != metres &&
            units[!i].metres != 1 && !t->table->counted)
            FW_TRY(fw_print(t->warnings,
                            "%s: the header gives no unit for %s, which is taken to be in %s; "
                            "%s_scale sets both factors\n",
                            request->path, i ? "the heights" : "x",
                            follows ? unit.name : "the case's unit", request->shape));
    }
    return FURROW_OK;
}

static fw_status find_scale(const tracer *t, double scale[2])
{
    const fw_profile_request *request = t->request;
    const fw_unit *units = t->table->units;
    for (size_t i = 0; i < 2; i++)
        scale[i] = request->scale_count > 0 ? request->scale[i] : 1;
    if (request->unit > 0 && request->scale_count == 0)
        return convert_units(t, request->unit, scale);
    if (request->scale_count == 0 && t->table->width > 0 &&
        units[0].name) /* Gwyddion's heights are in metres, whatever the width is in */
        return convert_units(t, units[0].metres, scale);
    if (!units[0].name || !units[1].name || units[0].metres == units[1].metres ||
        request->scale_count == 2)
        return FURROW_OK;
    return FW_REFUSE_SCAN(t->pool->context, request,
                          "the columns are in different units, x in %s and z in %s; give a factor "
                          "for each, as in '%s_scale = 1, %g' for a case in %s, or have them "
                          "converted by setting unit and no %s_scale",
                          units[0].name, units[1].name, request->shape,
                          units[1].metres / units[0].metres, units[0].name, request->shape);
}

/* A counted x is a product, which may miss a crop's end by rounding. */
static void find_crop(tracer *t)
{
    const double *crop = t->request->crop, slack = t->table->counted ? 1e-9 * t->step : 0;
    t->end = t->table->count;
    while (t->request->cropped && t->first < t->end && printed_x(t, t->first) < crop[0] - slack)
        t->first++;
    while (t->request->cropped && t->end > t->first && printed_x(t, t->end - 1) > crop[1] + slack)
        t->end--;
}

static void copy_heights(const tracer *t, size_t line, fw_samples to)
{
    for (size_t i = 0; i < to.count; i++)
        to.xz[2 * i + 1] = t->table->z[line * to.count + row_of(t, i)];
}

typedef struct losses {
    size_t count, longest; /* in the crop, and in a row there */
    double first_x, doubted_x;
    fw_stand_ins stand_ins;
} losses;

/* Only what lies in the crop is counted, but a bridge may rest on a sample outside it. */
static void mend_line(const tracer *t, size_t index, fw_samples line, losses *lost)
{
    const double *scale = t->trace->scale, aspect = fabs(scale[0] / scale[1]);
    const double typical = t->request->period > 0 ? t->request->period : t->request->typical;
    fw_stand_ins seen = {NAN, NAN};
    copy_heights(t, index, line);
    fw_mark_stand_ins(line,
                      typical > 0 ? typical / fabs(scale[1]) : fw_span_of_samples(line) * aspect,
                      aspect, &seen);
    for (size_t i = t->first, run = 0; i < t->end; i++) {
        const double given = t->table->z[index * line.count + row_of(t, i)];
        run = isnan(line.xz[2 * i + 1]) ? run + 1 : 0;
        lost->longest = fw_larger(lost->longest, run);
        if (run > 0 && lost->count++ == 0)
            lost->first_x = printed_x(t, i);
        if (run > 0 && !isnan(given))
            lost->stand_ins.found = given;
        if (given == seen.doubted) {
            lost->stand_ins.doubted = given;
            lost->doubted_x = printed_x(t, i);
        }
    }
    fw_bridge(line);
}

/* Scan lines differ by an offset, so where some have lost an end the others count only by how they
 * differ from their own mean. */
static fw_status average_lines(const tracer *t, losses *lost)
{
    const size_t count = t->all.count;
    double *sums = NULL, offsets = 0, lines = 0;
    FW_NEW(t->pool, sums, 2 * count);
    for (size_t index = 0; index < t->table->averaged; index++) {
        const double *z = t->all.xz + 1;
        double offset = 0, shared = 0;
        mend_line(t, index, t->all, lost);
        for (size_t i = 0; i < count; i++)
            if (!isnan(z[2 * i]) && (lines == 0 || sums[2 * i + 1] > 0)) {
                offset += lines == 0 ? 0 : z[2 * i] - sums[2 * i] / sums[2 * i + 1];
                shared++;
            }
        offset = shared > 0 ? offset / shared : 0;
        for (size_t i = 0; i < count; i++)
            if (!isnan(z[2 * i])) {
                sums[2 * i] += z[2 * i] - offset;
                sums[2 * i + 1]++;
            }
        offsets += offset;
        lines += shared > 0;
    }
    for (size_t i = 0; i < count; i++)
        t->all.xz[2 * i + 1] =
            sums[2 * i + 1] > 0 ? sums[2 * i] / sums[2 * i + 1] + offsets / lines : NAN;
    fw_free(sums);
    fw_bridge(t->all);
    return FURROW_OK;
}

static fw_status mend(const tracer *t)
{
    const fw_profile_request *request = t->request;
    losses lost = {.stand_ins = {NAN, NAN}};
    if (t->table->averaged > 1)
        FW_TRY(average_lines(t, &lost));
    else
        mend_line(t, 0, t->all, &lost);
    if (!isnan(lost.stand_ins.doubted))
        FW_TRY(fw_print(t->warnings,
                        "%s: the height %g at x = %g is far from all others, and is used as it "
                        "stands; write NaN there if it is no measurement\n",
                        request->path, lost.stand_ins.doubted, lost.doubted_x));
    if (lost.count == 0)
        return FURROW_OK;
    FW_TRY(fw_print(t->warnings,
                    "%s: %zu lost point%s of %zu %s bridged by straight lines, the first at x = %g",
                    request->path, lost.count, lost.count == 1 ? "" : "s",
                    (t->end - t->first) * t->table->averaged, lost.count == 1 ? "was" : "were",
                    lost.first_x));
    if (lost.longest > 1)
        FW_TRY(fw_print(t->warnings, " and up to %zu in a row", lost.longest));
    if (!isnan(lost.stand_ins.found))
        FW_TRY(fw_print(
            t->warnings,
            "; %g is taken for a lost point, so if it is a height, give the shape as %s_points",
            lost.stand_ins.found, request->shape));
    return fw_print(t->warnings, "\n");
}

double fw_allowed_gap(fw_samples samples, double period)
{
    double longest = 0;
    for (size_t i = 1; i < samples.count; i++)
        longest = fw_max(longest, samples.xz[2 * i] - samples.xz[2 * i - 2]);
    return fw_max(1.01 * longest, 0.05 * period);
}

/* The ends of a crop are interpolated only if the samples in it do not make a shape
 * by themselves. */
static bool needs_cut(const tracer *t, fw_samples inside)
{
    const double period = t->request->period / fabs(t->trace->scale[0]);
    if (!t->request->cropped)
        return false;
    return inside.count < 2 || t->request->level ||
           period - fw_span_of_samples(inside) > fw_allowed_gap(inside, period);
}

/* Move the sample outside the crop onto its end, unless the sample inside is as good as there. */
static bool cut_at(double *outside, const double *inside, double x)
{
    const double share = (x - inside[0]) / (outside[0] - inside[0]);
    if (!(share > 1e-6 && share <= 1) || isnan(outside[1]) || isnan(inside[1]))
        return false;
    outside[1] = inside[1] + (outside[1] - inside[1]) * share;
    outside[0] = x;
    return true;
}

static fw_status crop(tracer *t)
{
    const fw_profile_request *request = t->request;
    double *xz = t->all.xz;
    const size_t in_crop = t->end - t->first;
    const double span = in_crop > 0 ? xz[2 * t->end - 2] - xz[2 * t->first] : 0;
    while (t->first < t->end && isnan(xz[2 * t->first + 1]))
        t->first++;
    while (t->end > t->first && isnan(xz[2 * t->end - 1]))
        t->end--;
    fw_samples inside = {t->end - t->first, xz + 2 * t->first};
    t->trace->kept = in_crop;
    if (inside.count > 0) {
        t->trace->lost_span = (span - fw_span_of_samples(inside)) * fabs(t->trace->scale[0]);
        const bool cut = needs_cut(t, inside);
        const bool left = cut && t->first > 0 && cut_at(inside.xz - 2, inside.xz, request->crop[0]);
        const bool right = cut && t->end < t->all.count &&
                           cut_at(xz + 2 * t->end, xz + 2 * t->end - 2, request->crop[1]);
        inside = (fw_samples){inside.count + left + right, left ? inside.xz - 2 : inside.xz};
        t->trace->cut = left || right;
    }
    memmove(xz, inside.xz, 2 * inside.count * sizeof *xz);
    t->trace->samples = (fw_samples){inside.count, xz};
    if (inside.count >= 2)
        return FURROW_OK;
    if (in_crop >= 2)
        return FW_REFUSE_SCAN(t->pool->context, request,
                              "of %zu points, fewer than two are not lost", in_crop);
    return FW_REFUSE_SCAN(t->pool->context, request,
                          "%s_crop leaves fewer than two samples; it is in the file's own x, which "
                          "runs from %g to %g",
                          request->shape, printed_x(t, 0), printed_x(t, t->table->count - 1));
}

static fw_status scale(const tracer *t)
{
    const fw_samples samples = t->trace->samples;
    for (size_t i = 0; i < 2 * samples.count; i++) {
        samples.xz[i] *= t->trace->scale[i % 2];
        if (!(fabs(samples.xz[i]) < 1e150)) /* so that their squares are finite too */
            return FW_REFUSE_SCAN(t->pool->context, t->request,
                                  "the scaled samples are not finite, or over %g", 1e150);
    }
    for (size_t i = 0, j = samples.count - 1; t->trace->scale[0] < 0 && i < j; i++, j--) {
        double point[2];
        memcpy(point, samples.xz + 2 * i, sizeof point);
        memcpy(samples.xz + 2 * i, samples.xz + 2 * j, sizeof point);
        memcpy(samples.xz + 2 * j, point, sizeof point);
    }
    return FURROW_OK;
}

fw_status fw_make_trace(fw_pool *pool, const fw_table *table, const fw_profile_request *request,
                        fw_trace *trace, fw_writer *warnings)
{
    tracer t = {.pool = pool,
                .table = table,
                .request = request,
                .trace = trace,
                .warnings = warnings,
                .step = 1,
                .all = {table->count, NULL}};
    *trace = (fw_trace){.cut = false};
    if (table->counted)
        t.step = request->step > 0 ? request->step : table->width / (double)table->count;
    t.falls = table->x[table->count - 1] < table->x[0];
    FW_TRY(find_scale(&t, trace->scale));
    FW_NEW_RAW(pool, t.all.xz, 2 * table->count);
    for (size_t i = 0; i < table->count; i++)
        t.all.xz[2 * i] = printed_x(&t, i);
    copy_heights(&t, 0, t.all);
    FW_TRY(fw_restore_spacing(pool, table, request->path, request->period / fabs(trace->scale[0]),
                              t.all.xz, &trace->even_step));
    find_crop(&t);
    FW_TRY(mend(&t));
    FW_TRY(crop(&t));
    return scale(&t);
}
