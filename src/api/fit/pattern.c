#include "api/fit/pattern.h"

#include "base/elementary.h"

#define MUCH 0.3           /* of the data, in root mean square */
#define FARTHEST 64        /* rows back to the last of the same kind */
#define LEAST_LIKENESS 0.5 /* the correlation of neighbours that makes a curve */
#define BEYOND_CHANCE 3.5  /* standard deviations of that correlation */

static bool are_of_a_kind(const fw_measurement *a, const fw_measurement *b)
{
    return a->quantity == b->quantity && a->measure == b->measure &&
           (a->order == b->order || isnan(a->order));
}

bool fw_has_pattern(const fw_measurements *data, const fw_iterate *point)
{
    const double *r = point->residuals;
    double size = 0, products = 0, pairs = 0;
    if (!(point->squares > 4 * point->error_squares))
        return false;
    for (size_t i = 0; i < data->count; i++) {
        size_t back = 1;
        while (back <= i && back <= FARTHEST &&
               !are_of_a_kind(data->items + i, data->items + i - back))
            back++;
        if (back <= i && back <= FARTHEST) {
            products += r[i] * r[i - back];
            pairs++;
        }
        size = fw_hypot(size, data->items[i].value / data->items[i].deviation);
    }
    const double likeness = products / point->squares;
    return sqrt(point->squares) > MUCH * size ||
           (likeness > LEAST_LIKENESS && likeness * sqrt(pairs) > BEYOND_CHANCE);
}
