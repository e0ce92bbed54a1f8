#include "tangent/half.h"

#include "base/elementary.h"
#include "problem/incident.h"

#define NOISE 1e-7 /* of a rate, relative to the fastest */

fw_dual fw_moving_xi(fw_moving_momentum alpha, double order)
{
    return fw_dreal(fw_momentum_xi(alpha.value, order), fw_momentum_xi(alpha.rate, 0));
}

fw_moving_momentum fw_moving_direction(fw_dual k, double angle, double rate, double *order)
{
    double sine = 0, cosine = 0;
    fw_direction(angle, &sine, &cosine);
    return (fw_moving_momentum){fw_momentum_of_angle(k.value.re, angle, order),
                                {k.rate.re * sine, k.value.re * cosine * rate * (FW_PI / 180)}};
}

static fw_moving_layer layer_of(const fw_variation *variation, const fw_flat_layer *layer)
{
    return (fw_moving_layer){fw_moving_stiffness(variation, layer->region),
                             fw_moving_wavenumber(variation, layer->region), layer->thickness, 0};
}

fw_status fw_moving_half_new(fw_pool *pool, const fw_variation *variation,
                             const fw_half_space *half, fw_moving_half *moving)
{
    const size_t count = half->layer_count;
    *moving = (fw_moving_half){.half = half,
                               .edge = fw_stratum_rate(variation, half->edge),
                               .outer = layer_of(variation, &half->outer),
                               .wall = {half->wall, {0, 0}}};
    FW_NEW(pool, moving->layers, count);
    moving->face = moving->edge;
    double z = half->edge;
    for (size_t i = 0; i < count; i++) {
        z += half->up * half->layers[i].thickness;
        const double rate = fw_stratum_rate(variation, z);
        moving->layers[i] = layer_of(variation, half->layers + i);
        moving->layers[i].rate = half->up * (rate - moving->face);
        moving->face = rate;
    }
    if (half->closed && variation->base->scene.wall.neumann)
        moving->wall =
            fw_moving_wall(variation, count ? moving->layers[count - 1].a : fw_dreal(1, 0));
    return FURROW_OK;
}

/* The rate of (k - xi) (k + xi), which keeps its digits where one factor nearly vanishes. */
static fw_complex square_rate(fw_dual k, fw_moving_momentum alpha, double order, fw_complex beta)
{
    const double xi = fw_momentum_xi(alpha.value, order);
    const double sign = xi < 0 ? -1 : 1;
    const fw_complex large = {k.value.re + fabs(xi), k.value.im};
    const fw_complex large_rate = {k.rate.re + sign * fw_momentum_xi(alpha.rate, 0), k.rate.im};
    const fw_complex small_rate = {k.rate.re - sign * alpha.rate.base - sign * alpha.rate.offset,
                                   k.rate.im};
    if (fw_is_zero(large_rate) && fw_is_zero(small_rate))
        return fw_c(0, 0);
    return fw_cmadd(fw_cmul(small_rate, large), fw_cdiv(fw_cmul(beta, beta), large), large_rate);
}

fw_dual fw_moving_beta(const fw_moving_half *moving, fw_moving_momentum alpha, double order)
{
    const fw_complex beta = fw_momentum_beta(alpha.value, order, moving->outer.k.value);
    const fw_complex square = square_rate(moving->outer.k, alpha, order, beta);
    return (fw_dual){beta, beta.re == FW_GRAZING || fw_is_zero(square)
                               ? fw_c(0, 0)
                               : fw_cdiv(square, fw_cscale(2, beta))};
}

bool fw_crosses_anomaly(const fw_moving_half *moving, fw_moving_momentum alpha, double order,
                        double speed)
{
    const fw_dual k = moving->outer.k;
    const fw_complex beta = fw_momentum_beta(alpha.value, order, k.value);
    return !moving->half->closed && beta.re == FW_GRAZING &&
           fw_cabs(square_rate(k, alpha, order, beta)) > NOISE * speed * fw_cnorm(k.value);
}

/* sin(z) / z and (cos(z) - that) / z^2 by their series, for |z| < 1/2. */
static void small_angle(fw_complex z, fw_complex *sinc, fw_complex *excess)
{
    const fw_complex square = fw_cmul(z, z);
    *sinc = *excess = fw_c(1, 0);
    for (int n = 16; n > 0; n -= 2) {
        *sinc = fw_caxpy(fw_c(1, 0), -1.0 / (n * (n + 1)), fw_cmul(square, *sinc));
        *excess = fw_caxpy(fw_c(1, 0), -1.0 / (n * (n + 3)), fw_cmul(square, *excess));
    }
    *excess = fw_cscale(-1.0 / 3, *excess);
}

/* A layer, and the beta of one order in it. */
typedef struct passage {
    const fw_moving_layer *layer;
    fw_complex beta;
    fw_dual square;
} passage;

static passage passage_of(const fw_moving_layer *layer, fw_moving_momentum alpha, double order)
{
    const fw_complex beta = fw_momentum_beta(alpha.value, order, layer->k.value);
    return (passage){layer, beta, {fw_cmul(beta, beta), square_rate(layer->k, alpha, order, beta)}};
}

/* Put a share of a layer in front of what is known. The factor exp(i beta d) that keeps its cosine
 * and sine finite cancels, so it is held still, and the rest is a smooth function of beta^2. */
static fw_moving_order cross(fw_moving_order behind, const passage *through, double share)
{
    const double d = share * through->layer->thickness, growth = share * through->layer->rate;
    const fw_dual square = through->square;
    const fw_complex angle = fw_cscale(d, through->beta);
    const fw_dual phase = {fw_cexp(fw_ctimes_i(angle)), {0, 0}};
    const fw_complex twice = fw_cmul(phase.value, phase.value);
    fw_dual cosine = {{(1 + twice.re) / 2, twice.im / 2}, {0, 0}}, sine;
    fw_complex excess; /* (d cosine - sine) / beta^2 */
    if (fw_cnorm(angle) < 0.25) {
        small_angle(angle, &sine.value, &excess);
        sine.value = fw_cscale(d, fw_cmul(phase.value, sine.value));
        excess = fw_cscale(d * d * d, fw_cmul(phase.value, excess));
    } else {
        sine.value = fw_cdiv(fw_c(twice.im / 2, (1 - twice.re) / 2), through->beta);
        excess = fw_cdiv(fw_csub(fw_cscale(d, cosine.value), sine.value), square.value);
    }
    cosine.rate =
        fw_cmul(sine.value, fw_caxpy(fw_cscale(-growth, square.value), -d / 2, square.rate));
    sine.rate = fw_caxpy(fw_cscale(growth, cosine.value), 0.5, fw_cmul(square.rate, excess));
    const fw_dual compliance = fw_ddiv(sine, through->layer->a);
    const fw_dual stiffness = fw_dmul(fw_dmul(through->layer->a, square), sine);
    const fw_dual inverse =
        fw_ddiv(fw_dreal(1, 0), fw_dsub(cosine, fw_dmul(behind.symbol, compliance)));
    const fw_dual passed = fw_dmul(behind.transfer, inverse);
    return (fw_moving_order){fw_dmul(fw_dmadd(stiffness, behind.symbol, cosine), inverse),
                             fw_dmul(passed, phase),
                             fw_dmadd(behind.echo, fw_dmul(passed, behind.transfer), compliance)};
}

fw_moving_order fw_moving_half_order(const fw_moving_half *moving, fw_moving_momentum alpha,
                                     double order, fw_moving_order *behind)
{
    fw_moving_order known = {moving->wall, fw_dreal(1, 0), fw_dreal(0, 0)};
    if (!moving->half->closed)
        known.symbol = fw_dtimes_i(fw_dmul(moving->outer.a, fw_moving_beta(moving, alpha, order)));
    for (size_t i = moving->half->layer_count; i-- > 0;) {
        const passage through = passage_of(moving->layers + i, alpha, order);
        if (behind)
            behind[i] = known;
        known = cross(known, &through, 1);
    }
    return known;
}

static fw_moving_data within(fw_moving_order behind, const passage *through, double share,
                             fw_dual c, fw_dual f)
{
    const fw_moving_order rest = cross(behind, through, fw_max(1 - share, 0));
    const fw_moving_order way =
        cross((fw_moving_order){rest.symbol, fw_dreal(1, 0), fw_dreal(0, 0)}, through, share);
    const fw_dual load = fw_dmul(rest.transfer, f);
    const fw_dual value = fw_dmadd(fw_dmul(way.transfer, c), way.echo, load);
    return (fw_moving_data){value, fw_dmadd(load, rest.symbol, value)};
}

void fw_moving_profile(const fw_moving_half *moving, fw_moving_momentum alpha, double order,
                       fw_dual c, fw_dual f, size_t count, const double *distances,
                       fw_moving_order *work, fw_moving_data *profile)
{
    const size_t layers = moving->half->layer_count;
    fw_moving_half_order(moving, alpha, order, work);
    double start = 0;
    for (size_t i = 0, done = 0; i < layers && done < count; i++) {
        const passage through = passage_of(moving->layers + i, alpha, order);
        const double thickness = moving->layers[i].thickness;
        for (; done < count && (distances[done] <= start + thickness || i + 1 == layers); done++)
            profile[done] = within(work[i], &through, (distances[done] - start) / thickness, c, f);
        c = within(work[i], &through, 1, c, f).value;
        start += thickness;
    }
}

double fw_half_velocity(const fw_moving_half *moving, double distance, double *slope)
{
    double velocity = moving->edge;
    for (size_t i = 0; i < moving->half->layer_count; i++) {
        const fw_moving_layer *layer = moving->layers + i;
        *slope = layer->rate / layer->thickness;
        if (distance <= layer->thickness)
            return velocity + moving->half->up * *slope * distance;
        velocity += moving->half->up * layer->rate;
        distance -= layer->thickness;
    }
    *slope = 0;
    return moving->face;
}
