#include "tangent/results/rates.h"

#include "tangent/results/field.h"

/* The flux of a plane wave's order through one period, for a unit amplitude. */
static fw_dual flux_of(const fw_tangent *tangent, fw_way way, double order)
{
    const fw_moving_half *moving = tangent->setting.halves + way;
    return fw_dmul(moving->outer.a, fw_moving_beta(moving, tangent->bloch.alpha, order));
}

static void order_rates(const fw_tangent *tangent, fw_way way, const fw_rows *rows,
                        const fw_rows *rates)
{
    const fw_setting *setting = &tangent->setting;
    const fw_moving_state *bloch = &tangent->bloch;
    const fw_open_edge *edge = fw_radiating_edge(setting->solution, way);
    for (size_t i = 0; edge && i < rows->count; i++) {
        const double order = setting->solution->order + (double)rows->items[i].order;
        const size_t entry = fw_mode_entry(edge, order);
        if (entry == FW_NONE)
            continue;
        fw_dual value = {bloch->value[entry], bloch->rate[entry]};
        if (way == FW_UP && rows->items[i].order == 0)
            value = fw_dsub(value, fw_moving_phase(setting, way, bloch->alpha, order, -1));
        value = fw_dmul(fw_dconj(fw_moving_phase(setting, way, bloch->alpha, order, 1)), value);
        const fw_dual share = fw_ddiv(flux_of(tangent, way, order),
                                      flux_of(tangent, FW_UP, setting->solution->order));
        rates->items[i].value = value.rate;
        rates->items[i].efficiency = fw_dmul(fw_dmul(fw_dconj(value), value), share).rate.re;
    }
}

/* A probe does not move with the mesh, so it also sees the field's slope. *error is the most that
 * this is off by at any probe so far. */
static fw_status add_slope(fw_tangent *tangent, const fw_point_set *set, size_t i, double *error)
{
    const fw_variation *variation = tangent->setting.variation;
    const fw_point own = FW_RATE_OF(fw_point_rate, variation, probes[i]);
    fw_moving_point *moving = set->moving + i;
    const fw_point slip = {own.x - moving->velocity.x, own.z - moving->velocity.z};
    const fw_complex *field = NULL;
    if (slip.x == 0 && slip.z == 0)
        return FURROW_OK;
    FW_TRY(fw_field_and_fluxes(tangent->setting.memo, 0, set->count, set->points, &field));
    const fw_medium medium = fw_medium_read_at(tangent->setting.discrete, set->points[i]);
    const fw_complex flux =
        fw_caxpy(fw_cscale(slip.x, field[set->count + i]), slip.z, field[2 * set->count + i]);
    if (!fw_is_solid(medium)) {
        const double slope =
            fw_hypot(fw_cabs(field[set->count + i]), fw_cabs(field[2 * set->count + i])) /
            fw_cabs(medium.a);
        moving->value = fw_cadd(moving->value, fw_cdiv(flux, medium.a));
        *error = fw_max(*error, fw_hypot(slip.x, slip.z) * slope *
                                    fw_slope_error(tangent->setting.discrete, set->points[i]));
    }
    if (fw_leaves_interface(variation, set->points[i], variation->varied[0].probes[i],
                            variation->varied[1].probes[i]))
        moving->value.re = moving->value.im = fw_no_rate(tangent, FW_POINT_CROSSES);
    return FURROW_OK;
}

static fw_status probe_rates(fw_pool *scratch, fw_tangent *tangent, const fw_rows *rows,
                             const fw_rows *rates)
{
    fw_point_set set = {.count = rows->count, .points = tangent->setting.solution->problem->probes};
    FW_NEW_RAW(scratch, set.moving, set.count);
    FW_TRY(fw_tangent_field(tangent, &set));
    double error = 0;
    for (size_t i = 0; i < set.count; i++)
        FW_TRY(add_slope(tangent, &set, i, &error));
    for (size_t i = 0; i < set.count; i++) /* one that stays on a wall with u = 0 is exactly that */
        if (!fw_is_zero(rows->items[i].value) || isnan(set.moving[i].value.re))
            rates->items[i].value = set.moving[i].value;
    fw_add_rate_error(tangent, FURROW_PROBES, rows, rates, error);
    return FURROW_OK;
}

static fw_status fill_group(fw_pool *scratch, fw_tangent *tangent, furrow_group group,
                            const fw_rows *rows, const fw_rows *rates)
{
    switch (group) {
    case FURROW_PROBES:
        return probe_rates(scratch, tangent, rows, rates);
    case FURROW_ORDERS:
    case FURROW_TRANSMITTED:
        order_rates(tangent, group == FURROW_ORDERS ? FW_UP : FW_DOWN, rows, rates);
        break;
    case FURROW_FAR_FIELD:
    case FURROW_FAR_FIELD_BELOW:
        return fw_far_field_rates(scratch, tangent, group == FURROW_FAR_FIELD ? FW_UP : FW_DOWN,
                                  rates);
    case FURROW_DETECTORS:
        for (size_t i = 0; i < rows->count; i++)
            FW_TRY(fw_pool_end(scratch, fw_detector_rate(scratch, tangent, i, rows->items[i].power,
                                                         &rates->items[i].power)));
        break;
    case FURROW_ABSORBED:
        return fw_absorbed_rates(scratch, tangent, rows, rates);
    case FURROW_CROSS_SECTION:
        return fw_cross_section_rates(scratch, tangent, rows, rates);
    }
    return FURROW_OK;
}

fw_status fw_rates_zero(fw_pool *pool, const fw_rows *rows, fw_rates *rates)
{
    *rates = (fw_rates){0};
    for (size_t group = 0; group < FW_GROUPS; group++) {
        rates->groups[group].count = rows[group].count;
        FW_NEW(pool, rates->groups[group].items, rows[group].count);
    }
    return FURROW_OK;
}

fw_status fw_rates_new(fw_pool *pool, fw_tangent *tangent, const fw_rows *rows, fw_rates *rates)
{
    fw_pool scratch = {pool->context, NULL};
    if (tangent->obstacle)
        return fw_rates_missing(pool, tangent->obstacle, rows, rates);
    FW_TRY(fw_rates_zero(pool, rows, rates));
    for (size_t group = 0; group < FW_GROUPS; group++) {
        const fw_rows *own = rates->groups + group;
        if (own->count)
            FW_TRY(fw_pool_end(
                &scratch, fill_group(&scratch, tangent, (furrow_group)group, rows + group, own)));
    }
    rates->obstacle = tangent->gap;
    return FURROW_OK;
}

fw_status fw_rates_missing(fw_pool *pool, fw_obstacle obstacle, const fw_rows *rows,
                           fw_rates *rates)
{
    FW_TRY(fw_rates_zero(pool, rows, rates));
    const fw_complex missing = {(double)NAN, (double)NAN};
    rates->obstacle = obstacle;
    for (size_t group = 0; group < FW_GROUPS; group++)
        for (size_t i = 0; i < rows[group].count; i++)
            rates->groups[group].items[i] =
                (furrow_item){.value = missing, .efficiency = missing.re, .power = missing.re};
    return FURROW_OK;
}
