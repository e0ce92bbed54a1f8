#include "scattering/field.h"

#include "base/elementary.h"
#include "base/sort.h"

#include <string.h>

fw_part fw_part_at(const fw_discretisation *discrete, fw_point point)
{
    const fw_strip *strip = &discrete->plan.strip;
    if (point.z < strip->top && point.z > strip->bottom)
        return FW_IN_MESH;
    const size_t way = point.z >= strip->top ? FW_UP : FW_DOWN;
    const fw_half_space *half = discrete->halves + way;
    const double beyond = half->up * (point.z - half->face);
    if ((way == FW_DOWN && !strip->open_below) || (half->closed && beyond > FW_CONTACT))
        return FW_SHIELDED;
    return (fw_part)((beyond < 0 || half->closed ? FW_IN_LAYERS : FW_OUTSIDE) + way);
}

/* Beyond the faces more parts follow with the distance, so that a far point makes no rule in alpha
 * fine for the rest. */
static size_t part_of(const fw_discretisation *discrete, fw_point point)
{
    const size_t part = fw_part_at(discrete, point);
    if (part < FW_OUTSIDE)
        return part;
    const double distance = fabs(point.x - discrete->plan.strip.left) +
                            fabs(point.z - discrete->halves[part - FW_OUTSIDE].face);
    return part + FW_WAYS * (size_t)(fw_log(fw_max(distance, 3)) / 2);
}

static fw_status evaluate_part(const fw_solution *solution, size_t part, fw_quantity quantity,
                               size_t count, const fw_point *points, fw_complex *values)
{
    memset(values, 0, count * sizeof *values);
    if (part < FW_IN_LAYERS)
        return part == FW_IN_MESH ? fw_field_in_mesh(solution, quantity, count, points, values)
                                  : FURROW_OK;
    const fw_way way = (fw_way)((part - FW_IN_LAYERS) % FW_WAYS);
    return (part < FW_OUTSIDE ? fw_field_in_layers : fw_field_outside)(solution, way, quantity,
                                                                       count, points, values);
}

static fw_status evaluate(fw_pool *scratch, const fw_solution *solution, fw_quantity quantity,
                          size_t count, const fw_point *points, fw_complex *values)
{
    unsigned char *parts = NULL;
    fw_point *group = NULL;
    fw_complex *results = NULL;
    size_t last = 0;
    FW_NEW_RAW(scratch, parts, count);
    FW_NEW_RAW(scratch, group, count);
    FW_NEW_RAW(scratch, results, count);
    for (size_t i = 0; i < count; i++) {
        parts[i] = (unsigned char)part_of(solution->discrete, points[i]);
        last = fw_larger(last, parts[i]);
    }
    for (size_t part = 0; part <= last; part++) {
        size_t size = 0;
        for (size_t i = 0; i < count; i++)
            if (parts[i] == part)
                group[size++] = points[i];
        if (size)
            FW_TRY(evaluate_part(solution, part, quantity, size, group, results));
        for (size_t i = count; size && i-- > 0;)
            if (parts[i] == part)
                values[i] = results[--size];
    }
    return FURROW_OK;
}

fw_status fw_solution_field(const fw_solution *solution, fw_quantity quantity, size_t count,
                            const fw_point *points, fw_complex *values)
{
    fw_pool scratch = {solution->pool.context, NULL};
    return fw_pool_end(&scratch, evaluate(&scratch, solution, quantity, count, points, values));
}
