#include "cli/base/results.h"

#include "cli/formats/arithmetic.h"

#include <math.h>

furrow_status results_read(results *found, const furrow_solver *solver, furrow_case *description)
{
    furrow_scene scene = {.size = sizeof scene};
    *found = (results){.solver = solver, .summary.size = sizeof found->summary};
    for (int group = 0; group < GROUP_COUNT; group++)
        found->counts[group] = furrow_count(solver, (furrow_group)group);
    furrow_status status = furrow_get_summary(solver, &found->summary);
    if (!status && found->counts[FURROW_ABSORBED] > 0)
        status = furrow_case_scene(description, &scene);
    found->layers = scene.layers;
    return status;
}

/* The order is that of FURROW_ABSORBED. */
static quantity absorber(const results *found, size_t index, double *number)
{
    const size_t substrate = found->layers + 1;
    *number = (double)(index < substrate ? index : index - substrate);
    return index == 0                                    ? QUANTITY_ABSORBED
           : index < substrate                           ? QUANTITY_ABSORBED_LAYER
           : index == substrate                          ? QUANTITY_ABSORBED_SUBSTRATE
           : index + 1 == found->counts[FURROW_ABSORBED] ? QUANTITY_ABSORBED_WALL
                                                         : QUANTITY_ABSORBED_BODY;
}

static quantity identify(const results *found, furrow_group group, size_t index, double *number)
{
    static const quantity of_group[] = {QUANTITY_PROBE,           QUANTITY_ORDER,
                                        QUANTITY_FAR_FIELD,       QUANTITY_TRANSMITTED,
                                        QUANTITY_FAR_FIELD_BELOW, QUANTITY_DETECTOR};
    if (group == FURROW_ABSORBED)
        return absorber(found, index, number);
    if (group == FURROW_CROSS_SECTION)
        return (quantity)(QUANTITY_SCATTERED_ABOVE + index);
    *number = group == FURROW_DETECTORS ? (double)(index + 1) : *number;
    return of_group[group];
}

static entry read_entry(const results *found, furrow_group group, size_t index, int is_derivative)
{
    const furrow_complex none = {NAN, NAN};
    furrow_item item = {.size = sizeof item};
    if ((is_derivative ? furrow_get_derivative : furrow_get_item)(found->solver, group, index,
                                                                  &item) != FURROW_OK)
        item = (furrow_item){.value = none, .efficiency = NAN, .magnitude = NAN, .power = NAN};
    double number = (double)item.order;
    const quantity kind = identify(found, group, index, &number);
    const unsigned holds = quantities[kind].holds;
    const int has_amplitude = (holds & HAS_AMPLITUDE) != 0;
    const double size =
        is_derivative || isnan(item.value.re) ? item.magnitude : magnitude(item.value);
    const double power = has_amplitude ? item.efficiency : item.power;
    return (entry){.quantity = kind,
                   .x = holds & HAS_PLACE ? item.x : NAN,
                   .z = holds & HAS_PLACE ? item.z : NAN,
                   .direction = holds & HAS_DIRECTION ? item.angle : NAN,
                   .number = holds & HAS_NUMBER ? number : NAN,
                   .power = holds & HAS_POWER ? power : NAN,
                   .magnitude = has_amplitude ? size : NAN,
                   .value = has_amplitude ? item.value : none};
}

size_t entries_before(const results *found, int group)
{
    size_t count = 0;
    while (group-- > 0)
        count += found->counts[group];
    return count;
}

entry result_entry(const results *found, furrow_group group, size_t index)
{
    return found->derivatives ? found->derivatives[entries_before(found, (int)group) + index]
                              : read_entry(found, group, index, 0);
}

results results_of_derivative(const results *found, entry *room)
{
    results copy = *found;
    copy.derivatives = room;
    for (int group = 0; group < GROUP_COUNT; group++)
        for (size_t i = 0; i < found->counts[group]; i++)
            *room++ = read_entry(found, (furrow_group)group, i, 1);
    return copy;
}

int is_listed(const entry *each)
{
    if (each->quantity > QUANTITY_ABSORBED && each->quantity <= QUANTITY_ABSORBED_WALL)
        return each->power != 0;
    return each->quantity != QUANTITY_SCATTERED_BELOW || !isnan(each->power);
}
