/* Random incident fields and results to ask for, placed with the library's own map of the scene. */
#ifndef TRIAL_WAVES_H
#define TRIAL_WAVES_H

#include "solve/trial/describe.h"

typedef struct map {
    bench at;
    furrow_scene scene;
} map;

static inline material material_at(const scene *s, furrow_case *description, point p)
{
    size_t region = 0;
    CHECK(furrow_case_regions(description, 1, 1, &p.x, &p.z, &region) == FURROW_OK);
    return material_of(s, region);
}

static inline point draw_open_point(scene *s, const map *m)
{
    const double x = chance(s, 0.85) ? uniform(s, -1.5, 1.5) : uniform(s, -10, 10);
    return (point){x, m->scene.highest + logarithmic(s, 0.01, 2)};
}

/* Beside a point of the interfaces' lines. Coarse ones have few but their corners and junctions. */
static inline point draw_near_line(scene *s, const map *m, double coarseness, double nearest,
                                   double farthest)
{
    size_t count = 0;
    const double *xz = NULL;
    CHECK(furrow_case_lines(m->at.description, FURROW_LINES_INTERFACES, -1.01, 1.01, coarseness,
                            &count, &xz) == FURROW_OK);
    if (!count)
        return draw_open_point(s, m);
    size_t i = choice(s, count);
    i -= isnan(xz[2 * i]) ? 1 : 0;
    const double apart = logarithmic(s, nearest, farthest), angle = uniform(s, 0, 2 * PI);
    return (point){xz[2 * i] + apart * cos(angle), xz[2 * i + 1] + apart * sin(angle)};
}

static inline point draw_point(scene *s, const map *m, bool source)
{
    for (int attempt = 0; attempt < 10 && chance(s, 0.75); attempt++) {
        point p = draw_near_line(s, m, 1, source ? 1e-3 : 1e-6, 0.1);
        if (chance(s, 0.4)) {
            p.x = uniform(s, -1.5, 1.5);
            p.z = uniform(s, m->scene.lowest - 0.5, m->scene.highest);
        }
        const material there = material_at(s, m->at.description, p);
        if (source ? is_clear(there) : !is_solid(there))
            return p;
    }
    return draw_open_point(s, m);
}

/* Often grazing, normal, or at or near a Wood anomaly of either half space. */
static inline double draw_angle(scene *s)
{
    const double kind = uniform(s, 0, 1);
    if (kind < 0.12)
        return either_sign(s, 90 - logarithmic(s, 0.05, 5));
    if (kind < 0.2)
        return 0;
    const double index =
        is_clear(s->substrate) && chance(s, 0.5) ? s->substrate.index.re : s->cover.index.re;
    const double offset = chance(s, 0.3) ? 0 : either_sign(s, logarithmic(s, 1e-8, 1e-2));
    const double sine =
        (index - (double)(1 + choice(s, 2)) * s->wavelength) / s->cover.index.re + offset;
    return kind < 0.45 && fabs(sine) < 0.999 ? asin(sine) * 180 / PI : uniform(s, -80, 80);
}

static inline void draw_incident(scene *s, const map *m)
{
    static const furrow_incident kinds[] = {FURROW_PLANE, FURROW_PLANE,   FURROW_PLANE,
                                            FURROW_PLANE, FURROW_POINT,   FURROW_POINT,
                                            FURROW_BEAM,  FURROW_HERGLOTZ};
    s->incident = kinds[choice(s, 8)];
    /* The far field of a Herglotz wave jumps at an anomaly's angle, so it has no value to judge. */
    s->angle = s->incident >= FURROW_BEAM ? uniform(s, -65, 65) : draw_angle(s);
    s->waist = s->wavelength * uniform(s, 0.5, 5);
    s->ripple = uniform(s, 0, 6);
    s->source = s->incident == FURROW_POINT ? draw_point(s, m, true) : draw_open_point(s, m);
    if (s->incident != FURROW_PLANE && s->wavelength < 2 && chance(s, 0.12))
        s->wavelength = 2 * s->cover.index.re / ceil(2 * s->cover.index.re / s->wavelength);
}

/* Each group gets one member that is not small, since a group that is zero has no
 * relative error. */
static inline void draw_results(scene *s, const map *m)
{
    size_t points = 0;
    const double *xz = NULL;
    CHECK(furrow_case_lines(m->at.description, FURROW_LINES_INTERFACES, -2, 2, 1, &points, &xz) ==
          FURROW_OK);
    const bool plane = s->incident == FURROW_PLANE;
    const bool radiates = plane ? m->scene.has_defect : points > 0;
    s->probe_count = 1 + choice(s, MOST_PROBES);
    for (size_t i = 0; i < s->probe_count; i++)
        s->probes[i] = draw_point(s, m, false);
    if (chance(s, 0.1)) { /* alone, so that its small value over a soft wall sets the scale */
        s->probe_count = 1;
        s->probes[0] = draw_near_line(s, m, 1e-3, 1e-5, 1e-3);
    }
    if (s->incident == FURROW_BEAM)
        s->probes[0] =
            (point){s->source.x + 0.3 * s->waist, fmax(s->source.z, m->scene.highest + 0.1)};
    if (!is_clear(material_at(s, m->at.description, s->probes[0])))
        s->probes[0] = draw_open_point(s, m);
    s->angle_count = radiates && chance(s, 0.8) ? 3 : 0;
    s->below_count = radiates && is_clear(s->substrate) && chance(s, 0.6) ? 3 : 0;
    for (size_t i = 0; i < 3; i++) {
        s->angles[i] = i == 1 ? s->angle : uniform(s, -89, 89);
        s->angles_below[i] = i == 1 ? s->angle / 2 : uniform(s, -89, 89);
    }
    const bool standing = plane && is_solid(s->substrate) && fabs(s->angle) < 5;
    s->detector_count = !standing && chance(s, 0.2) ? 1 + choice(s, 2) : 0;
    for (size_t i = 0; i < s->detector_count; i++)
        for (size_t end = 0; end < 2; end++) {
            const double x = s->incident == FURROW_BEAM ? s->source.x : 0;
            s->detectors[i][end] = i ? draw_point(s, m, false) : draw_open_point(s, m);
            s->detectors[i][end].x = i ? s->detectors[i][end].x : x + (end ? 0.8 : -0.7);
        }
    s->detectors[0][1].z = s->detectors[0][0].z + 0.5;
    s->cross_section = plane && m->scene.has_defect && chance(s, 0.25);
}

/* False if the library refuses the shapes, and then `words` holds them. */
static inline bool draw_scene(uint64_t seed, family kind, scene *s, text *words)
{
    *s = (scene){.state = 3 * seed + (uint64_t)kind};
    if (kind == LARGE)
        draw_large(s);
    else
        draw_shapes(s, kind);
    const view v = plain_view(s);
    map m = {.scene = {.size = sizeof m.scene}};
    describe(words, s, &v);
    const bool accepted =
        !bench_open(&m.at, NULL, words->bytes) && !furrow_case_scene(m.at.description, &m.scene);
    if (accepted) {
        draw_incident(s, &m);
        draw_results(s, &m);
    }
    bench_close(&m.at);
    return accepted;
}

#endif
