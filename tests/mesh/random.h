/* A random scene, in TE or TM and with metals, and a random request for its meshes. */
#ifndef RANDOM_H
#define RANDOM_H

#include "mesh/meshes.h"
#include "problem/scenes.h"

/* `points` receives a source and a watched point. */
static inline void random_request(stage *s, uint64_t seed, meshed *m, fw_point points[2])
{
    static const fw_complex metals[] = {{-11.7, 1.2}, {-45, 3}, {0, 2e6}, {15, 0.2}};
    random_scene(s, seed);
    s->scene.k = draw(&s->state, 1, 14);
    s->scene.wall.neumann = chance(s, 0.5);
    const bool tm = chance(s, 0.5);
    const fw_complex metal = metals[(size_t)draw(&s->state, 0, 4)];
    for (size_t i = 0; i < fw_region_count(&s->scene); i++) {
        fw_medium *medium = s->scene.media + i;
        if (fw_is_lossy(*medium))
            medium->b = metal;
        if (tm && !fw_is_solid(*medium))
            *medium = (fw_medium){fw_cdiv(fw_c(1, 0), medium->b), {1, 0}};
    }
    const double digits = draw(&s->state, 1.5, 9);
    m->resolution =
        resolution_for(&s->scene, (size_t)(digits + draw(&s->state, 0.5, 4)), pow(10, -digits));
    for (size_t i = 0; i < 2; i++)
        points[i] = (fw_point){tenths(s, -6, 6) + 0.003, tenths(s, -3, 3) + 0.002};
    m->resolution.source = chance(s, 0.2) ? points : NULL;
    m->resolution.watched = points + 1;
    m->resolution.watched_count = chance(s, 0.3);
}

#endif
