/* Random surfaces, defects, layers and bodies. No two random numbers are drawn in one expression,
 * since compilers differ in the order. */
#ifndef TRIAL_SHAPES_H
#define TRIAL_SHAPES_H

#include "solve/trial/scene.h"

typedef enum family {
    ALL,
    CORNERS_ON_CURVES,
    BODIES,
    SCANS,
    LARGE,
    FAMILIES
} family;

static const char *const family_names[FAMILIES] = {"all", "corners", "bodies", "scans", "large"};

/* FAMILIES if there is none of that name. */
static inline family family_named(const char *name)
{
    family kind = ALL;
    while (kind < FAMILIES && strcmp(name, family_names[kind]) != 0)
        kind++;
    return kind;
}

#define FORMULA(p, ...)                                                                            \
    snprintf((p)->formula + strlen((p)->formula), sizeof(p)->formula - strlen((p)->formula),       \
             __VA_ARGS__)

static inline void add_corner(profile *p, double x, double z)
{
    p->corners[p->count++] = (point){x, z};
}

/* Whole twentieths, on which shapes meet exactly. */
static inline double twentieths(scene *s, int low, int high)
{
    return floor(uniform(s, low, high + 1)) / 20;
}

/* Corners from x to x + width, a third of them with a wall. */
static inline void draw_corners(scene *s, profile *p, double x, double width, double low,
                                double high)
{
    const size_t count = 2 + choice(s, 3);
    for (size_t i = 0; i <= count; i++) {
        const bool inner = i > 0 && i < count;
        const double at =
            x + width * ((double)i + (inner ? uniform(s, -0.4, 0.4) : 0)) / (double)count;
        for (int repeat = inner && chance(s, 0.33); repeat >= 0; repeat--)
            add_corner(p, at, uniform(s, low, high));
    }
}

/* A scan from x to x + width of a blaze with round or sharp tips, which ends at its first height.
 * It has noise or rounded heights, but little enough for the tolerance to be within reach. */
static inline void draw_samples(scene *s, profile *p, double x, double width, double depth)
{
    const size_t count = (size_t)logarithmic(s, MOST_CORNERS, MOST_SAMPLES * fmin(width, 1));
    const double step = width / (double)count;
    const double skew = chance(s, 0.5) ? uniform(s, 0, 0.9) : 0, jitter = chance(s, 0.3) ? 0.4 : 0;
    const double loudest = fmin(sqrt(s->tolerance * step * s->wavelength / 20), step / 10);
    const double noise = chance(s, 0.6) ? loudest * logarithmic(s, 1e-2, 1) : 0;
    const bool sharp = chance(s, 0.3), rounded = noise > 0 && chance(s, 0.3);
    for (size_t i = 0; i < count; i++) {
        const double along = step * ((double)i + (i ? uniform(s, -jitter, jitter) : 0));
        const double phase = 2 * PI * along / width;
        const double wave = sin(phase + atan2(skew * sin(phase), 1 - skew * cos(phase)) / 2);
        const double z = 0.9 * depth * (sharp ? asin(wave) / (PI / 2) : wave);
        add_corner(p, x + along,
                   rounded ? noise * floor(z / noise) : z + uniform(s, -noise, noise));
    }
    add_corner(p, x + width, p->corners[0].z);
}

static inline void add_sine(scene *s, profile *p, double size, size_t waves)
{
    FORMULA(p, "%s%.6g*sin(%zu*pi*$ + %.4f)", p->formula[0] ? " + " : "", size, 2 * waves,
            uniform(s, 0, 7));
}

static inline void add_block(profile *p, double x, double width, double outside, double inside)
{
    add_corner(p, x, outside);
    add_corner(p, x, inside);
    add_corner(p, x + width, inside);
    add_corner(p, x + width, outside);
}

enum {
    LEVEL,
    LAMELLAR,
    WAVY,
    RIPPLED,
    CUSPED,
    CLIPPED,
    STEPPED,
    CORNERED,
    FIN_OR_SLOT,
    SAMPLED,
    SURFACES
};

/* Between -depth and depth. */
static inline void draw_surface(scene *s, size_t kind, double depth)
{
    profile *p = &s->surface;
    const double phase = uniform(s, 0, 1), share = uniform(s, -0.8, 0.8);
    s->low = -depth;
    s->high = depth;
    s->flat = kind == LEVEL;
    if (kind == LEVEL) {
        FORMULA(p, "0");
        s->low = s->high = 0;
    } else if (kind == LAMELLAR) {
        const double x = twentieths(s, -10, 0), width = twentieths(s, 3, 16);
        s->low = -twentieths(s, 1, 8);
        s->high = 0;
        add_block(p, x, width, s->low, 0);
    } else if (kind == WAVY) {
        for (size_t n = 1 + choice(s, 3); n > 0; n--)
            add_sine(s, p, depth * uniform(s, 0.1, 0.54) / (double)n, n);
    } else if (kind == RIPPLED) {
        const double size = logarithmic(s, 1e-5, 3e-3);
        add_sine(s, p, size, (size_t)logarithmic(s, 6, 48));
        if (chance(s, 0.6))
            add_sine(s, p, depth * 0.8, 1);
    } else if (kind == CUSPED) {
        FORMULA(p, "%.6g*abs(sin(pi*($ + %.4f)))", either_sign(s, depth), phase);
    } else if (kind == CLIPPED) {
        FORMULA(p, "%.6g*max(sin(2*pi*($ + %.4f)), %.4f)", either_sign(s, depth), phase,
                1.24 * share);
    } else if (kind == STEPPED) {
        FORMULA(p, "%.6g*sign(sin(2*pi*($ + %.4f)) + %.4f)", depth * logarithmic(s, 0.01, 0.5),
                phase, share);
        add_sine(s, p, depth / 2, 1);
    } else if (kind == CORNERED) {
        draw_corners(s, p, phase, 1, -depth, depth);
    } else if (kind == SAMPLED) {
        draw_samples(s, p, phase, 1, 0.7 * depth);
    } else {
        const double top = either_sign(s, depth);
        add_block(p, phase, logarithmic(s, 1e-3, 0.05), -top, top);
    }
}

enum {
    SMOOTH,
    BUMP,
    FAINT,
    NEEDLE,
    SLAB,
    ROUND,
    NOTCH,
    OUTLINE,
    SCANNED,
    DEFECTS
};

/* `stretch` makes it so many times wider than usual. */
static inline void draw_defect(scene *s, size_t kind, double depth, double stretch)
{
    profile *p = &s->defect;
    const double centre = uniform(s, -1, 1),
                 half = stretch * logarithmic(s, 0.02, chance(s, 0.3) ? 1.2 : 0.4);
    const double height = fmin(uniform(s, 0.1, 1.5) * depth, 3 * half),
                 size = either_sign(s, height);
    char u[80];
    snprintf(u, sizeof u, "(($ - %.17g)/%.17g)", centre, half);
    s->defect_from = centre - half;
    s->defect_to = centre + half;
    if (kind == SMOOTH)
        FORMULA(p, "%.6g*cos(pi*%s/2)^2", size, u);
    else if (kind == BUMP)
        FORMULA(p, "%.6g*exp(1 - 1/max(1 - %s^2, 1e-9))", size, u);
    else if (kind == FAINT)
        FORMULA(p, "%.6g*cos(pi*%s/2)^4", size * fmin(1, s->tolerance > 1e-6 ? 1e-3 : 1e-1), u);
    else if (kind == NEEDLE)
        FORMULA(p, "%.6g*exp(-(%s*40)^2)", size / 10, u);
    else if (kind == SLAB)
        FORMULA(p, "%.6g*(0.5 + %s/3)", size, u);
    else if (kind == ROUND)
        FORMULA(p, "%.6g*(sqrt(1.1 - %s^2) - sqrt(0.1))", size, u);
    else if (kind == NOTCH)
        FORMULA(p, "%.6g*(1 - abs(%s))", size, u);
    else if (kind == OUTLINE)
        draw_corners(s, p, centre - half, 2 * half, -height, height);
    else
        draw_samples(s, p, centre - half, 2 * half, size / 3);
}

static inline material draw_material(scene *s, bool may_be_solid)
{
    const double kind = uniform(s, 0, 1), index = uniform(s, 1.1, 2.4);
    if (may_be_solid && (s->physics == MIRROR || chance(s, 0.25)))
        return (material){{0, 0}, 0};
    if (s->physics == FLUID) {
        const double loss = kind < 0.6 ? 0 : logarithmic(s, 1e-4, 0.2);
        return (material){{index - 0.6, loss}, logarithmic(s, 0.2, 8)};
    }
    if (kind < 0.55)
        return (material){{kind < 0.05 ? 3.5 : index, 0}, 0};
    if (kind < 0.82)
        return (material){{index, logarithmic(s, 1e-4, 1)}, 0};
    const double real = uniform(s, 0.15, 1.2);
    return (material){{real, uniform(s, 3, 7)}, 0};
}

static inline void draw_layers(scene *s, size_t count)
{
    double low = s->low;
    for (; s->layer_count < count; s->layer_count++) {
        layer *l = &s->layers[s->layer_count];
        const double kind = uniform(s, 0, 1),
                     thickness = logarithmic(s, chance(s, 0.2) ? 2e-3 : 0.05, 0.4);
        l->material = draw_material(s, false);
        low -= thickness;
        if (kind < 0.3) {
            l->thickness = thickness;
        } else if (kind < 0.5 && !s->flat && s->layer_count == 0) {
            FORMULA(&l->face, "%.6g", chance(s, 0.5) ? s->low : uniform(s, s->low, s->high));
        } else if (kind < 0.6) {
            FORMULA(&l->face, "%.6g", low);
            add_sine(s, &l->face, fmin(0.15, thickness * uniform(s, 0.2, 2)), 1);
            s->flat = false;
        } else {
            FORMULA(&l->face, "%.17g", low);
        }
        s->depths[s->layer_count] = low;
    }
}

/* A circle that touches the one before it, or misses it by little. */
static inline void place_against(scene *s, body *b, const body *other, double radius)
{
    const double angle = uniform(s, 0, 2 * PI),
                 gap = chance(s, 0.6) ? 0 : logarithmic(s, 1e-5, 1e-2);
    const double apart = other->radii.x + radius + either_sign(s, gap);
    b->centre = (point){other->centre.x + apart * cos(angle), other->centre.z + apart * sin(angle)};
    b->radii = (point){radius, radius};
}

static inline void draw_body(scene *s, bool repeats)
{
    body *b = &s->bodies[s->body_count++];
    const body *before = s->body_count > 1 ? b - 1 : NULL;
    const bool aligned = chance(s, 0.6);
    const double x = aligned ? twentieths(s, -10, 10) : uniform(s, -0.7, 0.7);
    const double z = chance(s, 0.4) ? s->high
                     : aligned      ? twentieths(s, -6, 4)
                                    : uniform(s, -0.4, 0.3);
    const double high =
        aligned ? twentieths(s, 1, 5) : logarithmic(s, chance(s, 0.2) ? 1e-3 : 0.05, 0.3);
    const double wide =
        aligned ? twentieths(s, 1, chance(s, 0.1) ? 30 : 8) : high * logarithmic(s, 0.3, 3);
    const double kind = uniform(s, 0, 1);
    if (before && kind < 0.12) {
        *b = *before;
    } else if (before && !before->count && before->radii.x == before->radii.z && kind < 0.35) {
        place_against(s, b, before, high);
    } else if (kind < 0.55) {
        b->centre = (point){x, z + high};
        b->radii = (point){kind < 0.42 ? high : wide, high};
    } else if (kind < 0.82) {
        b->count = 2;
        b->corners[0] = (point){x, z};
        b->corners[1] = (point){x + wide, z + 2 * high};
    } else {
        const double lean = wide * twentieths(s, -8, 8);
        b->corners[b->count++] = (point){x, z};
        b->corners[b->count++] = (point){x + wide, z};
        b->corners[b->count++] = (point){x + wide + lean, z + 2 * high};
        if (chance(s, 0.6))
            b->corners[b->count++] = (point){x - wide / 4, z + 2 * high};
    }
    b->repeats = repeats;
    /* A defect that is sealed in a solid scatters nothing. */
    const double top = b->count ? b->corners[b->count - 1].z : b->centre.z + b->radii.z;
    if (!repeats && is_solid(s->substrate) && top < s->high + 1e-3) {
        const double lift = s->high - top + (aligned ? 0.05 : high);
        b->centre.z += lift;
        for (size_t i = 0; i < b->count; i++)
            b->corners[i].z += lift;
    }
    b->material = chance(s, before && kind < 0.12 ? 0.7 : 0.2) ? s->cover : draw_material(s, true);
    s->flat = s->flat && !repeats;
}

static inline void draw_physics(scene *s, family kind)
{
    static const physics kinds[] = {MIRROR, MIRROR, MIRROR, TE,          TE,    TE,
                                    TM,     TM,     TM,     UNPOLARISED, FLUID, FLUID};
    s->physics = kind == CORNERS_ON_CURVES && chance(s, 0.7) ? MIRROR : kinds[choice(s, 12)];
    s->wall = s->physics == TE ? DIRICHLET : s->physics == TM ? NEUMANN : (wall)choice(s, 2);
    if (s->physics != UNPOLARISED && chance(s, 0.12)) {
        s->wall = IMPEDANCE;
        s->impedance.re = chance(s, 0.2) ? 0 : logarithmic(s, 0.1, 10);
        s->impedance.im = either_sign(s, logarithmic(s, 0.5, 5));
    }
    s->cover = (material){{1, 0}, s->physics == FLUID};
    if (s->physics != MIRROR && chance(s, 0.2))
        s->cover.index.re = uniform(s, 1.2, 1.7);
    s->substrate = s->physics != MIRROR && chance(s, 0.15) ? s->cover : draw_material(s, true);
}

/* Sizes at which the solver changes its ways: many wavelengths in a period, many periods under a
 * defect, or a defect that towers over the grating. */
static inline void draw_large(scene *s)
{
    static const size_t surfaces[] = {LEVEL, LAMELLAR, WAVY, WAVY, CORNERED};
    static const size_t defects[] = {SMOOTH, SMOOTH, SLAB, ROUND, NOTCH, OUTLINE};
    const size_t way = choice(s, 3);
    const double depth = logarithmic(s, 0.03, 0.3);
    draw_physics(s, LARGE);
    s->tolerance = pow(10, -2 - (double)choice(s, 5));
    s->wavelength = way ? logarithmic(s, way == 1 ? 1 : 2, 40)
                        : 1 / logarithmic(s, 3, s->physics == MIRROR ? 30 : 8);
    draw_surface(s, surfaces[choice(s, 5)], depth);
    if (way || chance(s, 0.6)) {
        const double stretch = way ? logarithmic(s, 3, 20) : 1;
        draw_defect(s, defects[choice(s, 6)], way == 2 ? 5 : depth, stretch);
    }
    if (s->physics != MIRROR && chance(s, 0.3))
        draw_layers(s, 1);
    if (chance(s, 0.15))
        draw_body(s, way == 0 && chance(s, 0.5));
}

static inline void draw_shapes(scene *s, family kind)
{
    const double depth = logarithmic(s, 0.03, 0.5);
    const bool bodies = kind == BODIES || (kind == ALL && chance(s, 0.3));
    draw_physics(s, kind);
    /* Tight tolerances are rarer with materials, whose corners take the most time. */
    const double digits = 7 * pow(uniform(s, 0, 1), s->physics == MIRROR ? 1.3
                                                    : s->physics == TE   ? 1.7
                                                                         : 2.2);
    s->tolerance = pow(10, -2 - floor(digits));
    s->wavelength = 1 / logarithmic(s, 0.1, s->physics == MIRROR ? 4 : 1.5);
    size_t surface = bodies && chance(s, 0.75) ? choice(s, 4) / 3 : choice(s, SURFACES);
    if (kind == CORNERS_ON_CURVES)
        surface = (const size_t[]){WAVY, CUSPED, CLIPPED, STEPPED}[choice(s, 4)];
    draw_surface(s, kind == SCANS ? SAMPLED : surface, depth);
    if (kind == CORNERS_ON_CURVES && (surface == WAVY || chance(s, 0.6)))
        draw_defect(s, SLAB + choice(s, SCANNED - SLAB), depth, 1);
    else if (kind != CORNERS_ON_CURVES && chance(s, bodies ? 0.1 : 0.65))
        draw_defect(s, choice(s, DEFECTS), depth, 1);
    if (s->physics != MIRROR && chance(s, 0.4))
        draw_layers(s, chance(s, 0.65) ? 1 : 2 + choice(s, MOST_LAYERS - 1));
    const size_t count = bodies ? 1 + (kind == BODIES) + choice(s, 2) : 0;
    const size_t repeated = choice(s, count + 1);
    for (size_t i = 0; i < count; i++)
        draw_body(s, i < repeated);
    if (kind == ALL && chance(s, 0.06))
        s->corner_radius = logarithmic(s, 2e-3, 0.04);
}

#endif
