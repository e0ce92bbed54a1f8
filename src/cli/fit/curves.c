#include "cli/fit/curves.h"

#include "cli/base/report.h"
#include "cli/formats/arithmetic.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const places[] = {"order", "direction", "x", "z"};

static size_t coordinates(const family *kind)
{
    return kind->result->keys + COUNT_OF(places);
}

/* NaN for a word, or for what does not apply. */
static double coordinate(const data_point *point, size_t c)
{
    const furrow_datum *datum = &point->datum;
    const size_t keys = point->family->result->keys;
    const double place[] = {datum->order, datum->direction, datum->x, datum->z};
    char *end = NULL;
    if (c >= keys)
        return place[c - keys];
    const double number = strtod(datum->settings[c], &end);
    return *end || end == datum->settings[c] ? NAN : number;
}

/* Numbers come before words. */
static int compare_in(const data_point *a, const data_point *b, size_t c)
{
    const int is_key = c < a->family->result->keys;
    if (is_key && a->datum.settings[c] == b->datum.settings[c])
        return 0;
    const double one = coordinate(a, c), other = coordinate(b, c);
    if (isnan(one) && isnan(other))
        return is_key ? strcmp(a->datum.settings[c], b->datum.settings[c]) : 0;
    return isnan(one) ? 1 : isnan(other) ? -1 : (one > other) - (one < other);
}

static int compare_curves(const data_point *a, const data_point *b)
{
    int order = 0;
    for (size_t c = 0; !order && c < coordinates(a->family); c++)
        order = a->family->divides[c] ? compare_in(a, b, c) : 0;
    return order;
}

static int by_curve(const void *one, const void *other)
{
    const data_point *a = one, *b = other;
    int order = compare_curves(a, b);
    order = order ? order : compare_in(a, b, a->family->axis);
    return order ? order : (a->datum.line > b->datum.line) - (a->datum.line < b->datum.line);
}

static int by_family(const void *one, const void *other)
{
    const furrow_datum *a = &((const data_point *)one)->datum;
    const furrow_datum *b = &((const data_point *)other)->datum;
    const int order = strcmp(a->quantity, b->quantity);
    return order ? order : strcmp(a->measure, b->measure);
}

size_t gather_points(const furrow_fit *fit, const furrow_fit_result *result, data_point *points)
{
    size_t count = 0;
    furrow_datum datum = {.size = sizeof datum};
    for (size_t i = 0; i < result->data && !furrow_fit_get_datum(fit, i, &datum); i++) {
        if (strcmp(datum.measure, "im") != 0) {
            points[count++].datum = datum;
            continue;
        }
        furrow_datum *pair = &points[count - 1].datum;
        pair->measure = "magnitude";
        pair->measured = magnitude((furrow_complex){pair->measured, datum.measured});
        pair->model = magnitude((furrow_complex){pair->model, datum.model});
    }
    qsort(points, count, sizeof *points, by_family);
    return count;
}

/* How many values a coordinate takes, and whether they are all numbers. */
static size_t count_values(family *kind, size_t c, int *are_numbers)
{
    size_t values = 1;
    kind->axis = c;
    qsort(kind->points, kind->count, sizeof *kind->points, by_curve);
    for (size_t i = 1; i < kind->count; i++)
        values += compare_in(kind->points + i - 1, kind->points + i, c) != 0;
    *are_numbers = !isnan(coordinate(kind->points + kind->count - 1, c));
    return values;
}

/* Whether a coordinate follows from the axis, as the angle does in a Littrow mount. */
static int follows_axis(const family *kind, size_t c)
{
    for (const data_point *point = kind->points + 1; point < kind->points + kind->count; point++)
        if (!compare_in(point - 1, point, kind->axis) && compare_in(point - 1, point, c))
            return 0;
    return 1;
}

void find_family(const furrow_fit_result *result, data_point *points, size_t count, family *found)
{
    size_t values[MOST_COORDINATES] = {0}, most = 0, axis = result->keys;
    int are_numbers[MOST_COORDINATES] = {0};
    unsigned char divides[MOST_COORDINATES] = {0};
    *found = (family){.result = result, .points = points};
    while (found->count < count && !by_family(points, points + found->count))
        points[found->count++].family = found;
    for (size_t c = 0; c < coordinates(found); c++) {
        values[c] = count_values(found, c, are_numbers + c);
        if (are_numbers[c] && values[c] > most) {
            most = values[c];
            axis = c;
        }
    }
    count_values(found, axis, are_numbers + axis);
    for (size_t c = 0; c < coordinates(found); c++)
        divides[c] = c != axis && values[c] > 1 &&
                     !(are_numbers[c] && 2 * values[c] > most && follows_axis(found, c));
    memcpy(found->divides, divides, sizeof divides);
    qsort(points, found->count, sizeof *points, by_curve);
    for (size_t first = 0; first < found->count; first = curve_end(found, first))
        found->curves++;
}

size_t curve_end(const family *kind, size_t first)
{
    size_t end = first + 1;
    while (end < kind->count && !compare_curves(kind->points + first, kind->points + end))
        end++;
    return end;
}

static int has_axis(const family *kind)
{
    return !isnan(coordinate(kind->points, kind->axis));
}

double point_position(const family *kind, size_t index)
{
    const data_point *point = kind->points + index;
    return has_axis(kind) ? coordinate(point, kind->axis) : (double)point->datum.line;
}

static const char *name_of(const family *kind, size_t c)
{
    const size_t keys = kind->result->keys;
    return c < keys ? kind->result->key_names[c] : places[c - keys];
}

const char *axis_name(const family *kind)
{
    return has_axis(kind) ? name_of(kind, kind->axis) : "line of the data";
}

void name_curve(const family *kind, size_t first, char *name, size_t size)
{
    const data_point *point = kind->points + first;
    name[0] = '\0';
    for (size_t c = 0; c < coordinates(kind); c++) {
        const size_t used = strlen(name);
        const char *comma = used ? ", " : "";
        if (kind->divides[c] && !isnan(coordinate(point, c)))
            snprintf(name + used, size - used, "%s%s %.5g", comma, name_of(kind, c),
                     coordinate(point, c));
        else if (kind->divides[c] && *point->datum.settings[c])
            snprintf(name + used, size - used, "%s%s", comma, point->datum.settings[c]);
    }
}
