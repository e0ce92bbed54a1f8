/* A scene of the random trial, in periods and apart from any way to describe it. */
#ifndef TRIAL_SCENE_H
#define TRIAL_SCENE_H

#include "solve/run.h"

#include <stdbool.h>

#define MOST_CORNERS 16
#define MOST_SAMPLES 1200
#define MOST_LAYERS 3
#define MOST_BODIES 6
#define MOST_PROBES 4

typedef struct point {
    double x, z;
} point;

/* A height as a formula in which '$' stands for x, or else as corners or samples. */
typedef struct profile {
    char formula[400];
    size_t count;
    point corners[MOST_SAMPLES + 1];
} profile;

/* An index, or for a fluid the inverse of its speed. A solid has index 0. */
typedef struct material {
    furrow_complex index;
    double density;
} material;

typedef struct layer {
    material material;
    double thickness; /* if it follows the face above it, else 0 */
    profile face;
} layer;

typedef struct body {
    material material;
    bool repeats;
    size_t count; /* 0 for an ellipse, 2 for a rectangle */
    point corners[MOST_CORNERS], centre, radii;
} body;

typedef enum physics {
    MIRROR,
    TE,
    TM,
    UNPOLARISED,
    FLUID
} physics;
typedef enum wall {
    DIRICHLET,
    NEUMANN,
    IMPEDANCE
} wall;

typedef struct scene {
    uint64_t state; /* of the random numbers */
    double wavelength, tolerance, corner_radius;
    physics physics;
    wall wall;
    furrow_complex impedance;
    material cover, substrate;
    profile surface, defect;
    double low, high; /* bounds on the surface */
    double defect_from, defect_to;
    bool flat; /* the surface and every face are level, and no body repeats */
    size_t layer_count, body_count;
    layer layers[MOST_LAYERS];
    double depths[MOST_LAYERS]; /* of level faces */
    body bodies[MOST_BODIES];

    furrow_incident incident;
    double angle, waist, ripple; /* the last is that of a Herglotz wave's density */
    point source;
    size_t probe_count, angle_count, below_count, detector_count;
    point probes[MOST_PROBES], detectors[2][2];
    double angles[3], angles_below[3];
    bool cross_section;
} scene;

static inline bool is_solid(material m)
{
    return m.index.re == 0 && m.index.im == 0;
}

static inline bool is_clear(material m)
{
    return m.index.re > 0 && m.index.im == 0;
}

static inline bool is_given(const profile *p)
{
    return p->count || p->formula[0];
}

static inline material material_of(const scene *s, size_t region)
{
    if (region == 0 || region == s->layer_count + 1)
        return region ? s->substrate : s->cover;
    return region <= s->layer_count ? s->layers[region - 1].material
                                    : s->bodies[region - s->layer_count - 2].material;
}

static inline double uniform(scene *s, double low, double high)
{
    return draw(&s->state, low, high);
}

static inline double logarithmic(scene *s, double low, double high)
{
    return exp(uniform(s, log(low), log(high)));
}

static inline size_t choice(scene *s, size_t count)
{
    return (size_t)uniform(s, 0, (double)count);
}

static inline bool chance(scene *s, double share)
{
    return uniform(s, 0, 1) < share;
}

static inline double either_sign(scene *s, double size)
{
    return chance(s, 0.5) ? size : -size;
}

#endif
