#include "io/model/wave.h"

#include "base/elementary.h"

/* The golden section keeps the orders that do not exist as far from grazing as any number can. */
#define OWN_WAVELENGTHS 0.6180339887

double fw_own_period(const fw_model *model, double least)
{
    const double wavelength = model->settings->symbols.values[FW_KEY_WAVELENGTH] /
                              fw_refractive_index(model->problem.scene.media[0]).re;
    const double whole = fw_max(0, ceil(least / wavelength - OWN_WAVELENGTHS));
    return (fw_min(whole, FW_MOST_WAVELENGTHS - 1) + OWN_WAVELENGTHS) * wavelength;
}

static fw_status read_impedance(fw_model *model, fw_wall *wall)
{
    double given[2] = {0, 0};
    FW_TRY(fw_model_numbers(model, FW_KEY_IMPEDANCE, 2, given));
    const fw_complex impedance = fw_c(given[0], given[1]);
    const double size = fw_cabs(impedance);
    if (impedance.re < 0)
        return FW_REFUSE(model->settings, FW_KEY_IMPEDANCE,
                         "its real part must not be negative, since that means gain; it is %g",
                         impedance.re);
    if (size > 0 && (fw_passes(size, FW_LARGEST_INDEX) || fw_passes(1 / FW_LARGEST_INDEX, size)))
        return FW_REFUSE(model->settings, FW_KEY_IMPEDANCE,
                         "must be 0 or have a magnitude from %g to %g, not %g; use boundary = %s",
                         1 / FW_LARGEST_INDEX, FW_LARGEST_INDEX, size,
                         size > 1 ? "neumann" : "dirichlet");
    *wall = (fw_wall){size > 0, size > 0 ? fw_cdiv(fw_c(1, 0), impedance) : impedance};
    return FURROW_OK;
}

/* A polarisation makes the default that of a perfect conductor. */
static fw_status make_walls(fw_model *model)
{
    fw_problem *problem = &model->problem;
    const size_t boundary = fw_word_of(model->settings, FW_KEY_BOUNDARY);
    const size_t polarisation = fw_word_of(model->settings, FW_KEY_POLARISATION);
    fw_wall *wall = &problem->scene.wall;
    *wall = (fw_wall){boundary == FW_NONE ? polarisation == FW_TM : boundary == FW_NEUMANN, {0, 0}};
    if (boundary == FW_IMPEDANCE)
        FW_TRY(read_impedance(model, wall));
    problem->unpolarised = polarisation == FW_UNPOLARISED;
    problem->tm_wall = (fw_wall){wall->neumann || boundary == FW_NONE, wall->admittance};
    problem->has_materials = fw_cnorm(wall->admittance) > 0;
    for (size_t i = 0; i < fw_region_count(&problem->scene); i++) {
        const fw_medium medium = problem->scene.media[i];
        if (!fw_is_solid(medium) && !fw_same_medium(medium, (fw_medium){{1, 0}, {1, 0}}))
            problem->has_materials = true;
    }
    return FURROW_OK;
}

/* A wave that dies within a wavelength of its own does not count. */
static fw_status check_media(const fw_model *model)
{
    const fw_scene *scene = &model->problem.scene;
    for (size_t i = 1; i < fw_region_count(scene); i++) {
        const fw_complex k = fw_wavenumber(scene, i);
        if (fw_passes(k.re / (2 * FW_PI), FW_MOST_DENSE_WAVELENGTHS) && 2 * FW_PI * k.im < k.re)
            return FW_REFUSE_ITEM(model->settings, model->fillings[i].key, model->fillings[i].item,
                                  "there are %g of its wavelengths per period; the limit is %d",
                                  k.re / (2 * FW_PI), FW_MOST_DENSE_WAVELENGTHS);
    }
    return FURROW_OK;
}

fw_status fw_make_wave(fw_model *model, double period)
{
    const fw_settings *settings = model->settings;
    const double *values = settings->symbols.values;
    const size_t key = fw_wave_key(settings);
    model->problem.period = period;
    model->problem.scene.k = key == FW_KEY_WAVENUMBER
                                 ? values[key] * period
                                 : 2 * FW_PI * (period / values[FW_KEY_WAVELENGTH]);
    const double ratio = fw_wavelengths_per_period(&model->problem);
    if (fw_passes(ratio, FW_MOST_WAVELENGTHS) || fw_passes(FW_LEAST_WAVELENGTHS, ratio))
        return FW_REFUSE(settings, key,
                         "there are %g wavelengths per period; the limits are %g and %d (is every "
                         "length in the same unit?)",
                         ratio, FW_LEAST_WAVELENGTHS, FW_MOST_WAVELENGTHS);
    FW_TRY(check_media(model));
    return make_walls(model);
}
