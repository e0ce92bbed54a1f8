/* How far a result is from what else is known of it, as a share of what the tolerances allow. */
#ifndef TRIAL_JUDGE_H
#define TRIAL_JUDGE_H

#include "solve/trial/waves.h"

typedef struct answer {
    furrow_status status;
    char message[1024];
    furrow_summary summary;
    double claim; /* the error that it admits to */
    size_t count[GROUPS];
    furrow_item items[GROUPS][MOST_ITEMS];
} answer;

static inline void take_answer(const bench *at, furrow_status status, answer *a)
{
    memset(a, 0, sizeof *a);
    a->status = status ? status : furrow_solve(at->solver, at->description);
    a->summary.size = sizeof a->summary;
    a->claim = HUGE_VAL;
    if (a->status)
        snprintf(a->message, sizeof a->message, "%s", furrow_message(at->context));
    if (status || furrow_get_summary(at->solver, &a->summary))
        return;
    a->claim =
        a->status ? fmax(a->summary.error_estimate, a->summary.tolerance) : a->summary.tolerance;
    for (size_t g = 0; g < GROUPS; g++) {
        a->count[g] = furrow_count(at->solver, (furrow_group)g);
        REQUIRE(a->count[g] <= MOST_ITEMS);
        for (size_t i = 0; i < a->count[g]; i++) {
            a->items[g][i].size = sizeof a->items[g][i];
            CHECK(furrow_get_item(at->solver, (furrow_group)g, i, &a->items[g][i]) == FURROW_OK);
        }
    }
}

static inline furrow_complex scaled(double factor, furrow_complex a)
{
    return (furrow_complex){factor * a.re, factor * a.im};
}

static inline double size_of(furrow_complex a)
{
    return hypot(a.re, a.im);
}

/* Unlike fmax, it keeps a NaN. */
static inline double worse(double a, double b)
{
    return a > b || isnan(a) ? a : b;
}

static inline bool holds_orders(size_t group)
{
    return group == FURROW_ORDERS || group == FURROW_TRANSMITTED;
}

/* A member as the plain view would give it. */
static inline furrow_complex plain_value(const scene *s, const view *v, size_t group,
                                         const furrow_item *item)
{
    if (group >= FURROW_DETECTORS) {
        const bool none =
            group == FURROW_CROSS_SECTION && isnan(item->power) && s->substrate.index.im > 0;
        return (furrow_complex){none ? 0 : item->power / (group == FURROW_ABSORBED ? 1 : v->unit),
                                0};
    }
    const bool far = group == FURROW_FAR_FIELD || group == FURROW_FAR_FIELD_BELOW;
    const double size = far ? 1 / sqrt(v->unit) : 1, k = 2 * PI / s->wavelength;
    if (s->physics == UNPOLARISED)
        return (furrow_complex){size * item->magnitude, 0};
    /* A plane wave has its phase from the origin, and so have the orders and the far fields. */
    const double in = v->sense * s->angle * PI / 180, out = item->angle * PI / 180;
    double phase = 0;
    if (s->incident == FURROW_PLANE)
        phase -= k * s->cover.index.re * (sin(in) * v->shift.x - cos(in) * v->shift.z);
    if (group == FURROW_ORDERS || group == FURROW_FAR_FIELD)
        phase += k * s->cover.index.re * (sin(out) * v->shift.x + cos(out) * v->shift.z);
    else if (group != FURROW_PROBES)
        phase += k * s->substrate.index.re * (sin(out) * v->shift.x - cos(out) * v->shift.z);
    return times(item->value, polar(size, phase));
}

/* What the tolerance of a group is relative to. */
static inline double scale_of(const scene *s, const answer *a, size_t group)
{
    const view v = plain_view(s);
    double size = holds_orders(group) || group == FURROW_ABSORBED ? 0.01 : 0;
    for (size_t i = 0; i < a->count[group]; i++)
        size = worse(size, size_of(plain_value(s, &v, group, &a->items[group][i])));
    return size;
}

static inline const furrow_item *twin_of(const answer *other, const view *v, size_t group,
                                         size_t index, long order)
{
    if (!holds_orders(group))
        return index < other->count[group] ? &other->items[group][index] : NULL;
    for (size_t i = 0; i < other->count[group]; i++)
        if (other->items[group][i].order == order * (long)v->periods * (long)v->sense)
            return &other->items[group][i];
    return NULL;
}

/* The largest difference in a group from the same scene in another view, relative to its scale. */
static inline double difference(const scene *s, const answer *a, const view *v, const answer *other,
                                size_t group)
{
    const view plain = plain_view(s);
    size_t count = a->count[group];
    if (group == FURROW_ABSORBED && count != other->count[group])
        count =
            count && other->count[group] ? 1 : 0; /* the bodies differ, and the total does not */
    if (a->status && scale_of(s, a, group) < 1e-16 && strstr(a->message, "zero to within rounding"))
        return 0;
    double worst = 0;
    for (size_t i = 0; i < count; i++) {
        const furrow_item *item = &a->items[group][i],
                          *twin = twin_of(other, v, group, i, item->order);
        if (!twin && holds_orders(group) && fabs(item->angle) > 89.9999)
            continue;
        const double miss =
            twin ? distance(plain_value(s, &plain, group, item), plain_value(s, v, group, twin))
                 : NAN;
        worst = worse(worst, miss == 0 ? 0 : miss / scale_of(s, a, group));
    }
    return worst;
}

static inline furrow_complex over(furrow_complex a, furrow_complex b)
{
    return scaled(1 / (b.re * b.re + b.im * b.im), times(a, (furrow_complex){b.re, -b.im}));
}

static inline furrow_complex plus(furrow_complex a, double factor, furrow_complex b)
{
    return (furrow_complex){a.re + factor * b.re, a.im + factor * b.im};
}

/* The a of div(a grad u) + k^2 b u = 0. */
static inline furrow_complex stiffness(const scene *s, material m)
{
    const furrow_complex one = {1, 0};
    return s->physics == TM ? over(one, times(m.index, m.index))
                            : scaled(s->physics == FLUID ? 1 / m.density : 1, one);
}

/* Solves the scene again with source and receiver exchanged. */
static inline double reciprocity(const scene *s, const bench *at, const answer *a, text *words)
{
    static answer back;
    static scene turned;
    const size_t group = s->incident == FURROW_POINT ? FURROW_PROBES : FURROW_FAR_FIELD;
    if (s->physics == UNPOLARISED || s->incident > FURROW_POINT || !a->count[group])
        return 0;
    double ratio = 1;
    turned = *s;
    turned.below_count = turned.detector_count = 0;
    turned.cross_section = false;
    if (s->incident == FURROW_POINT) {
        ratio = stiffness(s, material_at(s, at->description, s->source)).re /
                stiffness(s, material_at(s, at->description, s->probes[0])).re;
        turned.source = s->probes[0];
        turned.probes[0] = s->source;
        turned.probe_count = 1;
        turned.angle_count = 0;
    } else {
        turned.angle = -s->angles[0];
        turned.angles[0] = -s->angle;
        turned.probe_count = 0;
    }
    const view v = plain_view(s);
    describe(words, &turned, &v);
    take_answer(at, furrow_case_parse(at->description, "test.case", words->bytes, words->length),
                &back);
    if (!back.count[group])
        return back.status == FURROW_NOT_CONVERGED || back.status == FURROW_CANCELLED ? 0 : NAN;
    const double miss =
        distance(a->items[group][0].value, scaled(ratio, back.items[group][0].value));
    return miss == 0 ? 0
                     : miss / (a->claim * scale_of(s, a, group) +
                               back.claim * ratio * scale_of(s, &back, group));
}

/* The efficiencies and the absorbed share of a plane wave sum to 1. */
static inline double energy(const scene *s, const answer *a)
{
    if (s->incident != FURROW_PLANE)
        return 0;
    double sum = a->count[FURROW_ABSORBED] ? a->items[FURROW_ABSORBED][0].power : 0;
    double allowed = a->claim * scale_of(s, a, FURROW_ABSORBED);
    for (size_t group = 0; group < GROUPS; group++)
        for (size_t i = 0; holds_orders(group) && i < a->count[group]; i++) {
            const furrow_item *item = &a->items[group][i];
            const double share = a->claim * scale_of(s, a, group) / item->magnitude;
            sum += item->efficiency;
            allowed += item->efficiency > 0 ? item->efficiency * share * (2 + share) : 0;
        }
    return fabs(sum - 1) / allowed;
}

/* The normal wavenumber over k. */
static inline furrow_complex normal_part(material m, double along)
{
    furrow_complex square = times(m.index, m.index);
    square.re -= along * along;
    return polar(sqrt(size_of(square)), atan2(fabs(square.im), square.re) / 2);
}

/* Order 0 of a flat stack against its transfer matrices, which carry u and i a (du/dz) / k up. */
static inline double flat_stack(const scene *s, const answer *a)
{
    if (!s->flat || s->incident != FURROW_PLANE || s->physics == UNPOLARISED)
        return 0;
    const double along = s->cover.index.re * sin(s->angle * PI / 180);
    const material last = material_of(s, s->layer_count);
    furrow_complex u = {1, 0}, flux = {0, 0};
    if (!is_solid(s->substrate))
        flux = times(stiffness(s, s->substrate), normal_part(s->substrate, along));
    else if (s->wall == IMPEDANCE)
        flux = over(scaled(s->cover.index.re, stiffness(s, last)), s->impedance);
    else if (s->wall == DIRICHLET) {
        u.re = 0;
        flux.re = 1;
    }
    for (size_t i = s->layer_count; i-- > 0;) {
        const furrow_complex beta = normal_part(s->layers[i].material, along);
        const furrow_complex y = times(stiffness(s, s->layers[i].material), beta);
        const double depth = 4 * PI / s->wavelength * ((i ? s->depths[i - 1] : 0) - s->depths[i]);
        const furrow_complex down = plus(times(y, u), 1, flux);
        const furrow_complex up =
            times(plus(times(y, u), -1, flux), polar(exp(-depth * beta.im), depth * beta.re));
        u = plus(down, 1, up);
        flux = times(y, plus(down, -1, up));
    }
    u = scaled(stiffness(s, s->cover).re * s->cover.index.re * cos(s->angle * PI / 180), u);
    const view v = plain_view(s);
    const furrow_item *mirrored = twin_of(a, &v, FURROW_ORDERS, 0, 0);
    const furrow_complex exact = over(plus(u, -1, flux), plus(u, 1, flux));
    /* At the substrate's critical angle, the rounding of the angle counts by its square root. */
    const bool critical = size_of(normal_part(s->substrate, along)) < 1e-6;
    return mirrored ? distance(mirrored->value, exact) /
                          (a->claim * scale_of(s, a, FURROW_ORDERS) + (critical ? 1e-6 : 0))
                    : NAN;
}

#endif
