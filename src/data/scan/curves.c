#include "data/scan/curves.h"

#include "base/elementary.h"
#include "base/sort.h"

#define SHORTEST_CURVE 3 /* among several; fewer rows are more likely a slip or a header */

/* Whether x fails to advance as often as in a map: at each new scan line, or within each column.
 * Two columns of heights with walls also repeat x, but their values alternate. */
static bool overlaps(fw_scan_points points)
{
    const fw_scan_point *at = points.at;
    size_t repeats = 0, rises = 0, falls = 0, y_rises = 0, y_falls = 0;
    for (size_t i = 0; i < points.count; i++) {
        if (isnan(at[i].y))
            return false;
        const double step = i > 0 ? at[i].x - at[i - 1].x : NAN;
        repeats += step == 0;
        rises += step > 0;
        falls += step < 0;
        y_rises += step == 0 && at[i].y > at[i - 1].y;
        y_falls += step == 0 && at[i].y < at[i - 1].y;
    }
    return (rises > 0 && falls > 0) || 3 * repeats > 2 * points.count ||
           (3 * repeats >= points.count && (y_rises == 0 || y_falls == 0));
}

/* Whether x advances along each y, and the grid is at least three quarters full. */
static bool is_grid(fw_scan_points points, const fw_keyed *order)
{
    size_t lines = 0, longest = 0, length = 0;
    double direction = 0;
    for (size_t i = 0; i < points.count; i++) {
        if (i == 0 || order[i].key != order[i - 1].key) {
            lines++;
            length = 0;
            direction = 0;
        } else {
            const double step = points.at[order[i].index].x - points.at[order[i - 1].index].x;
            if (step == 0 || step * direction < 0)
                return false;
            direction = step > 0 ? 1 : -1;
        }
        longest = fw_larger(longest, ++length);
    }
    return lines >= 2 && longest >= SHORTEST_CURVE &&
           4.0 * (double)points.count >= 3.0 * (double)lines * (double)longest;
}

fw_status fw_sort_map(fw_pool *pool, fw_scan_points *points, bool *is_map)
{
    const size_t count = points->count;
    *is_map = false;
    if (!overlaps(*points))
        return FURROW_OK;
    const double sign = points->at[count - 1].y < points->at[0].y ? -1 : 1;
    fw_keyed *order = NULL;
    FW_NEW_RAW(pool, order, count);
    for (size_t i = 0; i < count; i++)
        order[i] = (fw_keyed){sign * points->at[i].y, i};
    fw_sort(order, count);
    *is_map = is_grid(*points, order);
    if (*is_map) {
        fw_scan_point *sorted = NULL;
        FW_NEW_RAW(pool, sorted, count);
        for (size_t i = 0; i < count; i++) {
            sorted[i] = points->at[order[i].index];
            sorted[i].after =
                i > 0 && order[i].key == order[i - 1].key ? FW_AFTER_ROW : FW_AFTER_CURVE;
        }
        fw_free(points->at);
        points->at = sorted;
    }
    fw_free(order);
    return FURROW_OK;
}

/* Where x turns back, another curve starts if there is a heading, or if x starts as before. */
static bool starts_again(fw_scan_points points, size_t start, size_t i)
{
    const fw_scan_point *at = points.at;
    if (i - start < SHORTEST_CURVE || points.count - i < SHORTEST_CURVE)
        return false;
    return at[i].after == FW_AFTER_HEADING ||
           (at[i].after == FW_AFTER_GAP && at[i - 1].after == FW_AFTER_ROW) ||
           (at[i].x == at[start].x && at[i + 1].x == at[start + 1].x);
}

static fw_status mark_curves(fw_context *context, fw_scan_points points,
                             const fw_profile_request *request, fw_table *table)
{
    fw_scan_point *at = points.at;
    double direction = 0;
    table->offered = 1;
    for (size_t i = 1, start = 0; i < points.count; i++) {
        const double step = at[i].x - at[i - 1].x;
        if (at[i].after == FW_AFTER_CURVE ||
            (step * direction < 0 && starts_again(points, start, i))) {
            at[i].after = FW_AFTER_CURVE;
            table->offered++;
            start = i;
            direction = 0;
        } else if (step * direction < 0) {
            const fw_lines line = {.path = request->path, .number = at[i].line};
            return FW_REFUSE_LINE(context, line,
                                  "x turns back from %.12g to %.12g; overhangs are not supported, "
                                  "so the rows must be in order of x (%s %s_%s)",
                                  at[i - 1].x, at[i].x,
                                  at[i].after == FW_AFTER_HEADING
                                      ? "keep only one table in the file, or check"
                                      : "if x is in another column, set",
                                  request->shape, "columns");
        } else if (step != 0) {
            direction = step > 0 ? 1 : -1;
        }
    }
    return FURROW_OK;
}

/* Take the next curve off `rest`. */
static fw_scan_points next_curve(fw_scan_points *rest)
{
    fw_scan_points curve = {fw_smaller(1, rest->count), rest->at};
    while (curve.count < rest->count && curve.at[curve.count].after != FW_AFTER_CURVE)
        curve.count++;
    *rest = (fw_scan_points){rest->count - curve.count, rest->at + curve.count};
    return curve;
}

/* A scan line may run either way and lack points, but has no x that the table lacks. */
static bool place_heights(fw_scan_points curve, const fw_table *table, double *z)
{
    const bool backward =
        (curve.at[curve.count - 1].x < curve.at[0].x) != (table->x[table->count - 1] < table->x[0]);
    size_t placed = 0;
    for (size_t i = 0; i < table->count && placed < curve.count; i++) {
        const fw_scan_point *point = curve.at + (backward ? curve.count - 1 - placed : placed);
        if (point->x == table->x[i]) {
            z[i] = point->z;
            placed++;
        }
    }
    return placed == curve.count;
}

fw_status fw_take_curves(fw_pool *pool, fw_scan_points points, const fw_profile_request *request,
                         fw_table *table)
{
    size_t first = 0;
    FW_TRY(mark_curves(pool->context, points, request, table));
    FW_TRY(fw_choose_scan_line(pool->context, request, table, &first));
    for (size_t i = 0; i < first; i++)
        next_curve(&points);
    fw_scan_points rest = points, longest = next_curve(&rest);
    for (size_t i = 1; i < table->averaged; i++) {
        const fw_scan_points curve = next_curve(&rest);
        longest = curve.count > longest.count ? curve : longest;
    }
    FW_TRY(fw_start_table(pool, request, longest.count, table));
    for (size_t i = 0; i < longest.count; i++)
        table->x[i] = longest.at[i].x;
    table->first_line = points.at[0].line;
    for (size_t i = 0; i < table->averaged; i++) {
        const fw_scan_points curve = next_curve(&points);
        table->last_line = fw_larger(table->last_line, curve.at[curve.count - 1].line);
        if (!place_heights(curve, table, table->z + i * table->count))
            return FW_REFUSE_SCAN(pool->context, request,
                                  "curve %zu has other values of x than the longest, so they have "
                                  "no mean; choose one, as in '%s_row = 1'",
                                  i + 1, request->shape);
    }
    return FURROW_OK;
}
