#include "io/text/range.h"

#include "base/elementary.h"
#include "io/bounds.h"

static fw_status too_many_angles(const fw_reading *r)
{
    return fw_fail(r->context, FURROW_BAD_INPUT, "has more angles than the limit of %d",
                   FW_MOST_ANGLES);
}

/* Replace the last three numbers, from:to:count, by the angles they stand for. */
static fw_status spread(const fw_reading *r, bool by_ratios)
{
    fw_value *value = r->value;
    value->count -= 3;
    const double *range = value->numbers + value->count;
    const double from = range[0], to = range[1], count = range[2];
    if (!fw_is_known(r))
        return FURROW_OK;
    if (count != floor(count) || count < (from == to ? 1 : 2))
        return fw_fail(r->context, FURROW_BAD_INPUT,
                       "in from:to:count the count must be a whole number of at least 2, not %g",
                       count);
    if (count + (double)value->count > FW_MOST_ANGLES)
        return too_many_angles(r);
    if (by_ratios && !(from * to > 0))
        return fw_fail(r->context, FURROW_BAD_INPUT,
                       "in from:to:count:log both ends must have the same sign and not be 0");
    const size_t last = (size_t)count - 1;
    for (size_t i = 0; i < last; i++)
        FW_TRY(fw_keep_number(r, by_ratios ? from * fw_pow(to / from, (double)i / (double)last)
                                           : from + (to - from) * (double)i / (double)last));
    return fw_keep_number(r, to);
}

static bool ends_with_log(fw_span range)
{
    fw_span last = range;
    while (range.at)
        last = fw_take_item(&range, ':');
    return fw_spells(last.at, last.length, "log");
}

fw_status fw_read_angles(const fw_reading *r, fw_span text)
{
    text = fw_list_of(text, ',');
    for (r->value->item = 0; text.at; r->value->item++) {
        fw_span item = fw_take_item(&text, ',');
        const size_t parts = fw_count_items(item, ':');
        const bool by_ratios = parts == 4 && ends_with_log(item);
        if (parts != 1 && parts != 3 && !by_ratios)
            return fw_fail(r->context, FURROW_BAD_INPUT,
                           "a range is written as from:to:count or from:to:count:log, not '%.*s'",
                           FW_QUOTE(item));
        for (size_t i = 0; i < parts - by_ratios; i++)
            FW_TRY(fw_read_number(r, fw_take_item(&item, ':')));
        if (parts > 1)
            FW_TRY(spread(r, by_ratios));
        if (r->value->count > FW_MOST_ANGLES)
            return too_many_angles(r);
    }
    r->value->item = FW_NONE;
    return FURROW_OK;
}
