#include "floquet/half_space.h"

#include "base/elementary.h"

/* The ratio of flux to value that stands for u = 0. Any that dwarfs 1 / rounding will do. */
#define DIRICHLET (-1e60)

static fw_flat_layer layer_of(const fw_scene *scene, size_t region, double thickness)
{
    return (fw_flat_layer){region, scene->media[region].a, fw_wavenumber(scene, region), thickness};
}

static void close_with_wall(const fw_scene *scene, fw_half_space *half)
{
    const fw_complex a = half->layer_count ? half->layers[half->layer_count - 1].a : fw_c(1, 0);
    const fw_complex rate = fw_cmul(fw_c(0, fw_wavenumber(scene, 0).re), scene->wall.admittance);
    half->closed = true;
    half->wall = scene->wall.neumann ? fw_cmul(a, rate) : fw_c(DIRICHLET, 0);
    half->lossy = half->lossy || half->wall.im != 0;
}

fw_status fw_half_space_new(fw_pool *pool, const fw_scene *scene, const fw_survey *survey,
                            double edge, fw_way way, fw_half_space *half)
{
    const size_t count = survey->stratum_count;
    size_t outer = way == FW_UP ? 0 : fw_first_alike(scene, fw_substrate(scene));
    *half = (fw_half_space){.up = way == FW_UP ? 1 : -1, .edge = edge, .face = edge};
    FW_NEW(pool, half->layers, count);
    for (size_t i = 0; i < count; i++) {
        const fw_stratum *stratum = survey->strata + (way == FW_UP ? count - 1 - i : i);
        const size_t before = way == FW_UP ? stratum->below : stratum->above;
        const double thickness = half->up * (stratum->z - half->face);
        if (thickness <= 0)
            continue;
        if (fw_is_solid(scene->media[before])) {
            outer = before;
            break;
        }
        half->layers[half->layer_count++] = layer_of(scene, before, thickness);
        half->lossy = half->lossy || fw_is_lossy(scene->media[before]);
        half->face = stratum->z;
        outer = way == FW_UP ? stratum->above : stratum->below;
    }
    half->outer = layer_of(scene, outer, 0);
    half->transparent = fw_is_transparent(scene->media[outer]);
    half->lossy = half->lossy || fw_is_lossy(scene->media[outer]);
    if (fw_is_solid(scene->media[outer]))
        close_with_wall(scene, half);
    return FURROW_OK;
}

static fw_complex damped_beta(const fw_flat_layer *layer, fw_momentum alpha, double order,
                              double damping)
{
    const fw_complex beta = fw_momentum_beta(alpha, order, layer->k);
    return damping == 0 ? beta : fw_csqrt(fw_cmadd(fw_c(0, damping), beta, beta));
}

/* sin(z) / z by its series, for |z| < 1/2. */
static fw_complex small_sinc(fw_complex z)
{
    const fw_complex square = fw_cmul(z, z);
    fw_complex sum = {1, 0};
    for (int n = 16; n > 0; n -= 2)
        sum = fw_caxpy(fw_c(1, 0), -1.0 / (n * (n + 1)), fw_cmul(square, sum));
    return sum;
}

/* Put a thickness d of a layer in front of what is known. Its cosine and sine are taken times
 * exp(i beta d), so nothing overflows however thick or lossy it is. */
static fw_dtn_order cross(fw_dtn_order behind, const fw_flat_layer *layer, fw_complex beta,
                          double d)
{
    const fw_complex angle = fw_cscale(d, beta);
    const fw_complex phase = fw_cexp(fw_ctimes_i(angle));
    const fw_complex twice = fw_cmul(phase, phase);
    const fw_complex cosine = {(1 + twice.re) / 2, twice.im / 2};
    const fw_complex sine = fw_cnorm(angle) < 0.25 /* over beta */
                                ? fw_cscale(d, fw_cmul(phase, small_sinc(angle)))
                                : fw_cdiv(fw_c(twice.im / 2, (1 - twice.re) / 2), beta);
    const fw_complex compliance = fw_cdiv(sine, layer->a);
    const fw_complex stiffness = fw_cmul(fw_cmul(layer->a, fw_cmul(beta, beta)), sine);
    const fw_complex share =
        fw_cdiv(fw_c(1, 0), fw_csub(cosine, fw_cmul(behind.symbol, compliance)));
    const fw_complex passed = fw_cmul(behind.transfer, share);
    return (fw_dtn_order){fw_cmul(fw_cmadd(stiffness, behind.symbol, cosine), share),
                          fw_cmul(passed, phase),
                          fw_cmadd(behind.echo, fw_cmul(passed, behind.transfer), compliance)};
}

/* From the face to the edge. If `behind` is not NULL it gets what lies behind each layer. */
static fw_dtn_order cross_all(const fw_half_space *half, fw_momentum alpha, double order,
                              double damping, fw_dtn_order *behind)
{
    fw_dtn_order known = {half->wall, {1, 0}, {0, 0}};
    if (!half->closed)
        known.symbol =
            fw_ctimes_i(fw_cmul(half->outer.a, damped_beta(&half->outer, alpha, order, damping)));
    for (size_t i = half->layer_count; i-- > 0;) {
        const fw_flat_layer *layer = half->layers + i;
        if (behind)
            behind[i] = known;
        known = cross(known, layer, damped_beta(layer, alpha, order, damping), layer->thickness);
    }
    return known;
}

fw_dtn_order fw_half_space_order(const fw_half_space *half, fw_momentum alpha, double order,
                                 double damping)
{
    return cross_all(half, alpha, order, damping, NULL);
}

/* At a depth into a layer that has the value c on its near side. */
static fw_cauchy_data within(fw_dtn_order behind, const fw_flat_layer *layer, fw_complex beta,
                             double depth, fw_complex c, fw_complex f)
{
    const fw_dtn_order rest = cross(behind, layer, beta, fw_max(layer->thickness - depth, 0));
    const fw_dtn_order way = cross((fw_dtn_order){rest.symbol, {1, 0}, {0, 0}}, layer, beta, depth);
    const fw_complex load = fw_cmul(rest.transfer, f);
    const fw_complex value = fw_cmadd(fw_cmul(way.transfer, c), way.echo, load);
    return (fw_cauchy_data){value, fw_cmadd(load, rest.symbol, value)};
}

void fw_half_space_profile(const fw_half_space *half, fw_momentum alpha, double order, fw_complex c,
                           fw_complex f, size_t count, const double *distances, fw_dtn_order *work,
                           fw_cauchy_data *profile)
{
    cross_all(half, alpha, order, 0, work);
    double start = 0;
    for (size_t i = 0, done = 0; i < half->layer_count && done < count; i++) {
        const fw_flat_layer *layer = half->layers + i;
        const fw_complex beta = fw_momentum_beta(alpha, order, layer->k);
        const double end = start + layer->thickness;
        for (; done < count && (distances[done] <= end || i + 1 == half->layer_count); done++)
            profile[done] = within(work[i], layer, beta, distances[done] - start, c, f);
        c = within(work[i], layer, beta, layer->thickness, c, f).value;
        start = end;
    }
}

const fw_flat_layer *fw_layer_at(const fw_half_space *half, double distance)
{
    const fw_flat_layer *layer = half->layers;
    double end = layer->thickness;
    while (distance > end && layer + 1 < half->layers + half->layer_count)
        end += (++layer)->thickness;
    return layer;
}

double fw_fringes(const fw_half_space *half)
{
    double phase = 0;
    double decay = 0;
    for (size_t i = 0; i < half->layer_count; i++) {
        decay += half->layers[i].k.im * half->layers[i].thickness;
        phase += decay < 20 ? half->layers[i].k.re * half->layers[i].thickness : 0;
    }
    return phase / FW_PI;
}
