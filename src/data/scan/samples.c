#include "data/scan/samples.h"

#include "base/elementary.h"

bool fw_is_lost(fw_span cell)
{
    return fw_is_missing(cell) || !fw_has_number(cell);
}

fw_status fw_take_height(fw_context *context, const fw_lines *lines, fw_span text, char *mark,
                         double *height)
{
    fw_cell cell;
    *height = NAN;
    if (!fw_is_number(text))
        return fw_is_lost(text)
                   ? FURROW_OK
                   : FW_REFUSE_LINE(
                         context, *lines,
                         "'%.*s' is neither a number nor a mark for a lost point, such as NaN",
                         FW_QUOTE(text));
    const fw_status status = fw_take_cell(context, lines, text, mark, &cell);
    if (fabs(cell.value) > 1e100 && isfinite(cell.value)) /* such as the largest double */
        return FURROW_OK;
    *height = cell.value;
    return status;
}

fw_status fw_choose_scan_line(fw_context *context, const fw_profile_request *request,
                              fw_table *table, size_t *first)
{
    const bool mean = request->row == FW_MEAN_ROW;
    *first = mean || request->row == 0 ? 0 : request->row - 1;
    table->averaged = mean ? table->offered : 1;
    if (*first < table->offered)
        return FURROW_OK;
    return FW_REFUSE_SCAN(context, request,
                          "%s_row asks for scan line %zu, but the file has only %zu",
                          request->shape, request->row, table->offered);
}

fw_status fw_start_table(fw_pool *pool, const fw_profile_request *request, size_t count,
                         fw_table *table)
{
    const size_t all = fw_product(count, table->averaged);
    if (count > FW_MOST_POINTS || all > FW_MOST_SAMPLES)
        return FW_REFUSE_SCAN(pool->context, request, "there are more samples than the limit of %d",
                              count > FW_MOST_POINTS ? FW_MOST_POINTS : FW_MOST_SAMPLES);
    if (count < 2)
        return FW_REFUSE_SCAN(
            pool->context, request,
            "found no table of samples: the scan line has %zu, and needs at least two", count);
    table->count = count;
    FW_NEW_RAW(pool, table->x, count);
    FW_NEW_RAW(pool, table->z, all);
    for (size_t i = 0; i < count; i++)
        table->x[i] = (double)i;
    for (size_t i = 0; i < all; i++)
        table->z[i] = NAN;
    return FURROW_OK;
}

double fw_span_of_samples(fw_samples samples)
{
    return samples.xz[2 * samples.count - 2] - samples.xz[0];
}

double fw_height_of_samples(fw_samples samples, double *low)
{
    double least = HUGE_VAL, most = -HUGE_VAL;
    for (size_t i = 0; i < samples.count; i++) {
        least = fw_min(samples.xz[2 * i + 1], least);
        most = fw_max(samples.xz[2 * i + 1], most);
    }
    if (low)
        *low = least;
    return most - least;
}

size_t fw_find_sample(fw_samples samples, double x)
{
    size_t low = 0, high = samples.count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (samples.xz[2 * middle] < x)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

double fw_height_between(fw_samples samples, double x)
{
    const size_t next = fw_find_sample(samples, x);
    const double *right = samples.xz + 2 * fw_smaller(next, samples.count - 1);
    if (next == 0 || next == samples.count || right[0] == x)
        return right[1];
    return right[-1] + (right[1] - right[-1]) * ((x - right[-2]) / (right[0] - right[-2]));
}
