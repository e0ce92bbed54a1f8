/* The scene: media, the curves that bound them, what repeats and what stands once. It is all that
 * the operator depends on. Lengths are in periods.
 *
 * Regions are painted in the order of their numbers. Region 0 is the cover. Region 1 lies under the
 * surface and region i + 2 under faces[i], so the substrate is region layer_count + 1. The bodies
 * follow it. */
#ifndef FW_SCENE_H
#define FW_SCENE_H

#include "base/point.h"
#include "curve/surface.h"
#include "problem/medium.h"

typedef struct fw_body {
    bool repeats; /* else it belongs to the defect; those come last */
    /* A polygon that runs counterclockwise, or with no corners an ellipse. */
    size_t corner_count;
    fw_point *corners;
    fw_point centre, radii;
} fw_body;

typedef struct fw_scene {
    double k; /* the wavenumber in vacuum, times the period */
    fw_wall wall;
    double corner_radius;
    fw_surface surface;
    size_t layer_count;
    fw_surface *faces; /* the lower face of each layer, nowhere above the face before it */
    size_t body_count;
    fw_body *bodies;
    fw_medium *media; /* of each region */
} fw_scene;

static inline size_t fw_substrate(const fw_scene *scene)
{
    return scene->layer_count + 1;
}

static inline size_t fw_region_count(const fw_scene *scene)
{
    return scene->layer_count + 2 + scene->body_count;
}

static inline fw_complex fw_wavenumber(const fw_scene *scene, size_t region)
{
    return fw_cscale(scene->k, fw_refractive_index(scene->media[region]));
}

/* The face that has region index + 1 under it: the surface, then those of the layers. */
static inline const fw_surface *fw_face(const fw_scene *scene, size_t index)
{
    return index ? &scene->faces[index - 1] : &scene->surface;
}

/* The region that stands for another in drawings: the first of the same medium. A lossy region of
 * the grating stands for itself, since what it absorbs is counted apart; but with a corner
 * radius a body does not, so that the corners where it joins its own medium can be rounded. */
size_t fw_first_alike(const fw_scene *scene, size_t region);

fw_status fw_scene_copy(fw_pool *pool, const fw_scene *scene, fw_scene *copy);

/* Whether they are the same to the last bit, so that one's factorisations serve the other. */
bool fw_scene_equal(const fw_scene *one, const fw_scene *other);

#endif
