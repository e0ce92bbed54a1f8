#include "mesh/boundary/sizing.h"

#include "base/elementary.h"

/* The degree is chosen for waves, and a field that only decays gets this share of their phase. */
#define DECAY_PHASE 0.6
#define MOST_COLUMNS 1e7 /* far past the limit on triangles */

static size_t columns_for(const fw_resolution *resolution, double wave)
{
    const double columns = ceil(fw_min(wave / resolution->phase - 1e-9, MOST_COLUMNS));
    return fw_larger(resolution->columns, (size_t)fw_max(columns, 0));
}

static fw_region_size size_of(const fw_sizing *sizing, size_t region)
{
    const fw_resolution *resolution = sizing->resolution;
    const fw_complex k = fw_wavenumber(sizing->scene, region);
    fw_region_size size = {.solid = fw_is_solid(sizing->scene->media[region]),
                           .wave = fw_cabs(k) / (fw_has_skin(k) ? DECAY_PHASE : 1),
                           .decay = k.im,
                           .columns = resolution->columns,
                           .origin = sizing->strip->top};
    const size_t columns = columns_for(resolution, size.wave);
    size.has_skin = fw_has_skin(k) && (double)columns > 1.3 * (double)resolution->columns;
    if (!size.has_skin)
        size.columns = columns;
    return size;
}

fw_status fw_sizing_new(fw_pool *pool, const fw_scene *scene, const fw_survey *survey,
                        const fw_strip *strip, const fw_resolution *resolution, fw_sizing *sizing)
{
    *sizing = (fw_sizing){scene, survey, strip, resolution, resolution->degree + 2, NULL};
    FW_NEW(pool, sizing->regions, fw_region_count(scene));
    for (size_t region = 0; region < fw_region_count(scene); region++)
        sizing->regions[region] = size_of(sizing, region);
    if (!strip->open_below)
        return FURROW_OK;
    /* The lattice on the bottom edge stands on it, and has its columns if it can. */
    const fw_point above = {strip->left, strip->bottom + 10 * FW_CONTACT};
    const size_t lowest = fw_region_at(survey, false, above, NULL);
    fw_region_size *size = sizing->regions + lowest;
    if (lowest != 0) {
        size->origin = strip->bottom;
        if (!size->has_skin)
            size->columns = fw_larger(size->columns, resolution->bottom_columns);
    }
    return FURROW_OK;
}

/* Between a of opposite signs runs a plasmon, with a1 sqrt(q^2 - k1^2) + a2 sqrt(q^2 - k2^2)
 * = 0. */
static double plasmon_wavenumber(const fw_scene *scene, fw_medium one, fw_medium other)
{
    if (one.a.re * other.a.re >= 0)
        return 0;
    const double above = fw_cabs(fw_csub(fw_cmul(one.a, one.b), fw_cmul(other.a, other.b)));
    const double below = fw_cabs(fw_csub(fw_cmul(one.a, one.a), fw_cmul(other.a, other.a)));
    return scene->k * sqrt(above / fw_max(below, 1e-3 * fw_cnorm(one.a)));
}

size_t fw_interface_columns(const fw_sizing *sizing, size_t left, size_t right)
{
    const fw_medium *media = sizing->scene->media;
    const double plasmon = plasmon_wavenumber(sizing->scene, media[left], media[right]);
    /* The margin keeps the plasmon of a good metal on the lattice of its dielectric. */
    return fw_larger(fw_larger(sizing->regions[left].columns, sizing->regions[right].columns),
                     columns_for(sizing->resolution, plasmon / 1.1));
}

double fw_interface_contrast(const fw_sizing *sizing, size_t left, size_t right)
{
    const fw_medium *media = sizing->scene->media;
    if (sizing->regions[left].has_skin || sizing->regions[right].has_skin)
        return 1;
    const double difference = fw_cabs(fw_csub(media[left].a, media[right].a));
    return difference / fw_max(fw_cabs(fw_cadd(media[left].a, media[right].a)), difference);
}
