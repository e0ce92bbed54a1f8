/* Scenes for tests of geometry. Random ones put their shapes on a coarse lattice, so that they
 * often touch and coincide, and then some are nudged by about the contact distance. */
#ifndef SCENES_H
#define SCENES_H

#include "check.h"
#include "curve/fit/fit.h"
#include "curve/outline.h"
#include "problem/survey.h"

#define MOST_REGIONS 16

typedef struct stage {
    fw_context *context;
    fw_pool pool;
    fw_scene scene;
    uint64_t state;
    double nudge;
} stage;

static inline fw_medium medium_of(double permittivity, double loss)
{
    return (fw_medium){{permittivity != 0, 0}, {permittivity, loss}};
}

static inline void open_stage(stage *s, size_t most_regions)
{
    *s = (stage){0};
    CHECK(furrow_context_new(NULL, &s->context) == FURROW_OK);
    s->pool.context = s->context;
    s->scene.k = 1;
    s->scene.media = fw_alloc(&s->pool, most_regions, sizeof *s->scene.media);
    s->scene.faces = fw_alloc(&s->pool, most_regions, sizeof *s->scene.faces);
    s->scene.bodies = fw_alloc(&s->pool, most_regions, sizeof *s->scene.bodies);
    s->scene.media[0] = medium_of(1, 0);
}

static inline void close_stage(stage *s)
{
    fw_pool_clear(&s->pool);
    furrow_context_free(s->context);
}

static inline void set_corners(stage *s, fw_surface *face, size_t count, const double *xz)
{
    CHECK(fw_outline_period(&s->pool, (fw_outline){count, xz}, 1, &face->period) == FURROW_OK);
}

static inline void set_level(stage *s, fw_surface *face, double z)
{
    set_corners(s, face, 2, (const double[]){0, z, 1, z});
}

static inline double wave(void *user, double x)
{
    const double *p = user;
    return p[0] + p[1] * cos(6.283185307179586477 * (x - p[2]));
}

static inline void set_wave(stage *s, fw_surface *face, double mean, double height, double crest)
{
    double p[3] = {mean, height, crest};
    const fw_function f = {.at = wave, .user = p, .variable = "x", .exact = true, .cost = 10};
    CHECK(fw_fit_periodic(&s->pool, &f, 1, &face->period) == FURROW_OK);
}

static inline fw_body *add_body(stage *s, bool repeats, fw_medium medium)
{
    s->scene.media[fw_region_count(&s->scene)] = medium;
    fw_body *body = &s->scene.bodies[s->scene.body_count++];
    body->repeats = repeats;
    return body;
}

static inline void set_ellipse(fw_body *body, double x, double z, double rx, double rz)
{
    body->centre = (fw_point){x, z};
    body->radii = (fw_point){rx, rz};
}

static inline void set_polygon(stage *s, fw_body *body, size_t count, const fw_point *corners)
{
    body->corner_count = count;
    body->corners = fw_alloc(&s->pool, count, sizeof *corners);
    memcpy(body->corners, corners, count * sizeof *corners);
}

static inline void set_rectangle(stage *s, fw_body *body, double x0, double z0, double x1,
                                 double z1)
{
    set_polygon(s, body, 4, (const fw_point[]){{x0, z0}, {x1, z0}, {x1, z1}, {x0, z1}});
}

static inline bool chance(stage *s, double share)
{
    return draw(&s->state, 0, 1) < share;
}

/* A whole number of tenths from `low` to `high`, perhaps nudged. */
static inline double tenths(stage *s, int low, int high)
{
    const double value = floor(draw(&s->state, low, high + 1)) / 10;
    return chance(s, 0.3) ? value + draw(&s->state, -s->nudge, s->nudge) : value;
}

static inline fw_medium random_medium(stage *s)
{
    const double permittivity = floor(draw(&s->state, 0, 6));
    return medium_of(permittivity, permittivity == 5);
}

static inline void random_face(stage *s, fw_surface *face, int top)
{
    const double kind = draw(&s->state, 0, 3), high = tenths(s, top - 1, top);
    if (kind < 1) {
        set_level(s, face, high);
    } else if (kind < 2) {
        const double height = tenths(s, 1, 2);
        set_wave(s, face, high - height, height, tenths(s, 0, 9));
    } else {
        const double a = tenths(s, -3, -1), b = tenths(s, 1, 3), low = high - tenths(s, 1, 3);
        const double slope = chance(s, 0.5) ? 0 : 0.1;
        set_corners(s, face, 4, (const double[]){a - slope, low, a, high, b, high, b, low});
    }
    if (chance(s, 0.3)) {
        const double from = tenths(s, -9, 5), to = from + tenths(s, 1, 12),
                     z = tenths(s, top - 3, top);
        const double xz[] = {from, z, to, chance(s, 0.5) ? z : z - 0.1};
        CHECK(fw_outline_defect(&s->pool, (fw_outline){2, xz}, 1, face) == FURROW_OK);
    }
}

static inline void random_body(stage *s, bool repeats)
{
    fw_body *body = add_body(s, repeats, random_medium(s));
    const double kind = draw(&s->state, 0, 5), x = tenths(s, -6, 6), z = tenths(s, -4, 4);
    const double wide = tenths(s, 1, chance(s, 0.2) ? 25 : 5), high = tenths(s, 1, 4);
    if (kind < 0.7 && s->scene.body_count > 1) {
        *body = body[-1];
        body->repeats = repeats;
        body->centre.x += tenths(s, 0, 0);
        body->radii.z += tenths(s, 0, 0);
    } else if (kind < 2) {
        set_ellipse(body, x, z, high, high);
    } else if (kind < 3) {
        set_ellipse(body, x, z, wide, high);
    } else if (kind < 4) {
        set_rectangle(s, body, x, z, x + wide, z + high);
    } else {
        const fw_point tip = {x + tenths(s, -3, 5), z + high};
        const fw_point left = {x, z}, right = {x + wide, z + tenths(s, 0, 0)};
        const bool turns = fw_turn(left, right, tip) > 0;
        set_polygon(s, body, 3, (const fw_point[]){left, turns ? right : tip, turns ? tip : right});
    }
}

static inline void random_scene(stage *s, uint64_t seed)
{
    static const double nudges[] = {0, 0, 0, 1e-15, 1e-12, 4e-11, 2e-10, 1e-9, 1e-6, 0.04};
    open_stage(s, MOST_REGIONS);
    s->state = seed;
    s->nudge = nudges[seed % 10];
    s->scene.layer_count = (size_t)draw(&s->state, 0, 3);
    if (seed % 7 == 0)
        s->scene.corner_radius = chance(s, 0.5) ? 0.05 : draw(&s->state, 0.001, 0.06);
    random_face(s, &s->scene.surface, 1);
    for (size_t i = 0; i < s->scene.layer_count; i++)
        if (chance(s, 0.15))
            s->scene.faces[i] = *fw_face(&s->scene, i);
        else
            random_face(s, &s->scene.faces[i], -2 * (int)i);
    for (size_t i = 1; i <= fw_substrate(&s->scene); i++)
        s->scene.media[i] = random_medium(s);
    for (int i = (int)draw(&s->state, 0, 5); i > 0; i--)
        random_body(s, true);
    for (int i = (int)draw(&s->state, 0, 4); i > 0; i--)
        random_body(s, false);
}

static inline bool body_holds(const fw_body *body, fw_point p)
{
    if (!body->corner_count)
        return hypot((p.x - body->centre.x) / body->radii.x,
                     (p.z - body->centre.z) / body->radii.z) < 1;
    for (size_t i = 0; i < body->corner_count; i++)
        if (fw_turn(body->corners[i], body->corners[(i + 1) % body->corner_count], p) < 0)
            return false;
    return true;
}

/* The region at a point by the definition, for convex bodies. */
static inline size_t painted(const fw_scene *scene, bool with_defect, fw_point p)
{
    size_t region = 0;
    for (size_t i = 0; i <= scene->layer_count; i++)
        if (p.z < fw_surface_height(fw_face(scene, i), with_defect, p.x, NULL))
            region = i + 1;
    for (size_t i = 0; i < scene->body_count; i++) {
        const fw_body *body = &scene->bodies[i];
        for (int n = -8; n <= 8; n++)
            if ((body->repeats || (with_defect && n == 0)) &&
                body_holds(body, (fw_point){p.x + n, p.z}))
                region = fw_substrate(scene) + 1 + i;
    }
    return fw_first_alike(scene, region);
}

/* By Green's theorem, and less what lies under z = 0 in the lowest region and over it in
 * the cover. */
static inline void find_areas(const fw_drawing *drawing, double areas[MOST_REGIONS])
{
    memset(areas, 0, MOST_REGIONS * sizeof *areas);
    for (size_t i = 0; i < drawing->count; i++) {
        const fw_interface *interface = &drawing->interfaces[i];
        for (size_t j = 0; j < interface->count; j++) {
            const double area = fw_segment_area(&interface->segments[j], 0);
            areas[interface->right] += area;
            areas[interface->left] -= area;
        }
    }
}

#endif
