/* The rates of the shares of a plane wave that the grating absorbs. */
#include "tangent/results/rates.h"

static bool absorbs(const fw_variation *variation, size_t region)
{
    return fw_is_lossy(variation->base->scene.media[region]) ||
           fw_is_lossy(variation->media[region]);
}

static double outflow_rate(fw_moving_data data)
{
    return fw_dmul(fw_dconj(data.value), data.flux).rate.im;
}

static fw_status add_layers(fw_pool *scratch, const fw_tangent *tangent, fw_way way, double *rates)
{
    const fw_variation *variation = tangent->setting.variation;
    const fw_moving_state *bloch = &tangent->bloch;
    const fw_open_edge *edge = tangent->setting.discrete->floquet.edges + way;
    const fw_moving_half *moving = tangent->setting.halves + way;
    const fw_half_space *half = moving->half;
    const size_t count = half->layer_count;
    double *distances = NULL;
    fw_moving_order *work = NULL;
    fw_moving_data *profile = NULL;
    FW_NEW(scratch, distances, count + 1);
    FW_NEW_RAW(scratch, work, count);
    FW_NEW_RAW(scratch, profile, count + 1);
    for (size_t j = 0; j < count; j++)
        distances[j + 1] = distances[j] + half->layers[j].thickness;
    for (size_t i = 0, at = edge->first_mode; i < edge->modes; i++, at++) {
        const fw_dual c = bloch->edge_modes[at];
        profile[0] = (fw_moving_data){c, fw_dmul(bloch->orders[at].symbol, c)};
        fw_moving_profile(moving, bloch->alpha, fw_mode_order(edge, i), c, bloch->face_loads[at],
                          count + 1, distances, work, profile);
        for (size_t j = 0; j < count; j++)
            if (absorbs(variation, half->layers[j].region))
                rates[half->layers[j].region] +=
                    outflow_rate(profile[j]) - outflow_rate(profile[j + 1]);
        if (half->closed && (moving->wall.value.im != 0 || moving->wall.rate.im != 0))
            rates[fw_region_count(&variation->base->scene)] += outflow_rate(profile[count]);
        if (absorbs(variation, half->outer.region))
            rates[half->outer.region] += outflow_rate(profile[count]);
    }
    return FURROW_OK;
}

static fw_status add_cell(fw_pool *scratch, fw_tangent *tangent, double *rates)
{
    const fw_variation *variation = tangent->setting.variation;
    const fw_scene *scene = &variation->base->scene;
    const fw_cell *cell = &tangent->setting.discrete->floquet.schur->cell;
    const bool walls = !fw_is_zero(scene->wall.admittance) || !fw_is_zero(variation->admittance);
    fw_cell_tangent own = {0};
    fw_complex *field = NULL;
    FW_NEW_RAW(scratch, field, 2 * cell->space->element->size);
    for (size_t i = 0; i < cell->count; i++) {
        const size_t region = fw_region_of(cell->space, cell->triangles[i]);
        if (!walls && !absorbs(variation, region))
            continue;
        if (!own.schur)
            FW_TRY(fw_bloch_in_cell(scratch, tangent, &own));
        fw_cell_tangent_gather(&own, i, field);
        fw_form_absorption(own.form, cell->triangles[i], field, rates + region,
                           rates + fw_region_count(scene));
    }
    return FURROW_OK;
}

/* The rows are the sum, each region of the grating but the cover, and the walls. */
fw_status fw_absorbed_rates(fw_pool *scratch, fw_tangent *tangent, const fw_rows *rows,
                            const fw_rows *rates)
{
    const fw_setting *setting = &tangent->setting;
    const fw_moving_half *top = setting->halves + FW_UP;
    const size_t walls = fw_region_count(setting->discrete->scene);
    const fw_dual falling =
        fw_dmul(top->outer.a, fw_moving_beta(top, tangent->bloch.alpha, setting->solution->order));
    double *powers = NULL;
    if (!setting->grating_changes && !setting->variation->incident_changes)
        return FURROW_OK;
    FW_NEW(scratch, powers, walls + 1);
    for (size_t way = 0; way < setting->discrete->floquet.edge_count; way++)
        FW_TRY(add_layers(scratch, tangent, (fw_way)way, powers));
    FW_TRY(add_cell(scratch, tangent, powers));
    for (size_t i = 1; i < rates->count; i++) {
        const double power = powers[i + 1 < rates->count ? i : walls];
        rates->items[i].power = (power - rows->items[i].power * falling.rate.re) / falling.value.re;
        rates->items[0].power += rates->items[i].power;
    }
    return FURROW_OK;
}
